//! What the monitor needs of the machine: a clock, a probe, another core to move to, and a way to tell the user.

use std::cell::Cell;
use std::time::{Duration, Instant};

use indet_base::progress;
use indet_timing::probe::CoreState;

use super::cores::Core;
use super::pauses::Pauses;

/// A shorter wait would only make the bar flicker.
const NOTICEABLE: Duration = Duration::from_millis(100);

/// The machine as the monitor knows it. Tests simulate one.
pub trait Host {
    /// The time since some start, without that for which the run was stopped.
    fn now(&self) -> Duration;

    /// How long it was stopped in all.
    fn paused(&self) -> Duration;

    /// The width of the core at this moment.
    fn probe_width(&mut self) -> Option<f64>;

    /// Moves to another core that no run holds, if there is one.
    fn change_core(&mut self);

    /// Tells the user whether the run is waiting.
    fn show_waiting(&self, is_waiting: bool);
}

pub struct RealHost {
    pub core: Option<Core>,

    is_probed: bool,
    start: Instant,
    pauses: Pauses,
    waiting_since: Cell<Option<Instant>>,
}

impl RealHost {
    pub fn new(core: Option<Core>, is_probed: bool) -> Self {
        let (start, pauses) = (Instant::now(), Pauses::watch());
        Self { core, is_probed, start, pauses, waiting_since: Cell::new(None) }
    }
}

impl Host for RealHost {
    fn now(&self) -> Duration {
        self.start.elapsed().saturating_sub(self.paused())
    }

    fn paused(&self) -> Duration {
        self.pauses.lost()
    }

    fn probe_width(&mut self) -> Option<f64> {
        self.is_probed.then(CoreState::now)?.width
    }

    fn change_core(&mut self) {
        let next = self.core.as_ref().and_then(Core::next_free);
        if let Some(next) = next.filter(Core::pin) {
            self.core = Some(next);
        }
    }

    fn show_waiting(&self, is_waiting: bool) {
        let since = self.waiting_since.take().unwrap_or_else(Instant::now);
        let is_noticeable = is_waiting && since.elapsed() > NOTICEABLE;
        self.waiting_since.set(is_waiting.then(|| if is_noticeable { Instant::now() } else { since }));
        if is_noticeable {
            progress::show("waiting for other work to leave the core");
        }
    }
}
