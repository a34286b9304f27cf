//! How Qt blends all the attachments of a pass.

use std::fmt;
use std::str::FromStr;

use super::{QT, RenderTargetBlend};
use crate::base::ensure;
use crate::base::names::quoted;
use crate::dialect::{Imported, WarningKind, values};
use crate::{Blend, BlendState, Error, MAX_ATTACHMENTS, Result};

/// The slots, then the pass-wide switch.
const KEYS: [&str; MAX_ATTACHMENTS + 1] = [
    "targetBlend0",
    "targetBlend1",
    "targetBlend2",
    "targetBlend3",
    "targetBlend4",
    "targetBlend5",
    "targetBlend6",
    "targetBlend7",
    "blendEnabled",
];

/// The blend properties of QML's `PipelineStateOverride`.
///
/// ```
/// use scumble::{Blend, dialect::qt::PipelineStateOverride};
///
/// let mut pass = PipelineStateOverride::default();
/// pass.set("blendEnabled", "true")?;
/// pass.set("targetBlend0.srcColor", "RenderTargetBlend.SrcAlpha")?;
/// assert_eq!(pass.import()?.state.targets()[..2], [Blend::ALPHA, Blend::PREMULTIPLIED]);
/// # Ok::<(), scumble::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PipelineStateOverride {
    /// The pass-wide `blendEnabled`. It turns every target on.
    pub blend_enabled: bool,
    /// `targetBlend0` to `targetBlend7`. No slot copies another.
    pub target_blend: [RenderTargetBlend; 8],
}

impl PipelineStateOverride {
    /// Sets `blendEnabled`, or a property such as `targetBlend1.srcColor`. Values are as for
    /// [`RenderTargetBlend::set`].
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let (head, property): (&str, &str) = key.split_once('.').unwrap_or((key, ""));
        let resets: bool = value.trim() == "undefined";
        let Some(slot) = Self::slot(head)? else {
            ensure!(
                property.is_empty(),
                UnknownName,
                "blendEnabled is a switch; it has no properties"
            );
            self.blend_enabled =
                !resets && values::switch(value).map_err(|error| error.within("blendEnabled"))?;
            return Ok(());
        };
        if !property.is_empty() {
            return self.target_blend[slot].set(property, value);
        }
        ensure!(
            resets,
            InvalidValue,
            "targetBlend{slot} is set one property at a time, as in targetBlend{slot}.srcColor"
        );
        self.target_blend[slot] = RenderTargetBlend::default();
        Ok(())
    }

    /// The state that this override gives. A target blends if its own switch or the pass-wide one
    /// is on.
    pub fn import(&self) -> Result<Imported> {
        let blend = |target: RenderTargetBlend| {
            target
                .blend()
                .with_enabled(self.blend_enabled || target.blend_enabled)
        };
        let mut imported: Imported =
            RenderTargetBlend::imported(BlendState::slots(self.target_blend.map(blend)));
        let enabled: Option<usize> = self.target_blend.iter().position(|each| each.blend_enabled);
        if let Some(slot) = enabled.filter(|_| !self.blend_enabled) {
            let message: String = format!(
                "targetBlend{slot} is read as on, but Qt Quick 3D 6.11 blends only if the pass-wide blendEnabled is true"
            );
            imported.warn(WarningKind::Surprising, message);
        }
        Ok(imported)
    }

    /// The override for a state.
    ///
    /// Qt Quick 3D turns all targets on or off together. So if any blends, those that do not are
    /// given One, Zero, which leaves the same pixels.
    pub fn export(state: &BlendState) -> Result<Self> {
        let targets: [Blend; MAX_ATTACHMENTS] = QT.targets(state)?;
        let blend_enabled: bool = targets.iter().any(|blend| blend.is_enabled());
        let target = |blend: Blend| match blend_enabled {
            true => RenderTargetBlend::from_blend(blend.with_enabled(true)),
            false => RenderTargetBlend {
                color_write: blend.write(),
                ..Default::default()
            },
        };
        Ok(Self {
            blend_enabled,
            target_blend: targets.map(target),
        })
    }

    /// The slot that a property names, or `None` for the pass-wide switch.
    pub(super) fn slot(name: &str) -> Result<Option<usize>> {
        let index: String = values::without_prefix(name, &["targetBlend"]);
        ensure!(
            !index
                .parse::<u64>()
                .is_ok_and(|index| index >= MAX_ATTACHMENTS as u64),
            UnknownName,
            "there is no {}; the slots are targetBlend0 to targetBlend7",
            quoted(name)
        );
        let key: &str = values::key("PipelineStateOverride property", name, &KEYS)?;
        Ok(KEYS[..MAX_ATTACHMENTS].iter().position(|&slot| slot == key))
    }
}

impl fmt::Display for PipelineStateOverride {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts: Vec<String> = vec![format!("blendEnabled: {}", self.blend_enabled)];
        for (name, target) in KEYS.iter().zip(&self.target_blend) {
            if *target != RenderTargetBlend::default() {
                parts.extend(target.bindings(&format!("{name}.")));
            }
        }
        values::write_parts(f, &parts, "; ")
    }
}

impl FromStr for PipelineStateOverride {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        values::read_fields(text, Self::set)
    }
}
