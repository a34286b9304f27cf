//! Which image, layer and level is shown.

use scumble::ImageDesc;
use scumble::window::Key;

use crate::failure::{Failure, Result};
use crate::passfile::{Part, PassFile, Step};

/// The part that was shown before if its image is still there, or else the first that is saved, or
/// else the last that is drawn.
pub fn start(file: &PassFile, before: Option<(&PassFile, Part)>) -> Result<Part> {
    let kept: Option<Part> = before.and_then(|(old, part)| {
        let name: &str = &old.images[part.image].desc.name;
        let image: usize = file.images.iter().position(|it| it.desc.name == name)?;
        Some(Part { image, ..part })
    });
    let drawn = file.steps.iter().rev().map(|step| match step {
        Step::Composite(composite) => composite.target,
        Step::Draw(pass) => {
            let resolve: Option<Part> = pass.colors.first().and_then(|color| color.resolve);
            resolve.unwrap_or(pass.first_target())
        }
    });
    let saved = file.saves.iter().map(|save| save.part);
    let any = (0..file.images.len()).map(whole);
    let mut parts = kept.into_iter().chain(saved).chain(drawn).chain(any);
    let part: Part = parts.find(|part| can_show(file, part.image)).ok_or_else(|| {
        let message: &str = "no image can be shown, since each is multisampled, compressed or a \
                             renderbuffer; resolve or draw into a plain one";
        Failure::invalid(message).in_file(&file.path)
    })?;
    Ok(fit(file, part))
}

/// Where a key leads, if it is one that steps. Each step wraps around.
pub fn step(file: &PassFile, from: Part, key: Key) -> Option<Part> {
    let desc: &ImageDesc = &file.images[from.image].desc;
    let (layer, level): (u32, u32) = (from.layer.unwrap_or(0), from.level.unwrap_or(0));
    let (layers, levels, images) = (desc.layers_at(level), desc.levels, file.images.len());
    let others = (1..images).map(|ahead| (from.image + ahead) % images);
    let mut others = others.filter(|&image| can_show(file, image));
    let mut to: Part = from;
    match key {
        Key::Right => to = whole(others.next()?),
        Key::Left => to = whole(others.next_back()?),
        Key::Up => to.layer = Some((layer + 1) % layers),
        Key::Down => to.layer = Some((layer + layers - 1) % layers),
        Key::PageDown => to.level = Some((level + 1) % levels),
        Key::PageUp => to.level = Some((level + levels - 1) % levels),
        _ => return None,
    }
    Some(fit(file, to))
}

/// `sky, layer 2, level 0`, without what the image has only one of.
pub fn describe(file: &PassFile, part: Part) -> String {
    let desc: &ImageDesc = &file.images[part.image].desc;
    let mut text: String = desc.name.clone();
    if desc.layers_at(0) > 1 {
        text += &format!(", layer {}", part.layer.unwrap_or(0));
    }
    if desc.levels > 1 {
        text += &format!(", level {}", part.level.unwrap_or(0));
    }
    text
}

fn whole(image: usize) -> Part {
    Part {
        image,
        ..Part::default()
    }
}

fn can_show(file: &PassFile, image: usize) -> bool {
    let spec = &file.images[image];
    spec.desc.samples == 1 && !spec.desc.renderbuffer && !spec.format.is_compressed()
}

/// An edit may have taken levels or layers away, and a 3D image has fewer slices at each level.
fn fit(file: &PassFile, part: Part) -> Part {
    let spec = &file.images[part.image];
    let below = |wanted: Option<u32>, count: u32| wanted.unwrap_or(0).min(count.saturating_sub(1));
    let level: u32 = below(part.level, spec.desc.levels);
    Part {
        place: spec.place,
        image: part.image,
        level: Some(level),
        layer: Some(below(part.layer, spec.desc.layers_at(level))),
    }
}
