//! Reads `bible.data`, of Debian's `bible-kjv-text`, without the Linux program that goes with it.
//!
//! After a header and a table of offsets come windows of the text, each packed on its own by the LZW of
//! `compress`. The first line is a title.

pub const MAGIC: &[u8] = b"EC02";
/// Where the number of windows stands. Their offsets follow it.
const WINDOW_COUNT_AT: usize = 88;
const WINDOW_LETTERS: usize = 1 << 16;
const MOST_WINDOWS: usize = 100;
/// The codes below are letters. This one would clear the table, which no window is long enough to need.
const CLEAR: usize = 256;

/// The verses, one to a line; none if the file is damaged.
pub fn verses(data: &[u8]) -> Option<Vec<u8>> {
    let number = |index: usize| {
        let bytes = data.get(WINDOW_COUNT_AT + 4 * index..)?.first_chunk()?;
        Some(u32::from_be_bytes(*bytes) as usize)
    };
    let mut text = Vec::new();
    for window in 1..=number(0)?.min(MOST_WINDOWS) {
        text.extend(expand(data.get(number(window)?..number(window + 1)?)?)?);
    }
    let title_end = memchr::memchr(b'\n', &text)?;
    Some(text.split_off(title_end + 1))
}

/// Each code adds a phrase to the table: what it stood for, and the letter after that. So a phrase is a
/// range of the text.
fn expand(packed: &[u8]) -> Option<Vec<u8>> {
    let (mut text, mut phrases) = (Vec::new(), Vec::<std::ops::Range<usize>>::new());
    let (mut position, mut width) = (0, 9);
    while position + width <= 8 * packed.len() && text.len() < WINDOW_LETTERS {
        let bit = |index: usize| usize::from(packed[(position + index) / 8] >> ((position + index) % 8) & 1);
        let code: usize = (0..width).map(|index| bit(index) << index).sum();
        position += width;

        let start = text.len();
        match u8::try_from(code) {
            Ok(letter) => text.push(letter),
            // Letter by letter: the newest phrase ends with its own first letter.
            Err(_) => phrases.get(code.checked_sub(CLEAR + 1)?)?.clone().for_each(|at| text.push(text[at])),
        }
        phrases.push(start..text.len() + 1);
        if CLEAR + phrases.len() == 1 << width {
            width += 1;
        }
    }
    Some(text)
}

#[test]
fn windows_are_expanded_and_damage_is_refused() {
    let pack = |codes: &[u128]| {
        let bits = codes.iter().rev().fold(0, |bits, code| bits << 9 | code);
        bits.to_le_bytes()[..(9 * codes.len()).div_ceil(8)].to_vec()
    };
    let file = |windows: [Vec<u8>; 2]| {
        let first = WINDOW_COUNT_AT + 16;
        let numbers = [2, first, first + windows[0].len(), first + windows.concat().len()];
        let table = numbers.map(|number| (number as u32).to_be_bytes()).concat();
        [vec![0; WINDOW_COUNT_AT], table, windows.concat()].concat()
    };
    // 257 is the phrase `ab`, and 259 is used as it is being made: `aba`.
    let sound = file([pack(&[84, 10, 120]), pack(&[97, 98, 257, 259])]);
    assert_eq!(verses(&sound).unwrap(), b"xabababa");
    assert!((0..sound.len()).all(|length| verses(&sound[..length]).is_none()));
    assert_eq!(verses(&file([pack(&[10]), pack(&[97, 300])])), None);
}
