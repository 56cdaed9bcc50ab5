//! Tests of clean samples, on a machine whose neighbours, clock and pauses follow a script.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use indet_algorithms::SimdLevel;
use indet_config::ConfigSource;
use indet_corpora::generate::Stream;
use indet_results::{Measurement, Sample, Status, Trial, Verified};
use indet_study::case::CaseMaker;
use indet_timing::contestants::{Contestant, NotTimed, Part, Ready, Task, Timer, Timing, TimingOptions};
use indet_timing::loops::{CHAIN_CYCLES, SPREAD_INSTRUCTIONS};
use indet_timing::probe::{CoreState, Reading, turns_for};

use super::mending::Mending;
use super::rounds;
use crate::quality::full_width::FullWidth;
use crate::quality::patience::Patience;
use crate::quality::{Host, Monitor};
use crate::resume::progress::PointProgress;

const TRIALS: usize = 40;
const PATTERNS: u64 = 4;
const REPEATS: usize = 5;
const FULL: f64 = 8.0;
/// The cycles of one search by each contestant, and how much a neighbour slows it.
const COSTS: [(f64, f64); 2] = [(3e6, 1.1), (6e6, 1.5)];
/// The time of an undisturbed run, in seconds at 3 GHz.
const USUAL: f64 = (TRIALS * REPEATS) as f64 * PATTERNS as f64 * (COSTS[0].0 + COSTS[1].0) / 3e9;

/// The functions take the time in seconds.
struct Script {
    /// Whether the core with this index has a neighbour.
    has_neighbour: fn(f64, usize) -> bool,
    megahertz: fn(f64) -> f64,
    has_probes: bool,
    /// The width of a free core, which a hybrid CPU changes as it moves the run.
    full_width: fn(f64) -> f64,
    has_one_thread: bool,
    /// Whether the run is not pinned.
    may_be_moved: bool,
    /// The least time that its clock can show.
    step_ns: u32,
    /// Whether the system gives the core to other work for a while.
    is_put_aside: fn(f64) -> bool,
    /// How many times longer the searches are.
    scale: f64,
    /// When the run is stopped for a minute.
    pause: f64,
}

const QUIET: Script = Script {
    has_neighbour: |_, _| false,
    megahertz: |_| 3000.0,
    has_probes: true,
    full_width: |_| FULL,
    has_one_thread: false,
    may_be_moved: false,
    step_ns: 1,
    is_put_aside: |_| false,
    scale: 1.0,
    pause: f64::INFINITY,
};

struct SimulatedHost {
    script: Script,
    seconds: Cell<f64>,
    core: Cell<usize>,
    has_shown_waiting: Cell<bool>,
}

impl SimulatedHost {
    fn is_shared(&self) -> bool {
        (self.script.has_neighbour)(self.seconds.get(), self.core.get())
    }

    /// A probe, as a clock with the script's step shows it. A core with one thread has no spread.
    fn reading(&self) -> Reading {
        let (now, step) = (self.seconds.get(), f64::from(self.script.step_ns));
        let turns = if self.script.has_probes { turns_for(self.script.step_ns) } else { 0 };
        let width = (self.script.full_width)(now) / if self.is_shared() { 2.0 } else { 1.0 };
        let spread = if self.script.has_one_thread { 0.0 } else { SPREAD_INSTRUCTIONS / width };
        let time = |cycles: f64| {
            let (start, length) = (1e9 * now, f64::from(turns) * cycles * 1e3 / (self.script.megahertz)(now));
            (step * (((start + length) / step).floor() - (start / step).floor())) as i64
        };
        Reading { turns, chain: time(CHAIN_CYCLES), spread: time(spread), ..Reading::default() }
    }

    fn search(&self, (cycles, slowdown): (f64, f64)) -> Timing {
        const STEPS: u32 = 10;
        let (start, before) = (self.seconds.get(), self.reading());
        let megahertz = (self.script.megahertz)(start);
        let step = self.script.scale * cycles / f64::from(STEPS) / megahertz / 1e6;
        for _ in 0..STEPS {
            self.seconds.set(self.seconds.get() + step * if self.is_shared() { slowdown } else { 1.0 });
        }
        let waited_ns = if (self.script.is_put_aside)(start) { 2e6 } else { 0.0 };
        self.seconds.set(self.seconds.get() + waited_ns / 1e9);
        let total_ns = 1e9 * (self.seconds.get() - start);
        let probed = CoreState::between(&before, &self.reading());
        let core = CoreState { span_ns: total_ns, waited_ns: Some(waited_ns), ..probed };
        Timing { total_ns, core, ..Timing::default() }
    }
}

