//! The fixed-function state other than blending.

use std::hash::{Hash, Hasher};

use ash::vk;

use crate::resource::Compare;

/// What vertices make. In an indexed draw, the largest index starts a new strip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Topology {
    /// A point each. The vertex shader must write `gl_PointSize`.
    Points,
    /// A line from every two.
    Lines,
    /// A line from each and the one before.
    LineStrip,
    /// A triangle from every three.
    Triangles,
    /// A triangle from each and the two before.
    TriangleStrip,
    /// A patch from every so many, for tessellation.
    Patches(u8),
}

/// Which triangles are dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cull {
    /// None.
    None = 0,
    /// Those that face the viewer.
    Front = 1,
    /// Those that face away.
    Back = 2,
}

/// What happens to a stored stencil value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StencilOp {
    /// It stays.
    Keep = 0,
    /// It becomes 0.
    Zero = 1,
    /// It becomes the reference.
    Replace = 2,
    /// It grows by 1, up to 255.
    Increment = 3,
    /// It shrinks by 1, down to 0.
    Decrement = 4,
    /// Its bits are inverted.
    Invert = 5,
    /// It grows by 1, and 255 becomes 0.
    IncrementWrap = 6,
    /// It shrinks by 1, and 0 becomes 255.
    DecrementWrap = 7,
}

/// Bits of a word: the first, and how many. Cache files hold these positions.
#[derive(Clone, Copy)]
struct Field(u32, u32);

impl Field {
    const fn get(self, word: u32) -> u32 {
        word >> self.0 & ((1 << self.1) - 1)
    }

    const fn is_on(self, word: u32) -> bool {
        self.get(word) != 0
    }

    const fn number(self, word: u32) -> i32 {
        self.get(word).cast_signed()
    }

    const fn set(self, word: u32, value: u32) -> u32 {
        word ^ (self.get(word) ^ value) << self.0
    }
}

/// A stencil test, and what each outcome does. It compares the pass's
/// [reference](crate::Pass::stencil_reference) with the stored value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stencil(u32);

impl Stencil {
    const COMPARE: Field = Field(0, 3);
    const PASS: Field = Field(3, 3);
    const FAIL: Field = Field(6, 3);
    const DEPTH_FAIL: Field = Field(9, 3);
    const READ: Field = Field(12, 8);
    const WRITE: Field = Field(20, 8);

    /// A test of all eight bits that keeps the stored value.
    pub const fn new(compare: Compare) -> Self {
        Self(Self::COMPARE.set(0, compare as u32)).masks(0xFF, 0xFF)
    }

    /// When both the stencil and the depth test pass.
    #[must_use]
    pub const fn on_pass(self, op: StencilOp) -> Self {
        Self(Self::PASS.set(self.0, op as u32))
    }

    /// When the stencil test fails.
    #[must_use]
    pub const fn on_fail(self, op: StencilOp) -> Self {
        Self(Self::FAIL.set(self.0, op as u32))
    }

    /// When the stencil test passes and the depth test fails.
    #[must_use]
    pub const fn on_depth_fail(self, op: StencilOp) -> Self {
        Self(Self::DEPTH_FAIL.set(self.0, op as u32))
    }

    /// The bits that are compared, and those that are written.
    #[must_use]
    pub const fn masks(self, read: u8, write: u8) -> Self {
        Self(Self::WRITE.set(Self::READ.set(self.0, read as u32), write as u32))
    }

    fn to_vulkan(self) -> vk::StencilOpState {
        let op = |field: Field| vk::StencilOp::from_raw(field.number(self.0));
        vk::StencilOpState {
            fail_op: op(Self::FAIL),
            pass_op: op(Self::PASS),
            depth_fail_op: op(Self::DEPTH_FAIL),
            compare_op: vk::CompareOp::from_raw(Self::COMPARE.number(self.0)),
            compare_mask: Self::READ.get(self.0),
            write_mask: Self::WRITE.get(self.0),
            reference: 0,
        }
    }
}

