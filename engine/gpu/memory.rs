//! Device memory, within a budget.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use ash::vk;
use gpu_allocator::vulkan::{
    Allocation, AllocationCreateDesc, AllocationScheme, Allocator, AllocatorCreateDesc,
};
use gpu_allocator::{AllocationError, AllocationSizes, MemoryLocation};

use super::status::explain;
use super::{Check, Device, DeviceInfo, HostDevice, lock};
use crate::base::{Error, ErrorKind, Result, bail, ensure};

const MIB: u64 = 1 << 20;
/// A software device's "heap" is the machine's memory, which it would overcommit and die of.
const SOFTWARE_BUDGET: u64 = 1024 * MIB;

pub(crate) struct Heaps {
    pub allocator: Arc<Mutex<Allocator>>,
    budget: u64,
    /// By images and buffers.
    used: AtomicU64,
    /// By uploads and reads. Whatever fits the budget must be possible to write and to read, and
    /// idle staging must not crowd it out, so this does not count against it.
    staged: AtomicU64,
}

impl Heaps {
    pub(super) fn new(host: &HostDevice, info: &DeviceInfo, budget: Option<u64>) -> Result<Self> {
        let allocator: Arc<Mutex<Allocator>> = match &host.allocator {
            Some(shared) => Arc::clone(shared),
            None => Arc::new(Mutex::new(own_allocator(host)?)),
        };
        let heaps: &[vk::MemoryHeap] = info.details.memory.memory_heaps_as_slice();
        let default_budget: u64 = match info.kind {
            vk::PhysicalDeviceType::CPU => SOFTWARE_BUDGET,
            _ => (heaps.iter())
                .filter(|heap| heap.flags.contains(vk::MemoryHeapFlags::DEVICE_LOCAL))
                .map(|heap| heap.size)
                .sum(),
        };
        Ok(Self {
            allocator,
            budget: budget.unwrap_or(default_budget),
            used: AtomicU64::new(0),
            staged: AtomicU64::new(0),
        })
    }

    pub fn used(&self) -> u64 {
        self.used.load(Relaxed) + self.staged()
    }

    pub fn staged(&self) -> u64 {
        self.staged.load(Relaxed)
    }

    fn charge(&self, bytes: u64) -> Result<()> {
        let add = |used: u64| used.checked_add(bytes).filter(|&sum| sum <= self.budget);
        let charged: Result<u64, u64> = self.used.fetch_update(Relaxed, Relaxed, add);
        charged.map(drop).or_else(|_| self.refuse(bytes))
    }

    fn refuse(&self, bytes: u64) -> Result<()> {
        bail!(
            OverBudget,
            "{} MiB more would pass the memory budget of {} MiB, of which {} MiB are in use; \
             ask for less or raise the memory budget",
            bytes.div_ceil(MIB),
            self.budget / MIB,
            self.used.load(Relaxed) / MIB
        );
    }
}

fn own_allocator(host: &HostDevice) -> Result<Allocator> {
    Allocator::new(&AllocatorCreateDesc {
        instance: host.instance.clone(),
        device: host.device.clone(),
        physical_device: host.physical,
        debug_settings: Default::default(),
        buffer_device_address: false,
        // Blocks start small, so that a small job stays small.
        allocation_sizes: AllocationSizes::new(16 * MIB, 8 * MIB)
            .with_max_device_memblock_size(256 * MIB)
            .with_max_host_memblock_size(64 * MIB),
    })
    .map_err(allocator_error)
}

/// gpu-allocator keeps only the text of Vulkan's result code.
fn allocator_error(error: AllocationError) -> Error {
    let text: String = error.to_string();
    let code: vk::Result = match error {
        _ if text.to_lowercase().contains("lost") => vk::Result::ERROR_DEVICE_LOST,
        AllocationError::OutOfMemory => vk::Result::ERROR_OUT_OF_DEVICE_MEMORY,
        AllocationError::FailedToMap(_) => vk::Result::ERROR_MEMORY_MAP_FAILED,
        _ if text.contains("OUT_OF_HOST_MEMORY") => vk::Result::ERROR_OUT_OF_HOST_MEMORY,
        _ if text.contains("TOO_MANY_OBJECTS") => vk::Result::ERROR_TOO_MANY_OBJECTS,
        _ => {
            let kind = ErrorKind::Driver(vk::Result::ERROR_UNKNOWN);
            return Error::new(kind, format!("memory could not be allocated: {text}"));
        }
    };
    explain(code, "allocating memory")
}

/// Who reads and writes a block of memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Placement {
    Device,
    /// As `Device`, but left uncommitted where the device can do that.
    Transient,
    /// Mapped and coherent.
    Upload,
    /// Mapped and coherent, and cached where possible.
    Download,
}

impl Placement {
    fn is_staging(self) -> bool {
        matches!(self, Self::Upload | Self::Download)
    }
}

enum Block {
    /// Only the budget is held so far.
    Reserved,
    Pooled(Allocation),
    /// gpu-allocator cannot ask for lazily allocated memory.
    Lazy(vk::DeviceMemory),
}

/// The memory behind one image or buffer.
pub(crate) struct Memory {
    device: Arc<Device>,
    block: Block,
    bytes: u64,
    is_staging: bool,
}

impl Memory {
    /// Refuses what can never fit, before the driver is asked to lay it out.
    pub fn admit(device: &Device, bytes: u64, placement: Placement) -> Result<()> {
        if !placement.is_staging() && bytes > device.heaps.budget {
            return device.heaps.refuse(bytes);
        }
        let most: u64 = device.info.details.max_allocation;
        ensure!(
            bytes <= most,
            DeviceLimit,
            "{} MiB is more than the {} MiB that {:?} allocates at once; split it",
            bytes.div_ceil(MIB),
            most / MIB,
            device.info.name
        );
        Ok(())
    }

