//! Runs experiments: checks everything first, then verifies and times each trial, and can resume.

mod command;
mod experiment;
mod interrupt;
mod mending;
mod options;
mod pending;
mod progress;

mod rounds;
#[cfg(test)]
mod simulation;

use std::rc::Rc;
use std::time::Duration;

use indet_algorithms::Sink;
use indet_corpora::generate::Stream;

use crate::quality::{Monitor, RealHost};

use self::experiment::{Experiment, Platform};
use crate::counting::Explainer;
use crate::counting::plan::Valgrind;

use self::interrupt::Interrupt;
use self::mending::Mending;
pub use self::options::RunOptions;
use self::pending::PendingRun;
use self::progress::PointProgress;
use crate::basics::escape::one_line;
use crate::basics::machine::{Build, Machine};
use crate::basics::{Result, terminal};
use crate::case::CaseMaker;
use crate::contestants::{Contestant, Task, TimingOptions, worker};
use crate::quality::cores::Core;
use crate::results::{Folder, Header, Measurement, Run, free_label};
use crate::study::Study;

pub struct Runner {
    options: RunOptions,
    maker: CaseMaker,
    monitor: Monitor<RealHost>,
    interrupt: Interrupt,
}

impl Runner {
    pub fn new(options: RunOptions) -> Result<Self> {
        let cores = core_affinity::get_core_ids().unwrap_or_default();
        let core = Core::choose(&cores, options.cpu)?;
        let machine = Machine::this(options.simd, core.as_ref().map(|core| core.id));
        let monitor = Monitor::on_this_machine(core, &machine, options.is_probed, options.patience);
        Ok(Self { maker: CaseMaker::new(options.strict), monitor, options, interrupt: Interrupt::default() })
    }

    /// Checks every config and input, takes the result folders, and readies the process for timing.
    /// The caller's own `check` of each run comes before any folder is made.
    pub fn prepare(
        &mut self,
        studies: Vec<Study>,
        check: impl Fn(&Header) -> Result<()>,
    ) -> Result<Vec<PendingRun>> {
        let core = self.monitor.host.core.as_ref().filter(|core| core.pin()).map(|core| core.id);
        // macOS never allows it, so a warning there would be of no use.
        if core.is_none() && !cfg!(target_os = "macos") {
            terminal::warn("cannot pin the process to one core, so times may be noisier");
        }
        let machine = Machine::this(self.options.simd, core);
        let platform = Platform {
            label: self.label_beside(&studies, self.label(&machine)),
            machine,
            build: Build::this(),
            valgrind: self.options.explain.then(Valgrind::find).transpose()?.map(Rc::new),
        };

        let mut experiments = Vec::new();
        for study in without_quick_twins(studies) {
            experiments.push(Experiment::prepare(study, &self.options, &mut self.maker, &platform)?);
        }
        experiments.iter().try_for_each(|experiment| check(&experiment.header))?;
        let pending_runs =
            experiments.into_iter().map(|experiment| PendingRun::new(experiment, &self.options));
        let pending_runs = pending_runs.collect::<Result<_>>()?;

        if !platform.build.is_optimised() {
            terminal::warn("this build is unoptimised, so its times mean nothing; build with --release");
        }
        let command = &self.options.continuation;
        self.interrupt
            .advise(format!("interrupted. The finished trials are stored; to continue, run\n  {command}"));
        Ok(pending_runs)
    }

    fn label(&self, machine: &Machine) -> String {
        let RunOptions { label, force, out, shard, .. } = &self.options;
        match label {
            Some(label) => label.clone(),
            None if *force => machine.slug(),
            None => free_label(out, machine, shard.is_some()),
        }
    }

    /// One under which no run takes the place of a stored one that it repeats, or of a copy of that.
    fn label_beside(&self, studies: &[Study], wanted: String) -> String {
        let originals =
            || studies.iter().flat_map(|study| &study.original).map(|original| &original.stored.run.header);
        let holds_one = |label: &String| {
            let folder = |header: &Header| {
                Folder::path_for(&self.options.out, &Header { label: label.clone(), ..header.clone() })
            };
            originals().any(|header| Folder::holds(&folder(header), header))
        };
        let mut label = wanted.clone();
        while holds_one(&label) {
            label += "-again";
        }
        if label != wanted {
            terminal::note(&format!("the original is labelled `{wanted}`, so the new run is `{label}`"));
        }
        label
    }

    /// When resuming: the job's finished run, if no trial of it could be bettered.
    pub fn finished_earlier(&mut self, pending: &PendingRun) -> Option<Run> {
        let run = pending.finished_earlier()?;
        self.monitor.calibrate();
        let can_be_bettered = run.trials().any(|trial| self.monitor.can_improve(trial));
        (!can_be_bettered).then_some(run)
    }

    /// Measures the trials that the job's folder lacks or has unclean, and stores each as it is finished.
    pub fn measure(&mut self, pending: &PendingRun) -> Result<Run> {
        let (header, finished) = (&pending.experiment.header, pending.finished_earlier());
        let mut points = pending.start(finished.as_ref())?;
        for point in &points {
            self.monitor.patience.credit((0..point.trials_done()).map(|trial| point.usual_time(trial)).sum());
        }
        self.monitor.calibrate();
        if finished.is_none() {
            self.measure_open_trials(pending, &mut points)?;
        }
        self.mend(pending, &mut points)?;

        let measurements = points.into_iter().map(|point| point.measurements).collect();
        let full_width = self.monitor.full_width.known();
        let mut run = Run::new(Header { full_width, ..header.clone() }, measurements);
        if run.was_busy() {
            self.monitor.full_width.tell_if_never_seen();
        }
        if let Some(counting) = pending.experiment.counting.as_ref().filter(|_| finished.is_none()) {
            let (experiment, simd) = (&pending.experiment, self.options.simd);
            let other_cores = &self.monitor.host.core.as_ref().map_or_else(Vec::new, Core::free_others);
            let make_case = &mut |point, trial| experiment.case(point, trial, &mut self.maker);
            Explainer { plan: counting, make_case, simd, other_cores }.count(&mut run)?;
        }
        self.interrupt.yield_to_signal();
        Ok(run)
    }

