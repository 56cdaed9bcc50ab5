//! `run.json`: what was run, on what, and with which inputs.

use std::collections::{BTreeMap, BTreeSet};

use indet_base::files::safe_name;
use indet_base::machine::{Build, Machine, first_difference};
use indet_base::number::plain;
use indet_base::prose::joined;
use indet_config::{Claim, Config, ConstraintName, Mode, Period, PointId, Setup, Sweep, X};
use indet_corpora::checksum;
use serde::{Deserialize, Serialize};

use super::{Explained, Manifest};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Header {
    pub experiment: String,
    pub label: String,
    pub date: String,
    /// What reproduces the run.
    pub command: String,
    /// The vector level that `--simd` chose, if that is not the CPU's best.
    pub forced_simd: Option<String>,
    pub quick: bool,
    pub shard: Option<Shard>,
    pub machine: Machine,
    pub build: Build,
    /// The checksum and the compiler or command of each external contestant, by its name.
    pub external: BTreeMap<String, String>,
    /// The name and the version of the compiler of each external file, by its name.
    pub compilers: BTreeMap<String, String>,
    /// The flags with which each external file was compiled, by its name.
    pub compiler_flags: BTreeMap<String, String>,
    /// The external contestants that failed the brief check, each with its counterexample.
    pub failed_checks: BTreeMap<String, String>,
    /// The user's contestants that ran out of time in the brief check, each with its input.
    pub timed_out_checks: BTreeMap<String, String>,
    /// What the command line changed, each as `KEY=VALUE`. `config` has them applied.
    pub changes: Vec<String>,
    pub config: Config,
    /// Absent in results that hold no files of their study.
    pub study: Option<Manifest>,
    pub inputs: Vec<Input>,
    pub explained: Option<Explained>,
    /// The width of a core without a neighbour, by which the samples were judged. Absent if it was not known.
    pub full_width: Option<f64>,
    /// Whether its times show a busy machine, though its samples have no marks that tell.
    pub looked_busy: bool,
    /// Whether the branch predictor was kept from learning the texts. If not, short searches seem faster than they are.
    #[serde(default)]
    pub scrubbed: bool,
    /// The precision for which trials were added. `config` has only the number of trials that were made.
    pub precision: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shard {
    /// From 1.
    pub index: usize,
    pub of: usize,
}

impl Shard {
    pub fn has(self, point: PointId) -> bool {
        point.0 % self.of + 1 == self.index
    }
}

/// What was searched at a point. The sizes and the first three checksums are those of its first trial.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Input {
    pub panel: usize,
    pub x: X,
    /// The point's value on the second axis, if there is one.
    pub y: Option<X>,
    pub letters: usize,
    pub patterns: usize,
    pub mode: Mode,
    pub constraint: ConstraintName,
    pub repeats: usize,
    pub trials: usize,
    pub text_sha256: String,
    pub patterns_sha256: String,
    pub alphabet_sha256: String,
    /// The checksum of the same three of every other trial.
    pub later_trials_sha256: Option<String>,
    /// What stood in for a corpus, by the name of that.
    pub stand_ins: BTreeMap<String, String>,
    /// Whether a letter that no indeterminate letter contains may have been replaced by one of those.
    #[serde(default)]
    pub has_unrelated_sets: bool,
}

impl Input {
    /// The record of a point, from those of its trials.
    pub fn of_trials(first: &Self, later: &[Self]) -> Self {
        let later_checksums: String = later.iter().flat_map(Self::checksums).collect();
        Self {
            trials: 1 + later.len(),
            later_trials_sha256: (!later.is_empty()).then(|| checksum(later_checksums.as_bytes())),
            has_unrelated_sets: later.iter().chain([first]).any(|trial| trial.has_unrelated_sets),
            ..first.clone()
        }
    }

    fn checksums(&self) -> [&str; 3] {
        [&self.text_sha256, &self.patterns_sha256, &self.alphabet_sha256]
    }

    /// What differs between their first trials, if anything does.
    pub fn differing_part(&self, other: &Self) -> Option<&'static str> {
        let pairs = self.checksums().into_iter().zip(other.checksums());
        pairs
            .zip(["text", "patterns", "alphabet"])
            .find(|((ours, theirs), _)| ours != theirs)
            .map(|(_, part)| part)
    }

    /// Whether both searched the same letters for the same patterns, under the same rules.
    pub fn is_same_work(&self, other: &Self) -> bool {
        self.checksums() == other.checksums()
            && self.later_trials_sha256 == other.later_trials_sha256
            && (self.mode, self.constraint) == (other.mode, other.constraint)
    }

    /// The text positions that one pass covers.
    pub fn positions(&self) -> f64 {
        self.letters as f64 * if self.mode == Mode::Each { self.patterns as f64 } else { 1.0 }
    }
}

impl Header {
    /// The name of the run's folder and figure.
    pub fn folder_name(&self) -> String {
        let name = safe_name(&self.experiment);
        match self.shard {
            Some(Shard { index, of }) => format!("{name}.shard-{index}-of-{of}"),
            None => name,
        }
    }

    /// All the points, also those of other shards.
    pub fn points(&self) -> impl Iterator<Item = PointId> + use<> {
        (0..self.inputs.len()).map(PointId)
    }

