//! How long a run may go on waiting and retaking. Its usual time is not known in advance, so patience is
//! earned as the work is done.

use std::time::Duration;

/// Work beside a neighbour is taken to last this many times its usual time.
const SLOWDOWN: f64 = 1.5;
/// A trial may spend this share of what earlier ones have saved. The rest is for mending, when a bad spell is over.
const SHARE_OF_SAVINGS: f64 = 0.125;

pub struct Patience {
    factor: f64,
    /// The patience that is earned and not yet spent, in seconds.
    savings: f64,
}

/// Where the time of one trial has gone.
#[derive(Clone, Copy, Default)]
pub struct Spending {
    pub total: Duration,
    /// On waiting and retaking.
    pub extra: Duration,
    /// The share of its searches that had a neighbour.
    pub shared: f64,
    /// All of its time is then beyond the usual.
    pub is_mending: bool,
}

impl Patience {
    /// The run may take `factor` times its usual time.
    pub fn new(factor: f64) -> Self {
        Self { factor, savings: 0.0 }
    }

    pub fn is_any(&self) -> bool {
        self.factor > 1.0
    }

    /// Earns patience for the usual work that an earlier attempt has done.
    pub fn credit(&mut self, usual: Duration) {
        self.savings += (self.factor - 1.0) * usual.as_secs_f64();
    }

    pub fn covers(&self, time: Duration) -> bool {
        time.as_secs_f64() < self.savings
    }

    pub fn spend(&mut self, time: Duration) {
        self.savings -= time.as_secs_f64();
    }

    /// Whether a trial may spend yet more.
    pub fn allows(&self, trial: Spending) -> bool {
        let savings = if self.savings > 0.0 { SHARE_OF_SAVINGS * self.savings } else { self.savings };
        trial.extra.as_secs_f64() < self.earned_by(trial) + savings
            && (!trial.is_mending || self.covers(trial.total))
    }

    pub fn settle(&mut self, trial: Spending) {
        if trial.is_mending {
            self.spend(trial.total);
        } else {
            self.savings += self.earned_by(trial) - trial.extra.as_secs_f64();
        }
    }

    fn earned_by(&self, trial: Spending) -> f64 {
        let slowdown = 1.0 + (SLOWDOWN - 1.0) * trial.shared;
        trial.total.saturating_sub(trial.extra).as_secs_f64() * (self.factor / slowdown - 1.0).max(0.0)
    }
}
