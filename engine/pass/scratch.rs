//! The pool of images that passes borrow.
//!
//! Nothing in one outlasts the pass that borrows it, and barriers order its uses on the queue. So
//! every frame, in flight or on another thread, can share the same image.

use std::sync::{Arc, Mutex};

use crate::base::Result;
use crate::format::Format;
use crate::gpu::{Device, lock};
use crate::resource::{Image, ImageDesc, Span};

/// An image that no frame has used for this long is freed.
const IDLE_FRAMES: u64 = 120;
/// While a window is dragged, every frame has a new size. Only so many old ones stay.
const IDLE_SIZES: usize = 3;

/// What an image is borrowed for. Images that one pass needs at once differ in this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// A renderbuffer that stands in for the attachment with this index.
    Samples(usize),
    /// The same, for a pass that neither loads nor stores it, where only those can be transient.
    FleetingSamples(usize),
    /// A texture that a layer is copied into.
    Copy(usize),
    /// A texture for the attachment with this index to be resolved through.
    Detour(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Shape {
    purpose: Purpose,
    format: Format,
    samples: u32,
    layers: u32,
}

#[derive(Default)]
struct Pool {
    frame: u64,
    /// Each with the frame that last used it.
    images: Vec<(Shape, Image, u64)>,
}

#[derive(Default)]
pub(crate) struct Scratch(Mutex<Pool>);

impl Scratch {
    /// Layers of the size and format of `like`. Their first use must not count on their layout.
    pub(super) fn borrow(
        &self,
        device: &Arc<Device>,
        purpose: Purpose,
        like: &Span,
        samples: u32,
    ) -> Result<Span> {
        let (format, layers, size) = (like.image.desc().format, like.layers, like.size());
        let shape = Shape {
            purpose,
            format,
            samples,
            layers,
        };
        let span = |image: &Image| Span {
            image: image.clone(),
            level: 0,
            layer: 0,
            layers,
        };
        let mut pool = lock(&self.0);
        let now: u64 = pool.frame;
        let mut images = pool.images.iter_mut();
        if let Some((_, image, used)) = images.find(|e| e.0 == shape && e.1.desc().size == size) {
            *used = now;
            return Ok(span(image));
        }

        pool.images
            .sort_by_key(|&(_, _, used)| std::cmp::Reverse(used));
        let mut idle_sizes: usize = 0;
        pool.images.retain(|&(other, _, used)| {
            idle_sizes += usize::from(other == shape && used + 1 < now);
            other != shape || idle_sizes < IDLE_SIZES
        });
        let mut desc = ImageDesc::new(format, size).layers(layers).samples(samples);
        desc.is_fleeting = matches!(purpose, Purpose::FleetingSamples(_));
        desc.renderbuffer = desc.is_fleeting || matches!(purpose, Purpose::Samples(_));
        let image: Image = Image::new(device, &desc.name(format!("pooled {samples}x")))
            .map_err(|error| error.within(format_args!("a pooled {samples}x image")))?;
        pool.images.push((shape, image.clone(), now));
        Ok(span(&image))
    }

    pub fn next_frame(&self) {
        let mut pool = lock(&self.0);
        pool.frame += 1;
        let now: u64 = pool.frame;
        pool.images
            .retain(|&(_, _, used)| used + IDLE_FRAMES >= now);
    }

    pub fn clear(&self) {
        lock(&self.0).images.clear();
    }
}
