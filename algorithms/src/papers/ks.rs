//! The n-gram algorithm of Kim and Shawe-Taylor, KS in Tarhio and Peltola (1997).
//!
//! Like [RF](super::rf), but the window is read backwards through a trie of the pattern's reversed
//! q-grams, whose height is bounded. Letters are their three low bits. The node where the walk ends
//! holds the shift. O(mn) time at worst.
//!
//! A reconstruction from the description in Tarhio and Peltola, which does not give the height: ours
//! is ⌈log₄ m⌉ + 2.
//!
//! ```
//! assert_eq!(indet_algorithms::example("ks", "TCAT", "TCATCATCAT"), [0, 3, 6]);
//! ```

use crate::buckets::wrapping;
use crate::matcher::Single;
use crate::tape::{Reads, Tape};
use crate::{Pattern, Sink};

const LETTERS: usize = 8;

pub struct Ks {
    pattern: Vec<u8>,
    height: usize,
    /// One row per node. A node is the offset of its row; no edge leads to 0, the root.
    children: Vec<u32>,
    shifts: Vec<u32>,
    /// The leaf of the pattern's last q-gram.
    own: usize,
}

impl Single for Ks {
    fn new(pattern: &Pattern) -> Self {
        let (pattern, m) = (pattern.bytes(), pattern.len());
        let height = m.min((4 * m - 1).ilog(4) as usize + 2);
        let (mut children, mut shifts) = (vec![0; LETTERS], vec![m as u32]);
        let mut node = 0;
        // Prefixes shorter than q come first, so a later node inherits the longest one on its path.
        for end in 1..=m {
            node = 0;
            for &letter in pattern[..end].iter().rev().take(height) {
                let edge = node + usize::from(letter) % LETTERS;
                if children[edge] == 0 {
                    children[edge] = children.len() as u32;
                    children.extend([0; LETTERS]);
                    shifts.push(shifts[node / LETTERS]);
                }
                node = children[edge] as usize;
            }
            if end < m {
                shifts[node / LETTERS] = (m - end) as u32;
            }
        }
        children.resize(children.len().next_power_of_two(), 0);
        shifts.resize(children.len() / LETTERS, 0);
        Self { pattern: pattern.to_vec(), height, children, shifts, own: node }
    }

    fn search(&self, text: Tape<impl Reads>, sink: &mut Sink) {
        let (children, shifts) = (wrapping(&self.children), wrapping(&self.shifts));
        let (windows, gram_start) = (text.windows(self.pattern.len()), self.pattern.len() - self.height);
        let mut start = 0;
        while let Some(window) = windows.get(start) {
            let mut node = 0;
            for (_, letter) in window.slice(gram_start..).backwards() {
                match children(node + usize::from(letter) % LETTERS) {
                    0 => break,
                    child => node = child as usize,
                }
            }
            if node == self.own && window.starts_with(&self.pattern) {
                sink.report(0, start);
            }
            start += shifts(node / LETTERS) as usize;
        }
    }

    fn heap(&self) -> usize {
        self.pattern.len() + size_of_val(&*self.children) + size_of_val(&*self.shifts)
    }
}
