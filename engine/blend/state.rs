//! How all the attachments of a pass blend.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Blend, LogicOp};
use crate::base::{Result, ensure};
use crate::format::Channels;

/// The most colour attachments that a pass can have. A device may allow fewer.
pub const MAX_ATTACHMENTS: usize = 8;

// Cache files hold these bits.
const LOGIC_OP_MASK: u32 = 0xF;
const HAS_LOGIC_OP: u32 = 1 << 4;
const ALPHA_TO_COVERAGE: u32 = 1 << 5;
const ALPHA_TO_ONE: u32 = 1 << 6;

/// The whole blend state of a draw: a [`Blend`] for each attachment or one logic op for all, and
/// what alpha does to coverage. The default is blending off.
///
/// ```
/// use scumble::{Blend, BlendState};
///
/// let state = BlendState::each(&[Blend::ADDITIVE, Blend::MULTIPLY])?.with_alpha_to_coverage(true);
/// assert_eq!(state.to_string(), "0: additive; 1: multiply; alpha-to-coverage");
/// # Ok::<(), scumble::Error>(())
/// ```
#[derive(Clone, Copy, Eq)]
#[repr(C)]
pub struct BlendState {
    targets: [Blend; MAX_ATTACHMENTS],
    flags: u32,
    listed: u32,
}

impl BlendState {
    /// One blend for every attachment, however many the pass has.
    #[inline]
    pub const fn all(blend: Blend) -> Self {
        Self::slots([blend; MAX_ATTACHMENTS])
    }

    /// A blend for each of the first attachments; the rest are off. A draw refuses a list that is
    /// longer than its pass's attachments.
    pub fn each(blends: &[Blend]) -> Result<Self> {
        ensure!(
            blends.len() <= MAX_ATTACHMENTS,
            AttachmentCount,
            "{} blends are listed, but a pass has at most {MAX_ATTACHMENTS} colour attachments",
            blends.len()
        );
        let mut state: Self = Self::default().with_listed(blends.len());
        state.targets[..blends.len()].copy_from_slice(blends);
        Ok(state)
    }

    /// A blend for each slot. Those past the pass's last attachment are ignored.
    #[inline]
    pub const fn slots(targets: [Blend; MAX_ATTACHMENTS]) -> Self {
        Self {
            targets,
            flags: 0,
            listed: 0,
        }
    }

    /// A logic op on every attachment, in place of blending.
    pub const fn logic(op: LogicOp) -> Self {
        Self {
            flags: HAS_LOGIC_OP | op as u32,
            ..Self::all(Blend::OFF)
        }
    }

    /// Changes one slot, which the pass must then have. Under a logic op, only a blend that is
    /// switched off is taken, for its write mask.
    pub fn with_target(mut self, slot: usize, blend: Blend) -> Result<Self> {
        check_slot(slot)?;
        if let Some(op) = self.logic_op() {
            ensure!(
                !blend.is_enabled(),
                InvalidBlend,
                "color {slot}: the logic op {op} excludes blending; drop the op, or the blend \"{blend}\""
            );
        }
        self.targets[slot] = blend;
        Ok(self.with_listed(self.listed().max(slot + 1)))
    }

    /// Sets the write mask of every slot, and insists on no more attachments than before.
    #[must_use]
    pub fn with_write_masks(mut self, masks: [Channels; MAX_ATTACHMENTS]) -> Self {
        self.targets = std::array::from_fn(|slot| self.targets[slot].with_write(masks[slot]));
        self
    }

    /// Turns the alpha of output 0 into the share of samples that a fragment covers.
    #[must_use]
    pub const fn with_alpha_to_coverage(self, on: bool) -> Self {
        self.with_flag(ALPHA_TO_COVERAGE, on)
    }

    /// Replaces the alpha of output 0 by 1, after alpha-to-coverage has used it.
    #[must_use]
    pub const fn with_alpha_to_one(self, on: bool) -> Self {
        self.with_flag(ALPHA_TO_ONE, on)
    }

    /// The blend of each slot.
    #[inline]
    pub const fn targets(&self) -> [Blend; MAX_ATTACHMENTS] {
        self.targets
    }

    /// The logic op, if there is one.
    pub const fn logic_op(&self) -> Option<LogicOp> {
        if self.flags & HAS_LOGIC_OP == 0 {
            return None;
        }
        Some(LogicOp::ALL[(self.flags & LOGIC_OP_MASK) as usize])
    }

    /// Whether alpha decides which samples are covered.
    pub const fn alpha_to_coverage(&self) -> bool {
        self.flags & ALPHA_TO_COVERAGE != 0
    }

    /// Whether the fragment's alpha is replaced by 1.
    pub const fn alpha_to_one(&self) -> bool {
        self.flags & ALPHA_TO_ONE != 0
    }

    /// How many colour attachments a pass must have to take this state.
    pub const fn listed(&self) -> usize {
        self.listed as usize
    }

