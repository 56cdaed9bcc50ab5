//! Writes a chart as pgfplots source, ready for `\input`.

use std::collections::BTreeSet;

use super::axis::{Axis, Tick};
use super::chart::{Chart, Form, Mark, Panel, Point, Rule, Series};
use super::frame::{AxisText, Break, Frame, TICK_GAP};
use super::layout::{BAR, LARGE, Layout, MARGIN, SMALL};
use super::legend::{Entry, INDENT, SAMPLE};
use super::lettering::{Lines, ROW};
use super::series_style::{SeriesStyle, Shape};
use crate::basics::escape::{TexNames, latex};

fn font(size: f64) -> String {
    format!("font=\\fontsize{{{size:.1}}}{{{:.1}}}\\selectfont", ROW * size)
}

/// Six significant digits, with no exponent.
fn number(value: f64) -> String {
    format!("{value:.5e}").parse::<f64>().unwrap_or(value).to_string()
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(",")
}

/// A place in the layout, whose y runs downwards.
fn place((x, y): Point) -> String {
    format!("({x:.2}pt,{:.2}pt)", -y)
}

/// For a node that has an `align`.
fn broken(lines: &Lines) -> String {
    Vec::from_iter(lines.iter().map(|line| latex(line))).join("\\\\")
}

pub fn write(chart: &Chart, names: &TexNames) -> String {
    let (layout, em) = (Layout::of(chart), chart.page.font_size);
    let mut lines = vec![
        "% Needs \\usepackage{pgfplots}.".into(),
        format!("\\begin{{tikzpicture}}[{}]", font(em)),
        format!("\\useasboundingbox (0,0) rectangle {};", place((layout.width, layout.height))),
    ];
    let markers = layout.legend.entries.iter().flat_map(|entry| Form::Dots.marker(&entry.key.style));
    lines.extend(markers.map(declaration).collect::<BTreeSet<_>>());

    let texts = [
        (&chart.title, MARGIN * em, LARGE, "flush center"),
        (&chart.caption, layout.caption_top, SMALL, "flush left"),
    ];
    for (text, top, size, align) in texts {
        let Some(text) = text else { continue };
        let (width, font) = (layout.width - em, font(size * em));
        let options =
            format!("anchor=north west, inner sep=0, text width={width:.2}pt, align={align}, {font}");
        lines.push(format!("\\node[{options}] at {} {{{}}};", place((em / 2.0, top)), latex(text)));
    }
    for (panel, frame) in chart.panels.iter().zip(&layout.frames) {
        lines.extend(environment(panel, frame, em, names));
    }
    lines.extend(layout.legend.entries.iter().flat_map(|entry| legend_entry(entry, em, names)));
    lines.join("\n") + "\n\\end{tikzpicture}%\n"
}

fn environment(panel: &Panel, frame: &Frame, em: f64, names: &TexNames) -> Vec<String> {
    let mut lines = Vec::new();
    for tile in &panel.tiles {
        let (([from, to], middle, size), [red, green, blue]) = (frame.tile(panel, tile, em), tile.colour);
        lines.push(format!(
            "\\fill[color={{rgb,255:red,{red};green,{green};blue,{blue}}}] {} rectangle {};",
            place(from),
            place(to)
        ));
        lines.push(format!(
            "\\node[inner sep=0, {}] at {} {{{}}};",
            font(size),
            place(middle),
            latex(&tile.text)
        ));
    }
    lines.push(format!("\\begin{{axis}}[\n  {}]", options(panel, frame, em, names).join(",\n  ")));
    for rule in panel.rules.iter().filter(|rule| (0.0..=1.0).contains(&panel.x.share(rule.x))) {
        let [from, to] =
            <[f64; 2]>::from(panel.y.range).map(|y| format!("(axis cs:{},{})", number(rule.x), number(y)));
        lines.push(format!("\\draw[{}] {from} -- {to};", style(&Rule::STYLE, Form::Lines, em)));
    }
    let mut order: Vec<_> = panel.series.iter().collect();
    if panel.form == Form::Bars {
        order.reverse();
    }
    lines.extend(order.into_iter().map(|series| plot(series, panel, em)));
    lines.push("\\end{axis}".into());

    let segment = |[from, to]: [Point; 2]| format!("{} -- {}", place(from), place(to));
    for Break { gap, strokes } in frame.breaks(panel, em) {
        lines.push(format!("\\draw[white, line width=1.2pt] {};", segment(gap)));
        lines.push(format!("\\draw {};", strokes.map(segment).join(" ")));
    }
    lines
}