/// The monitor and the contestants share the machine.
struct Shared(Rc<SimulatedHost>);

impl Host for Shared {
    fn now(&self) -> Duration {
        Duration::from_secs_f64(self.0.seconds.get())
    }

    fn paused(&self) -> Duration {
        Duration::from_secs(if self.0.seconds.get() > self.0.script.pause { 60 } else { 0 })
    }

    fn probe_width(&mut self) -> Option<f64> {
        self.0.seconds.set(self.0.seconds.get() + 1.0037e-5);
        CoreState::between(&self.0.reading(), &self.0.reading()).width
    }

    fn change_core(&mut self) {
        self.0.core.set((self.0.core.get() + 1) % 2);
    }

    fn show_waiting(&self, is_waiting: bool) {
        self.0.has_shown_waiting.set(self.0.has_shown_waiting.get() || is_waiting);
    }
}

#[derive(Clone)]
struct Simulated(Rc<SimulatedHost>, (f64, f64));

impl Contestant for Simulated {
    fn name(&self) -> &str {
        "simulated"
    }

    fn verify<'a>(&'a self, _: &'a Task) -> Result<Ready<'a>, NotTimed> {
        Ok(Ready::new(self.clone(), Verified::No, ""))
    }
}

impl Timer for Simulated {
    fn is_divisible(&self) -> bool {
        true
    }

    fn pass(&mut self, parts: &[Part]) -> Result<Vec<Timing>, NotTimed> {
        let host = Shared(Rc::clone(&self.0));
        let before = host.paused();
        let timings = parts.iter().map(|_| self.0.search(self.1)).collect();
        if host.paused() == before { Ok(timings) } else { Err(NotTimed::new(Status::Timeout, "")) }
    }
}

struct Outcome {
    measurements: Vec<Measurement>,
    /// Over the usual time.
    duration: f64,
    has_shown_waiting: bool,
}

/// One point, as the runner measures it. With `has_evidence`, an earlier run has seen the core free.
fn run(script: Script, patience: f64, has_evidence: bool) -> Outcome {
    let source =
        "algorithms = ['bms']\ntext = { periodic = 'x', length = 6 }\npatterns.list = ['a', 'b', 'c', 'd']";
    let config = ConfigSource::parse("test.toml".as_ref(), source.into()).unwrap().config().unwrap();
    let case = CaseMaker::default().make(&config.points[0].setup).unwrap();
    let task = Task::new(&case, SimdLevel::best(), Duration::from_secs(1))
        .unwrap()
        .with(TimingOptions { is_probed: script.has_probes, ..TimingOptions::default() });

    let mut full_width = FullWidth::kept_in(None, 4.5);
    (0..100).filter(|_| has_evidence).for_each(|_| full_width.observe(FULL));
    // Only its outcome outlasts that run.
    full_width.learn();
    full_width.forget_readings();
    let host = Rc::new(SimulatedHost {
        script,
        seconds: 0.0.into(),
        core: 0.into(),
        has_shown_waiting: false.into(),
    });
    let mut monitor = Monitor::new(Shared(Rc::clone(&host)), full_width, Patience::new(patience));
    monitor.has_one_thread = host.script.has_one_thread;
    monitor.top_clock = host.script.may_be_moved.then_some(0.0);
    monitor.calibrate();

    let contestants = COSTS.map(|costs| Rc::new(Simulated(Rc::clone(&host), costs)) as Rc<dyn Contestant>);
    let measure = |monitor: &mut Monitor<_>| {
        let outcomes =
            rounds::measure(&task, &contestants, REPEATS, &mut Stream::new(1, "order"), monitor, || ());
        monitor.end_trial();
        outcomes
    };
    let mut points = [PointProgress::new(&contestants, TRIALS)];
    for _ in 0..TRIALS {
        monitor.begin_trial(false);
        points[0].add(measure(&mut monitor));
    }
    let mut mending = Mending::of(&mut points, &monitor);
    while let Some(place) = mending.next(&points, &mut monitor) {
        let outcomes = measure(&mut monitor);
        mending.add(&mut points, place, outcomes, &monitor);
    }

    let measurements = std::mem::take(&mut points[0].measurements);
    let duration = host.seconds.get() / (USUAL * host.script.scale);
    Outcome { measurements, duration, has_shown_waiting: host.has_shown_waiting.get() }
}

impl Outcome {
    /// Whether each sample's mark is `clean`.
    fn is_all(&self, clean: Option<bool>) -> bool {
        let trials = self.measurements.iter().flat_map(|measurement| &measurement.trials);
        let samples: Vec<_> = trials.flat_map(|trial| &trial.samples).collect();
        samples.len() == COSTS.len() * TRIALS * REPEATS && samples.iter().all(|sample| sample.clean == clean)
    }