    fn measure_open_trials(&mut self, pending: &PendingRun, points: &mut [PointProgress]) -> Result<()> {
        let header = &pending.experiment.header;
        let open = points.iter().filter(|point| point.trials_left() > 0).count();
        let kept = match points.iter().filter(|point| point.is_finished()).count() {
            0 => String::new(),
            kept => format!(", after {kept} that are already stored"),
        };
        terminal::note(&format!("{}: measuring {open} point(s){kept}", header.experiment));
        let steps =
            points.iter().zip(&header.inputs).map(|(point, input)| point.trials_left() * (input.repeats + 1));
        let bar = terminal::progress_bar(steps.sum());
        self.monitor.host.bar = bar.clone();

        // One trial of every point, then the next, each time in another order. A slow spell of the machine or a
        // drift of its clock then widens the intervals, where it would otherwise bend the curve.
        while let Some(trial) = points.iter().filter_map(PointProgress::next_trial).min() {
            let mut due = Vec::from_iter(
                points.iter_mut().enumerate().filter(|(_, point)| point.next_trial() == Some(trial)),
            );
            Stream::new(header.config.seed, &format!("order in trial {trial}")).shuffle(&mut due, usize::MAX);
            for (index, point) in due {
                bar.set_message(one_line(&format!("{} at {}", header.experiment, header.point_name(index))));
                self.monitor.begin_trial(false);
                let outcomes =
                    self.measure_trial(&pending.experiment, index, trial, &point.running(), || bar.inc(1))?;
                self.interrupt.yield_to_signal();
                pending.folder.store_trial(index, trial, &outcomes)?;
                point.add(outcomes);
            }
        }
        bar.finish_and_clear();
        Ok(())
    }

    /// Measures again the trials that have too few clean samples, until none is left or patience ends.
    fn mend(&mut self, pending: &PendingRun, points: &mut [PointProgress]) -> Result<()> {
        let mut mending = Mending::of(points, &self.monitor);
        let (name, unclean) = (&pending.experiment.header.experiment, mending.left());
        if unclean == 0 {
            return Ok(());
        }
        terminal::note(&format!("{name}: mending {unclean} trial(s) that have too few clean samples"));
        let bar = terminal::progress_bar(unclean).with_message(one_line(&format!("mending {name}")));
        self.monitor.host.bar = bar.clone();

        while let Some((point, trial)) = mending.next(points, &mut self.monitor) {
            let outcomes =
                self.measure_trial(&pending.experiment, point, trial, &points[point].running(), || ())?;
            self.interrupt.yield_to_signal();
            mending.add(points, (point, trial), outcomes, &self.monitor);
            pending.store(point, trial, &points[point].measurements)?;
            bar.set_position((unclean - mending.left()) as u64);
        }
        bar.finish_and_clear();
        Ok(())
    }

    fn measure_trial(
        &mut self,
        experiment: &Experiment,
        point: usize,
        trial: usize,
        contestants: &[Rc<dyn Contestant>],
        progress: impl Fn(),
    ) -> Result<Vec<Measurement>> {
        let Experiment { plan, header, .. } = experiment;
        let case = experiment.case(point, trial, &mut self.maker)?;
        let task = Task::new(&case, self.options.simd, Duration::from_secs_f64(plan.config.budget))
            .with(TimingOptions { is_probed: self.options.is_probed, layout: trial });

        let setup = plan.points[point].setup.of_trial(trial);
        let mut order = Stream::new(setup.seed, &format!("order at {}", header.point_name(point)));
        if log::log_enabled!(log::Level::Debug) {
            log::debug!("{}, trial {}", header.point_name(point), trial + 1);
            log_filters(&task, contestants);
        }
        let contestants = worker::isolate(contestants);
        let outcomes =
            rounds::measure(&task, &contestants, setup.repeats, &mut order, &mut self.monitor, progress);
        self.monitor.end_trial();
        Ok(outcomes)
    }
}

/// If `auto` is among the `contestants`, has it search once in this process, where it may log its choices.
fn log_filters(task: &Task, contestants: &[Rc<dyn Contestant>]) {
    let algorithms = contestants.iter().filter_map(|contestant| contestant.algorithm().ok());
    for auto in algorithms.filter(|algorithm| algorithm.name() == "auto") {
        for search in task.searches(usize::MAX) {
            if let Ok(matcher) = auto.prepare(&search.problem) {
                matcher.search(&mut auto.prepare_text(task.problem.text), &mut Sink::counting());
            }
        }
    }
}

/// A quick run may be stored beside the full one, and one command cannot repeat both.
fn without_quick_twins(mut studies: Vec<Study>) -> Vec<Study> {
    let full = studies.iter().filter(|study| !study.sampling.quick);
    let full = Vec::from_iter(full.map(|study| study.source.experiment.clone()));
    for twin in
        studies.extract_if(.., |study| study.sampling.quick && full.contains(&study.source.experiment))
    {
        terminal::note(&format!(
            "{}: the full run is repeated, and not the quick one",
            twin.source.experiment
        ));
    }
    studies
}
