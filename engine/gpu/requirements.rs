//! Which Vulkan features and extensions stand behind each [`Feature`].

use std::ffi::{CStr, c_char};
use std::mem::offset_of;

use ash::{ext, khr, vk};

use super::Check;
use super::instance::lists;
use crate::base::{Feature, Features, Result, ensure};

/// Vulkan's feature structures, unchained.
#[derive(Clone, Copy, Debug, Default)]
struct Switches {
    core: vk::PhysicalDeviceFeatures2<'static>,
    v11: vk::PhysicalDeviceVulkan11Features<'static>,
    v12: vk::PhysicalDeviceVulkan12Features<'static>,
    v13: vk::PhysicalDeviceVulkan13Features<'static>,
    rendering: vk::PhysicalDeviceDynamicRenderingFeatures<'static>,
    sync: vk::PhysicalDeviceSynchronization2Features<'static>,
    advanced: vk::PhysicalDeviceBlendOperationAdvancedFeaturesEXT<'static>,
    dynamic: vk::PhysicalDeviceExtendedDynamicState3FeaturesEXT<'static>,
    library: vk::PhysicalDeviceGraphicsPipelineLibraryFeaturesEXT<'static>,
    subset: vk::PhysicalDevicePortabilitySubsetFeaturesKHR<'static>,
}

type Link = *mut vk::BaseOutStructure<'static>;

impl Switches {
    /// What the device offers, asked with the structures that its version and extensions allow.
    unsafe fn offered(
        instance: &ash::Instance,
        physical: vk::PhysicalDevice,
        is_1_3: bool,
        has: &dyn Fn(&CStr) -> bool,
    ) -> Self {
        let mut all = Self::default();
        let head = vk::PhysicalDeviceFeatures2::default();
        let mut head = head.push_next(&mut all.v11).push_next(&mut all.v12);
        if is_1_3 {
            head = head.push_next(&mut all.v13);
        } else if has(khr::dynamic_rendering::NAME) && has(khr::synchronization2::NAME) {
            head = head.push_next(&mut all.rendering).push_next(&mut all.sync);
        }
        if has(ext::blend_operation_advanced::NAME) {
            head = head.push_next(&mut all.advanced);
        }
        if has(ext::extended_dynamic_state3::NAME) {
            head = head.push_next(&mut all.dynamic);
        }
        if has(ext::graphics_pipeline_library::NAME) {
            head = head.push_next(&mut all.library);
        }
        if has(khr::portability_subset::NAME) {
            head = head.push_next(&mut all.subset);
        }
        // SAFETY: the caller vouches for the device, which knows every structure of the chain.
        unsafe { instance.get_physical_device_features2(physical, &mut head) };
        all.core.features = head.features;
        all
    }
}

/// One member of one of Vulkan's feature structures.
#[derive(Clone, Copy, Debug)]
struct Switch {
    kind: vk::StructureType,
    /// Where its structure is in [`Switches`].
    structure: usize,
    /// Where it is in its structure.
    member: usize,
}

/// What a host must enable on its device so that Scumble can use it.
///
/// Pass [`enable`](Self::enable) the host's create info. A host that does not make its device
/// through ash sets the [`switches`](Self::switches) and [`extensions`](Self::extensions) itself.
/// Ask for both when the program runs: they differ from device to device, and grow with the
/// features that a release knows.
#[derive(Debug)]
pub struct Requirements {
    features: Features,
    extensions: Vec<&'static CStr>,
    switch_names: Vec<&'static str>,
    switches: Vec<Switch>,
    can_render: bool,
    chained: Switches,
    pointers: Vec<*const c_char>,
}

impl Requirements {
    /// Finds what to enable for the `wanted` features that the device has. `api_version` is the
    /// one that the instance was made with.
    ///
    /// # Errors
    /// [`NoDevice`](crate::ErrorKind::NoDevice) unless the device offers Vulkan 1.3, or 1.2 with
    /// dynamic rendering and synchronization2.
    ///
    /// # Safety
    /// - `physical` comes from `instance`, which is alive.
    pub unsafe fn new(
        instance: &ash::Instance,
        physical: vk::PhysicalDevice,
        api_version: u32,
        wanted: Features,
    ) -> Result<Self> {
        // SAFETY: the caller's contract.
        let found: Self = unsafe { Self::survey(instance, physical, api_version, wanted) }?;
        ensure!(
            found.can_render,
            NoDevice,
            "the device needs Vulkan 1.3, or 1.2 with VK_KHR_dynamic_rendering and \
             VK_KHR_synchronization2; update its driver"
        );
        Ok(found)
    }

