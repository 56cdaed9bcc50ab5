//! The part of a run that a figure shows: which sweeps, which algorithms, and which quantity.

use indet_analysis::relative::Relative;
use indet_base::escape::{TexNames, one_line};
use indet_base::prose::joined;
use indet_base::{Failure, Result, check_known};
use indet_config::{FigureKind, FigureSpec, Metric};
use indet_results::Run;

use super::names::Names;
use super::options::FigureOptions;

#[derive(Clone)]
pub struct Selection<'a> {
    pub run: &'a Run,
    /// The points of each panel, or with a second axis of each of its rows. None is empty.
    pub sweeps: Vec<Vec<usize>>,
    pub metric: Metric,
    pub kind: FigureKind,
    pub relative_to: Option<&'a str>,
    /// The algorithms to show; by default all.
    pub series: Option<&'a [String]>,
    /// Absent under another metric than the config's, since its base and scale were chosen for its own.
    pub figure: Option<&'a FigureSpec>,
    pub names: Names<'a>,
    pub options: &'a FigureOptions,
}

impl<'a> Selection<'a> {
    /// What the run's own figure shows: the config's choice of panels, unless the flags make another.
    pub fn new(run: &'a Run, options: &'a FigureOptions) -> Result<Self> {
        let mut selection = Self::beside(run, &[], options)?;
        if let Some(chosen) = selection.configs_panels() {
            let is_chosen =
                |point| chosen.iter().any(|name| name.eq_ignore_ascii_case(run.header.panel_name(point)));
            // A shard may have no point in them.
            if selection.points().any(is_chosen) {
                selection.sweeps.retain(|points| is_chosen(points[0]));
            }
        }
        Ok(selection)
    }

    fn configs_panels(&self) -> Option<&'a [String]> {
        self.run.header.config.figure.panels.as_deref().filter(|_| self.options.panels.is_empty())
    }

    /// Whether the config has chosen its only panel. The reader meets no other, so that one needs no name.
    pub fn is_one_chosen_panel(&self) -> bool {
        let is_it = |name: &String| {
            self.points().all(|point| self.run.header.panel_name(point).eq_ignore_ascii_case(name))
        };
        matches!(self.configs_panels(), Some([name]) if is_it(name))
    }

    /// The sweeps that the config's figure leaves out or shows only in part, with all their algorithms. Absent if there
    /// are none, or if the flags choose what is shown.
    pub fn rest(&self) -> Option<Self> {
        let (run, shown) = (self.run, self.algorithms());
        let has_more = |points: &Vec<usize>| {
            !self.sweeps.contains(points)
                || run.named_at(points[0]).any(|one| !shown.contains(&one.algorithm.as_str()))
        };
        let all = (0..run.header.config.panels.len()).flat_map(|panel| run.sweeps_of(panel));
        let rest = Self { sweeps: all.filter(has_more).collect(), series: None, ..self.clone() };
        (!rest.sweeps.is_empty() && self.options.series.is_none() && self.options.panels.is_empty())
            .then_some(rest)
    }

    /// Selects all the panels, for a figure that shows `others` too, which may have more algorithms.
    pub fn beside(run: &'a Run, others: &[&Run], options: &'a FigureOptions) -> Result<Self> {
        let config = &run.header.config;
        let algorithms: Vec<_> = others.iter().chain([&run]).flat_map(|run| run.every_algorithm()).collect();
        let panels: Vec<_> =
            config.panels.iter().map(|panel| panel.name.as_str()).filter(|name| !name.is_empty()).collect();
        check_names(
            &run.header.experiment,
            "algorithm",
            options.series.iter().flatten().chain(&options.relative_to),
            &algorithms,
        )?;
        check_names(&run.header.experiment, "panel", &options.panels, &panels)?;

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
            kind: options.kind.or(config.figure.kind).unwrap_or(FigureKind::Lines),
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

    /// The algorithms that the selected panels have, in the config's order.
    pub fn algorithms(&self) -> Vec<&'a str> {
        self.algorithms_among(self.series)
    }

    pub fn algorithms_among(&self, wanted: Option<&[String]>) -> Vec<&'a str> {
        let mut ids = self.run.algorithms(wanted);
        ids.retain(|id| self.points().any(|point| self.run.measurement(point, id).is_some()));
        ids
    }

    /// Whether the series is a contestant of the user's own, or the best of some.
    pub fn is_external(&self, id: &str) -> bool {
        let config = &self.run.header.config;
        let members = config.members_of(id);
        config.external_contestants().iter().any(|(own, _)| own.name == id || members.contains(&own.name))
    }

    /// Each other algorithm over the rival that `--relative-to` names.
    pub fn rival_ratios(&self) -> Option<Relative<'a>> {
        let typed = self.options.relative_to.as_deref()?;
        let rival = self.run.every_algorithm().into_iter().find(|id| id.eq_ignore_ascii_case(typed))?;
        let others = Vec::from_iter(self.algorithms().into_iter().filter(|&id| id != rival));
        Some(Relative::of(&[(self.run, self.points().collect())], self.metric, &others, rival))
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

    /// The name of a sweep's panel, and its value on the second axis.
    pub fn sweep_name(&self, sweep: &[usize]) -> String {
        let parts = [self.panel_name(sweep)].into_iter().chain(self.run.header.row_name(sweep[0]));
        one_line(&joined(parts, ", "))
    }

    /// The points of each panel, with all its rows.
    pub fn panels(&self) -> Vec<Vec<usize>> {
        let panel = |sweep: &[usize]| self.run.header.inputs[sweep[0]].panel;
        self.sweeps.chunk_by(|one, other| panel(one) == panel(other)).map(<[_]>::concat).collect()
    }

    pub fn is_map(&self) -> bool {
        self.kind == FigureKind::Map
    }

    pub fn draws_intervals(&self) -> bool {
        self.run.header.has_intervals() && !self.options.no_intervals
    }
}

/// Refuses the first of the typed `names` that the `experiment` does not know.
pub fn check_names<'a>(
    experiment: &str,
    what: &str,
    names: impl IntoIterator<Item = &'a String>,
    known: &[impl AsRef<str>],
) -> Result<()> {
    check_known(&format!("{what} (in {experiment})"), names, known).map_err(Failure::Input)
}
