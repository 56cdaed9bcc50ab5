//! A case as a user's file sees it.

use std::collections::HashMap;
use std::io::{self, Write};

use indet_algorithms::{ByteSet, Problem};
use indet_config::Mode;
use indet_study::case::in_use;

/// The bytes that a file sees. A `[…]` set that the alphabet has no letter for gets a byte that is free.
pub struct EncodedCase {
    sets: [ByteSet; 256],
    patterns: Vec<Vec<u8>>,
}

impl EncodedCase {
    /// Absent if too few bytes are free.
    pub fn of(problem: &Problem) -> Option<Self> {
        let alphabet = problem.text.alphabet();
        let mut sets: [ByteSet; 256] = std::array::from_fn(|byte| *alphabet.set(byte as u8));
        let mut bytes: HashMap<_, _> =
            (0..=255).map(|byte| (*alphabet.set(byte), alphabet.canonical(byte))).collect();
        let used = in_use(alphabet, problem.patterns)
            | *problem.text.letters()
            | ByteSet::of(alphabet.indeterminate());
        let mut free = (0..=255).rev().filter(|&byte| !used.contains(byte));

        let mut patterns = Vec::new();
        for pattern in problem.patterns {
            let mut letters = Vec::new();
            for set in pattern.sets() {
                if !bytes.contains_key(set) {
                    let byte = free.next()?;
                    sets[usize::from(byte)] = *set;
                    bytes.insert(*set, byte);
                }
                letters.push(bytes[set]);
            }
            patterns.push(letters);
        }
        Some(Self { sets, patterns })
    }
}

/// Writes a case in the form that `smart/case.h` describes.
pub fn write_case(problem: &Problem, mode: Mode, output: &mut dyn Write) -> io::Result<()> {
    let EncodedCase { sets, patterns } = EncodedCase::of(problem).ok_or(io::ErrorKind::InvalidInput)?;
    for set in sets {
        let mut words = [0_u64; 4];
        for member in set.iter() {
            words[usize::from(member / 64)] |= 1 << (member % 64);
        }
        output.write_all(words.map(u64::to_ne_bytes).as_flattened())?;
    }
    output.write_all(&u64::from(mode == Mode::Set).to_ne_bytes())?;
    output.write_all(&(patterns.len() as u64).to_ne_bytes())?;
    for string in [problem.text.bytes()].into_iter().chain(patterns.iter().map(Vec::as_slice)) {
        output.write_all(&(string.len() as u64).to_ne_bytes())?;
        output.write_all(string)?;
    }
    Ok(())
}
