//! Searches one chunk, and turns its hits into lines.

use indet_algorithms::{Hit, Pattern};
use indet_base::{Failure, Result};
use indet_corpora::{Strays, likely_alphabet};

use super::chunks::{Chunk, Segment};
use super::pieces;
use super::query::{Engine, Query};
use super::tally::{Assignment, Tally};

const OUTPUT_BYTES: usize = 1 << 16;

pub enum Output {
    Lines(Vec<u8>),
    Tally(Tally),
}

impl Chunk {
    fn name(&self, segment: &Segment) -> &[u8] {
        &self.names[segment.name.clone()]
    }

    /// Names the letter at `index` and its place.
    fn describe(&self, index: usize) -> String {
        let segment = &self.segments[self.segments.partition_point(|segment| segment.letters.end <= index)];
        let (record, position) = (String::from_utf8_lossy(self.name(segment)), segment.position(index) + 1);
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
        let record = String::from_utf8_lossy(self.name(segment));
        let other = if taken == "dna" { "protein" } else { "DNA" };
        Some(format!(
            "{} is taken as {taken}, but `{record}` looks like {other}; search them apart, or choose with --alphabet",
            self.file
        ))
    }

    /// Refuses letters that show the file to be misread, and notes the first harmless stray one in the `tally`.
    fn check_letters(&self, tally: &mut Tally) -> Result<(), String> {
        let (query, alphabet, owned) = (&*self.query, &self.query.alphabet, &self.letters[..self.owned]);
        if let Some(strays) = Strays::find(alphabet, owned) {
            let fault = format!("{} is not a {} letter", self.describe(strays.index), alphabet.name());
            if strays.is_fatal {
                return Err(fault + "; if the file is not a sequence, use --alphabet text and --format plain");
            }
            tally.first_stray = Some(fault);
        }
        // A protein among DNA has stray letters, so clean DNA costs nothing here.
        let may_be_mixed = query.is_guessed && (tally.first_stray.is_some() || alphabet.name() == "protein");
        if may_be_mixed && let Some(fault) = self.record_of_other_kind() {
            Err(fault)
        } else if let Some(risk) = query.encoding_risk.remark(owned) {
            Err(format!("{}: {risk}. --format plain searches its bytes as they are", self.file))
        } else if query.is_global
            && let Some(index) = owned.iter().position(|&byte| alphabet.is_indeterminate(byte))
        {
            let letter = self.describe(index);
            Err(format!("{letter} is indeterminate, which is unsupported under the global constraint"))
        } else {
            Ok(())
        }
    }

    /// Calls `take` with every hit in the letters, in order, whether or not it lies within a record.
    fn each_hit(&self, take: impl FnMut(Hit) -> Result<()>) -> Result<()> {
        match &self.query.engine {
            Engine::Finder(finder) => {
                finder.find_iter(&self.letters).take_while(|hit| hit.start < self.owned).try_for_each(take)
            }
            Engine::Other(algorithm, simd) => pieces::each_hit(self, algorithm, *simd, take),
        }
    }

    fn write_bed(&self, segment: &Segment, hit: Hit, lines: &mut Vec<u8>) {
        let (label, start) = (&self.query.labels[hit.pattern], segment.position(hit.start));
        lines.extend_from_slice(self.name(segment));
        for position in [start, start + self.query.patterns[hit.pattern].len() as u64] {
            lines.push(b'\t');
            lines.extend_from_slice(itoa::Buffer::new().format(position).as_bytes());
        }
        lines.push(b'\t');
        lines.extend_from_slice(&label.name);
        lines.extend_from_slice(&[b'\t', b'0', b'\t', label.strand]);
        if self.query.names_files {
            lines.push(b'\t');
            lines.extend_from_slice(self.file.as_bytes());
        }
        lines.push(b'\n');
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
    chunk.check_letters(&mut tally).map_err(Failure::Input)?;
    let mut segments = chunk.segments.iter().peekable();
    chunk.each_hit(|hit| {
        while segments.next_if(|segment| segment.letters.end <= hit.start).is_some() {}
        let window = hit.start..hit.start + query.patterns[hit.pattern].len();
        let Some(segment) = segments.peek().filter(|segment| segment.holds(&window)) else {
            return Ok(());
        };
        let label = &query.labels[hit.pattern];
        tally.hits += 1;
        if query.is_global && !query.only_counts {
            tally.assign(Assignment {
                pattern: hit.pattern - usize::from(label.is_reversed()),
                name: label.name.clone(),
                spelling: spelled(query, &chunk.letters[window], label.is_reversed()),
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
