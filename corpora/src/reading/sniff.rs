//! Tells the format of a file from its first lines.

use indet_algorithms::ByteSet;

use super::GAPS;
use super::scanner::is_blank;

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
    /// Records from `LOCUS` to `//`.
    GenBank,
    /// Records from `ID` to `//`, as EMBL and UniProt have them.
    Embl,
    /// Features, and then FASTA.
    Gff,
    /// Like [`Self::Plain`], and nothing is unpacked or decoded. A file has it only if it is asked for.
    Raw,
}

/// Pearson's programs allow a title above the first header.
const MOST_TITLE_LINES: usize = 5;

/// The beginnings of text formats that [`has_sequences_among_text`] can miss. SAM, VCF and Clustal may show too few
/// letters, PDF, RTF and zip archives encode theirs, and PIR would pass for FASTA.
#[rustfmt::skip]
const DECEPTIVE: [&[u8]; 13] = [
    b"@HD\t", b"@SQ\t", b"##fileformat=VCF", b"CLUSTAL ", b"%PDF-", b"{\\rtf", b"PK\x03\x04",
    b">P1;", b">F1;", b">DL;", b">DC;", b">RL;", b">RC;",
];

/// What to say after the name of a file whose bytes are not the text that its owner means.
pub fn why_unreadable(head: &[u8]) -> Option<&'static str> {
    Some(if head.contains(&0) {
        "is not text, since it has a zero byte. indet reads plain text, FASTA, FASTQ, GenBank, EMBL and GFF, also in \
        gzip, bzip2, xz or zstd, and UTF-16 only with a byte-order mark. Unpack or convert the file. \
        To search its bytes, give --format raw, or `format = \"raw\"` under [text]"
    } else if head.starts_with(b"version https://git-lfs.github.com/spec/") {
        "is a Git LFS pointer; get the data with `git lfs pull`"
    } else if head.starts_with(b"/annex/objects/") {
        "is a git-annex pointer; get the data with `git annex get`"
    } else if DECEPTIVE.iter().any(|beginning| head.starts_with(beginning)) {
        "is in a format that indet does not read. Export it as FASTA or plain text. \
        To search it as it is, give --format plain, or `format = \"plain\"` under [text]"
    } else {
        return None;
    })
}

/// The lines that are neither blank nor comments.
pub fn content_lines(head: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = head.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
    lines.filter(|line| !matches!(line, [] | [b';' | b'#', ..]))
}

pub fn is_base(letter: &u8) -> bool {
    b"ACGTUN".contains(&letter.to_ascii_uppercase())
}

/// Whether a `line` above the first header is words, and not the letters of a sequence.
pub fn is_title(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    !line.iter().all(u8::is_ascii_alphabetic) && !line.iter().all(|byte| is_base(byte) || is_blank(*byte))
}

fn annotated_format(head: &[u8]) -> Option<Format> {
    /// GenBank's releases have a preamble.
    const FIRST_LINES: usize = 12;
    let lines: Vec<_> = content_lines(head).take(FIRST_LINES).collect();
    let has = |starts: &[&[u8]]| lines.iter().any(|line| starts.iter().any(|start| line.starts_with(start)));
    match lines.first() {
        _ if head.starts_with(b"##gff-version") => Some(Format::Gff),
        Some([b'>' | b'@', ..]) => None,
        _ if has(&[b"LOCUS "]) && has(&[b"DEFINITION", b"ACCESSION", b"FEATURES", b"ORIGIN"]) => {
            Some(Format::GenBank)
        }
        Some(first) if first.starts_with(b"ID   ") && has(&[b"XX", b"AC   ", b"DE   ", b"SQ "]) => {
            Some(Format::Embl)
        }
        _ => None,
    }
}

/// Whether what would be the sequences of FASTA records are words: short, uneven, and mostly in lower case.
pub fn is_prose(head: &[u8]) -> bool {
    let body = || content_lines(head).filter(|line| line[0] != b'>').take(50);
    let words: Vec<_> =
        body().flat_map(|line| line.split(|&byte| is_blank(byte))).filter(|word| !word.is_empty()).collect();
    let letters = Vec::from_iter(words.concat().into_iter().filter(u8::is_ascii_alphabetic));
    let share = |is_so: fn(&u8) -> bool| {
        letters.iter().filter(|letter| is_so(letter)).count() as f64 / letters.len() as f64
    };

    // A sequence may be written in groups, of which only the last is shorter.
    let of_full_length = words.iter().filter(|word| word.len() == words[0].len()).count();
    words.len() > body().count() + 1
        && of_full_length + body().count() < words.len()
        && share(u8::is_ascii_lowercase) > 0.5
        && share(is_base) < 0.8
        && letters.len() < 8 * words.len()
}

