//! The last rung of every ladder: Shift-Or, whose time does not depend on the text.

use std::ops::Range;

use crate::auto::verifier::Verifier;
use crate::papers::shift_or::ShiftOr;
use crate::tape::{Tape, Uncounted};

/// The automaton that was needed last, and its pattern.
#[derive(Default)]
pub struct Fallback(Option<(u32, Box<ShiftOr>)>);

impl Fallback {
    /// Reports the occurrences of `pattern` that start in `starts`.
    #[inline(never)]
    pub fn search(&mut self, pattern: u32, starts: Range<usize>, verifier: &mut Verifier) {
        let (patterns, first) = (verifier.patterns, starts.start);
        let accepted = patterns.letters(pattern).iter().map(|&letter| patterns.accepted(letter));
        let length = accepted.len();
        let text = &verifier.text[first..verifier.text.len().min(starts.end + length - 1)];
        self.0.take_if(|(known, _)| *known != pattern);
        let (_, automaton) =
            self.0.get_or_insert_with(|| (pattern, Box::new(ShiftOr::from_accepted(accepted))));
        let (text, scratch) = (Tape::new(text, Uncounted), &mut automaton.scratch());
        match verifier.constrained {
            None => automaton
                .scan::<false>(text, scratch, |start| verifier.sink.report(pattern as usize, first + start)),
            Some(_) => {
                automaton.scan::<false>(text, scratch, |start| verifier.accept(pattern, first + start))
            }
        };
    }
}