    /// How far the worst trial's `cycles` are from the truth.
    fn error(&self, cycles: fn(&Trial) -> Option<u64>) -> f64 {
        let errors = self.measurements.iter().zip(COSTS).flat_map(|(measurement, (truth, _))| {
            measurement
                .by_trial(cycles)
                .unwrap()
                .into_iter()
                .map(move |found| (found / truth / PATTERNS as f64 - 1.0).abs())
        });
        errors.fold(0.0, f64::max)
    }
}

#[test]
fn a_core_of_our_own_costs_no_time() {
    let outcome = run(QUIET, 3.0, false);
    assert!(outcome.is_all(Some(true)) && outcome.duration < 1.01 && !outcome.has_shown_waiting);
}

#[test]
fn a_neighbour_that_comes_and_goes_leaves_no_trace() {
    let script = || Script { has_neighbour: |time, _| time % 0.17 > 0.07, ..QUIET };
    let patient = run(script(), 4.0, false);
    assert!(patient.is_all(Some(true)) && patient.error(Trial::cycles) < 0.001);
    assert!(patient.has_shown_waiting && patient.duration < 4.0);

    let hasty = run(script(), 1.0, false);
    assert!(!hasty.is_all(Some(true)) && hasty.error(Trial::cycles) > 0.3);
    assert!(!hasty.has_shown_waiting && hasty.duration < 1.5);
}

#[test]
fn the_trials_of_a_long_bad_spell_are_mended_after_it() {
    // Without evidence, the first trials cannot even be judged.
    for has_evidence in [true, false] {
        let outcome = run(Script { has_neighbour: |time, _| time < 1.5, ..QUIET }, 3.0, has_evidence);
        assert!(outcome.is_all(Some(true)) && outcome.error(Trial::cycles) < 0.001 && outcome.duration < 3.0);
    }
}

#[test]
fn a_neighbour_that_never_leaves_is_never_taken_for_a_free_core() {
    let script = || Script { has_neighbour: |_, _| true, ..QUIET };
    let (unknown, known) = (run(script(), 3.0, false), run(script(), 3.0, true));
    assert!(unknown.is_all(None) && unknown.duration < 1.4);
    assert!(known.is_all(Some(false)) && known.has_shown_waiting && (2.0..3.0).contains(&known.duration));
}

#[test]
fn a_run_moves_to_a_core_that_is_free() {
    let outcome = run(Script { has_neighbour: |_, core| core == 0, ..QUIET }, 3.0, true);
    assert!(outcome.is_all(Some(true)) && outcome.duration < 1.2);
}

#[test]
fn a_changing_clock_moves_the_times_and_not_the_cycles() {
    let outcome =
        run(Script { megahertz: |time| if time % 0.9 < 0.5 { 3000.0 } else { 2400.0 }, ..QUIET }, 3.0, false);
    assert!(outcome.is_all(Some(true)) && outcome.error(Trial::cycles) < 0.001);
    assert!(outcome.error(|trial| Some(3 * trial.least(Sample::TOTAL)?)) > 0.2);
}

#[test]
fn where_the_probes_tell_nothing_no_time_is_spent_on_them() {
    let outcome = run(Script { has_probes: false, ..QUIET }, 3.0, false);
    assert!(outcome.is_all(None) && outcome.duration < 1.001);
    assert_eq!(outcome.measurements[0].trials[0].cycles(), None);
}

#[test]
fn a_search_that_outlasts_the_spells_is_clean_only_on_a_quiet_machine() {
    assert!(run(Script { scale: 200.0, ..QUIET }, 3.0, true).is_all(Some(true)));
    let restless =
        run(Script { scale: 200.0, has_neighbour: |time, _| time % 0.0701 > 0.04, ..QUIET }, 3.0, true);
    let trials = || restless.measurements.iter().flat_map(|measurement| &measurement.trials);
    assert!(trials().all(|trial| trial.clean_samples() == 0));
    assert!(trials().any(|trial| trial.samples[0].clean.is_none()));
}

#[test]
fn a_pass_in_which_the_run_was_stopped_is_taken_again() {
    assert!(run(Script { pause: 1.0001, ..QUIET }, 1.0, true).is_all(Some(true)));
}

/// Whether the run is put aside: for 2 ms in many a search, and in every search of a long spell.
fn is_often_put_aside(time: f64) -> bool {
    time % 0.011 < 0.002 || (0.5..0.9).contains(&time)
}

