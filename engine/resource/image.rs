//! Images and their views.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use ash::vk;
use foldhash::{HashMap, HashSet};

use super::image_support::{attachment_usage, create_info};
use super::{ImageDesc, Scope};
use crate::base::{Result, ensure};
use crate::format::FormatInfo;
use crate::gpu::{Device, Memory, Owned, Placement, lock};

/// A texture or a renderbuffer. Clones are the same image, which lives until the last of them is
/// dropped and the device is done with it.
#[derive(Clone)]
pub struct Image(pub(crate) Arc<ImageData>);

pub(crate) struct ImageData {
    pub desc: ImageDesc,
    pub info: FormatInfo,
    pub usage: vk::ImageUsageFlags,
    pub can: vk::FormatFeatureFlags,
    pub device_id: usize,
    raw: vk::Image,
    /// The layers that hold something, as of the last submitted frame. Only discardable images
    /// use it.
    intact_layers: Mutex<HashSet<u32>>,
    // The views go before the image, and the image before its memory.
    views: RwLock<HashMap<ViewKey, Owned<vk::ImageView>>>,
    backing: Backing,
}

#[expect(dead_code, reason = "the fields are held to be dropped")]
enum Backing {
    Ours(Owned<vk::Image>, Memory),
    /// Keeps the device, and whatever else owns the handle, such as a swapchain.
    Hosts(super::Kept),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ViewKey {
    pub kind: vk::ImageViewType,
    pub aspect: vk::ImageAspectFlags,
    pub level: u32,
    pub levels: u32,
    pub layer: u32,
    pub layers: u32,
    pub alpha_is_one: bool,
}

impl Image {
    /// Its layout is undefined until someone fills or clears it.
    pub(crate) fn new(device: &Arc<Device>, desc: &ImageDesc) -> Result<Self> {
        let info: FormatInfo = desc.check()?;
        let create_info: vk::ImageCreateInfo<'_> = create_info(device, desc, info)?;
        // SAFETY: `create_info` has been checked against the device.
        let created = unsafe { device.raw.create_image(&create_info, None) };
        let image: Owned<vk::Image> = Owned::new(device, &desc.name, created)?;
        let raw: vk::Image = image.raw();
        let usage: vk::ImageUsageFlags = create_info.usage;
        let placement: Placement = match usage.contains(vk::ImageUsageFlags::TRANSIENT_ATTACHMENT) {
            true => Placement::Transient,
            false => Placement::Device,
        };
        // SAFETY: the image is new.
        let memory: Memory = unsafe { Memory::for_image(device, raw, &desc.name, placement) }?;
        let backing = Backing::Ours(image, memory);
        Ok(Self::assemble(
            Some(device),
            desc,
            info,
            raw,
            usage,
            backing,
        ))
    }

    /// Wraps an image that `owner` keeps alive and that matches `desc` and `usage`.
    pub(crate) unsafe fn borrowed(
        device: &Arc<Device>,
        raw: vk::Image,
        desc: &ImageDesc,
        usage: vk::ImageUsageFlags,
        owner: super::Kept,
    ) -> Result<Self> {
        let info: FormatInfo = desc.check()?;
        ensure!(
            usage.intersects(attachment_usage(info).1 | vk::ImageUsageFlags::SAMPLED),
            WrongUsage,
            "its usage is {usage:?}, so it can be neither sampled nor drawn into"
        );
        ensure!(
            desc.fill.is_none(),
            InvalidValue,
            "a host's image cannot have a fill; clear it in a pass"
        );
        let backing = Backing::Hosts(Arc::new((owner, Arc::clone(device))));
        let image: Self = Self::assemble(Some(device), desc, info, raw, usage, backing);
        lock(&image.0.intact_layers).extend(0..desc.array_layers());
        Ok(image)
    }

    /// An image without a device, for tests of the pure rules.
    #[cfg(test)]
    pub(crate) fn imaginary(desc: &ImageDesc) -> Self {
        let info = desc.check().unwrap();
        let usage = match desc.renderbuffer {
            _ if info.is_compressed() => vk::ImageUsageFlags::SAMPLED,
            true => attachment_usage(info).1,
            false => attachment_usage(info).1 | vk::ImageUsageFlags::from_raw(0b111),
        };
        let backing = Backing::Hosts(Arc::new(()));
        Self::assemble(None, desc, info, vk::Image::null(), usage, backing)
    }

