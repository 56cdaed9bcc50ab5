//! Seeded tables in many layouts, each with one bad cell at any place.

use std::io::Cursor;

use indet_algorithms::Alphabet;
use indet_corpora::generate::Stream;
use indet_corpora::{Reader, read_pattern_entries};

use super::{PatternReader, Wanted};
use crate::input::notices::Interface;

/// `$` stands for a valid sequence.
const BAD: [&str; 14] = [
    "/5Phos/$",
    "FAM-$-BHQ1",
    "$.",
    "$N(2,4)A",
    "Q$",
    "$*",
    "NA",
    "n/a",
    "",
    "???",
    "pending",
    "42",
    "\"$",
    "see below",
];

struct Generated {
    text: String,
    /// Each sequence that is not the bad cell, with its line.
    good: Vec<(usize, String)>,
    bad_line: usize,
    /// Whether the bad cell stands for its row's only sequence, or is a damaged one.
    must_be_told: bool,
}

fn sample(stream: &mut Stream) -> Generated {
    let (delimiter, sequences, rows) =
        (*stream.pick(&["\t", ",", ";", " ", ", "]), 1 + stream.below(2), 1 + stream.below(5));
    let mut columns = [&["sequence"][..], &["fwd", "rev"]][sequences - 1].to_vec();
    for other in ["name", "Tm", "note"] {
        if stream.below(4) > 0 || (other == "name" && sequences == 1) {
            columns.insert(stream.below(columns.len() + 1), other);
        }
    }
    let is_sequence = |column: usize| !["name", "Tm", "note"].contains(&columns[column]);

    let mut lines = Vec::new();
    let unknown = |column| format!("Field{column}");
    match stream.below(4) {
        0 => lines.push(columns.join(delimiter)),
        1 => lines.extend(["Our order".into(), columns.join(delimiter)]),
        2 => lines.push(Vec::from_iter((0..columns.len()).map(unknown)).join(delimiter)),
        _ => {}
    }
    let (bad_row, bad_column, bad) = (stream.below(rows), stream.below(columns.len()), *stream.pick(&BAD));
    let (length, is_quoted, bad_line) =
        (*stream.pick(&[6, 20]), stream.below(4) == 0, lines.len() + bad_row + 1);
    let mut good = Vec::new();
    for row in 0..rows {
        let mut cells = Vec::new();
        for (column, &kind) in columns.iter().enumerate() {
            let letters = String::from_utf8(stream.string(b"ACGT", length).unwrap()).unwrap();
            let cell = match kind {
                _ if (row, column) == (bad_row, bad_column) => bad.replace('$', &letters),
                "name" => format!("{}{row}", stream.pick(&["p", "primer", "probe_", "27F."])),
                "Tm" => "58.5".into(),
                "note" => "new".into(),
                _ => {
                    good.push((lines.len() + 1, letters.clone()));
                    letters
                }
            };
            cells.push(if is_quoted { format!("\"{cell}\"") } else { cell });
        }
        lines.push(cells.join(delimiter));
    }
    let must_be_told =
        is_sequence(bad_column) && !bad.starts_with('"') && (sequences == 1 || bad.contains('$'));
    Generated { text: lines.join(*stream.pick(&["\n", "\r\n"])), good, bad_line, must_be_told }
}

/// Whether `message` is about `line`.
fn names(message: &str, line: usize) -> bool {
    let Some(place) = message.strip_prefix("table, line").and_then(|rest| rest.split(':').next()) else {
        return false;
    };
    place.trim_start_matches('s').split(',').any(|stretch| {
        let ends = Vec::from_iter(stretch.split("to").map(|end| end.trim().parse::<usize>().unwrap()));
        (ends[0]..=ends[ends.len() - 1]).contains(&line)
    })
}

#[test]
fn no_row_is_lost_in_silence() {
    const TABLES: usize = 20_000;
    let (alphabet, mut stream, mut read) = (Alphabet::dna(), Stream::new(1, "tables"), 0);
    for _ in 0..TABLES {
        let Generated { text, good, bad_line, must_be_told } = sample(&mut stream);
        let entries = Reader::new("table", Cursor::new(text.clone())).and_then(read_pattern_entries).unwrap();
        let mut reader = PatternReader::new(&alphabet);
        let Ok(patterns) = reader.listed("table", &entries, Wanted::default(), Interface::Flags) else {
            continue;
        };
        read += 1;

        let told = Vec::from_iter(reader.notes().chain(reader.warnings()));
        let is_told = |line| told.iter().any(|message| names(message, line));
        for (line, letters) in good {
            let is_searched = patterns.iter().any(|named| named.pattern.to_string() == letters);
            assert!(is_searched || is_told(line), "{letters} of line {line} is lost:\n{text}\n{told:?}");
        }
        assert!(!must_be_told || is_told(bad_line), "line {bad_line} is passed over:\n{text}\n{told:?}");
    }
    // Refusing them all would lose nothing either.
    assert!(3 * read > TABLES, "only {read} are read");
}