fn options(panel: &Panel, frame: &Frame, em: f64, names: &TexNames) -> Vec<String> {
    let (major, minor, gap) = (0.35 * em, 0.18 * em, (TICK_GAP - 0.35) * em);
    let mut options = vec![
        format!(
            "at={{{}}}, anchor=north west, scale only axis, width={:.2}pt, height={:.2}pt",
            place((frame.left, frame.top)),
            frame.width,
            frame.height
        ),
        format!(
            "axis lines*=left, tick align=outside, tick style={{black}}, major tick length={major:.2}pt, minor tick length={minor:.2}pt"
        ),
        "scaled ticks=false, grid style={black!12}, unbounded coords=jump".into(),
        format!(
            "title={{{}}}, every axis title/.style={{at={{(0,1)}}, anchor=base west, align=left, inner sep=0, yshift={:.2}pt}}",
            broken(&frame.title),
            0.65 * em
        ),
        format!("yticklabel style={{align=right, inner sep={gap:.2}pt}}"),
        match frame.upright_size {
            None => format!("xticklabel style={{align=center, inner sep={gap:.2}pt}}"),
            Some(size) => format!(
                "xticklabel style={{align=right, inner sep={gap:.2}pt, rotate=90, anchor=east, {}}}",
                font(size)
            ),
        },
    ];
    options.extend(panel.has_grid().then(|| "ymajorgrids".into()));
    options.extend((panel.x.has_categories && panel.has_grid()).then(|| "xminorgrids".into()));
    options.extend(panel.x.has_categories.then(|| "minor x tick style={draw=none}".into()));
    options.extend(panel.y.has_categories.then(|| "minor y tick style={draw=none}".into()));

    let x_label = format!("at={{(0.5,0)}}, yshift={:.2}pt", -frame.x.label_offset);
    let y_label = format!("at={{(0,0.5)}}, xshift={:.2}pt, rotate=90", -frame.y.label_offset);
    options.extend(axis('x', &panel.x, &frame.x, &x_label, names));
    options.extend(axis('y', &panel.y, &frame.y, &y_label, names));
    options
}

fn axis(name: char, axis: &Axis, text: &AxisText, label_place: &str, names: &TexNames) -> [String; 3] {
    let mode = if axis.is_log { "log" } else { "normal" };
    let ticks = list(axis.ticks.iter().map(|tick| number(tick.value)));
    let label = |(tick, lines): (&Tick, &Lines)| {
        names.get(&tick.label).unwrap_or_else(|| format!("{{{}}}", broken(lines)))
    };
    let labels = list(axis.ticks.iter().zip(&text.ticks).map(label));
    let (minor, label) = (list(axis.minor.iter().copied().map(number)), broken(&text.label));
    [
        format!("{name}mode={mode}, {name}min={}, {name}max={}", number(axis.range.0), number(axis.range.1)),
        format!("{name}tick={{{ticks}}}, {name}ticklabels={{{labels}}}, minor {name}tick={{{minor}}}"),
        format!("{name}label={{{label}}}, every axis {name} label/.style={{{label_place}, align=center}}"),
    ]
}

fn style(style: &SeriesStyle, form: Form, em: f64) -> String {
    let ([red, green, blue], size) = (style.colour, em / 8.0);
    let mut options = vec![format!(
        "color={{rgb,255:red,{red};green,{green};blue,{blue}}}, line width={:.2}pt",
        0.95 * size
    )];
    let dashes =
        style.dash.chunks(2).map(|pair| format!("on {:.2}pt off {:.2}pt", pair[0] * size, pair[1] * size));
    match form {
        Form::Lines if style.dash.is_empty() => {}
        Form::Lines => options.push(format!("dash pattern={}", Vec::from_iter(dashes).join(" "))),
        Form::Dots => options.push("only marks".into()),
        Form::Bars => options.push("fill, draw=none".into()),
    }
    if let Some((shape, is_filled)) = form.marker(style) {
        let fill = if is_filled { "" } else { ", fill=white" };
        options.push(format!("mark={}, mark size={:.2}pt", mark_name(shape, is_filled), 0.27 * em));
        options.push(format!("mark options={{solid, line join=round, line width={:.2}pt{fill}}}", 0.08 * em));
    }
    options.join(", ")
}

