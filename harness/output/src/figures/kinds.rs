//! The figures of a run, and that of a comparison, in each [`FigureKind`].

use indet_base::{Failure, Result};
use indet_config::FigureKind;
use indet_drawing::Chart;

use super::{frame, map, period, sweeps};
use crate::choices::selection::Selection;
use crate::sentences::{caption, marks};
use crate::tables::table::Table;
use crate::tables::{points, relative};

/// A figure of one run, with the tables that go with it.
pub struct Figure<'a> {
    /// What follows the run's name in the names of its files.
    pub ending: &'static str,
    pub selection: Selection<'a>,
    pub chart: Chart,
    pub tables: Vec<Table>,
}

/// The figure of a selection, and then perhaps one of the [`rest`](Selection::rest) of its run.
pub fn of_run(selection: Selection) -> Result<Vec<Figure>> {
    let draw = match selection.kind {
        FigureKind::Lines => sweeps::chart,
        FigureKind::Map => map::chart,
        FigureKind::ThenAndNow => {
            let (selection, tables) =
                (period::modelled(&selection)?, Vec::from_iter(period::errors(selection.run)));
            let chart = period::then_and_now(&selection)?;
            return Ok(vec![Figure { ending: "-then-and-now", selection, chart, tables }]);
        }
        FigureKind::Costs => {
            let selection = period::modelled(&selection)?;
            let chart = period::costs(&selection);
            return Ok(vec![Figure { ending: "-costs", selection, chart, tables: Vec::new() }]);
        }
    };

    let mut figures = Vec::new();
    if let Some(rest) = selection.rest() {
        let chart = frame::with_subtitle(draw(&rest)?, "further measurements");
        let tables = Vec::from_iter(points::of_rest(&rest, &selection));
        figures.push(Figure { ending: "-more", selection: rest, chart, tables });
    }
    let tables = points::of(&selection).into_iter().chain(relative::of_run(&selection)).collect();
    figures.insert(0, Figure { ending: "", chart: draw(&selection)?, tables, selection });
    Ok(figures)
}

/// A row for each sweep, with a panel for each of the `sides`. These are the same points on machines with these `names`.
pub fn of_machines(sides: &[Selection], names: &[String]) -> Result<Chart> {
    let (panels, key) = match sides[0].kind {
        FigureKind::Lines => (sweeps::side_by_side(sides, names)?, None),
        FigureKind::Map => (map::side_by_side(sides, names), Some(map::key(&sides[0]))),
        FigureKind::ThenAndNow | FigureKind::Costs => {
            return Err(Failure::Input("this --kind shows a single run; draw it with `indet plot`".into()));
        }
    };
    let chart = frame::chart(&sides[0], &caption::caption(sides, key), panels, sides.len());
    Ok(Chart { notice: marks::of_runs(sides.iter().map(|side| side.run).zip(names)), ..chart })
}
