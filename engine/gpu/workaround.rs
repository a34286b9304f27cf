//! Driver defects: which drivers have them. `pass::workarounds` holds the cures.

use std::fmt;

use ash::vk;

/// A detour around a driver's defect. Each is chosen by the driver's identity, and can be forced
/// on or off with [`GpuDesc::workaround`](crate::GpuDesc::workaround).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Workaround {
    /// Resolves layers after the pass, for drivers whose resolves ignore the base layer.
    LateResolve,
    /// Renders one view at a time, for drivers that draw clipped primitives in the first view only.
    SplitViews,
}

impl Workaround {
    /// Every workaround that this release knows.
    pub const ALL: &[Self] = &[Self::LateResolve, Self::SplitViews];

    /// Those that a driver needs. Mesa's version is in `driverInfo`; lavapipe's `driverVersion`
    /// reads 0.0.1.
    pub(super) fn needed_by(driver: vk::DriverId, driver_info: &str) -> Vec<Self> {
        // Seen in 22.3 and gone by 25.0. The cures are harmless, so doubt turns them on.
        let is_old: bool = mesa_major(driver_info).is_none_or(|major| major < 25);
        if driver == vk::DriverId::MESA_LLVMPIPE && is_old {
            vec![Self::LateResolve, Self::SplitViews]
        } else {
            Vec::new()
        }
    }
}

impl fmt::Display for Workaround {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::LateResolve => "late-resolve",
            Self::SplitViews => "split-views",
        })
    }
}

fn mesa_major(driver_info: &str) -> Option<u32> {
    let version: &str = driver_info.strip_prefix("Mesa ")?;
    version.split('.').next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lavapipe_before_25_pays_for_workarounds() {
        let lavapipe = |info| Workaround::needed_by(vk::DriverId::MESA_LLVMPIPE, info);
        assert_eq!(lavapipe("Mesa 22.3.6 (LLVM 15.0.6)"), Workaround::ALL);
        assert_eq!(lavapipe("a vendor's build"), Workaround::ALL);
        assert_eq!(lavapipe("Mesa 25.0.7-2 (LLVM 19.1.7)"), []);
        let radv = Workaround::needed_by(vk::DriverId::MESA_RADV, "Mesa 22.3.6");
        assert_eq!(radv, []);
    }
}
