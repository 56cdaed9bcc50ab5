//! Finds the letters among the bytes of a sequence file.

use fearless_simd::{Level, dispatch};

/// The length of the run of bytes in `0x40..0x80`, where all letters lie.
#[inline]
pub fn letter_run(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let others = (u64::from_le_bytes(*word) ^ (0x40 * ONES)) & (0xc0 * ONES);
        if others != 0 {
            return 8 * index + others.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|&&byte| byte & 0xc0 == 0x40).count()
}

/// Appends to `letters` those of the first lines of `bytes` that are `width` letters and then `ending`: at most
/// `most` lines. Returns how many.
pub fn copy_even_lines(
    bytes: &[u8],
    (width, ending): (usize, &[u8]),
    most: usize,
    letters: &mut Vec<u8>,
) -> usize {
    /// Lines are copied first and checked after, so a line that is something else wastes up to so many.
    const LONGEST_BATCH: usize = 128;
    /// The usual lines fit. A copy of a fixed length is a few instructions, and no call.
    const USUAL: usize = 80;
    let (length, mut copied, mut batch) = (width + ending.len(), 0, 2);
    let most = most.min(bytes.len() / length);
    loop {
        let (start, mut count) = (letters.len(), 0);
        for line in (copied..most).take(batch).map(|line| &bytes[line * length..]) {
            if line[width] != ending[0] || line[length - 1] != b'\n' {
                break;
            }
            match line.first_chunk::<USUAL>() {
                Some(more) if width <= USUAL => letters.extend_from_slice(more),
                _ => letters.extend_from_slice(&line[..width]),
            }
            count += 1;
            letters.truncate(start + count * width);
        }
        if !are_letters(&letters[start..]) {
            count = letter_run(&letters[start..]) / width;
            letters.truncate(start + count * width);
        }
        copied += count;
        if count < batch {
            return copied;
        }
        batch = LONGEST_BATCH.min(4 * batch);
    }
}

fn are_letters(bytes: &[u8]) -> bool {
    dispatch!(Level::new(), _ => bytes.iter().fold(0, |others, byte| others | (byte ^ 0x40)) < 0x40)
}

#[test]
fn even_lines_end_at_the_first_that_is_anything_else() {
    for ending in ["\n", "\r\n"] {
        for odd in [">abc", "AC-T", "ACG", "ACGTA", "", "A\nGT"] {
            for before in [0, 1, 2, 9, 200] {
                let text = [vec!["ACGT"; before], vec![odd], vec!["acgt"; 5]].concat().join(ending);
                let mut letters = b"N".to_vec();
                assert_eq!(
                    copy_even_lines(text.as_bytes(), (4, ending.as_bytes()), 150, &mut letters),
                    before.min(150)
                );
                assert_eq!(letters, ["N", &"ACGT".repeat(before.min(150))].concat().as_bytes());
            }
        }
    }
}
