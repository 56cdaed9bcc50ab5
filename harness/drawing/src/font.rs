//! The font of a figure's SVG, PDF and PNG.

use std::sync::LazyLock;

use resvg::usvg::fontdb::Database;
use ttf_parser::Face;

pub struct Font {
    pub(crate) data: &'static [u8],
    /// The font's name, as its file has it.
    pub(crate) family: String,
    /// What a browser takes where that family is not installed.
    fallback: &'static str,
    face: Face<'static>,
    /// The [`advance`](Self::advance) of each ASCII letter. Laying out a figure asks for them very often.
    ascii: Vec<f64>,
}

pub static SANS: LazyLock<Font> = LazyLock::new(|| bundled(dejavu::sans::regular(), "Verdana, sans-serif"));
pub static SERIF: LazyLock<Font> = LazyLock::new(|| bundled(dejavu::serif::regular(), "Georgia, serif"));

fn bundled(data: &'static [u8], fallback: &'static str) -> Font {
    Font { fallback, ..Font::new(data).expect("the bundled font is valid") }
}

impl Font {
    /// Absent unless `data` is a TrueType or OpenType font with a name and with outlines for its digits.
    pub fn new(data: &'static [u8]) -> Option<Self> {
        let (face, mut database) = (Face::parse(data, 0).ok()?, Database::new());
        face.glyph_bounding_box(face.glyph_index('0')?)?;
        database.load_font_data(data.to_vec());
        let (family, _) = database.faces().next()?.families.first()?.clone();
        let font = Self { data, family, fallback: "sans-serif", face, ascii: Vec::new() };
        Some(Self { ascii: ('\0'..='\x7f').map(|letter| font.advance(letter)).collect(), ..font })
    }

    /// The value of the attribute `font-family`. The name comes from a file, so it keeps only harmless characters.
    pub(crate) fn families(&self) -> String {
        let name =
            self.family.replace(|letter: char| !letter.is_alphanumeric() && !" -".contains(letter), "");
        format!("'{name}', {}", self.fallback)
    }

    pub(crate) fn has_glyph(&self, letter: char) -> bool {
        self.face.glyph_index(letter).is_some()
    }

    /// The width of a letter, in font sizes. A browser takes a missing letter from another font, where it may be a full
    /// square.
    pub(crate) fn advance(&self, letter: char) -> f64 {
        if let Some(&width) = self.ascii.get(letter as usize) {
            return width;
        }
        let units = self.face.glyph_index(letter).and_then(|glyph| self.face.glyph_hor_advance(glyph));
        units.map_or(1.0, |units| f64::from(units) / f64::from(self.face.units_per_em()))
    }
}
