//! A checked `[text]` table.

use std::path::{Path, PathBuf};

use indet_base::files::file_name;
use indet_corpora::MAX_TEXT;
use indet_input::text_files::FormatName;

use super::books::books;
use super::limits::{SourceKey, check_ascii, check_one_amount, check_one_source, within};
use crate::file::inputs::TextSpec;
use crate::{Fault, RandomLetters, Rate, Stretch, fault};

#[derive(Clone)]
pub struct TextPlan {
    pub source: TextSource,
    pub indeterminacy: Rate,
    /// The number of indeterminate letters, in place of the rate.
    pub indeterminate_letters: Option<usize>,
    /// The most letters to take, whatever the source asks for.
    pub cut_at: usize,
}

#[derive(Clone)]
pub enum TextSource {
    Stored(StoredText),
    Random { letters: RandomLetters, length: usize },
    Periodic { unit: String, length: usize },
    Fibonacci { letters: [u8; 2], length: usize },
}

/// Letters that exist already: so many copies of them, or a stretch of that.
#[derive(Clone)]
pub struct StoredText {
    pub origin: Origin,
    pub copies: usize,
    pub length: Option<usize>,
    pub stretch: Stretch,
    /// The width at which lines are broken.
    pub wrap: Option<usize>,
}

#[derive(Clone)]
pub enum Origin {
    Corpus(String),
    /// `typed` is the path as the config has it.
    File {
        typed: String,
        path: PathBuf,
        /// By default the file's first lines decide.
        format: Option<FormatName>,
    },
    /// All the books of a folder, joined.
    Books {
        folder: String,
        paths: Vec<PathBuf>,
    },
    /// One book of a folder, which is a point of its own.
    Book {
        folder: String,
        path: PathBuf,
    },
}

impl TextPlan {
    pub fn new(spec: &TextSpec, folder: &Path) -> Result<Self, Fault> {
        within("text.length", spec.length, MAX_TEXT)?;
        within("text.copies", spec.copies, MAX_TEXT)?;
        within("text.wrap", spec.wrap, MAX_TEXT)?;
        if let Some(RandomLetters::Count(count @ (..2 | 257..))) = spec.random {
            return Err(fault("text.random", format!("an alphabet has 2 to 256 letters, not {count}")));
        }
        let sources = [
            SourceKey::new("corpus", &spec.corpus),
            SourceKey::new("file", &spec.file),
            SourceKey::new("folder", &spec.folder),
            SourceKey { name: "random", length: spec.random.as_ref().map(RandomLetters::len) },
            SourceKey::new("periodic", &spec.periodic),
            SourceKey::new("fibonacci", &spec.fibonacci),
        ];
        check_one_source("text", &sources)?;

        if let Some(RandomLetters::Listed(letters)) = &spec.random {
            check_ascii("text.random", Some(letters))?;
        }
        check_ascii("text.periodic", spec.periodic.as_deref())?;
        if spec.format.is_some() && spec.file.is_none() {
            return Err(fault("text.format", "`format` needs a `file`"));
        }

        check_one_amount("text", spec.indeterminacy, spec.indeterminate_letters)?;

        let source = source(spec, folder)?;
        let misplaced = spec.stretch.map(|_| "stretch").or(spec.wrap.map(|_| "wrap"));
        if let Some(key) = misplaced.filter(|_| !matches!(source, TextSource::Stored(_))) {
            return Err(fault(
                format!("text.{key}"),
                format!("`{key}` needs a `corpus`, `file` or `folder`"),
            ));
        }
        Ok(Self {
            source,
            indeterminacy: spec.indeterminacy,
            indeterminate_letters: spec.indeterminate_letters,
            cut_at: usize::MAX,
        })
    }

    pub fn one_per_book(&self) -> Vec<Self> {
        let TextSource::Stored(stored @ StoredText { origin: Origin::Books { folder, paths }, .. }) =
            &self.source
        else {
            return vec![self.clone()];
        };
        let with_book = |path: &PathBuf| {
            let origin = Origin::Book { folder: folder.clone(), path: path.clone() };
            Self { source: TextSource::Stored(StoredText { origin, ..stored.clone() }), ..*self }
        };
        paths.iter().map(with_book).collect()
    }
}

