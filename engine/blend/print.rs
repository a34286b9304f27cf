//! Writing the text form. `parse.rs` has its grammar.

use std::fmt;

use super::{Blend, BlendState, Equation, MAX_ATTACHMENTS, Op};
use crate::format::Channels;

impl fmt::Display for Equation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.src, self.dst)?;
        match self.op {
            Op::Add => Ok(()),
            op => write!(f, " {op}"),
        }
    }
}

/// What a blend does, leaving aside its switch and its mask.
fn formula(blend: Blend) -> String {
    let plain: Blend = blend.with_enabled(true).with_write(Channels::RGBA);
    if let Some((name, _)) = Blend::PRESETS.iter().find(|(_, preset)| *preset == plain) {
        return (*name).to_owned();
    }
    let color: String = match blend.advanced_mode() {
        Some(mode) => format!("advanced {mode}"),
        None => blend.color().to_string(),
    };
    if blend.alpha() == blend.color() {
        color
    } else {
        format!("{color}, {}", blend.alpha())
    }
}

impl fmt::Display for Blend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text: String = if self.is_enabled() {
            formula(*self)
        } else if self.with_write(Channels::RGBA) == Self::OFF {
            "off".to_owned()
        } else {
            format!("off {}", formula(*self))
        };
        match self.write() {
            Channels::RGBA => f.pad(&text),
            Channels::NONE => f.pad(&format!("{text} write=none")),
            channels => f.pad(&format!("{text} write={channels}")),
        }
    }
}

impl fmt::Display for BlendState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let targets: [Blend; MAX_ATTACHMENTS] = self.targets();
        let common: Blend = match self.listed() {
            MAX_ATTACHMENTS => Blend::OFF,
            _ => targets[MAX_ATTACHMENTS - 1],
        };
        let mut clauses: Vec<String> = Vec::new();
        clauses.extend(self.logic_op().map(|op| format!("logic {op}")));
        if common != Blend::OFF {
            clauses.push(common.to_string());
        }
        let mut numbered: usize = 0;
        for (slot, blend) in targets.into_iter().enumerate() {
            if slot < self.listed() || blend != common {
                clauses.push(format!("{slot}: {blend}"));
                numbered = slot + 1;
            }
        }
        if numbered != self.listed() {
            clauses.push(format!("listed {}", self.listed()));
        }
        clauses.extend(
            self.alpha_to_coverage()
                .then(|| "alpha-to-coverage".to_owned()),
        );
        clauses.extend(self.alpha_to_one().then(|| "alpha-to-one".to_owned()));
        if clauses.is_empty() {
            f.pad("off")
        } else {
            f.pad(&clauses.join("; "))
        }
    }
}
