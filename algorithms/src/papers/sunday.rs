//! Sunday's shift table Δ for each model: Holub, Smyth and Wang (2006), section 2, "Computing Δ".

use crate::pattern::Letter;
use crate::tape::{Reads, Tape};
use crate::{Model, Pattern};

/// Calls `visit` with each text letter that can match `letter` under `model`.
#[inline(always)]
pub fn for_each_match(model: Model, pattern: &Pattern, letter: Letter, mut visit: impl FnMut(usize)) {
    let alphabet = pattern.alphabet();
    if model != Model::Exact && pattern.is_indeterminate(letter) {
        pattern.set(letter).iter().for_each(|member| visit(member.into()));
    } else {
        visit(letter.into());
    }
    match model {
        Model::Exact | Model::M2 => {}
        Model::M1 => alphabet.dont_care().into_iter().for_each(|dont_care| visit(dont_care.into())),
        Model::M3 => {
            let meets = |&&other: &&u8| alphabet.set(other).intersects(pattern.set(letter));
            alphabet.indeterminate().iter().filter(meets).for_each(|&other| visit(other.into()));
        }
    }
}

/// Δ for the first `reach` letters: how far to shift when a letter stands just right of them.
pub fn shifts(model: Model, pattern: &Pattern, reach: usize) -> [u32; 256] {
    let letters = &pattern.letters()[..reach];
    // Under M1 the rightmost don't-care bounds every shift, so nothing left of it matters.
    let is_dont_care = |&letter: &Letter| pattern.is_indeterminate(letter);
    let dont_care = (model == Model::M1).then(|| letters.iter().rposition(is_dont_care)).flatten();
    let first = dont_care.map_or(0, |index| index + 1);
    let mut shifts = [(reach + 1 - first) as u32; 256];
    for (index, &letter) in letters.iter().enumerate().skip(first) {
        for_each_match(model, pattern, letter, |byte| shifts[byte] = (reach - index) as u32);
    }
    shifts
}

/// The skip loop of FJS and the hybrid: shift by Δ until the pattern's last letter matches.
pub struct Skip {
    length: usize,
    shifts: [u32; 256],
    matches_last: [bool; 256],
}

impl Skip {
    pub fn new(model: Model, pattern: &Pattern) -> Self {
        let length = pattern.len();
        let mut matches_last = [false; 256];
        for_each_match(model, pattern, pattern.letters()[length - 1], |byte| matches_last[byte] = true);
        Self { length, shifts: shifts(model, pattern, length), matches_last }
    }

    /// The next start, from `start` on, that Δ cannot rule out and whose last letter matches.
    #[inline(always)]
    pub fn next(&self, text: Tape<impl Reads>, start: usize) -> Option<usize> {
        let mut end = start + self.length - 1;
        let pairs = text.windows(2);
        while let Some(pair) = pairs.get(end) {
            if self.matches_last[usize::from(pair.at(0))] {
                return Some(end + 1 - self.length);
            }
            end += self.shifts[usize::from(pair.at(1))] as usize;
        }
        // No letter follows the last window.
        self.matches_last[usize::from(text.get(end)?)].then(|| end + 1 - self.length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Alphabet;

    fn table(model: Model, pattern: &str) -> [u32; 6] {
        let pattern = Pattern::parse(&Alphabet::dna(), pattern).unwrap();
        let shifts = shifts(model, &pattern, pattern.len());
        b"ACGTRN".map(|letter| shifts[usize::from(letter)])
    }

    #[test]
    fn each_model_shifts_to_the_rightmost_match() {
        assert_eq!(table(Model::Exact, "ACAG")[..4], [2, 3, 1, 5]);
        assert_eq!(table(Model::M1, "ANCG"), [3, 2, 1, 3, 3, 1]);
        assert_eq!(table(Model::M2, "ARCC")[..4], [3, 1, 3, 5]);
        assert_eq!(table(Model::M3, "ARCC"), [3, 1, 3, 5, 3, 1]);
    }
}
