//! The font of a figure's SVG, PDF and PNG.

use std::sync::LazyLock;

use rustybuzz::ttf_parser::{GlyphId, name_id};
use rustybuzz::{BufferClusterLevel, Direction, Face, UnicodeBuffer};
use subsetter::GlyphRemapper;
use unicode_bidi::{Level, ParagraphBidiInfo};

use super::chart::Xy;

pub struct Font {
    pub(crate) data: &'static [u8],
    pub(crate) face: Face<'static>,
    /// The font's name. It comes from a file, so it keeps only harmless characters.
    pub(crate) family: String,
    /// What a browser takes where that family is not installed.
    fallback: &'static str,
    /// The [`advance`](Self::advance) of each ASCII letter. Laying out a figure asks for them very often.
    ascii: Vec<f64>,
}

/// A glyph in a line of text.
pub(crate) struct Glyph<'a> {
    pub id: u16,
    /// The part of the text that it shows.
    pub letters: &'a str,
    /// In font sizes from the start of the baseline, with y upwards.
    pub at: Xy,
}

pub static SANS: LazyLock<Font> = LazyLock::new(|| bundled(dejavu::sans::regular(), "Verdana, sans-serif"));
pub static SERIF: LazyLock<Font> = LazyLock::new(|| bundled(dejavu::serif::regular(), "Georgia, serif"));

fn bundled(data: &'static [u8], fallback: &'static str) -> Font {
    Font { fallback, ..Font::new(data).expect("the bundled font is valid") }
}

impl Font {
    /// Absent unless `data` is a TrueType or OpenType font that has a name and digits, and that a PDF can embed.
    pub fn new(data: &'static [u8]) -> Option<Self> {
        let face = Face::from_slice(data, 0)?;
        face.glyph_bounding_box(face.glyph_index('0')?)?;
        subsetter::subset(data, 0, &GlyphRemapper::new()).ok()?;
        let named =
            |id| face.names().into_iter().filter(|name| name.name_id == id).find_map(|name| name.to_string());
        let mut family = named(name_id::TYPOGRAPHIC_FAMILY).or_else(|| named(name_id::FAMILY))?;
        family.retain(|letter| letter.is_alphanumeric() || " -".contains(letter));
        let font = Self { data, face, family, fallback: "sans-serif", ascii: Vec::new() };
        Some(Self { ascii: ('\0'..='\x7f').map(|letter| font.advance(letter)).collect(), ..font })
    }

    /// The value of the attribute `font-family`.
    pub(crate) fn families(&self) -> String {
        format!("'{}', {}", self.family, self.fallback)
    }

    /// A length in the font's own `units`, in font sizes.
    pub(crate) fn ems(&self, units: impl Into<f64>) -> f64 {
        units.into() / f64::from(self.face.units_per_em())
    }

    /// In font sizes.
    pub(crate) fn glyph_width(&self, id: u16) -> f64 {
        self.ems(self.face.glyph_hor_advance(GlyphId(id)).unwrap_or(0))
    }

    /// The width of a letter, in font sizes. A browser takes a missing letter from another font, where it may be a full
    /// square.
    pub(crate) fn advance(&self, letter: char) -> f64 {
        let from_face = || self.face.glyph_index(letter).map_or(1.0, |glyph| self.glyph_width(glyph.0));
        self.ascii.get(letter as usize).copied().unwrap_or_else(from_face)
    }

    /// The glyphs of a `line` from left to right, with kerning and ligatures, and its width in font sizes.
    pub(crate) fn shape<'a>(&self, line: &'a str) -> (Vec<Glyph<'a>>, f64) {
        let (levels, runs) = ParagraphBidiInfo::new(line, Some(Level::ltr())).visual_runs(0..line.len());
        let (mut glyphs, mut width) = (Vec::new(), 0.0);
        for run in runs {
            let (is_rightward, run, mut buffer) =
                (levels[run.start].is_ltr(), &line[run], UnicodeBuffer::new());
            buffer.push_str(run);
            buffer.set_direction(if is_rightward { Direction::LeftToRight } else { Direction::RightToLeft });
            buffer.set_cluster_level(BufferClusterLevel::MonotoneCharacters);
            let shaped = rustybuzz::shape(&self.face, &[], buffer);

            let starts = Vec::from_iter(shaped.glyph_infos().iter().map(|info| info.cluster as usize));
            for ((info, place), &start) in
                shaped.glyph_infos().iter().zip(shaped.glyph_positions()).zip(&starts)
            {
                let end = starts.iter().copied().filter(|&other| other > start).min().unwrap_or(run.len());
                let at = (width + self.ems(place.x_offset), self.ems(place.y_offset));
                glyphs.push(Glyph { id: info.glyph_id as u16, letters: &run[start..end], at });
                width += self.ems(place.x_advance);
            }
        }
        (glyphs, width)
    }
}

#[test]
fn glyphs_are_kerned_and_joined_and_keep_their_letters() {
    let letters = |line| Vec::from_iter(SANS.shape(line).0.iter().map(|glyph| glyph.letters));
    assert_eq!(letters("fit"), ["fi", "t"]);
    assert_eq!(letters("a אב"), ["a", " ", "ב", "א"]);
    assert!(SANS.shape("AV").1 < SANS.advance('A') + SANS.advance('V'));
}
