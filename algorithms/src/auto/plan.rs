//! Divides the patterns into groups, and chooses each group's filters by a rough cost in cycles per
//! text letter. The constants were measured with AVX2; they decide speed, never results.

use fearless_simd::Level;

use super::codes::Codes;
use super::compiled::Compiled;
use super::grams::{Grams, LONGEST_GRAM};
use super::planes::{self, Planes};
use super::teddy::{self, Teddy};
use crate::ByteSet;

const LONGEST_STRIDE: usize = 4096;
/// Patterns whose runs are at least this long are not told apart in a set.
const LONG_RUN: usize = 40;
const TEDDY_CAPACITIES: [usize; 4] = [16, 24, 40, 64];

const SHIFT_OR_COST: f32 = 2.0;
const PROBES_COST: f32 = 0.1;
const TEDDY_COST: f32 = 0.33;
/// The vector filters hide the fetching of the text behind their work; sampling does not.
const FETCH_COST: f32 = 0.07;
const PASSED_SAMPLE_COST: f32 = 35.0;

/// A pattern's longest run of determinate letters.
#[derive(Clone, Copy)]
pub struct Run {
    pub pattern: u32,
    pub offset: usize,
    pub length: usize,
}

impl Run {
    fn of(patterns: &Compiled, pattern: u32) -> Self {
        let mut best = Self { pattern, offset: 0, length: 0 };
        let mut offset = 0;
        for run in patterns.letters(pattern).split(|&letter| !patterns.is_determinate(letter)) {
            if run.len() > best.length {
                best = Self { pattern, offset, length: run.len() };
            }
            offset += run.len() + 1;
        }
        best
    }
}

pub enum Filter {
    Grams(Grams),
    Planes(Level, Planes),
    /// Chosen during the search, from the text.
    Probes(Level),
    Teddy(Level, Teddy),
}

/// Patterns that are searched together. When all its filters give up, Shift-Or takes each member.
pub struct Group {
    pub members: Vec<u32>,
    /// Each filter, with the cycles per text letter that it may spend on candidates.
    pub ladder: Vec<(Filter, f32)>,
}

impl Group {
    pub fn heap(&self) -> usize {
        let heap = |(filter, _): &(Filter, f32)| match filter {
            Filter::Grams(grams) => grams.heap(),
            Filter::Planes(_, planes) => planes.heap(),
            Filter::Probes(_) => 0,
            Filter::Teddy(_, teddy) => teddy.heap(),
        };
        size_of_val(&*self.members) + size_of_val(&*self.ladder) + self.ladder.iter().map(heap).sum::<usize>()
    }
}

#[derive(Clone, Copy)]
enum Strategy {
    /// One pattern at a time.
    Each,
    Planes,
    Teddy(Level, usize),
    Grams {
        q: usize,
        stride: usize,
    },
}

struct Planner<'a> {
    patterns: &'a Compiled,
    level: Option<Level>,
    is_dna: bool,
    /// By q: the chance that a sample equals a given q-gram.
    chances: [f32; LONGEST_GRAM + 1],
}

pub fn groups(patterns: &Compiled, level: Option<Level>) -> Vec<Group> {
    let planner = Planner::new(patterns, level);
    let mut runs: Vec<_> =
        (0..patterns.entries.len() as u32).map(|pattern| Run::of(patterns, pattern)).collect();
    runs.sort_by_key(|run| run.length.min(LONG_RUN));

    // The cheapest way to cut the sorted patterns, at the places where the length of their run changes.
    let mut cuts = vec![(0, 0)];
    for same in runs.chunk_by(|a, b| a.length.min(LONG_RUN) == b.length.min(LONG_RUN)) {
        let last = cuts.len() - 1;
        cuts[last].1 = same.iter().map(|run| run.length).min().unwrap_or(0);
        cuts.push((cuts[last].0 + same.len(), 0));
    }
    let mut cheapest = vec![(0.0, 0, Strategy::Each)];
    for &(end, _) in &cuts[1..] {
        let options = cheapest.iter().zip(&cuts).enumerate().map(|(cut, (before, &(start, shortest)))| {
            let (cost, strategy) = planner.cheapest(end - start, shortest);
            (before.0 + cost, cut, strategy)
        });
        cheapest.extend(options.min_by(|a: &(f32, _, _), b| a.0.total_cmp(&b.0)));
    }
    let mut groups = Vec::new();
    let mut cut = cuts.len() - 1;
    while cut > 0 {
        let (_, previous, strategy) = cheapest[cut];
        planner.build(&runs[cuts[previous].0..cuts[cut].0], strategy, &mut groups);
        cut = previous;
    }
    groups
}

