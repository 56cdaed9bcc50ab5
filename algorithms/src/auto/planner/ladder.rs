//! A group of patterns with its filters, and which filters one pattern gets.

use std::fmt;
use std::sync::OnceLock;

use fearless_simd::Level;
use log::debug;

use super::costs::{PLANES, SHIFT_OR};
use crate::auto::compiled::{Compiled, Letter};
use crate::auto::filters::factors::{self, Factors};
use crate::auto::filters::fingerprints::Fingerprints;
use crate::auto::filters::grams::Grams;
use crate::auto::filters::planes::{Classes, Planes};
use crate::auto::filters::probes::Probes;
use crate::auto::filters::teddy::Teddy;
use crate::auto::filters::trigrams::Trigrams;
use crate::simd::has_wide_tables;

/// What a filter may spend on candidates is about what the one behind it would cost more. Planes cost a little more than
/// a pair of probes, and fine planes more than coarse ones.
const PAIR_ALLOWANCE: f32 = 0.025;
const COARSE_ALLOWANCE: f32 = 0.04;
const FINGERPRINTS_ALLOWANCE: f32 = 0.05;
/// Vectors read a text faster than a shorter pattern can skip it: an indeterminate one, and an exact one.
const SHORTEST_THAT_SKIP: [usize; 2] = [40, 21];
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

/// A filter that can be built when it is first needed. Most texts never get past the first rung.
#[derive(Clone, Copy)]
pub enum Recipe {
    Factors(factors::Plan),
    Fingerprints(Level),
    Planes(Classes, Level),
    Probes(Level),
}

pub struct Rung {
    /// What the manual calls its filter.
    pub name: &'static str,
    /// The cycles per text letter that it may spend on candidates.
    pub allowance: f32,
    filter: OnceLock<Filter>,
    recipe: Option<Recipe>,
}

impl Rung {
    pub fn built(name: &'static str, filter: Filter, allowance: f32) -> Self {
        Self { name, allowance, filter: filter.into(), recipe: None }
    }

    pub fn of(recipe: Recipe, allowance: f32) -> Self {
        let name = match recipe {
            Recipe::Factors(_) => "factors",
            Recipe::Fingerprints(_) => "fingerprints",
            Recipe::Planes(Classes::LowFour | Classes::Halved, _) => "coarse planes",
            Recipe::Planes(..) => "planes",
            Recipe::Probes(_) => "probes",
        };
        Self { name, allowance, filter: OnceLock::new(), recipe: Some(recipe) }
    }

    pub fn pair(patterns: &Compiled, pattern: u32, level: Level) -> Option<Self> {
        let pair = Filter::Probes(Probes::pair(patterns, pattern, level)?.into());
        Some(Self::built("pair of probes", pair, PAIR_ALLOWANCE))
    }

