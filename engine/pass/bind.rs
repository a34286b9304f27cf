//! Giving a program its textures, buffers and constants.

mod apart;
mod textures;

use std::fmt;

use ash::vk;
use bytemuck::NoUninit;

pub(super) use self::apart::Sampling;
use self::apart::check_pairs;
pub(super) use self::textures::Textures;
use super::Pass;
use super::draw::Stale;
use crate::base::{Error, ErrorKind, Result, bail, ensure};
use crate::gpu::Device;
use crate::resource::{Buffer, BufferSlice, Image, Sampler, Subresource};
use crate::shader::reflect::BindingKind;
use crate::shader::{Descriptor, Linked, Program, Slot};

/// A value or a slice whose bytes can go to a shader: any [`bytemuck::NoUninit`] type. It must be
/// laid out as the shader's block is.
pub trait ShaderData: sealed::Bytes {}

mod sealed {
    pub trait Bytes {
        fn as_bytes(&self) -> &[u8];
    }
}

impl<T: NoUninit> ShaderData for T {}
impl<T: NoUninit> ShaderData for [T] {}

impl<T: NoUninit> sealed::Bytes for T {
    #[inline(always)]
    fn as_bytes(&self) -> &[u8] {
        bytemuck::bytes_of(self)
    }
}

impl<T: NoUninit> sealed::Bytes for [T] {
    #[inline(always)]
    fn as_bytes(&self) -> &[u8] {
        bytemuck::try_cast_slice(self).unwrap_or_default()
    }
}

/// One of a program's bindings. It converts from `"name"` or `(set, binding)`, and for an element
/// of an array from `("name", index)` or `(set, binding, index)`. A block answers to both its
/// instance name and its type name.
#[derive(Clone, Copy, Debug)]
pub struct BindPoint<'a> {
    address: Address<'a>,
    element: u32,
}

#[derive(Clone, Copy, Debug)]
enum Address<'a> {
    Name(&'a str),
    Numbers(u32, u32),
}

impl<'a> From<&'a str> for BindPoint<'a> {
    fn from(name: &'a str) -> Self {
        (name, 0).into()
    }
}

impl<'a> From<(&'a str, u32)> for BindPoint<'a> {
    fn from((name, element): (&'a str, u32)) -> Self {
        let address = Address::Name(name);
        Self { address, element }
    }
}

impl From<(u32, u32)> for BindPoint<'_> {
    fn from((set, binding): (u32, u32)) -> Self {
        (set, binding, 0).into()
    }
}

impl From<(u32, u32, u32)> for BindPoint<'_> {
    fn from((set, binding, element): (u32, u32, u32)) -> Self {
        let address = Address::Numbers(set, binding);
        Self { address, element }
    }
}

impl BindPoint<'_> {
    #[inline(always)]
    fn find(self, linked: &Linked) -> Result<&Slot> {
        let mut slots = linked.slots.iter();
        let found: Option<&Slot> = match self.address {
            Address::Numbers(set, binding) => {
                slots.find(|slot| (slot.binding.set, slot.binding.binding) == (set, binding))
            }
            Address::Name(name) => slots.find(|slot| slot.names().any(|known| known == name)),
        };
        let slot: &Slot = found.ok_or_else(|| self.unknown(linked))?;
        ensure!(
            self.element < slot.binding.count,
            OutOfRange,
            "{slot} has no element {}, only {}",
            self.element,
            slot.binding.count
        );
        Ok(slot)
    }

    #[cold]
    fn unknown(self, linked: &Linked) -> Error {
        match self.address {
            Address::Name(name) => {
                let known = linked.slots.iter().flat_map(Slot::names);
                Error::unknown_name("binding", name, known).within(linked)
            }
            Address::Numbers(set, binding) => Error::new(
                ErrorKind::UnknownName,
                format!("{linked} uses nothing at set {set}, binding {binding}"),
            ),
        }
    }
}

/// What can be bound. It converts from an image or a subresource, either of them paired with a
/// sampler, a sampler alone, a buffer, or a buffer slice.
#[derive(Clone, Copy, Debug)]
pub struct Bindable<'a>(Kind<'a>);

