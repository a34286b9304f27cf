//! What every way out shares: dropping what has no effect, and naming what cannot be said.

use std::fmt::Display;

use crate::blend::target::check_advanced_alpha;
use crate::{
    Blend, BlendState, Channels, Equation, Error, ErrorKind, Factor, MAX_ATTACHMENTS, Result,
};

/// A dialect, and the parts beyond the plain equation that it can say.
pub(super) struct Dialect {
    pub name: &'static str,
    pub logic_ops: bool,
    pub advanced_modes: bool,
    pub alpha_to_coverage: bool,
}

impl Dialect {
    pub fn cannot_express(&self, part: impl Display) -> Error {
        Error::new(
            ErrorKind::Inexpressible,
            format!("{} cannot express {part}", self.name),
        )
    }

    /// The targets of a state, less the leftovers that could stop it going out or trip a trap.
    pub fn targets(&self, state: &BlendState) -> Result<[Blend; MAX_ATTACHMENTS]> {
        if state.alpha_to_one() {
            return Err(self.cannot_express("alpha-to-one"));
        }
        if state.alpha_to_coverage() && !self.alpha_to_coverage {
            return Err(self.cannot_express("alpha-to-coverage"));
        }
        if let Some(op) = state.logic_op().filter(|_| !self.logic_ops) {
            return Err(self.cannot_express(format_args!("the logic op {op}")));
        }
        if let Some(blend) =
            (state.targets().into_iter()).find(|&it| check_advanced_alpha(it).is_err())
        {
            let part: &str = "an advanced mode with its own alpha equation";
            return Err(self.cannot_express(format_args!("{part}, as in \"{blend}\"")));
        }
        let targets: [Blend; MAX_ATTACHMENTS] = state.targets().map(without_leftovers);
        match targets.iter().find_map(|blend| blend.advanced_mode()) {
            Some(mode) if !self.advanced_modes => {
                Err(self.cannot_express(format_args!("the advanced mode {mode}")))
            }
            _ => Ok(targets),
        }
    }

    /// The one blend of a state whose targets all agree.
    pub fn only_target(&self, state: &BlendState) -> Result<Blend> {
        let targets: [Blend; MAX_ATTACHMENTS] = self.targets(state)?;
        match targets.iter().position(|&blend| blend != targets[0]) {
            None => Ok(targets[0]),
            Some(slot) => Err(self.cannot_express(format_args!(
                "a different blend for each target: targets 0 and {slot} differ"
            ))),
        }
    }
}

pub(super) fn all_equal<T: PartialEq>(values: &[T]) -> bool {
    values.windows(2).all(|pair| pair[0] == pair[1])
}

fn without_leftovers(blend: Blend) -> Blend {
    let bare = |equation: Equation| match equation.op.uses_factors() {
        true => equation,
        false => Equation::new(Factor::One, Factor::One, equation.op),
    };
    let (color, alpha): (Equation, Equation) = (bare(blend.color()), bare(blend.alpha()));
    let needs_more = |equation: Equation| {
        let blend: Blend = Blend::new(equation);
        blend.uses_constant() || blend.uses_dual_source()
    };
    let unless_masked = |equation: Equation, channels: Channels| {
        let is_idle: bool = !blend.write().intersects(channels) && needs_more(equation);
        if is_idle { Equation::REPLACE } else { equation }
    };
    let plain: Blend = match blend.advanced_mode() {
        _ if !blend.is_enabled() => Blend::OFF,
        Some(mode) => Blend::advanced(mode),
        None => Blend::separate(
            unless_masked(color, Channels::RGB),
            unless_masked(alpha, Channels::A),
        ),
    };
    plain.with_write(blend.write())
}
