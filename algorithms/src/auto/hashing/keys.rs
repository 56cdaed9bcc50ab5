//! A hash table of short stretches of the patterns, the *keys*, which leads from a place in the text to
//! the patterns that may lie there. A key with indeterminate letters is entered once for each reading.

use std::ops::{Range, RangeInclusive};

use fearless_simd::Level;

use super::ambiguity::Ambiguity;
use super::hasher::{Hasher, load};
use super::sieve::Sieve;
use crate::auto::compiled::Compiled;
use crate::buckets::Buckets;

/// The letters of `pattern` from `offset` on, as many as the keys of `class` have.
#[derive(Clone, Copy)]
pub struct Key {
    pub pattern: u32,
    pub offset: u32,
    pub class: u8,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub hash: u32,
    pub pattern: u32,
    pub offset: u32,
}

pub struct Keys {
    /// A hasher for each class.
    pub hashers: Vec<Hasher>,
    pub sieve: Sieve,
    /// The lowest and the highest offset of a key.
    pub offsets: RangeInclusive<usize>,
    /// `None` if no indeterminate letter of a text can match a key.
    pub ambiguity: Option<Ambiguity>,
    pub level: Option<Level>,
    by_class: Buckets<Key>,
    bucket_shift: u32,
    entries: Buckets<Entry>,
}

impl Keys {
    /// `lengths` has one for each class.
    pub fn new(patterns: &Compiled, keys: &[Key], lengths: &[usize], level: Option<Level>) -> Self {
        let mask = patterns.alphabet.spelling_mask();
        let hasher = |(class, &length)| Hasher::new(class, length, mask);
        let hashers: Vec<_> = lengths.iter().enumerate().map(hasher).collect();
        let entries = entries(patterns, keys, &hashers);
        let bits = entries.len().max(2).next_power_of_two().ilog2();
        let bucket_shift = 32 - bits;

        let offsets = keys.iter().map(|key| key.offset as usize);
        // No indeterminate letter lies within a determinate one.
        let is_determinate = |key: &Key| patterns.entries[key.pattern as usize].is_determinate;
        let ambiguity = match patterns.within && keys.iter().all(is_determinate) {
            true => None,
            false => Ambiguity::of(&patterns.alphabet, patterns.within, level),
        };
        Self {
            hashers,
            sieve: Sieve::new(entries.iter().map(|entry| entry.hash)),
            offsets: offsets.clone().min().unwrap_or(0)..=offsets.max().unwrap_or(0),
            ambiguity,
            level,
            by_class: Buckets::new(lengths.len(), keys, |key| key.class.into()),
            bucket_shift,
            entries: Buckets::new(1 << bits, &entries, |entry| (entry.hash >> bucket_shift) as usize),
        }
    }

    #[inline(always)]
    pub fn of_class(&self, class: usize) -> &[Key] {
        self.by_class.get(class)
    }

    /// The numbers of the entries that may have `hash`.
    #[inline(always)]
    pub fn bucket(&self, hash: u32) -> Range<usize> {
        self.entries.range((hash >> self.bucket_shift) as usize)
    }

    #[inline(always)]
    pub fn entry(&self, number: u32) -> Entry {
        self.entries.items()[number as usize]
    }

    pub fn heap(&self) -> usize {
        size_of_val(&*self.hashers) + self.sieve.heap() + self.by_class.heap() + self.entries.heap()
    }
}

fn entries(patterns: &Compiled, keys: &[Key], hashers: &[Hasher]) -> Vec<Entry> {
    let (mut entries, mut readings) = (Vec::with_capacity(keys.len()), Vec::new());
    for &Key { pattern, offset, class } in keys {
        let (hasher, bytes) = (&hashers[usize::from(class)], &patterns.bytes(pattern)[offset as usize..]);
        let entry = |&product: &u64| Entry { hash: hasher.hash(product), pattern, offset };
        let product = hasher.product(load(bytes));
        if patterns.entries[pattern as usize].is_determinate {
            entries.push(entry(&product));
            continue;
        }

        readings.clear();
        readings.push(product);
        for (index, &letter) in
            patterns.letters(pattern)[offset as usize..][..hasher.length].iter().enumerate()
        {
            if !patterns.is_determinate(letter) {
                hasher.spread(&mut readings, index, bytes[index], &patterns.members(letter));
            }
        }
        // Two readings with one hash would report an occurrence twice.
        readings.sort_unstable();
        readings.dedup_by_key(|product| hasher.hash(*product));
        entries.extend(readings.iter().map(entry));
    }
    entries
}
