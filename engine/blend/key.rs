//! The canonical key of a blend state on the attachments of a pass.

use std::fmt;

use arrayvec::ArrayVec;

use super::canonical::{Domain, UNTOUCHED, for_opaque_target};
use super::{Advanced, Blend, BlendState, BlendTarget, Factor, LogicOp, MAX_ATTACHMENTS};
use crate::base::{Feature, Features, Result, bail, ensure};
use crate::format::{Channels, Format, FormatInfo};

/// A blend state in the one form that all its spellings share on given attachments. Equal keys on
/// equal formats give equal pixels, and share a pipeline.
///
/// What a format cannot take is refused as it was written, unless the blend writes nothing there.
/// What the device and the draw must supply follows from the canonical form: a factor that cannot
/// change a pixel needs no feature, constant or second source.
///
/// ```
/// use scumble::{BlendKey, BlendState, Format};
///
/// let key = |text: &str| BlendKey::new(&text.parse::<BlendState>()?, &[Format::R8_UNORM.into()]);
/// assert_eq!(key("SrcAlpha Src1Color Max")?, key("max")?);
/// assert_eq!(key("DstAlpha OneMinusDstAlpha")?, key("off")?);
/// # Ok::<(), scumble::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlendKey(BlendState);

/// One attachment on its way into a key.
struct Slot {
    domain: Domain,
    /// As written, less what the shader leaves out and what an opaque target hides.
    written: Blend,
    canonical: Blend,
    /// Whether the pipeline may switch blending on here: the user did, and the format allows it.
    may_blend: bool,
}

impl Slot {
    fn new(mut written: Blend, logic_op: Option<LogicOp>, target: BlendTarget) -> Result<Self> {
        if target.format() == Format::UNDEFINED {
            return Ok(Self {
                domain: Domain::EMPTY,
                written,
                canonical: UNTOUCHED,
                may_blend: true,
            });
        }
        let info: FormatInfo = target.accept(written, logic_op)?;
        let has_spare_channel: bool = target.has_spare_channel(info);
        if has_spare_channel {
            written = for_opaque_target(written);
        }
        let domain: Domain = Domain::of(info);
        let canonical: Blend = domain.canonical(written);
        if let (true, Some(mode)) = (has_spare_channel, canonical.advanced_mode()) {
            bail!(
                BlendFormat,
                "the advanced mode {mode} would read the spare channel of this opaque {info} target as alpha; use `composite`, or a target that is not marked opaque"
            );
        }
        Ok(Self {
            domain,
            written,
            canonical,
            may_blend: written.is_enabled() && !info.is_integer(),
        })
    }

    fn is_served_by(&self, blend: Blend) -> bool {
        (self.may_blend || !blend.is_enabled()) && self.domain.canonical(blend) == self.canonical
    }
}

/// One blend that serves every slot, if any slot's does. Formats simplify a blend each in its own
/// way, and that alone must not call for independent blending.
fn uniform(slots: &[Slot]) -> Option<Blend> {
    let all: Domain = slots
        .iter()
        .fold(Domain::EMPTY, |all, slot| all.join(slot.domain));
    let canonical = slots.iter().map(|slot| slot.canonical);
    let written = slots.iter().map(|slot| all.canonical(slot.written));
    let mut tried: Option<Blend> = None;
    canonical
        .chain(written)
        .filter(|&blend| tried.replace(blend) != Some(blend))
        .find(|&blend| slots.iter().all(|slot| slot.is_served_by(blend)))
}

/// The rules that tie one attachment's blend to the others.
fn check_together(slots: &[Slot]) -> Result<()> {
    let blends = || slots.iter().map(|slot| slot.canonical).enumerate();
    if let Some((first, blend)) = blends().find(|(_, blend)| blend.uses_dual_source())
        && let Some((other, _)) = blends().skip(1).find(|&(_, blend)| blend != UNTOUCHED)
    {
        bail!(
            InvalidBlend,
            "color {first}: dual source blending (\"{blend}\") can write color 0 only, but color {other} is written; mask it, or draw it in another pass"
        );
    }
    if let Some((first, mode)) = blends().find_map(|(n, blend)| Some((n, blend.advanced_mode()?)))
        && let Some((other, blend)) =
            blends().find(|(_, blend)| blend.is_enabled() && blend.advanced_mode() != Some(mode))
    {
        bail!(
            InvalidBlend,
            "color {other}: \"{blend}\" cannot go with the advanced mode {mode} of color {first}; give every attachment that blends the same mode"
        );
    }
    Ok(())
}

/// Whether a pass with so many attachments can take the state.
pub(super) fn check_count(state: &BlendState, attachments: usize) -> Result<()> {
    ensure!(
        attachments <= MAX_ATTACHMENTS,
        AttachmentCount,
        "{attachments} colour attachments are more than the {MAX_ATTACHMENTS} that a pass can have"
    );
    ensure!(
        state.listed() <= attachments,
        AttachmentCount,
        "the blend state lists color {}, but the pass has {attachments} colour attachment{}; list fewer blends, or give one for all",
        state.listed() - 1,
        if attachments == 1 { "" } else { "s" }
    );
    Ok(())
}

impl BlendKey {
    /// Makes the key, and every check that needs no device. It allocates only for an error.
    pub fn new(state: &BlendState, targets: &[BlendTarget]) -> Result<Self> {
        Self::for_outputs(state, targets, [Channels::RGBA; MAX_ATTACHMENTS])
    }

