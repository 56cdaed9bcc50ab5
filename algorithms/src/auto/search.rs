//! One search of one text: walks each group's ladder, segment by segment.

use std::ops::Range;

use super::plan::{Filter, Group};
use super::probes::{Frequencies, Probes};
use super::verifier::{CANDIDATE_COST, Verifier};
use super::{Finder, grams, planes};
use crate::Sink;
use crate::local::Unifier;
use crate::papers::shift_or::ShiftOr;
use crate::tape::{Tape, Uncounted};

/// Texts up to this length are not worth a filter's setup.
const TINY: usize = 64;

/// What a search has learnt about one group.
#[derive(Default)]
struct Experience {
    probes: Option<Probes>,
    /// For each rung: how often in a row it gave up, and for how many more segments it is passed over.
    rungs: [(u32, u32); 2],
}

pub struct Search<'a> {
    finder: &'a Finder,
    text: &'a [u8],
    experience: Vec<Experience>,
    frequencies: Option<Frequencies>,
    unifier: Unifier,
    grams: grams::Scratch,
    planes: planes::Scratch,
    /// The automaton that was needed last, and its pattern.
    shift_or: Option<(u32, Box<ShiftOr>)>,
}

impl<'a> Search<'a> {
    pub fn new(finder: &'a Finder, text: &'a [u8]) -> Self {
        Self {
            finder,
            text,
            experience: finder.groups.iter().map(|_| Experience::default()).collect(),
            frequencies: None,
            unifier: Unifier::default(),
            grams: grams::Scratch::default(),
            planes: planes::Scratch::default(),
            shift_or: None,
        }
    }

    /// Reports the occurrences that start in `starts`.
    pub fn segment(&mut self, starts: Range<usize>, sink: &mut Sink) {
        let (Finder { patterns, groups, constrained, longest, .. }, text) = (self.finder, self.text);
        let constrained = constrained.as_deref().map(|patterns| (patterns, &mut self.unifier));
        let mut verifier =
            Verifier { patterns, text, starts: starts.clone(), sink, constrained, credit: isize::MAX };
        if text.len() * patterns.entries.len() <= TINY {
            for pattern in 0..patterns.entries.len() as u32 {
                starts.clone().for_each(|start| verifier.check(pattern, start));
            }
            return;
        }
        'groups: for (Group { members, ladder }, experience) in groups.iter().zip(&mut self.experience) {
            let reported = verifier.sink.count();
            for ((filter, allowance), (failures, rest)) in ladder.iter().zip(&mut experience.rungs) {
                if *rest > 0 {
                    *rest -= 1;
                    continue;
                }
                // The margin pays for the ends of the segment, and for a true occurrence or two.
                let margin = 4 * longest + 128 * CANDIDATE_COST;
                verifier.credit = (starts.len() as f32 * allowance) as isize + margin as isize;
                match filter {
                    Filter::Grams(grams) => grams.filter(&mut self.grams, &mut verifier),
                    Filter::Planes(level, planes) => planes.filter(*level, &mut self.planes, &mut verifier),
                    Filter::Teddy(level, teddy) => teddy.filter(*level, &mut verifier),
                    Filter::Probes(level) => {
                        let frequencies = self
                            .frequencies
                            .get_or_insert_with(|| Frequencies::sample(&text[starts.clone()]));
                        let probes = experience
                            .probes
                            .get_or_insert_with(|| Probes::choose(patterns, members[0], frequencies));
                        probes.filter(*level, &mut verifier);
                    }
                }
                if !verifier.is_spent() {
                    *failures = 0;
                    continue 'groups;
                }
                verifier.sink.rewind(reported);
                (*rest, *failures) = ((1 << *failures) - 1, (*failures + 1).min(6));
                if let Filter::Probes(_) = filter {
                    // The text may have changed its character since the sample.
                    (self.frequencies, experience.probes) = (None, None);
                }
            }
            for &pattern in members {
                self.shift_or.take_if(|(known, _)| *known != pattern);
                let accepted = patterns.letters(pattern).iter().map(|&letter| patterns.accepted(letter));
                let (_, automaton) = self
                    .shift_or
                    .get_or_insert_with(|| (pattern, Box::new(ShiftOr::from_accepted(accepted))));
                scan(automaton, pattern, &mut verifier);
            }
        }
    }
}

#[inline(never)]
fn scan(automaton: &ShiftOr, pattern: u32, verifier: &mut Verifier) {
    let (first, length) = (verifier.starts.start, verifier.patterns.letters(pattern).len());
    let end = verifier.text.len().min(verifier.starts.end + length - 1);
    let (text, mut scratch) = (Tape::new(&verifier.text[first..end], Uncounted), automaton.scratch());
    if verifier.constrained.is_some() {
        automaton.scan::<false>(text, &mut scratch, |start| verifier.accept(pattern, first + start));
    } else {
        let sink = &mut *verifier.sink;
        automaton.scan::<false>(text, &mut scratch, |start| sink.report(pattern as usize, first + start));
    }
}
