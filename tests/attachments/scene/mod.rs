//! Runs passes on the device and on the CPU, and compares every sample of every image.

// Each test binary uses its own part.
#![allow(dead_code)]

mod bounds;
mod model;
mod rig;
mod script;

use std::collections::HashMap;

use bounds::Bounds;
use fastrand::Rng;
use model::Twin;
pub use rig::*;
pub use script::*;
use scumble::*;

pub const RGBA8: Format = Format::R8G8B8A8_UNORM;
pub const SRGBA8: Format = Format::R8G8B8A8_SRGB;
pub const RGBA16F: Format = Format::R16G16B16A16_SFLOAT;

// All are valid as premultiplied colours.
pub const RUST: [f32; 4] = [0.55, 0.2, 0.1, 0.6];
pub const MOSS: [f32; 4] = [0.15, 0.7, 0.3, 0.8];
pub const SLATE: [f32; 4] = [0.2, 0.35, 0.85, 0.9];

pub struct Scene<'r> {
    rig: &'r Rig,
    twins: Vec<Twin>,
    frame: Option<Frame>,
    noise: Rng,
    /// What has been done so far, for a failure to show.
    history: String,
}

impl<'r> Scene<'r> {
    pub fn new(rig: &'r Rig) -> Self {
        Self {
            rig,
            twins: Vec::new(),
            frame: None,
            noise: Rng::with_seed(7),
            history: format!("{:?}, {:?}\n", rig.strategy(), rig.info().workarounds),
        }
    }

    /// Makes an image. One that can be written starts as noise, so that a texel in the wrong
    /// place shows.
    pub fn add(&mut self, desc: ImageDesc) -> At {
        let index = self.twins.len();
        let desc = desc.name(format!("#{index}"));
        self.history += &format!("{desc:?}\n");
        let mut twin = Twin {
            image: self.rig.image(&desc).unwrap(),
            info: FormatInfo::of(desc.format).unwrap(),
            layers: HashMap::new(),
        };
        if desc.samples == 1 && !desc.renderbuffer {
            (0..desc.levels).for_each(|level| self.write_noise(&mut twin, level));
        } else if let Some(value) = desc.fill {
            let count = (desc.size[0] * desc.size[1] * desc.samples) as usize;
            let filled = vec![Bounds::cleared(twin.info, value); count];
            twin.layers = ((0..desc.layers_at(0)).map(|n| ((0, n), filled.clone()))).collect();
        } else {
            assert!(desc.renderbuffer, "give a multisampled texture a fill");
        }
        self.twins.push(twin);
        At {
            image: index,
            level: 0,
            layer: 0,
        }
    }

    fn write_noise(&mut self, twin: &mut Twin, level: u32) {
        let (info, desc) = (twin.info, twin.image.desc());
        let [width, height] = desc.size_at(level);
        let (mut bytes, mut stencils) = (Vec::<u8>::new(), Vec::<u8>::new());
        for layer in 0..desc.layers_at(level) {
            let texels = (0..width * height).map(|_| {
                let mut texel = vec![0; info.bytes() as usize];
                (info.encode(noise(&mut self.noise, info), &mut texel)).unwrap();
                bytes.extend(&texel);
                stencils.push(self.noise.u8(..));
                let value = Bounds::exactly(info.decode(&texel).unwrap());
                match info.has_stencil() {
                    true => value.with_stencil(stencils[stencils.len() - 1]),
                    false => value,
                }
            });
            twin.layers.insert((level, layer), texels.collect());
        }
        let (part, frame) = (twin.image.level(level), self.frame());
        if info.is_color() || info.has_depth() {
            frame.write(part, &bytes).unwrap();
        }
        if info.has_stencil() {
            frame.write(part.stencil(), &stencils).unwrap();
        }
    }

    pub fn image(&self, at: At) -> &Image {
        &self.twins[at.image].image
    }

    /// Whether these layers may be loaded.
    pub fn is_intact(&self, at: At, layers: u32) -> bool {
        let held = &self.twins[at.image].layers;
        (at.layer..at.layer + layers).all(|layer| held.contains_key(&(at.level, layer)))
    }

