//! `indet search`.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;

use indet_base::{Failure, Result};
use indet_input::alphabets::Base;
use indet_input::simd::Simd;
use indet_input::text_files::FormatName;
use indet_search::{Constraint, MatchRule, PatternInput, SearchOptions, Strand};
use indet_timing::contestants;

const EXAMPLES: &str = "\
Examples:
  indet search -p GTGYCAGCMGCCGCGGTAA genome.fa.gz
  indet search -f primers.fa --count assembly.fa
  indet search -a bms_2d --letter V=aeiou --constraint local -p 'bVtwVVn' book.txt

Each line is BED6: record, start, end, pattern, 0, strand. Starts count from 0.
With several files, a seventh column names the file.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A pattern, in which [abc] or [0-9] is a set and \ escapes; may be repeated
    #[arg(
        short,
        long = "pattern",
        value_name = "PATTERN",
        allow_hyphen_values = true,
        required_unless_present = "pattern_file"
    )]
    patterns: Vec<OsString>,
    /// A file of patterns: one per line, or FASTA or a table, whose names are printed
    #[arg(short = 'f', long, value_name = "FILE", conflicts_with = "patterns")]
    pattern_file: Option<PathBuf>,
    /// The columns of a table of patterns that hold the sequences, by heading or by number from 1
    #[arg(
        long = "column",
        value_delimiter = ',',
        value_name = "COLUMN,...",
        requires = "pattern_file",
        conflicts_with = "patterns"
    )]
    columns: Vec<String>,
    /// The column of that table that holds the names
    #[arg(long, value_name = "COLUMN", requires = "pattern_file", conflicts_with = "patterns")]
    name_column: Option<String>,
    /// Plain text, FASTA, FASTQ, GenBank, EMBL or GFF; may be gzip, bzip2, xz or zstd; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    /// See `indet list algorithms`
    #[arg(short, long, default_value = "auto")]
    algorithm: String,
    /// [default: dna or protein for sequence formats, by their letters; text for other files]
    #[arg(long, ignore_case = true)]
    alphabet: Option<Base>,
    /// Declare that a letter stands for a set; may be repeated
    #[arg(long = "letter", value_name = "X=ab", allow_hyphen_values = true)]
    letters: Vec<String>,
    /// Declare a letter that matches every letter
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    dont_care: Option<String>,
    /// How the values of indeterminate letters are tied together
    #[arg(long, default_value = "none", ignore_case = true)]
    constraint: Constraint,
    /// The strands of DNA to search [default: both]
    #[arg(long, ignore_case = true)]
    strand: Option<Strand>,
    /// When a text letter matches a pattern letter [default: within for dna and protein; intersect for text]
    #[arg(long = "match", ignore_case = true)]
    rule: Option<MatchRule>,
    /// Print only the total number of occurrences
    #[arg(short, long)]
    count: bool,
    /// The format of the files [default: told by their first lines]
    #[arg(long, ignore_case = true)]
    format: Option<FormatName>,
    /// [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Letters that a thread takes at a time
    #[arg(long, value_name = "LETTERS", default_value_t = 1 << 18, value_parser = clap::value_parser!(u32).range(1..=1 << 28))]
    buffer_size: u32,
    #[command(flatten)]
    simd: Simd,
}

pub fn execute(arguments: Arguments) -> Result<()> {
    let algorithm = contestants::named(&arguments.algorithm).and_then(|contestant| contestant.algorithm());
    let all_cores = || std::thread::available_parallelism().map_or(1, NonZero::get);

    indet_search::run(&SearchOptions {
        patterns: match arguments.pattern_file {
            Some(path) => PatternInput::File(path),
            None => PatternInput::Typed(arguments.patterns),
        },
        columns: arguments.columns,
        name_column: arguments.name_column,
        files: arguments.files,
        algorithm: algorithm.map_err(Failure::Input)?,
        alphabet: arguments.alphabet,
        letters: arguments.letters,
        dont_care: arguments.dont_care,
        constraint: arguments.constraint,
        strand: arguments.strand,
        rule: arguments.rule,
        only_counts: arguments.count,
        format: arguments.format,
        threads: arguments.threads.map_or_else(all_cores, usize::from),
        chunk_letters: arguments.buffer_size as usize,
        simd: arguments.simd.level(),
    })
}
