//! Makes the figure of a run's sweeps.

use indet_analysis::ValueSource;
use indet_base::Result;
use indet_base::escape::one_line;
use indet_base::prose::joined;
use indet_config::FigureKind;
use indet_drawing::{Chart, Panel, PlotType};

use super::curves::Curves;
use super::scales::{are_single_points, ratio_scale, x_scale, y_scales};
use super::view::{View, YScale};
use super::{bars, map};
use crate::choices::selection::Selection;
use crate::sentences::caption::caption;
use crate::sentences::marks;

/// Two markers overlap if they are nearer than this share of the axis.
const OVERLAP: f64 = 0.025;

/// A panel for each sweep, with the paper's values beside it. A lone sweep may get a panel of ratios.
pub fn of_run(selection: &Selection) -> Result<Chart> {
    figure(selection, &selection.run.header.config.title, !selection.options.no_published)
}

/// The figure of the [`rest`](Selection::rest) of a run. The paper's values stand in the main one.
pub fn of_rest(rest: &Selection) -> Result<Chart> {
    figure(rest, &format!("{}: further measurements", rest.run.header.config.title), false)
}

fn figure(selection: &Selection, title: &str, shows_published: bool) -> Result<Chart> {
    match selection.kind {
        FigureKind::Lines => lines(selection, title, shows_published),
        FigureKind::Map => Ok(chart(selection, title, &caption(selection), maps(&[(selection, "")]), 1)),
    }
}

fn lines(selection: &Selection, title: &str, shows_published: bool) -> Result<Chart> {
    let mut views = Vec::new();
    for points in &selection.sweeps {
        let published = View::new(selection, points, ValueSource::Published, "Published");
        if !shows_published || published.values().is_empty() {
            views.push(View::new(selection, points, ValueSource::Measured, ""));
        } else {
            views.extend([View::new(selection, points, ValueSource::Measured, "Measured"), published]);
        }
    }
    let curves = Curves::merged(&views);
    let mut panels = panels_of(&views, 1, &curves)?;
    if let ([view], [panel]) = (&views[..], &panels[..]) {
        panels.extend(ratio_panel(view, panel, &curves)?);
        if let [first, _] = &mut panels[..]
            && first.title.is_empty()
        {
            first.title = "Absolute".into();
        }
    }

    let has_published = views.iter().any(|view| view.source == ValueSource::Published);
    let published = if has_published { published_note(selection) } else { String::new() };
    let caption = caption(selection) + &curves.note() + &published;
    // With its ratios a lone sweep still suits the narrow page, but a venue's larger letters do not suit two panels.
    let page =
        selection.options.page(views.len() > 1 || (panels.len() > 1 && selection.options.style.is_some()));
    Ok(Chart { page, ..chart(selection, title, &caption, panels, 1) })
}

/// A sentence on where the paper's values are from, with a space before it.
pub fn published_note(selection: &Selection) -> String {
    let Some(table) = selection.run.header.config.table(selection.metric) else { return String::new() };
    // Ratios have no unit.
    let unit = table.published_as.iter().filter(|_| selection.relative_to.is_none());
    match Vec::from_iter(table.title.iter().chain(unit).map(String::as_str)).join(", ") {
        none if none.is_empty() => none,
        origin if selection.relative_to.is_some() => format!(" Published: ratios from {origin}."),
        origin => format!(" Published: {origin}."),
    }
}

/// A panel for each view. `group` of them at a time belong together.
pub fn panels(views: &[View], group: usize) -> Result<Vec<Panel>> {
    panels_of(views, group, &Curves::merged(views))
}

fn panels_of(views: &[View], group: usize, curves: &Curves) -> Result<Vec<Panel>> {
    let panel = |(view, y): (&View, YScale)| match are_single_points(views) {
        true => Ok(bars::panel(view, y, curves)),
        false => Ok(view.panel(x_scale(view, &y)?, y, curves)),
    };
    views.iter().zip(y_scales(views, group)?).map(panel).collect()
}

/// A map for each of the config's panels on each of the `sides`, which have names.
pub fn maps(sides: &[(&Selection, &str)]) -> Vec<Panel> {
    let by_side: Vec<_> = sides.iter().map(|(side, _)| side.panels()).collect();
    let curves = Curves::apart(sides.iter().map(|&(side, _)| side));
    let mut panels = Vec::new();
    for index in 0..by_side.iter().map(Vec::len).min().unwrap_or(0) {
        for (&(side, name), points) in sides.iter().zip(by_side.iter().map(|panels| &panels[index])) {
            let title = joined([side.panel_name(points), one_line(name)], ": ");
            panels.push(map::panel(side, points, title, &curves));
        }
    }
    panels
}

/// A chart of the `panels`. Each of several gets a letter, so that a text can refer to them.
pub fn chart(
    selection: &Selection,
    title: &str,
    caption: &str,
    mut panels: Vec<Panel>,
    group: usize,
) -> Chart {
    let (header, options) = (&selection.run.header, selection.options);
    if (2..=26).contains(&panels.len()) {
        for (panel, letter) in panels.iter_mut().zip('a'..) {
            panel.title = format!("({letter}) {}", panel.title);
        }
    }
    Chart {
        title: options.has_title().then(|| one_line(title)),
        caption: (options.has_caption() && header.config.figure.caption != Some(false))
            .then(|| one_line(caption)),
        notice: marks::of_run(selection.run),
        page: options.page(panels.len() > 1),
        panels,
        group,
    }
}

/// A panel of the view's sweep, relative to the first algorithm that has every point.
fn ratio_panel(view: &View, panel: &Panel, curves: &Curves) -> Result<Option<Panel>> {
    let options = view.selection.options;
    let is_wanted = options.ratios || (!options.no_ratios && view.relative_to.is_none() && is_crowded(panel));
    let is_whole = |id: &&str| view.points.iter().all(|&point| view.value(point, id).is_some());
    let Some(base) = view.selection.algorithms().into_iter().find(is_whole).filter(|_| is_wanted) else {
        return Ok(None);
    };
    let title = format!("Relative to {}", view.selection.names.algorithm(base));
    let ratios = View { relative_to: Some(base), title, ..view.clone() };
    if view.points.len() == 1 {
        return Ok(Some(bars::panel(&ratios, ratio_scale(&ratios), curves)));
    }
    let x = x_scale(view, &y_scales(std::slice::from_ref(view), 1)?[0])?;
    Ok(Some(ratios.panel(x, ratio_scale(&ratios), curves)))
}

/// Whether most markers overlap another.
fn is_crowded(panel: &Panel) -> bool {
    let shares = Vec::from_iter(
        panel
            .series
            .iter()
            .flat_map(|series| series.marks.iter().flatten())
            .map(|mark| (mark.at.0, panel.y.share(mark.at.1))),
    );
    let overlaps = |&&(x, y): &&(f64, f64)| {
        shares.iter().filter(|&&(other_x, other_y)| other_x == x && (other_y - y).abs() < OVERLAP).count() > 1
    };
    panel.form == PlotType::Lines && 3 * shares.iter().filter(overlaps).count() >= 2 * shares.len().max(1)
}
