//! A group of patterns with its filters, and which filters one pattern gets.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;

use fearless_simd::Level;
use log::debug;

use super::costs::SHIFT_OR;
use crate::auto::compiled::Compiled;
use crate::auto::filters::factors::{self, Factors};
use crate::auto::filters::fingerprints::Fingerprints;
use crate::auto::filters::grams::Grams;
use crate::auto::filters::planes::{Classes, Planes};
use crate::auto::filters::probes::Probes;
use crate::auto::filters::teddy::Teddy;
use crate::auto::filters::trigrams::Trigrams;
use crate::simd::has_wide_tables;

/// What a filter may spend on candidates is about what the one behind it would cost more. Planes cost a little more than
/// a pair of probes, fine planes more than coarse ones, and a probe for each of some eight positions more again.
const PAIR_ALLOWANCE: f32 = 0.025;
const COARSE_ALLOWANCE: f32 = 0.04;
const POSITION_ALLOWANCE: f32 = 0.02;
const PROBES_ALLOWANCE: f32 = 0.8 * SHIFT_OR;
const FINGERPRINTS_ALLOWANCE: f32 = 0.05;
/// Vectors read a text faster than a shorter pattern can skip it.
const SHORTEST_THAT_SKIPS: usize = 14;
/// Neighbouring letters of prose depend on each other. They pass together as if each matched by this chance.
const PROSE_CHANCE: f32 = 0.36;
/// With more patterns, their tables would not stay in the cache.
const MOST_THAT_SKIP: usize = 8;

pub enum Filter {
    Factors(Factors),
    Fingerprints(Fingerprints),
    Grams(Grams),
    Planes(Planes),
    Probes(Box<Probes>),
    Teddy(Level, Teddy),
    Trigrams(Trigrams),
}

/// Makes the filter for some members of the patterns.
type Build = dyn Fn(&Compiled, &[u32]) -> Filter + Send + Sync + UnwindSafe + RefUnwindSafe;

pub struct Rung {
    /// What the manual calls its filter.
    pub name: &'static str,
    /// The cycles per text letter that it may spend on candidates.
    pub allowance: f32,
    filter: OnceLock<Filter>,
    build: Box<Build>,
}

impl Rung {
    /// Its filter is built when it is first needed. Most texts never get past the first rung.
    pub fn new(name: &'static str, allowance: f32, build: Box<Build>) -> Self {
        Self { name, allowance, filter: OnceLock::new(), build }
    }

    pub fn built(name: &'static str, allowance: f32, filter: Filter) -> Self {
        Self {
            filter: filter.into(),
            ..Self::new(name, allowance, Box::new(|_, _| unreachable!("it is built")))
        }
    }

    pub fn fingerprints(level: Level) -> Self {
        let build = move |patterns: &_, members: &[u32]| {
            Filter::Fingerprints(Fingerprints::new(patterns, members[0], level))
        };
        Self::new("fingerprints", FINGERPRINTS_ALLOWANCE, Box::new(build))
    }

    pub fn factors(plan: factors::Plan, allowance: f32) -> Self {
        let build =
            move |patterns: &_, members: &[u32]| Filter::Factors(Factors::new(patterns, members[0], plan));
        Self::new("factors", allowance, Box::new(build))
    }

    pub fn planes(classes: Classes, level: Level, allowance: f32) -> Self {
        let build =
            move |patterns: &_, members: &_| Filter::Planes(Planes::new(patterns, members, classes, level));
        let is_coarse = matches!(classes, Classes::LowFour | Classes::Halved);
        Self::new(if is_coarse { "coarse planes" } else { "planes" }, allowance, Box::new(build))
    }

    pub fn probes(level: Level) -> Self {
        let build = move |patterns: &_, members: &[u32]| {
            Filter::Probes(Probes::all(patterns, members[0], level).into())
        };
        Self::new("probes", PROBES_ALLOWANCE, Box::new(build))
    }

    pub fn pair(pair: Probes) -> Self {
        Self::built("pair of probes", PAIR_ALLOWANCE, Filter::Probes(pair.into()))
    }

    pub fn filter(&self, patterns: &Compiled, members: &[u32]) -> &Filter {
        self.filter.get_or_init(|| (self.build)(patterns, members))
    }

    fn heap(&self) -> usize {
        self.filter.get().map_or(0, |filter| match filter {
            Filter::Factors(factors) => factors.heap(),
            Filter::Fingerprints(fingerprints) => fingerprints.heap(),
            Filter::Grams(grams) => grams.heap(),
            Filter::Planes(planes) => planes.heap(),
            Filter::Probes(probes) => probes.heap(),
            Filter::Teddy(_, teddy) => teddy.heap(),
            Filter::Trigrams(trigrams) => trigrams.heap(),
        })
    }
}

/// Patterns that are searched together. When all its filters give up, Shift-Or takes each member.
pub struct Group {
    pub members: Vec<u32>,
    pub ladder: Vec<Rung>,
}

