//! What makes one pipeline differ from another.

use std::sync::Arc;

use arrayvec::ArrayVec;

use super::{HostRenderPass, Raster};
use crate::blend::{BlendState, BlendTarget, MAX_ATTACHMENTS};
use crate::format::Format;
use crate::shader::Linked;

/// What a pipeline must know of the pass that it draws in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Targets {
    pub colors: ArrayVec<BlendTarget, MAX_ATTACHMENTS>,
    /// `UNDEFINED` if there is no depth or stencil attachment.
    pub depth: Format,
    pub samples: u32,
    /// Zero without multiview.
    pub view_mask: u32,
    pub host_pass: Option<HostRenderPass>,
}

impl Targets {
    /// The mask of the first `views` views, which are at most 32. Fewer than two are no multiview.
    pub fn view_mask(views: u32) -> u32 {
        if views < 2 {
            0
        } else {
            u32::MAX >> (32 - views)
        }
    }
}

/// All of a pipeline's state but its program and its blend.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Outline {
    pub targets: Targets,
    pub raster: Raster,
}

/// Who draws with a pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum User {
    Scumble = 0,
    /// A host sets no blend by commands, so its pipelines have theirs built in.
    Host = 1,
}

/// How much of a pipeline a key stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Whole,
    /// A pipeline whose equations and masks are set by commands.
    DynamicBlend,
    /// A library of everything before the blend.
    Shaders,
}

/// The identity of a pipeline. It is compared whole, down to the words of the SPIR-V.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub code: Arc<Linked>,
    pub outline: Outline,
    pub blend: BlendState,
    pub part: Part,
}

impl Key {
    /// `blend` is canonical. What `part` leaves open is left out of the key.
    pub fn new(code: &Arc<Linked>, outline: &Outline, blend: BlendState, part: Part) -> Self {
        let mut outline: Outline = outline.clone();
        for color in &mut outline.targets.colors {
            // The canonical factors already say what opaque means.
            *color = color.opaque(false);
        }
        let fixed: BlendState = match (part, blend.logic_op()) {
            (Part::Whole, _) => blend,
            (Part::DynamicBlend, Some(op)) => BlendState::logic(op),
            (Part::DynamicBlend | Part::Shaders, _) => BlendState::default(),
        };
        Self {
            code: Arc::clone(code),
            outline,
            blend: fixed
                .with_alpha_to_coverage(blend.alpha_to_coverage())
                .with_alpha_to_one(blend.alpha_to_one()),
            part,
        }
    }
}

#[cfg(test)]
mod tests;
