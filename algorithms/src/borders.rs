//! Border and prefix arrays of strings whose letters match by any relation.
//!
//! The example is Figure 1 of Mhaskar and Smyth (2020), with letters as bit sets:
//!
//! ```
//! use indet_algorithms::borders::{border_array, prefix_array};
//!
//! let (a, b, c) = (1, 2, 4);
//! let string = [a, a, b, a, a, b, a, a, a | b, b, a, a, a | c];
//! let matches = |x: u8, y: u8| x & y != 0;
//! assert_eq!(border_array(&string, matches), [0, 1, 0, 1, 2, 3, 4, 5, 6, 3, 4, 5, 2]);
//! assert_eq!(prefix_array(&string, matches), [13, 1, 0, 6, 1, 0, 3, 5, 1, 0, 2, 2, 1]);
//! ```

/// For each position, the length of the longest substring there that matches a prefix.
///
/// Takes linear time on average, and quadratic time at worst.
pub fn prefix_array<L: Copy>(string: &[L], matches: impl Fn(L, L) -> bool) -> Vec<usize> {
    let mut prefixes = vec![0; string.len()];
    fill_prefix_array(string, matches, &mut prefixes);
    prefixes
}

/// For each prefix, the length of its longest proper border.
///
/// Matching need not be transitive, so this goes by way of the [`prefix_array`].
pub fn border_array<L: Copy>(string: &[L], matches: impl Fn(L, L) -> bool) -> Vec<usize> {
    let mut borders = vec![0; string.len()];
    let mut settled = 0;
    for (start, length) in prefix_array(string, matches).into_iter().enumerate().skip(1) {
        // The leftmost match that covers a position gives its longest border.
        (settled.max(start)..start + length).for_each(|end| borders[end] = end - start + 1);
        settled = settled.max(start + length);
    }
    borders
}

#[inline(always)]
pub(crate) fn fill_prefix_array<L: Copy>(
    string: &[L],
    matches: impl Fn(L, L) -> bool,
    prefixes: &mut [usize],
) {
    for (start, prefix) in prefixes[..string.len()].iter_mut().enumerate() {
        *prefix = match start {
            0 => string.len(),
            _ => string[start..].iter().zip(string).take_while(|&(&a, &b)| matches(a, b)).count(),
        };
    }
}

/// The longest border of each prefix of a regular string, by prefix *length*, in linear time.
pub(crate) fn regular_borders<L: PartialEq>(string: &[L]) -> Vec<u32> {
    let mut borders = vec![0; string.len() + 1];
    let mut border = 0;
    for (index, letter) in string.iter().enumerate().skip(1) {
        while border > 0 && string[border] != *letter {
            border = borders[border] as usize;
        }
        border += usize::from(string[border] == *letter);
        borders[index + 1] = border as u32;
    }
    borders
}
