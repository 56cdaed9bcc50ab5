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

use std::rc::Rc;

use indet_base::escape::shell;
use indet_base::machine::{Build, Machine};
use indet_base::{Result, terminal};
use indet_results::{Header, Run};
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

    /// When resuming: the run that the folder holds, if it is finished and no trial of it could be improved.
    pub fn finished_earlier(&mut self, pending: &PendingRun) -> Option<Run> {
        let run = pending.finished_earlier()?;
        self.monitor.calibrate();
        let can_be_bettered = run.trials().any(|trial| self.monitor.can_improve(trial));
        (!can_be_bettered).then_some(run)
    }

    /// Measures the trials that the run's folder lacks or has unclean, and stores each as it is finished.
    pub fn measure(&mut self, pending: &PendingRun) -> Result<Run> {
        let (header, finished) = (&pending.experiment.header, pending.finished_earlier());
        let mut points = pending.start(finished.as_ref())?;
        for point in &points {
            self.monitor.patience.credit((0..point.trials_done()).map(|trial| point.usual_time(trial)).sum());
        }
        self.monitor.calibrate();
        if finished.is_none() {
            self.measure_open(pending, &mut points)?;
        }
        self.mend(pending, &mut points)?;

        let measurements = points.into_iter().map(|point| point.measurements).collect();
        let full_width = self.monitor.full_width.known();
        let mut run = Run::new(Header { full_width, ..header.clone() }, measurements);
        if run.was_busy() {
            self.monitor.full_width.tell_if_never_seen();
        }
        if let Some(counting) = pending.experiment.counting.as_ref().filter(|_| finished.is_none()) {
            let (experiment, simd) = (&pending.experiment, self.options.simd.level());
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
