//! A figure as plain paths and texts, in points from its top left. The SVG, the PDF and the PNG each write one.

use super::chart::Xy;
use super::font::{Font, Glyph};
use super::looks::Colour;

pub struct Picture {
    pub width: f64,
    pub height: f64,
    pub font: &'static Font,
    /// From the lowest to the topmost.
    pub elements: Vec<Element>,
}

pub enum Element {
    /// A filled polygon.
    Area(Vec<Xy>, Colour),
    /// Lines with round corners, each through its points.
    Lines(Vec<Vec<Xy>>, Stroke),
    Text(Text),
}

#[derive(PartialEq)]
pub struct Stroke {
    pub colour: Colour,
    pub width: f64,
    /// Lengths on and off; none for a solid line.
    pub dash: Vec<f64>,
}

/// One line of text, which is not empty.
pub struct Text {
    pub words: String,
    /// The place of its anchor, on its baseline.
    pub at: Xy,
    pub style: TextStyle,
}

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

impl Text {
    /// Its glyphs, and the matrix that takes their places to the picture's.
    pub fn typeset(&self, font: &Font) -> (Vec<Glyph<'_>>, [f32; 6]) {
        let ((glyphs, width), (x, y), size) = (font.shape(&self.words), self.at, self.style.size);
        let before = match self.style.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => size * width / 2.0,
            Anchor::End => size * width,
        };
        let matrix = match self.style.is_upright {
            false => [size, 0.0, 0.0, -size, x - before, y],
            true => [0.0, -size, -size, 0.0, x, y + before],
        };
        (glyphs, matrix.map(|number| number as f32))
    }
}