    const fn with_flag(mut self, flag: u32, on: bool) -> Self {
        self.flags = if on {
            self.flags | flag
        } else {
            self.flags & !flag
        };
        self
    }

    /// `listed` is at most [`MAX_ATTACHMENTS`].
    pub(super) const fn with_listed(mut self, listed: usize) -> Self {
        self.listed = listed as u32;
        self
    }

    /// The slots must all be off when there is an op.
    pub(super) const fn with_logic_op(mut self, op: Option<LogicOp>) -> Self {
        self.flags &= !(HAS_LOGIC_OP | LOGIC_OP_MASK);
        if let Some(op) = op {
            self.flags |= HAS_LOGIC_OP | op as u32;
        }
        self
    }

    #[inline]
    pub(crate) fn to_words(self) -> [u32; 10] {
        let [a, b, c, d, e, f, g, h]: [u32; MAX_ATTACHMENTS] = self.targets.map(Blend::to_bits);
        [a, b, c, d, e, f, g, h, self.flags, self.listed]
    }

    /// Takes only what [`Self::to_words`] can give.
    pub(crate) fn from_words(words: [u32; 10]) -> Option<Self> {
        let [blends @ .., flags, listed]: [u32; 10] = words;
        let mut state: Self = Self {
            flags,
            listed,
            ..Self::default()
        };
        for (target, bits) in state.targets.iter_mut().zip(blends) {
            *target = Blend::from_bits(bits)?;
        }
        let logic: u32 = state.logic_op().map_or(0, |op| HAS_LOGIC_OP | op as u32);
        let is_valid: bool = flags & !(ALPHA_TO_COVERAGE | ALPHA_TO_ONE) == logic
            && state.listed() <= MAX_ATTACHMENTS
            && (logic == 0 || !state.targets.iter().any(|blend| blend.is_enabled()));
        is_valid.then_some(state)
    }
}

pub(super) fn check_slot(slot: usize) -> Result<()> {
    ensure!(
        slot < MAX_ATTACHMENTS,
        AttachmentCount,
        "there is no color {slot}; attachments are numbered from 0 to {}",
        MAX_ATTACHMENTS - 1
    );
    Ok(())
}

impl Default for BlendState {
    #[inline]
    fn default() -> Self {
        Self::all(Blend::OFF)
    }
}

impl From<Blend> for BlendState {
    #[inline]
    fn from(blend: Blend) -> Self {
        Self::all(blend)
    }
}

impl PartialEq for BlendState {
    // Without a branch for each word, this is a few vector instructions.
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let pairs = self.to_words().into_iter().zip(other.to_words());
        pairs.fold(0, |difference, (ours, theirs)| difference | (ours ^ theirs)) == 0
    }
}

impl Hash for BlendState {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let [a, b, c, d, e, f, g, h, flags, listed]: [u32; 10] = self.to_words();
        hasher.write_u128(bytemuck::cast([a, b, c, d]));
        hasher.write_u128(bytemuck::cast([e, f, g, h]));
        hasher.write_u64(bytemuck::cast([flags, listed]));
    }
}

impl fmt::Debug for BlendState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "BlendState({self})")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::blend::Advanced;

    #[test]
    fn the_stored_words_never_change() {
        // Worked out from the layout on `Blend`: SrcAlpha 6, OneMinusSrcAlpha 7, One 1, Overlay 2.
        let alpha = 6 | 7 << 5 | (1 | 7 << 5) << 13 | 15 << 26 | 1 << 30;
        let overlay = 2 | (1 | 7 << 5) << 13 | 15 << 26 | 3 << 30;
        let off = 1 | 1 << 13 | 15 << 26;
        let blends = BlendState::each(&[Blend::ALPHA, Blend::advanced(Advanced::Overlay)]).unwrap();
        let logic = BlendState::logic(LogicOp::Xor).with_alpha_to_one(true);
        for (state, words) in [
            (
                blends.with_alpha_to_coverage(true),
                [alpha, overlay, off, off, off, off, off, off, 32, 2],
            ),
            (
                logic,
                [off, off, off, off, off, off, off, off, 6 | 16 | 64, 0],
            ),
        ] {
            assert_eq!(state.to_words(), words);
            assert_eq!(BlendState::from_words(words), Some(state));
        }
        assert_eq!(size_of::<BlendState>(), 40);
    }

    #[test]
    fn words_that_no_state_has_are_refused() {
        let good = BlendState::all(Blend::ALPHA).to_words();
        let faults = [
            (0, 19),           // source factor
            (1, 19 << 5),      // destination factor
            (2, 5 << 10),      // op
            (3, 19 << 13),     // alpha's source factor
            (7, 1 << 31 | 15), // advanced mode
            (8, 3),            // an op without its switch
            (8, 16),           // a logic op beside blending
            (8, 128),          // unknown flag
            (9, 9),            // list length
        ];
        for (index, word) in faults {
            let mut words = good;
            words[index] = word;
            assert_eq!(
                BlendState::from_words(words),
                None,
                "word {index} = {word:#x}"
            );
        }
    }
}
