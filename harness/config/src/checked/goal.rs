//! The keys `precision` and `max_time`.

use crate::{ConfigFile, Fault, fault};

/// The interval of a ratio of times always reaches this far to either side, so no more can be asked for.
pub const BEST_PRECISION: f64 = 0.02;
const USUAL_MAX_SECONDS: f64 = 300.0;

/// When a run stops adding trials.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Goal {
    /// How far the intervals of ratios may reach to either side, as a share of the ratio.
    pub precision: f64,
    pub max_seconds: f64,
}

impl Goal {
    /// Absent if the `file` asks for no precision.
    pub(super) fn of(file: &ConfigFile) -> Result<Option<Self>, Fault> {
        let max_seconds = file.max_time.unwrap_or(USUAL_MAX_SECONDS);
        match file.precision {
            _ if max_seconds.is_nan() || max_seconds <= 0.0 => {
                Err(fault("max_time", "`max_time` must be above 0 seconds"))
            }
            Some(precision) if !(BEST_PRECISION..1.0).contains(&precision) => Err(fault(
                "precision",
                format!(
                    "`precision` is a share from {BEST_PRECISION} to below 1, such as 0.03 for 3%. \
                    No interval is narrower, since two runs differ by that much"
                ),
            )),
            Some(_)
                if file.each_panel().any(|panel| panel.sweep.is_some_and(|sweep| sweep.varies("trials"))) =>
            {
                Err(fault("precision", "`precision` chooses the number of trials, so no sweep can vary that"))
            }
            precision => Ok(precision.map(|precision| Self { precision, max_seconds })),
        }
    }
}
