//! The flags that set how much of an experiment is measured: `--quick`, `--seed`, `--repeats`, `--trials`, `--precision`
//! and `--max-time`.

use crate::file::ConfigFile;
use crate::file::inputs::PatternSpec;
use crate::{Mode, Sweep, X};

/// What the name of a quick run's experiment ends in, so that it never takes the place of a full run.
pub const QUICK_SUFFIX: &str = "-quick";
/// The most letters in a text of a quick run.
pub const QUICK_LETTERS: usize = 200_000;
const QUICK_REPEATS: usize = 3;
const QUICK_BUDGET_SECONDS: f64 = 2.0;
const QUICK_PATTERNS: usize = 10;
const QUICK_PLACEMENTS: usize = 2;

#[derive(Clone, Copy, Default)]
pub struct Sampling {
    pub quick: bool,
    pub seed: Option<u64>,
    pub repeats: Option<usize>,
    pub trials: Option<usize>,
    pub precision: Option<f64>,
    pub max_time: Option<f64>,
}

impl Sampling {
    pub(crate) fn apply(self, file: &mut ConfigFile) {
        if self.quick {
            shrink(file);
        }
        file.seed = self.seed.unwrap_or(file.seed);
        file.repeats = self.repeats.unwrap_or(file.repeats);
        file.trials = self.trials.unwrap_or(file.trials);
        file.precision = self.precision.or(file.precision);
        file.max_time = self.max_time.or(file.max_time);
    }
}

fn shrink(file: &mut ConfigFile) {
    file.quick = true;
    file.repeats = file.repeats.min(QUICK_REPEATS);
    (file.trials, file.precision) = (1, None);
    file.budget = file.budget.min(QUICK_BUDGET_SECONDS);
    file.patterns.iter_mut().for_each(shrink_patterns);
    file.sweep.iter_mut().for_each(shrink_sweep);
    for panel in &mut file.panels {
        panel.patterns.iter_mut().for_each(shrink_patterns);
        panel.sweep.iter_mut().for_each(shrink_sweep);
    }
}

/// The size of a set is what its experiment is about, so it stays.
fn shrink_patterns(patterns: &mut PatternSpec) {
    if patterns.mode == Mode::Each {
        patterns.count = patterns.count.map(|count| count.min(QUICK_PATTERNS));
        patterns.placements = patterns.placements.map(|placements| placements.min(QUICK_PLACEMENTS));
    }
}

/// Scales swept text lengths, which would otherwise all be cut to the same.
fn shrink_sweep(sweep: &mut Sweep) {
    sweep.by.iter_mut().chain(&mut sweep.with).for_each(|other| shrink_sweep(other));
    if sweep.parameter != "text.length" {
        return;
    }
    let most = QUICK_LETTERS as f64;
    let longest = sweep.values.iter().filter_map(X::number).fold(most, f64::max);
    for x in &mut sweep.values {
        if let Some(length) = x.number() {
            *x = X::Whole((length * most / longest).ceil() as u64);
        }
    }
}
