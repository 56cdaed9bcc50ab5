use std::path::Path;

use indet_algorithms::{Alphabet, Finder, Problem, Text, reference_search};
use indet_config::{ConfigSource, Sampling};
use indet_corpora::{Reader, read_pattern_entries};
use indet_input::patterns::{PatternReader, Wanted};
use indet_input::text_files::Interface;
use indet_output::report;
use indet_results::Run;

/// Lines of patterns, and last a text. Whatever parses is also searched, and must match the naive search.
pub fn patterns(bytes: &[u8]) {
    let mut lines: Vec<_> = bytes.split(|&byte| byte == b'\n').collect();
    let raw = lines.pop().unwrap_or_default();
    for alphabet in &[Alphabet::text(), Alphabet::dna(), Alphabet::protein()] {
        let mut reader = PatternReader::new(alphabet);
        let patterns: Vec<_> = lines.iter().filter_map(|line| reader.typed(line).ok()).collect();
        if !patterns.is_empty() {
            let expected = reference_search(&Problem::new(&Text::new(alphabet, raw.to_vec()), &patterns));
            assert!(Finder::new(&patterns).find_iter(raw).eq(expected));
        }
    }
}

/// A file of sequences or patterns. Its records must not depend on the size of the reads.
pub fn sequences(bytes: &[u8]) {
    const ENOUGH: usize = 1 << 20;
    let open = || Reader::new("input", std::io::Cursor::new(bytes.to_vec()));
    let records = |step: usize| -> Option<Vec<u8>> {
        let (mut reader, mut all) = (open().ok()?, Vec::new());
        reader.apparent_sequences().ok()?;
        while let Some(name) = reader.next_record().ok()? {
            all.extend([b">", name, b"\n"].concat());
            while reader.read_letters(&mut all, step).ok()? > 0 && all.len() < ENOUGH {}
            (all.len() < ENOUGH).then_some(())?;
        }
        Some(all)
    };
    let whole = records(ENOUGH);
    assert_eq!(records(3), whole);
    let Some(Ok(entries)) = whole.map(|_| open().and_then(read_pattern_entries)) else { return };
    for alphabet in &[Alphabet::text(), Alphabet::dna(), Alphabet::protein()] {
        let _ = PatternReader::new(alphabet).listed("input", &entries, Wanted::default(), Interface::Flags);
    }
}

/// A config.
pub fn config(bytes: &[u8]) {
    let source = ConfigSource::parse(Path::new("input.toml"), String::from_utf8_lossy(bytes).into());
    let quick =
        source.and_then(|source| source.changed(&[], Sampling { quick: true, ..Sampling::default() }));
    let _ = quick.and_then(|source| source.config());
}

/// `run.json`, `summary.csv`, `samples.csv` and `counts.csv`, with a zero byte between them. What opens must draw.
pub fn results(bytes: &[u8]) {
    let files: Vec<_> = ["run.json", "summary.csv", "samples.csv", "counts.csv"]
        .into_iter()
        .zip(bytes.split(|&byte| byte == 0))
        .collect();
    let file =
        |name| files.iter().find(|file| file.0 == name).map(|file| file.1.to_vec()).ok_or_else(String::new);
    let Ok(run) = Run::parse(file) else { return };
    let _ = report::as_html(&report::Report::of(&[run]));
}

#[cfg(test)]
mod tests {
    use crate::fuzz;

    /// The fuzz targets' own inputs, whole and cut at many places.
    #[test]
    fn no_prefix_of_a_valid_input_panics() {
        let fixture = |name| {
            std::fs::read(format!("{}/../tests/fixtures/format-1/{name}", env!("CARGO_MANIFEST_DIR")))
                .unwrap()
        };
        let results = ["run.json", "summary.csv", "samples.csv"].map(fixture).join(&0);
        let config = include_bytes!("init/starter.toml");
        let cut = |target: fn(&[u8]), input: &[u8]| {
            (0..=input.len()).rev().step_by(1 + input.len() / 200).for_each(|end| target(&input[..end]))
        };
        cut(fuzz::patterns, b"A[CG]\\N\nRN\nACNNGTAG");
        cut(fuzz::sequences, b"@a\r\nAC\r\nG\r\n+\r\n@I\r\nI\r\n@b\r\n\r\n+\r\n");
        cut(fuzz::config, config);
        cut(fuzz::results, &results);
    }
}
