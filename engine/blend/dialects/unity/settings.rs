//! What a run of commands adds up to.

use super::BlendOp;
use super::enums::Operation;
use super::grammar::{Command, Setting};
use crate::base::{bail, ensure};
use crate::dialect::{Imported, WarningKind};
use crate::{Blend, BlendState, Channels, Equation, Factor, LogicOp, MAX_ATTACHMENTS, Op, Result};

const ADD: [Operation; 2] = [Operation::Basic(Op::Add); 2];
const COPY: [Factor; 4] = [Factor::One, Factor::Zero, Factor::One, Factor::Zero];

#[derive(Clone, Copy)]
struct Target {
    factors: Option<[Factor; 4]>,
    operations: [Operation; 2],
    mask: Channels,
    /// `Blend Off` came after the op. An advanced op needs no `Blend`, but it can be turned off.
    turned_off: bool,
}

/// The state so far. An inner block starts from a copy of the outer one's.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    targets: [Target; MAX_ATTACHMENTS],
    alpha_to_mask: bool,
}

impl Settings {
    pub const DEFAULT: Self = Self {
        targets: [Target {
            factors: None,
            operations: ADD,
            mask: Channels::RGBA,
            turned_off: false,
        }; MAX_ATTACHMENTS],
        alpha_to_mask: false,
    };

    /// The last command wins.
    pub fn apply(&mut self, command: Command) {
        let reached = (0..).zip(&mut self.targets);
        for (_, target) in
            reached.filter(|(slot, _)| command.target.is_none_or(|only| only == *slot))
        {
            match command.setting {
                Setting::Factors(factors) => {
                    target.factors = factors;
                    target.turned_off = factors.is_none();
                }
                Setting::Operations(operations) => {
                    target.operations = operations;
                    target.turned_off = false;
                }
                Setting::Mask(mask) => target.mask = mask,
                Setting::AlphaToMask(on) => self.alpha_to_mask = on,
            }
        }
    }

    pub fn import(&self) -> Result<Imported> {
        let mut blends: [Blend; MAX_ATTACHMENTS] = [Blend::OFF; MAX_ATTACHMENTS];
        for (blend, target) in blends.iter_mut().zip(&self.targets) {
            *blend = target.blend()?.with_write(target.mask);
        }
        let state: BlendState = BlendState::slots(blends).with_logic_op(self.logic_op()?);
        let mut imported = Imported::new(state.with_alpha_to_coverage(self.alpha_to_mask));

        let mut with_op = self
            .targets
            .iter()
            .zip(blends)
            .filter(|(target, _)| target.operations != ADD);
        let is_idle: bool =
            state.logic_op().is_none() && with_op.clone().all(|(_, blend)| !blend.is_enabled());
        if let Some((target, _)) = with_op.next().filter(|_| is_idle) {
            let [color, alpha]: [Operation; 2] = target.operations;
            let op: BlendOp = (if color == ADD[0] { alpha } else { color }).spelled();
            let message: String = format!("BlendOp {op} has no effect, because blending is off");
            imported.warn(WarningKind::NoEffect, message);
        }
        let wastes_factors = |target: &&Target| {
            !matches!(target.operations[0], Operation::Basic(_))
                && target
                    .factors
                    .is_some_and(|factors| factors != COPY && factors != [Factor::One; 4])
        };
        if let Some(target) = self.targets.iter().find(wastes_factors) {
            let op: BlendOp = target.operations[0].spelled();
            let message: String = format!("BlendOp {op} ignores the factors of Blend");
            imported.warn(WarningKind::IgnoredFactors, message);
        }
        Ok(imported)
    }

    fn logic_op(&self) -> Result<Option<LogicOp>> {
        let operations: [Operation; MAX_ATTACHMENTS] =
            self.targets.map(|target| target.operations[0]);
        let logical = |&operation: &Operation| match operation {
            Operation::Logic(op) => Some(op),
            _ => None,
        };
        let Some(op) = operations.iter().find_map(logical) else {
            return Ok(None);
        };
        if let Some(slot) = operations
            .iter()
            .position(|&other| other != Operation::Logic(op))
        {
            bail!(
                InvalidBlend,
                "one logic op serves all targets, but target {slot} has {} beside {}; give BlendOp no index",
                operations[slot].spelled(),
                Operation::Logic(op).spelled()
            );
        }
        Ok(Some(op))
    }
}

impl Target {
    fn blend(&self) -> Result<Blend> {
        let [src, dst, src_alpha, dst_alpha]: [Factor; 4] = self.factors.unwrap_or(COPY);
        if let [Operation::Basic(color), Operation::Basic(alpha)] = self.operations {
            let blend = Blend::separate(
                Equation::new(src, dst, color),
                Equation::new(src_alpha, dst_alpha, alpha),
            );
            return Ok(blend.with_enabled(self.factors.is_some()));
        }
        let [color, alpha]: [Operation; 2] = self.operations;
        ensure!(
            color == alpha,
            InvalidBlend,
            "BlendOp {}, {}: a logical or advanced op serves colour and alpha together; give only one",
            color.spelled(),
            alpha.spelled()
        );
        Ok(match color {
            Operation::Advanced(mode) if !self.turned_off => Blend::advanced(mode),
            _ => Blend::OFF,
        })
    }
}
