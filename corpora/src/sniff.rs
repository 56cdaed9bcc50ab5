//! Tells the format of a file from its first lines.

use crate::scanner::is_blank;

/// The layout of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// No headers: the whole file is one record.
    Plain,
    /// Records that begin with `>`.
    Fasta,
    /// Records that begin with `@` and end with qualities.
    Fastq,
}

/// Pearson's programs allow a title above the first header.
const MOST_TITLE_LINES: usize = 5;

pub fn format_of(head: &[u8]) -> Format {
    let lines = head.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
    let lines: Vec<_> =
        lines.filter(|line| !matches!(line, [] | [b';' | b'#', ..])).take(MOST_TITLE_LINES + 2).collect();
    let is_sequence =
        |line: &[u8]| line.iter().all(|&byte| byte.is_ascii_alphabetic() || b"-.*".contains(&byte));
    let has_blank = |line: &[u8]| line.iter().any(|&byte| is_blank(byte));
    match lines[..] {
        [[b'>', ..], ..] => Format::Fasta,
        // Prose can begin with `@` too.
        [[b'@', ..], second, ..] if is_sequence(second) || lines.iter().any(|line| line[0] == b'+') => {
            Format::Fastq
        }
        [[b'@', ..]] => Format::Fastq,
        // And it can quote with `>`, but then a line of words follows.
        _ if lines
            .windows(2)
            .any(|pair| pair[0][0] == b'>' && is_sequence(pair[1]) && !has_blank(pair[1])) =>
        {
            Format::Fasta
        }
        _ => Format::Plain,
    }
}

#[test]
fn prose_is_not_taken_for_sequences() {
    for (head, format) in [
        ("", Format::Plain),
        ("@book{key,\n  title = {A}\n}", Format::Plain),
        ("You wrote:\n> see this\nand I agree", Format::Plain),
        ("# note\n\n>a\nAC", Format::Fasta),
        ("A title\n>a\n;note\nMKV", Format::Fasta),
        ("@read\nAC GT\n+\nIIII", Format::Fastq),
        ("@read\nACG", Format::Fastq),
    ] {
        assert_eq!(format_of(head.as_bytes()), format, "{head}");
    }
}
