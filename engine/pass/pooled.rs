//! Starting pooled samples from what their attachment holds.

use super::builtin::Builtin;
use super::scratch::Purpose;
use super::{Attachment, Frame, Pass, PassDesc};
use crate::base::Result;
use crate::format::{FormatInfo, Numeric};
use crate::pipeline::{Raster, Stencil, StencilOp};
use crate::resource::{Clear, Compare, Span, Subresource};

impl Frame {
    /// Draws each layer of `from` into every sample of the same layer of `into`.
    pub(super) fn preload(&mut self, from: &Span, into: &Span) -> Result<()> {
        let info: FormatInfo = from.image.0.info;
        for layer in 0..from.layers {
            // A copy can be sampled even when `from` cannot, as a slice or a window's image.
            let source: Span = self.copy_aside(&from.nth(layer), Purpose::Copy(0))?;
            let target: Subresource<'_> = into.image.layer(layer);
            let mut pass: Pass<'_> = self.pass(&clearing("preload", target, Clear::zero(info)))?;
            if info.is_color() {
                let program: Builtin = match info.numeric() {
                    Numeric::Uint => Builtin::CopyUint,
                    Numeric::Sint => Builtin::CopyInt,
                    _ => Builtin::CopyFloat,
                };
                pass.use_builtin(program, source.subresource())?;
                pass.draw(0..3, 0..1)?;
            }
            if info.has_depth() {
                pass.use_builtin(Builtin::CopyDepth, source.subresource())?;
                pass.raster(Raster::new().depth(Compare::Always, true));
                pass.draw(0..3, 0..1)?;
            }
            if info.has_stencil() {
                // A shader cannot write stencil without an extension, but it can discard.
                pass.use_builtin(Builtin::CopyStencilBit, source.subresource())?;
                pass.stencil_reference(u8::MAX);
                for bit in (0..8).map(|shift| 1u8 << shift) {
                    let set = Stencil::new(Compare::Always)
                        .on_pass(StencilOp::Replace)
                        .masks(0, bit);
                    pass.raster(Raster::new().stencil(set, set));
                    pass.push(&u32::from(bit))?;
                    pass.draw(0..3, 0..1)?;
                }
            }
        }
        Ok(())
    }

    /// Copies one layer into a pooled 2D texture.
    pub(super) fn copy_aside(&mut self, layer: &Span, purpose: Purpose) -> Result<Span> {
        let copy: Span = self.engine.borrow(purpose, layer, 1)?;
        self.hold(&copy.image.0);
        self.transfer().copy_layer(layer, &copy);
        Ok(copy)
    }

    pub(super) fn clear(&mut self, target: Subresource<'_>, value: Clear) -> Result<()> {
        self.pass(&clearing("fill", target, value)).map(Pass::end)
    }
}

fn clearing<'a>(name: &'a str, target: Subresource<'a>, value: Clear) -> PassDesc<'a> {
    let attachment: Attachment<'a> = Attachment::new(target).clear(value);
    match target.image.0.info.is_color() {
        true => PassDesc::new(name).color(attachment),
        false => PassDesc::new(name).depth(attachment),
    }
}

impl Pass<'_> {
    pub(super) fn use_builtin(&mut self, which: Builtin, source: Subresource<'_>) -> Result<()> {
        self.program(self.engine.builtin(which)?);
        self.bind("source", source)
    }
}
