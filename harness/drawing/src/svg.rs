//! Writes a picture as SVG, which names its font and leaves the glyphs to the viewer.

use indet_base::escape::html;
use itertools::Itertools;

use super::chart::{Chart, Xy};
use super::font::Font;
use super::looks::Colour;
use super::pen;
use super::picture::{Anchor, Element, Picture, Stroke, Text};

/// The SVG's units in a point. With so many, whole numbers are exact enough, and they are short.
const SCALE: f64 = 20.0;

/// The chart as SVG alone, for a web page.
pub fn draw(chart: &Chart, font: &'static Font) -> Result<String, String> {
    Ok(write(&pen::draw(chart, font)))
}

pub(crate) fn write(Picture { width, height, font, elements }: &Picture) -> String {
    let (right, bottom, families) = (units(*width), units(*height), font.families());
    let elements = elements.iter().map(element).join("\n");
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

fn element(element: &Element) -> String {
    match element {
        Element::Area(corners, colour) => format!(r#"<path fill="{}" d="{}"/>"#, hex(*colour), path(corners)),
        Element::Lines(lines, Stroke { colour, width, dash }) => {
            let dash = match dash.iter().copied().map(units).join(" ") {
                solid if solid.is_empty() => solid,
                lengths => format!(r#" stroke-dasharray="{lengths}""#),
            };
            let (colour, lines) = (hex(*colour), lines.iter().map(|line| path(line)).join(""));
            format!(r#"<path stroke="{colour}" stroke-width="{:.1}"{dash} d="{lines}"/>"#, width * SCALE)
        }
        Element::Text(Text { words, at, style }) => {
            let (x, y, size, colour) = (units(at.0), units(at.1), units(style.size), hex(style.colour));
            let anchor = match style.anchor {
                Anchor::Start => "",
                Anchor::Middle => r#" text-anchor="middle""#,
                Anchor::End => r#" text-anchor="end""#,
            };
            let place = match style.is_upright {
                false => format!(r#"x="{x}" y="{y}""#),
                true => format!(r#"transform="translate({x} {y}) rotate(-90)""#),
            };
            format!("<text {place}{anchor} font-size=\"{size}\" fill=\"{colour}\">\n{}\n</text>", html(words))
        }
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
