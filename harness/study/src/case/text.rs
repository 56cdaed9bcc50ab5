//! The text of a point, before any letter is made indeterminate.

use indet_algorithms::{Alphabet, ByteSet, Pattern};
use indet_config::{Fault, Origin, RandomLetters, Rate, Setup, StoredText, Stretch, TextSource, fault};
use indet_corpora::generate::{Stream, periodic};
use indet_corpora::{FileText, MAX_TEXT, Strays, reserve};
use indet_input::text_files::{Interface, TextFile};

use super::CaseMaker;

pub struct RawText {
    pub letters: Vec<u8>,
    /// The byte between records, if there are several.
    pub separator: Option<u8>,
    /// What a random text was drawn from. A short one may lack some of that.
    drawn_from: ByteSet,
}

impl From<Vec<u8>> for RawText {
    fn from(letters: Vec<u8>) -> Self {
        Self { letters, separator: None, drawn_from: ByteSet::EMPTY }
    }
}

impl RawText {
    /// The bytes that are its letters.
    pub fn alphabet(&self) -> ByteSet {
        (ByteSet::of(&self.letters) | self.drawn_from) - ByteSet::of(self.separator.as_slice())
    }

    /// For each byte, how many base letters it stands for.
    pub fn sizes(&self, alphabet: &Alphabet) -> [usize; 256] {
        std::array::from_fn(|byte| {
            if Some(byte as u8) == self.separator { 0 } else { alphabet.set(byte as u8).len() }
        })
    }
}

/// The share of the letters of `text` that must be indeterminate, and the key that asks for it.
pub fn indeterminacy(
    setup: &Setup,
    alphabet: &Alphabet,
    text: &RawText,
) -> Result<(Rate, &'static str), Fault> {
    const KEY: &str = "text.indeterminate_letters";
    let Some(wanted) = setup.text.indeterminate_letters else {
        return Ok((setup.text.indeterminacy, "text.indeterminacy"));
    };
    let sizes = text.sizes(alphabet);
    let letters = text.letters.iter().filter(|&&byte| sizes[usize::from(byte)] > 0).count();
    // A quick run may have cut the text.
    if wanted > letters && setup.text.cut_at == usize::MAX {
        return Err(fault(
            KEY,
            format!("a text of {letters} letters cannot have {wanted} indeterminate ones"),
        ));
    }
    Ok((Rate(wanted.min(letters) as f64 / letters.max(1) as f64), KEY))
}

pub fn make(maker: &mut CaseMaker, setup: &Setup, alphabet: &Alphabet) -> Result<RawText, Fault> {
    let (source, cut_at) = (&setup.text.source, setup.text.cut_at);
    let in_source = |message: String| fault(source.key(), message);
    let in_length = |error| fault("text.length", error);

    match source {
        TextSource::Stored(stored @ StoredText { origin, copies, length, .. }) => {
            let wanted = length.map_or(cut_at, |length| length.min(cut_at));
            let mut text = read(maker, stored, alphabet, wanted, setup)?;
            if text.letters.is_empty() {
                return Err(in_source("the text is empty".into()));
            } else if !matches!(origin, Origin::File { .. }) {
                check_letters(&text.letters, alphabet).map_err(in_source)?;
            }

            let available = text.letters.len().saturating_mul(*copies);
            if available.min(wanted) > MAX_TEXT {
                return Err(fault("text.copies", format!("the text passes the limit of {MAX_TEXT} letters")));
            } else if let Some(asked) = length.filter(|_| available < wanted) {
                let advice = "lower `length`, or add `copies`";
                let message = format!("the text has only {available} letters, not {asked}; {advice}");
                return Err(fault("text.length", message));
            }
            let length = available.min(wanted);
            if length > text.letters.len() {
                text.letters =
                    periodic(&text.letters, length).map_err(|error| fault("text.copies", error))?;
            }
            Ok(text)
        }
        TextSource::Random { letters, length } => {
            let letters = match letters {
                RandomLetters::Listed(letters) => letters.as_bytes().to_vec(),
                RandomLetters::Count(count) => first_letters(alphabet, *count).map_err(in_source)?,
            };
            Pattern::from_letters(alphabet, &letters).map_err(|error| in_source(error.to_string()))?;
            let length = cut_at.min(*length);
            let purpose = format!("text {} {length}", String::from_utf8_lossy(&letters));
            let text = Stream::new(setup.seed, &purpose).string(&letters, length).map_err(in_length)?;
            Ok(RawText { drawn_from: ByteSet::of(&letters), ..text.into() })
        }
        TextSource::Fibonacci { letters, length } => {
            check_letters(letters, alphabet).map_err(in_source)?;
            Ok(fibonacci(*letters, cut_at.min(*length)).map_err(in_length)?.into())
        }
        TextSource::Periodic { unit, length } => {
            let letters = periodic(unit.as_bytes(), cut_at.min(*length)).map_err(in_length)?;
            check_letters(&letters, alphabet).map_err(in_source)?;
            Ok(letters.into())
        }
    }
}

/// All bytes, the most readable first.
pub fn readable_order() -> impl Iterator<Item = u8> {
    let others = (b'!'..=255).chain(0..b'!').filter(|byte| !byte.is_ascii_alphanumeric());
    (b'a'..=b'z').chain(b'A'..=b'Z').chain(b'0'..=b'9').chain(others)
}