#[test]
fn a_search_that_was_put_aside_is_taken_again_without_any_probes() {
    let script = || Script { has_probes: false, is_put_aside: is_often_put_aside, ..QUIET };
    let at_3_gigahertz = |trial: &Trial| Some(3 * trial.least(Sample::TOTAL)?);
    let (patient, hasty) = (run(script(), 3.0, false), run(script(), 1.0, false));
    assert!(patient.is_all(None) && patient.error(at_3_gigahertz) < 0.001);
    assert!(hasty.is_all(None) && hasty.error(at_3_gigahertz) > 0.3);
}

#[test]
fn a_core_with_one_thread_is_clean_without_a_width() {
    let outcome = run(Script { has_one_thread: true, is_put_aside: is_often_put_aside, ..QUIET }, 3.0, false);
    assert!(outcome.is_all(Some(true)) && outcome.error(Trial::cycles) < 0.001 && !outcome.has_shown_waiting);
}

#[test]
fn a_search_that_was_moved_to_an_efficiency_core_is_taken_again() {
    let megahertz = |time: f64| if time % 0.17 > 0.09 { 2000.0 } else { 3000.0 };
    let script = |may_be_moved| Script { has_one_thread: true, may_be_moved, megahertz, ..QUIET };
    let is_ever_slow = |outcome: Outcome| {
        let mut samples =
            outcome.measurements.iter().flat_map(|one| &one.trials).flat_map(|trial| &trial.samples);
        samples.any(|sample| sample.clean == Some(true) && sample.megahertz < Some(2500))
    };
    assert!(!is_ever_slow(run(script(true), 4.0, false)) && is_ever_slow(run(script(false), 4.0, false)));
}

#[test]
fn a_coarse_clock_tells_the_cycles_and_the_neighbours_as_a_fine_one_does() {
    for step_ns in [42, 100, 1000] {
        let outcome =
            run(Script { step_ns, has_neighbour: |time, _| time % 0.17 > 0.07, ..QUIET }, 4.0, false);
        assert!(outcome.is_all(Some(true)) && outcome.error(Trial::cycles) < 0.01, "{step_ns}");
    }
    assert!(run(Script { step_ns: 4_000_000, ..QUIET }, 3.0, false).is_all(None));
}

#[test]
fn a_width_that_was_learnt_on_another_kind_of_core_heals() {
    assert!(run(Script { full_width: |_| 5.0, ..QUIET }, 3.0, true).is_all(Some(true)));
    // Here the free core shows only once the run has begun.
    let script = Script { full_width: |_| 5.0, has_neighbour: |time, _| time < 0.1, ..QUIET };
    assert!(run(script, 5.0, true).is_all(Some(true)));
}

#[test]
fn a_run_that_a_hybrid_cpu_moves_between_its_cores_keeps_to_the_widest() {
    let script = Script {
        full_width: |time| if time % 0.17 > 0.1 { 5.0 } else { FULL },
        megahertz: |time| if time % 0.17 > 0.1 { 2000.0 } else { 3000.0 },
        ..QUIET
    };
    let outcome = run(script, 4.0, false);
    assert!(
        outcome.is_all(Some(true)) && outcome.error(|trial| Some(3 * trial.least(Sample::TOTAL)?)) < 0.001
    );
}

#[test]
fn trials_are_mended_in_no_order_of_their_points() {
    let disturbed = Trial {
        samples: vec![Sample { clean: Some(false), total_ns: 1, ..Sample::default() }],
        ..Trial::default()
    };
    let host = Rc::new(SimulatedHost {
        script: QUIET,
        seconds: 0.0.into(),
        core: 0.into(),
        has_shown_waiting: false.into(),
    });
    let contestants = [Rc::new(Simulated(Rc::clone(&host), COSTS[0])) as Rc<dyn Contestant>];
    let mut points = Vec::from_iter((0..100).map(|_| PointProgress::new(&contestants, 1)));
    for point in &mut points {
        point.add(vec![Measurement { trials: vec![disturbed.clone()], ..Measurement::new("simulated") }]);
    }
    let mut monitor = Monitor::new(Shared(host), FullWidth::unknown(), Patience::new(2.0));
    monitor.patience.credit(Duration::from_secs(9));
    let mut mending = Mending::of(&mut points, &monitor);
    let order = Vec::from_iter(std::iter::from_fn(|| Some(mending.next(&points, &mut monitor)?.0)));
    let early_of_first_half = order[..50].iter().filter(|&&point| point < 50).count();
    assert!(order.len() == 100 && (15..=35).contains(&early_of_first_half), "{order:?}");
}
