//! The right-to-left comparison `hctam` in its variants: Holub, Smyth and Wang (2008), sections 2 and 3.
//!
//! Departure: Figure 2 forgets that two indeterminate letters were matched to each other, and so
//! accepts false matches under M3. [`M3d`] keeps it as a filter, and confirms exactly where two such
//! letters met.

use crate::local::Unifier;
use crate::pattern::Letter;
use crate::tape::{Reads, Tape};
use crate::{Alphabet, ByteSet, Model, Pattern};

/// A way to compare a pattern with a window of the text.
pub trait Hctam: 'static {
    const MODEL: Model;
    const CONSTRAINED: bool = false;
    /// Working space, made once per search.
    type Scratch;

    fn new(pattern: &Pattern) -> Self;
    fn scratch(&self) -> Self::Scratch;
    /// `window` is as long as the pattern.
    fn matches(&self, window: Tape<impl Reads>, scratch: &mut Self::Scratch) -> bool;
    fn heap(&self) -> usize;
}

/// Determinate letters: equality.
pub struct Equal(Vec<u8>);

impl Hctam for Equal {
    const MODEL: Model = Model::Exact;
    type Scratch = ();

    fn new(pattern: &Pattern) -> Self {
        Self(pattern.bytes().to_vec())
    }

    fn scratch(&self) {}

    #[inline(always)]
    fn matches(&self, window: Tape<impl Reads>, (): &mut ()) -> bool {
        window.all_backwards(
            &self.0,
            #[inline(always)]
            |&wanted, found| wanted == found,
        )
    }

    fn heap(&self) -> usize {
        self.0.len()
    }
}

/// M1: the letters are equal, or one is the don't-care. If `LOCAL`, it has one value in a window.
pub struct DontCare<const LOCAL: bool> {
    letters: Vec<Letter>,
    dont_care: Letter,
    gap: Letter,
}

pub type M1q = DontCare<false>;
pub type M1d = DontCare<true>;

impl<const LOCAL: bool> Hctam for DontCare<LOCAL> {
    const MODEL: Model = Model::M1;
    const CONSTRAINED: bool = LOCAL;
    type Scratch = ();

    fn new(pattern: &Pattern) -> Self {
        let or_absent = |byte: Option<u8>| byte.map_or(Letter::MAX, Letter::from);
        let (dont_care, gap) =
            (or_absent(pattern.alphabet().dont_care()), or_absent(pattern.alphabet().gap()));
        Self { letters: pattern.letters().to_vec(), dont_care, gap }
    }

    fn scratch(&self) {}

    #[inline(always)]
    fn matches(&self, window: Tape<impl Reads>, (): &mut ()) -> bool {
        let mut value = None;
        window.all_backwards(
            &self.letters,
            #[inline(always)]
            |&wanted, found| {
                let found = Letter::from(found);
                let other = if wanted == found {
                    return true;
                } else if wanted == self.dont_care {
                    found
                } else if found == self.dont_care {
                    wanted
                } else {
                    return false;
                };
                other != self.gap && (!LOCAL || *value.get_or_insert(other) == other)
            },
        )
    }

    fn heap(&self) -> usize {
        size_of_val(&*self.letters)
    }
}

/// A pattern letter j with its bit array b_j.
struct Position {
    letter: Letter,
    indeterminate: bool,
    set: ByteSet,
}

fn positions(pattern: &Pattern) -> Vec<Position> {
    let position = |&letter| Position {
        letter,
        indeterminate: pattern.is_indeterminate(letter),
        set: *pattern.set(letter),
    };
    pattern.letters().iter().map(position).collect()
}

/// The paper's arrays M and `current`: what each letter may still be, in the window that marked it.
pub struct Current<V> {
    window: u64,
    letters: Vec<(u64, V)>,
}

impl<V: Copy + Default> Current<V> {
    fn new(letters: usize) -> Self {
        Self { window: 0, letters: vec![(0, V::default()); letters] }
    }

    #[inline(always)]
    fn get(&self, letter: Letter) -> Option<V> {
        let (window, value) = self.letters[usize::from(letter)];
        (window == self.window).then_some(value)
    }

    #[inline(always)]
    fn set(&mut self, letter: Letter, value: V) {
        self.letters[usize::from(letter)] = (self.window, value);
    }
}

/// M2: the text letter is in the pattern letter's set. If `LOCAL`, the first one met is its value.
pub struct Member<const LOCAL: bool> {
    positions: Vec<Position>,
    marks: usize,
}

pub type M2q = Member<false>;
pub type M2d = Member<true>;

impl<const LOCAL: bool> Hctam for Member<LOCAL> {
    const MODEL: Model = Model::M2;
    const CONSTRAINED: bool = LOCAL;
    type Scratch = Current<u8>;

    fn new(pattern: &Pattern) -> Self {
        Self { positions: positions(pattern), marks: if LOCAL { pattern.letter_limit() } else { 0 } }
    }

    fn scratch(&self) -> Current<u8> {
        Current::new(self.marks)
    }

    #[inline(always)]
    fn matches(&self, window: Tape<impl Reads>, current: &mut Current<u8>) -> bool {
        current.window += u64::from(LOCAL);
        window.all_backwards(
            &self.positions,
            #[inline(always)]
            |wanted, found| {
                if !wanted.indeterminate {
                    return wanted.letter == Letter::from(found);
                } else if LOCAL {
                    match current.get(wanted.letter) {
                        Some(value) => return value == found,
                        None => current.set(wanted.letter, found),
                    }
                }
                wanted.set.contains(found)
            },
        )
    }

