//! Programs: linked shaders with their Vulkan objects.

use std::fmt;
use std::sync::Arc;

use ash::vk;

use super::reflect::Reflection;
use super::{Descriptor, Linked, ProgramDesc, Slot, support};
use crate::base::Result;
use crate::gpu::{Device, Owned};

/// Shaders that draw together. Their layouts come from reflection, and their pipelines are built
/// as draws need them. Clones are the same program.
#[derive(Clone)]
pub struct Program(pub(crate) Arc<ProgramData>);

pub(crate) struct ProgramData {
    pub linked: Arc<Linked>,
    /// One for each of `linked.shaders`.
    pub modules: Vec<Owned<vk::ShaderModule>>,
    /// One for each of `linked.sets`.
    pub sets: Vec<SetLayout>,
    pub layout: Owned<vk::PipelineLayout>,
}

pub(crate) struct SetLayout {
    /// Reads the set's run of `Descriptor`s. An empty set has none.
    pub template: Option<Owned<vk::DescriptorUpdateTemplate>>,
    pub layout: Owned<vk::DescriptorSetLayout>,
}

impl Program {
    pub(crate) fn new(device: &Arc<Device>, desc: &ProgramDesc<'_>) -> Result<Self> {
        let made: Result<Self> = Linked::new(desc).and_then(|linked| Self::load(device, linked));
        made.map_err(|error| error.within(format_args!("program {:?}", desc.name)))
    }

    fn load(device: &Arc<Device>, linked: Linked) -> Result<Self> {
        support::check(device, &linked)?;
        let name: &str = &linked.name;
        let mut modules: Vec<Owned<vk::ShaderModule>> = Vec::new();
        for shader in &linked.shaders {
            let info = vk::ShaderModuleCreateInfo::default().code(&shader.words);
            // SAFETY: the words passed reflection's checks and need only what the device has.
            let created = unsafe { device.raw.create_shader_module(&info, None) };
            modules.push(Owned::new(device, name, created)?);
        }
        let sets: Vec<SetLayout> = (0..linked.sets.len())
            .map(|set| SetLayout::new(device, &linked, set))
            .collect::<Result<_>>()?;

        let set_layouts: Vec<vk::DescriptorSetLayout> =
            sets.iter().map(|set| set.layout.raw()).collect();
        let push: [vk::PushConstantRange; 1] = [vk::PushConstantRange::default()
            .stage_flags(linked.push_stages)
            .size(linked.push_size)];
        let info = vk::PipelineLayoutCreateInfo::default()
            .set_layouts(&set_layouts)
            .push_constant_ranges(&push[..usize::from(linked.push_size > 0)]);
        // SAFETY: `support::check` has held the counts and sizes against the device's limits.
        let created = unsafe { device.raw.create_pipeline_layout(&info, None) };
        Ok(Self(Arc::new(ProgramData {
            layout: Owned::new(device, name, created)?,
            linked: Arc::new(linked),
            modules,
            sets,
        })))
    }

    /// What each stage declares, in pipeline order.
    pub fn stages(&self) -> &[Reflection] {
        &self.0.linked.reflections
    }

    /// The Vulkan pipeline layout. Its one push constant range starts at 0 and belongs to the
    /// stages that use push constants.
    pub fn raw_layout(&self) -> vk::PipelineLayout {
        self.0.layout.raw()
    }

    /// The Vulkan layout of a descriptor set, up to the last set that the shaders use.
    pub fn raw_set_layout(&self, set: u32) -> Option<vk::DescriptorSetLayout> {
        Some(self.0.sets.get(set as usize)?.layout.raw())
    }

    pub(crate) fn belongs_to(&self, device: &Device) -> bool {
        self.0.layout.device().id() == device.id()
    }
}

impl SetLayout {
    fn new(device: &Arc<Device>, linked: &Linked, set: usize) -> Result<Self> {
        let slots = || {
            linked
                .slots
                .iter()
                .filter(|slot| slot.binding.set as usize == set)
        };
        let binding = |slot: &Slot| {
            vk::DescriptorSetLayoutBinding::default()
                .binding(slot.binding.binding)
                .descriptor_type(slot.descriptor_type())
                .descriptor_count(slot.binding.count)
                .stage_flags(slot.stages)
        };
        let bindings: Vec<vk::DescriptorSetLayoutBinding<'_>> = slots().map(binding).collect();
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
        // SAFETY: linking has made the binding numbers unique.
        let created = unsafe { device.raw.create_descriptor_set_layout(&info, None) };
        let layout: Owned<vk::DescriptorSetLayout> = Owned::new(device, &linked.name, created)?;

        let entry = |slot: &Slot| vk::DescriptorUpdateTemplateEntry {
            dst_binding: slot.binding.binding,
            dst_array_element: 0,
            descriptor_count: slot.binding.count,
            descriptor_type: slot.descriptor_type(),
            offset: (slot.first - linked.sets[set].start) * size_of::<Descriptor>(),
            stride: size_of::<Descriptor>(),
        };
        let entries: Vec<vk::DescriptorUpdateTemplateEntry> = slots().map(entry).collect();
        let mut template: Option<Owned<vk::DescriptorUpdateTemplate>> = None;
        if !entries.is_empty() {
            let info = vk::DescriptorUpdateTemplateCreateInfo::default()
                .descriptor_update_entries(&entries)
                .descriptor_set_layout(layout.raw());
            // SAFETY: the entries mirror the layout's bindings.
            let created = unsafe { device.raw.create_descriptor_update_template(&info, None) };
            template = Some(Owned::new(device, &linked.name, created)?);
        }
        Ok(Self { template, layout })
    }
}

/// As errors name it: `program "sky"`.
impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.linked.fmt(f)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Program").field(&self.0.linked.name).finish()
    }
}