#[derive(Clone, Copy, Debug)]
enum Kind<'a> {
    Texture(Subresource<'a>, Option<&'a Sampler>),
    Sampler(&'a Sampler),
    Bytes(BufferSlice<'a>),
}

macro_rules! bindable_from {
    ($($source:ty, $value:pat => $kind:expr;)+) => {$(
        impl<'a> From<$source> for Bindable<'a> {
            #[inline]
            fn from($value: $source) -> Self {
                Self($kind)
            }
        }
    )+};
}

bindable_from! {
    &'a Image, image => Kind::Texture(image.into(), None);
    Subresource<'a>, part => Kind::Texture(part, None);
    (&'a Image, &'a Sampler), (image, sampler) => Kind::Texture(image.into(), Some(sampler));
    (Subresource<'a>, &'a Sampler), (part, sampler) => Kind::Texture(part, Some(sampler));
    &'a Sampler, sampler => Kind::Sampler(sampler);
    &'a Buffer, buffer => Kind::Bytes(buffer.into());
    BufferSlice<'a>, slice => Kind::Bytes(slice);
}

impl fmt::Display for Kind<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Texture(part, None) => part.image.fmt(f),
            Self::Texture(part, Some(sampler)) => write!(f, "{} with {sampler}", part.image),
            Self::Sampler(sampler) => sampler.fmt(f),
            Self::Bytes(slice) => slice.buffer.fmt(f),
        }
    }
}

impl Pass<'_> {
    /// Sets the push constants of the current program, all at once. `data` may end in padding up
    /// to a multiple of 16 bytes.
    #[inline(always)]
    pub fn push(&mut self, data: &(impl ShaderData + ?Sized)) -> Result<()> {
        let (bytes, size): (&[u8], usize) = (data.as_bytes(), self.bound.push_size);
        if size == 0 || bytes.len() < size || bytes.len() > size.next_multiple_of(16) {
            return self.blame(self.refuse_push(bytes.len()));
        }
        let (layout, stages) = (self.bound.layout, self.bound.push_stages);
        // SAFETY: this is the whole of the layout's one range, and the frame keeps the program.
        self.encoder
            .emit_with(&bytes[..size], move |s, bytes| unsafe {
                s.device
                    .raw
                    .cmd_push_constants(s.commands, layout, stages, 0, bytes);
            });
        self.stale -= Stale::PUSH;
        Ok(())
    }

    #[cold]
    fn refuse_push(&self, given: usize) -> Result<()> {
        let (program, size) = (self.current_program()?, self.bound.push_size);
        bail!(
            ShaderMismatch,
            "{given} bytes are pushed, but {program} reads {size} bytes of push constants; \
             `scumble reflect` shows their layout"
        );
    }

    /// Binds a texture, a sampler or a buffer to the current program.
    pub fn bind<'a>(
        &mut self,
        point: impl Into<BindPoint<'a>>,
        resource: impl Into<Bindable<'a>>,
    ) -> Result<()> {
        let bound: Result<()> = self.bind_resource(point.into(), resource.into().0);
        self.blame(bound)
    }

    /// Binds a copy of `data` as a uniform buffer of the current program.
    pub fn uniform<'a>(
        &mut self,
        point: impl Into<BindPoint<'a>>,
        data: &(impl ShaderData + ?Sized),
    ) -> Result<()> {
        let bound: Result<()> = self.bind_bytes(point.into(), data.as_bytes());
        self.blame(bound)
    }

    fn bind_bytes(&mut self, point: BindPoint<'_>, data: &[u8]) -> Result<()> {
        let device = &self.engine.device;
        let slot: &Slot = point.find(&Self::usable(&self.program, device)?.0.linked)?;
        let kind: BindingKind = slot.binding.kind;
        ensure!(
            kind == BindingKind::UniformBuffer,
            ShaderMismatch,
            "{slot} takes a {kind}, not uniform data; use `bind`"
        );
        let size: u64 = buffer_range(device, slot, data.len() as u64)?;
        let alignment: u64 = device.info.limits.min_uniform_buffer_offset_alignment;
        let (buffer, offset, staged) = self.recorder.staging.reserve(device, size, alignment)?;
        staged.copy_from_slice(&data[..size as usize]);
        let (index, set) = (slot.first + point.element as usize, slot.binding.set);
        self.set_descriptor(index, set, Descriptor::buffer(buffer, offset, size));
        Ok(())
    }

    fn bind_resource(&mut self, point: BindPoint<'_>, resource: Kind<'_>) -> Result<()> {
        use BindingKind::{CombinedImageSampler, SampledImage, StorageBuffer, UniformBuffer};
        let (engine, recorder) = (self.engine, &mut *self.recorder);
        let device = &engine.device;
        let slot: &Slot = point.find(&Self::usable(&self.program, device)?.0.linked)?;
        let descriptor: Descriptor = match (slot.binding.kind, resource) {
            (CombinedImageSampler, Kind::Texture(part, sampler))
            | (SampledImage, Kind::Texture(part, sampler @ None)) => {
                let rendering = &self.encoder.stream.rendering;
                recorder.texture(engine, rendering, slot, (part, sampler))?
            }
            (BindingKind::Sampler, Kind::Sampler(sampler)) => {
                recorder.admit_sampler(device, sampler)?;
                Descriptor::image(sampler.raw(), vk::ImageView::null())
            }
            (kind @ (UniformBuffer | StorageBuffer), Kind::Bytes(slice)) => {
                let limits: &vk::PhysicalDeviceLimits = &device.info.limits;
                let (usage, alignment) = if kind == UniformBuffer {
                    (
                        vk::BufferUsageFlags::UNIFORM_BUFFER,
                        limits.min_uniform_buffer_offset_alignment,
                    )
                } else {
                    (
                        vk::BufferUsageFlags::STORAGE_BUFFER,
                        limits.min_storage_buffer_offset_alignment,
                    )
                };
                let size: u64 = buffer_range(device, slot, slice.check(device, usage, alignment)?)?;
                recorder.keep.hold(&slice.buffer.0);
                Descriptor::buffer(slice.buffer.raw(), slice.start, size)
            }
            (kind, given) => bail!(ShaderMismatch, "{slot} takes a {kind}, not {given}"),
        };
        let (index, set) = (slot.first + point.element as usize, slot.binding.set);
        if let Some(sampling) = recorder.samplings.get_mut(index) {
            *sampling = match resource {
                Kind::Texture(part, _) => Sampling::of_image(slot, part.image),
                Kind::Sampler(sampler) => Sampling::of_sampler(sampler),
                Kind::Bytes(_) => Sampling::default(),
            };
        }
        self.set_descriptor(index, set, descriptor);
        Ok(())
    }

    #[inline]
    fn set_descriptor(&mut self, index: usize, set: u32, descriptor: Descriptor) {
        if std::mem::replace(&mut self.recorder.descriptors[index], descriptor) != descriptor {
            self.bound.stale_sets |= 1 << set;
            self.stale |= Stale::SETS;
        }
    }

    pub(super) fn bind_sets(&mut self) -> Result<()> {
        let device = &self.engine.device;
        let program: &Program = Self::usable(&self.program, device)?;
        let (linked, layout) = (&program.0.linked, self.bound.layout);
        for ((index, range), set) in (0..).zip(&linked.sets).zip(&program.0.sets) {
            let is_stale: bool = self.bound.stale_sets & 1 << index != 0;
            let Some(template) = set.template.as_ref().filter(|_| is_stale) else {
                continue;
            };
            let descriptors: &[Descriptor] = &self.recorder.descriptors[range.clone()];
            if let Some(unset) = descriptors.iter().position(Descriptor::is_unset) {
                return Err(unbound(linked, range.start + unset));
            }
            let sets = &mut self.recorder.sets;
            // SAFETY: each descriptor was checked against its binding, and its resource is kept.
            let set = [unsafe { sets.get(device, set.layout.raw(), template.raw(), descriptors) }?];
            // SAFETY: the set has the layout that the program gives this index.
            self.encoder.emit(move |s| unsafe {
                let point = vk::PipelineBindPoint::GRAPHICS;
                s.device
                    .raw
                    .cmd_bind_descriptor_sets(s.commands, point, layout, index, &set, &[]);
            });
        }
        self.bound.stale_sets = 0;
        check_pairs(linked, &self.recorder.samplings)
    }
}