/// Whether it is largely sequences, though it cannot be read as bare letters. So it is in many old formats.
pub fn has_sequences_among_text(head: &[u8]) -> bool {
    /// No words spell so many letters of a sequence in a row.
    const LEAST_RUN: usize = 30;
    /// With this many, any amount of annotation may stand around them.
    const PLENTY: usize = 300;
    let is_bare = |byte: &u8| byte.is_ascii_alphabetic() || is_blank(*byte) || b"-.*".contains(byte);
    let is_mostly = |word: &[u8], is_letter: fn(&u8) -> bool| {
        10 * word.iter().filter(|byte| is_letter(byte) || GAPS.contains(byte)).count() >= 9 * word.len()
    };
    // The letters of a protein stand alone, in groups of ten, or in long lines.
    let is_sequence = |word: &[u8]| {
        is_mostly(word, is_base)
            || (is_mostly(word, u8::is_ascii_uppercase) && matches!(word.len(), 1 | 10 | LEAST_RUN..))
    };
    let words = head.split(|byte| !byte.is_ascii_alphabetic() && !GAPS.contains(byte));
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let letters =
        |words: &[&[u8]]| Vec::from_iter(words.concat().into_iter().filter(u8::is_ascii_alphabetic));
    let runs = words.split(|word| !is_sequence(word)).map(letters);
    let is_varied =
        |run: &Vec<u8>| run.len() >= LEAST_RUN && ByteSet::of(&run.to_ascii_uppercase()).len() > 2;
    let (in_runs, all) = (runs.filter(is_varied).map(|run| run.len()).sum::<usize>(), letters(&words).len());

    in_runs > 0 && (3 * in_runs >= all || in_runs >= PLENTY) && !content_lines(head).flatten().all(is_bare)
}

pub fn format_of(head: &[u8]) -> Format {
    if let Some(format) = annotated_format(head) {
        return format;
    }
    let lines: Vec<_> = content_lines(head).take(MOST_TITLE_LINES + 2).collect();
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

#[test]
fn words_are_told_from_sequences_in_groups() {
    for (head, is_words) in [
        ("# Notes\n\n> Be brief.\n\nWe said hello to all, and left.\n", true),
        (">a\nmkv lle fpq wr\n", false),
        (">a\nacgt ac gtacg t\n", false),
        (">a\nMKV LLEF PQ WRSTV\n", false),
        (">a\nmkvllefpqw rstvmkvlle\nmkvllefpqw rs\n", false),
    ] {
        assert_eq!(is_prose(head.as_bytes()), is_words, "{head}");
    }
}

#[test]
fn sequences_are_seen_among_other_text() {
    let (dna, protein) =
        ("ttgaattcaa gtgccagcag ccgcggtaat tacgtacgga", "MKNASAWRGD LLEEKDELFQ MKNASAWRGD LLEEKDELFQ");
    for letters in [dna, protein] {
        let (joined, apart) =
            (letters.replace(' ', ""), String::from_iter(letters.chars().flat_map(|letter| [letter, ' '])));
        for head in [
            format!("!!NA_SEQUENCE 1.0\n\nr1  Length: 40  Type: N  Check: 3941 ..\n\n  1 {letters}\n"),
            format!(";a comment\nr1\n{joined}1\n"),
            format!("ENTRY  r1\nSEQUENCE\n     5    10\n  1 {apart}\n///\n"),
            format!("; ### from DNA Strider ;-)\n{joined}\n//\n"),
            format!("# STOCKHOLM 1.0\nr1/1-40  {}--{}..\n//\n", &joined[..17], &joined[17..]),
            format!(" 1 40\nHorse     {letters}\n"),
            format!("H\tVN:Z:1.0\nS\t1\t{joined}\n"),
            format!("<seqXML><entry id='r1'><DNAseq>{joined}</DNAseq></entry></seqXML>"),
        ] {
            assert!(has_sequences_among_text(head.as_bytes()), "{head}");
        }
        assert!(!has_sequences_among_text(format!("# a comment\n{letters}\n").as_bytes()));
        assert!(!has_sequences_among_text(
            format!("{} {joined}.", "We ordered 1 more primer. ".repeat(9)).as_bytes()
        ));
    }
    assert!(!has_sequences_among_text(
        b"THE SOFTWARE IS PROVIDED AS IS WITHOUT WARRANTY OF ANY KIND, EXPRESS OR IMPLIED"
    ));
}