    /// Allocates and binds memory for a new image of this device.
    pub unsafe fn for_image(
        device: &Arc<Device>,
        image: vk::Image,
        name: &str,
        placement: Placement,
    ) -> Result<Self> {
        let mut dedicated = vk::MemoryDedicatedRequirements::default();
        let mut needs = vk::MemoryRequirements2::default().push_next(&mut dedicated);
        let info = vk::ImageMemoryRequirementsInfo2::default().image(image);
        // SAFETY: the caller's contract.
        unsafe { device.raw.get_image_memory_requirements2(&info, &mut needs) };
        let needs: vk::MemoryRequirements = needs.memory_requirements;
        // Drivers prefer it for anything that can be drawn into, but may allow only 4,096
        // allocations.
        let is_dedicated: bool = dedicated.requires_dedicated_allocation != vk::FALSE
            || (dedicated.prefers_dedicated_allocation != vk::FALSE && needs.size >= 8 * MIB);
        let scheme: AllocationScheme = match is_dedicated {
            true => AllocationScheme::DedicatedImage(image),
            false => AllocationScheme::GpuAllocatorManaged,
        };
        let (memory, raw, offset) = Self::allocate(device, name, needs, placement, scheme, false)?;
        // SAFETY: the image is unbound, and the memory meets its requirements.
        unsafe { device.raw.bind_image_memory(image, raw, offset) }.check("binding memory")?;
        Ok(memory)
    }

    /// Allocates and binds memory for a new buffer of this device.
    pub unsafe fn for_buffer(
        device: &Arc<Device>,
        buffer: vk::Buffer,
        name: &str,
        placement: Placement,
    ) -> Result<Self> {
        // SAFETY: the caller's contract.
        let needs = unsafe { device.raw.get_buffer_memory_requirements(buffer) };
        let scheme = AllocationScheme::GpuAllocatorManaged;
        let (memory, raw, offset) = Self::allocate(device, name, needs, placement, scheme, true)?;
        // SAFETY: the buffer is unbound, and the memory meets its requirements.
        unsafe { device.raw.bind_buffer_memory(buffer, raw, offset) }.check("binding memory")?;
        Ok(memory)
    }

    fn allocate(
        device: &Arc<Device>,
        name: &str,
        requirements: vk::MemoryRequirements,
        placement: Placement,
        allocation_scheme: AllocationScheme,
        linear: bool,
    ) -> Result<(Self, vk::DeviceMemory, u64)> {
        Self::admit(device, requirements.size, placement)?;
        let is_staging: bool = placement.is_staging();
        if is_staging {
            device.heaps.staged.fetch_add(requirements.size, Relaxed);
        } else {
            device.heaps.charge(requirements.size)?;
        }
        let mut memory = Self {
            device: Arc::clone(device),
            block: Block::Reserved,
            bytes: requirements.size,
            is_staging,
        };
        if placement == Placement::Transient
            && let Some(index) = lazy_type(&device.info, requirements.memory_type_bits)
        {
            let info = vk::MemoryAllocateInfo::default()
                .allocation_size(requirements.size)
                .memory_type_index(index);
            // SAFETY: the type exists and the size is within the device's limit.
            let raw: vk::DeviceMemory =
                unsafe { device.raw.allocate_memory(&info, None) }.check("allocating memory")?;
            memory.block = Block::Lazy(raw);
            return Ok((memory, raw, 0));
        }
        let location: MemoryLocation = match placement {
            Placement::Device | Placement::Transient => MemoryLocation::GpuOnly,
            Placement::Upload => MemoryLocation::CpuToGpu,
            Placement::Download => MemoryLocation::GpuToCpu,
        };
        let allocation: Allocation = lock(&device.heaps.allocator)
            .allocate(&AllocationCreateDesc {
                name,
                requirements,
                location,
                linear,
                allocation_scheme,
            })
            .map_err(allocator_error)?;
        // SAFETY: the handle is only used to bind within this allocation.
        let (raw, offset): (vk::DeviceMemory, u64) =
            (unsafe { allocation.memory() }, allocation.offset());
        memory.block = Block::Pooled(allocation);
        Ok((memory, raw, offset))
    }

    /// The bytes of mapped memory; none of any other.
    pub fn bytes(&self) -> &[u8] {
        match &self.block {
            Block::Pooled(allocation) => allocation.mapped_slice().unwrap_or_default(),
            Block::Reserved | Block::Lazy(_) => &[],
        }
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        match &mut self.block {
            Block::Pooled(allocation) => allocation.mapped_slice_mut().unwrap_or_default(),
            Block::Reserved | Block::Lazy(_) => &mut [],
        }
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        match std::mem::replace(&mut self.block, Block::Reserved) {
            Block::Reserved => {}
            Block::Pooled(allocation) => {
                if let Err(error) = lock(&self.device.heaps.allocator).free(allocation) {
                    log::error!("memory could not be freed: {error}");
                }
            }
            // SAFETY: work in flight would still hold the image that this memory backs.
            Block::Lazy(raw) => unsafe { self.device.raw.free_memory(raw, None) },
        }
        let Heaps { used, staged, .. } = &*self.device.heaps;
        if self.is_staging { staged } else { used }.fetch_sub(self.bytes, Relaxed);
    }
}

fn lazy_type(info: &DeviceInfo, allowed: u32) -> Option<u32> {
    let lazy = vk::MemoryPropertyFlags::LAZILY_ALLOCATED;
    (0..)
        .zip(info.details.memory.memory_types_as_slice())
        .find(|&(index, kind)| allowed & 1 << index != 0 && kind.property_flags.contains(lazy))
        .map(|(index, _)| index)
}