    fn frame(&mut self) -> &mut Frame {
        self.frame.get_or_insert_with(|| self.rig.frame().unwrap())
    }

    /// Ends the frame. Until then, all passes share one.
    pub fn submit(&mut self) {
        if let Some(frame) = self.frame.take() {
            frame.submit().unwrap();
            self.history += "submit\n";
        }
    }

    #[track_caller]
    pub fn run(&mut self, script: Script) {
        if let Err(error) = self.try_run(script) {
            panic!("{error}\n{}", self.history);
        }
    }

    /// The model follows only a script that is recorded whole.
    pub fn try_run(&mut self, script: Script) -> Result<()> {
        self.history += &format!("{script:?}\n");
        self.frame();
        let frame = self.frame.as_mut().unwrap();
        record(self.rig, frame, &script, &self.twins)?;
        model::follow(&script, &mut self.twins);
        Ok(())
    }

    pub fn composite(&mut self, source: At, target: At, mode: Advanced) {
        self.history += &format!("composite {source:?} over {target:?}, {mode}\n");
        self.frame();
        let (frame, twins) = (self.frame.as_mut().unwrap(), &mut self.twins);
        (frame.composite(part(twins, source), part(twins, target), mode)).unwrap();
        model::composite(twins, source, target, mode);
    }

    /// Fails unless every level and layer of every image is as the model has it.
    #[track_caller]
    pub fn check(&mut self) {
        let differences = self.differences().join("\n");
        assert!(differences.is_empty(), "{differences}\n{}", self.history);
    }

    /// A line for each layer that is wrong.
    pub fn differences(&mut self) -> Vec<String> {
        self.submit();
        let mut found = Vec::new();
        for twin in (self.twins.iter()).filter(|twin| !twin.image.desc().renderbuffer) {
            let (image, desc) = (&twin.image, twin.image.desc());
            for level in 0..desc.levels {
                for (layer, actual) in (0..).zip(self.read(twin, level)) {
                    let fault = compare(twin, twin.layers.get(&(level, layer)), actual);
                    let place =
                        || format!("{:?} {image}, level {level}, layer {layer}", desc.format);
                    found.extend(fault.map(|fault| format!("{}: {fault}", place())));
                }
            }
        }
        found
    }

    fn read(&self, twin: &Twin, level: u32) -> Vec<Result<Vec<[f64; 4]>>> {
        let (image, info, rig) = (&twin.image, twin.info, self.rig);
        let with_stencil = |mut values: Vec<[f64; 4]>, stencils: Vec<[f64; 4]>| {
            (values.iter_mut().zip(stencils)).for_each(|(value, stencil)| value[1] = stencil[0]);
            values
        };
        let layers = image.desc().layers_at(level);
        if image.desc().samples > 1 {
            let samples = |layer| {
                let values = rig.samples_of(image, layer, class(info))?;
                Ok(match info.has_stencil() {
                    true => with_stencil(values, rig.samples_of(image, layer, 'u')?),
                    false => values,
                })
            };
            return (0..layers).map(samples).collect();
        }
        let mut values = rig.texels_of(image.level(level), info.format());
        if info.has_stencil() {
            let stencils = rig.texels_of(image.level(level).stencil(), Format::R8_UINT);
            values = with_stencil(values, stencils);
        }
        let layers = values.chunks(values.len() / layers as usize);
        layers.map(|layer| Ok(layer.to_vec())).collect()
    }
}