    /// The key for a shader that writes only these channels of each attachment.
    pub(crate) fn for_outputs(
        state: &BlendState,
        targets: &[BlendTarget],
        written: [Channels; MAX_ATTACHMENTS],
    ) -> Result<Self> {
        check_count(state, targets.len())?;
        let mut slots: ArrayVec<Slot, MAX_ATTACHMENTS> = ArrayVec::new();
        for (index, (&target, blend)) in targets.iter().zip(state.targets()).enumerate() {
            let blend: Blend = blend.with_write(blend.write() & written[index]);
            let slot: Result<Slot> = Slot::new(blend, state.logic_op(), target);
            slots.push(slot.map_err(|error| error.within(format_args!("color {index}")))?);
        }
        let mut shared: Option<Blend> = None;
        if slots.len() > 1 {
            check_together(&slots)?;
            shared = uniform(&slots);
        }
        let mut blends: [Blend; MAX_ATTACHMENTS] = [Blend::OFF; MAX_ATTACHMENTS];
        for (blend, slot) in blends.iter_mut().zip(&slots) {
            *blend = shared.unwrap_or(slot.canonical);
        }
        let writes: bool = slots.iter().any(|slot| slot.canonical != UNTOUCHED);
        Ok(Self(
            BlendState::slots(blends)
                .with_listed(slots.len())
                .with_logic_op(state.logic_op().filter(|_| writes))
                .with_alpha_to_coverage(state.alpha_to_coverage())
                .with_alpha_to_one(state.alpha_to_one()),
        ))
    }

    /// The canonical state, which lists every attachment. It needs only their formats: what
    /// `opaque` means is in its factors.
    pub const fn state(&self) -> BlendState {
        self.0
    }

    /// The number of colour attachments.
    pub const fn attachments(&self) -> usize {
        self.0.listed()
    }

    /// What the device must support.
    pub fn features(&self) -> Features {
        let first: Blend = self.0.targets()[0];
        let constant_alpha: [Factor; 2] = [Factor::ConstantAlpha, Factor::OneMinusConstantAlpha];
        let needs: [(Feature, bool); 6] = [
            (
                Feature::IndependentBlend,
                self.blends().any(|blend| blend != first),
            ),
            (Feature::DualSourceBlend, self.uses_dual_source()),
            (Feature::LogicOp, self.0.logic_op().is_some()),
            (Feature::AlphaToOne, self.0.alpha_to_one()),
            (Feature::AdvancedBlend, self.advanced_mode().is_some()),
            (
                Feature::ConstantAlphaBlend,
                self.blends().any(|b| weighs_color(b, &constant_alpha)),
            ),
        ];
        needs
            .into_iter()
            .filter_map(|(feature, needed)| needed.then_some(feature))
            .collect()
    }

    /// Whether a draw needs the blend constant.
    pub fn uses_constant(&self) -> bool {
        self.blends().any(Blend::uses_constant)
    }

    /// Whether the fragment shader must write a second source.
    pub fn uses_dual_source(&self) -> bool {
        self.blends().any(Blend::uses_dual_source)
    }

    /// The advanced mode of the attachments that blend, if they have one.
    pub fn advanced_mode(&self) -> Option<Advanced> {
        self.blends().find_map(Blend::advanced_mode)
    }

    /// Whether this output's alpha decides colour or coverage, so that masking cannot make up for
    /// a shader that leaves it out.
    pub(crate) fn reads_source_alpha(&self, slot: usize) -> bool {
        use Factor::{OneMinusSrcAlpha, SrcAlpha, SrcAlphaSaturate};

        // An advanced mode's `color` names source alpha too.
        let weighs = |blend| weighs_color(blend, &[SrcAlpha, OneMinusSrcAlpha, SrcAlphaSaturate]);
        (slot == 0 && self.0.alpha_to_coverage()) || self.blends().nth(slot).is_some_and(weighs)
    }

    fn blends(&self) -> impl Iterator<Item = Blend> {
        self.0.targets().into_iter().take(self.attachments())
    }
}

/// Whether the colour equation of a canonical blend has one of these factors.
fn weighs_color(blend: Blend, factors: &[Factor]) -> bool {
    factors.contains(&blend.color().src) || factors.contains(&blend.color().dst)
}

impl fmt::Display for BlendKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(state: &str, formats: [Format; 2], outputs: [Channels; 2]) -> BlendKey {
        let mut written = [Channels::NONE; MAX_ATTACHMENTS];
        written[..2].copy_from_slice(&outputs);
        BlendKey::for_outputs(&state.parse().unwrap(), &formats.map(Into::into), written).unwrap()
    }

    #[test]
    fn an_attachment_that_the_shader_leaves_out_is_masked_and_refuses_nothing() {
        let formats = [Format::R8G8B8A8_UNORM, Format::R32_UINT];
        let key = key("alpha", formats, [Channels::RGBA, Channels::NONE]);
        assert_eq!(key.to_string(), "0: alpha; 1: off write=none");
    }

    #[test]
    fn an_output_as_narrow_as_its_format_needs_no_independent_blending() {
        let formats = [Format::R16G16B16A16_SFLOAT, Format::R8_UNORM];
        let key = key("additive", formats, [Channels::RGBA, Channels::R]);
        assert_eq!(key.features(), Features::NONE);
    }

    #[test]
    fn source_alpha_is_read_by_colour_factors_advanced_modes_and_coverage() {
        for (state, expected) in [
            ("0: alpha; 1: additive", [true, false]),
            (
                "0: One One, SrcAlpha One; 1: SrcAlphaSaturate One",
                [false, true],
            ),
            ("SrcAlpha SrcAlpha Min", [false, false]),
            ("advanced overlay", [true, true]),
            ("alpha-to-coverage", [true, false]),
        ] {
            let key = key(state, [Format::R8G8B8A8_UNORM; 2], [Channels::RGB; 2]);
            assert_eq!(
                [0, 1].map(|slot| key.reads_source_alpha(slot)),
                expected,
                "{state}"
            );
        }
    }
}
