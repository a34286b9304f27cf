//! Direct3D 12's rules, going in and going out.

use super::{Blend as D3dBlend, BlendDesc, BlendOp, LogicOp, RenderTargetBlendDesc};
use crate::base::ensure;
use crate::dialect::export::{Dialect, all_equal};
use crate::dialect::numbers::Table;
use crate::dialect::{Imported, WarningKind, values};
use crate::{Blend, BlendState, Channels, Equation, Factor, MAX_ATTACHMENTS, Op, Result};

const D3D12: Dialect = Dialect {
    name: "D3D12",
    logic_ops: true,
    advanced_modes: false,
    alpha_to_coverage: true,
};

/// What a command list blends with until `OMSetBlendFactor`.
const DEFAULT_BLEND_FACTOR: [f32; 4] = [1.0; 4];

/// The twin that an alpha slot needs in place of a factor that ends in `_COLOR`.
fn alpha_twin(factor: Factor) -> Factor {
    match factor {
        Factor::ConstantColor | Factor::OneMinusConstantColor | Factor::SrcAlphaSaturate => factor,
        _ => factor.for_alpha(),
    }
}

/// Direct3D defines dual-source blending only with the ops that use factors.
fn mixes_dual_source_and_min_max(blend: Blend) -> bool {
    let equations: [Equation; 2] = [blend.color(), blend.alpha()];
    blend.is_enabled()
        && equations
            .iter()
            .any(|each| each.src.is_dual_source() || each.dst.is_dual_source())
        && equations.iter().any(|each| !each.op.uses_factors())
}

/// Every table here is complete. 0 is valid in none but the logic ops.
fn number<M: Copy + PartialEq>(table: &Table<M>, meaning: M) -> u32 {
    table.meaning(meaning).map_or(0, |row| row.number)
}

impl RenderTargetBlendDesc {
    /// The state in which this descriptor governs every target.
    pub fn import(&self) -> Result<Imported> {
        BlendDesc::from(*self).import()
    }

    fn blend(&self) -> Result<Blend> {
        let enabled: bool = self.blend_enable.is_true();
        ensure!(
            !(enabled && self.logic_op_enable.is_true()),
            InvalidBlend,
            "BlendEnable and LogicOpEnable cannot both be true; turn one off"
        );
        let alpha_factor = |name: &str, given: D3dBlend, unset: Factor| {
            let factor: Factor = self.field(name, &D3dBlend::TABLE, given.0, unset)?;
            let twin = D3dBlend(number(&D3dBlend::TABLE, alpha_twin(factor)));
            ensure!(
                alpha_twin(factor) == factor,
                InvalidBlend,
                "{name}: D3D12 allows no colour factor such as {given} for alpha; use {twin}"
            );
            Ok(factor)
        };
        let color = Equation::new(
            self.field("SrcBlend", &D3dBlend::TABLE, self.src_blend.0, Factor::One)?,
            self.field(
                "DestBlend",
                &D3dBlend::TABLE,
                self.dest_blend.0,
                Factor::Zero,
            )?,
            self.field("BlendOp", &BlendOp::TABLE, self.blend_op.0, Op::Add)?,
        );
        let alpha = Equation::new(
            alpha_factor("SrcBlendAlpha", self.src_blend_alpha, Factor::One)?,
            alpha_factor("DestBlendAlpha", self.dest_blend_alpha, Factor::Zero)?,
            self.field(
                "BlendOpAlpha",
                &BlendOp::TABLE,
                self.blend_op_alpha.0,
                Op::Add,
            )?,
        );
        let write: Channels = values::mask_bits(self.render_target_write_mask.into())
            .map_err(|error| error.within("RenderTargetWriteMask"))?;
        let blend: Blend = Blend::separate(color, alpha)
            .with_write(write)
            .with_enabled(enabled);
        ensure!(
            !mixes_dual_source_and_min_max(blend),
            InvalidBlend,
            "with a SRC1 factor, D3D12 allows only ADD, SUBTRACT and REV_SUBTRACT for BlendOp and BlendOpAlpha"
        );
        Ok(blend)
    }

    /// Programs zero a descriptor and fill in only what they use, so with blending off, 0 is unset.
    fn field<M: Copy + PartialEq>(
        &self,
        name: &str,
        table: &Table<M>,
        number: u32,
        unset: M,
    ) -> Result<M> {
        if number == 0 && !self.blend_enable.is_true() {
            return Ok(unset);
        }
        Ok(table
            .numbered(number)
            .map_err(|error| error.within(name))?
            .meaning)
    }

    fn is_blank(&self) -> bool {
        self.src_blend.0 == 0 && self.render_target_write_mask == 0
    }

