//! The trials that have too few clean samples, in the order in which they are measured again.

use std::collections::VecDeque;

use indet_corpora::generate::Stream;
use indet_results::Measurement;

use crate::quality::{Host, Monitor};
use crate::resume::progress::PointProgress;

/// A point, and a trial of it.
pub type TrialIndex = (usize, usize);

pub struct Mending(VecDeque<TrialIndex>);

impl Mending {
    /// Queues the trials that measuring again could improve.
    pub fn of(points: &mut [PointProgress], monitor: &Monitor<impl Host>) -> Self {
        let mut places = Vec::new();
        for (index, point) in points.iter_mut().enumerate() {
            let trials = point.measurements.iter_mut().flat_map(|measurement| &mut measurement.trials);
            trials.for_each(|trial| monitor.review(trial));
            let needs_it = |&trial: &usize| point.has_in_trial(trial, |trial| monitor.can_improve(trial));
            places.extend((0..point.trials_done()).filter(needs_it).map(|trial| (index, trial)));
        }
        // In the order of the points, a drift of the clock would bend the curves.
        Stream::new(0, "order of mending").shuffle(&mut places, usize::MAX);
        Self(places.into())
    }

    pub fn left(&self) -> usize {
        self.0.len()
    }

    /// Waits for a free core, and begins the next trial that patience still covers.
    pub fn next(&mut self, points: &[PointProgress], monitor: &mut Monitor<impl Host>) -> Option<TrialIndex> {
        let mut places = std::iter::from_fn(|| self.0.pop_front());
        let place = places.find(|&(point, trial)| monitor.wait_for_trial(points[point].usual_time(trial)))?;
        monitor.begin_trial(true);
        Some(place)
    }

    /// A trial that is still not clean gets another turn, after the others.
    pub fn add(
        &mut self,
        points: &mut [PointProgress],
        (point, trial): TrialIndex,
        outcomes: Vec<Measurement>,
        monitor: &Monitor<impl Host>,
    ) {
        points[point].mend(trial, outcomes);
        if points[point].has_in_trial(trial, |trial| monitor.can_improve(trial)) {
            self.0.push_back((point, trial));
        }
    }
}
