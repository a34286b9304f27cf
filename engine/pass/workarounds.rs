//! The cures for driver defects. [`Workaround`] says which drivers get them.

use ash::vk;

use super::Engine;
use super::encoder::Stream;
use super::recorder::Keep;
use super::rendering::{Attached, Rendering, Resolve, Slot};
use super::scratch::Purpose;
use crate::base::{Result, ensure};
use crate::gpu::{DeviceInfo, Workaround};
use crate::resource::{Span, Transfer};

/// The view mask of each rendering that a pass with this mask is made of.
///
/// lavapipe 22 draws a primitive that it has to clip into the first view only. With one view in
/// each rendering, both the layer and `gl_ViewIndex` are right.
pub(crate) fn view_masks(device: &DeviceInfo, view_mask: u32) -> impl Iterator<Item = u32> + use<> {
    let is_split: bool = view_mask != 0 && device.works_around(Workaround::SplitViews);
    let count: u32 = if is_split { view_mask.count_ones() } else { 1 };
    (0..count).map(move |view| if is_split { 1 << view } else { view_mask })
}

pub(super) type Command = Box<dyn Fn(&Stream<'_>) + Send>;

/// The commands of a pass whose views are split. The first view is recorded as they come, and the
/// others from here when the pass ends.
#[derive(Default)]
pub(super) struct Replay(pub Vec<Command>);

impl Replay {
    pub fn if_needed(device: &DeviceInfo, view_mask: u32) -> Option<Self> {
        (view_masks(device, view_mask).count() > 1).then(Self::default)
    }

    /// Called with the first view's rendering still open, and leaves the last one's open.
    pub fn record_other_views(self, stream: &mut Stream<'_>) {
        for view in 1..stream.rendering.layers() {
            stream.view_mask = 1 << view;
            stream.restart(true);
            self.0.iter().for_each(|command| command(stream));
        }
    }
}

/// A resolve that is done after its pass, layer by layer.
///
/// lavapipe 22 ignores the base layers of both views in an in-pass resolve, and for depth and
/// stencil the level too.
pub(super) struct LateResolve {
    pub into: Span,
    /// `vkCmdResolveImage` takes no depth, and picks any sample of an integer. So these are copied
    /// to the only layer of another image, resolved in a pass there, and copied on.
    detour: Option<Box<Rendering>>,
}

impl LateResolve {
    pub fn is_needed(device: &DeviceInfo, from: &Span, into: &Span) -> bool {
        let is_first = |span: &Span| span.level == 0 && span.range() == (0..1);
        Self::must_copy(device, into)
            || device.works_around(Workaround::LateResolve) && !(is_first(from) && is_first(into))
    }

    /// SwiftShader writes a cube face with the wrong row pitch, by `vkCmdResolveImage` too, and
    /// resolves only the first layer of depth and stencil.
    fn must_copy(device: &DeviceInfo, into: &Span) -> bool {
        let is_layered_depth: bool = into.layers > 1 && !into.image.0.info.is_color();
        device.works_around(Workaround::CopiedResolve)
            && (into.image.desc().cube || is_layered_depth)
    }

    pub fn new(
        engine: &Engine,
        keep: &mut Keep,
        slot: usize,
        from: &Span,
        into: Span,
    ) -> Result<Self> {
        for (image, usage) in [
            (&from.image, vk::ImageUsageFlags::TRANSFER_SRC),
            (&into.image, vk::ImageUsageFlags::TRANSFER_DST),
        ] {
            ensure!(
                image.allows(usage),
                WrongUsage,
                "this driver resolves layers by copying, so the host must give {image} the usage \
                 {usage:?}"
            );
        }
        if from.image.is_averaged() && !Self::must_copy(&engine.device.info, &into) {
            return Ok(Self { into, detour: None });
        }
        let mut borrow = |samples: u32| -> Result<Attached> {
            let span: Span = engine.borrow(Purpose::Detour(slot), &from.nth(0), samples)?;
            keep.hold(&span.image.0);
            Attached::new(&engine.device, span)
        };
        let mut detour: Box<Rendering> = Box::default();
        detour.slots.push(Slot {
            drawn: borrow(from.image.desc().samples)?,
            clear: None,
            store: true,
            resolve: Resolve::InPass(borrow(1)?),
        });
        Ok(Self {
            into,
            detour: Some(detour),
        })
    }

    /// Both spans are at rest.
    pub fn record(&self, transfer: Transfer<'_>, from: &Span) {
        for layer in 0..from.layers {
            let (from, into): (Span, Span) = (from.nth(layer), self.into.nth(layer));
            let Some(detour) = &self.detour else {
                transfer.resolve_layer(&from, &into);
                continue;
            };
            transfer.copy_layer(&from, &detour.slots[0].drawn.span);
            detour.enter(transfer);
            // SAFETY: a `Transfer` records outside a rendering, and `enter` came just before.
            unsafe {
                detour.begin(transfer.device, transfer.commands, 0, false);
                transfer.device.raw.cmd_end_rendering(transfer.commands);
            }
            detour.leave(transfer, false);
            for resolved in detour.slots[0].spans().skip(1) {
                transfer.copy_layer(resolved, &into);
            }
        }
    }
}
