//! An SVG that is being written. Places are in points, from its top left.

use indet_base::escape::html;
use itertools::Itertools;

use super::chart::Xy;
use super::font::Font;
use super::looks::Colour;

/// The SVG's units in a point. With so many, whole numbers are exact enough, and they are short.
const SCALE: f64 = 20.0;

#[derive(Clone, Copy)]
pub struct TextStyle {
    pub size: f64,
    pub colour: Colour,
    pub anchor: Anchor,
    /// Whether it reads upwards.
    pub is_upright: bool,
}

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// Its elements, from the lowest to the topmost.
#[derive(Default)]
pub struct Svg(Vec<String>);

impl Svg {
    pub fn area(&mut self, corners: &[Xy], colour: Colour) {
        self.0.push(format!(r#"<path fill="{}" d="{}"/>"#, hex(colour), path(corners)));
    }

    /// `dash` has the lengths on and off. Like lines in a row become one element, which keeps the file small.
    pub fn line(&mut self, points: &[Xy], colour: Colour, width: f64, dash: &[f64]) {
        let dash = match dash {
            [] => String::new(),
            _ => format!(r#" stroke-dasharray="{}""#, dash.iter().copied().map(units).format(" ")),
        };
        let start =
            format!(r#"<path stroke="{}" stroke-width="{:.1}"{dash} d=""#, hex(colour), width * SCALE);
        match self.0.last_mut().filter(|last| last.starts_with(&start)) {
            Some(last) => last.insert_str(last.len() - r#""/>"#.len(), &path(points)),
            None => self.0.push(format!(r#"{start}{}"/>"#, path(points))),
        }
    }

    /// One line of text, with its anchor on the baseline at this place.
    pub fn text(&mut self, words: &str, (x, y): Xy, style: TextStyle) {
        let (x, y, size, colour) = (units(x), units(y), units(style.size), hex(style.colour));
        let anchor = match style.anchor {
            Anchor::Start => "",
            Anchor::Middle => r#" text-anchor="middle""#,
            Anchor::End => r#" text-anchor="end""#,
        };
        let place = match style.is_upright {
            false => format!(r#"x="{x}" y="{y}""#),
            true => format!(r#"transform="translate({x} {y}) rotate(-90)""#),
        };
        self.0.push(format!(
            "<text {place}{anchor} font-size=\"{size}\" fill=\"{colour}\">\n{}\n</text>",
            html(words)
        ));
    }

    /// The file. It names its font, and leaves the glyphs to the viewer.
    pub fn finish(self, width: f64, height: f64, font: &Font) -> String {
        let (right, bottom, families, elements) =
            (units(width), units(height), font.families(), self.0.join("\n"));
        format!(
            r#"<svg width="{width:.2}pt" height="{height:.2}pt" viewBox="0 0 {right} {bottom}" xmlns="http://www.w3.org/2000/svg">
<rect width="{right}" height="{bottom}" fill="white"/>
<g fill="none" stroke-linejoin="round" font-family="{families}">
{elements}
</g>
</svg>
"#
        )
    }
}

fn units(points: f64) -> i32 {
    (points * SCALE).round() as i32
}

fn path(points: &[Xy]) -> String {
    format!("M{}", points.iter().flat_map(|&(x, y)| [units(x), units(y)]).format(" "))
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02X}{green:02X}{blue:02X}")
}
