//! The textures that a frame has bound. Binding one again repeats no check whose answer is known,
//! and takes no lock on the image, which other threads may be binding too.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use foldhash::HashMap;

use crate::base::{Result, ensure};
use crate::gpu::Device;
use crate::pass::Engine;
use crate::pass::recorder::Recorder;
use crate::pass::rendering::{self, Rendering};
use crate::pass::texture::{check_sampler, sampled_view};
use crate::resource::{Image, Sampler, Subresource, ViewKey};
use crate::shader::reflect::BindingKind;
use crate::shader::{Descriptor, Slot};

pub(in crate::pass) type Textures = HashMap<Request, Descriptor>;

/// The arguments of a call. The frame keeps what it has bound, so no address comes twice.
#[derive(PartialEq, Eq)]
pub(in crate::pass) struct Request {
    slot: usize,
    image: usize,
    sampler: usize,
    selection: [Option<u32>; 3],
}

impl Hash for Request {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let [level, layer, _]: [u32; 3] = self.selection.map(Option::unwrap_or_default);
        (self.slot ^ self.sampler, self.image, level, layer).hash(hasher);
    }
}

impl Recorder {
    /// Checks and keeps a texture for a pass that draws into `rendering`.
    #[inline]
    pub(super) fn texture(
        &mut self,
        engine: &Engine,
        rendering: &Rendering,
        slot: &Slot,
        (part, sampler): (Subresource<'_>, Option<&Sampler>),
    ) -> Result<Descriptor> {
        let request = Request {
            slot: std::ptr::from_ref(slot).addr(),
            image: Arc::as_ptr(&part.image.0).addr(),
            sampler: sampler.map_or(0, |sampler| Arc::as_ptr(&sampler.0).addr()),
            selection: part.selection(),
        };
        if let Some(&known) = self.textures.get(&request)
            && !depends_on_pass(part.image, rendering)
        {
            return Ok(known);
        }
        let new: Descriptor = self.check_texture(engine, rendering, slot, (part, sampler))?;
        self.textures.insert(request, new);
        Ok(new)
    }

    #[inline(never)]
    fn check_texture(
        &mut self,
        engine: &Engine,
        rendering: &Rendering,
        slot: &Slot,
        (part, sampler): (Subresource<'_>, Option<&Sampler>),
    ) -> Result<Descriptor> {
        let (device, image) = (&engine.device, part.image);
        let key: ViewKey = sampled_view(&device.info, slot, part, rendering)?;
        let sampler: &Sampler =
            sampler.unwrap_or(&engine.samplers[usize::from(image.can_filter_view(key))]);
        if slot.binding.kind == BindingKind::CombinedImageSampler {
            check_sampler(slot, image, key, &sampler.0.desc)?;
        }
        self.admit_sampler(device, sampler)?;
        self.admit(image)?;
        self.contents
            .require(image, key.layer..key.layer + key.layers)?;
        Ok(Descriptor::image(sampler.raw(), image.view(device, key)?))
    }

    pub(super) fn admit_sampler(&mut self, device: &Device, sampler: &Sampler) -> Result<()> {
        let is_ours: bool = sampler.0.handle.device().id() == device.id();
        ensure!(is_ours, ForeignHandle, "{sampler} belongs to another Gpu");
        self.keep.hold(&sampler.0);
        Ok(())
    }
}

/// Whether an image that could be sampled earlier in the frame might be refused now.
#[inline]
fn depends_on_pass(image: &Image, rendering: &Rendering) -> bool {
    let is_drawn = |slot: &rendering::Slot| slot.spans().any(|span| span.image.is(image));
    image.desc().is_discardable() || rendering.slots.iter().any(is_drawn)
}
