//! Divides the patterns into groups, and gives each the filters that should [cost](costs) least.

pub mod costs;
pub mod ladder;

use fearless_simd::Level;
use log::debug;

use self::costs::{Choice, Costs, SHIFT_OR, Strategy, Tally};
pub use self::ladder::{Filter, Group, Rung};
use super::compiled::Compiled;
use super::filters::grams::Grams;
use super::filters::teddy::Teddy;
use super::filters::trigrams::Trigrams;
use super::hashing::runs::Run;

/// Patterns whose runs are at least this long are not told apart in a set.
const LONG_RUN: usize = 40;
/// The limits on the readings of a run that are tried. A higher one gives longer runs, and larger tables.
const MOST_READINGS: [usize; 4] = [1, 32, 1024, 16_384];

pub fn groups(patterns: &Compiled, level: Option<Level>) -> Vec<Group> {
    let groups = cheapest_groups(patterns, level);
    for group in &groups {
        let names = || Vec::from_iter(group.ladder.iter().map(|rung| rung.name).chain(["Shift-Or"]));
        debug!("{group}: the filters are {}", names().join(", then "));
    }
    groups
}

fn cheapest_groups(patterns: &Compiled, level: Option<Level>) -> Vec<Group> {
    if patterns.entries.len() == 1 {
        return vec![Group::single(patterns, 0, level)];
    }
    let planner = Planner { patterns, level, costs: Costs::new(patterns, level) };
    let has_choice = patterns.entries.iter().any(|entry| !entry.is_determinate);
    let mut best = planner.divide(MOST_READINGS[0]);
    for &most_readings in MOST_READINGS[1..].iter().filter(|_| has_choice) {
        let division = planner.divide(most_readings);
        if division.cost() < best.cost() {
            best = division;
        }
    }

    let (mut groups, mut runs) = (Vec::new(), &best.runs[..]);
    for part in &best.parts {
        let (own, rest) = runs.split_at(part.tally.count);
        debug!(
            "{} pattern(s) with a stretch of {} letters or more to look up: the cheapest filter should cost {:.3} cycles a letter, and \
             the cheapest without a hash table {:.3}",
            own.len(),
            own[0].length,
            part.choice.cost,
            planner.costs.without_keys(&part.tally).cost
        );
        groups.extend(planner.build(own, part));
        runs = rest;
    }
    groups
}

/// One group of all patterns, with the filter that `strategy` picks for their shortest run. It never gives up
/// for its cost.
#[cfg(test)]
pub fn forced(
    patterns: &Compiled,
    level: Option<Level>,
    most_readings: usize,
    strategy: impl Fn(usize) -> Option<Strategy>,
) -> Option<Vec<Group>> {
    let planner = Planner { patterns, level, costs: Costs::new(patterns, level) };
    let Division { runs, parts } = planner.divide(most_readings);
    let strategy = strategy(runs.iter().map(|run| run.length).min()?)?;
    let mut groups = planner.build(&runs, &Part { choice: Choice { cost: 0.0, strategy }, ..parts[0] });
    groups.iter_mut().for_each(|group| group.ladder[0].allowance = 1e9);
    Some(groups)
}

/// The patterns by the length of their runs, and cut into parts.
struct Division {
    runs: Vec<Run>,
    parts: Vec<Part>,
}

impl Division {
    fn cost(&self) -> f32 {
        self.parts.iter().map(|part| part.choice.cost).sum()
    }
}

#[derive(Clone, Copy)]
struct Part {
    tally: Tally,
    choice: Choice,
}

/// The cheapest way to search the first few lengths: its last part, and how many lengths come before that.
struct Prefix {
    cost: f32,
    last: Part,
    before: usize,
}

struct Planner<'a> {
    patterns: &'a Compiled,
    level: Option<Level>,
    costs: Costs,
}

impl Planner<'_> {
    /// The cheapest division that cuts only where the length of the runs changes.
    fn divide(&self, most_readings: usize) -> Division {
        let numbers = 0..self.patterns.entries.len() as u32;
        let mut runs: Vec<_> =
            numbers.map(|pattern| Run::longest(self.patterns, pattern, most_readings)).collect();
        let length = |run: &Run| run.length.min(LONG_RUN);
        runs.sort_by_key(length);
        let tally_of = |runs: &[Run]| {
            runs.iter().fold(Tally::EMPTY, |sum, run| sum + self.costs.tally(self.patterns, run))
        };
        let lengths: Vec<Tally> = runs.chunk_by(|a, b| length(a) == length(b)).map(tally_of).collect();

        let mut prefixes: Vec<Prefix> = Vec::with_capacity(lengths.len());
        for end in 1..=lengths.len() {
            let (mut tally, mut best) = (Tally::EMPTY, None::<Prefix>);
            for before in (0..end).rev() {
                tally = tally + lengths[before];
                let last = Part { tally, choice: self.costs.cheapest(&tally) };
                let cost = last.choice.cost + prefixes[..before].last().map_or(0.0, |prefix| prefix.cost);
                if best.as_ref().is_none_or(|best| cost < best.cost) {
                    best = Some(Prefix { cost, last, before });
                }
            }
            prefixes.extend(best);
        }

        let mut parts = Vec::new();
        while let Some(Prefix { last, before, .. }) = prefixes.pop() {
            parts.insert(0, last);
            prefixes.truncate(before);
        }
        Division { runs, parts }
    }

    fn build(&self, runs: &[Run], part: &Part) -> Vec<Group> {
        let (patterns, members) = (self.patterns, Vec::from_iter(runs.iter().map(|run| run.pattern)));
        let with_keys = |name, filter| {
            // In all, it may cost about as much as the vector filter behind it would.
            let next = self.costs.without_keys(&part.tally).cost;
            let allowance = if self.costs.has_planes {
                (next - part.choice.cost).max(next / 2.0)
            } else {
                allowance(&members)
            };
            vec![self.group(&members, Some(Rung::built(name, filter, allowance)))]
        };
        match part.choice.strategy {
            Strategy::Each => members.chunks(1).map(|member| self.group(member, None)).collect(),
            Strategy::Planes => vec![self.group(&members, None)],
            Strategy::Teddy { level, patterns_per_pass } => {
                let pass = |members: &[u32]| {
                    let filter = Filter::Teddy(level, Teddy::new(patterns, members));
                    self.group(members, Some(Rung::built("Teddy", filter, allowance(members))))
                };
                members.chunks(patterns_per_pass).map(pass).collect()
            }
            Strategy::Trigrams { level, skips } => {
                with_keys("trigrams", Filter::Trigrams(Trigrams::new(patterns, runs, skips, level)))
            }
            Strategy::Grams { q, stride } => {
                with_keys("q-grams", Filter::Grams(Grams::new(patterns, runs, q, stride, self.level)))
            }
        }
    }

    /// The ladder is `first`, and then whichever vector filters serve these members.
    fn group(&self, members: &[u32], first: Option<Rung>) -> Group {
        let patterns = self.patterns;
        let others = match (members, self.level.filter(|_| self.costs.has_planes)) {
            (&[pattern], _) => Group::single(patterns, pattern, self.level).ladder,
            (_, Some(level)) => ladder::planes(patterns, members, level, allowance(members)),
            (_, None) => Vec::new(),
        };
        Group::new(patterns, members, first.into_iter().chain(others).collect())
    }
}

fn allowance(members: &[u32]) -> f32 {
    // One pattern has further rungs that are much faster than Shift-Or.
    if members.len() == 1 { SHIFT_OR / 5.0 } else { SHIFT_OR * members.len() as f32 }
}
