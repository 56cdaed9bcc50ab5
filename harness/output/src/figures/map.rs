//! The map of which algorithm wins where, or of how one fares against its best rival.

use std::collections::HashMap;
use std::slice;

use indet_analysis::ranking::{AgainstBest, Ranking};
use indet_base::Result;
use indet_base::escape::one_line;
use indet_base::prose::joined;
use indet_config::{PointId, SeriesId};
use indet_drawing::{Axis, Chart, ColourScale, Map, Mark, Panel, PlotType, Series, SeriesStyle, Tile};
use itertools::Itertools;

use super::curves::Curves;
use super::frame;
use crate::choices::selection::Selection;
use crate::choices::units::metric_name;
use crate::sentences::caption::{caption, range_name};
use crate::sentences::workload::x_label;

/// A tile has this much of its winner's colour, so that the marker and the text stand out on it.
const TINT: f64 = 0.25;
const TIE: [u8; 3] = [246; 3];
/// The scale of one algorithm's margin over its rival: where each step begins, its colour, and its grey.
const STEPS: [(f64, [u8; 3], u8); 7] = [
    (0.0, [240, 160, 100], 255),
    (0.8, [252, 214, 176], 255),
    (1.0, [232, 242, 250], 240),
    (1.5, [205, 227, 244], 224),
    (2.0, [172, 208, 235], 206),
    (4.0, [135, 186, 224], 186),
    (8.0, [98, 160, 210], 164),
];
/// The markers of a tie stand this share of a cell apart, so that it has room for only a few.
const MARKER_STEP: f64 = 0.28;
const MOST_MARKERS: usize = 3;

type Styles<'a> = HashMap<&'a SeriesId, SeriesStyle>;

pub fn chart(selection: &Selection) -> Result<Chart> {
    let sides = slice::from_ref(selection);
    Ok(frame::chart(
        selection,
        &caption(sides, Some(key(selection))),
        side_by_side(sides, &[String::new()]),
        1,
    ))
}

/// For each of the config's panels, a map of each of the `sides`, which have these `names`.
pub fn side_by_side(sides: &[Selection], names: &[String]) -> Vec<Panel> {
    let curves = Curves::apart(&sides.iter().collect_vec());
    let styles = curves.all.iter().map(|curve| (curve.id, curve.style)).collect();
    let all = (0..sides[0].panels().len()).cartesian_product(sides.iter().zip(names));
    all.filter_map(|(index, (side, name))| Some(panel(side, side.panels().get(index)?, name, &styles)))
        .collect()
}

/// How to read the map, for its caption.
pub fn key(selection: &Selection) -> String {
    let range = range_name(&selection.run.header);
    let metric = metric_name(selection.metric).to_lowercase();
    if selection.relative_to.is_some() {
        return format!("The margins are in {metric}, and a tie is within {range}");
    }
    let key = format!("The margins are in {metric}. A tie is within {range}, and shows its first three");

    let mut losers = selection.algorithms();
    let ranking = |point| Ranking::at(selection.run, selection.metric, point, &losers);
    let leaders = selection.points().filter_map(ranking).flat_map(|ranking| ranking.leaders).collect_vec();
    losers.retain(|id| !leaders.contains(id) && id.is_matcher());
    if losers.is_empty() { key } else { format!("{key}. Winning nowhere: {}", selection.names.list(losers)) }
}

