//! The patterns of a point.

use std::path::Path;

use indet_algorithms::{Alphabet, ByteSet, Pattern};
use indet_corpora::generate::Stream;
use indet_corpora::{MAX_PATTERN_LETTERS, MAX_PATTERNS, Reader, read_patterns};

use super::{Workshop, blur};
use crate::config::{Fault, PatternSpec, Rate, Setup, fault};

/// A text to draw from, and the byte between its records.
type Source<'a> = (&'a [u8], Option<u8>);

pub fn make(
    workshop: &mut Workshop,
    setup: &Setup,
    alphabet: &Alphabet,
    text: Source,
    folder: &Path,
) -> Result<Vec<Pattern>, Fault> {
    let spec = &setup.patterns;
    let (shortest, longest) = (
        spec.length.or(spec.min_length).unwrap_or(1),
        spec.length.or(spec.max_length).unwrap_or(Pattern::MAX_LENGTH),
    );
    let count = spec.count.unwrap_or(1);
    let stream = &mut Stream::new(setup.seed, &format!("{count} patterns of {shortest} to {longest}"));
    let length = |stream: &mut Stream| shortest + stream.below(longest - shortest + 1);

    let patterns = if let Some(mut listed) = listed(workshop, spec, alphabet, folder)? {
        listed.retain(|pattern| (shortest..=longest).contains(&pattern.len()));
        if listed.len() < count {
            return Err(fault(
                "patterns.count",
                format!("there are only {} patterns to choose {count} from", listed.len()),
            ));
        } else if spec.count.is_some() {
            stream.shuffle(&mut listed, count);
            listed.truncate(count);
        }
        listed
    } else if let Some(letters) = &spec.random {
        let parsed = Pattern::parse(alphabet, letters).map_err(|error| fault("patterns.random", error))?;
        let sets: Vec<ByteSet> = parsed.sets().copied().collect();
        let mut random = |_| Pattern::from_sets(alphabet, (0..length(stream)).map(|_| *stream.pick(&sets)));
        (0..count)
            .map(&mut random)
            .collect::<Result<_, _>>()
            .map_err(|error| fault("patterns.random", error))?
    } else if spec.periodic.is_some() {
        vec![periodic(spec, alphabet, length(stream))?]
    } else {
        let corpus = spec.from.as_ref().map(|name| workshop.corpus(name, "patterns.from")).transpose()?;
        let source = corpus
            .as_ref()
            .map_or(text, |corpus| (corpus.letters.get(spec.skip.unwrap_or(0)..).unwrap_or_default(), None));
        (0..count).map(|_| draw(alphabet, source, length(stream), stream)).collect::<Result<_, _>>()?
    };
    placed(setup, alphabet, &patterns)
}

/// The patterns of `list`, `file` or `corpus`, if one is given.
fn listed(
    workshop: &mut Workshop,
    spec: &PatternSpec,
    alphabet: &Alphabet,
    folder: &Path,
) -> Result<Option<Vec<Pattern>>, Fault> {
    let patterns: Result<_, _> = if let Some(list) = &spec.list {
        let parse = |(index, source)| {
            Pattern::parse(alphabet, source).map_err(|error| {
                fault(format!("patterns.list.{index}"), format!("pattern {}: {error}", index + 1))
            })
        };
        list.iter().enumerate().map(parse).collect()
    } else if let Some(file) = &spec.file {
        let listed = Reader::open(&folder.join(file))
            .and_then(read_patterns)
            .map_err(|error| fault("patterns.file", error))?;
        let sources = listed.iter().filter_map(|pattern| Some((pattern.line, pattern.source_for(alphabet)?)));
        sources
            .map(|(line, source)| {
                Pattern::parse(alphabet, source)
                    .map_err(|error| fault("patterns.file", format!("{file}, line {line}: {error}")))
            })
            .collect()
    } else if let Some(name) = &spec.corpus {
        let corpus = workshop.corpus(name, "patterns.corpus")?;
        let lines = corpus.letters.split(|&byte| byte == b'\n').filter(|line| !line.is_empty());
        lines
            .map(|line| {
                Pattern::from_letters(alphabet, line).map_err(|error| fault("patterns.corpus", error))
            })
            .collect()
    } else {
        return Ok(None);
    };
    patterns.map(Some)
}

