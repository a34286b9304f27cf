//! One thread's resources, frames and reads, and the calls outside passes.

use std::any::Any;
use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use scumble::{
    Advanced, Buffer, Clear, ErrorKind, Format, Frame, Gpu, ImageDesc, Program, Readback, Region,
    Sampler, SamplerDesc,
};

use super::Tally;
use super::dice::Dice;
use super::model::{Byte, Bytes, Cells, Effect, Picture};
use crate::kit::{COVER, RGBA, color, flat, tiles};

/// What all threads draw with.
#[derive(Clone)]
pub struct Props {
    gpu: Option<Gpu>,
    pub flat: Program,
    pub tiles: Program,
    pub sampler: Sampler,
    pub mesh: Buffer,
    pub indices: Buffer,
    /// A draw of the mesh, whether read as plain or as indexed.
    pub command: Buffer,
}

impl Props {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            gpu: Some(gpu.clone()),
            flat: flat(gpu).unwrap(),
            tiles: tiles(gpu).unwrap(),
            sampler: gpu.sampler(&SamplerDesc::default()).unwrap(),
            mesh: gpu.buffer_with("mesh", &COVER).unwrap(),
            indices: gpu.buffer_with("indices", &[0u16, 1, 2]).unwrap(),
            command: gpu.buffer_with("command", &[3u32, 1, 0, 0, 0]).unwrap(),
        }
    }
}

pub struct OpenFrame {
    pub frame: Frame,
    pub effects: Vec<Effect>,
    pub has_leaked_pass: bool,
}

/// A read, and what it should give once its frame has been submitted.
struct Awaited(Readback, Rc<OnceCell<Vec<Byte>>>, Cells);

enum Place {
    Texels(Picture, u32, Range<u32>, [u32; 4]),
    Bytes(Bytes, Range<u64>),
}

impl Place {
    fn region(&self) -> Region<'_> {
        match self {
            Self::Texels(of, level, layers, rect) => {
                of.image.level(*level).layers(layers.clone()).rect(*rect)
            }
            Self::Bytes(of, range) => of.buffer.slice(range.clone()).into(),
        }
    }

    fn cells(&self) -> Cells {
        match self {
            Self::Texels(of, level, layers, rect) => of.cells(*level, layers.clone(), Some(*rect)),
            Self::Bytes(of, range) => of.cells(range.clone()),
        }
    }

    /// Right for a sensible place, and small for any.
    fn length(&self) -> usize {
        let length = match self {
            Self::Texels(_, _, layers, [_, _, width, height]) => {
                let factors = [4, layers.len(), *width as usize, *height as usize];
                factors.into_iter().fold(1, usize::wrapping_mul)
            }
            Self::Bytes(_, range) => range.end.wrapping_sub(range.start) as usize,
        };
        length % (1 << 16)
    }
}

pub struct World {
    pub dice: Dice,
    pub tally: Tally,
    /// Our own, and another `Gpu`'s.
    pub props: [Props; 2],
    pub pictures: Vec<Picture>,
    pub may_forget: bool,
    buffers: Vec<Bytes>,
    frames: Vec<OpenFrame>,
    reads: Vec<Awaited>,
}

impl World {
    pub fn new(props: [Props; 2], dice: Dice, may_forget: bool) -> Self {
        Self {
            dice,
            tally: Tally::default(),
            props,
            pictures: Vec::new(),
            may_forget,
            buffers: Vec::new(),
            frames: Vec::new(),
            reads: Vec::new(),
        }
    }

    pub fn play(mut self, steps: usize) -> Tally {
        (0..steps).for_each(|_| self.step());
        self.props[0].gpu = None;
        (0..steps / 20).for_each(|_| self.step());

        fn boxed<T: Any>(all: Vec<T>) -> impl Iterator<Item = Box<dyn Any>> {
            all.into_iter().map(|one| Box::new(one) as _)
        }
        let resources = boxed(self.pictures).chain(boxed(self.buffers));
        let work = boxed(self.frames).chain(boxed(self.reads));
        let mut rest: Vec<_> = resources
            .chain(work)
            .chain(boxed(self.props.into()))
            .collect();
        self.dice.shuffle(&mut rest);
        self.tally
    }

    /// A step with nothing to work on does nothing.
    fn step(&mut self) {
        let _: Option<()> = match self.dice.index(32) {
            0..=2 => self.make_image(),
            3 => self.make_buffer(),
            4 => self.drop_something(),
            5 => self.write_at_once(),
            6..=7 => self.read_at_once(),
            8..=10 => self.submit(),
            11..=13 => self.collect(),
            14..=15 => self.record(Self::write),
            16..=18 => self.record(Self::read),
            19 => self.record(Self::composite),
            _ => self.record(Self::pass),
        };
    }