fn panel(selection: &Selection, points: &[PointId], machine: &str, styles: &Styles) -> Panel {
    let (header, ids) = (&selection.run.header, selection.algorithms());
    // One point for each value that an axis has.
    let [columns, rows] = [0, 1].map(|axis| {
        let step = |point: &PointId| header.steps(*point)[axis];
        points.iter().copied().unique_by(step).sorted_by_key(step).collect_vec()
    });
    let place = |point: PointId, axis: usize, along: &[PointId]| {
        along.partition_point(|&other| header.steps(other)[axis] < header.steps(point)[axis]) as f64
    };
    let blank = |id: &&SeriesId| {
        let mut style = styles[id];
        // Where the tiles' colours are a scale, a marker of any colour would vanish on some step of it.
        if selection.relative_to.is_some() {
            style.colour = [0; 3];
        }
        Series { name: selection.names.algorithm(id), style, marks: Vec::new() }
    };
    let (mut series, mut tiles) = (Vec::from_iter(ids.iter().map(blank)), Vec::new());

    for &point in points {
        let (x, y) = (place(point, 0, &columns), place(point, 1, &rows));
        let Some(TileContent { leaders, colour, text }) = TileContent::at(selection, point, &ids, styles)
        else {
            tiles.push(Tile { at: (x, y), colour: [255; 3], text: "–".into() });
            continue;
        };
        for (series, id) in series.iter_mut().zip(&ids) {
            let Some(rank) = leaders.iter().position(|leader| leader == id) else { continue };
            let offset = MARKER_STEP * (rank as f64 - (leaders.len() - 1) as f64 / 2.0);
            series.marks.push(Some(Mark { at: (x + offset, y + Tile::OFFSET), interval: None }));
        }
        tiles.push(Tile { at: (x, y), colour, text });
    }
    series.retain(|series| !series.marks.is_empty());

    let y_label = header.sweep(points[0]).and_then(|sweep| sweep.by.as_ref()).map_or("", |by| by.label());
    let x_names = columns.iter().map(|&point| one_line(&header.x_name(point))).collect();
    let y_names = rows.iter().map(|&point| one_line(&header.y_name(point).unwrap_or_default())).collect();
    Panel {
        title: joined([selection.panel_name(points), one_line(machine)], ": "),
        x: Axis::categories(one_line(&x_label(header, points[0])), x_names),
        y: Axis::categories(one_line(y_label), y_names),
        form: PlotType::Dots,
        series,
        rules: Vec::new(),
        map: Some(with_legend(tiles, selection)),
    }
}

fn with_legend(tiles: Vec<Tile>, selection: &Selection) -> Map {
    let Some(name) = selection.relative_to.map(|id| selection.names.algorithm(id)) else {
        return Map { tiles, dots_heading: "The winner, with its margin over the next:".into(), scale: None };
    };
    let greyscale = selection.options.greyscale;
    let step = |step: usize| {
        let name = match (STEPS[step].0, STEPS.get(step + 1)) {
            (0.0, Some((end, ..))) => format!("under {end}"),
            (start, Some((end, ..))) => format!("{start}–{end}"),
            (start, None) => format!("over {start}"),
        };
        (name, step_colour(step, greyscale))
    };
    let steps = (0..STEPS.len()).map(step).filter(|(_, colour)| *colour != [255; 3]).collect();
    let blank = if greyscale { "does not lead" } else { "ties" };
    Map {
        tiles,
        dots_heading: format!("The best rival of {name} in the cell:"),
        scale: Some(ColourScale {
            heading: format!("How many times better {name} is (white where it {blank}):"),
            steps,
        }),
    }
}

fn step_colour(step: usize, greyscale: bool) -> [u8; 3] {
    let (_, colour, grey) = STEPS[step];
    if greyscale { [grey; 3] } else { colour }
}

/// What a cell shows.
struct TileContent<'a> {
    /// The algorithms whose markers the tile has.
    leaders: Vec<&'a SeriesId>,
    colour: [u8; 3],
    text: String,
}

impl<'a> TileContent<'a> {
    fn at(selection: &Selection, point: PointId, ids: &[&'a SeriesId], styles: &Styles) -> Option<Self> {
        let Selection { run, metric, options, .. } = *selection;
        if let Some(name) = selection.relative_to {
            let AgainstBest { rival, margin } = AgainstBest::at(run, metric, point, name, ids)?;
            let step = STEPS.iter().rposition(|&(start, ..)| margin.value >= start).unwrap_or(0);
            let colour = if margin.holds_one() { [255; 3] } else { step_colour(step, options.greyscale) };
            return Some(Self { leaders: vec![rival], colour, text: times(margin.value) });
        }

        let Ranking { mut leaders, runner_up } = Ranking::at(run, metric, point, ids)?;
        let tinted = |part: u8| (255.0 - TINT * f64::from(255 - part)) as u8;
        let (colour, text) = match leaders[..] {
            [winner] => (
                styles[winner].colour.map(tinted),
                runner_up.map_or("alone".into(), |next| times(next.margin.value)),
            ),
            _ if leaders.len() > MOST_MARKERS => (TIE, format!("{} tie", leaders.len())),
            _ => (TIE, "tie".into()),
        };
        leaders.truncate(MOST_MARKERS);
        Some(Self { leaders, colour, text })
    }
}

/// Short enough for a cell.
fn times(margin: f64) -> String {
    let decimals = match margin {
        ..0.0095 => return "<0.01×".into(),
        ..1.095 => 2,
        ..9.95 => 1,
        _ => 0,
    };
    format!("{margin:.decimals$}×")
}
