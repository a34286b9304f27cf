//! Clear values.

use ash::vk;

use crate::base::{Result, bail, ensure};
use crate::format::{FormatInfo, Numeric};

/// A value to clear or fill with. Arrays of four numbers and a lone depth convert into it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Clear {
    /// Linear RGBA, for normalized, sRGB and float formats.
    Float([f32; 4]),
    /// RGBA for integer formats, signed or not.
    Integer([i64; 4]),
    /// A depth from 0 to 1, and a stencil value. A format takes the parts that it has.
    DepthStencil(f32, u8),
}

impl From<[f32; 4]> for Clear {
    fn from(color: [f32; 4]) -> Self {
        Self::Float(color)
    }
}

impl From<[i32; 4]> for Clear {
    fn from(color: [i32; 4]) -> Self {
        Self::Integer(color.map(i64::from))
    }
}

impl From<[u32; 4]> for Clear {
    fn from(color: [u32; 4]) -> Self {
        Self::Integer(color.map(i64::from))
    }
}

impl From<f32> for Clear {
    fn from(depth: f32) -> Self {
        Self::DepthStencil(depth, 0)
    }
}

impl Clear {
    pub(crate) fn zero(info: FormatInfo) -> Self {
        match (info.is_color(), info.is_integer()) {
            (true, true) => Self::Integer([0; 4]),
            (true, false) => Self::Float([0.0; 4]),
            (false, _) => Self::DepthStencil(0.0, 0),
        }
    }

    /// Vulkan would take the bits of any value for any format, so the kind is checked here.
    pub(crate) fn for_format(self, info: FormatInfo) -> Result<vk::ClearValue> {
        let format: vk::Format = info.format();
        match (self, Self::zero(info)) {
            (Self::Float(float32), Self::Float(_)) => Ok(vk::ClearValue {
                color: vk::ClearColorValue { float32 },
            }),
            (Self::Integer(color), Self::Integer(_)) => {
                for (value, bits) in color.into_iter().zip(info.bits()).filter(|c| c.1 > 0) {
                    let count: i128 = 1 << bits;
                    let least: i128 = match info.numeric() {
                        Numeric::Sint => -count / 2,
                        _ => 0,
                    };
                    ensure!(
                        (least..least + count).contains(&value.into()),
                        InvalidValue,
                        "{value} does not fit {format:?}, which holds {least} to {}",
                        least + count - 1
                    );
                }
                let uint32: [u32; 4] = color.map(|value| value as u32);
                Ok(vk::ClearValue {
                    color: vk::ClearColorValue { uint32 },
                })
            }
            (Self::DepthStencil(depth, stencil), Self::DepthStencil(..)) => {
                ensure!(
                    (0.0..=1.0).contains(&depth),
                    InvalidValue,
                    "the depth {depth} is outside 0 to 1"
                );
                let stencil: u32 = stencil.into();
                Ok(vk::ClearValue {
                    depth_stencil: vk::ClearDepthStencilValue { depth, stencil },
                })
            }
            (_, wanted) => {
                let kind: &str = match wanted {
                    Self::Float(_) => "four floats",
                    Self::Integer(_) => "four integers",
                    Self::DepthStencil(..) => "a depth and a stencil value",
                };
                bail!(
                    FormatMismatch,
                    "{format:?} is cleared with {kind}, not {self:?}"
                );
            }
        }
    }
}