    fn from_blend(blend: Blend) -> Self {
        let factor = |factor: Factor| D3dBlend(number(&D3dBlend::TABLE, factor));
        let alpha_factor = |given: Factor| match given {
            // Equal in an alpha slot, and ALPHA_FACTOR is an optional capability.
            Factor::ConstantAlpha => D3dBlend::BLEND_FACTOR,
            Factor::OneMinusConstantAlpha => D3dBlend::INV_BLEND_FACTOR,
            _ => factor(alpha_twin(given)),
        };
        let op = |op: Op| BlendOp(number(&BlendOp::TABLE, op));
        Self {
            blend_enable: blend.is_enabled().into(),
            src_blend: factor(blend.color().src),
            dest_blend: factor(blend.color().dst),
            blend_op: op(blend.color().op),
            src_blend_alpha: alpha_factor(blend.alpha().src),
            dest_blend_alpha: alpha_factor(blend.alpha().dst),
            blend_op_alpha: op(blend.alpha().op),
            render_target_write_mask: blend.write().bits(),
            ..Self::default()
        }
    }
}

impl BlendDesc {
    /// The state that gives Direct3D's pixels, or the error for a descriptor that it rejects.
    ///
    /// [`Imported::default_constant`] is Direct3D's default blend factor, all ones.
    pub fn import(&self) -> Result<Imported> {
        let [first, others @ ..] = &self.render_target;
        let independent: bool = self.independent_blend_enable.is_true();
        let state: BlendState = match independent {
            true => self.independent_state()?,
            false => self.shared_state()?,
        };
        let coverage: bool = self.alpha_to_coverage_enable.is_true();
        let mut imported = Imported::new(state.with_alpha_to_coverage(coverage));
        imported.default_constant = Some(DEFAULT_BLEND_FACTOR);
        imported.warn_of_idle_equations(Blend::OFF, "BlendEnable = TRUE");

        let is_set = |target: &RenderTargetBlendDesc| {
            target != first && *target != RenderTargetBlendDesc::default() && !target.is_blank()
        };
        if let Some(slot) = others.iter().position(is_set).filter(|_| !independent) {
            let message: String = format!(
                "RenderTarget[{}] is not read, because IndependentBlendEnable is false",
                slot + 1
            );
            imported.warn(WarningKind::NoEffect, message);
        }
        if first.is_blank() {
            let message: &str =
                "RenderTarget[0] is zeroed, which is not the default: it writes nothing";
            imported.warn(WarningKind::Surprising, message);
        }
        Ok(imported)
    }

    /// The descriptor for a state. A colour factor in an alpha slot becomes its alpha twin.
    pub fn export(state: &BlendState) -> Result<Self> {
        let targets: [Blend; MAX_ATTACHMENTS] = D3D12.targets(state)?;
        if targets.into_iter().any(mixes_dual_source_and_min_max) {
            return Err(D3D12.cannot_express("dual-source blending together with Min or Max"));
        }
        let render_target: [RenderTargetBlendDesc; 8] =
            targets.map(RenderTargetBlendDesc::from_blend);
        let mut desc: Self = Self::from(render_target[0]);
        if !all_equal(&render_target) {
            if state.logic_op().is_some() {
                return Err(D3D12.cannot_express("a logic op with a write mask for each target"));
            }
            if let Some(slot) = (1..MAX_ATTACHMENTS).find(|&slot| targets[slot].uses_dual_source())
            {
                return Err(
                    D3D12.cannot_express(format_args!("dual-source blending on target {slot}"))
                );
            }
            desc.independent_blend_enable = true.into();
            desc.render_target = render_target;
        }
        if let Some(op) = state.logic_op() {
            desc.render_target[0].logic_op_enable = true.into();
            desc.render_target[0].logic_op = LogicOp(number(&LogicOp::TABLE, op));
        }
        desc.alpha_to_coverage_enable = state.alpha_to_coverage().into();
        Ok(desc)
    }

    fn shared_state(&self) -> Result<BlendState> {
        let target: &RenderTargetBlendDesc = &self.render_target[0];
        let blend: Blend = target.blend()?;
        let mut op: Option<crate::LogicOp> = None;
        if target.logic_op_enable.is_true() {
            let row = LogicOp::TABLE.numbered(target.logic_op.0);
            op = Some(row.map_err(|error| error.within("LogicOp"))?.meaning);
        }
        Ok(BlendState::all(blend).with_logic_op(op))
    }

    fn independent_state(&self) -> Result<BlendState> {
        let read = |slot: usize| -> Result<Blend> {
            let blend: Blend = self.render_target[slot].blend()?;
            ensure!(
                !self.render_target[slot].logic_op_enable.is_true(),
                InvalidBlend,
                "LogicOpEnable needs IndependentBlendEnable to be false, since one op serves all targets"
            );
            ensure!(
                slot == 0 || !blend.uses_dual_source(),
                InvalidBlend,
                "D3D12 allows a SRC1 factor only in RenderTarget[0]"
            );
            Ok(blend)
        };
        let mut targets: [Blend; MAX_ATTACHMENTS] = [Blend::OFF; MAX_ATTACHMENTS];
        for (slot, target) in targets.iter_mut().enumerate() {
            *target =
                read(slot).map_err(|error| error.within(format_args!("RenderTarget[{slot}]")))?;
        }
        Ok(BlendState::slots(targets))
    }
}
