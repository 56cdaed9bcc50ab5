//! The part of a run that a figure shows: which sweeps, which algorithms, and which quantity.

use super::names::Names;
use super::options::FigureOptions;
use crate::basics::escape::{TexNames, one_line};
use crate::basics::{Failure, Result, unknown};
use crate::config::{FigureKind, FigureSpec, Metric};
use crate::results::Run;

#[derive(Clone)]
pub struct Selection<'a> {
    pub run: &'a Run,
    /// The points of each panel, or with a second axis of each of its rows. None is empty.
    pub sweeps: Vec<Vec<usize>>,
    pub metric: Metric,
    pub is_map: bool,
    pub relative_to: Option<&'a str>,
    /// By default all.
    pub series: Option<&'a [String]>,
    /// Absent under another metric than the config's, since its base and scale were chosen for its own.
    pub figure: Option<&'a FigureSpec>,
    pub names: Names<'a>,
    pub options: &'a FigureOptions,
}

impl<'a> Selection<'a> {
    pub fn new(run: &'a Run, options: &'a FigureOptions) -> Result<Self> {
        Self::beside(run, &[], options)
    }

    /// In a figure that shows `others` too, which may have more algorithms.
    pub fn beside(run: &'a Run, others: &[&Run], options: &'a FigureOptions) -> Result<Self> {
        let config = &run.header.config;
        let algorithms: Vec<_> = others.iter().chain([&run]).flat_map(|run| run.every_algorithm()).collect();
        let panels: Vec<_> =
            config.panels.iter().map(|panel| panel.name.as_str()).filter(|name| !name.is_empty()).collect();
        check(run, "algorithm", options.series.iter().flatten().chain(&options.relative_to), &algorithms)?;
        check(run, "panel", &options.panels, &panels)?;

        let is_wanted = |&panel: &usize| {
            let name = &config.panels[panel].name;
            options.panels.is_empty() || options.panels.iter().any(|wanted| wanted.eq_ignore_ascii_case(name))
        };
        let sweeps = (0..config.panels.len()).filter(is_wanted).flat_map(|panel| run.sweeps_of(panel));
        let figure = Some(&config.figure).filter(|_| options.metric.is_none());
        Ok(Self {
            run,
            sweeps: sweeps.collect(),
            metric: options.metric.unwrap_or(config.figure.metric),
            is_map: options.kind.or(config.figure.kind) == Some(FigureKind::Map),
            relative_to: options
                .relative_to
                .as_deref()
                .or(figure.and_then(|figure| figure.relative_to.as_deref())),
            series: options.series.as_deref().or(config.figure.series.as_deref()),
            figure,
            names: Names::new(config, options),
            options,
        })
    }

    /// Those that the selected panels have, in the config's order.
    pub fn algorithms(&self) -> Vec<&'a str> {
        self.algorithms_among(self.series)
    }

    pub fn algorithms_among(&self, wanted: Option<&[String]>) -> Vec<&'a str> {
        let mut ids = self.run.algorithms(wanted);
        ids.retain(|id| self.points().any(|point| self.run.measurement(point, id).is_some()));
        ids
    }

    pub fn tex_names(&self) -> TexNames {
        self.names.in_tex(&self.run.every_algorithm())
    }

    pub fn points(&self) -> impl Iterator<Item = usize> {
        self.sweeps.iter().flatten().copied()
    }

    pub fn panel_name(&self, sweep: &[usize]) -> String {
        self.names.panel(self.run.header.panel_name(sweep[0]))
    }

    /// That of its panel, and its value on the second axis.
    pub fn sweep_name(&self, sweep: &[usize]) -> String {
        let parts = [self.panel_name(sweep)].into_iter().chain(self.run.header.row_name(sweep[0]));
        one_line(&Vec::from_iter(parts.filter(|part| !part.is_empty())).join(", "))
    }

    /// The points of each panel, with all its rows.
    pub fn panels(&self) -> Vec<Vec<usize>> {
        let panel = |sweep: &[usize]| self.run.header.inputs[sweep[0]].panel;
        self.sweeps.chunk_by(|one, other| panel(one) == panel(other)).map(<[_]>::concat).collect()
    }

    pub fn draws_intervals(&self) -> bool {
        self.run.header.has_intervals() && !self.options.no_intervals
    }
}

fn check<'a>(
    run: &Run,
    what: &str,
    names: impl IntoIterator<Item = &'a String>,
    known: &[&str],
) -> Result<()> {
    match names.into_iter().find(|name| !known.iter().any(|known| known.eq_ignore_ascii_case(name))) {
        Some(name) => Err(Failure::Input(unknown(
            &format!("{what} (in {})", run.header.experiment),
            name,
            known.to_vec(),
        ))),
        None => Ok(()),
    }
}
