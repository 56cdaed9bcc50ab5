//! Seeded texts and patterns. A seed gives the same bytes on every platform and in every release: only
//! ChaCha's raw output is used, and all sampling is done here.

use indet_algorithms::{Alphabet, ByteSet};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use sha2::{Digest, Sha256};

use crate::{Error, reserve};

/// Random numbers for one purpose, independent of those for any other.
pub struct Stream(ChaCha8Rng);

impl Stream {
    /// `purpose` names what is drawn, with the parameters that tell one point from another.
    pub fn new(seed: u64, purpose: &str) -> Self {
        Self(ChaCha8Rng::from_seed(Sha256::digest(format!("{seed} {purpose}")).into()))
    }

    /// A number in `0..limit`. The bias is below `limit` / 2⁶⁴.
    pub fn below(&mut self, limit: usize) -> usize {
        ((u128::from(self.0.next_u64()) * limit as u128) >> 64) as usize
    }

    /// One of `options`, which must not be empty.
    pub fn pick<'a, T>(&mut self, options: &'a [T]) -> &'a T {
        &options[self.below(options.len())]
    }

    /// Moves a random choice of `count` items, in random order, to the front.
    pub fn shuffle<T>(&mut self, items: &mut [T], count: usize) {
        (0..count.min(items.len()))
            .for_each(|index| items.swap(index, index + self.below(items.len() - index)));
    }

    /// A string of uniform draws from `letters`, which must not be empty.
    pub fn string(&mut self, letters: &[u8], length: usize) -> Result<Vec<u8>, Error> {
        let mut string = reserve(length)?;
        string.extend((0..length).map(|_| *self.pick(letters)));
        Ok(string)
    }
}

/// `unit` over and over, cut to `length`. The unit must not be empty.
pub fn periodic(unit: &[u8], length: usize) -> Result<Vec<u8>, Error> {
    let mut string = reserve(length)?;
    string.extend_from_slice(&unit[..unit.len().min(length)]);
    while !string.is_empty() && string.len() < length {
        string.extend_from_within(..string.len().min(length - string.len()));
    }
    Ok(string)
}

/// Makes letters indeterminate, at an exact rate.
pub struct Blur {
    alphabet: Alphabet,
    /// By base letter: the letters that may replace it.
    replacements: Vec<Vec<u8>>,
}

impl Blur {
    /// A new letter contains the old one, if the alphabet has such a letter; otherwise it is any.
    /// Returns `None` if the alphabet has no indeterminate letter.
    pub fn new(alphabet: &Alphabet) -> Option<Self> {
        let letters = ByteSet::of(alphabet.indeterminate());
        let replacements = |byte| {
            let containing: Vec<u8> = letters
                .iter()
                .filter(|&letter| alphabet.set(letter).intersects(alphabet.set(byte)))
                .collect();
            if containing.is_empty() { letters.iter().collect() } else { containing }
        };
        (!letters.is_empty())
            .then(|| Self { alphabet: alphabet.clone(), replacements: (0..=255).map(replacements).collect() })
    }

    /// Brings the indeterminate letters of `text` to round(`rate` × letters), if there are fewer.
    pub fn text(&self, text: &mut [u8], separator: Option<u8>, rate: f64, stream: &mut Stream) {
        let mut sizes: [usize; 256] = std::array::from_fn(|byte| self.alphabet.set(byte as u8).len());
        separator.into_iter().for_each(|byte| sizes[usize::from(byte)] = 0);
        let replace = |&byte: &u8, stream: &mut Stream| *stream.pick(&self.replacements[usize::from(byte)]);
        blur(text, |&byte| sizes[usize::from(byte)], replace, rate, stream);
    }

    /// Brings the indeterminate ones among the `sets` of a whole pattern set to round(`rate` × sets), if there are
    /// fewer.
    pub fn sets(&self, sets: &mut [ByteSet], rate: f64, stream: &mut Stream) {
        let replace = |set: &ByteSet, stream: &mut Stream| {
            let byte = set.iter().next().unwrap_or_default();
            *self.alphabet.set(*stream.pick(&self.replacements[usize::from(byte)]))
        };
        blur(sets, ByteSet::len, replace, rate, stream);
    }
}

/// Selection sampling: each determinate letter is taken with the chance wanted / remaining.
fn blur<L>(
    letters: &mut [L],
    size: impl Fn(&L) -> usize,
    replace: impl Fn(&L, &mut Stream) -> L,
    rate: f64,
    stream: &mut Stream,
) {
    let mut remaining = letters.iter().filter(|letter| size(letter) == 1).count();
    let present = letters.iter().filter(|letter| size(letter) > 1).count();
    let mut wanted = ((rate * (remaining + present) as f64).round() as usize).saturating_sub(present);
    for letter in letters.iter_mut().filter(|letter| size(letter) == 1) {
        if wanted == 0 {
            break;
        } else if stream.below(remaining) < wanted {
            *letter = replace(letter, stream);
            wanted -= 1;
        }
        remaining -= 1;
    }
}
