//! The definitions of a match, written down with no thought for speed.

use crate::{ByteSet, Constraint, Hit, Pattern, Text};

pub fn search(text: &Text, patterns: &[Pattern], constraint: Constraint) -> Vec<Hit> {
    let letters: Vec<&ByteSet> = text.bytes().iter().map(|&byte| text.alphabet().set(byte)).collect();
    let occurs = |hit: &Hit| {
        let pattern = &patterns[hit.pattern];
        let pairs = || pattern.sets().zip(letters[hit.start..].iter().copied());
        hit.start + pattern.len() <= letters.len()
            && pairs().all(|(a, b)| a.intersects(b))
            && (constraint == Constraint::None || can_assign(&pairs().collect::<Vec<_>>(), &mut Vec::new()))
    };
    let everywhere =
        (0..letters.len()).flat_map(|start| (0..patterns.len()).map(move |pattern| Hit { start, pattern }));
    everywhere.filter(occurs).collect()
}

/// Tries every assignment of base letters, leaving a branch only once it has made a pair unequal.
fn can_assign(pairs: &[(&ByteSet, &ByteSet)], values: &mut Vec<(ByteSet, u8)>) -> bool {
    let value = |letter: &ByteSet| match letter.len() {
        1 => letter.iter().next(),
        _ => values.iter().find(|(assigned, _)| assigned == letter).map(|&(_, value)| value),
    };
    let mut unassigned = None;
    for &(a, b) in pairs {
        match (value(a), value(b)) {
            (Some(a), Some(b)) if a != b => return false,
            (Some(_), Some(_)) => {}
            (None, Some(_)) => unassigned = Some(*a),
            (Some(_), None) => unassigned = Some(*b),
            (None, None) => unassigned = unassigned.or(Some(*a)),
        }
    }
    let Some(letter) = unassigned else { return true };
    letter.iter().any(|base| {
        values.push((letter, base));
        let works = can_assign(pairs, values);
        values.pop();
        works
    })
}
