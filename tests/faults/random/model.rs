//! What images and buffers should hold, byte by byte.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use scumble::{Buffer, Clear, Image};

use crate::kit::RGBA;

/// None where the API promises nothing, or the model does not know.
pub type Byte = Option<u8>;
type Store = Rc<RefCell<Vec<Byte>>>;

/// What a recorded call does to the model when its frame is submitted.
pub type Effect = Box<dyn FnOnce()>;

/// Some bytes of one resource, in the order in which they are read. It does not keep the resource.
#[derive(Clone, Default)]
pub struct Cells {
    store: Store,
    places: Vec<usize>,
    name: String,
}

impl Cells {
    pub fn get(&self) -> Vec<Byte> {
        let store = self.store.borrow();
        self.places.iter().map(|&place| store[place]).collect()
    }

    /// Shown if the test fails, which gives each resource's history.
    pub fn trace(&self, what: impl std::fmt::Display) {
        let thread = std::thread::current();
        println!("{}: {}: {what}", thread.name().unwrap(), self.name);
    }

    /// `change` gets each byte's position among these cells, and its value.
    pub fn update(&self, mut change: impl FnMut(usize, Byte) -> Byte) {
        let mut store = self.store.borrow_mut();
        for (index, &place) in self.places.iter().enumerate() {
            store[place] = change(index, store[place]);
        }
    }

    pub fn fill(self, texel: Option<[u8; 4]>) -> Effect {
        Box::new(move || {
            self.trace(format_args!("filled with {texel:?}"));
            self.update(|index, _| Some(texel?[index % 4]));
        })
    }

    pub fn write(self, bytes: Vec<u8>) -> Effect {
        assert!(self.places.is_empty() || self.places.len() == bytes.len());
        Box::new(move || {
            self.trace("written");
            self.update(|index, _| Some(bytes[index]));
        })
    }

    pub fn copy_from(self, source: Self) -> Effect {
        assert_eq!(self.places.len(), source.places.len());
        Box::new(move || {
            self.trace(format_args!("resolved from {}", source.name));
            let bytes = source.get();
            self.update(|index, _| bytes[index]);
        })
    }
}

/// The bytes of a clear value, if it is a colour that RGBA8 holds exactly.
pub fn texel_of(clear: Clear) -> Option<[u8; 4]> {
    let Clear::Float(color) = clear else {
        return None;
    };
    let bytes = color.map(|channel| (channel * 255.0).round() as u8);
    (crate::kit::color(bytes) == color).then_some(bytes)
}

/// Only plain RGBA8 is modelled. Images of other formats have no cells.
#[derive(Clone)]
pub struct Picture {
    pub image: Image,
    is_foreign: bool,
    levels: Vec<Store>,
}

impl Picture {
    pub fn new(image: Image, is_foreign: bool) -> Self {
        let desc = image.desc();
        let first = (desc.fill).map_or((!desc.renderbuffer).then_some([0; 4]), texel_of);
        let level = |level| {
            let [width, height] = desc.size_at(level);
            let bytes = (4 * width * height * desc.layers_at(level)) as usize;
            Rc::new(
                (0..bytes)
                    .map(|i| Some(first?[i % 4]))
                    .collect::<Vec<Byte>>()
                    .into(),
            )
        };
        let levels = (0..desc.levels)
            .filter(|_| desc.format == RGBA)
            .map(level)
            .collect();
        Self {
            image,
            is_foreign,
            levels,
        }
    }

    /// For a call that was accepted, and so must lie within the image.
    pub fn cells(&self, level: u32, layers: Range<u32>, rect: Option<[u32; 4]>) -> Cells {
        let desc = self.image.desc();
        let [width, height] = desc.size_at(level);
        let [x, y, across, down] = rect.unwrap_or([0, 0, width, height]);
        assert!(!self.is_foreign, "another Gpu's image was accepted");
        assert!(
            level < desc.levels
                && layers.start < layers.end
                && layers.end <= desc.layers_at(level)
                && x + across <= width
                && y + down <= height,
            "level {level}, layers {layers:?} and {rect:?} of {desc:?} were accepted"
        );
        let Some(store) = self.levels.get(level as usize).cloned() else {
            return Cells::default();
        };
        let (name, samples) = (&desc.name, desc.samples);
        let name = format!("{name} ({samples}x), level {level}, layers {layers:?}, {rect:?}");
        let rows = layers.flat_map(|layer| (y..y + down).map(move |row| layer * height + row));
        let bytes = rows.flat_map(|row| 4 * (row * width + x)..4 * (row * width + x + across));
        let places = bytes.map(|place| place as usize).collect();
        Cells {
            store,
            places,
            name,
        }
    }
}

#[derive(Clone)]
pub struct Bytes {
    pub buffer: Buffer,
    is_foreign: bool,
    store: Store,
}

impl Bytes {
    pub fn new(buffer: Buffer, contents: &[u8], is_foreign: bool) -> Self {
        let contents: Vec<Byte> = contents.iter().copied().map(Some).collect();
        Self {
            buffer,
            is_foreign,
            store: Rc::new(contents.into()),
        }
    }

    /// For a call that was accepted.
    pub fn cells(&self, range: Range<u64>) -> Cells {
        assert!(!self.is_foreign, "another Gpu's buffer was accepted");
        assert!(range.start < range.end && range.end <= self.buffer.size());
        Cells {
            name: format!("bytes {range:?}"),
            store: self.store.clone(),
            places: range.map(|place| place as usize).collect(),
        }
    }
}