    fn maker(&mut self) -> Option<(Gpu, bool)> {
        let is_foreign = self.dice.is_wild();
        Some((self.props[usize::from(is_foreign)].gpu.clone()?, is_foreign))
    }

    pub fn clear_value(&mut self, format: Format) -> Clear {
        let dice = &mut self.dice;
        match format {
            _ if dice.is_wild() => [(); 4].map(|()| dice.wild_float()).into(),
            _ if dice.is_wild() => dice.wild_float().into(),
            Format::D32_SFLOAT | Format::D32_SFLOAT_S8_UINT => 1.0.into(),
            Format::R32_UINT => [u32::MAX; 4].into(),
            _ => color(dice.texel()).into(),
        }
    }

    fn make_image(&mut self) -> Option<()> {
        const OTHERS: [Format; 8] = [
            Format::D32_SFLOAT,
            Format::D32_SFLOAT_S8_UINT,
            Format::R32_UINT,
            Format::R16G16_SFLOAT,
            Format::BC1_RGB_UNORM_BLOCK,
            Format::R8G8B8_UNORM,
            Format::UNDEFINED,
            Format::from_raw(-7),
        ];
        let (gpu, is_foreign) = self.maker()?;
        let dice = &mut self.dice;
        let format = if dice.one_in(4) {
            dice.pick(&OTHERS)
        } else {
            RGBA
        };
        let side = dice.pick(&[8, 8, 8, 16]);
        let mut desc = ImageDesc::new(format, [side; 2].map(|side| dice.or_wild(side)));
        desc = match dice.index(8) {
            0 => desc.cube(),
            1 => desc.slices(dice.or_wild(4)),
            2 => desc,
            _ => desc.layers(dice.or_wild(4)),
        };
        desc = match dice.index(8) {
            0 | 1 => desc.samples(dice.or_wild(4)),
            2 => desc.samples(dice.pick(&[1, 4])).renderbuffer(),
            _ => desc.levels(dice.or_wild(side / 8)),
        };
        if dice.one_in(2) {
            desc = desc.fill(self.clear_value(format));
        }
        desc.name = format!(
            "image {:?}",
            self.tally.calls.get("image").unwrap_or(&[0; 2])[0]
        );
        let image = self.tally.note("image", gpu.image(&desc))?;
        self.pictures.push(Picture::new(image, is_foreign));
        Some(())
    }

    fn make_buffer(&mut self) -> Option<()> {
        let (gpu, is_foreign) = self.maker()?;
        let size = self.dice.below(70);
        let (made, contents) = if self.dice.one_in(2) {
            (
                gpu.buffer("zeros\0", size.into()),
                vec![0; size as usize % 128],
            )
        } else {
            let contents = self.dice.bytes(size as usize % 128);
            (gpu.buffer_with("", &contents), contents)
        };
        let buffer = self.tally.note("buffer", made)?;
        self.buffers.push(Bytes::new(buffer, &contents, is_foreign));
        Some(())
    }

    fn drop_something(&mut self) -> Option<()> {
        let dice = &mut self.dice;
        match dice.index(6) {
            0 => take(dice, &mut self.buffers).map(drop),
            1 => take(dice, &mut self.reads).map(drop),
            2 => take(dice, &mut self.frames).map(|open| drop_elsewhere(open.frame)),
            _ => take(dice, &mut self.pictures).map(|picture| drop_elsewhere(picture.image)),
        }
    }

    pub fn picture(&mut self) -> Option<Picture> {
        (!self.pictures.is_empty()).then(|| self.dice.pick(&self.pictures))
    }

    fn place(&mut self) -> Option<Place> {
        if !self.buffers.is_empty() && self.dice.one_in(5) {
            let bytes = self.dice.pick(&self.buffers);
            let range = self.dice.byte_range(bytes.buffer.size());
            return Some(Place::Bytes(bytes, range));
        }
        let picture = self.picture()?;
        let desc = picture.image.desc().clone();
        let level = self.dice.below(desc.levels);
        let ([width, height], layers) = (desc.size_at(level), desc.layers_at(level));
        Some(match self.dice.one_in(2) {
            true => Place::Texels(picture, level, 0..layers, [0, 0, width, height]),
            false => Place::Texels(
                picture,
                level,
                self.dice.range(layers),
                self.dice.rect([width, height]),
            ),
        })
    }

