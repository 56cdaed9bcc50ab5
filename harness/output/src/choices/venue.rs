//! What the class files of four publishers give a figure.

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Venue {
    /// Springer's Lecture Notes in Computer Science: 122 mm
    Lncs,
    /// Dagstuhl's Leibniz International Proceedings in Informatics: 140 mm
    Lipics,
    /// One column of an IEEE conference or journal: 252 pt
    Ieee,
    /// One column of an ACM conference: 241 pt
    Acm,
}

/// The measures of a LaTeX class, in TeX's points.
pub struct Class {
    /// `\columnwidth`.
    pub width: f64,
    /// `\textheight`.
    pub height: f64,
    /// A size below that of its text, for a figure of one panel. All four have 7 points too, for several.
    pub font_size: f64,
    /// The width of its letters, beside those of Computer Modern.
    pub letter_width: f64,
}

impl Venue {
    pub fn class(self) -> Class {
        let (width, height, font_size, letter_width) = match self {
            // llncs.cls 2.22, with its \small.
            Self::Lncs => (347.12, 549.1, 9.0, 1.0),
            // lipics-v2021.cls 3.1.3, with its \footnotesize.
            Self::Lipics => (398.33, 631.6, 8.5, 1.0),
            // IEEEtran.cls 1.8b, with its \footnotesize, in Times.
            Self::Ieee => (252.0, 672.0, 8.0, 0.9),
            // acmart.cls 1.88 as sigconf, with its \small. It falls back on Computer Modern where its own font is missing.
            Self::Acm => (241.14, 626.0, 8.0, 1.0),
        };
        Class { width, height, font_size, letter_width }
    }
}
