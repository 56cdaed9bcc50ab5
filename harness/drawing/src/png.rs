//! Writes a picture as PNG.

use std::error::Error;

use rustybuzz::ttf_parser::{GlyphId, OutlineBuilder};
use tiny_skia::{Color, FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, StrokeDash, Transform};

use super::chart::Xy;
use super::looks::Colour;
use super::picture::{Element, Picture, Stroke};

/// In pixels: wide enough to print at 200 dpi across a page.
const WIDTH: f64 = 1500.0;

pub fn write(picture: &Picture) -> Result<Vec<u8>, Box<dyn Error>> {
    let zoom = (WIDTH / picture.width).min(10.0 * WIDTH / picture.height);
    let [width, height] = [picture.width, picture.height].map(|side| (side * zoom).round() as u32);
    let mut pixels = Pixmap::new(width, height).ok_or("the figure has no size")?;
    pixels.fill(Color::WHITE);
    for element in &picture.elements {
        paint(&mut pixels, element, picture, Transform::from_scale(zoom as f32, zoom as f32));
    }

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgba);
    // A figure is mostly blank, so filters and a thorough search would cost time and save little.
    encoder.set_deflate_compression(png::DeflateCompression::Level(2));
    encoder.set_filter(png::Filter::NoFilter);
    encoder.write_header()?.write_image_data(pixels.data())?;
    Ok(file)
}

/// Absent if the element has nothing to show.
fn paint(pixels: &mut Pixmap, element: &Element, picture: &Picture, zoom: Transform) -> Option<()> {
    match element {
        Element::Area(corners, colour) => {
            pixels.fill_path(&path([corners])?, &ink(*colour), FillRule::Winding, zoom, None);
        }
        Element::Lines(lines, Stroke { colour, width, dash }) => {
            let stroke = tiny_skia::Stroke {
                width: *width as f32,
                dash: StrokeDash::new(dash.iter().map(|&length| length as f32).collect(), 0.0),
                line_join: LineJoin::Round,
                ..Default::default()
            };
            pixels.stroke_path(&path(lines)?, &ink(*colour), &stroke, zoom, None);
        }
        Element::Text(text) => {
            let (font, (glyphs, [a, b, c, d, e, f])) = (picture.font, text.typeset(picture.font));
            let (line, unit) = (zoom.pre_concat(Transform::from_row(a, b, c, d, e, f)), font.ems(1) as f32);
            for glyph in glyphs {
                let mut outline = Outline(PathBuilder::new());
                font.face.outline_glyph(GlyphId(glyph.id), &mut outline);
                let Some(outline) = outline.0.finish() else { continue };
                let place = line.pre_translate(glyph.at.0 as f32, glyph.at.1 as f32).pre_scale(unit, unit);
                pixels.fill_path(&outline, &ink(text.style.colour), FillRule::Winding, place, None);
            }
        }
    }
    Some(())
}

fn ink([red, green, blue]: Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

fn path<'a>(lines: impl IntoIterator<Item = &'a Vec<Xy>>) -> Option<Path> {
    let mut path = PathBuilder::new();
    for (index, &(x, y)) in lines.into_iter().flat_map(|line| line.iter().enumerate()) {
        if index == 0 { path.move_to(x as f32, y as f32) } else { path.line_to(x as f32, y as f32) }
    }
    path.finish()
}

/// Takes a glyph's outline from the font.
struct Outline(PathBuilder);

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
