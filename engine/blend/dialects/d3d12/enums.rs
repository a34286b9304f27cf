//! The numbers that Direct3D 12's blend descriptors hold.

use std::fmt;

use crate::dialect::numbers::numbers;
use crate::{Factor, Op};

/// `BOOL`: four bytes, and true unless zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Bool(pub i32);

impl Bool {
    /// Zero.
    pub const FALSE: Self = Self(0);
    /// One.
    pub const TRUE: Self = Self(1);

    /// Whether it is anything but zero.
    pub const fn is_true(self) -> bool {
        self.0 != 0
    }
}

impl From<bool> for Bool {
    fn from(on: bool) -> Self {
        Self(on.into())
    }
}

impl fmt::Display for Bool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if self.is_true() { "TRUE" } else { "FALSE" })
    }
}

numbers! {
    /// `D3D12_BLEND`: a factor.
    Blend(Factor): "D3D12 blend factor", "D3D12_BLEND_";
    ZERO = 1 => Factor::Zero,
    ONE = 2 => Factor::One,
    SRC_COLOR = 3 => Factor::SrcColor,
    INV_SRC_COLOR = 4 => Factor::OneMinusSrcColor,
    SRC_ALPHA = 5 => Factor::SrcAlpha,
    INV_SRC_ALPHA = 6 => Factor::OneMinusSrcAlpha,
    DEST_ALPHA = 7 => Factor::DstAlpha,
    INV_DEST_ALPHA = 8 => Factor::OneMinusDstAlpha,
    DEST_COLOR = 9 => Factor::DstColor,
    INV_DEST_COLOR = 10 => Factor::OneMinusDstColor,
    SRC_ALPHA_SAT = 11 => Factor::SrcAlphaSaturate,
    BLEND_FACTOR = 14 => Factor::ConstantColor,
    INV_BLEND_FACTOR = 15 => Factor::OneMinusConstantColor,
    SRC1_COLOR = 16 => Factor::Src1Color,
    INV_SRC1_COLOR = 17 => Factor::OneMinusSrc1Color,
    SRC1_ALPHA = 18 => Factor::Src1Alpha,
    INV_SRC1_ALPHA = 19 => Factor::OneMinusSrc1Alpha,
    ALPHA_FACTOR = 20 => Factor::ConstantAlpha,
    INV_ALPHA_FACTOR = 21 => Factor::OneMinusConstantAlpha,
}

numbers! {
    /// `D3D12_BLEND_OP`.
    BlendOp(Op): "D3D12 blend op", "D3D12_BLEND_OP_";
    ADD = 1 => Op::Add,
    SUBTRACT = 2 => Op::Subtract,
    REV_SUBTRACT = 3 => Op::ReverseSubtract,
    MIN = 4 => Op::Min,
    MAX = 5 => Op::Max,
}

numbers! {
    /// `D3D12_LOGIC_OP`. The order is not Vulkan's.
    LogicOp(crate::LogicOp): "D3D12 logic op", "D3D12_LOGIC_OP_";
    CLEAR = 0 => crate::LogicOp::Clear,
    SET = 1 => crate::LogicOp::Set,
    COPY = 2 => crate::LogicOp::Copy,
    COPY_INVERTED = 3 => crate::LogicOp::CopyInverted,
    NOOP = 4 => crate::LogicOp::NoOp,
    INVERT = 5 => crate::LogicOp::Invert,
    AND = 6 => crate::LogicOp::And,
    NAND = 7 => crate::LogicOp::Nand,
    OR = 8 => crate::LogicOp::Or,
    NOR = 9 => crate::LogicOp::Nor,
    XOR = 10 => crate::LogicOp::Xor,
    EQUIV = 11 => crate::LogicOp::Equivalent,
    AND_REVERSE = 12 => crate::LogicOp::AndReverse,
    AND_INVERTED = 13 => crate::LogicOp::AndInverted,
    OR_REVERSE = 14 => crate::LogicOp::OrReverse,
    OR_INVERTED = 15 => crate::LogicOp::OrInverted,
}
