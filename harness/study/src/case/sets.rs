//! Indeterminate letters that are random sets of the text's letters.

use indet_algorithms::{Alphabet, ByteSet, Pattern};
use indet_config::{Fault, RandomSets, fault};
use indet_corpora::generate::Stream;

use super::text::{RawText, readable_order};

/// Declares bytes that neither text nor patterns use to be distinct sets, each size as likely as any
/// other while sets of it are left, and each set of a size too.
pub fn with_random_sets(
    alphabet: &Alphabet,
    text: &RawText,
    patterns: &[Pattern],
    RandomSets { count, size }: RandomSets,
    seed: u64,
) -> Result<Alphabet, Fault> {
    let [least, most] = size.ends();
    let letters = text.alphabet() & *alphabet.base();
    let declared = alphabet.indeterminate().iter().map(|&letter| *alphabet.set(letter));
    let mut taken: Vec<_> =
        declared.filter(|set| (least..=most).contains(&set.len()) && set.is_subset(&letters)).collect();
    let free = free_bytes(alphabet, letters, text, patterns);

    let sigma = letters.len();
    let left = |size: usize, taken: &[ByteSet]| {
        subsets(sigma, size).saturating_sub(taken.iter().filter(|set| set.len() == size).count())
    };
    let possible: usize = (least..=most.min(sigma)).map(|size| left(size, &taken)).sum();
    if most > sigma {
        return Err(fault(
            "alphabet.set_size",
            format!("a set of {most} is larger than the text's {sigma} letters"),
        ));
    } else if count > possible {
        let message = format!(
            "the text's {sigma} letters cannot give {count} different sets of {size}, only {possible}"
        );
        return Err(fault("alphabet.sets", message));
    } else if count > free.len() {
        let message = format!(
            "a letter is a byte, so beside {sigma} letters there is room for {} sets, not {count}",
            free.len()
        );
        return Err(fault("alphabet.sets", message));
    }

    let mut stream = Stream::new(seed, &format!("{count} sets of {size} of {sigma}"));
    let (mut members, mut new) = (Vec::from_iter(letters.iter()), Vec::new());
    for byte in readable_order().filter(|&byte| free.contains(byte)).take(count) {
        let sizes: Vec<_> = (least..=most).filter(|&size| left(size, &taken) > 0).collect();
        let size = if least == most { least } else { *stream.pick(&sizes) };
        stream.shuffle(&mut members, size);
        while taken.contains(&ByteSet::of(&members[..size])) {
            stream.shuffle(&mut members, size);
        }
        taken.push(ByteSet::of(&members[..size]));
        new.push((byte, members[..size].to_vec()));
    }
    alphabet.with_letters(new).map_err(|error| fault("alphabet.sets", error))
}

/// Declares a set for each letter of the text and the patterns, so that a letter is always replaced by a set that holds
/// it. The letters stand in a ring in random order, and each set is a letter with the next.
pub fn with_a_set_for_each_letter(
    alphabet: &Alphabet,
    text: &RawText,
    patterns: &[Pattern],
    seed: u64,
) -> Result<Alphabet, Fault> {
    let letters = text.alphabet() | determinate_letters(patterns);
    let free = free_bytes(alphabet, letters, text, patterns);
    let (mut ring, sigma) = (Vec::from_iter(letters.iter()), letters.len());
    Stream::new(seed, &format!("a set for each of {sigma}")).shuffle(&mut ring, sigma);

    // Every other set holds all the letters too. That saves bytes, and two letters have only one set.
    let step = if sigma > free.len() || sigma == 2 { 2 } else { 1 };
    let sets = Vec::from_iter(
        (0..sigma).step_by(step).filter(|_| sigma > 1).map(|index| [ring[index], ring[(index + 1) % sigma]]),
    );
    if sets.len() > free.len() {
        let message = format!(
            "a letter is a byte, so beside {sigma} letters there is no room for a set of each; use fewer letters, or declare `dont_care` under [alphabet]"
        );
        return Err(fault("text", message));
    }
    alphabet
        .with_letters(readable_order().filter(|&byte| free.contains(byte)).zip(sets))
        .map_err(|error| fault("text", error))
}

/// The bytes that may become sets, since they are none of the `letters` and stand for nothing else.
fn free_bytes(alphabet: &Alphabet, letters: ByteSet, text: &RawText, patterns: &[Pattern]) -> ByteSet {
    *alphabet.base() - letters - in_use(alphabet, patterns) - ByteSet::of(text.separator.as_slice())
}

/// The letters that stand alone in the `patterns`.
pub fn determinate_letters(patterns: &[Pattern]) -> ByteSet {
    patterns
        .iter()
        .flat_map(Pattern::sets)
        .filter(|set| set.len() == 1)
        .fold(ByteSet::EMPTY, |all, set| all | *set)
}

/// Whether the `alphabet`'s indeterminate letters contain all the determinate ones among these `letters`.
pub fn contain(alphabet: &Alphabet, letters: ByteSet) -> bool {
    let held =
        alphabet.indeterminate().iter().fold(ByteSet::EMPTY, |all, &letter| all | *alphabet.set(letter));
    letters.iter().all(|letter| alphabet.set(letter).is_subset(&held))
}

/// The base letters that the patterns and the declared letters name. The don't-care names none.
pub fn in_use(alphabet: &Alphabet, patterns: &[Pattern]) -> ByteSet {
    let declared = alphabet.indeterminate().iter().map(|&letter| alphabet.set(letter));
    let sets = patterns.iter().flat_map(Pattern::sets).chain(declared).filter(|&set| set != alphabet.base());
    sets.fold(ByteSet::EMPTY, |used, set| used | *set)
}

/// The binomial coefficient, or any number that is far more than a byte can name.
fn subsets(letters: usize, size: usize) -> usize {
    const PLENTY: usize = 1 << 20;
    let Some(others) = letters.checked_sub(size) else { return 0 };
    (0..size.min(others)).fold(1, |count, step| PLENTY.min(count * (letters - step) / (step + 1)))
}
