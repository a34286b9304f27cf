//! Driver defects: which drivers have them. `pass::workarounds` holds the cures.

use std::fmt;

use ash::vk;

/// A detour around a driver's defect. Each is chosen by the driver's identity, and can be forced
/// on or off with [`GpuDesc::workaround`](crate::GpuDesc::workaround).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Workaround {
    /// Resolves after the pass, for drivers whose resolves ignore the base layer or level.
    LateResolve,
    /// Renders one view at a time, for drivers that draw clipped primitives in the first view only.
    SplitViews,
    /// Resolves through a plain 2D image, for drivers that garble a resolve into a cube face and
    /// resolve only the first layer of depth and stencil.
    CopiedResolve,
}

impl Workaround {
    /// Every workaround that this release knows.
    pub const ALL: &[Self] = &[Self::LateResolve, Self::SplitViews, Self::CopiedResolve];

    /// Those that a driver needs. Mesa's version is in `driverInfo`; lavapipe's `driverVersion`
    /// reads 0.0.1.
    pub(super) fn needed_by(driver: vk::DriverId, driver_info: &str) -> Vec<Self> {
        // Seen in 22.3 and gone by 25.0. The cures are harmless, so doubt turns them on.
        let is_old: bool = mesa_major(driver_info).is_none_or(|major| major < 25);
        match driver {
            vk::DriverId::MESA_LLVMPIPE if is_old => vec![Self::LateResolve, Self::SplitViews],
            vk::DriverId::GOOGLE_SWIFTSHADER => vec![Self::CopiedResolve],
            _ => Vec::new(),
        }
    }
}

impl fmt::Display for Workaround {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::LateResolve => "late-resolve",
            Self::SplitViews => "split-views",
            Self::CopiedResolve => "copied-resolve",
        })
    }
}

/// What a driver claims for a format and gets wrong. Taking the claim away turns wrong pixels into
/// an error.
pub(super) fn false_claims(driver: vk::DriverId, format: vk::Format) -> vk::FormatFeatureFlags {
    match (driver, format) {
        // It blends into these as if they held zeros.
        (
            vk::DriverId::GOOGLE_SWIFTSHADER,
            vk::Format::A8B8G8R8_UNORM_PACK32 | vk::Format::A8B8G8R8_SRGB_PACK32,
        ) => vk::FormatFeatureFlags::COLOR_ATTACHMENT_BLEND,
        _ => vk::FormatFeatureFlags::empty(),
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
    fn only_swiftshader_and_lavapipe_before_25_pay_for_workarounds() {
        let old = [Workaround::LateResolve, Workaround::SplitViews];
        let lavapipe = |info| Workaround::needed_by(vk::DriverId::MESA_LLVMPIPE, info);
        assert_eq!(lavapipe("Mesa 22.3.6 (LLVM 15.0.6)"), old);
        assert_eq!(lavapipe("a vendor's build"), old);
        assert_eq!(lavapipe("Mesa 25.0.7-2 (LLVM 19.1.7)"), []);
        let radv = Workaround::needed_by(vk::DriverId::MESA_RADV, "Mesa 22.3.6");
        assert_eq!(radv, []);
        let swiftshader = Workaround::needed_by(vk::DriverId::GOOGLE_SWIFTSHADER, "");
        assert_eq!(swiftshader, [Workaround::CopiedResolve]);
    }
}