#[cold]
fn unbound(linked: &Linked, descriptor: usize) -> Error {
    let slot: &Slot = &linked.slots[linked.slots.partition_point(|s| s.first <= descriptor) - 1];
    let element: String = match slot.binding.count {
        1 => String::new(),
        _ => format!("element {} of ", descriptor - slot.first),
    };
    let way_out: &str = "bind it after setting the program";
    let message: String = format!("{linked} reads {element}{slot}, which is not bound; {way_out}");
    Error::new(ErrorKind::Unset, message)
}

/// How many of `available` bytes a buffer binding sees.
#[inline]
fn buffer_range(device: &Device, slot: &Slot, available: u64) -> Result<u64> {
    let needed: u64 = slot
        .binding
        .block
        .as_ref()
        .map_or(1, |block| block.size.max(1).into());
    ensure!(
        available >= needed,
        ShaderMismatch,
        "{slot} reads {needed} bytes, but is given {available}; `scumble reflect` shows its layout"
    );
    let (size, most): (u64, u32) = match slot.binding.kind {
        // Bounds checks may work in whole vectors, so the block's padding comes along.
        BindingKind::UniformBuffer => (
            available.min(needed.next_multiple_of(16)),
            device.info.limits.max_uniform_buffer_range,
        ),
        _ => (available, device.info.limits.max_storage_buffer_range),
    };
    ensure!(
        size <= most.into(),
        DeviceLimit,
        "{slot} would see {size} bytes, and the device allows {most}; bind a smaller slice"
    );
    Ok(size)
}