fn source(spec: &TextSpec, folder: &Path) -> Result<TextSource, Fault> {
    let stored = |origin| {
        let (copies, stretch) = (spec.copies.unwrap_or(1), spec.stretch.unwrap_or(Stretch::First));
        TextSource::Stored(StoredText { origin, copies, length: spec.length, stretch, wrap: spec.wrap })
    };
    let length = |key| {
        spec.length.ok_or_else(|| fault(format!("text.{key}"), format!("a {key} text needs a `length`")))
    };

    if let Some(name) = &spec.corpus {
        Ok(stored(Origin::Corpus(name.clone())))
    } else if let Some(typed) = &spec.file {
        Ok(stored(Origin::File { typed: typed.clone(), path: folder.join(typed), format: spec.format }))
    } else if let Some(typed) = &spec.folder {
        let paths = books(&folder.join(typed)).map_err(|message| fault("text.folder", message))?;
        Ok(stored(Origin::Books { folder: typed.clone(), paths }))
    } else if let Some(letters) = &spec.random {
        Ok(TextSource::Random { letters: letters.clone(), length: length("random")? })
    } else if let Some(unit) = &spec.periodic {
        Ok(TextSource::Periodic { unit: unit.clone(), length: length("periodic")? })
    } else if let Some(letters) = &spec.fibonacci {
        match *letters.as_bytes() {
            [first, second] if letters.is_ascii() && first != second => {
                Ok(TextSource::Fibonacci { letters: [first, second], length: length("fibonacci")? })
            }
            _ => {
                Err(fault("text.fibonacci", "`fibonacci` needs two different ASCII letters, such as \"ab\""))
            }
        }
    } else {
        Err(fault(
            "text",
            "[text] needs one of `corpus`, `file`, `folder`, `random`, `periodic` and `fibonacci`",
        ))
    }
}

impl RandomLetters {
    fn len(&self) -> usize {
        match self {
            Self::Count(count) => *count,
            Self::Listed(letters) => letters.len(),
        }
    }
}

impl TextSource {
    /// The key that gives it.
    pub fn key(&self) -> &'static str {
        match self {
            Self::Stored(stored) => match stored.origin {
                Origin::Corpus(_) => "text.corpus",
                Origin::File { .. } => "text.file",
                Origin::Books { .. } | Origin::Book { .. } => "text.folder",
            },
            Self::Random { .. } => "text.random",
            Self::Periodic { .. } => "text.periodic",
            Self::Fibonacci { .. } => "text.fibonacci",
        }
    }

    /// What the text is, for captions.
    pub fn name(&self) -> String {
        match self {
            Self::Stored(stored) => match &stored.origin {
                Origin::Corpus(name) => name.to_lowercase(),
                Origin::File { typed, .. } => file_name(typed),
                Origin::Books { folder, .. } | Origin::Book { folder, .. } => file_name(folder),
            },
            Self::Random { letters: RandomLetters::Listed(letters), .. } => {
                format!("random {}", abridged(letters))
            }
            Self::Random { letters: RandomLetters::Count(count), .. } => {
                format!("random over {count} letters")
            }
            Self::Fibonacci { letters, .. } => format!("Fibonacci {}", letters.escape_ascii()),
            Self::Periodic { unit, .. } => format!("periodic {}", abridged(unit)),
        }
    }
}

/// `letters` with long runs counted, and cut short if that is not enough.
fn abridged(letters: &str) -> String {
    const MOST: usize = 24;
    let letters: Vec<char> = letters.chars().collect();
    let run = |run: &[char]| {
        if run.len() > 4 { format!("({}×{})", run[0], run.len()) } else { run.iter().collect() }
    };
    let whole: String = letters.chunk_by(char::eq).map(run).collect();
    if whole.chars().count() > MOST { format!("{whole:.MOST$}…") } else { whole }
}
