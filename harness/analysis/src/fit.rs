//! How near some times come to a table that a paper published.

use indet_config::{Metric, TableSpec};
use indet_results::Run;
use statrs::statistics::{Data, Median, Statistics};

use super::ValueSource;
use super::model::PeriodModel;

/// The error is taken after scaling, which would hide most of it in a smaller table.
const FEWEST_CELLS: usize = 8;

pub struct TableFit {
    /// The published values that there is a time for.
    pub cells: usize,
    /// The geometric mean of the times, in seconds, over the published values.
    pub scale: f64,
    /// The median of the factors by which the times are off, less 1, once they are divided by `scale`.
    pub error: f64,
    /// Absent if no row has two values to compare.
    pub rows: Option<Rows>,
}

/// How the algorithms stand to each other within the rows.
pub struct Rows {
    pub count: usize,
    /// The number of rows whose least time belongs to an algorithm with the least published value.
    pub same_winner: usize,
    /// The median error of the cells, where each row has a scale of its own.
    pub error: f64,
}

struct TimePair {
    published: f64,
    seconds: f64,
}

impl TableFit {
    /// `nanoseconds` gives the time of an algorithm at one of the `points`.
    pub fn of(
        table: &TableSpec,
        points: usize,
        nanoseconds: impl Fn(usize, &str) -> Option<f64>,
    ) -> Option<Self> {
        let row = |point: usize| -> Vec<TimePair> {
            let cell = |name: &String| {
                let published = table.published_value(name, point).filter(|&value| value > 0.0)?;
                Some(TimePair { published, seconds: nanoseconds(point, name)? / 1e9 })
            };
            table.published.keys().filter_map(cell).collect()
        };
        let rows: Vec<_> = (0..points).map(row).collect();
        let all: Vec<_> = rows.iter().flatten().collect();
        if all.is_empty() {
            return None;
        }

        let contests: Vec<Vec<_>> = rows.iter().filter(|row| row.len() > 1).map(Vec::from_iter).collect();
        let rows = (!contests.is_empty()).then(|| Rows {
            count: contests.len(),
            same_winner: contests.iter().filter(|row| has_same_winner(row)).count(),
            error: median(contests.iter().flat_map(|row| errors(row)).collect()),
        });
        Some(Self { cells: all.len(), scale: scale(&all), error: median(errors(&all)), rows })
    }
}

/// The model of the run's period machine, with its error in `metric` if a published table shows that.
pub fn checked_model(run: &Run, metric: Metric) -> Option<PeriodModel> {
    let mut model = PeriodModel::of(run.header.period()?);
    model.error = model_error(model, metric, run);
    Some(model)
}

fn model_error(model: PeriodModel, metric: Metric, run: &Run) -> Option<f64> {
    let time = match metric {
        Metric::Total | Metric::Cycles => Metric::Total,
        Metric::Search | Metric::Throughput => Metric::Search,
        Metric::Prep => Metric::Prep,
        _ => return None,
    };
    let table = run.header.config.table(time)?;
    let modelled =
        |point, name: &str| Some(ValueSource::Modelled(model).estimate(run, time, point, name)?.value());
    let TableFit { cells, error, .. } = TableFit::of(table, run.header.inputs.len(), modelled)?;
    (cells >= FEWEST_CELLS).then_some(error)
}

fn scale(cells: &[&TimePair]) -> f64 {
    cells.iter().map(|cell| cell.seconds / cell.published).geometric_mean()
}

fn errors(cells: &[&TimePair]) -> Vec<f64> {
    let scale = scale(cells);
    cells.iter().map(|cell| (cell.seconds / scale / cell.published).ln().abs().exp_m1()).collect()
}

fn median(values: Vec<f64>) -> f64 {
    Data::new(values).median()
}

fn has_same_winner(row: &[&TimePair]) -> bool {
    let winner = row.iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds));
    winner.is_some_and(|winner| row.iter().all(|cell| winner.published <= cell.published))
}

#[test]
fn a_scale_is_no_error_but_another_winner_is() {
    let table: TableSpec = toml::from_str("published = { a = [1, 4, '-'], b = [4, 4.5, 9] }").unwrap();
    let seconds =
        |point: usize, name: &str| [[2.0, 8.0], [40.0, 20.0], [1.0, 18.0]][point][usize::from(name == "b")];
    let TableFit { cells, rows, .. } =
        TableFit::of(&table, 3, |point, name| Some(1e9 * seconds(point, name))).unwrap();
    let Rows { count, same_winner, error } = rows.unwrap();
    assert_eq!((cells, count, same_winner), (5, 2, 1));
    // The first row is exact, and each cell of the second is off by a factor of 1.5.
    assert!((error - 0.25).abs() < 1e-9, "{error}");
}
