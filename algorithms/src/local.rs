//! The exact test of the local constraint.
//!
//! Two indeterminate letters that face each other must take the same value. Union-find joins them into
//! classes, and each class keeps the values that are still open to it.

use crate::pattern::Letter;
use crate::{ByteSet, Pattern};

#[derive(Clone, Copy, Default)]
struct Class {
    /// The window in which the letter was last seen; in any other the rest is stale.
    window: u64,
    parent: Letter,
    values: ByteSet,
}

/// Working space for the test, reused from window to window.
#[derive(Default)]
pub struct Unifier {
    classes: Vec<Class>,
    window: u64,
}

impl Unifier {
    /// The working space that `pattern` needs, in bytes.
    pub fn heap(pattern: &Pattern) -> usize {
        pattern.letter_limit() * size_of::<Class>()
    }

    /// Whether one value per indeterminate letter makes `pattern` and `window` equal.
    pub fn unifies(&mut self, pattern: &Pattern, window: impl IntoIterator<Item = u8>) -> bool {
        if self.classes.len() < pattern.letter_limit() {
            self.classes.resize(pattern.letter_limit(), Class::default());
        }
        self.window += 1;
        pattern.letters().iter().zip(window).all(|(&wanted, byte)| {
            let found = Letter::from(pattern.alphabet().canonical(byte));
            wanted == found || self.join(pattern, wanted, found)
        })
    }

    fn join(&mut self, pattern: &Pattern, a: Letter, b: Letter) -> bool {
        let (a, b) = (self.root(pattern, a), self.root(pattern, b));
        let values = self.classes[a].values & self.classes[b].values;
        // The lower root stays, so pattern sets hang below bytes and no chain passes 256 links.
        let root = a.min(b);
        self.classes[a.max(b)].parent = root as Letter;
        self.classes[root].values = values;
        !values.is_empty()
    }

    fn root(&mut self, pattern: &Pattern, letter: Letter) -> usize {
        let mut index = usize::from(letter);
        if self.classes[index].window != self.window {
            self.classes[index] = Class { window: self.window, parent: letter, values: *pattern.set(letter) };
        }
        while usize::from(self.classes[index].parent) != index {
            index = usize::from(self.classes[index].parent);
        }
        index
    }
}
