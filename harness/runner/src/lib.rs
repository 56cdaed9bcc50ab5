//! Runs experiments.
//!
//! Studies come in, and a measured [`Run`] goes out for each. `prepare` checks every config and makes every case first,
//! so that bad input cannot end a run midway. `resume` takes the result folder, with any trials that it has already, and
//! `measure` times the rest. Read the [`Runner`] below first, and then `measure/rounds.rs`.

pub mod check;
mod counting;
mod interrupt;
mod measure;
mod options;
mod prepare;
mod quality;
mod resume;

use std::path::PathBuf;
use std::rc::Rc;

use indet_base::escape::shell;
use indet_base::machine::{Build, Machine};
use indet_base::{Result, terminal};
use indet_results::{Attempt, Conclusions, Header, Run};
use indet_study::Study;
use indet_study::case::CaseMaker;

use self::counting::Explainer;
use self::counting::plan::Valgrind;
use self::interrupt::Interrupt;
pub use self::options::RunOptions;
use self::prepare::{Experiment, Platform, label};
use self::quality::cores::Core;
use self::quality::{Monitor, RealHost};
use self::resume::PendingRun;

pub struct Runner<'a> {
    options: &'a RunOptions,
    maker: CaseMaker,
    monitor: Monitor<RealHost>,
    interrupt: Interrupt,
}

impl<'a> Runner<'a> {
    pub fn new(options: &'a RunOptions, studies: &[Study]) -> Result<Self> {
        let is_quick = studies.iter().all(|study| study.source.file.is_quick());
        let patience = if is_quick { 1.0 } else { options.patience };
        let cores = core_affinity::get_core_ids().unwrap_or_default();
        let core = Core::choose(&cores, options.cpu, patience > 1.0)?;
        let machine = Machine::this(options.simd.level(), core.as_ref().map(|core| core.id));
        let monitor = Monitor::on_this_machine(core, &machine, !options.no_probes, patience);
        Ok(Self { maker: CaseMaker::default(), monitor, options, interrupt: Interrupt::default() })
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
        let machine = Machine::this(self.options.simd.level(), core);
        let platform = Platform {
            label: label::choose(&studies, &machine, self.options),
            machine,
            build: Build::this(),
            valgrind: self.options.explain.then(Valgrind::find).transpose()?.map(Rc::new),
        };

        let mut experiments = Vec::new();
        for study in studies {
            experiments.push(Experiment::prepare(study, self.options, &mut self.maker, &platform)?);
        }
        experiments.iter().try_for_each(|experiment| check(&experiment.header))?;
        let pending_runs =
            experiments.into_iter().map(|experiment| PendingRun::new(experiment, self.options));
        let pending_runs = pending_runs.collect::<Result<_>>()?;

        if !platform.build.is_optimised() {
            terminal::warn("this build is unoptimised, so its times mean nothing; build with --release");
        }
        self.interrupt.advise(advice_to_resume(self.options.resume));
        Ok(pending_runs)
    }

    /// Measures the trials that the run's folder lacks or has unclean, and stores the run with its `conclusions`.
    /// Returns it, and where the run before it is kept.
    pub fn run(
        &mut self,
        pending: &mut PendingRun,
        conclusions: fn(&Run) -> Conclusions,
    ) -> Result<(Run, Option<PathBuf>)> {
        let finished = self.options.resume.then(|| pending.finished_earlier()).flatten();
        let is_reopened = finished.is_some();
        self.monitor.calibrate();
        let attempt = match (finished, pending.continued.take()) {
            (Some(run), _) if run.trials().any(|trial| self.monitor.can_improve(trial)) => {
                pending.folder.reopen(&run)?
            }
            (Some(run), _) => return Ok((run, None)),
            (None, Some(attempt)) => attempt,
            (None, None) => pending.folder.begin(&pending.experiment.header)?,
        };
        let run = self.measure(pending, &attempt, is_reopened)?;

        let (folder, bundle) = (&pending.folder, &pending.experiment.bundle);
        let earlier = folder.finish(&run, &conclusions(&run), &bundle.copies, Some(&attempt))?;
        bundle.tell(folder.path());
        Ok((run, earlier))
    }

    /// A run that `is_reopened` has all its trials and counts already, and is only mended.
    fn measure(&mut self, pending: &PendingRun, attempt: &Attempt, is_reopened: bool) -> Result<Run> {
        let experiment @ Experiment { header, counting, .. } = &pending.experiment;
        let mut points = Vec::from_iter((0..header.inputs.len()).map(|point| pending.stored(attempt, point)));
        for point in &points {
            self.monitor.patience.credit((0..point.trials_done()).map(|trial| point.usual_time(trial)).sum());
        }
        if !is_reopened {
            self.measure_open(experiment, attempt, &mut points)?;
        }
        self.mend(experiment, attempt, &mut points)?;

        let measurements = points.into_iter().map(|point| point.measurements).collect();
        let full_width = self.monitor.full_width.known();
        let mut run = Run::new(Header { full_width, ..header.clone() }, measurements);
        if run.was_busy() {
            self.monitor.full_width.tell_if_never_seen();
        }
        if let Some(counting) = counting.as_ref().filter(|_| !is_reopened) {
            let simd = self.options.simd.level();
            let other_cores = &self.monitor.host.core.as_ref().map_or_else(Vec::new, Core::free_others);
            let make_case = &mut |point, trial| experiment.case(point, trial, &mut self.maker);
            Explainer { plan: counting, make_case, simd, other_cores }.count(&mut run)?;
        }
        self.interrupt.yield_to_signal();
        Ok(run)
    }
}

/// It has this process's command line, with `--resume`.
fn advice_to_resume(has_flag: bool) -> String {
    let mut words: Vec<_> = std::env::args_os().map(|word| shell(&word.to_string_lossy())).collect();
    if !has_flag {
        let end_of_flags = words.iter().position(|word| word == "--").unwrap_or(words.len());
        words.insert(end_of_flags, "--resume".into());
    }
    format!("interrupted. The finished trials are stored; to continue, run\n  {}", words.join(" "))
}