fn first_letters(alphabet: &Alphabet, count: usize) -> Result<Vec<u8>, String> {
    let letters: Vec<_> =
        readable_order().filter(|&byte| alphabet.base().contains(byte)).take(count).collect();
    if letters.len() < count {
        return Err(format!(
            "the {} alphabet has only {} base letters, not {count}",
            alphabet.name(),
            letters.len()
        ));
    }
    Ok(letters)
}

/// A prefix of abaababaabaab…, in which each word is the last one followed by the one before that.
fn fibonacci(letters: [u8; 2], length: usize) -> Result<Vec<u8>, indet_corpora::Error> {
    let (mut word, mut before) = (reserve(length)?, 1);
    word.extend(letters.iter().take(length));
    while word.len() < length {
        let last = word.len();
        word.extend_from_within(..before.min(length - last));
        before = last;
    }
    Ok(word)
}

/// At most `wanted` letters of one copy of the text.
fn read(
    maker: &mut CaseMaker,
    stored: &StoredText,
    alphabet: &Alphabet,
    wanted: usize,
    setup: &Setup,
) -> Result<RawText, Fault> {
    let stretch_of = |letters: &[u8]| {
        let length = wanted.min(letters.len());
        let start = match stored.stretch {
            Stretch::First => 0,
            Stretch::Random => Stream::new(setup.seed, "stretch").below(letters.len() - length + 1),
        };
        let mut stretch = reserve(length).map_err(|error| fault("text.length", error))?;
        stretch.extend_from_slice(&letters[start..start + length]);
        Ok(RawText::from(stretch))
    };

    let mut text = match &stored.origin {
        Origin::Corpus(name) => stretch_of(&maker.corpus(name, "text.corpus")?.letters)?,
        Origin::File { path, format } => {
            let needed = Some(wanted).filter(|_| wanted < usize::MAX && stored.stretch == Stretch::First);
            let file = maker.file(path, *format, alphabet, needed)?;
            let (is_format_given, is_alphabet_given) = (format.is_some(), setup.alphabet.base.is_some());
            let given =
                TextFile { name: path, interface: Interface::Config, is_format_given, is_alphabet_given };
            check_file(maker, given, &file, alphabet).map_err(|message| fault("text.file", message))?;
            RawText { separator: file.separator, ..stretch_of(&file.letters)? }
        }
        Origin::Folder { path, book: Some(book) } => stretch_of(&maker.books(path)?[*book])?,
        Origin::Folder { path, book: None } => stretch_of(&maker.books(path)?.join(&b'\n'))?,
    };
    if let Some(width) = stored.wrap {
        wrap(&mut text.letters, width);
    }
    Ok(text)
}

/// Refuses a file that could be read otherwise, and tells what may be a surprise.
fn check_file(
    maker: &mut CaseMaker,
    given: TextFile,
    file: &FileText,
    alphabet: &Alphabet,
) -> Result<(), String> {
    if let Some(sequences) = file.apparent_sequences.as_ref().filter(|_| !given.is_alphabet_given) {
        return Err(Interface::Config.needs_alphabet(given.name, sequences));
    }
    given.finish(file.format, alphabet, file.observations)?;
    if file.strays > 0 {
        let (name, strays, kind) = (given.name, file.strays, alphabet.name());
        let found = format!("{name} has {strays} letters that are not {kind} letters");
        if let Some(other) = file.apparent_sequences.as_ref().filter(|other| other.name() != kind) {
            return Err(format!(
                "{found}, and looks like {}; write {}",
                other.name(),
                Interface::Config.alphabet(other.name())
            ));
        }
        maker.tell_once(found + "; they match nothing");
    }
    Ok(())
}

/// Turns spaces into line ends, so that only a single word can be longer than `width`.
fn wrap(letters: &mut [u8], width: usize) {
    let (mut line_start, mut last_space) = (0, None);
    for index in 0..letters.len() {
        match letters[index] {
            b'\n' => (line_start, last_space) = (index + 1, None),
            b' ' => last_space = Some(index),
            _ => {}
        }
        if let Some(space) = last_space.take_if(|_| index >= line_start + width) {
            letters[space] = b'\n';
            line_start = space + 1;
        }
    }
}

fn check_letters(letters: &[u8], alphabet: &Alphabet) -> Result<(), String> {
    match Strays::find(alphabet, letters) {
        Some(Strays { index, .. }) => Err(format!(
            "the text holds `{}`, which is not a {} letter",
            letters[index].escape_ascii(),
            alphabet.name()
        )),
        None => Ok(()),
    }
}

#[test]
fn wrapping_keeps_words_whole_and_lines_short() {
    let mut letters = *b"in the be ginning\nof a lengthened line";
    wrap(&mut letters, 6);
    assert_eq!(&letters, b"in the\nbe\nginning\nof a\nlengthened\nline");
}

#[test]
fn a_file_is_read_once() {
    let folder = indet_base::scratch::folder().unwrap();
    let (maker, file) =
        (&mut CaseMaker { folder: folder.path().into(), ..CaseMaker::default() }, folder.path().join("text"));
    std::fs::write(&file, "some words").unwrap();
    let mut read = || maker.file("text", None, &Alphabet::text(), None).unwrap();
    read();
    std::fs::remove_file(file).unwrap();
    assert_eq!(read().letters, b"some words");
}
