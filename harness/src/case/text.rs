//! The text of a point, before any letter is made indeterminate.

use std::path::{Path, PathBuf};

use indet_algorithms::{Alphabet, Pattern};
use indet_corpora::generate::{Stream, periodic};
use indet_corpora::{MAX_TEXT, Strays, read_book, read_text};

use super::{QUICK_LETTERS, Workshop};
use crate::config::{Fault, Point, fault};

/// The books of a folder, shortest first.
pub fn books(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let entries = std::fs::read_dir(folder)
        .and_then(Iterator::collect::<Result<Vec<_>, _>>)
        .map_err(|error| format!("{}: {error}", folder.display()))?;
    let paths = entries
        .iter()
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
        .map(|entry| entry.path());
    let sized = paths.filter(|path| path.is_file()).map(|path| Ok((read_book(&path)?.len(), path)));
    let mut books =
        sized.collect::<Result<Vec<_>, indet_corpora::Error>>().map_err(|error| error.to_string())?;
    books.sort();
    if books.is_empty() {
        return Err(format!("{} holds no file", folder.display()));
    } else if books.iter().map(|book| book.0 + 1).sum::<usize>() > MAX_TEXT {
        return Err(format!("{} passes the limit of {MAX_TEXT} letters", folder.display()));
    }
    Ok(books.into_iter().map(|book| book.1).collect())
}

/// The letters, and the byte between records if there are several.
pub fn make(
    workshop: &mut Workshop,
    point: &Point,
    alphabet: &Alphabet,
    folder: &Path,
) -> Result<(Vec<u8>, Option<u8>), Fault> {
    let (spec, patterns) = (&point.setup.text, &point.setup.patterns);
    let longest_pattern = patterns.length.or(patterns.max_length).unwrap_or(0);
    let most = if workshop.quick { QUICK_LETTERS.max(4 * longest_pattern) } else { usize::MAX };
    let wanted = spec.length.unwrap_or(usize::MAX).min(most);
    let in_length = |error| fault("text.length", error);
    let checked = |key: &str, letters: &str| {
        Pattern::from_letters(alphabet, letters.as_bytes()).map(drop).map_err(|error| fault(key, error))
    };
    let mut separator = None;

    let (key, mut letters) = if let Some(name) = &spec.corpus {
        let letters = &workshop.corpus(name, "text.corpus")?.letters;
        ("text.corpus", letters[..letters.len().min(wanted)].to_vec())
    } else if let Some(file) = &spec.file {
        let text = read_text(&folder.join(file), alphabet, (wanted < usize::MAX).then_some(wanted))
            .map_err(|error| fault("text.file", error))?;
        if text.strays > 0 {
            workshop.tell_once(format!(
                "{file} has {} letters that are not {} letters; they match nothing",
                text.strays,
                alphabet.name()
            ));
        }
        separator = text.separator;
        ("text.file", text.letters)
    } else if let Some(shelf) = &spec.folder {
        let paths = point
            .book
            .clone()
            .map_or_else(|| books(&folder.join(shelf)), |book| Ok(vec![book]))
            .map_err(|error| fault("text.folder", error))?;
        let books = paths.iter().map(|path| read_book(path)).collect::<Result<Vec<_>, _>>();
        ("text.folder", books.map_err(|error| fault("text.folder", error))?.join(&b'\n'))
    } else if let Some(letters) = &spec.random {
        checked("text.random", letters)?;
        let mut stream = Stream::new(point.setup.seed, &format!("text {letters} {wanted}"));
        ("text.random", stream.string(letters.as_bytes(), wanted).map_err(in_length)?)
    } else {
        (
            "text.periodic",
            periodic(spec.periodic.as_deref().unwrap_or_default().as_bytes(), wanted).map_err(in_length)?,
        )
    };

    if letters.is_empty() {
        return Err(fault(key, "the text is empty"));
    } else if let Some(Strays { index, .. }) =
        Strays::find(alphabet, &letters).filter(|_| spec.file.is_none())
    {
        return Err(fault(
            key,
            format!(
                "the text holds `{}`, which is not a {} letter",
                letters[index].escape_ascii(),
                alphabet.name()
            ),
        ));
    }
    let length = letters.len().saturating_mul(spec.copies.unwrap_or(1)).min(wanted);
    if length > MAX_TEXT {
        return Err(fault("text.copies", format!("the text passes the limit of {MAX_TEXT} letters")));
    } else if let Some(asked) = spec.length.filter(|_| length < wanted) {
        return Err(fault(
            "text.length",
            format!("the text has only {length} letters, not {asked}; lower `length`, or add `copies`"),
        ));
    } else if length > letters.len() {
        letters = periodic(&letters, length).map_err(|error| fault("text.copies", error))?;
    }
    letters.truncate(length);
    Ok((letters, separator))
}
