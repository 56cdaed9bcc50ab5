//! The width that the probes show on a core of their own, and the evidence for it.
//!
//! The best that a run sees is no evidence: if the neighbour never leaves, that is half of a core. A level
//! counts only if it is sharp, as the speed of an undisturbed loop is, and more than half of any core could give.

use std::fs;
use std::path::PathBuf;

use indet_base::files::write_atomically;
use indet_base::machine::Machine;
use indet_base::terminal;

use super::threads::least_full_width;

/// The histogram has steps of 1%, from a width of 1.
const STEP: f64 = 1.01;
const STEPS: usize = 300;
/// A level is sharp if this many steps hold enough readings, with few in twice the steps below and hardly any above.
const SHARP_STEPS: usize = 5;
const ENOUGH_READINGS: u64 = 30;
/// A known level gives way only to one that is clearly higher, or noise would drive it up run by run.
const CLEARLY_HIGHER: f64 = 1.04;
/// Readings on a core of its own stay above this share of the level. A neighbour takes far more.
const CLEAN_SHARE: f64 = 0.93;

pub struct FullWidth {
    known: Option<f64>,
    /// No thread gets so much beside a neighbour.
    over_half: f64,
    histogram: Vec<u64>,
    /// Where it is kept between runs.
    file: Option<PathBuf>,
}

impl FullWidth {
    /// Starts from what earlier runs on this kind of core have left in the user's cache.
    pub fn of(machine: &Machine) -> Self {
        let kind =
            indet_corpora::checksum([&*machine.cpu, &machine.cpu_id, &machine.caches].join("\n").as_bytes());
        let file = dirs::cache_dir().map(|cache| cache.join(format!("indet/full-width/{kind:.16}")));
        Self::kept_in(file, least_full_width(machine))
    }

    pub fn kept_in(file: Option<PathBuf>, over_half: f64) -> Self {
        let mut full = Self { known: None, over_half, histogram: vec![0; STEPS], file };
        full.known = full.stored();
        full
    }

    /// The width of a core whose width is not probed.
    pub fn unknown() -> Self {
        Self::kept_in(None, f64::INFINITY)
    }

    fn stored(&self) -> Option<f64> {
        let width = fs::read_to_string(self.file.as_ref()?).ok()?.trim().parse().ok()?;
        (self.over_half..STEP.powi(STEPS as i32)).contains(&width).then_some(width)
    }

    pub fn known(&self) -> Option<f64> {
        self.known
    }

    /// Whether a reading of `width` had the whole core, if that can be told.
    pub fn admits(&self, width: f64) -> Option<bool> {
        Some(width >= CLEAN_SHARE * self.known?)
    }

    pub fn observe(&mut self, width: f64) {
        if let Some(count) = self.histogram.get_mut(width.log(STEP) as usize) {
            *count += 1;
        }
    }

    /// Takes up what the readings so far show, if that is better evidence. A cache that cannot be written is no harm.
    pub fn learn(&mut self) {
        let is_better =
            |level: f64, than: Option<f64>| level > than.map_or(self.over_half, |than| CLEARLY_HIGHER * than);
        let Some(level) = self.highest_sharp_level().filter(|&level| is_better(level, self.known)) else {
            return;
        };
        if let Some(file) = self.file.as_ref().filter(|_| is_better(level, self.stored())) {
            let _ = write_atomically(file, format!("{level}\n").as_bytes());
        }
        self.known = Some(level);
    }

    /// The level of a free core that this run shows, if the known one is clearly higher and has not been seen. Then
    /// that may be from another kind of core, which the system does not tell apart from this one.
    pub fn lower_level(&self) -> Option<f64> {
        let is_lower = |&level: &f64| self.known.is_some_and(|known| known > CLEARLY_HIGHER * level);
        self.highest_sharp_level().filter(|&level| level > self.over_half).filter(is_lower)
    }

    /// Takes `level` in place of a higher one.
    pub fn relearn(&mut self, level: f64) {
        if let (Some(earlier), Some(file)) = (self.known.replace(level), &self.file) {
            let _ = write_atomically(file, format!("{level}\n").as_bytes());
            let file = file.display();
            terminal::note(&format!("this core's full width is {level}, and not {earlier} as {file} had it"));
        }
    }

    /// Keeps only what it has learnt, as a new run would.
    #[cfg(test)]
    pub fn forget_readings(&mut self) {
        self.histogram.fill(0);
    }

    fn highest_sharp_level(&self) -> Option<f64> {
        let sum = |counts: &[u64]| counts.iter().sum::<u64>();
        let is_sharp = |counts: &[u64]| {
            let (below, rest) = counts.split_at(2 * SHARP_STEPS);
            let (level, above) = rest.split_at(SHARP_STEPS);
            sum(level) >= ENOUGH_READINGS.max(2 * sum(below)).max(4 * sum(above))
        };
        let first = self.histogram.windows(5 * SHARP_STEPS).rposition(is_sharp)? + 2 * SHARP_STEPS;
        let peak = (first..first + SHARP_STEPS).max_by_key(|&step| self.histogram[step])?;
        Some((100.0 * STEP.powf(peak as f64 + 0.5)).round() / 100.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(mut full: FullWidth, readings: &[(std::ops::Range<f64>, u32)]) -> Option<f64> {
        for (range, count) in readings {
            (0..*count).for_each(|index| {
                full.observe(range.start + (range.end - range.start) * f64::from(index) / f64::from(*count))
            });
        }
        full.learn();
        full.known()
    }

    #[test]
    fn a_rare_clean_spell_is_enough_and_stray_readings_are_not() {
        let learnt = |readings: &[_]| after(FullWidth::kept_in(None, 4.5), readings);
        let (halved, restless, stray) = ((3.95..4.05, 100_000), (4.0..5.8, 50_000), (8.0..19.0, 100));
        assert_eq!(learnt(&[halved.clone(), restless.clone(), stray.clone()]), None);
        // A neighbour that often stalls leaves more than half, and may have a favourite pace.
        assert_eq!(learnt(&[restless.clone(), (4.75..4.9, 30_000)]), None);
        let level = learnt(&[halved, restless, stray, (7.75..7.95, 60)]).unwrap();
        assert!((7.7..8.0).contains(&level), "{level}");
    }

    #[test]
    fn the_best_evidence_outlasts_its_run() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("cache/width");
        let run = |level: f64| {
            after(FullWidth::kept_in(Some(file.clone()), 4.5), &[(level..level, 100)]).map(f64::round)
        };
        assert_eq!([3.0, 5.0, 3.0, 6.0, 5.0].map(run), [None, Some(5.0), Some(5.0), Some(6.0), Some(6.0)]);
        for damaged in ["", "NaN", "inf", "0.1"] {
            fs::write(&file, damaged).unwrap();
            assert_eq!(run(3.0), None);
        }
    }
}