    fn assemble(
        device: Option<&Device>,
        desc: &ImageDesc,
        info: FormatInfo,
        raw: vk::Image,
        usage: vk::ImageUsageFlags,
        backing: Backing,
    ) -> Self {
        let properties = device.map(|device| device.format_properties(desc.format));
        Self(Arc::new(ImageData {
            desc: desc.clone(),
            info,
            usage,
            can: properties.unwrap_or_default().optimal_tiling_features,
            device_id: device.map_or(0, Device::id),
            raw,
            intact_layers: Mutex::default(),
            views: RwLock::default(),
            backing,
        }))
    }

    /// What it was made from.
    pub fn desc(&self) -> &ImageDesc {
        &self.0.desc
    }

    /// The Vulkan handle. Between passes the image is in its [`layout`](Self::layout).
    pub fn raw(&self) -> vk::Image {
        self.0.raw
    }

    /// The layout that it rests in: shader-read-only if it can be sampled, and otherwise that of
    /// an attachment. A host that changes the layout restores it.
    pub fn layout(&self) -> vk::ImageLayout {
        self.rest().layout
    }

    /// Every image returns to this between passes, so no barrier needs to look ahead.
    pub(crate) fn rest(&self) -> Scope {
        if self.allows(vk::ImageUsageFlags::SAMPLED) {
            Scope::SAMPLED
        } else {
            self.attached()
        }
    }

    pub(crate) fn attached(&self) -> Scope {
        if self.0.info.is_color() {
            Scope::COLOR
        } else {
            Scope::DEPTH
        }
    }

    pub(crate) fn allows(&self, usage: vk::ImageUsageFlags) -> bool {
        self.0.usage.contains(usage)
    }

    pub(crate) fn is_drawable(&self) -> bool {
        self.allows(attachment_usage(self.0.info).1)
    }

    /// Whether a resolve takes the mean of its samples, rather than sample 0.
    pub(crate) fn is_averaged(&self) -> bool {
        self.0.info.is_color() && !self.0.info.is_integer()
    }

    /// Whether its colour or depth can be sampled linearly. Stencil never can.
    pub(crate) fn can_filter(&self) -> bool {
        self.0
            .can
            .contains(vk::FormatFeatureFlags::SAMPLED_IMAGE_FILTER_LINEAR)
    }

    pub(crate) fn can_filter_view(&self, view: ViewKey) -> bool {
        self.can_filter() && view.aspect != vk::ImageAspectFlags::STENCIL
    }

    pub(crate) fn is_hosts(&self) -> bool {
        matches!(self.0.backing, Backing::Hosts(_))
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn aspects(&self) -> vk::ImageAspectFlags {
        match (self.0.info.has_depth(), self.0.info.has_stencil()) {
            (false, false) => vk::ImageAspectFlags::COLOR,
            (true, false) => vk::ImageAspectFlags::DEPTH,
            (false, true) => vk::ImageAspectFlags::STENCIL,
            (true, true) => vk::ImageAspectFlags::DEPTH | vk::ImageAspectFlags::STENCIL,
        }
    }

    pub(crate) fn is_intact(&self, layer: u32) -> bool {
        lock(&self.0.intact_layers).contains(&layer)
    }

    pub(crate) fn set_intact(&self, layer: u32, is_intact: bool) {
        let mut layers = lock(&self.0.intact_layers);
        if is_intact {
            layers.insert(layer);
        } else {
            layers.remove(&layer);
        }
    }

    /// A view that lives as long as the image. `key` lies within the image and suits its kind.
    pub(crate) fn view(&self, device: &Arc<Device>, key: ViewKey) -> Result<vk::ImageView> {
        let views: &RwLock<_> = &self.0.views;
        if let Some(view) = views
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&key)
        {
            return Ok(view.raw());
        }
        let mut components = vk::ComponentMapping::default();
        if key.alpha_is_one {
            components.a = vk::ComponentSwizzle::ONE;
        }
        let info = vk::ImageViewCreateInfo::default()
            .image(self.raw())
            .view_type(key.kind)
            .format(self.desc().format)
            .components(components)
            .subresource_range(vk::ImageSubresourceRange {
                aspect_mask: key.aspect,
                base_mip_level: key.level,
                level_count: key.levels,
                base_array_layer: key.layer,
                layer_count: key.layers,
            });
        // SAFETY: callers have checked the key against the image.
        let created = unsafe { device.raw.create_image_view(&info, None) };
        let view: Owned<vk::ImageView> = Owned::new(device, &self.desc().name, created)?;
        let mut views = views.write().unwrap_or_else(PoisonError::into_inner);
        Ok(views.entry(key).or_insert(view).raw())
    }
}

/// As errors name it: `image "sky"`.
impl fmt::Display for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "image {:?}", self.desc().name)
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Image").field(self.desc()).finish()
    }
}