    /// As `new`, but a device that cannot render is no error.
    pub(super) unsafe fn survey(
        instance: &ash::Instance,
        physical: vk::PhysicalDevice,
        api_version: u32,
        wanted: Features,
    ) -> Result<Self> {
        // SAFETY: queries on a device that the caller vouches for.
        let (version, listed): (u32, Vec<vk::ExtensionProperties>) = unsafe {
            let properties = instance.get_physical_device_properties(physical);
            let listed = instance.enumerate_device_extension_properties(physical);
            (
                properties.api_version.min(api_version),
                listed.check("listing device extensions")?,
            )
        };
        let has = |name: &CStr| lists(&listed, name);
        let is_1_3: bool = version >= vk::API_VERSION_1_3;
        let offered: Switches = match version >= vk::API_VERSION_1_2 {
            // SAFETY: the caller's contract.
            true => unsafe { Switches::offered(instance, physical, is_1_3, &has) },
            false => Switches::default(),
        };
        let mut found = Self {
            features: Features::NONE,
            extensions: Vec::new(),
            switch_names: Vec::new(),
            switches: Vec::new(),
            can_render: false,
            chained: Switches::default(),
            pointers: Vec::new(),
        };
        found.choose(&offered, wanted, is_1_3, &has);
        Ok(found)
    }

    #[rustfmt::skip]
    fn choose(&mut self, offered: &Switches, wanted: Features, is_1_3: bool, has: &dyn Fn(&CStr) -> bool) {
        /// Turns on all of the switches and extensions if the device has them all.
        macro_rules! take {
            ($($structure:ident $(.$inner:ident)? : $field:ident),* $(; $($extension:expr),+)?) => {{
                let present: bool = true $(&& offered.$structure$(.$inner)?.$field != 0)*
                    $($(&& has($extension))+)?;
                if present {
                    $(let structure: usize = offset_of!(Switches, $structure);
                    let member: usize = offset_of!(Switches, $structure$(.$inner)?.$field) - structure;
                    self.switches.push(Switch { kind: offered.$structure.s_type, structure, member });
                    self.switch_names.push(stringify!($field));)*
                    $($(self.extensions.push($extension);)+)?
                }
                present
            }};
        }
        macro_rules! optional {
            ($feature:ident => $taken:expr) => {
                if wanted.contains(Feature::$feature) && $taken {
                    self.features = self.features.with(Feature::$feature);
                }
            };
        }

        self.can_render = if is_1_3 {
            take!(v13: dynamic_rendering, v13: synchronization2)
        } else {
            take!(rendering: dynamic_rendering, sync: synchronization2;
                khr::dynamic_rendering::NAME, khr::synchronization2::NAME)
        };
        optional!(IndependentBlend => take!(core.features: independent_blend));
        optional!(DualSourceBlend => take!(core.features: dual_src_blend));
        optional!(LogicOp => take!(core.features: logic_op));
        optional!(AlphaToOne => take!(core.features: alpha_to_one));
        optional!(AdvancedBlend => take!(; ext::blend_operation_advanced::NAME));
        optional!(CoherentAdvancedBlend => self.features.contains(Feature::AdvancedBlend)
            && take!(advanced: advanced_blend_coherent_operations));
        optional!(DynamicBlend => take!(
            dynamic: extended_dynamic_state3_color_blend_enable,
            dynamic: extended_dynamic_state3_color_blend_equation,
            dynamic: extended_dynamic_state3_color_write_mask;
            ext::extended_dynamic_state3::NAME));
        optional!(PipelineLibrary => take!(library: graphics_pipeline_library;
            khr::pipeline_library::NAME, ext::graphics_pipeline_library::NAME));
        optional!(Multiview => take!(v11: multiview));
        // Compilers declare one capability for both outputs when they target SPIR-V before 1.5.
        optional!(ShaderLayer => take!(v12: shader_output_layer, v12: shader_output_viewport_index));
        optional!(SampleShading => take!(core.features: sample_rate_shading));
        optional!(GeometryShader => take!(core.features: geometry_shader));
        optional!(Tessellation => take!(core.features: tessellation_shader));
        optional!(CubeArray => take!(core.features: image_cube_array));
        optional!(Anisotropy => take!(core.features: sampler_anisotropy));
        optional!(DepthClamp => take!(core.features: depth_clamp));
        optional!(Wireframe => take!(core.features: fill_mode_non_solid));
        optional!(MultiDrawIndirect => take!(core.features: multi_draw_indirect));
        optional!(IndirectFirstInstance => take!(core.features: draw_indirect_first_instance));
        optional!(FullIndexRange => take!(core.features: full_draw_index_uint32));
        optional!(RobustBuffers => take!(core.features: robust_buffer_access));
        optional!(VertexStores => take!(core.features: vertex_pipeline_stores_and_atomics));
        optional!(FragmentStores => take!(core.features: fragment_stores_and_atomics));
        optional!(ClipDistance => take!(core.features: shader_clip_distance));
        optional!(CullDistance => take!(core.features: shader_cull_distance));
        optional!(DrawParameters => take!(v11: shader_draw_parameters));
        optional!(GatherOffsets => take!(core.features: shader_image_gather_extended));
        optional!(TextureIndexing =>
            take!(core.features: shader_sampled_image_array_dynamic_indexing));
        optional!(BufferIndexing => take!(
            core.features: shader_uniform_buffer_array_dynamic_indexing,
            core.features: shader_storage_buffer_array_dynamic_indexing));
        optional!(ScalarLayout =>
            take!(v12: uniform_buffer_standard_layout) && take!(v12: scalar_block_layout));
        optional!(Demote =>
            take!(v13: shader_demote_to_helper_invocation, v13: shader_terminate_invocation));
        optional!(Float16 => take!(v12: shader_float16));
        optional!(Float64 => take!(core.features: shader_float64));
        optional!(Int16 => take!(core.features: shader_int16));
        optional!(Int64 => take!(core.features: shader_int64));
        optional!(BcTextures => take!(core.features: texture_compression_bc));
        optional!(TimelineSemaphore => take!(v12: timeline_semaphore));
        optional!(Swapchain => take!(; khr::swapchain::NAME));

        // These are plain Vulkan, which only a portability driver can lack.
        if take!(; khr::portability_subset::NAME) {
            take!(subset: separate_stencil_mask_ref);
            take!(subset: shader_sample_rate_interpolation_functions);
            take!(subset: tessellation_isolines);
            take!(subset: tessellation_point_mode);
            optional!(ConstantAlphaBlend => take!(subset: constant_alpha_color_blend_factors));
            optional!(SliceRendering => take!(subset: image_view2_d_on3_d_image));
            optional!(MultisampleArray => take!(subset: multisample_array_image));
            optional!(Swizzle => take!(subset: image_view_format_swizzle));
            optional!(ComparisonSampler => take!(subset: mutable_comparison_samplers));
        } else {
            self.features = self.features
                .with(Feature::ConstantAlphaBlend)
                .with(Feature::SliceRendering)
                .with(Feature::MultisampleArray)
                .with(Feature::Swizzle)
                .with(Feature::ComparisonSampler);
        }
    }