impl<'a> Planner<'a> {
    fn new(patterns: &'a Compiled, level: Option<Level>) -> Self {
        let is_dna = patterns.alphabet.name() == "dna" && patterns.alphabet.has_five_bit_letters();
        // The patterns hint at the size of the text's alphabet. Words repeat more than their letters
        // suggest, and phrases still more.
        let sample = (0..patterns.entries.len() as u32).flat_map(|pattern| patterns.bytes(pattern)).take(256);
        let letters: ByteSet = sample.copied().collect();
        let floor = if letters.contains(b' ') { 0.3 } else { 0.1 };
        let chance = (1.04 / if is_dna { 4.0 } else { letters.len() as f32 }).clamp(floor, 0.6);
        let mut chances = [1.0; LONGEST_GRAM + 1];
        (1..chances.len()).for_each(|q| chances[q] = chances[q - 1] * chance);
        Self { patterns, level, is_dna, chances }
    }

    /// The cheapest strategy for `count` patterns whose shortest run has `shortest` letters.
    fn cheapest(&self, count: usize, shortest: usize) -> (f32, Strategy) {
        let sampled = (1..=shortest.min(LONGEST_GRAM)).map(|q| self.grams(count, shortest, q));
        sampled
            .fold(self.unsampled(count, shortest), |best, other| if other.0 < best.0 { other } else { best })
    }

    fn unsampled(&self, count: usize, shortest: usize) -> (f32, Strategy) {
        match self.level {
            None => (SHIFT_OR_COST * count as f32, Strategy::Each),
            Some(_) if self.is_dna => (0.1 + 0.03 * count as f32, Strategy::Planes),
            Some(level) => {
                let teddies = TEDDY_CAPACITIES.map(|capacity| {
                    let passes = count.div_ceil(capacity);
                    let per_bucket = (count as f32 / (passes * teddy::BUCKETS) as f32).max(1.0);
                    let letter = (0.45 * self.chances[1] * per_bucket).min(1.0);
                    let passing =
                        letter.powi(if shortest < teddy::WIDTH { 3 } else { 4 }) * count as f32 / per_bucket;
                    (
                        TEDDY_COST * passes as f32 + passing * (20.0 + 5.0 * per_bucket),
                        Strategy::Teddy(level, count.div_ceil(passes)),
                    )
                });
                let each = (PROBES_COST * count as f32, Strategy::Each);
                teddies.into_iter().fold(each, |best, other| if other.0 < best.0 { other } else { best })
            }
        }
    }

    fn grams(&self, count: usize, shortest: usize, q: usize) -> (f32, Strategy) {
        let stride = (shortest - q + 1).min((LONGEST_STRIDE / count).max(16));
        let entries = count * stride;
        let strangers = 0.5 / (1 << Grams::sieve_bits(entries)) as f32;
        let passing = entries as f32 * (self.chances[q] + strangers);
        let translation = match self.level {
            _ if self.patterns.alphabet.is_plain() => 0.0,
            Some(_) if self.patterns.alphabet.has_five_bit_letters() => 0.1 * stride.min(24) as f32,
            _ => stride.min(16) as f32,
        };
        let sample = if q > 8 { 3.0 } else { 2.0 }
            + translation
            + FETCH_COST * stride.min(128) as f32
            + passing * PASSED_SAMPLE_COST;
        (sample / stride as f32, Strategy::Grams { q, stride })
    }

    fn build(&self, runs: &[Run], strategy: Strategy, groups: &mut Vec<Group>) {
        let members: Vec<u32> = runs.iter().map(|run| run.pattern).collect();
        // For one pattern, a fifth of Shift-Or's time.
        let allowance =
            |members: &[u32]| if let [_] = members { 0.4 } else { SHIFT_OR_COST * members.len() as f32 };
        let group = |members: &[u32], first: Option<(Filter, f32)>| {
            let planes = self
                .level
                .filter(|_| self.is_dna)
                .map(|level| Filter::Planes(level, Planes::new(self.patterns, members)));
            // Planes see only the start of a long pattern; probes see all of it.
            let needs_probes = matches!(members, &[pattern] if !self.is_dna || self.patterns.letters(pattern).len() > planes::SPAN);
            let probes = self.level.filter(|_| needs_probes).map(Filter::Probes);
            let vector_filters = planes.into_iter().chain(probes).map(|filter| (filter, allowance(members)));
            Group { members: members.to_vec(), ladder: first.into_iter().chain(vector_filters).collect() }
        };
        match strategy {
            Strategy::Each => groups.extend(members.chunks(1).map(|member| group(member, None))),
            Strategy::Planes => groups.push(group(&members, None)),
            Strategy::Teddy(level, size) => groups.extend(members.chunks(size).map(|members| {
                group(
                    members,
                    Some((Filter::Teddy(level, Teddy::new(self.patterns, members)), allowance(members))),
                )
            })),
            Strategy::Grams { q, stride } => {
                let grams = Grams::new(self.patterns, runs, q, stride, Codes::new(self.patterns, self.level));
                // Sampling may cost as much as the vector filter behind it would.
                let has_next = self.level.is_some() && (self.is_dna || members.len() == 1);
                let own = if has_next { self.unsampled(members.len(), q).0 } else { allowance(&members) };
                groups.push(group(&members, Some((Filter::Grams(grams), own))));
            }
        }
    }
}
