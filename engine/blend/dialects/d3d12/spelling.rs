//! Direct3D 12's descriptors as text, with the member names that they have in C.

use std::fmt;
use std::str::FromStr;

use super::{Blend, BlendDesc, BlendOp, Bool, RenderTargetBlendDesc};
use crate::base::bail;
use crate::base::names::quoted;
use crate::dialect::cursor::is_word;
use crate::dialect::values;
use crate::{Channels, Error, Result};

const MASK_PREFIX: &str = "D3D12_COLOR_WRITE_ENABLE_";

/// The members of a render target, then the two switches of the whole descriptor.
const KEYS: [&str; 12] = [
    "BlendEnable",
    "LogicOpEnable",
    "SrcBlend",
    "DestBlend",
    "BlendOp",
    "SrcBlendAlpha",
    "DestBlendAlpha",
    "BlendOpAlpha",
    "LogicOp",
    "RenderTargetWriteMask",
    "AlphaToCoverageEnable",
    "IndependentBlendEnable",
];
const MEMBERS: usize = 10;

fn switch(value: &str) -> Result<Bool> {
    values::switch(value).map(Bool::from)
}

/// A factor or an op, or the 0 of a zeroed descriptor, which `import` judges.
fn or_zero<T: FromStr<Err = Error>>(value: &str, number: fn(u32) -> T) -> Result<T> {
    match values::number(value)? {
        Some(0) => Ok(number(0)),
        _ => value.parse(),
    }
}

/// A member's path, less the `desc.`, `desc->` or `.` that it has in pasted code.
fn without_variable(mut path: &str) -> &str {
    loop {
        let rest: &str = path.trim_start_matches(is_word);
        let name: &str = &path[..path.len() - rest.len()];
        let is_slot: bool = values::is_numeric(&values::without_prefix(name, &["RenderTarget"]));
        match rest.strip_prefix('.').or(rest.strip_prefix("->")) {
            Some(member) if !is_slot => path = member,
            _ => return path,
        }
    }
}

impl RenderTargetBlendDesc {
    /// Sets a member by its name in C, from text such as `TRUE`, `5`, `SRC_ALPHA` or
    /// `D3D12_BLEND_SRC_ALPHA`. Names ignore case and underscores.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let key: &str = values::key("D3D12 member", key, &KEYS[..MEMBERS])?;
        self.set_member(key, value)
            .map_err(|error| error.within(key))
    }

    fn set_member(&mut self, key: &str, value: &str) -> Result<()> {
        match key {
            "BlendEnable" => self.blend_enable = switch(value)?,
            "LogicOpEnable" => self.logic_op_enable = switch(value)?,
            "SrcBlend" => self.src_blend = or_zero(value, Blend)?,
            "DestBlend" => self.dest_blend = or_zero(value, Blend)?,
            "BlendOp" => self.blend_op = or_zero(value, BlendOp)?,
            "SrcBlendAlpha" => self.src_blend_alpha = or_zero(value, Blend)?,
            "DestBlendAlpha" => self.dest_blend_alpha = or_zero(value, Blend)?,
            "BlendOpAlpha" => self.blend_op_alpha = or_zero(value, BlendOp)?,
            "LogicOp" => self.logic_op = value.parse()?,
            _ => self.render_target_write_mask = values::mask(value, &[MASK_PREFIX])?.bits(),
        }
        Ok(())
    }

    fn members(&self) -> [String; MEMBERS] {
        let mask: String = match Channels::from_bits(self.render_target_write_mask) {
            Some(mask) => values::spell_mask(mask, MASK_PREFIX, ["RED", "GREEN", "BLUE", "ALPHA"]),
            None => self.render_target_write_mask.to_string(),
        };
        [
            self.blend_enable.to_string(),
            self.logic_op_enable.to_string(),
            self.src_blend.to_string(),
            self.dest_blend.to_string(),
            self.blend_op.to_string(),
            self.src_blend_alpha.to_string(),
            self.dest_blend_alpha.to_string(),
            self.blend_op_alpha.to_string(),
            self.logic_op.to_string(),
            mask,
        ]
    }

    /// The assignments that turn the default into this, with a working equation in full.
    fn assignments(&self, path: &str) -> Vec<String> {
        let (ours, defaults): ([String; MEMBERS], [String; MEMBERS]) =
            (self.members(), Self::default().members());
        let is_shown = |&index: &usize| match KEYS[index] {
            _ if ours[index] != defaults[index] => true,
            "BlendEnable" => true,
            "LogicOp" => self.logic_op_enable.is_true(),
            "LogicOpEnable" | "RenderTargetWriteMask" => false,
            _ => self.blend_enable.is_true(),
        };
        let shown = (0..MEMBERS).filter(is_shown);
        shown
            .map(|index| format!("{path}{} = {};", KEYS[index], ours[index]))
            .collect()
    }
}

impl BlendDesc {
    /// Sets `AlphaToCoverageEnable`, `IndependentBlendEnable`, or a member such as
    /// `RenderTarget[1].SrcBlend`. A bare `SrcBlend` is that of slot 0. Values are as for
    /// [`RenderTargetBlendDesc::set`].
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        if let Some((path, member)) = key.split_once('.') {
            let index: String = values::without_prefix(path, &["RenderTarget"]);
            let slot: Option<usize> = index.trim_matches(['[', ']']).parse().ok();
            let Some(target) = slot.and_then(|slot| self.render_target.get_mut(slot)) else {
                bail!(
                    UnknownName,
                    "expected RenderTarget[0] to RenderTarget[7], found {}",
                    quoted(path)
                );
            };
            return target.set(member, value);
        }
        let key: &str = values::key("D3D12 member", key, &KEYS)?;
        let flag: &mut Bool = match key {
            "AlphaToCoverageEnable" => &mut self.alpha_to_coverage_enable,
            "IndependentBlendEnable" => &mut self.independent_blend_enable,
            _ => return self.render_target[0].set(key, value),
        };
        *flag = switch(value).map_err(|error| error.within(key))?;
        Ok(())
    }
}

impl fmt::Display for RenderTargetBlendDesc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        values::write_parts(f, &self.assignments(""), " ")
    }
}

impl fmt::Display for BlendDesc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flags: [Bool; 2] = [self.alpha_to_coverage_enable, self.independent_blend_enable];
        let set = KEYS[MEMBERS..]
            .iter()
            .zip(flags)
            .filter(|(_, flag)| flag.is_true());
        let mut parts: Vec<String> = set.map(|(key, flag)| format!("{key} = {flag};")).collect();
        for (slot, target) in self.render_target.iter().enumerate() {
            if slot == 0 || *target != RenderTargetBlendDesc::default() {
                parts.extend(target.assignments(&format!("RenderTarget[{slot}].")));
            }
        }
        values::write_parts(f, &parts, " ")
    }
}

impl FromStr for RenderTargetBlendDesc {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        values::read_fields(text, |desc: &mut Self, key, value| {
            desc.set(without_variable(key), value)
        })
    }
}

impl FromStr for BlendDesc {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        values::read_fields(text, |desc: &mut Self, key, value| {
            desc.set(without_variable(key), value)
        })
    }
}
