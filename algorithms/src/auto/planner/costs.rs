//! What each way of searching a group of patterns should cost, in cycles per text letter. The constants were
//! measured with AVX2, on the benchmark's texts. They decide speed, never results. One pattern has its own
//! [ladder](super::ladder).

use std::ops::Add;

use fearless_simd::Level;

use crate::ByteSet;
use crate::auto::compiled::Compiled;
use crate::auto::filters::trigram_table::LETTER_CODES;
use crate::auto::filters::{grams, planes, teddy, trigrams};
use crate::auto::hashing::hasher::LONGEST_KEY;
use crate::auto::hashing::runs::Run;
use crate::auto::hashing::sieve::{self, Sieve};

pub const SHIFT_OR: f32 = 2.0;
/// One pattern.
const PROBES: f32 = 0.08;
/// Building the planes, and then testing each pattern on them.
pub const PLANES: f32 = 0.09;
const PLANES_PER_PATTERN: f32 = 0.03;

const TEDDY_PASS: f32 = 0.19;
const TEDDY_CAPACITIES: [usize; 4] = [16, 24, 32, 48];
/// The chance that a letter of a text has a given low nibble is at least this.
const NIBBLE_CHANCE: f32 = 0.11;
/// A mispredicted branch for each position that passes, and a check for each member of its bucket.
const TEDDY_POSITION: f32 = 20.0;
const TEDDY_MEMBER: f32 = 5.0;

/// Looking up every trigram, and every other one.
const TRIGRAMS: f32 = 1.25;
const HALF_THE_TRIGRAMS: f32 = 0.7;
/// What a thousand keys add to those, by a larger table and more strangers. With half the trigrams, the strangers
/// grow with the square.
const THOUSAND_KEYS: f32 = 0.06;
const THOUSAND_KEYS_OF_HALF: f32 = 0.1;
/// Following a key that matches to its patterns, while the tables are small.
const KEY_MATCH: f32 = 30.0;

/// Hashing and testing a sample of up to 8 letters, and one of up to 16.
const SHORT_SAMPLE: f32 = 1.7;
const LONG_SAMPLE: f32 = 2.7;
/// Fetching a letter. Beyond a cache line, those between two samples are no longer fetched.
const FETCH: f32 = 0.02;
const CACHE_LINE: usize = 64;
/// Asking whether a letter is indeterminate: with vectors, and without.
const MARK: f32 = 0.06;
const SCALAR_MARK: f32 = 1.0;
/// Outside DNA, a sparse sample is copied for that.
const COPY: f32 = 7.0;
/// The samples of all patterns together: a longer stride gains less than its keys cost.
const LONGEST_STRIDE: usize = 4096;
/// From this stride on, samples are aligned: a letter less between them costs less than a second cache line.
const ALIGNED_STRIDE: usize = 56;

/// The most entries that readings may add to a table. They take some 30 bytes each while it is built.
const MOST_ADDED_ENTRIES: f32 = 6e6;
/// Making an entry, spread over a text of a hundred million letters.
const ENTRY: f32 = 60.0 / 1e8;

#[derive(Clone, Copy)]
pub enum Strategy {
    /// One pattern at a time.
    Each,
    Planes,
    Teddy {
        level: Level,
        patterns_per_pass: usize,
    },
    Trigrams {
        level: Level,
        skips: bool,
    },
    Grams {
        q: usize,
        stride: usize,
    },
}

#[derive(Clone, Copy)]
pub struct Choice {
    pub cost: f32,
    pub strategy: Strategy,
}

/// What the costs of a group depend on. That of two groups is the sum of theirs.
#[derive(Clone, Copy)]
pub struct Tally {
    pub count: usize,
    shortest: usize,
    /// By q: the readings of a typical q-gram of each run, added up.
    gram_readings: [f32; LONGEST_KEY + 1],
    /// The readings of the whole runs, which no q-gram has more of.
    run_readings: f32,
    /// How many of the runs' first eight letters should match at a position of the text.
    key_matches: f32,
    /// The patterns by how many telling letters Teddy would test.
    by_telling: [usize; teddy::WIDTH + 1],
}