    pub fn filter(&self, patterns: &Compiled, members: &[u32]) -> &Filter {
        self.filter.get_or_init(|| match self.recipe.expect("a rung without a filter has a recipe") {
            Recipe::Factors(plan) => Filter::Factors(Factors::new(patterns, members[0], plan)),
            Recipe::Fingerprints(level) => {
                Filter::Fingerprints(Fingerprints::new(patterns, members[0], level))
            }
            Recipe::Planes(classes, level) => Filter::Planes(Planes::new(patterns, members, classes, level)),
            Recipe::Probes(level) => Filter::Probes(Probes::all(patterns, members[0], level).into()),
        })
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

/// The rungs of planes for these `members`. The last has the `allowance`, and a small one does not repay fine planes.
pub fn planes(patterns: &Compiled, members: &[u32], level: Level, allowance: f32) -> Vec<Rung> {
    let rung = |classes, allowance| Rung::of(Recipe::Planes(classes, level), allowance);
    let is_determinate = |letter: &&Letter| patterns.is_determinate(**letter);
    let is_telling = |&pattern: &u32| patterns.letters(pattern).iter().filter(is_determinate).count() >= 10;
    let coarse = match patterns.alphabet.base().len() {
        _ if has_wide_tables(level) => return vec![rung(Classes::LowSix, allowance)],
        // In DNA, the low four bits pay only where occurrences are too many to verify, and the others tell less.
        ..=4 if members.len() <= 2 && patterns.letters(members[0]).len() <= 5 => Classes::LowFour,
        ..=4 if members.len() <= 4 && members.iter().all(is_telling) => Classes::Halved,
        ..=4 => return vec![rung(Classes::LowFive, allowance)],
        _ if patterns.bytes(members[0]).is_ascii() => Classes::LowFour,
        _ => return vec![rung(Classes::Halved, allowance)],
    };
    let fine = (allowance > COARSE_ALLOWANCE).then(|| rung(Classes::LowFive, allowance));
    [rung(coarse, COARSE_ALLOWANCE)].into_iter().chain(fine).collect()
}

/// The rungs that skip through the text, where that should beat reading every letter.
fn skipping(patterns: &Compiled, pattern: u32, level: Option<Level>) -> impl Iterator<Item = Rung> {
    let (length, is_prose) = (patterns.letters(pattern).len(), patterns.bytes(pattern).contains(&b' '));
    let (is_wide, chance) = (level.is_some_and(has_wide_tables), own_chance(patterns, pattern));
    let is_long = length >= if is_wide || is_prose { 80 } else { 40 };
    let fingerprints = level.filter(|_| is_long && Fingerprints::serves(patterns, pattern));
    let fingerprints =
        fingerprints.map(|level| Rung::of(Recipe::Fingerprints(level), FINGERPRINTS_ALLOWANCE));

    let plan = factors::Plan::new(length, if is_prose { chance.max(PROSE_CHANCE) } else { chance }, level);
    let scanning = match level {
        None => SHIFT_OR / 2.0,
        // A few rare letters are enough here, whereas each `X` of a protein lets more factors pass.
        Some(_) if is_prose || chance < 0.06 || patterns.alphabet.name() == "protein" && chance > 0.15 => {
            0.04
        }
        // The likelier a letter is to match, the more must be tested.
        Some(_) => 0.055 + if is_wide { 0.04 } else { 0.1 } * chance,
    };
    debug!(
        "pattern {}: a letter should match by a chance of {chance:.3}; {plan} should then cost {:.3} cycles a letter, \
         and reading every letter {scanning:.3}",
        pattern + 1,
        plan.cost
    );
    fingerprints
        .into_iter()
        .chain((plan.cost < scanning).then(|| Rung::of(Recipe::Factors(plan), 1.5 * scanning)))
}

impl Group {
    /// Builds the rungs up to the first that is not probes. Most searches reach those, and should not pay for them.
    pub fn new(patterns: &Compiled, members: &[u32], ladder: Vec<Rung>) -> Self {
        for rung in &ladder {
            let Filter::Probes(_) = rung.filter(patterns, members) else { break };
        }
        Self { members: members.into(), ladder }
    }

    /// One pattern by itself.
    pub fn single(patterns: &Compiled, pattern: u32, level: Option<Level>) -> Self {
        let (length, mut ladder) = (patterns.letters(pattern).len(), Vec::with_capacity(4));
        let is_exact = patterns.entries[pattern as usize].is_determinate;
        let shortest = if level.is_some() { SHORTEST_THAT_SKIP[usize::from(is_exact)] } else { 8 };
        if patterns.entries.len() <= MOST_THAT_SKIP && length >= shortest {
            ladder.extend(skipping(patterns, pattern, level));
        }
        if let Some(level) = level {
            if ladder.is_empty() {
                ladder.extend(Rung::pair(patterns, pattern, level));
            }
            let allowance = (Probes::cost(patterns, pattern, level) - PLANES).max(COARSE_ALLOWANCE);
            ladder.extend(planes(patterns, &[pattern], level, allowance));
            ladder.push(Rung::of(Recipe::Probes(level), 0.8 * SHIFT_OR));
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
