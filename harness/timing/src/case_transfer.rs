//! A case on its way to another process of indet: the worker that times, or the one that Valgrind runs.

use std::error::Error;
use std::io::{self, BufRead, Read, Write};

use indet_algorithms::{Alphabet, ByteSet, Constraint, Pattern, Problem, Text};
use indet_config::Mode;
use indet_study::case::Case;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The first message of a case. It is followed by the text, and then by a line for each pattern.
#[derive(Serialize, Deserialize)]
struct CaseHeader {
    alphabet: String,
    /// The letters that were added to that alphabet, with their members.
    declared: Vec<(u8, Vec<u8>)>,
    letters: usize,
    patterns: usize,
    is_local: bool,
    mode: Mode,
}

#[derive(Serialize, Deserialize)]
enum PlainPattern {
    Letters(Vec<u8>),
    /// The members of each position, where the alphabet has no letter for one.
    Sets(Vec<Vec<u8>>),
}

/// Writes `message` as a line of JSON, in one write.
pub fn write_message(output: &mut dyn Write, message: &impl Serialize) -> io::Result<()> {
    output.write_all(&[serde_json::to_vec(message)?, vec![b'\n']].concat())
}

pub fn read_message<Message: DeserializeOwned>(input: &mut impl BufRead) -> io::Result<Message> {
    let mut line = String::new();
    input.read_line(&mut line)?;
    Ok(serde_json::from_str(&line)?)
}

fn base_alphabet(name: &str) -> Alphabet {
    match name {
        "dna" => Alphabet::dna(),
        "protein" => Alphabet::protein(),
        _ => Alphabet::text(),
    }
}

pub fn send(output: &mut dyn Write, problem: &Problem, mode: Mode) -> io::Result<()> {
    let members = |set: &ByteSet| Vec::from_iter(set.iter());
    let (alphabet, base) = (problem.text.alphabet(), base_alphabet(problem.text.alphabet().name()));
    // A sequence's letters are declared once, for both cases.
    let is_declared = |&byte: &u8| {
        alphabet.set(byte) != base.set(byte) && !(base.is_sequence() && byte.is_ascii_lowercase())
    };
    // Of several letters for one set, the first to be declared stands in texts.
    let mut declared: Vec<_> =
        (0..=255).filter(is_declared).map(|byte| (byte, members(alphabet.set(byte)))).collect();
    declared.sort_by_key(|(byte, _)| {
        alphabet.indeterminate().iter().position(|letter| letter == byte).unwrap_or(usize::MAX)
    });

    let header = CaseHeader {
        alphabet: alphabet.name().into(),
        declared,
        letters: problem.text.bytes().len(),
        patterns: problem.patterns.len(),
        is_local: problem.constraint == Constraint::Local,
        mode,
    };
    write_message(output, &header)?;
    output.write_all(problem.text.bytes())?;
    problem.patterns.iter().try_for_each(|pattern| match pattern.as_bytes() {
        Some(letters) => write_message(output, &PlainPattern::Letters(letters.into())),
        None => write_message(output, &PlainPattern::Sets(pattern.sets().map(members).collect())),
    })
}

pub fn receive(input: &mut impl BufRead) -> Result<Case, Box<dyn Error>> {
    let header: CaseHeader = read_message(input)?;
    let base = base_alphabet(&header.alphabet);
    let alphabet = if header.declared.is_empty() { base } else { base.with_letters(header.declared)? };
    let mut letters = indet_corpora::reserve(header.letters)?;
    input.take(header.letters as u64).read_to_end(&mut letters)?;

    let mut patterns = Vec::new();
    for _ in 0..header.patterns {
        patterns.push(match read_message(input)? {
            PlainPattern::Letters(letters) => Pattern::from_letters(&alphabet, &letters),
            PlainPattern::Sets(sets) => {
                Pattern::from_sets(&alphabet, sets.iter().map(|members| ByteSet::of(members)))
            }
        }?);
    }
    let constraint = if header.is_local { Constraint::Local } else { Constraint::None };
    let text = Text::new(&alphabet, letters);
    Ok(Case {
        text,
        patterns,
        constraint,
        mode: header.mode,
        stand_ins: Default::default(),
        has_unrelated_sets: false,
    })
}