impl Tally {
    pub const EMPTY: Self = Self {
        count: 0,
        shortest: usize::MAX,
        gram_readings: [0.0; LONGEST_KEY + 1],
        run_readings: 0.0,
        key_matches: 0.0,
        by_telling: [0; teddy::WIDTH + 1],
    };
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            shortest: self.shortest.min(other.shortest),
            gram_readings: std::array::from_fn(|q| self.gram_readings[q] + other.gram_readings[q]),
            run_readings: self.run_readings + other.run_readings,
            key_matches: self.key_matches + other.key_matches,
            by_telling: std::array::from_fn(|letters| self.by_telling[letters] + other.by_telling[letters]),
        }
    }
}

pub struct Costs {
    level: Option<Level>,
    is_dna: bool,
    /// Whether vectors can turn the text into a plane for each of its base letters.
    pub has_planes: bool,
    /// Over few letters, no trigram is rare.
    has_many_letters: bool,
    /// Whether the text can hold indeterminate letters, which must then be sought.
    needs_marks: bool,
    /// By q: the chance that q letters of the text equal q given ones.
    chances: [f32; LONGEST_KEY + 1],
}

fn powers(base: f32) -> [f32; LONGEST_KEY + 1] {
    let mut powers = [1.0; LONGEST_KEY + 1];
    (1..powers.len()).for_each(|exponent| powers[exponent] = powers[exponent - 1] * base);
    powers
}

fn cheaper(a: Choice, b: Choice) -> Choice {
    if b.cost < a.cost { b } else { a }
}

impl Costs {
    pub fn new(patterns: &Compiled, level: Option<Level>) -> Self {
        /// Real letters are not equally frequent.
        const SKEW: f32 = 1.04;
        let alphabet = &patterns.alphabet;
        let is_dna = alphabet.name() == "dna" && alphabet.has_five_bit_letters();
        // The patterns hint at the size of the text's alphabet. Words repeat more than their letters
        // suggest, and phrases still more.
        let numbers = 0..patterns.entries.len() as u32;
        let sample = numbers.clone().flat_map(|pattern| patterns.bytes(pattern)).take(256);
        let letters: ByteSet = sample.copied().collect();
        let least = match (alphabet.is_sequence(), letters.contains(b' ')) {
            (true, _) => 0.06,
            (false, false) => 0.1,
            (false, true) => 0.3,
        };
        let chance = (SKEW / if is_dna { 4.0 } else { letters.len() as f32 }).clamp(least, 0.6);
        // Eight letters are not of four kinds by chance, so the text should have few others.
        let is_telling = is_dna || patterns.entries.iter().map(|entry| entry.length).sum::<usize>() >= 8;
        Self {
            level,
            is_dna,
            has_planes: level.is_some() && is_telling && planes::four_bases(patterns, numbers).is_some(),
            has_many_letters: !is_dna && letters.len() >= 12,
            needs_marks: !alphabet.indeterminate().is_empty(),
            chances: powers(chance),
        }
    }

    pub fn tally(&self, patterns: &Compiled, run: &Run) -> Tally {
        let readings = run.readings as f32;
        let gram_readings = run.gram_readings(patterns);
        let key = run.length.min(trigrams::LONGEST);
        let key_matches = gram_readings[key] * self.chances[key];
        let mut by_telling = [0; teddy::WIDTH + 1];
        by_telling[teddy::Anchor::of(patterns, run.pattern).telling] = 1;
        Tally {
            count: 1,
            by_telling,
            shortest: run.length,
            gram_readings,
            run_readings: readings,
            key_matches,
        }
    }

    pub fn cheapest(&self, group: &Tally) -> Choice {
        let sampled = (1..=group.shortest.min(LONGEST_KEY)).filter_map(|q| self.grams(group, q));
        let scanned = [true, false].into_iter().filter_map(|skips| self.trigrams(group, skips));
        sampled.chain(scanned).fold(self.without_keys(group), cheaper)
    }

