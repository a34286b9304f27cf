//! How Qt blends one attachment.

use std::fmt;
use std::str::FromStr;

use super::QT;
use crate::base::bail;
use crate::dialect::{Imported, values};
use crate::{Blend, BlendState, Channels, Equation, Error, Factor, Op, Result};

pub(super) const SCOPE: &str = "RenderTargetBlend.";
const SCOPES: [&str; 2] = [SCOPE, "QRhiGraphicsPipeline::"];

/// Qt's header says `enable` and its manual says `blendEnabled`.
const KEYS: [&str; 9] = [
    "enable",
    "srcColor",
    "dstColor",
    "opColor",
    "srcAlpha",
    "dstAlpha",
    "opAlpha",
    "colorWrite",
    "blendEnabled",
];

/// QML's `renderTargetBlend`, and `QRhiGraphicsPipeline::TargetBlend`.
///
/// Its default is off, with the factors of premultiplied "over". Alpha keeps that default when
/// only the colour fields are set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct RenderTargetBlend {
    /// `blendEnabled`, also called `enable`.
    pub blend_enabled: bool,
    /// `colorWrite`.
    pub color_write: Channels,
    /// `srcColor`.
    pub src_color: Factor,
    /// `dstColor`.
    pub dst_color: Factor,
    /// `opColor`.
    pub op_color: Op,
    /// `srcAlpha`.
    pub src_alpha: Factor,
    /// `dstAlpha`.
    pub dst_alpha: Factor,
    /// `opAlpha`.
    pub op_alpha: Op,
}

impl Default for RenderTargetBlend {
    fn default() -> Self {
        Self::from_blend(Blend::PREMULTIPLIED.with_enabled(false))
    }
}

impl RenderTargetBlend {
    /// Sets a property by its name in QML, from text such as `true`, `6`, `SrcAlpha` or
    /// `RenderTargetBlend.R | RenderTargetBlend.G`. Names ignore case and underscores, and
    /// `undefined` restores the default.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let key: &str = Self::key(key)?;
        self.set_property(key, value)
            .map_err(|error| error.within(key))
    }

    /// The state in which every target blends like this.
    pub fn import(&self) -> Result<Imported> {
        Ok(Self::imported(self.blend().into()))
    }

    pub(super) fn imported(state: BlendState) -> Imported {
        let mut imported = Imported::new(state);
        imported.warn_of_idle_equations(Self::default().blend(), "blendEnabled: true");
        imported
    }

    /// The value for a state whose targets all agree. Other states need a
    /// [`PipelineStateOverride`](super::PipelineStateOverride).
    pub fn export(state: &BlendState) -> Result<Self> {
        let blend: Blend = QT.only_target(state)?;
        Ok(match blend.is_enabled() {
            true => Self::from_blend(blend),
            false => Self {
                color_write: blend.write(),
                ..Self::default()
            },
        })
    }

    pub(super) fn key(given: &str) -> Result<&'static str> {
        values::key("renderTargetBlend property", given, &KEYS)
    }

    pub(super) fn blend(&self) -> Blend {
        let color = Equation::new(self.src_color, self.dst_color, self.op_color);
        let alpha = Equation::new(self.src_alpha, self.dst_alpha, self.op_alpha);
        Blend::separate(color, alpha)
            .with_write(self.color_write)
            .with_enabled(self.blend_enabled)
    }

    pub(super) fn from_blend(blend: Blend) -> Self {
        Self {
            blend_enabled: blend.is_enabled(),
            color_write: blend.write(),
            src_color: blend.color().src,
            dst_color: blend.color().dst,
            op_color: blend.color().op,
            src_alpha: blend.alpha().src,
            dst_alpha: blend.alpha().dst,
            op_alpha: blend.alpha().op,
        }
    }

    fn set_property(&mut self, key: &str, value: &str) -> Result<()> {
        let default: String;
        let value: &str = if value.trim() == "undefined" {
            default = Self::default().property(key);
            &default
        } else {
            value
        };
        match key {
            "srcColor" => self.src_color = term(value, "factor", &Factor::ALL)?,
            "dstColor" => self.dst_color = term(value, "factor", &Factor::ALL)?,
            "opColor" => self.op_color = term(value, "op", &Op::ALL)?,
            "srcAlpha" => self.src_alpha = term(value, "factor", &Factor::ALL)?,
            "dstAlpha" => self.dst_alpha = term(value, "factor", &Factor::ALL)?,
            "opAlpha" => self.op_alpha = term(value, "op", &Op::ALL)?,
            "colorWrite" => self.color_write = values::mask(value, &SCOPES)?,
            _ => self.blend_enabled = values::switch(value)?,
        }
        Ok(())
    }

    fn property(&self, key: &str) -> String {
        match key {
            "srcColor" => format!("{SCOPE}{}", self.src_color),
            "dstColor" => format!("{SCOPE}{}", self.dst_color),
            "opColor" => format!("{SCOPE}{}", self.op_color),
            "srcAlpha" => format!("{SCOPE}{}", self.src_alpha),
            "dstAlpha" => format!("{SCOPE}{}", self.dst_alpha),
            "opAlpha" => format!("{SCOPE}{}", self.op_alpha),
            "colorWrite" => values::spell_mask(self.color_write, SCOPE, ["R", "G", "B", "A"]),
            _ => self.blend_enabled.to_string(),
        }
    }

    /// The switch, and the properties that differ from their defaults.
    pub(super) fn bindings(&self, path: &str) -> Vec<String> {
        let default: Self = Self::default();
        let is_shown = |key: &&str| match *key {
            "enable" => true,
            "blendEnabled" => false,
            _ => self.property(key) != default.property(key),
        };
        let shown = KEYS.into_iter().filter(is_shown);
        shown
            .map(|key| format!("{path}{key}: {}", self.property(key)))
            .collect()
    }
}

/// A factor or an op. `all` is in the order of Qt's numbers.
fn term<T: Copy + FromStr<Err = Error>>(text: &str, what: &str, all: &[T]) -> Result<T> {
    let Some(number) = values::number(text)? else {
        let text: &str = text.trim();
        let unscoped = |scope: &&str| {
            let (start, name): (&str, &str) = text.split_at_checked(scope.len())?;
            start.eq_ignore_ascii_case(scope).then_some(name)
        };
        return SCOPES.iter().find_map(unscoped).unwrap_or(text).parse();
    };
    let Some(&found) = all.get(number as usize) else {
        bail!(
            UnknownName,
            "{number} is no Qt blend {what}; they run from 0 to {}",
            all.len() - 1
        );
    };
    Ok(found)
}

impl fmt::Display for RenderTargetBlend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        values::write_parts(f, &self.bindings(""), "; ")
    }
}

impl FromStr for RenderTargetBlend {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        values::read_fields(text, Self::set)
    }
}
