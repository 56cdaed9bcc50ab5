//! Knuth-Morris-Pratt, as in Mhaskar and Smyth (2020), Figure 2.
//!
//! On a mismatch, keep the longest border of what has matched. O(n + m) time.
//!
//! Departure: the figure attaches its `else` to the test for a whole match, not to the comparison.
//!
//! ```
//! assert_eq!(indet_algorithms::example("kmp", "AACAA", "AACAACAAACAA"), [0, 3, 7]);
//! ```

use crate::borders::regular_borders;
use crate::matcher::Single;
use crate::tape::{Reads, Tape};
use crate::{Pattern, Sink};

pub struct Kmp {
    pattern: Vec<u8>,
    borders: Vec<u32>,
}

impl Single for Kmp {
    fn new(pattern: &Pattern) -> Self {
        Self { pattern: pattern.bytes().to_vec(), borders: regular_borders(pattern.bytes()) }
    }

    fn search(&self, text: Tape<impl Reads>, sink: &mut Sink) {
        let (pattern, m) = (&self.pattern[..], self.pattern.len());
        let (borders, whole_border) = (&self.borders[..m], self.borders[m] as usize);
        let mut matched = 0;
        for (index, letter) in text.iter().enumerate() {
            while matched < m {
                if pattern[matched] == letter {
                    matched += 1;
                    break;
                } else if matched == 0 {
                    break;
                }
                matched = borders[matched] as usize;
            }
            if matched == m {
                sink.report(0, index + 1 - m);
                matched = whole_border;
            }
        }
    }

    fn heap(&self) -> usize {
        self.pattern.len() + size_of_val(&*self.borders)
    }
}
