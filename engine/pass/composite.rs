//! The advanced blend modes on any device, by a shader.

use ash::vk;

use super::builtin::Builtin;
use super::scratch::Purpose;
use super::{Frame, Pass, PassDesc};
use crate::base::{Result, ensure};
use crate::blend::Advanced;
use crate::format::Numeric;
use crate::resource::{Image, Span, Subresource};

impl Frame {
    /// Blends one layer over another of the same size in an advanced mode. Both hold
    /// premultiplied colour. It needs no feature, and costs a copy of the target.
    pub fn composite<'a>(
        &mut self,
        source: impl Into<Subresource<'a>>,
        target: impl Into<Subresource<'a>>,
        mode: Advanced,
    ) -> Result<()> {
        let done: Result<()> = self.composite_layers(source.into(), target.into(), mode);
        done.map_err(|error| error.within(format_args!("composite in the mode {mode}")))
    }

    fn composite_layers(
        &mut self,
        source: Subresource<'_>,
        target: Subresource<'_>,
        mode: Advanced,
    ) -> Result<()> {
        self.check_no_open_pass()?;
        let (source, target): (Span, Span) = (source.span(1, "layer")?, target.span(1, "layer")?);
        check(&source, &target)?;
        self.recorder.admit(&source.image)?;
        self.recorder.admit(&target.image)?;

        let (format, is_opaque) = (target.image.0.info, |span: &Span| span.image.desc().opaque);
        // As in fixed-function blending, a normalized target clamps the source first.
        let (least, most): (f32, f32) = match format.numeric() {
            Numeric::Float => (f32::MIN, f32::MAX),
            Numeric::Snorm => (-1.0, 1.0),
            _ => (0.0, 1.0),
        };
        let settings: [u32; 5] = [
            mode as u32,
            is_opaque(&source).into(),
            is_opaque(&target).into(),
            least.to_bits(),
            most.to_bits(),
        ];
        let backdrop: Span = self.copy_aside(&target, Purpose::Copy(0))?;
        let source: Span = match source.is_3d() {
            true => self.copy_aside(&source, Purpose::Copy(1))?,
            false => source,
        };
        let mut pass: Pass<'_> =
            self.pass(&PassDesc::new("composite").color(target.subresource()))?;
        pass.use_builtin(Builtin::Composite, source.subresource())?;
        pass.bind("backdrop", backdrop.subresource())?;
        pass.push(&settings)?;
        pass.draw(0..3, 0..1)
    }
}

fn check(source: &Span, target: &Span) -> Result<()> {
    for (span, is_copied) in [(source, source.is_3d()), (target, true)] {
        let (image, info): (&Image, _) = (&span.image, span.image.0.info);
        ensure!(
            info.is_color() && !info.is_integer(),
            BlendFormat,
            "{image} is {info}, which cannot be blended; use a normalized or float format"
        );
        ensure!(
            !image.desc().is_discardable(),
            WrongUsage,
            "{image} is multisampled or a renderbuffer; resolve it into a texture first"
        );
        ensure!(
            !is_copied || image.allows(vk::ImageUsageFlags::TRANSFER_SRC),
            WrongUsage,
            "{image} must be copied, but its host made it without the usage TRANSFER_SRC"
        );
    }
    ensure!(
        source.size() == target.size(),
        SizeMismatch,
        "{} is {:?} and {} is {:?}; they must have one size",
        source.image,
        source.size(),
        target.image,
        target.size()
    );
    ensure!(
        !source.overlaps(target),
        Feedback,
        "this layer of {} is both source and target; use another for one of them",
        source.image
    );
    Ok(())
}