    fn heap(&self) -> usize {
        size_of_val(&*self.positions) + self.marks * size_of::<(u64, u8)>()
    }
}

/// M3q: equality for two determinate letters, and otherwise b_j ∧ b_j′ ≠ 0.
pub struct M3q {
    positions: Vec<Position>,
    alphabet: Alphabet,
}

impl M3q {
    /// Keeps the comparison of the first `length` letters, and returns that of the others.
    pub fn split_off(&mut self, length: usize) -> Self {
        Self { positions: self.positions.split_off(length), alphabet: self.alphabet.clone() }
    }
}

impl Hctam for M3q {
    const MODEL: Model = Model::M3;
    type Scratch = ();

    fn new(pattern: &Pattern) -> Self {
        Self { positions: positions(pattern), alphabet: pattern.alphabet().clone() }
    }

    fn scratch(&self) {}

    #[inline(always)]
    fn matches(&self, window: Tape<impl Reads>, (): &mut ()) -> bool {
        window.all_backwards(
            &self.positions,
            #[inline(always)]
            |wanted, found| {
                // Equality first: it is the branch that is hard to predict, and it need not wait for a table.
                wanted.letter == Letter::from(found)
                    || (wanted.indeterminate | self.alphabet.is_indeterminate(found))
                        && wanted.set.intersects(self.alphabet.set(found))
            },
        )
    }

    fn heap(&self) -> usize {
        size_of_val(&*self.positions)
    }
}

/// M3 under the local constraint. If `LAZY`, a quantum match comes first (section 5).
pub struct Constrained<const LAZY: bool> {
    quantum: M3q,
    pattern: Pattern,
}

pub type M3d = Constrained<false>;
pub type Lazy = Constrained<true>;

impl<const LAZY: bool> Constrained<LAZY> {
    /// The constraint, on the first `length` letters. Out of line, so that the shifts keep their registers.
    #[inline(never)]
    fn is_consistent(
        &self,
        window: Tape<impl Reads>,
        length: usize,
        scratch: &mut (Current<ByteSet>, Unifier),
    ) -> bool {
        let (prefix, (current, unifier)) = (window.slice(..length), scratch);
        self.figure_2(prefix, current)
            .is_some_and(|met| !met || unifier.unifies(&self.pattern, prefix.iter()))
    }

    /// Figure 2, on as many letters as `window` has. On a match, tells whether two different
    /// indeterminate letters met.
    #[inline(always)]
    fn figure_2(&self, window: Tape<impl Reads>, current: &mut Current<ByteSet>) -> Option<bool> {
        let M3q { positions, alphabet } = &self.quantum;
        let mut met = false;
        current.window += 1;
        let matches = window.all_backwards(
            &positions[..window.len()],
            #[inline(always)]
            |wanted, byte| {
                let (found, indeterminate) = (Letter::from(byte), alphabet.is_indeterminate(byte));
                if !(wanted.indeterminate | indeterminate) {
                    return wanted.letter == found;
                }
                let vector = current.get(wanted.letter).unwrap_or(wanted.set)
                    & current.get(found).unwrap_or(*alphabet.set(byte));
                if vector.is_empty() {
                    return false;
                }
                if wanted.indeterminate {
                    current.set(wanted.letter, vector);
                }
                if indeterminate {
                    current.set(found, vector);
                }
                met |= wanted.indeterminate && indeterminate && wanted.letter != found;
                true
            },
        );
        matches.then_some(met)
    }
}

impl<const LAZY: bool> Hctam for Constrained<LAZY> {
    const MODEL: Model = Model::M3;
    const CONSTRAINED: bool = true;
    type Scratch = (Current<ByteSet>, Unifier);

    fn new(pattern: &Pattern) -> Self {
        Self { quantum: M3q::new(pattern), pattern: pattern.clone() }
    }

    fn scratch(&self) -> Self::Scratch {
        (Current::new(self.pattern.letter_limit()), Unifier::default())
    }

    #[inline(always)]
    fn matches(&self, window: Tape<impl Reads>, scratch: &mut Self::Scratch) -> bool {
        let M3q { positions, alphabet } = &self.quantum;
        if LAZY {
            return self.quantum.matches(window, &mut ())
                && self.is_consistent(window, positions.len(), scratch);
        }
        // Until it meets an indeterminate letter, Figure 2 is a test for equality.
        for (wanted, (index, found)) in positions.iter().rev().zip(window.backwards()) {
            if wanted.letter != Letter::from(found) || wanted.indeterminate {
                return (wanted.indeterminate | alphabet.is_indeterminate(found))
                    && self.is_consistent(window, index + 1, scratch);
            }
        }
        true
    }

    fn heap(&self) -> usize {
        let current = self.pattern.letter_limit() * size_of::<(u64, ByteSet)>();
        self.quantum.heap() + self.pattern.heap() + current + Unifier::heap(&self.pattern)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tape::Uncounted;

    #[test]
    fn figure_2_alone_accepts_a_false_match() {
        let alphabet = Alphabet::text().with_letters([(b'X', "ab"), (b'Z', "abc")]).unwrap();
        let hctam = M3d::new(&Pattern::parse(&alphabet, "abX").unwrap());
        let (window, mut scratch) = (Tape::new(b"XZZ", Uncounted), hctam.scratch());
        assert_eq!(hctam.figure_2(window, &mut scratch.0), Some(true));
        assert!(!hctam.matches(window, &mut scratch));
    }
}
