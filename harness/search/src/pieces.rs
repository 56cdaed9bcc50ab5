//! Searches a chunk with any algorithm but `auto`, in pieces so short that their hits fit in memory.
//!
//! These algorithms report in any order, so all the hits of a piece must be held and sorted.

use indet_algorithms::{Algorithm, ByteSet, Hit, Problem, SimdLevel, Text};
use indet_base::{Failure, Result};

use super::chunks::Chunk;

/// The hits that a thread may hold, beside two for each pattern.
const ROOM: usize = 1 << 19;

/// Calls `take` with every hit that starts in the chunk's own letters, in order.
pub fn each_hit(
    chunk: &Chunk,
    algorithm: &Algorithm,
    simd: SimdLevel,
    mut take: impl FnMut(Hit) -> Result<()>,
) -> Result<()> {
    let (query, letters) = (&*chunk.query, useful_letters(chunk));
    let refuse = |reason: String| {
        Failure::Input(format!("`{}` is unsupported for {}: {reason}", algorithm.name(), chunk.file))
    };
    let is_within = |hit: &Hit| {
        let mut pairs = query.patterns[hit.pattern].sets().zip(&letters[hit.start..]);
        pairs.all(|(set, &byte)| query.alphabet.set(byte).is_subset(set))
    };

    let (room, mut start, mut step) = (ROOM + 2 * query.patterns.len(), 0, chunk.owned);
    while start < chunk.owned {
        let end = chunk.owned.min(start + step);
        let text =
            Text::new(&query.alphabet, letters[start..letters.len().min(end + query.longest - 1)].into());
        let problem = Problem::new(&text, &query.patterns).with_constraint(query.constraint).with_simd(simd);
        match algorithm.find_at_most(&problem, room).map_err(|reason| refuse(reason.to_string()))? {
            None if step == 1 => {
                return Err(refuse(format!(
                    "over {room} occurrences lie within one pattern's length; use `auto`"
                )));
            }
            None => step = (end - start).div_ceil(4),
            Some(hits) => {
                let placed = hits.iter().map(|hit| Hit { start: start + hit.start, ..*hit });
                placed
                    .filter(|hit| hit.start < end && (!query.is_within || is_within(hit)))
                    .try_for_each(&mut take)?;
                step = (end - start) * if hits.len() < room / 4 { 2 } else { 1 };
                start = end;
            }
        }
    }
    Ok(())
}

/// The chunk's letters. The algorithms match by intersection, so under `--match within` a letter that lies in no
/// letter of a pattern becomes a gap. A run of N would otherwise cost a hit for each pattern and position.
fn useful_letters(chunk: &Chunk) -> Vec<u8> {
    let (query, alphabet) = (&*chunk.query, &chunk.query.alphabet);
    let Some(gap) = alphabet.gap().filter(|_| query.is_within) else { return chunk.letters.clone() };
    let is_useful = |&letter: &u8| {
        query
            .patterns
            .iter()
            .flat_map(|pattern| pattern.sets())
            .any(|set| alphabet.set(letter).is_subset(set))
    };
    let present = ByteSet::of(&chunk.letters);
    let useless = ByteSet::from_iter(
        present.iter().filter(|letter| alphabet.is_indeterminate(*letter) && !is_useful(letter)),
    );
    chunk.letters.iter().map(|&letter| if useless.contains(letter) { gap } else { letter }).collect()
}
