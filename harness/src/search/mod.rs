//! The streaming search of `indet search`. It shares nothing with the experiments but the reading of input.
//!
//! The [`SearchOptions`] come in, and the occurrences go to standard output in order. Files are cut into chunks, which
//! several threads search. Read [`run`] first, and then `pipeline.rs`.

mod chunks;
mod in_order;
mod options;
mod pipeline;
mod query;
mod scan;
mod shared_file;
mod tally;

use std::io::Write;
use std::path::{Path, PathBuf};

use indet_corpora::{Format, Reader};

use self::chunks::{Chunk, Chunks};
pub use self::options::{Constraint, MatchRule, PatternInput, SearchOptions, Strand};
use self::pipeline::Emit;
use self::query::Queries;
use self::scan::Output;
use self::shared_file::{Block, SharedFile};
use self::tally::Tally;
use crate::basics::{Failure, Result, terminal};
use crate::input::alphabets::Base;
use crate::input::notices::Interface;

pub fn run(options: &SearchOptions) -> Result<()> {
    let mut queries = Queries::new(options)?;
    for path in options.files.iter().filter(|path| *path != Path::new("-")) {
        path.metadata().map_err(|error| Failure::Input(format!("{}: {error}", path.display())))?;
    }
    // A fault in the patterns must show even if every file is empty.
    options.alphabet.map(|base| queries.for_alphabet(base)).transpose()?;

    let (mut tally, mut stdout) = (Tally::default(), std::io::stdout());
    let mut files = Files { options, queries, waiting: options.files.iter(), open: None, shared: None };
    let work = |chunk: &Chunk, emit: Emit<Output>| {
        scan::search(chunk, emit)?;
        chunk.to_fetch.iter().for_each(Block::fetch);
        Ok(())
    };
    pipeline::run(
        options.threads,
        |done| files.next_chunk(done),
        work,
        |output| match output {
            Output::Lines(lines) => stdout.write_all(&lines).map_err(Failure::printing),
            Output::Tally(more) => {
                tally.add(more);
                Ok(())
            }
        },
    )?;

    let summary =
        if options.only_counts { format!("{}\n", tally.hits).into_bytes() } else { tally.assignment_lines() };
    stdout.write_all(&summary).and_then(|()| stdout.flush()).map_err(Failure::printing)?;
    if let Some(record) = &tally.of_other_kind {
        terminal::warn(&format!(
            "{record}, so the records are of two kinds; search them apart, or choose with --alphabet"
        ));
    }
    for notice in tally.notices().into_iter().chain(tally.encoding.clone()) {
        terminal::note(&notice);
    }
    Ok(())
}

/// The files of a search, as one series of chunks.
struct Files<'a> {
    options: &'a SearchOptions,
    queries: Queries<'a>,
    waiting: std::slice::Iter<'a, PathBuf>,
    open: Option<Chunks>,
    /// The open file again, if all threads can read it.
    shared: Option<SharedFile>,
}

impl Files<'_> {
    fn next_chunk(&mut self, mut done: Option<Chunk>) -> Result<Option<Chunk>> {
        loop {
            if let Some(chunks) = &mut self.open {
                match chunks.next(done.take())? {
                    Some(chunk) => {
                        let to_fetch =
                            self.shared.as_ref().map(|file| file.block_due_in(self.options.threads));
                        return Ok(Some(Chunk { to_fetch, ..chunk }));
                    }
                    None => remark_on(chunks),
                }
            }
            let Some(path) = self.waiting.next() else { return Ok(None) };
            self.shared = (self.options.threads > 1).then(|| SharedFile::open(path)).flatten();
            let (name, format) = (path.display().to_string(), self.options.format.map(Format::from));
            let reader = match self.shared.clone() {
                Some(file) => Reader::new_as(&name, file, format)?,
                None => Reader::open_as(path, format)?,
            };
            self.open = chunks_of(reader, &name, self.options, &mut self.queries)?;
        }
    }
}

/// An empty file has no chunks.
fn chunks_of(
    mut reader: Reader,
    name: &str,
    options: &SearchOptions,
    queries: &mut Queries,
) -> Result<Option<Chunks>> {
    if options.alphabet == Some(Base::Text) && options.format.is_none() {
        reader.prefer_text();
    }
    if reader.is_at_end()? {
        return Ok(None);
    }
    if options.alphabet == Some(Base::Text) && options.format.is_none() && reader.format() != Format::Plain {
        terminal::note(&format!(
            "{name} is read as records, without headers and white space; --format plain reads every byte"
        ));
    }

    let base = options.alphabet.map_or_else(|| guess_alphabet(&mut reader, name), Ok)?;
    let query = queries.for_alphabet(base)?;
    reader.set_alphabet(&query.alphabet);
    Ok(Some(Chunks::new(reader, name, query, options.chunk_letters)))
}

fn remark_on(Chunks { reader, file: name, query, .. }: &Chunks) {
    for remark in Interface::Flags.remarks(name, reader.format(), &query.alphabet, reader.observations()) {
        terminal::note(&remark);
    }
    if let lines @ 1.. = reader.title_lines() {
        terminal::note(&format!(
            "{name}: passed over {lines} lines above the first header; --format plain searches them"
        ));
    }
}

fn guess_alphabet(reader: &mut Reader, file: &str) -> Result<Base> {
    let guess = reader.guess_alphabet()?.name();
    let base = match guess {
        "dna" => Base::Dna,
        "protein" => Base::Protein,
        _ => {
            if reader.observations().has_sequences_among_text {
                terminal::warn(&Interface::Flags.not_understood(file));
            } else if let Some(sequences) = reader.apparent_sequences()? {
                terminal::note(&Interface::Flags.taken_literally(file, &sequences));
            }
            return Ok(Base::Text);
        }
    };
    terminal::note(&format!("{file} is taken as {guess} by its letters; --alphabet overrides that"));
    Ok(base)
}
