//! Indeterminate letters that are in the alphabet, but in neither text nor pattern.

use indet_algorithms::{Alphabet, ByteSet, Pattern};
use indet_config::{Fault, Rate, fault};
use indet_corpora::generate::Stream;

use super::sets::in_use;

/// Declares free bytes to be random sets, until they are `share` of all letters in use.
pub fn with_unused_letters(
    alphabet: &Alphabet,
    text: &[u8],
    patterns: &[Pattern],
    Rate(share): Rate,
    seed: u64,
) -> Result<Alphabet, Fault> {
    let refuse = |message: String| fault("alphabet.unused", message);
    let used = (ByteSet::of(text) & *alphabet.base()) | in_use(alphabet, patterns);
    let free = *alphabet.base() - used;

    let wanted = (share * used.len() as f64 / (1.0 - share)).round() as usize;
    if alphabet.is_sequence() || used.len() < 2 {
        return Err(refuse("`unused` needs the `text` alphabet, and two letters or more in use".into()));
    } else if wanted > free.len() {
        let most = free.len() * 100 / (free.len() + used.len());
        return Err(refuse(format!(
            "{} letters are in use, so at most {most}% of the 256 bytes can be unused",
            used.len()
        )));
    }

    let mut stream = Stream::new(seed, &format!("unused letters {share}"));
    let mut members: Vec<u8> = used.iter().collect();
    let mut letters = Vec::new();
    for letter in free.iter().take(wanted) {
        let size = 2 + stream.below(members.len() - 1);
        stream.shuffle(&mut members, size);
        letters.push((letter, members[..size].to_vec()));
    }
    alphabet.with_letters(letters).map_err(|error| refuse(error.to_string()))
}

/// The same patterns, over an alphabet that has more letters.
pub fn carry_over(patterns: &[Pattern], alphabet: &Alphabet) -> Result<Vec<Pattern>, Fault> {
    let carry = |pattern: &Pattern| {
        Pattern::from_sets(alphabet, pattern.sets().map(|set| *set & *alphabet.base()))
            .map_err(|error| fault("alphabet.unused", error))
    };
    patterns.iter().map(carry).collect()
}
