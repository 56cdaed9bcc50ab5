//! Lecroq's reverse-factor algorithm, RF in Tarhio and Peltola (1997).
//!
//! Read the window backwards through the suffix automaton of the reversed pattern. When it has no
//! transition, shift to the longest prefix seen. O(mn) time at worst, O(n log m / m) on average.
//!
//! Departure: a state has a column for each letter of the pattern, not for each byte, so the automaton
//! is far smaller than in the paper's Table IV.
//!
//! ```
//! assert_eq!(indet_algorithms::example("rf", "TCAT", "TCATCATCAT"), [0, 3, 6]);
//! ```

use crate::buckets::wrapping;
use crate::matcher::Single;
use crate::tape::{Reads, Tape};
use crate::{ByteSet, Pattern, Sink};

/// The column that tells whether a state is terminal, and that of letters outside the pattern.
const TERMINAL: usize = 0;
const OTHER: u16 = 1;

pub struct ReverseFactor {
    length: usize,
    columns: [u16; 256],
    /// One row per state. A state is the offset of its row; no transition leads to 0, the initial one.
    table: Vec<u32>,
}

impl Single for ReverseFactor {
    fn new(pattern: &Pattern) -> Self {
        let letters = ByteSet::of(pattern.bytes());
        let mut columns = [OTHER; 256];
        letters.iter().zip(OTHER + 1..).for_each(|(letter, column)| columns[usize::from(letter)] = column);
        let width = letters.len() + 2;
        let mut table = vec![0_u32; (2 * pattern.len() * width).next_power_of_two()];

        // The online construction: for each state, the length of its longest factor and its suffix link.
        let mut states: Vec<(usize, Option<usize>)> = Vec::with_capacity(2 * pattern.len());
        states.push((0, None));
        let mut last = 0;
        for &letter in pattern.bytes().iter().rev() {
            let cell = |state: usize| state * width + usize::from(columns[usize::from(letter)]);
            let added = states.len();
            states.push((states[last].0 + 1, Some(0)));
            let mut suffix = Some(last);
            while let Some(state) = suffix.filter(|&state| table[cell(state)] == 0) {
                table[cell(state)] = (added * width) as u32;
                suffix = states[state].1;
            }
            if let Some(state) = suffix {
                let row = table[cell(state)];
                let mut target = row as usize / width;
                if states[target].0 != states[state].0 + 1 {
                    let clone = states.len();
                    states.push((states[state].0 + 1, states[target].1));
                    table.copy_within(row as usize..row as usize + width, clone * width);
                    while let Some(state) = suffix.filter(|&state| table[cell(state)] == row) {
                        table[cell(state)] = (clone * width) as u32;
                        suffix = states[state].1;
                    }
                    states[target].1 = Some(clone);
                    target = clone;
                }
                states[added].1 = Some(target);
            }
            last = added;
        }
        std::iter::successors(Some(last), |&state| states[state].1)
            .for_each(|state| table[state * width + TERMINAL] = 1);
        Self { length: pattern.len(), columns, table }
    }

    fn search(&self, text: Tape<impl Reads>, sink: &mut Sink) {
        let table = wrapping(&self.table);
        let windows = text.windows(self.length);
        let mut start = 0;
        while let Some(window) = windows.get(start) {
            let (mut state, mut shift) = (0, self.length);
            for (index, letter) in window.backwards() {
                state = table(state + usize::from(self.columns[usize::from(letter)])) as usize;
                if state == 0 {
                    break;
                } else if index == 0 {
                    sink.report(0, start);
                } else if table(state + TERMINAL) != 0 {
                    shift = index;
                }
            }
            start += shift;
        }
    }

    fn heap(&self) -> usize {
        size_of_val(&*self.table)
    }
}
