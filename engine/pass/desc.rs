//! What a pass draws into.

use crate::blend::MAX_ATTACHMENTS;
use crate::pipeline::Miss;
use crate::resource::{Clear, Subresource};

/// An image to draw into, and what happens to it before and after. An image or a subresource
/// converts into an attachment that keeps its contents.
#[derive(Clone, Copy, Debug)]
pub struct Attachment<'a> {
    pub(super) target: Subresource<'a>,
    pub(super) clear: Option<Clear>,
    pub(super) resolve: Option<Subresource<'a>>,
    pub(super) keep_samples: bool,
    pub(super) discard: bool,
}

impl<'a> Attachment<'a> {
    /// Draws over what the target holds.
    pub fn new(target: impl Into<Subresource<'a>>) -> Self {
        Self {
            target: target.into(),
            clear: None,
            resolve: None,
            keep_samples: false,
            discard: false,
        }
    }

    /// Clears it first.
    #[must_use]
    pub fn clear(mut self, value: impl Into<Clear>) -> Self {
        self.clear = Some(value.into());
        self
    }

    /// Resolves its samples into a texture of the same format and size when the pass ends, and
    /// then discards them. Colours are averaged; integers, depth and stencil take sample 0.
    #[must_use]
    pub fn resolve(mut self, into: impl Into<Subresource<'a>>) -> Self {
        self.resolve = Some(into.into());
        self
    }

    /// Keeps the samples after a resolve, to load or sample later.
    #[must_use]
    pub fn keep_samples(mut self) -> Self {
        self.keep_samples = true;
        self
    }

    /// Says that nothing needs what this pass draws there, as is usual for depth. A renderbuffer
    /// or multisampled image is then empty; what another then holds is unspecified.
    #[must_use]
    pub fn discard(mut self) -> Self {
        self.discard = true;
        self
    }
}

impl<'a, T: Into<Subresource<'a>>> From<T> for Attachment<'a> {
    fn from(target: T) -> Self {
        Self::new(target)
    }
}

/// The attachments of a pass. They all have one size, which is that of the pass.
///
/// ```
/// # use scumble::*;
/// # let gpu = Gpu::new(&GpuDesc::default())?;
/// let eyes = gpu.image(&ImageDesc::new(Format::R8G8B8A8_SRGB, [64, 64]).layers(2))?;
/// let red = Attachment::new(&eyes).clear([1.0, 0.0, 0.0, 1.0]);
///
/// let mut frame = gpu.frame()?;
/// frame.pass(&PassDesc::new("stereo").color(red).samples(4).views(2))?.end();
/// frame.submit()?;
/// assert_eq!(gpu.read(eyes.layer(1))?[..4], [255, 0, 0, 255]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PassDesc<'a> {
    pub(super) name: &'a str,
    // Nothing here has a destructor, so a description borrows its images only until its last use.
    pub(super) colors: [Option<Attachment<'a>>; MAX_ATTACHMENTS],
    /// Counts those too that `colors` had no room for.
    pub(super) color_count: usize,
    pub(super) depth: Option<Attachment<'a>>,
    pub(super) samples: Option<u32>,
    pub(super) views: u32,
    pub(super) layers: u32,
    pub(super) miss: Miss,
}

impl<'a> PassDesc<'a> {
    /// A pass without attachments. Errors and debuggers show the name.
    pub fn new(name: &'a str) -> Self {
        Self {
            name,
            colors: [None; MAX_ATTACHMENTS],
            color_count: 0,
            depth: None,
            samples: None,
            views: 1,
            layers: 1,
            miss: Miss::Wait,
        }
    }

    /// Adds the next colour attachment.
    #[must_use]
    pub fn color(mut self, attachment: impl Into<Attachment<'a>>) -> Self {
        if let Some(slot) = self.colors.get_mut(self.color_count) {
            *slot = Some(attachment.into());
        }
        self.color_count += 1;
        self
    }

    /// Sets the depth and stencil attachment.
    #[must_use]
    pub fn depth(mut self, attachment: impl Into<Attachment<'a>>) -> Self {
        self.depth = Some(attachment.into());
        self
    }

    /// Draws with this many samples. Each attachment that has only one gets a pooled multisample
    /// target, which starts from the attachment's clear value or contents and is resolved into it.
    /// A renderbuffer must be cleared, and is left empty.
    #[must_use]
    pub fn samples(mut self, samples: u32) -> Self {
        self.samples = Some(samples);
        self
    }

    /// Draws everything once for each view, with `gl_ViewIndex` counting from 0. View i goes into
    /// each attachment's layer + i. Fewer than two views are no multiview.
    #[must_use]
    pub fn views(mut self, views: u32) -> Self {
        self.views = views.max(1);
        self
    }

    /// Attaches this many layers, from each attachment's own on, for `gl_Layer` to choose among.
    #[must_use]
    pub fn layers(mut self, layers: u32) -> Self {
        self.layers = layers;
        self
    }

    /// Skips a draw whose pipeline is not built yet and builds it in the background. By default
    /// the draw waits.
    #[must_use]
    pub fn skip_while_building(mut self) -> Self {
        self.miss = Miss::Skip;
        self
    }
}