fn plot(series: &Series, panel: &Panel, em: f64) -> String {
    let mut options = style(&series.style, panel.form, em);
    if panel.form == Form::Bars {
        options += &format!(", xbar, bar shift=0pt, bar width={:.2}pt", BAR * em);
    } else if series.marks.iter().flatten().any(|mark| mark.interval.is_some()) {
        let along = if panel.y.has_categories { 'x' } else { 'y' };
        let (line, cap) = (format!("solid, line width={:.2}pt", 0.06 * em), 0.2 * em);
        options += &format!(
            ",\n  error bars/.cd, {along} dir=both, {along} explicit, error bar style={{{line}}}, \
            error mark options={{{line}, rotate=90, mark size={cap:.2}pt}}"
        );
    }
    let marks =
        series.marks.iter().map(|mark| mark.map_or("(nan,nan)".into(), |mark| coordinate(mark, panel)));
    format!("\\addplot[{options}]\n  coordinates {{{}}};", Vec::from_iter(marks).join(" "))
}

fn coordinate(Mark { at: (x, y), interval }: Mark, panel: &Panel) -> String {
    let pair = |x: f64, y: f64| format!("({},{})", number(x), number(y));
    // TeX's lengths end at a few metres.
    let near = |(x, y): Point| (panel.x.near(x), panel.y.near(y));
    match interval.map(|ends| ends.map(near)) {
        Some([low, high]) if near((x, y)) == (x, y) => {
            format!("{} -= {} += {}", pair(x, y), pair(x - low.0, y - low.1), pair(high.0 - x, high.1 - y))
        }
        _ => pair(x, y),
    }
}

fn legend_entry(Entry { key, name, at: (x, y) }: &Entry, em: f64, names: &TexNames) -> Vec<String> {
    let (options, length, half) = (style(&key.style, key.form, em), SAMPLE * em, BAR * em / 2.0);
    let [start, middle, end] = [0.0, 0.5, 1.0].map(|share| place((x + share * length, *y)));
    let mut lines = vec![match key.form {
        Form::Lines => {
            format!("\\draw[{options}] plot[mark indices=2] coordinates {{{start} {middle} {end}}};")
        }
        Form::Dots => format!("\\draw[{options}] plot coordinates {{{middle}}};"),
        Form::Bars => format!(
            "\\path[{options}] {} rectangle {};",
            place((*x, y - half)),
            place((x + length, y + half))
        ),
    }];
    let name =
        names.get(key.name).map_or_else(|| name.iter().map(|line| latex(line)).collect(), |tex| vec![tex]);
    for (index, line) in name.iter().enumerate() {
        let baseline = place((x + INDENT * em, y + (index as f64 * ROW + 0.3) * em));
        lines.push(format!("\\node[anchor=base west, inner sep=0] at {baseline} {{{line}}};"));
    }
    lines
}

fn mark_name(shape: Shape, is_filled: bool) -> String {
    format!("indet{}{shape:?}", if is_filled { "" } else { "Open" })
}

/// The same outline as in the SVG, since pgfplots lacks some of the shapes.
fn declaration((shape, is_filled): (Shape, bool)) -> String {
    // The nudge keeps rounding from printing a zero with a sign on some platforms only.
    let corner = |(x, y): &(f64, f64)| {
        format!("{{\\pgfqpoint{{{:.2}\\pgfplotmarksize}}{{{:.2}\\pgfplotmarksize}}}}", x + 1e-9, y + 1e-9)
    };
    let path = shape.outline().iter().map(corner).collect::<Vec<_>>().join("\\pgfpathlineto");
    let paint = if is_filled { "fill" } else { "fillstroke" };
    format!(
        "\\pgfdeclareplotmark{{{}}}{{\\pgfpathmoveto{path}\\pgfpathclose\\pgfusepathq{paint}}}%",
        mark_name(shape, is_filled)
    )
}
