//! The keys of a config that a sweep can vary, and what they are called.

use ValueKind::{Count, Other, Rate};

/// What the values of a parameter are.
#[derive(Clone, Copy, PartialEq)]
pub enum ValueKind {
    Rate,
    /// Numbers of something, with the words that follow such a number in a sentence.
    Count(&'static str),
    Other,
}

/// Each parameter's dotted key, the kind of its values, the label of its axis where that is not the key, and its name
/// in a sentence.
#[rustfmt::skip]
pub const PARAMETERS: &[(&str, ValueKind, Option<&str>, &str)] = &[
    ("seed", Other, None, "the seed"),
    ("repeats", Other, None, "the number of repeats"),
    ("trials", Other, None, "the number of trials"),
    ("alphabet.unused", Rate, Some("Indeterminate letters in the alphabet"),
        "the share of the alphabet that is indeterminate but unused"),
    ("alphabet.sets", Other, Some("Number of sets"), "the number of sets"),
    ("alphabet.set_size", Other, Some("Size of the sets"), "the size of the sets"),
    ("alphabet.set_size.0", Other, Some("Least size of the sets"), "the least size of the sets"),
    ("alphabet.set_size.1", Other, Some("Greatest size of the sets"), "the greatest size of the sets"),
    ("text.corpus", Other, Some("Corpus"), "the text"),
    ("text.copies", Other, None, "the number of copies of the text"),
    ("text.length", Count("letters of text"), Some("Text length (letters)"), "the length of the text"),
    ("text.wrap", Other, None, "the width of the text's lines"),
    ("text.indeterminacy", Rate, Some("Indeterminate text letters"),
        "the share of indeterminate letters in the text"),
    ("text.indeterminate_letters", Other, Some("Indeterminate text letters"),
        "the number of indeterminate letters in the text"),
    ("text.random", Other, None, "the alphabet"),
    ("text.periodic", Other, None, "the text"),
    ("text.fibonacci", Other, None, "the text"),
    ("patterns.corpus", Other, None, "the source of the patterns"),
    ("patterns.from", Other, None, "the source of the patterns"),
    ("patterns.skip", Other, None, "the source of the patterns"),
    ("patterns.count", Count("patterns"), Some("Number of patterns"), "the number of patterns"),
    ("patterns.length", Count("letters per pattern"), Some("Pattern length (letters)"),
        "the length of the patterns"),
    ("patterns.min_length", Other, None, "the least length of the patterns"),
    ("patterns.max_length", Other, None, "the greatest length of the patterns"),
    ("patterns.indeterminacy", Rate, Some("Indeterminate pattern letters"),
        "the share of indeterminate letters in the patterns"),
    ("patterns.indeterminate_letters", Other, Some("Indeterminate letters in each pattern"),
        "the number of indeterminate letters in each pattern"),
    ("patterns.placements", Other, None, "the number of placements"),
    ("patterns.place", Other, Some("Place of the indeterminate letters"),
        "the place of the indeterminate letters"),
];