/// How primitives become fragments, and which fragments survive. The default draws every
/// triangle, with no depth or stencil test.
///
/// ```
/// use scumble::{Compare, Cull, Raster};
///
/// const SOLID: Raster = Raster::new().cull(Cull::Back).depth(Compare::Less, true);
/// const GLASS: Raster = Raster::new().depth(Compare::Less, false);
/// assert_ne!(SOLID, GLASS);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Raster {
    bits: u32,
    sample_mask: u32,
    stencil: [Stencil; 2],
}

impl Hash for Raster {
    // Each change of program pays for this, and derived it would hash the arrays as slices.
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u128(bytemuck::cast(self.to_words()));
    }
}

impl Default for Raster {
    fn default() -> Self {
        Self::new()
    }
}

impl Raster {
    const TOPOLOGY: Field = Field(0, 4);
    const PATCH_POINTS: Field = Field(4, 8);
    const CULL: Field = Field(12, 2);
    const CLOCKWISE: Field = Field(14, 1);
    const WIREFRAME: Field = Field(15, 1);
    const DEPTH_CLAMP: Field = Field(16, 1);
    const DEPTH_TEST: Field = Field(17, 1);
    const DEPTH_WRITE: Field = Field(18, 1);
    const DEPTH_COMPARE: Field = Field(19, 3);
    const STENCIL_TEST: Field = Field(22, 1);
    const SAMPLE_SHADING: Field = Field(23, 1);

    /// The default.
    pub const fn new() -> Self {
        let blank = Self {
            bits: 0,
            sample_mask: u32::MAX,
            stencil: [Stencil(0); 2],
        };
        blank.topology(Topology::Triangles)
    }

    /// Sets what vertices make.
    #[must_use]
    pub const fn topology(self, topology: Topology) -> Self {
        let (kind, points): (vk::PrimitiveTopology, u8) = match topology {
            Topology::Points => (vk::PrimitiveTopology::POINT_LIST, 0),
            Topology::Lines => (vk::PrimitiveTopology::LINE_LIST, 0),
            Topology::LineStrip => (vk::PrimitiveTopology::LINE_STRIP, 0),
            Topology::Triangles => (vk::PrimitiveTopology::TRIANGLE_LIST, 0),
            Topology::TriangleStrip => (vk::PrimitiveTopology::TRIANGLE_STRIP, 0),
            Topology::Patches(points) => (vk::PrimitiveTopology::PATCH_LIST, points),
        };
        self.with(Self::TOPOLOGY, kind.as_raw() as u32)
            .with(Self::PATCH_POINTS, points as u32)
    }

    /// Drops triangles by their facing. The front is the side that winds counter-clockwise in the
    /// picture.
    #[must_use]
    pub const fn cull(self, cull: Cull) -> Self {
        self.with(Self::CULL, cull as u32)
    }

    /// Makes the front the side that winds clockwise.
    #[must_use]
    pub const fn clockwise(self, on: bool) -> Self {
        self.with(Self::CLOCKWISE, on as u32)
    }

    /// Draws the edges of triangles only.
    #[must_use]
    pub const fn wireframe(self, on: bool) -> Self {
        self.with(Self::WIREFRAME, on as u32)
    }

    /// Tests depth, and says whether fragments that pass write theirs.
    #[must_use]
    pub const fn depth(self, compare: Compare, write: bool) -> Self {
        self.with(Self::DEPTH_TEST, 1)
            .with(Self::DEPTH_COMPARE, compare as u32)
            .with(Self::DEPTH_WRITE, write as u32)
    }

    /// Clamps depth to the viewport's range instead of clipping at the near and far planes.
    #[must_use]
    pub const fn depth_clamp(self, on: bool) -> Self {
        self.with(Self::DEPTH_CLAMP, on as u32)
    }

