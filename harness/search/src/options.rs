//! What a search is asked to do.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;

use indet_input::alphabets::Base;
use indet_input::simd::Simd;
use indet_input::text_files::FormatName;

const EXAMPLES: &str = "\
Examples:
  indet search -p GTGYCAGCMGCCGCGGTAA genome.fa.gz
  indet search -f primers.fa --count assembly.fa
  indet search -a bms_2d --letter V=aeiou --constraint local -p 'bVtwVVn' book.txt

Each line is BED6: record, start, end, pattern, 0, strand. Starts count from 0.
With several files, a seventh column names the file.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct SearchOptions {
    #[arg(
        short,
        long = "pattern",
        value_name = "PATTERN",
        allow_hyphen_values = true,
        required_unless_present = "pattern_file",
        help = r"A pattern, in which [abc] or [0-9] is a set and \ escapes; may be repeated"
    )]
    pub patterns: Vec<OsString>,
    /// A file of patterns: one per line, or FASTA or a table, whose names are printed
    #[arg(short = 'f', long, value_name = "FILE", conflicts_with = "patterns")]
    pub pattern_file: Option<PathBuf>,
    /// The columns of a table of patterns that hold the sequences, by heading or by number from 1
    #[arg(
        long = "column",
        value_delimiter = ',',
        value_name = "COLUMN,...",
        requires = "pattern_file",
        conflicts_with = "patterns"
    )]
    pub columns: Vec<String>,
    /// The column of that table that holds the names
    #[arg(long, value_name = "COLUMN", requires = "pattern_file", conflicts_with = "patterns")]
    pub name_column: Option<String>,
    /// Plain text, FASTA, FASTQ, GenBank, EMBL or GFF; may be gzip, bzip2, xz or zstd; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub files: Vec<PathBuf>,
    /// See `indet list algorithms`
    #[arg(short, long, default_value = "auto")]
    pub algorithm: String,
    /// [default: dna or protein for sequence formats, by their letters; text for other files]
    #[arg(long, ignore_case = true)]
    pub alphabet: Option<Base>,
    /// Declare that a letter stands for a set; may be repeated
    #[arg(long = "letter", value_name = "X=ab", allow_hyphen_values = true)]
    pub letters: Vec<String>,
    /// Declare a letter that matches every letter
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    pub dont_care: Option<String>,
    /// How the values of indeterminate letters are tied together
    #[arg(long, default_value = "none", ignore_case = true)]
    pub constraint: Constraint,
    /// The strands of DNA to search [default: both]
    #[arg(long, ignore_case = true)]
    pub strand: Option<Strand>,
    /// When a text letter matches a pattern letter [default: within for dna and protein; intersect for text]
    #[arg(long = "match", ignore_case = true)]
    pub rule: Option<MatchRule>,
    /// Print only the total number of occurrences
    #[arg(short = 'c', long = "count")]
    pub only_counts: bool,
    /// The format of the files [default: told by their first lines]
    #[arg(long, ignore_case = true)]
    pub format: Option<FormatName>,
    /// [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Letters that a thread takes at a time
    #[arg(long, value_name = "LETTERS", default_value_t = 1 << 18, value_parser = clap::value_parser!(u32).range(1..=1 << 28))]
    pub buffer_size: u32,
    #[command(flatten)]
    pub simd: Simd,
}

impl SearchOptions {
    pub(crate) fn threads(&self) -> usize {
        let all_cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        self.threads.map_or_else(all_cores, usize::from)
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Constraint {
    /// Each position is matched on its own
    None,
    /// An indeterminate letter has one value within an occurrence
    Local,
    /// The same, and the occurrences are counted by what they spell
    Global,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Strand {
    Forward,
    Both,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum MatchRule {
    /// Two letters match if their sets intersect
    Intersect,
    /// The text letter's set must lie inside the pattern letter's
    Within,
}