    /// The features that the device will have. Hand them to [`HostDevice::features`].
    ///
    /// [`HostDevice::features`]: super::HostDevice::features
    pub fn features(&self) -> Features {
        self.features
    }

    /// The device extensions to enable.
    pub fn extensions(&self) -> &[&'static CStr] {
        &self.extensions
    }

    /// The members of Vulkan's feature structures to set, as ash spells them.
    pub fn switches(&self) -> &[&'static str] {
        &self.switch_names
    }

    /// Adds the extensions and features to those that `info` has. A feature structure in its chain
    /// is changed in place; any other that is needed is chained on.
    ///
    /// # Safety
    /// - The pointers in `info` are valid, and its chain can be written to, as is so after ash's
    ///   builder methods.
    /// - Features that Vulkan 1.1 to 1.3 took in are in `PhysicalDeviceVulkan11Features` and its
    ///   successors: Vulkan does not allow the older structures beside those.
    pub unsafe fn enable<'a>(
        &'a mut self,
        mut info: vk::DeviceCreateInfo<'a>,
    ) -> vk::DeviceCreateInfo<'a> {
        self.pointers = self.extensions.iter().map(|name| name.as_ptr()).collect();
        for index in 0..info.enabled_extension_count as usize {
            // SAFETY: the caller's contract.
            let name: &CStr =
                unsafe { CStr::from_ptr(*info.pp_enabled_extension_names.add(index)) };
            if !self.extensions.contains(&name) {
                self.pointers.push(name.as_ptr());
            }
        }

        // The core features move into the chain, so that every switch is set in one way.
        self.chained = Switches::default();
        let core = std::mem::replace(&mut info.p_enabled_features, std::ptr::null());
        // SAFETY: the caller's contract.
        if let Some(&features) = unsafe { core.as_ref() } {
            self.chained.core.features = features;
            self.chained.core.p_next = info.p_next.cast_mut();
        }
        let ours: *mut Switches = &raw mut self.chained;
        if !core.is_null() {
            info.p_next = ours.wrapping_byte_add(offset_of!(Switches, core)).cast();
        }
        for switch in &self.switches {
            // SAFETY: the caller's contract. The offsets lie within `Switches` and within a
            // structure of that kind.
            unsafe {
                let mut link: Link = info.p_next.cast_mut().cast();
                while !link.is_null() && (*link).s_type != switch.kind {
                    link = (*link).p_next;
                }
                if link.is_null() {
                    link = ours.byte_add(switch.structure).cast();
                    (*link).p_next = info.p_next.cast_mut().cast();
                    info.p_next = link.cast();
                }
                *link.byte_add(switch.member).cast::<vk::Bool32>() = vk::TRUE;
            }
        }
        info.enabled_extension_names(&self.pointers)
    }

    pub(super) fn can_render(&self) -> bool {
        self.can_render
    }
}
