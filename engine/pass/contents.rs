//! Which layers of renderbuffers and multisampled images hold something.
//!
//! A frame notes its changes here, and they reach the images only when it is submitted. So a frame
//! that is dropped changes nothing.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use crate::base::{Result, bail};
use crate::resource::{Image, Span};

struct Note {
    image: Image,
    is_intact: bool,
    /// Whether the frame changes the layer, rather than only reading it.
    is_written: bool,
    /// Whether the frame counts on what earlier frames left there.
    is_inherited: bool,
}

#[derive(Default)]
pub(super) struct Contents(HashMap<(usize, u32), Note>);

impl Contents {
    /// Checks that the layers can be loaded or sampled at this point of the frame.
    pub fn require(&mut self, image: &Image, layers: Range<u32>) -> Result<()> {
        for layer in layers.filter(|_| image.desc().is_discardable()) {
            let is_intact: bool = match self.0.get(&key(image, layer)) {
                Some(note) => note.is_intact,
                None => image.is_intact(layer),
            };
            if !is_intact {
                return discarded(image, layer);
            }
            self.0.entry(key(image, layer)).or_insert_with(|| Note {
                image: image.clone(),
                is_intact,
                is_written: false,
                is_inherited: true,
            });
        }
        Ok(())
    }

    pub fn set(&mut self, span: &Span, is_intact: bool) {
        for layer in span.range().filter(|_| span.image.desc().is_discardable()) {
            let note: &mut Note = self
                .0
                .entry(key(&span.image, layer))
                .or_insert_with(|| Note {
                    image: span.image.clone(),
                    is_intact,
                    is_written: true,
                    is_inherited: false,
                });
            (note.is_intact, note.is_written) = (is_intact, true);
        }
    }

    /// Checks that no frame submitted since has discarded what this one inherits.
    pub fn verify(&self) -> Result<()> {
        let mut notes = self.0.iter();
        match notes.find(|((_, layer), note)| note.is_inherited && !note.image.is_intact(*layer)) {
            Some((&(_, layer), note)) => discarded(&note.image, layer),
            None => Ok(()),
        }
    }

    pub fn commit(&mut self) {
        for ((_, layer), note) in self.0.drain().filter(|(_, note)| note.is_written) {
            note.image.set_intact(layer, note.is_intact);
        }
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

fn key(image: &Image, layer: u32) -> (usize, u32) {
    (Arc::as_ptr(&image.0).addr(), layer)
}

fn discarded(image: &Image, layer: u32) -> Result<()> {
    bail!(
        Discarded,
        "layer {layer} of {image} holds nothing: it was never drawn, or a resolve or `discard` \
         let it go; clear it, or set keep_samples on the pass that resolves it"
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ErrorKind, Format, ImageDesc};

    fn samples() -> Image {
        Image::imaginary(
            &ImageDesc::new(Format::R8_UNORM, [4, 4])
                .layers(2)
                .samples(4),
        )
    }

    fn leave(image: &Image, layer: u32, is_intact: bool) -> Contents {
        let mut frame = Contents::default();
        frame.set(&image.layer(layer).own_span().unwrap(), is_intact);
        frame
    }

    #[test]
    fn discarded_samples_are_refused_layer_by_layer() {
        let image = samples();
        leave(&image, 0, true).commit();
        leave(&image, 1, true).commit();
        let mut frame = leave(&image, 1, false);
        frame.require(&image, 0..1).unwrap();
        let error = frame.require(&image, 0..2).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Discarded);
        assert!(error.message().contains("layer 1") && error.message().contains("keep_samples"));
    }

    #[test]
    fn only_a_submitted_frame_discards_and_a_frame_that_it_overtakes_is_refused() {
        let image = samples();
        leave(&image, 0, true).commit();
        drop(leave(&image, 0, false));
        let mut reader = Contents::default();
        reader.require(&image, 0..1).unwrap();
        reader.verify().unwrap();
        leave(&image, 0, false).commit();
        assert_eq!(reader.verify().unwrap_err().kind(), ErrorKind::Discarded);
    }
}
