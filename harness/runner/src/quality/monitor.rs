//! Judges each timing by its probes, and waits for the core while patience lasts.

use std::time::Duration;

use indet_base::machine::Machine;
use indet_results::Trial;
use indet_timing::probe::CoreState;

use super::cores::Core;
use super::full_width::FullWidth;
use super::patience::{Patience, Spending};
use super::threads::has_one_thread;
use super::{Host, RealHost};

/// A search is disturbed if the system gave its core to other work for this share of it, and for more than
/// the clocks' own error.
const MOST_WAITED: f64 = 0.05;
const LEAST_WAIT_NS: f64 = 2000.0;
/// A neighbour can come and go within a longer search. That counts as clean only if nearly all probes of its trial were.
const LONG_SEARCH_NS: f64 = 50e6;
const NEARLY_ALL: f64 = 0.9;
/// A trial stops waiting for a core that has not been free for so long. It can be mended later.
const LONG_SPELL: Duration = Duration::from_millis(500);
/// A stored full width gives way to a lower one once the run has seen only that for so long.
const LONG_DOUBT: Duration = Duration::from_secs(2);
/// The clock of an efficiency core stays under this share of that of a performance core.
const SLOW_CORE: f64 = 0.75;
/// A core counts as free after so many clean probes in a row. Before a whole trial it takes more.
const PROBES_BEFORE_A_PASS: usize = 2;
const PROBES_BEFORE_A_TRIAL: usize = 100;

pub struct Monitor<H> {
    pub host: H,
    pub full_width: FullWidth,
    pub patience: Patience,
    /// Whether the core is known to have no second thread, so that only the system can disturb a search.
    pub has_one_thread: bool,
    /// The highest clock rate so far, in MHz. It is kept only where the system may move the run to a slower core.
    pub top_clock: Option<f64>,
    /// Since when the readings have shown a lower full width than the known one.
    doubted_since: Option<Duration>,
    /// When the first of the latest readings was taken, if they all show a neighbour.
    shared_since: Option<Duration>,
    trial: CurrentTrial,
}

/// The current trial so far.
#[derive(Default)]
struct CurrentTrial {
    start: Duration,
    extra: Duration,
    is_mending: bool,
    probes: usize,
    shared_probes: usize,
}

impl Monitor<RealHost> {
    /// The monitor of a run on `core`, which `machine` describes. The run may take `patience` times its usual time.
    pub fn on_this_machine(core: Option<Core>, machine: &Machine, is_probed: bool, patience: f64) -> Self {
        let has_one_thread = is_probed && has_one_thread(machine);
        let mut host = RealHost::new(core, is_probed);
        let shows_width = !has_one_thread && (0..10).any(|_| host.probe_width().is_some());
        let full_width = if shows_width { FullWidth::of(machine) } else { FullWidth::unknown() };
        Self { has_one_thread, ..Self::new(host, full_width, Patience::new(patience)) }
    }
}

impl<H: Host> Monitor<H> {
    pub fn new(host: H, full_width: FullWidth, patience: Patience) -> Self {
        let trial = CurrentTrial::default();
        Self {
            host,
            full_width,
            patience,
            has_one_thread: false,
            top_clock: None,
            doubted_since: None,
            shared_since: None,
            trial,
        }
    }

    /// Probes long enough to learn the full width, if the core is free. That takes a millisecond or two, unless the
    /// stored width is in doubt.
    pub fn calibrate(&mut self) {
        loop {
            for _ in 0..PROBES_BEFORE_A_TRIAL {
                self.is_free(1);
            }
            self.learn();
            if self.doubted_since.is_none() || !self.patience.is_any() {
                return;
            }
            self.host.change_core();
        }
    }

    fn learn(&mut self) {
        self.full_width.learn();
        let (lower, now) = (self.full_width.lower_level(), self.host.now());
        self.doubted_since = lower.map(|_| self.doubted_since.unwrap_or(now));
        if let Some(level) = lower
            && self.doubted_since.take_if(|since| now >= *since + LONG_DOUBT).is_some()
        {
            self.full_width.relearn(level);
        }
    }

    /// Whether waiting for a neighbour to leave is allowed, and can lead anywhere.
    fn can_wait(&self) -> bool {
        self.full_width.known().is_some() && self.patience.is_any()
    }

    /// Whether measuring `trial` again is allowed, and could give it better samples.
    pub fn can_improve(&self, trial: &Trial) -> bool {
        let can_tell_clean = self.has_one_thread || self.full_width.known().is_some();
        self.patience.is_any() && (trial.was_disturbed() || (can_tell_clean && !trial.is_clean()))
    }