    pub fn without_keys(&self, group: &Tally) -> Choice {
        let count = group.count as f32;
        match self.level {
            None => Choice { cost: SHIFT_OR * count, strategy: Strategy::Each },
            Some(_) if self.has_planes => {
                Choice { cost: PLANES + PLANES_PER_PATTERN * count, strategy: Strategy::Planes }
            }
            Some(level) => {
                let teddies = TEDDY_CAPACITIES.map(|capacity| self.teddy(group, capacity, level));
                let each = Choice { cost: PROBES * count, strategy: Strategy::Each };
                teddies.into_iter().fold(each, cheaper)
            }
        }
    }

    fn teddy(&self, group: &Tally, capacity: usize, level: Level) -> Choice {
        let (count, passes) = (group.count as f32, group.count.div_ceil(capacity));
        let per_bucket = (count / (passes * teddy::BUCKETS) as f32).max(1.0);
        let letter_passes = powers(1.0 - (1.0 - self.chances[1].max(NIBBLE_CHANCE)).powf(per_bucket));
        let buckets_passing =
            |(letters, &patterns): (usize, &usize)| letter_passes[letters] * patterns as f32 / per_bucket;
        let passing: f32 = group.by_telling.iter().enumerate().map(buckets_passing).sum();
        Choice {
            cost: TEDDY_PASS * passes as f32 + passing * (TEDDY_POSITION + TEDDY_MEMBER * per_bucket),
            strategy: Strategy::Teddy { level, patterns_per_pass: group.count.div_ceil(passes) },
        }
    }

    fn trigrams(&self, group: &Tally, skips: bool) -> Option<Choice> {
        // The trigrams at a key's ends are entered for every letter beside it.
        let entries = group.run_readings * LETTER_CODES as f32;
        let level = self
            .level
            .filter(|_| self.has_many_letters && group.shortest >= 2 && entries <= MOST_ADDED_ENTRIES)?;
        let thousands = group.gram_readings[3] / 1000.0;
        let scan = match skips {
            true => HALF_THE_TRIGRAMS + THOUSAND_KEYS_OF_HALF * thousands * (1.0 + thousands),
            false => TRIGRAMS + THOUSAND_KEYS * thousands,
        };
        let cost = scan + KEY_MATCH * group.key_matches + ENTRY * group.gram_readings[trigrams::LONGEST];
        Some(Choice { cost, strategy: Strategy::Trigrams { level, skips } })
    }

    fn grams(&self, group: &Tally, q: usize) -> Option<Choice> {
        let affordable = (MOST_ADDED_ENTRIES / (group.run_readings - group.count as f32).max(1.0)) as usize;
        let stride =
            match (group.shortest - q + 1).min((LONGEST_STRIDE / group.count).max(16)).min(affordable) {
                0 => return None,
                stride @ ALIGNED_STRIDE.. => stride / 8 * 8,
                stride => stride,
            };
        let entries = group.gram_readings[q] * stride as f32;

        let (hashing, bytes) = if q > 8 { (LONG_SAMPLE, 16) } else { (SHORT_SAMPLE, 8) };
        let marking = match (self.needs_marks, self.level) {
            (false, _) => 0.0,
            (true, Some(_)) if stride >= grams::SPARSE && !self.is_dna => COPY,
            (true, Some(_)) => MARK * stride.min(bytes) as f32,
            (true, None) => SCALAR_MARK * stride.min(bytes) as f32,
        };
        let (sifting, following) = lookup(entries as usize);
        let passing = entries * self.chances[q] + Sieve::strangers(entries as usize);
        let sample =
            FETCH * stride.min(CACHE_LINE) as f32 + hashing + marking + sifting + passing * following;
        let cost = sample / stride as f32 + ENTRY * entries;
        Some(Choice { cost, strategy: Strategy::Grams { q, stride } })
    }
}

/// The cycles that tables of so many `entries` add to each sample, and to each that passes the sieve. The more entries,
/// the further from the core they lie.
fn lookup(entries: usize) -> (f32, f32) {
    match entries {
        _ if entries <= sieve::MOST_IN_BYTES => (0.0, KEY_MATCH),
        ..=16_000 => (2.2, 70.0),
        16_001..=130_000 => (3.0, 90.0),
        _ => (6.0, 150.0),
    }
}
