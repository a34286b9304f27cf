//! Images and samplers that are bound apart, and so meet only at the draw.

use crate::base::{Result, ensure};
use crate::resource::{Filter, Image, Sampler};
use crate::shader::reflect::Scalar;
use crate::shader::{Linked, Slot};

/// What a bound image allows, or what a bound sampler does.
#[derive(Clone, Copy, Default)]
pub(in crate::pass) struct Sampling {
    filters: bool,
    compares: bool,
}

impl Sampling {
    pub(super) fn of_image(slot: &Slot, image: &Image) -> Self {
        let wanted = slot.binding.image;
        Self {
            filters: image.can_filter() && wanted.is_some_and(|it| it.scalar == Scalar::Float),
            compares: wanted.is_some_and(|it| it.depth_compare),
        }
    }

    pub(super) fn of_sampler(sampler: &Sampler) -> Self {
        let compares: bool = sampler.0.desc.compare.is_some();
        Self {
            // A comparison is filtered whatever the format.
            filters: sampler.0.desc.filter != Filter::Nearest && !compares,
            compares,
        }
    }
}

/// `bound` has an entry for each descriptor. Which elements of two arrays meet is not known, so a
/// pair is refused only if no choice of them would do.
pub(super) fn check_pairs(linked: &Linked, bound: &[Sampling]) -> Result<()> {
    for pair in &linked.sampled_pairs {
        let [image, sampler]: [&Slot; 2] = pair.map(|index| &linked.slots[index]);
        let lacks = |ability: fn(&Sampling) -> bool| {
            bound[sampler.descriptors()].iter().all(ability)
                && !bound[image.descriptors()].iter().any(ability)
        };
        ensure!(
            !lacks(|it| it.filters),
            UnsupportedFormat,
            "the device cannot filter the image at {image}; give {sampler} Filter::Nearest"
        );
        ensure!(
            !lacks(|it| it.compares),
            ShaderMismatch,
            "{image} is no shadow texture, so give {sampler} a sampler without `compare`"
        );
    }
    Ok(())
}