fn compare(
    twin: &Twin,
    expected: Option<&Vec<Bounds>>,
    actual: Result<Vec<[f64; 4]>>,
) -> Option<String> {
    let (expected, actual) = match (expected, actual) {
        (Some(expected), Ok(actual)) => (expected, actual),
        (None, Err(error)) if error.kind() == ErrorKind::Discarded => return None,
        (None, Ok(_)) => return Some("discarded samples could be sampled".to_owned()),
        (_, Err(error)) => return Some(error.to_string()),
    };
    assert_eq!(expected.len(), actual.len());
    let (info, desc) = (twin.info, twin.image.desc());
    let channels = match info.is_color() {
        // Sampling does not show the spare channel.
        true if desc.opaque && desc.samples > 1 => 0..3,
        true => 0..4,
        false => usize::from(!info.has_depth())..1 + usize::from(info.has_stencil()),
    };
    // Samples come through a shader, whose decoding need not be exact.
    let is_decoded = desc.samples > 1 && info.is_color();
    let is_wrong = |&i: &usize| {
        let value = match is_decoded {
            true => bounds::rounded(info, actual[i]),
            false => actual[i],
        };
        !channels.clone().all(|c| expected[i].holds(c, value[c]))
    };
    let wrong: Vec<_> = (0..actual.len()).filter(is_wrong).collect();
    wrong.first().map(|&i| {
        let (count, got, wanted) = (wrong.len(), actual[i], expected[i]);
        format!("{count} samples are wrong; number {i} is {got:.5?}, outside {wanted:.5?}")
    })
}

/// A texel that the format can hold: premultiplied if it is a colour, and between the depths of
/// draws if it is a depth.
pub fn noise(rng: &mut Rng, info: FormatInfo) -> [f64; 4] {
    let alpha = 0.4 + 0.6 * rng.f64();
    std::array::from_fn(|c| match info.numeric() {
        _ if info.has_depth() => (f64::from(rng.u8(..128)) + 0.5) / 128.0,
        Numeric::Uint => f64::from(rng.u32(..1 << info.bits()[c].min(20))),
        Numeric::Sint => f64::from(rng.i8(..) >> (8 - info.bits()[c].clamp(1, 8))),
        Numeric::Snorm => rng.f64() * 2.0 - 1.0,
        _ if c == 3 => alpha,
        _ => alpha * 0.95 * rng.f64(),
    })
}

fn part(twins: &[Twin], at: At) -> Subresource<'_> {
    twins[at.image].image.level(at.level).layer(at.layer)
}

fn describe<'a>(script: &Script, twins: &'a [Twin]) -> PassDesc<'a> {
    let mut desc = (PassDesc::new("scene").views(script.views)).layers(script.layers);
    if let Some(samples) = script.samples {
        desc = desc.samples(samples);
    }
    for target in &script.targets {
        let mut attachment = Attachment::new(part(twins, target.at));
        if let Some(value) = target.clear {
            attachment = attachment.clear(value);
        }
        if let Some(into) = target.resolve {
            attachment = attachment.resolve(part(twins, into));
        }
        if target.keep_samples {
            attachment = attachment.keep_samples();
        }
        if target.discard {
            attachment = attachment.discard();
        }
        desc = match twins[target.at.image].info.is_color() {
            true => desc.color(attachment),
            false => desc.depth(attachment),
        };
    }
    desc
}

fn record(rig: &Rig, frame: &mut Frame, script: &Script, twins: &[Twin]) -> Result<()> {
    let formats = script.targets.iter().map(|t| twins[t.at.image].info);
    let classes: String = formats.filter(|info| info.is_color()).map(class).collect();
    let mut pass = frame.pass(&describe(script, twins))?;
    for step in &script.steps {
        match *step {
            Step::Draw(draw) => {
                let signature = match draw.blend.targets()[0].uses_dual_source() {
                    true => "dual",
                    false => &classes[..draw.outputs.min(classes.len())],
                };
                pass.program(&rig.painter(signature, script.layers > 1)?);
                draw.record(&mut pass, script.layers)?;
            }
            Step::ClearColor(rect, slot, value) => {
                pass.scissor(rect);
                pass.clear_color(slot, value)?;
            }
            Step::ClearDepth(rect, depth) => {
                pass.scissor(rect);
                pass.clear_depth(depth)?;
            }
            Step::ClearStencil(rect, stencil) => {
                pass.scissor(rect);
                pass.clear_stencil(stencil)?;
            }
        }
    }
    Ok(())
}
