//! Draws a chart as SVG, with plotters.

use std::sync::LazyLock;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::register_font;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::chart::{Chart, Panel, PlotType, Rule, Xy};
use super::clip::{EDGE, between, clip, is_within};
use super::font::Font;
use super::frame::{Break, Frame, TICK_GAP};
use super::layout::{BAR, LARGE, MARGIN, PageLayout, SMALL};
use super::legend::{INDENT, PlacedKey, SAMPLE};
use super::lettering::{Lines, ROW, height};
use super::series_style::SeriesStyle;

/// Plotters' coordinates are integers, so it draws on a canvas this many times larger.
const SCALE: f64 = 20.0;
/// What plotters calls the font. It only places the texts, and the true name takes the place of this one.
const FONT: &str = "indet";
const GRID: RGBColor = RGBColor(226, 226, 226);
const SMALL_PRINT: RGBColor = RGBColor(70, 70, 70);

type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

pub fn draw(chart: &Chart, font: &'static Font) -> Result<String, String> {
    let (layout, mut svg) = (PageLayout::of(chart, font), String::new());
    let (width, height) = pixel((layout.width, layout.height));
    let area = SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area();
    Pen { area, em: chart.page.font_size }.figure(chart, &layout).map_err(|error| error.to_string())?;
    let size = format!(r#"width="{:.2}pt" height="{:.2}pt""#, layout.width, layout.height);
    let svg = svg.replacen(
        &format!(r#"width="{width}" height="{height}""#),
        &format!(r#"{size} stroke-linejoin="round""#),
        1,
    );
    // Only inside tags: plotters escapes the quotes in text.
    let svg = svg
        .replace(&format!(r#"font-family="{FONT}""#), &format!(r#"font-family="{}""#, font.families()))
        .replace(r#" opacity="1""#, "");
    Ok(with_lines_joined(&svg))
}

/// Plotters writes an element for every dash. One path for each run of like lines is far smaller.
fn with_lines_joined(svg: &str) -> String {
    fn stroke_and_points(line: &str) -> Option<(&str, &str)> {
        line.strip_prefix("<polyline ")?.strip_suffix(r#" "/>"#)?.split_once(r#" points=""#)
    }
    let stroke = |line| stroke_and_points(line).map(|(stroke, _)| stroke);
    let lines: Vec<&str> = svg.lines().collect();
    let mut joined = String::new();
    for run in lines.chunk_by(|a, b| stroke(a).is_some() && stroke(a) == stroke(b)) {
        let parts = run.iter().filter_map(|line| stroke_and_points(line));
        let moves: String = parts.map(|(_, points)| format!("M{points}")).collect();
        joined += &match stroke(run[0]) {
            Some(stroke) => format!("<path {stroke} d=\"{moves}\"/>\n"),
            None => format!("{}\n", run[0]),
        };
    }
    joined
}

/// Plotters' font for letters of `size`.
fn font(size: f64) -> FontDesc<'static> {
    static REGISTERED: LazyLock<bool> =
        LazyLock::new(|| register_font(FONT, FontStyle::Normal, dejavu::sans::regular()).is_ok());
    assert!(*REGISTERED, "the bundled font is valid");
    // Its SVG backend divides sizes by 1.24.
    FontDesc::new(FontFamily::Name(FONT), size * SCALE * 1.24, FontStyle::Normal)
}

fn rgb([red, green, blue]: [u8; 3]) -> RGBColor {
    RGBColor(red, green, blue)
}

fn pixel((x, y): Xy) -> (i32, i32) {
    ((x * SCALE).round() as i32, (y * SCALE).round() as i32)
}

struct Pen<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    em: f64,
}

impl Pen<'_> {
    fn figure(self, chart: &Chart, layout: &PageLayout) -> Drawn {
        let em = self.em;
        self.area.fill(&WHITE)?;
        self.text(&layout.title, (layout.width / 2.0, MARGIN * em), HPos::Center, LARGE * em, BLACK)?;
        self.text(&layout.caption, (0.5 * em, layout.caption_top), HPos::Left, SMALL * em, SMALL_PRINT)?;
        for (panel, frame) in chart.panels.iter().zip(&layout.frames) {
            self.tiles(panel, frame)?;
            self.y_axis(panel, frame)?;
            self.x_axis(panel, frame)?;
            self.outline(panel, frame)?;
            if panel.form == PlotType::Bars { self.bars(panel, frame) } else { self.curves(panel, frame) }?;
        }
        layout.legend.entries.iter().try_for_each(|entry| self.legend_entry(entry))?;
        for (line, (x, y)) in &layout.legend.headings {
            self.label(&vec![line.clone()], (*x, y - ROW * em / 2.0), HPos::Left)?;
        }
        self.area.present()
    }

    /// Downwards from `top`.
    fn text(&self, lines: &Lines, (x, top): Xy, side: HPos, size: f64, colour: RGBColor) -> Drawn {
        let style = font(size).color(&colour).pos(Pos::new(side, VPos::Center));
        for (index, line) in lines.iter().enumerate() {
            self.area.draw(&Text::new(
                line.as_str(),
                pixel((x, top + (index as f64 + 0.55) * ROW * size)),
                &style,
            ))?;
        }
        Ok(())
    }

    fn label(&self, lines: &Lines, at: Xy, side: HPos) -> Drawn {
        self.text(lines, at, side, self.em, BLACK)
    }

    /// Reading upwards, with `x` at the middle of its lines.
    fn upright(&self, lines: &Lines, (x, y): Xy, side: HPos, size: f64) -> Drawn {
        let style =
            TextStyle::from(font(size).transform(FontTransform::Rotate270)).pos(Pos::new(side, VPos::Center));
        let left = x - height(lines, size) / 2.0;
        for (index, line) in lines.iter().enumerate() {
            self.area.draw(&Text::new(
                line.as_str(),
                pixel((left + (index as f64 + 0.55) * ROW * size, y)),
                &style,
            ))?;
        }
        Ok(())
    }

    fn line(&self, points: &[Xy], colour: RGBColor, width: f64) -> Drawn {
        self.area.draw(&PathElement::new(
            points.iter().copied().map(pixel).collect::<Vec<_>>(),
            colour.stroke_width((width * SCALE) as u32),
        ))
    }

    fn tiles(&self, panel: &Panel, frame: &Frame) -> Drawn {
        for tile in panel.tiles() {
            let (corners, (x, y), size) = frame.tile(panel, tile, self.em);
            self.area.draw(&Rectangle::new(corners.map(pixel), rgb(tile.colour).filled()))?;
            self.text(&vec![tile.text.clone()], (x, y - ROW * size / 2.0), HPos::Center, size, BLACK)?;
        }
        Ok(())
    }

    fn y_axis(&self, panel: &Panel, frame: &Frame) -> Drawn {
        let (em, left, y_at) = (self.em, frame.left, |value| frame.place((0.0, panel.y.share(value))).1);
        for (tick, label) in panel.y.ticks.iter().zip(&frame.y.ticks) {
            let y = y_at(tick.value);
            if panel.has_grid() && !panel.y.has_categories {
                self.line(&[(left, y), (left + frame.width, y)], GRID, 0.4)?;
            }
            self.line(&[(left - 0.35 * em, y), (left, y)], BLACK, 0.5)?;
            self.label(label, (left - TICK_GAP * em, y - height(label, em) / 2.0), HPos::Right)?;
        }
        for y in panel.y.minor.iter().map(|&value| y_at(value)) {
            if !panel.y.has_categories {
                self.line(&[(left - 0.18 * em, y), (left, y)], BLACK, 0.35)?;
            } else if panel.has_grid() {
                self.line(&[(left, y), (left + frame.width, y)], GRID, 0.4)?;
            }
        }
        self.upright(
            &frame.y.label,
            (left - frame.y.label_offset, frame.top + frame.height / 2.0),
            HPos::Center,
            em,
        )
    }

    fn x_axis(&self, panel: &Panel, frame: &Frame) -> Drawn {
        let (em, bottom) = (self.em, frame.top + frame.height);
        let x_at = |value| frame.place((panel.x.share(value), 0.0)).0;
        for (tick, label) in panel.x.ticks.iter().zip(&frame.x.ticks) {
            let x = x_at(tick.value);
            self.line(&[(x, bottom), (x, bottom + 0.35 * em)], BLACK, 0.5)?;
            match frame.upright_size {
                Some(size) => self.upright(label, (x, bottom + TICK_GAP * em), HPos::Right, size),
                None => self.label(label, (x, bottom + (TICK_GAP - 0.2) * em), HPos::Center),
            }?;
        }
        for x in panel.x.minor.iter().map(|&value| x_at(value)) {
            if !panel.x.has_categories {
                self.line(&[(x, bottom), (x, bottom + 0.18 * em)], BLACK, 0.35)?;
            } else if panel.has_grid() {
                self.line(&[(x, bottom), (x, frame.top)], GRID, 0.4)?;
            }
        }
        let label_top = bottom + frame.x.label_offset - height(&frame.x.label, em) / 2.0;
        self.label(&frame.x.label, (frame.left + frame.width / 2.0, label_top), HPos::Center)
    }

    /// The title, the two axes' lines with their breaks, and the rules.
    fn outline(&self, panel: &Panel, frame: &Frame) -> Drawn {
        let title_top = frame.top - 0.4 * self.em - height(&frame.title, self.em);
        self.label(&frame.title, (frame.left, title_top), HPos::Left)?;
        self.line(&[(0.0, 1.0), (0.0, 0.0), (1.0, 0.0)].map(|corner| frame.place(corner)), BLACK, 0.6)?;
        for Break { gap, strokes } in frame.breaks(panel, self.em) {
            self.line(&gap, WHITE, 1.2)?;
            strokes.iter().try_for_each(|stroke| self.line(stroke, BLACK, 0.6))?;
        }
        for x in panel.rules.iter().map(|rule| panel.x.share(rule.x)).filter(|x| (0.0..=1.0).contains(x)) {
            self.dashed([[frame.place((x, 0.0)), frame.place((x, 1.0))]], &Rule::STYLE)?;
        }
        Ok(())
    }

    /// Intervals lie under the lines, and markers on top.
    fn curves(&self, panel: &Panel, frame: &Frame) -> Drawn {
        let all = panel.layers();
        for series in &all {
            for ends in series.marks.iter().flatten().filter_map(|mark| mark.interval) {
                self.interval(ends, panel, frame, series.style.colour)?;
            }
        }
        for series in all.iter().filter(|_| panel.form == PlotType::Lines) {
            let segments = series.marks.windows(2);
            let visible =
                segments.filter_map(|pair| clip(panel.share(pair[0]?.at), panel.share(pair[1]?.at), EDGE));
            self.dashed(visible.map(|segment| segment.map(|end| frame.place(end))), &series.style)?;
        }
        for series in &all {
            let shares = series.marks.iter().flatten().map(|mark| panel.share(mark.at));
            for share in shares.filter(|&share| is_within(share, EDGE)) {
                self.marker(frame.place(share), &series.style, panel.form)?;
            }
        }
        Ok(())
    }

    /// An end that lies outside the panel has no cap.
    fn interval(&self, ends: [Xy; 2], panel: &Panel, frame: &Frame, colour: [u8; 3]) -> Drawn {
        let [low, high] = ends.map(|(x, y)| panel.share((panel.x.near(x), panel.y.near(y))));
        let Some(visible) = clip(low, high, EDGE) else { return Ok(()) };
        let (colour, width, cap) = (rgb(colour), 0.06 * self.em, 0.2 * self.em);
        self.line(&visible.map(|end| frame.place(end)), colour, width)?;

        let (across, up) = if low.0 == high.0 { (cap, 0.0) } else { (0.0, cap) };
        for (x, y) in [low, high].into_iter().filter(|&end| is_within(end, EDGE)).map(|end| frame.place(end))
        {
            self.line(&[(x - across, y - up), (x + across, y + up)], colour, width)?;
        }
        Ok(())
    }

    fn bars(&self, panel: &Panel, frame: &Frame) -> Drawn {
        for series in panel.layers() {
            for (length, row) in series.marks.iter().flatten().map(|mark| panel.share(mark.at)) {
                self.bar(frame.place((0.0, row)), length.clamp(0.0, 1.0) * frame.width, &series.style)?;
            }
        }
        for ends in panel.marks().filter_map(|mark| mark.interval) {
            self.interval(ends, panel, frame, [0; 3])?;
        }
        Ok(())
    }

    /// From the middle of its left side.
    fn bar(&self, (x, y): Xy, length: f64, style: &SeriesStyle) -> Drawn {
        let (colour, half) = (rgb(style.colour), BAR * self.em / 2.0);
        let corners = [pixel((x, y - half)), pixel((x + length, y + half))];
        self.area.draw(&Rectangle::new(corners, colour.filled()))
    }

    fn legend_entry(&self, PlacedKey { key, name, at: (x, y) }: &PlacedKey) -> Drawn {
        let (em, length) = (self.em, SAMPLE * self.em);
        match key.form {
            PlotType::Bars => self.bar((*x, *y), length, &key.style)?,
            PlotType::Lines => self.dashed([[(*x, *y), (x + length, *y)]], &key.style)?,
            PlotType::Dots => {}
        }
        self.marker((x + length / 2.0, *y), &key.style, key.form)?;
        self.label(name, (x + INDENT * em, y - ROW * em / 2.0), HPos::Left)
    }

    /// The dash pattern runs on from one segment into the next.
    fn dashed(&self, segments: impl IntoIterator<Item = [Xy; 2]>, style: &SeriesStyle) -> Drawn {
        let (colour, size) = (rgb(style.colour), self.em / 8.0);
        let dash = if style.dash.is_empty() { &[f64::MAX] } else { style.dash };
        let (mut piece, mut left) = (0, dash[0] * size);
        for [from, to] in segments {
            let (length, mut done) = ((to.0 - from.0).hypot(to.1 - from.1), 0.0);
            while length - done > 1e-6 {
                let step = left.min(length - done);
                if piece % 2 == 0 {
                    self.line(
                        &[between(from, to, done / length), between(from, to, (done + step) / length)],
                        colour,
                        style.line_width() * self.em,
                    )?;
                }
                (done, left) = (done + step, left - step);
                if left <= 0.0 {
                    piece += 1;
                    left = dash[piece % dash.len()] * size;
                }
            }
        }
        Ok(())
    }

    fn marker(&self, (x, y): Xy, style: &SeriesStyle, form: PlotType) -> Drawn {
        let Some((shape, is_filled)) = form.marker(style) else { return Ok(()) };
        let (colour, radius) = (rgb(style.colour), style.marker_radius() * self.em);
        let mut corners: Vec<_> =
            shape.outline().iter().map(|corner| (x + corner.0 * radius, y - corner.1 * radius)).collect();

        self.area.draw(&Polygon::new(
            corners.iter().copied().map(pixel).collect::<Vec<_>>(),
            if is_filled { colour } else { WHITE },
        ))?;
        corners.extend_from_within(..2);
        if is_filled { Ok(()) } else { self.line(&corners, colour, 0.08 * self.em) }
    }
}