fn periodic(spec: &PatternSpec, alphabet: &Alphabet, length: usize) -> Result<Pattern, Fault> {
    let sets = |key: &str, source: &Option<String>| -> Result<Vec<ByteSet>, Fault> {
        let parsed = source.as_ref().map(|source| Pattern::parse(alphabet, source)).transpose();
        Ok(parsed
            .map_err(|error| fault(format!("patterns.{key}"), error))?
            .iter()
            .flat_map(Pattern::sets)
            .copied()
            .collect())
    };
    let (prefix, unit, suffix) =
        (sets("prefix", &spec.prefix)?, sets("periodic", &spec.periodic)?, sets("suffix", &spec.suffix)?);
    let middle = length
        .checked_sub(prefix.len() + suffix.len())
        .ok_or_else(|| fault("patterns.length", "`prefix` and `suffix` are longer than the pattern"))?;
    let letters = prefix.iter().chain(unit.iter().cycle().take(middle)).chain(&suffix);
    Pattern::from_sets(alphabet, letters.copied()).map_err(|error| fault("patterns.periodic", error))
}

/// A random window without a gap or the end of a record.
fn draw(
    alphabet: &Alphabet,
    (text, separator): Source,
    length: usize,
    stream: &mut Stream,
) -> Result<Pattern, Fault> {
    const ATTEMPTS: usize = 1000;
    let starts = (text.len() + 1).saturating_sub(length);
    let windows =
        (0..if starts == 0 { 0 } else { ATTEMPTS }).map(|_| &text[stream.below(starts)..][..length]);
    let mut whole = windows.filter(|window| separator.is_none_or(|separator| !window.contains(&separator)));
    let drawn = whole.find_map(|window| Pattern::from_letters(alphabet, window).ok());
    drawn.ok_or_else(|| {
        fault(
            "patterns.length",
            format!(
                "found no run of {length} {} letters to draw in a text of {}",
                alphabet.name(),
                text.len()
            ),
        )
    })
}

/// The patterns once per placement, each time with its own indeterminate letters.
fn placed(setup: &Setup, alphabet: &Alphabet, patterns: &[Pattern]) -> Result<Vec<Pattern>, Fault> {
    let (Rate(rate), placements) = (setup.patterns.indeterminacy, setup.patterns.placements.unwrap_or(1));
    let letters: usize = patterns.iter().map(Pattern::len).sum();
    if patterns.len() * placements > MAX_PATTERNS || letters * placements > MAX_PATTERN_LETTERS {
        return Err(fault(
            "patterns.placements",
            format!(
                "the patterns pass the limit of {MAX_PATTERNS}, or of {MAX_PATTERN_LETTERS} letters in all"
            ),
        ));
    } else if rate == 0.0 {
        return Ok((0..placements).flat_map(|_| patterns).cloned().collect());
    }
    let (blur, mut placed) = (blur(alphabet, "patterns.indeterminacy")?, Vec::new());
    for placement in 0..placements {
        let mut sets: Vec<ByteSet> = patterns.iter().flat_map(Pattern::sets).copied().collect();
        blur.sets(
            &mut sets,
            rate,
            &mut Stream::new(
                setup.seed,
                &format!("pattern indeterminacy {rate} of {letters}, placement {placement}"),
            ),
        );
        let mut sets = sets.into_iter();
        for pattern in patterns {
            placed.push(
                Pattern::from_sets(alphabet, sets.by_ref().take(pattern.len()))
                    .map_err(|error| fault("patterns", error))?,
            );
        }
    }
    Ok(placed)
}