    /// Tests stencil, with a rule for each facing.
    #[must_use]
    pub const fn stencil(mut self, front: Stencil, back: Stencil) -> Self {
        self.stencil = [front, back];
        self.with(Self::STENCIL_TEST, 1)
    }

    /// Touches sample i only if bit i mod 32 is set.
    #[must_use]
    pub const fn sample_mask(mut self, mask: u32) -> Self {
        self.sample_mask = mask;
        self
    }

    /// Runs the fragment shader for each sample instead of each pixel.
    #[must_use]
    pub const fn sample_shading(self, on: bool) -> Self {
        self.with(Self::SAMPLE_SHADING, on as u32)
    }

    const fn with(mut self, field: Field, value: u32) -> Self {
        self.bits = field.set(self.bits, value);
        self
    }

    pub(super) fn input_assembly(&self) -> vk::PipelineInputAssemblyStateCreateInfo<'static> {
        use vk::PrimitiveTopology as Kind;
        let topology: Kind = Kind::from_raw(Self::TOPOLOGY.number(self.bits));
        vk::PipelineInputAssemblyStateCreateInfo::default()
            .topology(topology)
            .primitive_restart_enable(matches!(topology, Kind::LINE_STRIP | Kind::TRIANGLE_STRIP))
    }

    pub(super) fn patch_points(&self) -> u32 {
        Self::PATCH_POINTS.get(self.bits)
    }

    pub(super) fn rasterization(&self) -> vk::PipelineRasterizationStateCreateInfo<'static> {
        vk::PipelineRasterizationStateCreateInfo::default()
            .depth_clamp_enable(Self::DEPTH_CLAMP.is_on(self.bits))
            .polygon_mode(vk::PolygonMode::from_raw(Self::WIREFRAME.number(self.bits)))
            .cull_mode(vk::CullModeFlags::from_raw(Self::CULL.get(self.bits)))
            .front_face(vk::FrontFace::from_raw(Self::CLOCKWISE.number(self.bits)))
            .depth_bias_enable(Self::DEPTH_TEST.is_on(self.bits))
            .line_width(1.0)
    }

    pub(super) fn depth_stencil(&self) -> vk::PipelineDepthStencilStateCreateInfo<'static> {
        vk::PipelineDepthStencilStateCreateInfo::default()
            .depth_test_enable(Self::DEPTH_TEST.is_on(self.bits))
            .depth_write_enable(Self::DEPTH_WRITE.is_on(self.bits))
            .depth_compare_op(vk::CompareOp::from_raw(
                Self::DEPTH_COMPARE.number(self.bits),
            ))
            .stencil_test_enable(Self::STENCIL_TEST.is_on(self.bits))
            .front(self.stencil[0].to_vulkan())
            .back(self.stencil[1].to_vulkan())
    }

    pub(super) fn shades_samples(&self) -> bool {
        Self::SAMPLE_SHADING.is_on(self.bits)
    }

    /// Enough words for 64 samples.
    pub(super) fn sample_masks(&self) -> [u32; 2] {
        [self.sample_mask; 2]
    }

    #[inline]
    pub(super) fn to_words(self) -> [u32; 4] {
        [
            self.bits,
            self.sample_mask,
            self.stencil[0].0,
            self.stencil[1].0,
        ]
    }

    /// Takes only words whose every field has a meaning.
    pub(super) fn from_words(words: [u32; 4]) -> Option<Self> {
        let [bits, sample_mask, front, back]: [u32; 4] = words;
        let is_valid: bool = matches!(Self::TOPOLOGY.get(bits), 0..=4 | 10)
            && Self::CULL.get(bits) <= Cull::Back as u32
            && bits >> 24 == 0
            && (front | back) >> 28 == 0;
        is_valid.then_some(Self {
            bits,
            sample_mask,
            stencil: [Stencil(front), Stencil(back)],
        })
    }
}