/// The chance that a letter of the pattern matches one of the text, if the text is like the pattern.
fn own_chance(patterns: &Compiled, pattern: u32) -> f32 {
    const JUDGED: usize = 48;
    let judged = patterns.bytes(pattern).len().min(JUDGED);
    let (letters, bytes) = (&patterns.letters(pattern)[..judged], &patterns.bytes(pattern)[..judged]);
    // First the pairs of equal letters, and then those of an indeterminate letter and another.
    let (mut counts, mut pairs) = ([0_u8; 256], 0);
    for &byte in bytes {
        pairs += usize::from(counts[usize::from(byte)]);
        counts[usize::from(byte)] += 1;
    }
    for &letter in letters.iter().filter(|&&letter| !patterns.is_determinate(letter)) {
        patterns.members(letter).iter().for_each(|byte| pairs += usize::from(counts[usize::from(byte)]));
    }
    pairs as f32 / (judged * (judged - 1) / 2) as f32
}

/// The rungs of planes for these `members`. The last has the `allowance`.
pub fn planes(patterns: &Compiled, members: &[u32], level: Level, allowance: f32) -> Vec<Rung> {
    let is_telling = |&pattern: &u32| {
        patterns.letters(pattern).iter().filter(|&&letter| patterns.is_determinate(letter)).nth(9).is_some()
    };
    let coarse = match patterns.alphabet.base().len() {
        _ if has_wide_tables(level) => return vec![Rung::planes(Classes::LowSix, level, allowance)],
        // In DNA, the low four bits pay only where occurrences are too many to verify, and the others tell less.
        ..=4 if members.len() <= 2 && patterns.letters(members[0]).len() <= 5 => Some(Classes::LowFour),
        ..=4 => (members.len() <= 4 && members.iter().all(is_telling)).then_some(Classes::Halved),
        _ => Some(if patterns.bytes(members[0]).is_ascii() { Classes::LowFour } else { Classes::Halved }),
    };
    let coarse = coarse.map(|classes| Rung::planes(classes, level, COARSE_ALLOWANCE));
    coarse.into_iter().chain([Rung::planes(Classes::LowFive, level, allowance)]).collect()
}

impl Group {
    /// Builds the rungs that most searches reach, so that preparing does that and not the search.
    pub fn new(patterns: &Compiled, members: &[u32], ladder: Vec<Rung>) -> Self {
        ladder.iter().find(|rung| !matches!(rung.filter(patterns, members), Filter::Probes(_)));
        Self { members: members.into(), ladder }
    }

    /// One pattern by itself.
    pub fn single(patterns: &Compiled, pattern: u32, level: Option<Level>) -> Self {
        let (length, mut ladder) = (patterns.letters(pattern).len(), Vec::with_capacity(4));
        let is_wide = level.is_some_and(has_wide_tables);
        if patterns.entries.len() <= MOST_THAT_SKIP
            && length >= if level.is_some() { SHORTEST_THAT_SKIPS } else { 8 }
        {
            let is_prose = patterns.bytes(pattern).contains(&b' ');
            let shortest = if is_wide || is_prose { 80 } else { 40 };
            if let Some(level) =
                level.filter(|_| length >= shortest && Fingerprints::serves(patterns, pattern))
            {
                ladder.push(Rung::fingerprints(level));
            }
            let chance = own_chance(patterns, pattern);
            let plan =
                factors::Plan::new(length, if is_prose { chance.max(PROSE_CHANCE) } else { chance }, level);
            // The likelier a letter is to match, the more positions the planes must test.
            let planes = if is_prose || patterns.alphabet.name() == "protein" || chance < 0.06 {
                0.04
            } else {
                0.055 + if is_wide { 0.04 } else { 0.1 } * chance
            };
            let scanning = level.map_or(SHIFT_OR / 2.0, |_| planes);
            debug!(
                "pattern {}: a letter should match by a chance of {chance:.3}; {plan} should then cost {:.3} cycles a letter, \
                 and reading every letter {scanning:.3}",
                pattern + 1,
                plan.cost
            );
            if plan.cost < scanning {
                ladder.push(Rung::factors(plan, 1.5 * scanning));
            }
        }
        if let Some(level) = level {
            let pair = ladder.is_empty().then(|| Probes::pair(patterns, pattern, level)).flatten();
            ladder.extend(pair.map(Rung::pair));
            ladder.extend(planes(patterns, &[pattern], level, POSITION_ALLOWANCE * length.min(8) as f32));
            ladder.push(Rung::probes(level));
        }
        Self::new(patterns, &[pattern], ladder)
    }

    pub fn heap(&self) -> usize {
        size_of_val(&*self.members)
            + size_of_val(&*self.ladder)
            + self.ladder.iter().map(Rung::heap).sum::<usize>()
    }
}

impl fmt::Display for Group {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.members[..] {
            [pattern] => write!(formatter, "pattern {}", pattern + 1),
            _ => write!(formatter, "pattern {} and {} more", self.members[0] + 1, self.members.len() - 1),
        }
    }
}
