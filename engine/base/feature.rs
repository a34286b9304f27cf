//! The optional abilities of a device, by name.

use std::fmt;

use super::{Error, ErrorKind, Result};

macro_rules! features {
    ($($variant:ident: $words:literal, $vulkan:literal;)+) => {
        /// Something that a device may lack. It is enabled where present, and asking for it
        /// elsewhere gives [`ErrorKind::MissingFeature`](crate::ErrorKind::MissingFeature).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Feature {
            $(#[doc = concat!("Allows ", $words, " (`", $vulkan, "`).")] $variant,)+
        }

        impl Feature {
            const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name of the feature or extension in Vulkan.
            pub const fn vulkan_name(self) -> &'static str {
                match self {
                    $(Self::$variant => $vulkan,)+
                }
            }
        }

        impl fmt::Display for Feature {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $words,)+
                })
            }
        }
    };
}

features! {
    IndependentBlend: "independent blending", "independentBlend";
    DualSourceBlend: "dual source blending", "dualSrcBlend";
    LogicOp: "logic ops", "logicOp";
    AlphaToOne: "alpha-to-one", "alphaToOne";
    ConstantAlphaBlend: "constant alpha in colour factors", "constantAlphaColorBlendFactors";
    AdvancedBlend: "advanced blending", "VK_EXT_blend_operation_advanced";
    CoherentAdvancedBlend: "coherent advanced blending", "advancedBlendCoherentOperations";
    DynamicBlend: "dynamic blend state", "VK_EXT_extended_dynamic_state3";
    PipelineLibrary: "pipeline libraries", "VK_EXT_graphics_pipeline_library";
    Multiview: "multiview", "multiview";
    ShaderLayer: "gl_Layer in vertex shaders", "shaderOutputLayer";
    SampleShading: "sample shading", "sampleRateShading";
    GeometryShader: "geometry shaders", "geometryShader";
    Tessellation: "tessellation", "tessellationShader";
    CubeArray: "cube map arrays", "imageCubeArray";
    Anisotropy: "anisotropic filtering", "samplerAnisotropy";
    DepthClamp: "depth clamping", "depthClamp";
    Wireframe: "wireframe drawing", "fillModeNonSolid";
    MultiDrawIndirect: "several draws in one indirect call", "multiDrawIndirect";
    IndirectFirstInstance: "a first instance in indirect draws", "drawIndirectFirstInstance";
    FullIndexRange: "all 32 bits of an index", "fullDrawIndexUint32";
    RobustBuffers: "bounds checks on buffers", "robustBufferAccess";
    VertexStores: "buffer writes before rasterization", "vertexPipelineStoresAndAtomics";
    FragmentStores: "buffer writes in fragment shaders", "fragmentStoresAndAtomics";
    ClipDistance: "clip distances", "shaderClipDistance";
    CullDistance: "cull distances", "shaderCullDistance";
    DrawParameters: "draw parameters in shaders", "shaderDrawParameters";
    GatherOffsets: "texture gathers with offsets", "shaderImageGatherExtended";
    TextureIndexing: "indexing arrays of textures", "shaderSampledImageArrayDynamicIndexing";
    BufferIndexing: "indexing arrays of buffers", "shaderUniformBufferArrayDynamicIndexing";
    ScalarLayout: "tightly packed blocks", "scalarBlockLayout";
    Demote: "demoting to a helper invocation", "shaderDemoteToHelperInvocation";
    Float16: "16-bit floats in shaders", "shaderFloat16";
    Float64: "64-bit floats in shaders", "shaderFloat64";
    Int16: "16-bit integers in shaders", "shaderInt16";
    Int64: "64-bit integers in shaders", "shaderInt64";
    BcTextures: "BC compressed textures", "textureCompressionBC";
    SliceRendering: "drawing into slices of 3D images", "imageView2DOn3DImage";
    MultisampleArray: "multisampled arrays", "multisampleArrayImage";
    Swizzle: "channel swizzles", "imageViewFormatSwizzle";
    ComparisonSampler: "comparison samplers", "mutableComparisonSamplers";
    TimelineSemaphore: "timeline semaphores", "timelineSemaphore";
    Swapchain: "presenting to a window", "VK_KHR_swapchain";
}

/// A set of [`Feature`]s.
///
/// ```
/// use scumble::{Feature, Features};
///
/// let wanted = Features::NONE.with(Feature::Multiview);
/// assert_eq!(wanted.iter().collect::<Vec<_>>(), [Feature::Multiview]);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Features(u64);

impl Features {
    /// No feature.
    pub const NONE: Self = Self(0);
    /// Every feature that this release knows.
    pub const ALL: Self = Self((1 << Feature::ALL.len()) - 1);

    /// This set and one more.
    #[must_use]
    pub const fn with(self, feature: Feature) -> Self {
        Self(self.0 | 1 << feature as u32)
    }

    /// This set less one.
    #[must_use]
    pub const fn without(self, feature: Feature) -> Self {
        Self(self.0 & !(1 << feature as u32))
    }

    /// Whether the feature is in the set.
    pub const fn contains(self, feature: Feature) -> bool {
        self.0 & 1 << feature as u32 != 0
    }

    /// The features in the set.
    pub fn iter(self) -> impl Iterator<Item = Feature> {
        let all = Feature::ALL.iter().copied();
        all.filter(move |&feature| self.contains(feature))
    }

    /// The error for a feature that `what` needs and that is not in this set of `device`.
    pub(crate) fn require(
        self,
        feature: Feature,
        what: impl fmt::Display,
        device: &str,
    ) -> Result<()> {
        if self.contains(feature) {
            return Ok(());
        }
        let name: &str = feature.vulkan_name();
        let message: String = format!("{what} needs {feature} ({name}), which {device:?} lacks");
        Err(Error::new(ErrorKind::MissingFeature(feature), message))
    }
}

impl FromIterator<Feature> for Features {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Self {
        features.into_iter().fold(Self::NONE, Self::with)
    }
}

impl fmt::Debug for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
