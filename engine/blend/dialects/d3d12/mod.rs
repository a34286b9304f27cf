//! Direct3D 12's blend descriptors, with the layout that they have in C.
//!
//! ```
//! use scumble::dialect::d3d12::{Blend, Bool, RenderTargetBlendDesc};
//!
//! let desc = RenderTargetBlendDesc {
//!     blend_enable: Bool::TRUE,
//!     dest_blend: Blend::INV_SRC_ALPHA,
//!     dest_blend_alpha: Blend::INV_SRC_ALPHA,
//!     ..Default::default()
//! };
//! assert_eq!(desc.import()?.state, scumble::Blend::PREMULTIPLIED.into());
//! # Ok::<(), scumble::Error>(())
//! ```

mod convert;
mod enums;
mod spelling;

pub use enums::{Blend, BlendOp, Bool, LogicOp};

/// `D3D12_RENDER_TARGET_BLEND_DESC`, 40 bytes. Its default is Direct3D's, which is not all zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct RenderTargetBlendDesc {
    /// `BlendEnable`. It excludes `logic_op_enable`.
    pub blend_enable: Bool,
    /// `LogicOpEnable`.
    pub logic_op_enable: Bool,
    /// `SrcBlend`.
    pub src_blend: Blend,
    /// `DestBlend`.
    pub dest_blend: Blend,
    /// `BlendOp`.
    pub blend_op: BlendOp,
    /// `SrcBlendAlpha`. It takes no factor that ends in `_COLOR`.
    pub src_blend_alpha: Blend,
    /// `DestBlendAlpha`. It takes no factor that ends in `_COLOR`.
    pub dest_blend_alpha: Blend,
    /// `BlendOpAlpha`.
    pub blend_op_alpha: BlendOp,
    /// `LogicOp`.
    pub logic_op: LogicOp,
    /// `RenderTargetWriteMask`, with the bits of [`Channels`](crate::Channels): red is 1.
    pub render_target_write_mask: u8,
}

impl Default for RenderTargetBlendDesc {
    fn default() -> Self {
        Self {
            blend_enable: Bool::FALSE,
            logic_op_enable: Bool::FALSE,
            src_blend: Blend::ONE,
            dest_blend: Blend::ZERO,
            blend_op: BlendOp::ADD,
            src_blend_alpha: Blend::ONE,
            dest_blend_alpha: Blend::ZERO,
            blend_op_alpha: BlendOp::ADD,
            logic_op: LogicOp::NOOP,
            render_target_write_mask: crate::Channels::RGBA.bits(),
        }
    }
}

/// `D3D12_BLEND_DESC`, 328 bytes. Its default is that of `CD3DX12_BLEND_DESC(D3D12_DEFAULT)`.
///
/// ```
/// use scumble::dialect::d3d12::BlendDesc;
///
/// let desc: BlendDesc = "IndependentBlendEnable = TRUE; RenderTarget[1].BlendEnable = TRUE".parse()?;
/// let [first, second, ..] = desc.import()?.state.targets();
/// assert!(!first.is_enabled() && second.is_enabled());
/// # Ok::<(), scumble::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct BlendDesc {
    /// `AlphaToCoverageEnable`.
    pub alpha_to_coverage_enable: Bool,
    /// `IndependentBlendEnable`. Without it, slot 0 governs every target.
    pub independent_blend_enable: Bool,
    /// `RenderTarget`.
    pub render_target: [RenderTargetBlendDesc; 8],
}

impl From<RenderTargetBlendDesc> for BlendDesc {
    /// The descriptor in which `target` governs every target.
    fn from(target: RenderTargetBlendDesc) -> Self {
        let mut desc: Self = Self::default();
        desc.render_target[0] = target;
        desc
    }
}
