//! The keys of a config that a sweep can vary.

use ValueKind::{Corpus, Count, Other, Rate};

/// What the values of a parameter are.
#[derive(Clone, Copy, PartialEq)]
pub enum ValueKind {
    Rate,
    /// Names of corpora.
    Corpus,
    /// Numbers of something, with the words that follow such a number in a sentence.
    Count(&'static str),
    Other,
}

/// Each parameter's dotted key, the kind of its values, and the label of its axis where that is not the key.
pub const PARAMETERS: &[(&str, ValueKind, Option<&str>)] = &[
    ("seed", Other, None),
    ("repeats", Other, None),
    ("trials", Other, None),
    ("alphabet.unused", Rate, Some("Indeterminate letters in the alphabet")),
    ("alphabet.sets", Other, Some("Number of sets")),
    ("alphabet.set_size", Other, Some("Size of the sets")),
    ("alphabet.set_size.0", Other, Some("Least size of the sets")),
    ("alphabet.set_size.1", Other, Some("Greatest size of the sets")),
    ("text.corpus", Corpus, Some("Corpus")),
    ("text.copies", Other, None),
    ("text.length", Count("letters of text"), Some("Text length (letters)")),
    ("text.wrap", Other, None),
    ("text.indeterminacy", Rate, Some("Indeterminate text letters")),
    ("text.indeterminate_letters", Other, Some("Indeterminate text letters")),
    ("text.random", Other, None),
    ("text.periodic", Other, None),
    ("text.fibonacci", Other, None),
    ("patterns.corpus", Corpus, None),
    ("patterns.from", Corpus, None),
    ("patterns.skip", Other, None),
    ("patterns.count", Count("patterns"), Some("Number of patterns")),
    ("patterns.length", Count("letters per pattern"), Some("Pattern length (letters)")),
    ("patterns.min_length", Other, None),
    ("patterns.max_length", Other, None),
    ("patterns.indeterminacy", Rate, Some("Indeterminate pattern letters")),
    ("patterns.indeterminate_letters", Other, Some("Indeterminate letters in each pattern")),
    ("patterns.placements", Other, None),
    ("patterns.place", Other, Some("Place of the indeterminate letters")),
];
