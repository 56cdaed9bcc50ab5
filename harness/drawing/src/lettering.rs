//! How wide a text is, and where its lines break.

use super::font::Font;

/// The distance between lines, in font sizes.
pub const ROW: f64 = 1.25;

/// A text that is broken into lines. An empty text has none.
pub type Lines = Vec<String>;

/// A font at one size.
#[derive(Clone, Copy)]
pub struct Lettering {
    pub font: &'static Font,
    /// The size, in points.
    pub em: f64,
}

pub fn height(lines: &[impl AsRef<str>], size: f64) -> f64 {
    lines.len() as f64 * ROW * size
}

impl Lettering {
    pub fn scaled(self, factor: f64) -> Self {
        Self { em: factor * self.em, ..self }
    }

    pub fn width(self, text: &str) -> f64 {
        text.chars().map(|letter| self.font.advance(letter)).sum::<f64>() * self.em
    }

    pub fn widest<'a>(self, texts: impl IntoIterator<Item = &'a String>) -> f64 {
        texts.into_iter().map(|text| self.width(text)).fold(0.0, f64::max)
    }

    /// Breaks `text` at spaces, and within a word that is wider than a line. Nothing is dropped.
    pub fn wrap(self, text: &str, width: f64) -> Lines {
        // `taken` is the width of `line`, in font sizes.
        let (mut lines, mut line, mut taken) = (Vec::new(), String::new(), 0.0);
        for letter in text.trim().chars() {
            line.push(letter);
            taken += self.font.advance(letter);
            if letter == ' ' || taken * self.em <= width {
                continue;
            }
            let end = line.rfind(' ').unwrap_or(line.len() - letter.len_utf8());
            if end > 0 {
                let rest = line.split_off(end).trim_start().to_owned();
                taken = rest.chars().map(|letter| self.font.advance(letter)).sum();
                lines.push(std::mem::replace(&mut line, rest));
            }
        }
        lines.extend(Some(line).filter(|line| !line.is_empty()));
        lines
    }
}

#[test]
fn wrapped_lines_fit_and_lose_nothing() {
    let text = "Staphylococcus aureus subspecies aureus N315 ".repeat(20);
    let lettering = Lettering { font: &super::font::SANS, em: 8.0 };
    for width in [1.0, 30.0, 80.0, 400.0] {
        let lines = lettering.wrap(&text, width);
        assert_eq!(lines.concat().replace(' ', ""), text.replace(' ', ""));
        assert!(lines.iter().all(|line| line.len() == 1 || lettering.width(line.trim()) <= width));
    }
    assert!(lettering.wrap("", 80.0).is_empty());
}
