//! Finds the runs of several machines that belong together.

use indet_base::{Failure, Result};
use indet_corpora::checksum;
use indet_results::{Run, shards};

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
        let mut runs = shards::whole_runs(runs)?;
        // A full run wins over the quick one beside it.
        runs.sort_by_key(|run| (run.header.experiment.clone(), run.header.quick));
        runs.dedup_by(|later, earlier| later.header.experiment == earlier.header.experiment);
        Ok(Self(runs))
    }

    pub fn label(&self) -> &str {
        self.0.first().map_or("", |run| &run.header.label)
    }

    pub fn rename(&mut self, label: &str) {
        self.0.iter_mut().for_each(|run| run.header.label = label.into());
    }
}

/// The experiments of the first side, each with its counterparts on the others.
#[derive(Default)]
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
        let (sides, mut pairing) = (&*sides, Self::default());
        for base in sides.iter().take(1).flat_map(|MachineRuns(runs)| runs) {
            let experiment = &base.header.experiment;
            let is_counterpart = |run: &&Run| are_single || run.header.experiment == *experiment;
            let found = |(index, MachineRuns(runs)): (usize, &'a MachineRuns)| {
                Some((index, runs.iter().find(is_counterpart)?))
            };
            let (indices, runs): (Vec<_>, Vec<_>) = sides.iter().enumerate().filter_map(found).unzip();
            if runs.len() > 1 {
                pairing.comparisons.push(RunComparison::new(runs, indices));
            }
        }
        let compared =
            Vec::from_iter(pairing.comparisons.iter().flat_map(|comparison| comparison.runs.clone()));
        for MachineRuns(runs) in sides {
            let alone = runs.iter().filter(|&run| !compared.iter().any(|&other| std::ptr::eq(run, other)));
            pairing.alone.push(alone.map(|run| run.header.experiment.as_str()).collect());
        }
        pairing
    }
}

fn keep_shared_trials(sides: &mut [MachineRuns], are_single: bool) {
    let place = |run: &Run, point| {
        ((!are_single).then(|| run.header.experiment.clone()), run.header.point_name(point))
    };
    let mut all = Vec::new();
    for run in sides.iter().flat_map(|MachineRuns(runs)| runs) {
        all.extend(
            run.header.inputs.iter().enumerate().map(|(point, input)| (place(run, point), input.trials)),
        );
    }
    for run in sides.iter_mut().flat_map(|MachineRuns(runs)| runs) {
        for point in 0..run.header.inputs.len() {
            let own = place(run, point);
            let counts = || all.iter().filter(|(other, _)| *other == own).map(|&(_, trials)| trials);
            if let Some(fewest) = counts().min().filter(|&fewest| counts().any(|trials| trials > fewest)) {
                keep_first_trials(run, point, fewest);
            }
        }
    }
}

/// One checksum covers all the later trials, so it cannot vouch for some of them. Their numbers of occurrences stand in
/// for it, beside the checksums of the first.
fn keep_first_trials(run: &mut Run, point: usize, trials: usize) {
    let (input, measurements) = (&mut run.header.inputs[point], &mut run.measurements[point]);
    measurements.iter_mut().for_each(|measurement| measurement.trials.truncate(trials));
    let occurrences = measurements.iter().find_map(|measurement| measurement.by_trial(|trial| trial.matches));
    input.trials = trials;
    input.later_trials_sha256 = Some(checksum(format!("{occurrences:?}").as_bytes()));
}
