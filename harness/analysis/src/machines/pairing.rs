//! Finds the runs of several machines that belong together.

use indet_base::{Failure, Result};
use indet_config::PointId;
use indet_corpora::checksum;
use indet_results::{Run, shards};
use itertools::Itertools;

use super::RunComparison;

/// The runs of one machine, one for each experiment.
pub struct MachineRuns(Vec<Run>);

impl MachineRuns {
    pub fn new(runs: Vec<Run>) -> Result<Self> {
        if runs.iter().any(|run| run.header.label != runs[0].header.label) {
            return Err(Failure::Input(
                "a folder holds the results of several machines; name each machine's own folder".into(),
            ));
        }
        Ok(Self(shards::whole_runs(runs)?))
    }

    pub fn label(&self) -> &str {
        self.0.first().map_or("", |run| &run.header.label)
    }

    pub fn rename(&mut self, label: &str) {
        self.0.iter_mut().for_each(|run| run.header.label = label.into());
    }
}

/// The experiments of the first side, each with its counterparts on the others.
pub struct Pairing<'a> {
    pub comparisons: Vec<RunComparison<'a>>,
    /// For each machine, the experiments that are compared with none.
    pub alone: Vec<Vec<&'a str>>,
}

impl<'a> Pairing<'a> {
    /// Pairs the runs by experiment, and cuts each down to the trials that its counterparts have too.
    pub fn of(sides: &'a mut [MachineRuns]) -> Self {
        // Single runs were chosen by the user, so their names need not agree.
        let are_single = sides.iter().all(|MachineRuns(runs)| runs.len() == 1);
        keep_shared_trials(sides, are_single);
        let (sides, mut comparisons) = (&*sides, Vec::new());
        for base in sides.iter().take(1).flat_map(|MachineRuns(runs)| runs) {
            let is_counterpart = |run: &&Run| are_single || run.header.experiment == base.header.experiment;
            let found = |(index, MachineRuns(runs)): (usize, &'a MachineRuns)| {
                Some((index, runs.iter().find(is_counterpart)?))
            };
            let (indices, runs): (Vec<_>, Vec<_>) = sides.iter().enumerate().filter_map(found).unzip();
            comparisons.extend((runs.len() > 1).then(|| RunComparison::new(runs, indices)));
        }
        let is_alone = |run: &&Run| {
            !comparisons.iter().flat_map(|one| &one.runs).any(|&other| std::ptr::eq(*run, other))
        };
        let alone = |MachineRuns(runs): &'a MachineRuns| {
            runs.iter().filter(is_alone).map(|run| run.header.experiment.as_str()).collect()
        };
        Self { alone: sides.iter().map(alone).collect(), comparisons }
    }
}

fn keep_shared_trials(sides: &mut [MachineRuns], are_single: bool) {
    let mut runs = sides.iter_mut().flat_map(|MachineRuns(runs)| runs).collect_vec();
    let points = |(index, run): (usize, &&mut Run)| run.header.points().map(move |point| (index, point));
    let counterparts = runs.iter().enumerate().flat_map(points).into_group_map_by(|&(index, point)| {
        let header = &runs[index].header;
        ((!are_single).then(|| header.experiment.clone()), header.point_name(point))
    });
    for same in counterparts.into_values() {
        let trials = same.iter().map(|&(index, point)| runs[index].header.input(point).trials);
        if let [fewest, _, ..] = trials.sorted().dedup().collect_vec()[..] {
            same.iter().for_each(|&(index, point)| keep_first_trials(runs[index], point, fewest));
        }
    }
}

/// One checksum covers all the later trials, so it cannot vouch for some of them. Their numbers of occurrences stand in
/// for it, beside the checksums of the first.
fn keep_first_trials(run: &mut Run, point: PointId, trials: usize) {
    let (input, measurements) = (&mut run.header.inputs[point.0], &mut run.measurements[point.0]);
    measurements.iter_mut().for_each(|measurement| measurement.trials.truncate(trials));
    let occurrences = measurements.iter().find_map(|measurement| measurement.by_trial(|trial| trial.matches));
    input.trials = trials;
    input.later_trials_sha256 = Some(checksum(format!("{occurrences:?}").as_bytes()));
}
