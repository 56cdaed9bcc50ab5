//! An experiment with its result folder, and what an earlier attempt left there.

pub mod progress;

use std::path::PathBuf;

use indet_base::{Failure, Result, terminal};
use indet_config::PointId;
use indet_results::{Attempt, Conclusions, Folder, Header, Measurement, Run, check_owner};

use self::progress::PointProgress;
use super::RunOptions;
use super::prepare::Experiment;

pub struct PendingRun {
    pub experiment: Experiment,
    pub folder: Folder,
    resumes: bool,
    continued: Option<Attempt>,
}

impl PendingRun {
    /// Takes the experiment's result folder, and makes sure that the run can go ahead in it.
    pub fn new(experiment: Experiment, options: &RunOptions) -> Result<Self> {
        let (header, out) = (&experiment.header, &options.out);
        let folder = Folder::lock(&Folder::path_for(out, &header.label, header))?;
        if header.shard.is_none() {
            let figures = out.join("figures");
            std::fs::create_dir_all(&figures)
                .and_then(|()| tempfile::tempfile_in(&figures))
                .map_err(Failure::writing(&figures))?;
        }
        let attempts = folder.attempts();
        let stored_trials = attempts.iter().map(|attempt| attempt.trials).fold(0, usize::max);
        let continued = if options.resume { to_continue(attempts, header, &folder)? } else { None };
        if !options.force {
            check_owner(folder.path(), &header.machine)?;
        }
        if !options.resume {
            folder.check_is_idle()?;
        }
        if !options.resume && stored_trials > 0 {
            terminal::note(&format!(
                "{}: an interrupted run has {stored_trials} trial(s) stored, which --resume would continue. \
                They are kept until this run has finished",
                header.experiment
            ));
        }
        Ok(Self { experiment, folder, resumes: options.resume, continued })
    }

    /// The stored run that it repeats, if it does.
    pub fn into_original(self) -> Option<Run> {
        self.experiment.study.original.map(|original| original.stored.run)
    }

    /// Stores the `run` with the files of its study, and says which those are. Returns where the run before it is kept.
    pub fn finish(&self, run: &Run, conclusions: &Conclusions) -> Result<Option<PathBuf>> {
        let (folder, bundle) = (&self.folder, &self.experiment.bundle);
        let earlier = folder.finish(run, conclusions, &bundle.copies, folder.is_being_mended())?;
        bundle.tell(folder.path());
        Ok(earlier)
    }

    /// When resuming: the run that an earlier attempt finished, if it is this very one.
    pub fn finished_earlier(&self) -> Option<Run> {
        if !self.resumes || Folder::is_unfinished(self.folder.path()) {
            return None;
        }
        let run = indet_results::read(self.folder.path()).ok()?;
        difference(&run.header, &self.experiment.header).is_none().then_some(run)
    }

    /// Begins or continues the run. Returns each point as far as it is stored.
    /// A `finished` one is opened again, to be mended.
    pub fn start(&self, finished: Option<&Run>) -> Result<Vec<PointProgress>> {
        let header = &self.experiment.header;
        self.folder.begin(header, self.continued.as_ref())?;
        for (point, measurements) in finished.iter().flat_map(|run| run.measurements.iter().enumerate()) {
            for trial in (0..header.inputs[point].trials).filter(|_| header.has_point(PointId(point))) {
                self.store(point, trial, measurements)?;
            }
        }
        // Only an attempt that has every trial of the finished run may take its place.
        if finished.is_some() {
            self.folder.reopen()?;
        }
        Ok((0..header.inputs.len()).map(|point| self.stored(point)).collect())
    }

    /// Stores one trial of a point's `measurements`.
    pub fn store(&self, point: usize, trial: usize, measurements: &[Measurement]) -> Result<()> {
        let outcomes: Vec<_> = measurements.iter().map(|measurement| measurement.of_trial(trial)).collect();
        self.folder.store_trial(point, trial, &outcomes)
    }

    fn stored(&self, point: usize) -> PointProgress {
        let header = &self.experiment.header;
        if !header.has_point(PointId(point)) {
            return PointProgress::default();
        }
        let input = &header.inputs[point];
        let mut progress = PointProgress::new(&self.experiment.contestants[input.panel], input.trials);
        while let Some(trial) = progress.next_trial() {
            let running = progress.running();
            let names: Vec<_> = running.iter().map(|contestant| contestant.name()).collect();
            match self.folder.stored_trial(point, trial, &names, input.repeats) {
                Some(outcomes) => progress.add(outcomes),
                None => break,
            }
        }
        progress
    }
}

/// Of the `attempts` at this very run, the one that got furthest. It is an error if all are at other runs.
fn to_continue(attempts: Vec<Attempt>, now: &Header, folder: &Folder) -> Result<Option<Attempt>> {
    let obstacle = |attempt: &Attempt| match &attempt.header {
        Ok(earlier) => difference(earlier, now).map(|reason| format!("it was begun with {reason}")),
        Err(fault) => Some(fault.clone()),
    };
    let latest_obstacle = attempts.first().and_then(obstacle);
    let fitting = attempts.into_iter().filter(|attempt| obstacle(attempt).is_none());
    match (fitting.max_by_key(|attempt| attempt.trials), latest_obstacle) {
        (None, Some(reason)) => Err(Failure::Input(format!(
            "cannot resume {}: {reason}. Without --resume it starts again",
            folder.path().display()
        ))),
        (furthest, _) => Ok(furthest),
    }
}

/// Why one attempt cannot continue the other, if it cannot.
fn difference(earlier: &Header, now: &Header) -> Option<String> {
    let is_rebuilt = earlier.build.binary != now.build.binary;
    earlier.mismatch(now).or_else(|| is_rebuilt.then(|| "another build: the executable has changed".into()))
}