    pub fn input(&self, point: PointId) -> &Input {
        &self.inputs[point.0]
    }

    pub fn has_point(&self, point: PointId) -> bool {
        self.shard.is_none_or(|shard| shard.has(point))
    }

    pub fn has_stand_ins(&self) -> bool {
        self.inputs.iter().any(|input| !input.stand_ins.is_empty())
    }

    /// Whether it only tries an experiment out, so that its times show nothing.
    pub fn is_makeshift(&self) -> bool {
        self.quick || self.has_stand_ins() || !self.build.is_optimised()
    }

    /// The machine's and the build's facts.
    pub fn facts(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let power = ("power", self.machine.power.as_deref().unwrap_or_default());
        self.machine.facts().into_iter().chain([power]).chain(self.build.facts())
    }

    /// Why the points of the two runs do not belong together, if they do not.
    pub fn mismatch(&self, other: &Self) -> Option<String> {
        let (ours, theirs) = (serde_json::json!(self.config), serde_json::json!(other.config));
        let differing = [&ours, &theirs]
            .into_iter()
            .flat_map(|tree| tree.as_object())
            .flatten()
            .find(|(key, _)| ours[key] != theirs[key]);

        if self.explained != other.explained {
            Some("another config: only one of them is --explain, or their Valgrinds differ".into())
        } else if let Some((key, _)) = differing {
            Some(format!("another config: `{key}` differs"))
        } else if self.inputs != other.inputs {
            Some("other inputs: a file or corpus differs".into())
        } else if let Some(fact) = self.machine.difference(&other.machine) {
            Some(format!("another machine: {fact}"))
        } else if self.machine.simd != other.machine.simd {
            Some(format!("another machine: SIMD level `{}`, not `{}`", self.machine.simd, other.machine.simd))
        } else if let Some(fact) = first_difference(&self.build.facts(), &other.build.facts()) {
            Some(format!("another build: {fact}"))
        } else {
            (self.external != other.external)
                .then(|| "another build: a source file, its compiler or an outside program differs".into())
        }
    }

    /// The compilers of its source files, such as `GCC 12.2.0`.
    pub fn compilers(&self) -> BTreeSet<&String> {
        self.compilers.values().collect()
    }

    /// The machine that the run's counts can be replayed on.
    pub fn period(&self) -> Option<&Period> {
        self.explained.as_ref()?.period.as_ref()
    }

    /// Whether every point has the trials for a confidence interval.
    pub fn has_intervals(&self) -> bool {
        self.inputs.iter().all(|input| input.trials > 1)
    }

    pub fn panel_name(&self, point: PointId) -> &str {
        &self.config.panels[self.input(point).panel].name
    }

    /// Whether `claim` is about the sweep that the point is in.
    pub fn is_in_a_sweep_of(&self, point: PointId, claim: &Claim) -> bool {
        let is_its_row = |row: &X| self.input(point).y.as_ref().is_some_and(|y| y.is_same(row));
        claim.panels.as_ref().is_none_or(|names| names.iter().any(|name| name == self.panel_name(point)))
            && claim.y.as_ref().is_none_or(|rows| rows.iter().any(is_its_row))
    }

    /// The point as tables and messages name it.
    pub fn point_name(&self, point: PointId) -> String {
        joined([self.sweep_name(point), self.x_name(point)], ", ")
    }

    /// The name of the point's panel, and its value on the second axis. It is empty in a config of one sweep.
    pub fn sweep_name(&self, point: PointId) -> String {
        joined([self.panel_name(point).into(), self.row_name(point).unwrap_or_default()], ", ")
    }

    pub fn sweep(&self, point: PointId) -> Option<&Sweep> {
        self.config.panels[self.input(point).panel].sweep.as_ref()
    }

    pub fn setup(&self, point: PointId) -> &Setup {
        &self.config.points[point.0].setup
    }

    /// The point's index on each axis of its sweep.
    pub fn steps(&self, point: PointId) -> [usize; 2] {
        self.config.points[point.0].steps
    }

    /// The point's swept value, in the form that its axis has.
    pub fn x_name(&self, point: PointId) -> String {
        match (self.sweep(point), &self.input(point).x) {
            (Some(sweep), x) => sweep.name_of(self.steps(point)[0], x),
            (None, x) => x.number().map_or_else(|| x.to_string(), plain),
        }
    }

    /// The point's value on the second axis, in the form that this axis has.
    pub fn y_name(&self, point: PointId) -> Option<String> {
        Some(self.sweep(point)?.by.as_ref()?.name_of(self.steps(point)[1], self.input(point).y.as_ref()?))
    }

    /// The point's value on the second axis after that axis's label, such as `Alphabet size: 8`.
    pub fn row_name(&self, point: PointId) -> Option<String> {
        Some(format!("{}: {}", self.sweep(point)?.by.as_ref()?.label(), self.y_name(point)?))
    }

    pub fn sweeps_a_rate(&self, point: PointId) -> bool {
        self.sweep(point).is_some_and(Sweep::is_over_a_rate)
    }

    /// A place `x` on the axis of the point's sweep.
    pub fn shown_x(&self, point: PointId, x: f64) -> String {
        self.sweep(point).map_or_else(|| plain(x), |sweep| sweep.shown(x))
    }
}
