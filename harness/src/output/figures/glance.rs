//! The small figure of a paper's main claim: the ratio of its two sides in every setting.

use super::contest::{self, Curve};
use super::view::{Source, View};
use crate::analysis::answer::{Piece, Question};
use crate::basics::Result;
use crate::output::choices::options::FigureOptions;
use crate::output::choices::selection::Selection;
use crate::output::choices::units::metric_name;
use crate::output::drawing::{Chart, LegendPlace, Page, SeriesStyle};

/// The curves have no names, since one key serves all these figures.
pub const KEY: [(&str, [u8; 3]); 3] =
    [("the paper", PAPER.colour), ("today", TODAY.colour), ("other machines, texts and code", OTHERS.colour)];

const PAPER: SeriesStyle = SeriesStyle { colour: [213, 94, 0], dash: &[3.0, 1.5], marker: None };
const TODAY: SeriesStyle = SeriesStyle { colour: [0, 70, 130], ..Source::Measured.style() };
const OTHERS: SeriesStyle = SeriesStyle { colour: [125, 190, 230], dash: &[], marker: None };
const PAGE: Page =
    Page { width: 150.0, most_height: f64::INFINITY, font_size: 8.5, legend: Some(LegendPlace::Below) };

/// Absent unless the claim has two sides.
pub fn of(question: &Question) -> Result<Option<Chart>> {
    let (usual, options) = (question.usual(), FigureOptions::default());
    let Some(points) = first_sweep(usual).filter(|_| question.claim().sides().is_some()) else {
        return Ok(None);
    };
    let parameter =
        |piece: &Piece, points: &[usize]| Some(piece.run.header.sweep(points[0])?.parameter.clone());
    let curve = |piece: &Piece, source, style| {
        let own = first_sweep(piece).filter(|own| parameter(piece, own) == parameter(usual, &points))?;
        let ratios = Curve::ratios(piece.run, piece.judgement.claim, source, &own);
        Some(Curve { name: String::new(), style, ratios }.without_intervals())
    };
    let others = question.pieces[1..].iter().map(|piece| curve(piece, Source::Measured, OTHERS));
    let own = [curve(usual, Source::Published, PAPER), curve(usual, Source::Measured, TODAY)];
    let curves: Vec<_> = others.chain(own).flatten().collect();

    let selection = Selection::new(usual.run, &options)?;
    let view = View::new(&selection, &points, Source::Measured, "");
    let mut panel = contest::panel(&view, &curves, contest::y_axis(String::new(), curves.iter()))?;
    panel.title = contest::label(question.claim(), selection.names);
    let metric = question.claim().metric;
    if !metric.is_timed() || metric.is_higher_better() {
        panel.title = format!("{}: {}", metric_name(metric), panel.title);
    }
    panel.rules.iter_mut().for_each(|rule| rule.name.clear());
    let is_quick = usual.run.header.quick;
    Ok(Some(Chart { title: None, caption: None, panels: vec![panel], group: 1, page: PAGE, is_quick }))
}

fn first_sweep(Piece { run, judgement, .. }: &Piece) -> Option<Vec<usize>> {
    run.sweeps_about(judgement.claim).next()
}
