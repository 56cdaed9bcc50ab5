//! What an explained run adds: the figure of then and now, the parts of the modelled times, and the
//! model's error against the published tables.

use indet_analysis::claims::ratios_along;
use indet_analysis::fit::{TableFit, checked_model};
use indet_analysis::model::{Cost, PeriodModel};
use indet_analysis::{ValueSource, counts_behind};
use indet_base::Result;
use indet_base::escape::one_line;
use indet_base::number::significant;
use indet_config::{Claim, FigureKind, Metric, Period};
use indet_drawing::{Axis, Chart, Mark, Panel, PlotType, Series, SeriesStyle};

use super::claim_ratio::{self, RatioCurve};
use super::sweeps;
use super::view::View;
use crate::choices::options::FigureOptions;
use crate::choices::selection::Selection;
use crate::choices::units::{Unit, metric_name};
use crate::sentences::caption::{caption, counting_note};
use crate::sentences::marks;
use crate::sentences::workload::{self, x_label};
use crate::tables::table::{Cell, RATIO, Table};

const COST_NAMES: [&str; 4] = ["instructions", "mispredictions", "first-level misses", "last-level misses"];
/// Far apart in lightness, so that they differ in grey too.
const COST_COLOURS: [[u8; 3]; 4] = [[0, 70, 120], [230, 159, 0], [190, 225, 245], [150, 60, 0]];
const COST_GREYS: [u8; 4] = [50, 160, 215, 105];

/// A figure, and the end of its files' names.
pub struct NamedChart {
    pub suffix: &'static str,
    /// The figure's heading in the report.
    pub heading: &'static str,
    pub chart: Chart,
    pub tables: Vec<Table>,
    /// Whether a published table shows how good the model is.
    pub is_checked: bool,
}

/// None unless the run has a period and counts.
pub fn of(shown: &Selection) -> Result<Vec<NamedChart>> {
    let run = shown.run;
    let is_counted =
        run.all().any(|(_, measurement)| measurement.trials.iter().any(|trial| trial.work.is_some()));
    let Some(period) = run.header.period().filter(|_| is_counted) else { return Ok(Vec::new()) };
    let metric = match shown.metric {
        Metric::Search | Metric::Throughput | Metric::PeriodSearch => Metric::Search,
        Metric::Prep | Metric::PeriodPrep => Metric::Prep,
        _ => Metric::Total,
    };
    // A range that suits today's times does not suit those of then.
    let options = FigureOptions { y_range: None, ..shown.options.clone() };
    let selection = Selection { metric, kind: FigureKind::Lines, options: &options, ..shown.clone() };
    let figures = PeriodFigures { period, model: PeriodModel::of(period), selection };
    let is_checked = figures.model_for(metric).error.is_some();
    Ok(vec![
        NamedChart {
            suffix: "then-and-now",
            heading: "Then and now",
            chart: match figures.contested() {
                Some(claim) => figures.claim_ratio(claim)?,
                None => figures.side_by_side()?,
            },
            tables: figures.errors().into_iter().collect(),
            is_checked,
        },
        NamedChart {
            suffix: "costs",
            heading: "Where the modelled time goes",
            chart: figures.costs(),
            tables: Vec::new(),
            is_checked,
        },
    ])
}

struct PeriodFigures<'a> {
    period: &'a Period,
    model: PeriodModel,
    selection: Selection<'a>,
}

