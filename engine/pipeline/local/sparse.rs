//! The map that every draw looks in.
//!
//! A draw waits for each load of a lookup in turn, and the driver's writes keep pushing the map out
//! of the nearest cache. `HashMap` loads its control bytes and then the entry. This one is kept
//! nearly empty instead, so that the first slot is nearly always right and a hit is one load.

use std::hash::{BuildHasher, Hash};

/// At least this many slots stand for each entry, while the map is small.
const SPARSENESS: usize = 16;
/// A map with more entries misses the caches anyway, and is let fill to half.
const SMALL: usize = 128;

/// On a cache line of its own.
#[repr(align(64))]
struct Slot<K, V>(Option<(K, V)>);

/// Entries are added, and only ever removed all at once.
pub(super) struct SparseMap<K, V, S = foldhash::fast::RandomState> {
    /// Their number is zero or a power of two. A key whose slot is taken has the next free one.
    slots: Vec<Slot<K, V>>,
    len: usize,
    hasher: S,
}

impl<K: Hash + Eq, V, S: BuildHasher + Default> SparseMap<K, V, S> {
    pub fn new() -> Self {
        Self {
            slots: Vec::new(),
            len: 0,
            hasher: S::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The index and the value of a key.
    #[inline(always)]
    pub fn get(&self, key: &K) -> Option<(usize, &V)> {
        let mut index: usize = self.hasher.hash_one(key) as usize;
        loop {
            index &= self.slots.len().checked_sub(1)?;
            let (known, value) = self.slots[index].0.as_ref()?;
            if known == key {
                return Some((index, value));
            }
            index += 1;
        }
    }

    pub fn at(&mut self, index: usize) -> Option<&mut V> {
        self.slots[index].0.as_mut().map(|(_, value)| value)
    }

    /// `key` is not in the map yet.
    pub fn insert(&mut self, key: K, value: V) -> &V {
        self.len += 1;
        let wanted: usize = (SPARSENESS * self.len.min(SMALL)).max(2 * self.len);
        if wanted > self.slots.len() {
            let empty = (0..wanted.next_power_of_two()).map(|_| Slot(None));
            let old: Vec<Slot<K, V>> = std::mem::replace(&mut self.slots, empty.collect());
            for (key, value) in old.into_iter().filter_map(|slot| slot.0) {
                self.place(key, value);
            }
        }
        self.place(key, value)
    }

    fn place(&mut self, key: K, value: V) -> &V {
        let last: usize = self.slots.len() - 1;
        let mut index: usize = self.hasher.hash_one(&key) as usize & last;
        while self.slots[index].0.is_some() {
            index = (index + 1) & last;
        }
        &self.slots[index].0.insert((key, value)).1
    }

    pub fn clear(&mut self) {
        (self.slots, self.len) = (Vec::new(), 0);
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
        let mut map: SparseMap<usize, String, S> = SparseMap::new();
        for _ in 0..2 {
            for key in 0..300 {
                assert_eq!(map.get(&key), None);
                assert_eq!(*map.insert(key, key.to_string()), key.to_string());
                assert!((0..=key).all(|old| *map.get(&old).unwrap().1 == old.to_string()));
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
