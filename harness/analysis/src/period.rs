//! The model of a period machine, on which each counted event costs a fixed number of cycles, and how near its times
//! come to a table that a paper published.

use indet_config::{Metric, Period, PointId, SeriesId, TableSpec};
use indet_results::{Measurement, Run, Work};
use itertools::Itertools;
use statrs::statistics::{Data, Median, Statistics};

use super::Estimate;

/// The events that the model charges for.
pub const EVENTS: [&str; 4] = ["instructions", "mispredictions", "first-level misses", "last-level misses"];

/// The phase that `metric` is about, as a time on this machine and as one in the model.
pub fn timed_and_modelled(metric: Metric) -> [Metric; 2] {
    match metric {
        Metric::Search | Metric::Throughput | Metric::PeriodSearch => [Metric::Search, Metric::PeriodSearch],
        Metric::Prep | Metric::PeriodPrep => [Metric::Prep, Metric::PeriodPrep],
        _ => [Metric::Total, Metric::PeriodTotal],
    }
}

/// The nanoseconds that the first `kinds` of the [`EVENTS`] take, in the phase of a modelled `metric`.
pub fn time(run: &Run, metric: Metric, measurement: &Measurement, kinds: usize) -> Option<Estimate> {
    let Period { cycles, megahertz, .. } = run.header.period()?;
    let of_trial = |work: &Work| {
        let counts = match metric {
            Metric::PeriodPrep => work.prep?,
            Metric::PeriodSearch => work.search,
            _ => work.total(),
        };
        let costs = [
            counts.instructions as f64 * cycles.instruction,
            counts.mispredictions as f64 * cycles.misprediction,
            counts.l1_misses as f64 * cycles.l1_miss,
            counts.ll_misses as f64 * cycles.ll_miss,
        ];
        Some(costs[..kinds].iter().map(|cycles| cycles * 1e3 / megahertz).sum())
    };
    Some(Estimate::mean(&measurement.by_counted_trial(of_trial)?))
}

/// How near some times come to a published table.
pub struct TableFit {
    /// The number of published values that there is a time for.
    pub cells: usize,
    /// The geometric mean of the times, in seconds, over the published values.
    pub scale: f64,
    /// The median of the factors by which the times are off, less 1, once they are divided by `scale`.
    pub error: f64,
    /// The number of rows that have two values to compare.
    pub contests: usize,
    /// In how many of those the least time belongs to an algorithm with the least published value.
    pub same_winner: usize,
    /// The error in those rows, where each has a scale of its own.
    pub error_by_row: f64,
}

#[derive(Clone)]
struct TimePair {
    published: f64,
    seconds: f64,
}

impl TableFit {
    /// `nanoseconds` gives the time of an algorithm at one of the `points`.
    pub fn of(
        table: &TableSpec,
        points: impl Iterator<Item = PointId>,
        nanoseconds: impl Fn(PointId, &SeriesId) -> Option<f64>,
    ) -> Option<Self> {
        let pair = |point: PointId, name: &SeriesId| {
            let published = table.published_value(name, point).filter(|&value| value > 0.0)?;
            Some(TimePair { published, seconds: nanoseconds(point, name)? / 1e9 })
        };
        let row = |point| table.published.keys().filter_map(|name| pair(point, name)).collect_vec();
        let mut rows = points.map(row).collect_vec();
        let all = rows.concat();
        rows.retain(|row| row.len() > 1);

        (!all.is_empty()).then(|| Self {
            cells: all.len(),
            scale: scale(&all),
            error: Data::new(errors(&all)).median(),
            contests: rows.len(),
            same_winner: rows.iter().filter(|row| has_same_winner(row)).count(),
            error_by_row: Data::new(rows.iter().flat_map(|row| errors(row)).collect_vec()).median(),
        })
    }
}

fn scale(cells: &[TimePair]) -> f64 {
    cells.iter().map(|cell| cell.seconds / cell.published).geometric_mean()
}

fn errors(cells: &[TimePair]) -> Vec<f64> {
    let scale = scale(cells);
    cells.iter().map(|cell| (cell.seconds / scale / cell.published).ln().abs().exp_m1()).collect()
}

fn has_same_winner(row: &[TimePair]) -> bool {
    let winner = row.iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds));
    winner.is_some_and(|winner| row.iter().all(|cell| winner.published <= cell.published))
}

#[test]
fn a_scale_is_no_error_but_another_winner_is() {
    let table: TableSpec = toml::from_str("published = { a = [1, 4, '-'], b = [4, 4.5, 9] }").unwrap();
    let seconds = |point: PointId, name: &SeriesId| {
        [[2.0, 8.0], [40.0, 20.0], [1.0, 18.0]][point.0][usize::from(&**name == "b")]
    };
    let fit =
        TableFit::of(&table, (0..3).map(PointId), |point, name| Some(1e9 * seconds(point, name))).unwrap();
    assert_eq!((fit.cells, fit.contests, fit.same_winner), (5, 2, 1));
    // The first row is exact, and each cell of the second is off by a factor of 1.5.
    assert!((fit.error_by_row - 0.25).abs() < 1e-9, "{}", fit.error_by_row);
}
