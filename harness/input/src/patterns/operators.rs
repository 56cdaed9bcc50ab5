//! Patterns of text. What a regular expression would read otherwise must be escaped.

use indet_algorithms::{Alphabet, Pattern};

/// The refusal of `[^…]`.
pub const NO_NEGATION: &str = "`[^` negates nothing here; list the letters that may match";

/// The refusal of a class such as `\d`, or of a code such as `\n`.
pub fn no_class(letter: char) -> String {
    format!("`\\{letter}` is no class or code here; write the letters meant, or `\\\\` for a backslash")
}

pub fn read(alphabet: &Alphabet, source: &[u8]) -> Result<Pattern, String> {
    let is_declared = |byte: u8| !alphabet.base().contains(byte);
    let (mut index, mut is_in_set) = (0, false);
    while index < source.len() {
        match source[index..] {
            [b'\\', letter, ..] if letter.is_ascii_alphanumeric() => return Err(no_class(letter.into())),
            [b'\\', ..] => index += 1,
            [b'[', b'^', ..] if !is_declared(b'^') => {
                return Err(format!("{NO_NEGATION}, or write `\\^` for the letter"));
            }
            [bracket @ (b'[' | b']'), ..] => is_in_set = bracket == b'[',
            [byte, ..] if !is_in_set && !is_declared(byte) && !is_full_stop(source, index) => {
                if let Some(advice) = in_place_of(byte) {
                    let operator = char::from(byte);
                    return Err(format!(
                        "a pattern is no regular expression; write `\\{operator}` for the letter `{operator}`, or {advice}"
                    ));
                }
            }
            _ => {}
        }
        index += 1;
    }
    Pattern::parse(alphabet, source).map_err(|error| error.to_string())
}

/// Whether a `.` ends a word there, as in `Mr. Darcy`.
fn is_full_stop(source: &[u8], index: usize) -> bool {
    matches!(source[index..], [b'.'] | [b'.', b' ', ..])
        && source[..index].last().is_some_and(u8::is_ascii_alphabetic)
}

/// What to write for an operator of regular expressions.
fn in_place_of(operator: u8) -> Option<&'static str> {
    match operator {
        b'|' | b'(' | b')' => Some("give each alternative as a pattern of its own"),
        b'?' | b'*' | b'+' | b'{' | b'}' => Some("give a pattern for each length"),
        b'^' | b'$' => Some("leave it out, since a pattern cannot be tied to an end of a line"),
        b'.' => Some("declare it as a don't-care"),
        _ => None,
    }
}

#[test]
fn operators_must_be_escaped_or_declared() {
    let text = Alphabet::text();
    for (sources, advice) in [
        ("A|B (cat|dog) (ab)", "a pattern of its own"),
        ("colou?r ab* a+ a{2}", "for each length"),
        ("^the end$", "an end of a line"),
        ("c.t . a.* 3.14", r"write `\.`"),
        (r"\d a[\w]", "no class"),
        ("ca[^t]", "negates nothing"),
    ] {
        for source in sources.split(' ') {
            assert!(read(&text, source.as_bytes()).unwrap_err().contains(advice), "{source}");
        }
    }
    for (source, meant) in [(r"a\|b\\d", r"a|b\\d"), ("[?][a^]", "?[^a]"), ("Mr. X.", "Mr. X.")] {
        assert_eq!(read(&text, source.as_bytes()).unwrap().to_string(), meant);
    }
    assert_eq!(read(&text.with_dont_care(b'?').unwrap(), b"colou?r").unwrap().len(), 7);
}
