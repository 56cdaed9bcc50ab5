//! An experiment with its result folder, and what an earlier attempt left there.

pub mod progress;

use indet_base::{Failure, Result, terminal};
use indet_config::PointId;
use indet_results::{Attempt, Folder, Header, Run, check_owner};

use self::progress::PointProgress;
use super::RunOptions;
use super::prepare::Experiment;

pub struct PendingRun {
    pub experiment: Experiment,
    pub folder: Folder,
    /// The attempt that `--resume` continues.
    pub(crate) continued: Option<Attempt>,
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
        let continued = if options.resume { to_continue(&folder, header)? } else { None };
        if !options.force {
            check_owner(folder.path(), &header.machine)?;
        }
        if !options.resume {
            folder.check_is_idle()?;
            if let Some(trials @ 1..) = folder.attempts().iter().map(Attempt::trials).max() {
                terminal::note(&format!(
                    "{}: an interrupted run has {trials} trial(s) stored, which --resume would continue. \
                    They are kept until this run has finished",
                    header.experiment
                ));
            }
        }
        Ok(Self { experiment, folder, continued })
    }

    /// The stored run that it repeats, if it does.
    pub fn into_original(self) -> Option<Run> {
        self.experiment.study.original.map(|original| original.stored.run)
    }

    /// The folder's finished run, if it is this very one and no attempt has come after it.
    pub(crate) fn finished_earlier(&self) -> Option<Run> {
        let run = indet_results::read(self.folder.path()).ok().filter(|_| self.continued.is_none())?;
        difference(&run.header, &self.experiment.header).is_none().then_some(run)
    }

    /// A point as far as the `attempt` has it.
    pub(crate) fn stored(&self, attempt: &Attempt, point: usize) -> PointProgress {
        let header = &self.experiment.header;
        if !header.has_point(PointId(point)) {
            return PointProgress::default();
        }
        let input = &header.inputs[point];
        let mut progress = PointProgress::new(&self.experiment.contestants[input.panel], input.trials);
        while let Some(trial) = progress.next_trial() {
            let running = progress.running();
            let names: Vec<_> = running.iter().map(|contestant| contestant.name()).collect();
            match attempt.stored_trial(point, trial, &names, input.repeats) {
                Some(outcomes) => progress.add(outcomes),
                None => break,
            }
        }
        progress
    }
}

/// Of the `folder`'s attempts at this very run, the one that got furthest. It is an error if all are at other runs.
fn to_continue(folder: &Folder, now: &Header) -> Result<Option<Attempt>> {
    let obstacle = |attempt: &Attempt| match attempt.header() {
        Ok(earlier) => difference(&earlier, now).map(|reason| format!("it was begun with {reason}")),
        Err(fault) => Some(fault),
    };
    let latest_obstacle = folder.attempts().last().and_then(obstacle);
    let fitting = folder.attempts().into_iter().filter(|attempt| obstacle(attempt).is_none());
    match (fitting.max_by_key(Attempt::trials), latest_obstacle) {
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
