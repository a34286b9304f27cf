//! A bounded map that drops what has gone longest unused.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard};

pub(super) struct Entry<V> {
    last_used: AtomicU64,
    pub value: V,
}

impl<V> Entry<V> {
    pub fn touch(&self, time: u64) {
        self.last_used.store(time, Relaxed);
    }
}

/// Eviction only forgets an entry. It lives on with those who hold it, such as a frame in flight.
pub(super) struct Store<K, V, S = foldhash::fast::RandomState> {
    entries: RwLock<HashMap<K, Arc<Entry<V>>, S>>,
    capacity: usize,
    clock: AtomicU64,
    evicted: AtomicU64,
}

impl<K: Hash + Eq + Clone, V, S: BuildHasher + Default> Store<K, V, S> {
    pub fn new(capacity: usize) -> Self {
        Self {
            entries: RwLock::default(),
            capacity,
            clock: AtomicU64::new(1),
            evicted: AtomicU64::new(0),
        }
    }

    /// A time later than any given before.
    pub fn tick(&self) -> u64 {
        self.clock.fetch_add(1, Relaxed)
    }

    /// Threads that ask for one new key all get one entry.
    pub fn entry(&self, key: &K, make: impl FnOnce() -> V) -> Arc<Entry<V>> {
        let now: u64 = self.tick();
        if let Some(entry) = self.read().get(key) {
            entry.touch(now);
            return Arc::clone(entry);
        }
        // Declared first, so that they are destroyed after the lock is released.
        let mut dropped: Vec<Arc<Entry<V>>> = Vec::new();
        let mut entries = self.entries.write().unwrap_or_else(PoisonError::into_inner);
        if entries.len() >= self.capacity && !entries.contains_key(key) {
            // An eighth at a time keeps the search's cost for each insertion constant.
            let count: usize = entries.len().div_ceil(8);
            let mut times: Vec<u64> = entries
                .values()
                .map(|e| e.last_used.load(Relaxed))
                .collect();
            let newest_to_go: u64 = *times.select_nth_unstable(count - 1).1;
            let old = entries.extract_if(|_, entry| entry.last_used.load(Relaxed) <= newest_to_go);
            dropped.extend(old.take(count).map(|(_, entry)| entry));
            self.evicted.fetch_add(dropped.len() as u64, Relaxed);
        }
        Arc::clone(entries.entry(key.clone()).or_insert_with(|| {
            Arc::new(Entry {
                last_used: AtomicU64::new(now),
                value: make(),
            })
        }))
    }

    /// Every entry, the most recently used first.
    pub fn recent(&self) -> Vec<Arc<Entry<V>>> {
        let mut all: Vec<Arc<Entry<V>>> = self.read().values().cloned().collect();
        all.sort_by_cached_key(|entry| std::cmp::Reverse(entry.last_used.load(Relaxed)));
        all
    }

    pub fn len(&self) -> usize {
        self.read().len()
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    pub fn evicted(&self) -> u64 {
        self.evicted.load(Relaxed)
    }

    fn read(&self) -> RwLockReadGuard<'_, HashMap<K, Arc<Entry<V>>, S>> {
        self.entries.read().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_store_forgets_the_least_recently_used() {
        let store: Store<u32, u32> = Store::new(4);
        let held = store.entry(&1, || 10);
        for key in [0, 2, 3, 0, 4] {
            store.entry(&key, || key * 10);
        }
        let left: Vec<u32> = store.recent().iter().map(|entry| entry.value).collect();
        assert_eq!(left, [40, 0, 30, 20]);
        assert_eq!((store.evicted(), held.value), (1, 10));
    }
}
