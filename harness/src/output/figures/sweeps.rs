//! Makes the figure of a run's sweeps.

use super::map;
use super::scales::{ratio_scale, x_scale, y_scales};
use super::view::{Source, View};
use crate::basics::Result;
use crate::basics::escape::one_line;
use crate::output::choices::selection::Selection;
use crate::output::drawing::{Chart, Form, Panel, SeriesStyle, distinct_styles};
use crate::output::sentences::caption::caption;

/// Two markers overlap if they are nearer than this share of the axis.
const MERGED: f64 = 0.025;

/// A panel for each sweep, with the paper's values beside it. A lone sweep may get a panel of ratios.
pub fn of_run(selection: &Selection) -> Result<Chart> {
    let title = &selection.run.header.config.title;
    if selection.is_map {
        return Ok(chart(selection, title, &caption(selection), maps(&[(selection, "")]), 1));
    }

    let mut views = Vec::new();
    for points in &selection.sweeps {
        let published = View::new(selection, points, Source::Published, "Published");
        if selection.options.no_published || published.values().is_empty() {
            views.push(View::new(selection, points, Source::Measured, ""));
        } else {
            views.extend([View::new(selection, points, Source::Measured, "Measured"), published]);
        }
    }
    let mut panels = panels(&views, 1)?;
    if let ([view], [panel]) = (&views[..], &panels[..]) {
        panels.extend(ratio_panel(view, panel)?);
        if let [first, _] = &mut panels[..]
            && first.title.is_empty()
        {
            first.title = "Absolute".into();
        }
    }

    let has_published = views.iter().any(|view| view.source == Source::Published);
    let caption = caption(selection) + &if has_published { published_note(selection) } else { String::new() };
    let page = selection.options.page(views.len() > 1);
    Ok(Chart { page, ..chart(selection, title, &caption, panels, 1) })
}

/// A sentence on where the paper's values are from, with a space before it.
pub fn published_note(selection: &Selection) -> String {
    let origin =
        selection.run.header.config.table(selection.metric).and_then(|table| table.published_as.as_ref());
    origin.map_or_else(String::new, |origin| format!(" Published: {origin}."))
}

/// One for each view. `group` of them at a time belong together.
pub fn panels(views: &[View], group: usize) -> Result<Vec<Panel>> {
    let style_of = styles(views.iter().map(|view| view.selection));
    let mut panels = Vec::new();
    for (view, y) in views.iter().zip(y_scales(views, group)?) {
        panels.push(view.panel(x_scale(view, &y)?, y, &style_of));
    }
    Ok(panels)
}

/// One for each of the config's panels on each of the `sides`, which have names.
pub fn maps(sides: &[(&Selection, &str)]) -> Vec<Panel> {
    let by_side: Vec<_> = sides.iter().map(|(side, _)| side.panels()).collect();
    let style_of = styles(sides.iter().map(|&(side, _)| side));
    let mut panels = Vec::new();
    for index in 0..by_side.iter().map(Vec::len).min().unwrap_or(0) {
        for (&(side, name), points) in sides.iter().zip(by_side.iter().map(|panels| &panels[index])) {
            let title = [side.panel_name(points), one_line(name)].into_iter().filter(|part| !part.is_empty());
            panels.push(map::panel(side, points, Vec::from_iter(title).join(": "), &style_of));
        }
    }
    panels
}

/// With a letter for each of several panels, so that a text can refer to them.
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
        title: (!options.no_title).then(|| one_line(title)),
        caption: (!options.no_caption && header.config.figure.caption != Some(false))
            .then(|| one_line(caption)),
        page: options.page(panels.len() > 1),
        panels,
        group,
        is_quick: header.quick,
    }
}

fn styles<'a, Selections: IntoIterator<Item = &'a Selection<'a>>>(
    selections: Selections,
) -> impl Fn(&str) -> SeriesStyle {
    let (mut ids, mut greyscale) = (Vec::new(), false);
    for selection in selections {
        greyscale = selection.options.greyscale;
        for id in selection.algorithms() {
            if !ids.contains(&id) {
                ids.push(id);
            }
        }
    }
    let styles = distinct_styles(&ids, greyscale);
    move |id| styles[ids.iter().position(|&other| other == id).expect("it is in a view")]
}

/// The same sweep, relative to the first algorithm that has every point.
fn ratio_panel(view: &View, panel: &Panel) -> Result<Option<Panel>> {
    let options = view.selection.options;
    let is_wanted =
        options.ratios || (!options.no_ratios && view.relative_to.is_none() && curves_merge(panel));
    let is_whole = |id: &&str| view.points.iter().all(|&point| view.value(point, id).is_some());
    let Some(base) = view.selection.algorithms().into_iter().find(is_whole).filter(|_| is_wanted) else {
        return Ok(None);
    };
    let title = format!("Relative to {}", view.selection.names.algorithm(base));
    let ratios = View { relative_to: Some(base), title, ..view.clone() };
    let x = x_scale(view, &y_scales(std::slice::from_ref(view), 1)?[0])?;
    Ok(Some(ratios.panel(x, ratio_scale(&ratios), styles([view.selection]))))
}

/// Whether most markers overlap another.
fn curves_merge(panel: &Panel) -> bool {
    let heights = |step: usize| {
        let marks = panel.series.iter().filter_map(|series| series.marks[step]);
        Vec::from_iter(marks.map(|mark| panel.y.share(mark.at.1)))
    };
    let (mut all, mut merged) = (0, 0);
    for heights in (0..panel.series.first().map_or(0, |series| series.marks.len())).map(heights) {
        let near = |height: f64| heights.iter().filter(|&&other| (other - height).abs() < MERGED).count();
        all += heights.len();
        merged += heights.iter().filter(|&&height| near(height) > 1).count();
    }
    panel.form == Form::Lines && 3 * merged > 2 * all
}
