//! The rules about attachments. They need no device, only its limits.

use std::fmt;

use arrayvec::ArrayVec;
use ash::vk;

use super::{Attachment, PassDesc};
use crate::base::{Error, Feature, Result, bail, ensure};
use crate::blend::{BlendTarget, MAX_ATTACHMENTS};
use crate::format::Format;
use crate::gpu::DeviceInfo;
use crate::pipeline::Targets;
use crate::resource::{Image, Span, Subresource, check_sample_count};

/// The colour attachments and depth.
pub(super) const MAX_SLOTS: usize = MAX_ATTACHMENTS + 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Color(usize),
    Depth,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Color(slot) => write!(f, "color {slot}"),
            Self::Depth => f.write_str("depth"),
        }
    }
}

/// An attachment that has passed the rules.
pub(super) struct Planned {
    pub role: Role,
    pub target: Span,
    pub clear: Option<vk::ClearValue>,
    pub resolve: Option<Span>,
    /// Whether a multisample image from the pool stands in for `target`.
    pub is_pooled: bool,
    /// Whether `target` holds the result afterwards.
    pub is_kept: bool,
}

pub(super) struct Plan {
    /// The colour attachments in order, then depth.
    pub slots: ArrayVec<Planned, MAX_SLOTS>,
    pub size: [u32; 2],
    /// The layers of every span: one for each view, under multiview.
    pub layers: u32,
    pub targets: Targets,
}

/// Puts `pass "name", color 0` in front of an error.
pub(super) fn in_slot(pass: &str, role: Role) -> impl Fn(Error) -> Error {
    move |error| error.within(format_args!("pass {pass:?}, {role}"))
}

/// Without the feature no 3D image is made drawable, and another format would not help.
fn require_slices(device: &DeviceInfo, attachment: &Attachment<'_>) -> Result<()> {
    let parts = attachment.resolve.iter().chain([&attachment.target]);
    let mut images = parts.map(|part| part.image);
    match images.find(|image| image.desc().slices.is_some() && !image.is_drawable()) {
        Some(image) => device.require(Feature::SliceRendering, image),
        None => Ok(()),
    }
}

impl Plan {
    pub fn new(desc: &PassDesc<'_>, device: &DeviceInfo, device_id: usize) -> Result<Self> {
        let in_pass = |error: Error| error.within(format_args!("pass {:?}", desc.name));
        let first: &Attachment<'_> = check_pass(desc, device).map_err(in_pass)?;
        let model: &Image = first.target.image;
        let mut plan = Self {
            slots: ArrayVec::new(),
            size: model.desc().size_at(first.target.level.unwrap_or(0)),
            layers: desc.layers.max(desc.views),
            targets: Targets {
                colors: ArrayVec::new(),
                depth: Format::UNDEFINED,
                samples: desc.samples.unwrap_or(model.desc().samples),
                view_mask: Targets::view_mask(desc.views),
                host_pass: None,
            },
        };
        let colors = desc.colors.iter().flatten().enumerate();
        let colors = colors.map(|(slot, color)| (Role::Color(slot), color));
        for (role, attachment) in colors.chain(desc.depth.iter().map(|d| (Role::Depth, d))) {
            let added: Result<()> = require_slices(device, attachment)
                .and_then(|()| plan.add(desc, role, attachment, device_id));
            added.map_err(in_slot(desc.name, role))?;
        }
        let [width, height]: [u32; 2] = plan.size;
        let most: [u32; 2] = [
            device.limits.max_framebuffer_width,
            device.limits.max_framebuffer_height,
        ];
        ensure!(
            width <= most[0] && height <= most[1],
            DeviceLimit,
            "pass {:?}: {width} x {height} is more than the {} x {} that {:?} draws into",
            desc.name,
            most[0],
            most[1],
            device.name
        );
        Ok(plan)
    }

    fn add(
        &mut self,
        desc: &PassDesc<'_>,
        role: Role,
        attachment: &Attachment<'_>,
        device_id: usize,
    ) -> Result<()> {
        let target: Span = self.locate(desc, attachment.target, device_id)?;
        let (image, info) = (&target.image, target.image.0.info);
        ensure!(
            info.is_color() == (role != Role::Depth),
            FormatMismatch,
            "{image} is {info}; attach it as {}",
            if info.is_color() { "a colour" } else { "depth" }
        );
        let samples: u32 = image.desc().samples;
        let is_pooled: bool = samples == 1 && desc.samples.is_some_and(|wanted| wanted > 1);
        ensure!(
            is_pooled || samples == self.targets.samples,
            SampleMismatch,
            "{image} has a sample count of {samples}, and the pass one of {}; make them agree, \
             or set `samples` on the pass",
            self.targets.samples
        );
        if is_pooled {
            check_pooled(image, attachment)?;
        }
        let resolve: Option<Span> = (attachment.resolve)
            .map(|into| self.locate_resolve(desc, &target, into, device_id))
            .transpose()?;
        ensure!(
            !(attachment.keep_samples && attachment.discard),
            InvalidValue,
            "{image} is both to be discarded and to keep its samples; choose one"
        );
        let is_dropped: bool = attachment.discard
            || (resolve.is_some() && !attachment.keep_samples)
            || (is_pooled && image.desc().renderbuffer);
        match role {
            Role::Color(_) => {
                let color: BlendTarget = BlendTarget::new(info.format());
                self.targets.colors.push(color.opaque(image.desc().opaque));
            }
            Role::Depth => self.targets.depth = info.format(),
        }
        self.slots.push(Planned {
            role,
            clear: attachment.clear.map(|v| v.for_format(info)).transpose()?,
            target,
            resolve,
            is_pooled,
            is_kept: !is_dropped,
        });
        Ok(())
    }

