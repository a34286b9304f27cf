//! Which Vulkan features and extensions stand behind each [`Feature`].

use std::ffi::{CStr, c_char};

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

/// Chains onto `$head` the structures that the version and the extensions allow.
macro_rules! chain {
    ($head:expr, $switches:expr, $is_1_3:expr, $has:expr) => {{
        let Switches {
            v11,
            v12,
            v13,
            rendering,
            sync,
            advanced,
            dynamic,
            library,
            subset,
            ..
        } = $switches;
        let mut head = $head.push_next(v11).push_next(v12);
        if $is_1_3 {
            head = head.push_next(v13);
        } else if $has(khr::dynamic_rendering::NAME) && $has(khr::synchronization2::NAME) {
            head = head.push_next(rendering).push_next(sync);
        }
        if $has(ext::blend_operation_advanced::NAME) {
            head = head.push_next(advanced);
        }
        if $has(ext::extended_dynamic_state3::NAME) {
            head = head.push_next(dynamic);
        }
        if $has(ext::graphics_pipeline_library::NAME) {
            head = head.push_next(library);
        }
        if $has(khr::portability_subset::NAME) {
            head = head.push_next(subset);
        }
        head
    }};
}

/// What a host must enable on its device so that Scumble can use it.
///
/// Pass [`enable`](Self::enable) the host's create info. A host that chains feature structures of
/// its own sets the [`switches`](Self::switches) in them and adds the
/// [`extensions`](Self::extensions) instead. Ask for both lists when the program runs: they differ
/// from device to device, and grow with the features that a release knows.
#[derive(Debug)]
pub struct Requirements {
    features: Features,
    extensions: Vec<&'static CStr>,
    switch_names: Vec<&'static str>,
    switches: Switches,
    is_1_3: bool,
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
        let mut offered = Switches::default();
        if version >= vk::API_VERSION_1_2 {
            let head = vk::PhysicalDeviceFeatures2::default();
            let mut head = chain!(head, &mut offered, is_1_3, has);
            // SAFETY: the chain holds only structures that this device knows.
            unsafe { instance.get_physical_device_features2(physical, &mut head) };
            offered.core.features = head.features;
        }
        let mut found = Self {
            features: Features::NONE,
            extensions: Vec::new(),
            switch_names: Vec::new(),
            switches: Switches::default(),
            is_1_3,
            can_render: false,
            chained: Switches::default(),
            pointers: Vec::new(),
        };
        found.choose(&offered, wanted, &has);
        Ok(found)
    }

    #[rustfmt::skip]
    fn choose(&mut self, offered: &Switches, wanted: Features, has: &dyn Fn(&CStr) -> bool) {
        /// Turns on all of the switches and extensions if the device has them all.
        macro_rules! take {
            ($($($path:ident).+ : $field:ident),* $(; $($extension:expr),+)?) => {{
                let present: bool = true $(&& offered.$($path).+.$field != 0)*
                    $($(&& has($extension))+)?;
                if present {
                    $(self.switches.$($path).+.$field = vk::TRUE;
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

        self.can_render = if self.is_1_3 {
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
        optional!(Demote =>
            take!(v13: shader_demote_to_helper_invocation, v13: shader_terminate_invocation));
        optional!(Float16 => take!(v12: shader_float16));
        optional!(Float64 => take!(core.features: shader_float64));
        optional!(Int16 => take!(core.features: shader_int16));
        optional!(Int64 => take!(core.features: shader_int64));
        optional!(BcTextures => take!(core.features: texture_compression_bc));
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

    /// Sets the extensions and chains the features. `info` must have neither yet.
    pub fn enable<'a>(&'a mut self, info: vk::DeviceCreateInfo<'a>) -> vk::DeviceCreateInfo<'a> {
        self.pointers = self.extensions.iter().map(|name| name.as_ptr()).collect();
        // A fresh copy, since chaining leaves pointers in the structures.
        self.chained = self.switches;
        let has = |name: &CStr| self.extensions.contains(&name);
        chain!(info, &mut self.chained, self.is_1_3, has)
            .enabled_features(&self.switches.core.features)
            .enabled_extension_names(&self.pointers)
    }

    pub(super) fn can_render(&self) -> bool {
        self.can_render
    }
}
