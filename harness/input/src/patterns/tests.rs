//! Seeded tables in many layouts, each with one bad cell at any place.

use std::io::Cursor;

use indet_algorithms::Alphabet;
use indet_corpora::generate::Stream;
use indet_corpora::{Reader, read_pattern_entries};
use itertools::Itertools;

use super::{PatternReader, Wanted};
use crate::text_files::Interface;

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
    "\"$!",
    "see below",
];

struct Generated {
    text: String,
    /// Each sequence that is not the bad cell.
    good: Vec<String>,
    /// Whether the bad cell stands for its row's only sequence, or is a damaged one.
    must_be_refused: bool,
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
        2 => lines.push((0..columns.len()).map(unknown).join(delimiter)),
        _ => {}
    }
    let (bad_row, bad_column, bad) = (stream.below(rows), stream.below(columns.len()), *stream.pick(&BAD));
    let (length, is_quoted) = (*stream.pick(&[6, 20]), stream.below(4) == 0);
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
                    good.push(letters.clone());
                    letters
                }
            };
            cells.push(if is_quoted { format!("\"{cell}\"") } else { cell });
        }
        lines.push(cells.join(delimiter));
    }
    let must_be_refused = is_sequence(bad_column) && (sequences == 1 || bad.contains('$'));
    Generated { text: lines.join(*stream.pick(&["\n", "\r\n"])), good, must_be_refused }
}

#[test]
fn a_table_gives_all_its_sequences_and_no_others_or_is_refused() {
    const TABLES: usize = 10_000;
    let (alphabet, mut stream, mut read) = (Alphabet::dna(), Stream::new(1, "tables"), 0);
    for _ in 0..TABLES {
        let Generated { text, good, must_be_refused } = sample(&mut stream);
        let entries = Reader::new("table", Cursor::new(text.clone())).and_then(read_pattern_entries).unwrap();
        let mut reader = PatternReader::new(&alphabet);
        let Ok(patterns) = reader.listed("table", &entries, Wanted::default(), Interface::Flags) else {
            continue;
        };
        read += 1;
        assert!(!must_be_refused, "{text}");
        assert_eq!(Vec::from_iter(patterns.iter().map(|named| named.pattern.to_string())), good, "{text}");
    }
    // Refusing them all would lose nothing either.
    assert!(5 * read > TABLES, "only {read} are read");
}
