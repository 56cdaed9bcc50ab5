//! The timings of one contestant in one trial, and the samples that are made of them.

use indet_results::Sample;
use indet_timing::clock::shortest_interval_ns;
use indet_timing::contestants::{Part, Timing};
use indet_timing::probe::CoreState;

/// Up to so many patterns, each has probes of its own.
const MOST_PARTS: usize = 256;
/// A short pass varies by chance, so the least of many would be lower than the least of few. A sample is therefore the
/// mean of the passes that fill so many of the clock's shortest intervals.
const LEAST_INTERVALS: f64 = 10.0;
const MOST_PASSES: usize = 16;

/// The timing of one part, with the monitor's mark.
#[derive(Clone, Copy)]
pub struct JudgedTiming {
    pub timing: Timing,
    pub clean: Option<bool>,
}

pub struct Timings {
    pub parts: Vec<Part>,
    by_part: Vec<Vec<JudgedTiming>>,
    repeats: usize,
}

impl Timings {
    pub fn new(patterns: usize, is_divisible: bool, repeats: usize) -> Self {
        let size = if is_divisible { patterns.div_ceil(MOST_PARTS) } else { patterns };
        let parts: Vec<_> =
            (0..patterns).step_by(size).map(|first| first..patterns.min(first + size)).collect();
        Self { by_part: vec![Vec::new(); parts.len()], parts, repeats }
    }

    pub fn add(&mut self, part: usize, timing: JudgedTiming) {
        self.by_part[part].push(timing);
    }

    /// It follows from the first pass, which must have been added.
    pub fn passes_per_sample(&self) -> usize {
        passes_per_sample(self.by_part.iter().map(|timings| timings[0].timing.total_ns).sum())
    }

    /// The indices of the parts that lack clean timings.
    pub fn lacking(&self) -> Vec<usize> {
        let clean = |part: usize| self.by_part[part].iter().filter(|one| one.clean != Some(false)).count();
        let needed = self.repeats * self.passes_per_sample();
        (0..self.parts.len()).filter(|&part| clean(part) < needed).collect()
    }

    /// The occurrences that a whole pass counts, if it counts them.
    pub fn matches(&self) -> Option<u64> {
        self.by_part.iter().map(|timings| timings.first()?.timing.matches).sum()
    }

    /// Joins the timings into samples, each with as many timings of every part. The clean timings come first, in the order
    /// in which they were made. One that is not `vouched` for may have had a neighbour between its probes.
    pub fn into_samples(mut self, vouched: impl Fn(&CoreState) -> bool) -> Vec<Sample> {
        let passes = self.passes_per_sample();
        for timings in &mut self.by_part {
            for one in timings.iter_mut() {
                one.clean.take_if(|is_clean| *is_clean && !vouched(&one.timing.core));
            }
            timings.sort_by_key(|one| one.clean == Some(false));
        }
        let of_round = |round: usize| {
            let timings = self.by_part.iter().flat_map(|timings| &timings[round * passes..][..passes]);
            sample(&Vec::from_iter(timings.copied()), passes as f64)
        };
        (0..self.repeats).map(of_round).collect()
    }
}

/// How many passes that take `pass_ns` each make up one sample.
pub fn passes_per_sample(pass_ns: f64) -> usize {
    ((LEAST_INTERVALS * shortest_interval_ns() / pass_ns.max(1.0)).ceil() as usize).min(MOST_PASSES)
}

/// The mean of so many `passes`.
fn sample(timings: &[JudgedTiming], passes: f64) -> Sample {
    let sum = |value: fn(&Timing) -> Option<f64>| {
        timings.iter().map(|one| Some(value(&one.timing)? / passes)).sum::<Option<f64>>()
    };
    let total_ns = timings.iter().map(|one| one.timing.total_ns / passes).sum::<f64>().max(1.0);
    let prep_ns = sum(|timing| timing.prep_ns);
    let times = if timings[0].timing.is_whole_process {
        Sample { total_ns: total_ns as u64, ..Sample::default() }
    } else {
        Sample::of_phases(prep_ns, total_ns - prep_ns.unwrap_or(0.0))
    };

    let rounded = |value: f64| Some((1e3 * value).round() / 1e3).filter(|value| value.is_finite());
    let waited = sum(|timing| timing.core.waited_ns).zip(sum(|timing| Some(timing.core.span_ns)));
    let weighted_clock = sum(|timing| Some(timing.core.megahertz? * timing.total_ns));
    let widths = timings.iter().map(|one| one.timing.core.width);
    let is_disturbed = timings.iter().any(|one| one.clean == Some(false));
    Sample {
        waited: waited.and_then(|(waited, span)| rounded(waited / span)),
        clean: if is_disturbed {
            Some(false)
        } else {
            timings.iter().all(|one| one.clean.is_some()).then_some(true)
        },
        megahertz: weighted_clock.map(|sum| (sum / total_ns).round() as u32).filter(|&rate| rate > 0),
        width: widths.reduce(|one, other| Some(one?.min(other?))).flatten().and_then(rounded),
        ..times
    }
}

#[test]
fn a_sample_of_a_short_pass_is_the_mean_of_clean_ones() {
    let mut timings = Timings::new(1, false, 2);
    let mut add = |total_ns, clean| {
        timings.add(0, JudgedTiming { timing: Timing { total_ns, ..Timing::default() }, clean: Some(clean) })
    };
    add(90.0, false);
    (0..2 * MOST_PASSES).for_each(|pass| add(if pass % 2 == 0 { 10.0 } else { 30.0 }, true));
    assert!(timings.lacking().is_empty());
    let samples = timings.into_samples(|_| true);
    assert_eq!(
        Vec::from_iter(samples.iter().map(|sample| (sample.total_ns, sample.clean))),
        [(20, Some(true)); 2]
    );
}