    fn is_free(&mut self, probes: usize) -> bool {
        (0..probes).all(|_| self.host.probe_width().and_then(|width| self.observe(width)) != Some(false))
    }

    fn observe(&mut self, width: f64) -> Option<bool> {
        self.full_width.observe(width);
        let is_free = self.full_width.admits(width);
        self.shared_since =
            (is_free == Some(false)).then(|| self.shared_since.unwrap_or_else(|| self.host.now()));
        is_free
    }

    /// Leaves a core on which the trial before was mostly disturbed.
    pub fn begin_trial(&mut self, is_mending: bool) {
        if self.can_wait() && self.spending().shared > 0.5 && !self.is_free(PROBES_BEFORE_A_TRIAL) {
            self.host.change_core();
        }
        self.trial = CurrentTrial { start: self.host.now(), is_mending, ..CurrentTrial::default() };
    }

    pub fn end_trial(&mut self) {
        self.patience.settle(self.spending());
        self.learn();
    }

    fn spending(&self) -> Spending {
        let CurrentTrial { start, extra, is_mending, probes, shared_probes } = self.trial;
        let total = self.host.now().saturating_sub(start);
        Spending { total, extra, is_mending, shared: shared_probes as f64 / probes.max(1) as f64 }
    }

    /// Whether the trial may wait or retake any more.
    pub fn is_patient(&self) -> bool {
        self.patience.is_any()
            && self.shared_since.is_none_or(|since| self.host.now() < since + LONG_SPELL)
            && self.patience.allows(self.spending())
    }

    /// Charges all the time that `action` takes as beyond the usual.
    pub fn as_extra<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let (start, extra) = (self.host.now(), self.trial.extra);
        let outcome = action(self);
        self.trial.extra = extra + self.host.now().saturating_sub(start);
        outcome
    }

    /// Returns whether the core is free, as far as is known. It spins, since a core that sleeps slows down.
    pub fn wait_for_pass(&mut self) -> bool {
        if !self.can_wait() || self.is_free(PROBES_BEFORE_A_PASS) {
            return true;
        }
        let mut is_free = false;
        while !is_free && self.is_patient() {
            self.host.show_waiting(true);
            is_free = self.as_extra(|monitor| monitor.is_free(PROBES_BEFORE_A_PASS));
        }
        self.host.show_waiting(false);
        is_free
    }

    /// Waits on one core after another, for as long as patience would still cover a trial that takes `usual`.
    pub fn wait_for_trial(&mut self, usual: Duration) -> bool {
        let (mut is_free, mut arrived) = (false, self.host.now());
        while !is_free && self.patience.covers(usual) {
            let start = self.host.now();
            if start.saturating_sub(arrived) > LONG_SPELL / 10 {
                self.host.change_core();
                arrived = start;
            }
            is_free = self.is_free(PROBES_BEFORE_A_TRIAL);
            self.learn();
            self.host.show_waiting(!is_free);
            self.patience.spend(self.host.now().saturating_sub(start));
        }
        self.host.show_waiting(false);
        is_free
    }

    /// Whether a timing had the core to itself at both its ends, and was not put aside for other work.
    pub fn judge(&mut self, core: &CoreState, is_probed: bool) -> Option<bool> {
        let is_free = if self.has_one_thread {
            Some(self.is_on_a_fast_core(core))
        } else {
            core.width.and_then(|width| self.observe(width))
        };
        self.trial.probes += 1;
        self.trial.shared_probes += usize::from(is_free == Some(false));
        let has_waited =
            core.waited_ns.is_some_and(|waited| waited > LEAST_WAIT_NS + MOST_WAITED * core.span_ns);
        // With neither probes nor patience, every sample is kept as it comes.
        let is_judged = is_probed || self.patience.is_any();
        if has_waited { Some(false) } else { is_free }.filter(|_| is_judged)
    }

    fn is_on_a_fast_core(&mut self, core: &CoreState) -> bool {
        self.top_clock.as_mut().zip(core.megahertz).is_none_or(|(top, clock)| {
            *top = top.max(clock);
            clock >= SLOW_CORE * *top
        })
    }

    /// At the end of a trial: whether clean ends vouch for all of a timing.
    pub fn vouches_for(&self, core: &CoreState) -> bool {
        core.span_ns < LONG_SEARCH_NS || 1.0 - self.spending().shared >= NEARLY_ALL
    }

    /// Marks the samples that better evidence of the full width has since shown to be disturbed.
    pub fn review(&self, trial: &mut Trial) {
        for sample in &mut trial.samples {
            if sample.width.and_then(|width| self.full_width.admits(width)) == Some(false) {
                sample.clean = Some(false);
            }
        }
    }
}
