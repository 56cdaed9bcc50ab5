//! The streaming search of `indet search`. It shares nothing with the experiments but the reading of input.
//!
//! The [`SearchOptions`] come in, and the occurrences go to standard output in order. Files are cut into chunks, which
//! several threads search. Read [`run`] first, and then `pipeline.rs`.

mod chunks;
mod in_order;
mod options;
mod pieces;
mod pipeline;
mod query;
mod scan;
mod shared_file;
mod tally;

use std::io::Write;
use std::path::{Path, PathBuf};

use indet_algorithms::Algorithm;
use indet_base::{Failure, Result, terminal};
use indet_corpora::{Format, Reader};
use indet_input::alphabets::Base;
use indet_input::text_files::{Interface, TextFile};

use self::chunks::{Chunk, Chunks};
pub use self::options::SearchOptions;
use self::pipeline::Emit;
use self::query::Queries;
use self::scan::Output;
use self::shared_file::{Block, SharedFile};
use self::tally::Tally;

pub fn run(options: &SearchOptions, algorithm: Algorithm) -> Result<()> {
    let mut queries = Queries::new(options, algorithm)?;
    let threads = options.threads();
    for path in options.files.iter().filter(|path| *path != Path::new("-")) {
        path.metadata().map_err(|error| Failure::Input(format!("{}: {error}", path.display())))?;
    }
    options.alphabet.map(|base| queries.for_alphabet(base)).transpose()?;

    let (mut tally, mut stdout) = (Tally::default(), std::io::stdout());
    let mut files =
        Files { options, threads, queries, waiting: options.files.iter(), open: None, shared: None };
    let work = |chunk: &Chunk, emit: Emit<Output>| {
        scan::search(chunk, emit)?;
        chunk.to_fetch.iter().for_each(Block::fetch);
        Ok(())
    };
    pipeline::run(
        threads,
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
    files.queries.check_if_unused()?;

    let summary =
        if options.only_counts { format!("{}\n", tally.hits).into_bytes() } else { tally.assignment_lines() };
    stdout.write_all(&summary).and_then(|()| stdout.flush()).map_err(Failure::printing)?;
    if let Some(stray) = &tally.first_stray {
        terminal::note(&format!("{stray}; such letters match nothing"));
    }
    Ok(())
}

/// The files of a search, as one series of chunks.
struct Files<'a> {
    options: &'a SearchOptions,
    threads: usize,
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
                let chunk = chunks.next(done.take())?;
                let Chunks { reader, file, query, .. } = &*chunks;
                let (file, seen) = (text_file(file, self.options), reader.observations());
                if let Some(chunk) = chunk {
                    file.check(&query.alphabet, seen).map_err(Failure::Input)?;
                    let to_fetch = self.shared.as_ref().map(|file| file.block_due_in(self.threads));
                    return Ok(Some(Chunk { to_fetch, ..chunk }));
                }
                file.finish(reader.format(), &query.alphabet, seen).map_err(Failure::Input)?;
            }
            let Some(path) = self.waiting.next() else { return Ok(None) };
            self.shared = (self.threads > 1).then(|| SharedFile::open(path)).flatten();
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

    let base = options.alphabet.map_or_else(|| guess_alphabet(&mut reader, text_file(name, options)), Ok)?;
    let query = queries.for_alphabet(base)?;
    reader.set_alphabet(&query.alphabet);
    Ok(Some(Chunks::new(reader, name, query, options.buffer_size as usize)))
}

fn text_file<'a>(name: &'a str, options: &SearchOptions) -> TextFile<'a> {
    let (is_format_given, is_alphabet_given) = (options.format.is_some(), options.alphabet.is_some());
    TextFile { name, interface: Interface::Flags, is_format_given, is_alphabet_given }
}

fn guess_alphabet(reader: &mut Reader, file: TextFile) -> Result<Base> {
    let guess = reader.guess_alphabet()?;
    // A pattern may be refused under a wrong guess, and that would hide the cause.
    file.check(&guess, reader.observations()).map_err(Failure::Input)?;
    if guess.is_sequence() {
        let (name, kind) = (file.name, guess.name());
        terminal::note(&format!("{name} is taken as {kind} by its letters; --alphabet overrides that"));
        return Ok(if kind == "dna" { Base::Dna } else { Base::Protein });
    }
    match reader.apparent_sequences()? {
        Some(sequences) => Err(Failure::Input(Interface::Flags.needs_alphabet(file.name, &sequences))),
        None => Ok(Base::Text),
    }
}
