//! Values that are mostly sensible and sometimes wild.

use std::ops::Range;

pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.0.u32(..count) == 0
    }

    pub fn is_wild(&mut self) -> bool {
        self.one_in(30)
    }

    pub fn index(&mut self, length: usize) -> usize {
        self.0.usize(..length)
    }

    pub fn pick<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.index(all.len())].clone()
    }

    /// `sensible`, or a number near some edge.
    pub fn or_wild(&mut self, sensible: u32) -> u32 {
        if !self.is_wild() {
            return sensible;
        }
        let (less, more) = (sensible.wrapping_sub(1), sensible.wrapping_add(1));
        self.pick(&[0, less, more, 7, 33, 1 << 31, u32::MAX - 1, u32::MAX])
    }

    pub fn below(&mut self, limit: u32) -> u32 {
        let sensible = self.0.u32(..limit.max(1));
        self.or_wild(sensible)
    }

    /// Mostly some part of `0..limit`.
    pub fn range(&mut self, limit: u32) -> Range<u32> {
        let start = self.0.u32(..limit.max(1));
        let end = self.0.u32(start + 1..=limit.max(1));
        self.or_wild(start)..self.or_wild(end)
    }

    pub fn byte_range(&mut self, limit: u64) -> Range<u64> {
        let Range { start, end } = self.range(limit as u32);
        let widen = |at: u32| i64::from(at.cast_signed()).cast_unsigned();
        widen(start)..widen(end)
    }

    /// Mostly `[x, y, width, height]` within `size`.
    pub fn rect(&mut self, size: [u32; 2]) -> [u32; 4] {
        let [x, y] = size.map(|length| self.range(length));
        let length = |range: &Range<u32>| range.end.wrapping_sub(range.start);
        [x.start, y.start, length(&x), length(&y)]
    }

    pub fn wild_float(&mut self) -> f32 {
        self.pick(&[
            0.0,
            -0.0,
            0.5,
            1.0,
            4.0,
            -4.0,
            1e30,
            f32::NAN,
            f32::INFINITY,
            f32::MIN,
        ])
    }

    pub fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.0.u8(..)).collect()
    }

    /// Dim, so that several can be added before the sum is clamped.
    pub fn texel(&mut self) -> [u8; 4] {
        [(); 4].map(|()| self.0.u8(..100))
    }

    pub fn shuffle<T>(&mut self, all: &mut [T]) {
        self.0.shuffle(all);
    }
}
