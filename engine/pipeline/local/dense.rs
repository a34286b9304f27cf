//! The map that every draw looks in.
//!
//! `HashMap` searches sixteen slots at once, which pays in a crowded table. This one is kept nearly
//! empty, so the first slot is nearly always right, and a hit is two loads and a comparison. It can
//! afford that because a slot is only an index.

use std::hash::{BuildHasher, Hash};

/// At least this many slots stand for each entry.
const SPARSENESS: usize = 8;
/// No entry has this index.
const EMPTY: u32 = u32::MAX;

/// Entries are added, and only ever removed all at once.
pub(super) struct DenseMap<K, V, S = foldhash::fast::RandomState> {
    /// Their number is a power of two. A key whose slot is taken has the next free one.
    slots: Vec<u32>,
    entries: Vec<(K, V)>,
    hasher: S,
}

impl<K: Hash + Eq, V, S: BuildHasher + Default> DenseMap<K, V, S> {
    pub fn new() -> Self {
        Self {
            slots: vec![EMPTY; SPARSENESS],
            entries: Vec::new(),
            hasher: S::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The index and the value of a key.
    #[inline(always)]
    pub fn get(&self, key: &K) -> Option<(usize, &V)> {
        let mut slot: usize = self.hasher.hash_one(key) as usize;
        loop {
            let index: usize = self.slots[slot & (self.slots.len() - 1)] as usize;
            let (known, value) = self.entries.get(index)?;
            if known == key {
                return Some((index, value));
            }
            slot = slot.wrapping_add(1);
        }
    }

    pub fn at(&mut self, index: usize) -> &mut V {
        &mut self.entries[index].1
    }

    /// `key` is not in the map yet.
    pub fn insert(&mut self, key: K, value: V) -> &V {
        let new: usize = self.len();
        self.entries.push((key, value));
        if self.len() * SPARSENESS > self.slots.len() {
            self.slots = vec![EMPTY; 2 * self.slots.len()];
            (0..new).for_each(|index| self.place(index));
        }
        self.place(new);
        self.at(new)
    }

    fn place(&mut self, index: usize) {
        let last: usize = self.slots.len() - 1;
        let mut slot: usize = self.hasher.hash_one(&self.entries[index].0) as usize & last;
        while self.slots[slot] != EMPTY {
            slot = (slot + 1) & last;
        }
        self.slots[slot] = index as u32;
    }

    pub fn clear(&mut self) {
        self.slots.fill(EMPTY);
        self.entries.clear();
    }
}

#[cfg(test)]
mod tests {
    use std::hash::{BuildHasherDefault, Hasher};

    use super::*;

    /// Sends every key to the last slot, so that each search also wraps round.
    #[derive(Default)]
    struct Constant;

    impl Hasher for Constant {
        fn write(&mut self, _: &[u8]) {}

        fn finish(&self) -> u64 {
            u64::MAX
        }
    }

    fn holds_exactly_what_was_inserted<S: BuildHasher + Default>() {
        let mut map: DenseMap<usize, String, S> = DenseMap::new();
        for _ in 0..2 {
            for key in 0..100 {
                assert_eq!(map.get(&key), None);
                assert_eq!(*map.insert(key, key.to_string()), key.to_string());
                assert!((0..=key).all(|old| map.get(&old) == Some((old, &old.to_string()))));
            }
            map.clear();
        }
    }

    #[test]
    fn keys_are_found_through_growing_and_clearing() {
        holds_exactly_what_was_inserted::<foldhash::fast::RandomState>();
    }

    #[test]
    fn keys_with_one_hash_stay_apart() {
        holds_exactly_what_was_inserted::<BuildHasherDefault<Constant>>();
    }
}
