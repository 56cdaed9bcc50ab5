//! Searches one chunk, and turns its hits into lines.

use indet_algorithms::{Hit, Pattern, Problem, Text};
use indet_corpora::{Strays, likely_alphabet};

use super::chunks::{Chunk, Segment};
use super::query::{Engine, Query};
use super::tally::{Assignment, Tally};
use crate::basics::{Failure, Result};

const OUTPUT_BYTES: usize = 1 << 16;

pub enum Output {
    Lines(Vec<u8>),
    Tally(Tally),
}

impl Chunk {
    /// Names the letter at `index` and its place.
    fn describe(&self, index: usize) -> String {
        let segment = &self.segments[self.segments.partition_point(|segment| segment.letters.end <= index)];
        let (record, position) = (
            String::from_utf8_lossy(&self.names[segment.name.clone()]),
            segment.offset + (index - segment.letters.start) as u64 + 1,
        );
        format!("{}: `{}`, letter {position} of `{record}`,", self.file, self.letters[index].escape_ascii())
    }

    /// Names the first record that looks like DNA where the file was taken for protein, or the reverse.
    fn record_of_other_kind(&self) -> Option<String> {
        /// A few letters of a protein may all be bases too.
        const LEAST_DNA: usize = 20;
        let taken = self.query.alphabet.name();
        let is_other = |segment: &&Segment| {
            let letters = &self.letters[segment.letters.clone()];
            match taken {
                "dna" => likely_alphabet(letters).name() == "protein",
                _ => {
                    letters.len() >= LEAST_DNA
                        && letters.iter().all(|letter| b"ACGTUNRY-".contains(&letter.to_ascii_uppercase()))
                }
            }
        };
        let segment = self.segments.iter().filter(|segment| segment.offset == 0).find(is_other)?;
        let (record, other) = (
            String::from_utf8_lossy(&self.names[segment.name.clone()]),
            if taken == "dna" { "protein" } else { "DNA" },
        );
        Some(format!("{} is taken as {taken}, but `{record}` looks like {other}", self.file))
    }

    fn check_letters(&self, tally: &mut Tally) -> Result<()> {
        let (alphabet, owned) = (&self.query.alphabet, &self.letters[..self.owned]);
        if let Some(strays) = Strays::find(alphabet, owned) {
            let fault = format!("{} is not a {} letter", self.describe(strays.index), alphabet.name());
            if strays.is_fatal {
                return Err(Failure::Input(
                    fault + "; if the file is not a sequence, use --alphabet text and --format plain",
                ));
            }
            (tally.strays, tally.first_stray) = (strays.count as u64, Some(fault));
        }
        // A protein among DNA has stray letters, so clean DNA costs nothing here.
        if self.query.is_guessed && (tally.strays > 0 || alphabet.name() == "protein") {
            tally.of_other_kind = self.record_of_other_kind();
        }
        tally.encoding =
            self.query.encoding_risk.remark(owned).map(|remark| format!("{}: {remark}", self.file));
        match self
            .query
            .is_global
            .then(|| owned.iter().position(|&byte| alphabet.is_indeterminate(byte)))
            .flatten()
        {
            Some(index) => Err(Failure::Input(format!(
                "{} is indeterminate, which is unsupported under the global constraint",
                self.describe(index)
            ))),
            None => Ok(()),
        }
    }

    /// Calls `take` with every hit in the letters, in order, whether or not it lies within a record.
    fn each_hit(&self, mut take: impl FnMut(Hit) -> Result<()>) -> Result<()> {
        let query = &*self.query;
        let (algorithm, simd) = match &query.engine {
            Engine::Finder(finder) => {
                return finder
                    .find_iter(&self.letters)
                    .take_while(|hit| hit.start < self.owned)
                    .try_for_each(take);
            }
            Engine::Other(algorithm, simd) => (algorithm, *simd),
        };
        let text = Text::new(&query.alphabet, self.letters.clone());
        let problem = Problem::new(&text, &query.patterns).with_constraint(query.constraint).with_simd(simd);
        let hits = algorithm.find(&problem).map_err(|reason| {
            Failure::Input(format!("`{}` is unsupported for {}: {reason}", algorithm.name(), self.file))
        })?;
        let is_within = |hit: &Hit| {
            query.patterns[hit.pattern]
                .sets()
                .zip(&self.letters[hit.start..])
                .all(|(set, &byte)| query.alphabet.set(byte).is_subset(set))
        };
        hits.into_iter()
            .filter(|hit| hit.start < self.owned && (!query.is_within || is_within(hit)))
            .try_for_each(&mut take)
    }

    fn write_bed(&self, segment: &Segment, hit: Hit, lines: &mut Vec<u8>) {
        let (label, start) =
            (&self.query.labels[hit.pattern], segment.offset + (hit.start - segment.letters.start) as u64);
        lines.extend_from_slice(&self.names[segment.name.clone()]);
        for position in [start, start + self.query.patterns[hit.pattern].len() as u64] {
            lines.push(b'\t');
            lines.extend_from_slice(itoa::Buffer::new().format(position).as_bytes());
        }
        lines.push(b'\t');
        lines.extend_from_slice(&label.name);
        lines.extend_from_slice(if label.is_reversed { b"\t0\t-\n" } else { b"\t0\t+\n" });
    }
}

/// What an occurrence spells, read on the strand of its pattern.
fn spelled(query: &Query, window: &[u8], is_reversed: bool) -> Vec<u8> {
    let pattern = Pattern::from_letters(&query.alphabet, window).ok();
    let pattern =
        if is_reversed { pattern.and_then(|pattern| pattern.reverse_complement()) } else { pattern };
    pattern.as_ref().and_then(Pattern::as_bytes).unwrap_or(window).to_vec()
}

pub fn search(chunk: &Chunk, emit: &mut dyn FnMut(Output) -> Result<()>) -> Result<()> {
    let (query, mut tally, mut lines) = (&*chunk.query, Tally::default(), Vec::new());
    chunk.check_letters(&mut tally)?;
    let dont_care = query.alphabet.dont_care().filter(|_| query.alphabet.is_sequence() && !query.is_within);
    let mut segments = chunk.segments.iter().peekable();
    chunk.each_hit(|hit| {
        while segments.next_if(|segment| segment.letters.end <= hit.start).is_some() {}
        let end = hit.start + query.patterns[hit.pattern].len();
        let Some(segment) = segments.peek().filter(|segment| end <= segment.letters.end) else {
            return Ok(());
        };
        let (window, label) = (&chunk.letters[hit.start..end], &query.labels[hit.pattern]);
        let is_blank = |index: usize| Some(query.alphabet.canonical(window[index])) == dont_care;
        tally.in_runs += u64::from(is_blank(window.len() / 2) && (is_blank(0) || is_blank(window.len() - 1)));
        tally.hits += 1;
        if query.is_global && !query.only_counts {
            tally.assign(Assignment {
                pattern: hit.pattern - usize::from(label.is_reversed),
                name: label.name.clone(),
                spelling: spelled(query, window, label.is_reversed),
            });
        } else if !query.only_counts {
            chunk.write_bed(segment, hit, &mut lines);
        }

        if lines.len() < OUTPUT_BYTES {
            Ok(())
        } else {
            emit(Output::Lines(std::mem::replace(&mut lines, Vec::with_capacity(OUTPUT_BYTES + 256))))
        }
    })?;
    if !lines.is_empty() {
        emit(Output::Lines(lines))?;
    }
    emit(Output::Tally(tally))
}
