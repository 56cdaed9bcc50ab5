//! Spells traps in the letters of a study, so that a matcher for DNA meets only DNA.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

use indet_algorithms::{Alphabet, Pattern, Problem, Text};

use super::Trap;

/// The letters that occur in a text or its patterns.
#[derive(Clone)]
pub struct StudyLetters {
    alphabet: Alphabet,
    /// At least one.
    pub(super) plain: Vec<u8>,
    indeterminate: Vec<u8>,
}

impl PartialEq for StudyLetters {
    fn eq(&self, other: &Self) -> bool {
        let has_same_set = |&letter: &u8| self.alphabet.set(letter) == other.alphabet.set(letter);
        (&self.plain, &self.indeterminate) == (&other.plain, &other.indeterminate)
            && self.indeterminate.iter().all(has_same_set)
    }
}

impl StudyLetters {
    /// Absent if all are indeterminate.
    pub fn of(Problem { text, patterns, .. }: &Problem) -> Option<Self> {
        let alphabet = text.alphabet();
        let in_text = text.letters().iter().map(|letter| alphabet.set(letter));
        let sets: HashSet<_> = patterns.iter().flat_map(Pattern::sets).chain(in_text).collect();
        let occurs = |&letter: &u8| {
            let set = alphabet.set(letter);
            alphabet.canonical(letter) == letter && !set.is_empty() && sets.contains(set)
        };
        let (plain, indeterminate): (Vec<_>, _) =
            (0..=255).filter(occurs).partition(|&letter| alphabet.set(letter).len() == 1);
        (!plain.is_empty()).then(|| Self { alphabet: alphabet.clone(), plain, indeterminate })
    }

    /// How many are indeterminate, and how many plain.
    pub fn variety(&self) -> [usize; 2] {
        [self.indeterminate.len(), self.plain.len()]
    }

    /// The trap's plain letters get ours in turn, and each of its sets the one of ours that is most like it.
    /// Absent if it has sets, and we have none.
    pub fn spell(&self, mut trap: Trap) -> Option<Trap> {
        let own = trap.case().text.alphabet().clone();
        let mut letters = Vec::from_iter(trap.patterns.iter_mut().flatten().chain(&mut trap.text));
        let members = |letter: u8| own.set(letter).iter();
        let is_dont_care = |letter: u8| own.dont_care() == Some(letter);

        let distinct = BTreeSet::from_iter(letters.iter().map(|letter| **letter));
        let named =
            distinct.iter().filter(|&&letter| !is_dont_care(letter)).flat_map(|&letter| members(letter));
        let mut spelling = [self.plain[0]; 256];
        for (member, &plain) in BTreeSet::from_iter(named).into_iter().zip(self.plain.iter().cycle()) {
            spelling[usize::from(member)] = plain;
        }
        for &letter in distinct.iter().filter(|&&letter| own.is_indeterminate(letter)) {
            let likeness = |&&ours: &&u8| {
                let set = self.alphabet.set(ours);
                let held =
                    members(letter).filter(|&member| set.contains(spelling[usize::from(member)])).count();
                (if is_dont_care(letter) { set.len() } else { held }, Reverse(set.len()))
            };
            spelling[usize::from(letter)] = *self.indeterminate.iter().max_by_key(likeness)?;
        }
        letters.iter_mut().for_each(|letter| **letter = spelling[usize::from(**letter)]);
        Some(trap)
    }

    /// The text and the patterns of a trap that [`Self::spell`] has returned.
    pub(super) fn strings(&self, trap: &Trap) -> (Text, Vec<Pattern>) {
        let pattern = |letters: &Vec<u8>| {
            Pattern::from_letters(&self.alphabet, letters).expect("they are the alphabet's")
        };
        (Text::new(&self.alphabet, trap.text.clone()), trap.patterns.iter().map(pattern).collect())
    }
}

#[test]
fn traps_keep_to_the_letters_that_occur() {
    let spelled = |text: &str| {
        let (text, patterns) =
            (Text::new(&Alphabet::dna(), text.into()), [Pattern::parse(&Alphabet::dna(), "T").unwrap()]);
        let letters = StudyLetters::of(&Problem::new(&text, &patterns)).unwrap();
        let traps = Trap::all(1, &[9]).into_iter().filter_map(|trap| letters.spell(trap));
        String::from_iter(BTreeSet::from_iter(
            traps.flat_map(|trap| [trap.text, trap.patterns.concat()].concat()).map(char::from),
        ))
    };
    assert_eq!(["acg", "ACGN-"].map(spelled), ["ACGT", "ACGNT"]);
}