    fn data_for(&mut self, place: &Place) -> Vec<u8> {
        let length = self.dice.or_wild(place.length() as u32);
        self.dice.bytes(length as usize % (1 << 16))
    }

    fn write_at_once(&mut self) -> Option<()> {
        let (gpu, place) = (self.props[0].gpu.clone()?, self.place()?);
        let data = self.data_for(&place);
        self.tally.note("write", gpu.write(place.region(), &data))?;
        place.cells().write(data)();
        Some(())
    }

    fn read_at_once(&mut self) -> Option<()> {
        let (gpu, place) = (self.props[0].gpu.clone()?, self.place()?);
        let bytes = self.tally.note("read", gpu.read(place.region()))?;
        let cells = place.cells();
        self.compare(&cells, &bytes, &cells.get());
        Some(())
    }

    /// Adds to one of the open frames, or to a new one.
    fn record(&mut self, call: fn(&mut Self, &mut OpenFrame) -> Option<()>) -> Option<()> {
        let mut open = if self.frames.is_empty() || self.frames.len() < 3 && self.dice.one_in(6) {
            OpenFrame {
                frame: self.props[0].gpu.as_ref()?.frame().unwrap(),
                effects: Vec::new(),
                has_leaked_pass: false,
            }
        } else {
            take(&mut self.dice, &mut self.frames)?
        };
        let done = call(self, &mut open);
        self.frames.push(open);
        done
    }

    fn write(&mut self, open: &mut OpenFrame) -> Option<()> {
        let place = self.place()?;
        let data = self.data_for(&place);
        self.tally
            .note("write", open.frame.write(place.region(), &data))?;
        open.effects.push(place.cells().write(data));
        Some(())
    }

    fn read(&mut self, open: &mut OpenFrame) -> Option<()> {
        let place = self.place()?;
        let read = self.tally.note("read", open.frame.read(place.region()))?;
        let (cells, expected) = (place.cells(), Rc::new(OnceCell::new()));
        self.reads
            .push(Awaited(read, expected.clone(), cells.clone()));
        open.effects
            .push(Box::new(move || expected.set(cells.get()).unwrap()));
        Some(())
    }

    fn composite(&mut self, open: &mut OpenFrame) -> Option<()> {
        let (source, target) = (self.spot(None, |_| true)?, self.spot(None, |_| true)?);
        let done = open
            .frame
            .composite(source.part(), target.part(), Advanced::Hue);
        self.tally.note("composite", done)?;
        source.cells(1, None);
        open.effects.push(target.cells(1, None).fill(None));
        Some(())
    }

    fn submit(&mut self) -> Option<()> {
        let open = take(&mut self.dice, &mut self.frames)?;
        let submitted = open.frame.submit();
        match submitted.as_ref().map_err(|error| error.kind()) {
            Ok(_) | Err(ErrorKind::Discarded) => assert!(!open.has_leaked_pass),
            Err(kind) => assert!(open.has_leaked_pass && kind == ErrorKind::OutOfOrder),
        }
        self.tally.note("submit", submitted)?;
        open.effects.into_iter().for_each(|effect| effect());
        Some(())
    }

    fn collect(&mut self) -> Option<()> {
        let Awaited(read, expected, cells) = take(&mut self.dice, &mut self.reads)?;
        let bytes = self.tally.note("collect", read.wait());
        assert_eq!(bytes.is_some(), expected.get().is_some());
        match expected.get() {
            Some(expected) => self.compare(&cells, &bytes?, expected),
            None if self.dice.one_in(2) => self.reads.push(Awaited(read, expected, cells)),
            None => {}
        }
        Some(())
    }

    fn compare(&mut self, cells: &Cells, bytes: &[u8], expected: &[Byte]) {
        cells.trace("compared");
        assert!(expected.is_empty() || expected.len() == bytes.len());
        let pairs = bytes.iter().zip(expected).enumerate();
        let known = pairs.filter_map(|(index, (&byte, &expected))| Some((index, byte, expected?)));
        self.tally.bytes_compared += known.clone().count() as u64;
        let wrong: Vec<_> = known
            .filter(|(_, byte, expected)| byte != expected)
            .collect();
        assert!(wrong.is_empty(), "(index, byte, expected): {wrong:?}");
    }
}

fn take<T>(dice: &mut Dice, all: &mut Vec<T>) -> Option<T> {
    (!all.is_empty()).then(|| all.swap_remove(dice.index(all.len())))
}

fn drop_elsewhere(handle: impl Send + 'static) {
    std::thread::spawn(move || drop(handle)).join().unwrap();
}