impl PeriodFigures<'_> {
    fn chart(&self, title: &str, caption: &str, panels: Vec<Panel>, group: usize) -> Chart {
        let header = &self.selection.run.header;
        let (title, caption) =
            (format!("{}: {title}", header.config.title), format!("{}. {caption}", counting_note(header)));
        Chart {
            page: self.selection.options.page(true),
            ..sweeps::chart(&self.selection, &title, &caption, panels, group)
        }
    }

    /// The model, with its error in `metric`, if a published table shows that.
    fn model_for(&self, metric: Metric) -> PeriodModel {
        checked_model(self.selection.run, metric).unwrap_or(self.model)
    }

    fn sources(&self, metric: Metric) -> Vec<(ValueSource, String)> {
        vec![
            (ValueSource::Modelled(self.model_for(metric)), format!("Modelled {}", self.period.name)),
            (ValueSource::Measured, format!("Timed on {}", self.selection.run.header.machine.cpu)),
        ]
    }

    /// The first claim about the times of two sides that the model has, unless the user has chosen what to show.
    fn contested(&self) -> Option<&Claim> {
        let Selection { run, options, .. } = self.selection;
        let is_modelled = |claim: &&Claim| {
            let [pair] = claim.pairs() else { return false };
            let ratios = ratios_along(
                &self.sweeps_of(claim).concat(),
                pair,
                claim,
                run,
                ValueSource::Modelled(self.model),
            );
            claim.metric.is_timed() && ratios.iter().any(Option::is_some)
        };
        let has_chosen =
            options.series.is_some() || options.metric.is_some() || options.relative_to.is_some();
        run.header.config.claims.iter().find(is_modelled).filter(|_| !has_chosen)
    }

    fn sweeps_of(&self, claim: &Claim) -> Vec<&[usize]> {
        let sweeps = self.selection.sweeps.iter().map(Vec::as_slice);
        sweeps.filter(|points| self.selection.run.header.is_in_a_sweep_of(points[0], claim)).collect()
    }

    /// A panel for each sweep, with the ratio of the two sides from each source.
    fn claim_ratio(&self, claim: &Claim) -> Result<Chart> {
        let (selection, mut sources) = (&self.selection, self.sources(claim.metric));
        if !selection.options.no_published {
            sources.insert(0, (ValueSource::Published, "Published".into()));
        }
        let curves = |points: &&[usize]| {
            let curve = |(source, name): &(ValueSource, String)| {
                let ratios = ratios_along(points, &claim.pairs()[0], claim, selection.run, *source);
                let curve = RatioCurve { name: name.clone(), style: claim_ratio::style_of(*source), ratios };
                if selection.draws_intervals() { curve } else { curve.without_intervals() }
            };
            Vec::from_iter(sources.iter().map(curve))
        };
        let sweeps = self.sweeps_of(claim);
        let curves: Vec<_> = sweeps.iter().map(curves).collect();
        let label = format!("{}: {}", metric_name(claim.metric), claim_ratio::label(claim, selection.names));
        let y = claim_ratio::y_axis(label, curves.iter().flatten());

        let mut panels = Vec::new();
        for (points, curves) in sweeps.into_iter().zip(&curves) {
            panels.push(claim_ratio::panel(
                &View::new(selection, points, ValueSource::Measured, ""),
                curves,
                y.clone(),
            )?);
        }
        let lead = if claim.metric.is_higher_better() { "Above" } else { "Below" };
        let accuracy = match self.model_for(claim.metric).error {
            Some(error) => format!("Its bars include its error of {:.0}%", 100.0 * error),
            None => "No published table checks it".into(),
        };
        let caption = format!(
            "{accuracy}. {lead} the line, the first-named is faster. Timed on {}",
            caption(selection)
        );
        Ok(self.chart("then and now", &caption, panels, 1))
    }

    /// A row for each sweep. With published values, only for those that have some.
    fn side_by_side(&self) -> Result<Chart> {
        let (selection, mut sources) = (&self.selection, self.sources(self.selection.metric));
        let is_published = |points: &&Vec<usize>| {
            !selection.options.no_published
                && !View::new(selection, points, ValueSource::Published, "").values().is_empty()
        };
        let (mut sweeps, mut caption) =
            (Vec::from_iter(&selection.sweeps), format!("Timed on {}", caption(selection)));
        if sweeps.iter().any(is_published) {
            sweeps.retain(is_published);
            sources.insert(0, (ValueSource::Published, "Published".into()));
            caption += &sweeps::published_note(selection);
        }

        let mut views = Vec::new();
        for points in sweeps {
            views
                .extend(sources.iter().map(|(source, origin)| View::new(selection, points, *source, origin)));
        }
        Ok(self.chart("then and now", &caption, sweeps::panels(&views, sources.len())?, sources.len()))
    }

    /// The first and the last point of each sweep.
    fn costs(&self) -> Chart {
        let ends = self.selection.sweeps.iter().flat_map(|points| [points[0], points[points.len() - 1]]);
        let mut points: Vec<_> = ends.collect();
        points.dedup();
        let Selection { run, metric, .. } = self.selection;
        let ids = run.algorithms(self.selection.options.series.as_deref());
        let totals = points.iter().flat_map(|&point| ids.iter().filter_map(move |id| self.parts(point, id)));
        let unit = Unit::suiting(metric, totals.map(|parts| parts.iter().sum()).fold(0.0, f64::max) / 10.0);

        let panels = points.into_iter().filter_map(|point| self.cost_panel(point, unit)).collect();
        let caption = workload::sentences(&self.selection).join(". ") + ".";
        self.chart("where the modelled time goes", &caption, panels, 2)
    }

    fn cost_panel(&self, point: usize, unit: Unit) -> Option<Panel> {
        let Selection { run, metric, options, names, .. } = self.selection;
        let (mut rows, mut bars) = (Vec::new(), Vec::new());
        // The axis counts upwards, and the first algorithm belongs at the top.
        for id in run.algorithms(options.series.as_deref()).into_iter().rev() {
            if let Some(parts) = self.parts(point, id) {
                rows.push(names.algorithm(id));
                bars.push(parts);
            }
        }
        let longest = bars.iter().map(|parts| parts.iter().sum()).reduce(f64::max)?;

        let series = |(index, name): (usize, &str)| {
            let colour = if options.greyscale { [COST_GREYS[index]; 3] } else { COST_COLOURS[index] };
            let end = |(parts, row): (&Vec<f64>, u32)| {
                Some(Mark {
                    at: (parts[..=index].iter().sum::<f64>() / unit.size, row.into()),
                    interval: None,
                })
            };
            let style = SeriesStyle::new(colour, &[], None);
            Series { name: name.into(), style, marks: bars.iter().zip(0..).map(end).collect() }
        };
        let place = match self.selection.sweep_name(&[point]) {
            name if name.is_empty() => x_label(&run.header, point),
            name => format!("{name}. {}", x_label(&run.header, point)),
        };
        let label = format!("Modelled {}", unit.label(metric).to_lowercase());
        Some(Panel {
            title: one_line(&format!("{place}: {}", run.header.x_name(point))),
            x: Axis::linear(label, &[longest / unit.size], None, false),
            y: Axis::categories(String::new(), rows),
            form: PlotType::Bars,
            series: COST_NAMES.into_iter().enumerate().map(series).collect(),
            rules: Vec::new(),
            map: None,
        })
    }

    /// The mean nanoseconds of each cost.
    fn parts(&self, point: usize, name: &str) -> Option<Vec<f64>> {
        let measurement = self.selection.run.measurement(point, name)?;
        let part = |&cost: &Cost| {
            let times = measurement.by_counted_trial(|work| {
                Some(self.model.part(cost, &counts_behind(self.selection.metric, work)?))
            })?;
            Some(times.iter().sum::<f64>() / times.len() as f64)
        };
        Cost::ALL.iter().map(part).collect()
    }

    /// The model and this machine against each published table of times, on the cells that both have.
    fn errors(&self) -> Option<Table> {
        let (run, mut rows) = (self.selection.run, Vec::new());
        let (header, modelled) = (&run.header, ValueSource::Modelled(self.model));
        for table in header
            .config
            .tables
            .iter()
            .filter(|table| matches!(table.metric, Metric::Total | Metric::Search | Metric::Prep))
        {
            for (source, name) in [(modelled, "modelled"), (ValueSource::Measured, "timed")] {
                let time = |point, name: &str| {
                    modelled.estimate(run, table.metric, point, name)?;
                    Some(source.estimate(run, table.metric, point, name)?.value())
                };
                let Some(fit) = TableFit::of(table, header.inputs.len(), time) else { continue };
                rows.push(error_row(table.title.as_deref().unwrap_or(&table.metric.key()), name, &fit));
            }
        }
        let columns = ["table", "times", "cells", "same winner", "error by row", "error by table", "scale"];
        (!rows.is_empty()).then(|| Table {
            key: "error".into(),
            title: format!("The modelled {} and this machine against the published times", self.period.name),
            note:
                "An error is the median over the cells, after each row or the whole table is scaled to the \
                paper's. The scale is our seconds over the published value."
                    .into(),
            header: columns.map(String::from).into(),
            labels: 2,
            unit: RATIO.into(),
            marks: marks::of_run(run),
            rows,
            ..Table::default()
        })
    }
}

fn error_row(table: &str, source: &str, TableFit { cells, scale, error, rows }: &TableFit) -> Vec<Cell> {
    let percent = |share: Option<f64>| Cell::number(share, |share| format!("{:.0}%", 100.0 * share));
    let winners = rows.as_ref().map(|rows| [rows.same_winner as f64, rows.count as f64]);
    vec![
        table.into(),
        source.into(),
        cells.into(),
        Cell::pair(winners, ["in rows", "out of"], |[same, all]| format!("{same} of {all}")),
        percent(rows.as_ref().map(|rows| rows.error)),
        percent(Some(*error)),
        Cell::number(Some(*scale), significant),
    ]
}