    /// The rules that targets and resolves share.
    fn locate(&self, desc: &PassDesc<'_>, part: Subresource<'_>, device_id: usize) -> Result<Span> {
        let (image, shape) = (part.image, part.image.desc());
        ensure!(
            image.0.device_id == device_id,
            ForeignHandle,
            "{image} belongs to another Gpu"
        );
        ensure!(
            image.is_drawable() || !image.is_hosts() || image.0.info.is_compressed(),
            WrongUsage,
            "{image} cannot be drawn into, since its host left out the attachment usage"
        );
        ensure!(
            image.is_drawable(),
            UnsupportedFormat,
            "{image} cannot be drawn into: the device cannot do that with this kind of {:?} \
             image; choose another format",
            shape.format
        );
        ensure!(
            desc.views == 1 || (shape.layers.is_some() && !shape.cube),
            Multiview,
            "multiview draws into 2D arrays, and {image} is none; make it with `layers`"
        );
        let span: Span = part.span(self.layers, if desc.views > 1 { "view" } else { "layer" })?;
        let ([width, height], [wide, high]) = (span.size(), self.size);
        ensure!(
            span.size() == self.size,
            SizeMismatch,
            "{image} is {width} x {height} at level {}, but the pass is {wide} x {high}; \
             attachments and resolves have one size",
            span.level
        );
        for other in &self.slots {
            let mut spans = std::iter::once(&other.target).chain(&other.resolve);
            ensure!(
                !spans.any(|used| used.overlaps(&span)),
                Aliased,
                "{} already uses this level and layer of {image}; give each its own",
                other.role
            );
        }
        Ok(span)
    }

    fn locate_resolve(
        &self,
        desc: &PassDesc<'_>,
        target: &Span,
        into: Subresource<'_>,
        device_id: usize,
    ) -> Result<Span> {
        let (source, image): (&Image, &Image) = (&target.image, into.image);
        ensure!(
            source.desc().samples > 1,
            SampleMismatch,
            "{source} has one sample, so there is nothing to resolve; make it multisampled, or \
             attach {image} itself and set `samples` on the pass"
        );
        ensure!(
            image.desc().samples == 1,
            SampleMismatch,
            "resolve {image} has {} samples; a resolve goes into an image with one",
            image.desc().samples
        );
        ensure!(
            !image.desc().renderbuffer,
            WrongUsage,
            "resolve {image} is a renderbuffer, which nothing can read; make it a texture"
        );
        ensure!(
            image.desc().format == source.desc().format,
            FormatMismatch,
            "{source} is {:?} and resolve {image} is {:?}; a resolve does not convert",
            source.desc().format,
            image.desc().format
        );
        self.locate(desc, into, device_id)
            .map_err(|error| error.within("resolve"))
    }
}

/// Checks what concerns the whole pass, and returns its first attachment.
fn check_pass<'d, 'a>(desc: &'d PassDesc<'a>, device: &DeviceInfo) -> Result<&'d Attachment<'a>> {
    let (name, PassDesc { views, layers, .. }) = (&device.name, desc);
    device.check_color_count(desc.color_count)?;
    device.check_views(*views)?;
    ensure!(
        *views == 1 || *layers == 1,
        Multiview,
        "it has both views and layers; each view is one layer"
    );
    ensure!(*layers > 0, InvalidValue, "it has 0 layers; the least is 1");
    ensure!(
        *layers <= device.limits.max_framebuffer_layers,
        DeviceLimit,
        "{layers} layers are more than the {} that {name:?} draws into",
        device.limits.max_framebuffer_layers
    );
    if let Some(samples) = desc.samples {
        check_sample_count(samples)?;
    }
    match desc.colors[0].as_ref().or(desc.depth.as_ref()) {
        Some(first) => Ok(first),
        None => bail!(
            AttachmentCount,
            "it has no attachments; add a colour or a depth"
        ),
    }
}

fn check_pooled(image: &Image, attachment: &Attachment<'_>) -> Result<()> {
    ensure!(
        !attachment.keep_samples,
        WrongUsage,
        "pooled samples do not outlast their pass; to keep samples, attach a multisampled image \
         and resolve it into {image}"
    );
    ensure!(
        attachment.clear.is_some() || image.allows(vk::ImageUsageFlags::TRANSFER_SRC),
        WrongUsage,
        "the contents of {image} cannot be copied into pooled samples, since {}; clear it, or use a texture",
        match image.desc().renderbuffer {
            true => "it is a renderbuffer",
            false => "its host or window left out the usage TRANSFER_SRC",
        }
    );
    Ok(())
}

#[cfg(test)]
pub(super) mod tests;
