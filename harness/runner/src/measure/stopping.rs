//! When a run has enough trials. It looks at the width of the intervals and at the time, and never at an answer.

use std::time::{Duration, Instant};

use indet_analysis::Precision;
use indet_base::number::{plain, two_digits};
use indet_base::prose::counted;
use indet_base::terminal;
use indet_config::{Goal, MAX_TRIALS};
use indet_results::Run;

/// A run that asks for no precision is told how to get this one.
const ADVISED_PRECISION: f64 = 0.03;

pub struct Stopping {
    goal: Option<Goal>,
    start: Instant,
    /// The trials that were stored already at the `start`.
    earlier_trials: usize,
}

impl Stopping {
    pub fn new(goal: Option<Goal>, earlier_trials: usize) -> Self {
        Self { goal, start: Instant::now(), earlier_trials }
    }

    pub fn wants_another_trial(&self, run: &Run) -> bool {
        let (trials, spent) = (run.header.config.trials, self.start.elapsed());
        let next =
            spent.checked_div(trials.saturating_sub(self.earlier_trials) as u32).unwrap_or(Duration::ZERO);
        self.goal.is_some_and(|goal| {
            trials < MAX_TRIALS
                && (spent + next).as_secs_f64() < goal.max_seconds
                && Precision::of(run).is_some_and(|known| !known.suffices_for(goal.precision))
        })
    }

    /// Says why a run with a goal has stopped, and unless it `is_brief`, what it would take to make wide intervals narrow.
    pub fn tell(&self, run: &Run, is_brief: bool) {
        let (header, wanted) = (&run.header, self.goal.map_or(ADVISED_PRECISION, |goal| goal.precision));
        let Some(known) = Precision::of(run).filter(|_| header.shard.is_none()) else { return };
        let (trials, aim) = (header.config.trials, percent(wanted));
        let state = format!(
            "with {}, nine in ten ratios are known to within {}",
            counted(trials, "trial"),
            percent(known.reach)
        );
        let needed = known.trials_for(wanted).filter(|_| !known.is_within(wanted));
        let advice = needed
            .map(|needed| format!(". About {} trials would give {aim}", plain(two_digits(needed as f64))));
        let words = match (self.goal, advice) {
            (Some(_), _) if known.suffices_for(wanted) => {
                format!("the precision of {aim} is reached: {state}")
            }
            (Some(_), advice) if trials >= MAX_TRIALS => {
                format!("stopped at the limit of trials: {state}{}", advice.unwrap_or_default())
            }
            (Some(goal), advice) => format!(
                "stopped at the `max_time` of {} s: {state}{}; --resume goes on",
                goal.max_seconds,
                advice.unwrap_or_default()
            ),
            (None, Some(advice)) if !header.quick && !is_brief => {
                format!("{state}{advice}; --resume --precision {wanted} adds them")
            }
            (None, _) => return,
        };
        terminal::note(&format!("{}: {words}", header.experiment));
    }
}

fn percent(share: f64) -> String {
    format!("{}%", plain(two_digits(100.0 * share)))
}
