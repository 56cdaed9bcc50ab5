//! Results go to standard output, and everything else to standard error. Neither panics when closed.

use std::io::Write;

use console::Term;
use textwrap::{Options, WordSplitter};

use crate::{Failure, Result, progress};

/// Text from files must not steer the terminal.
fn harmless(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && !matches!(letter, '\n' | '\t'), "\u{fffd}")
}

/// The width that `$COLUMNS` gives, or else that of the terminal, if the command has one.
pub fn width() -> Option<usize> {
    const LEAST: usize = 20;
    let of_terminal =
        || [Term::stdout(), Term::stderr()].iter().find_map(|term| Some(term.size_checked()?.1.into()));
    let given = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    given.or_else(of_terminal).filter(|&width| width >= LEAST)
}

/// Breaks long lines between words. The rest of a line stands under the last of its columns, which two spaces set apart.
/// A line that is indented by just two is a command or a quotation, and stays whole so that it can be copied.
fn wrapped(text: &str, width: Option<usize>) -> String {
    let wrap = |line: &str| {
        let is_verbatim = line.starts_with("  ") && !line.starts_with("   ");
        let Some(width) = width.filter(|&width| line.chars().count() > width && !is_verbatim) else {
            return line.to_owned();
        };
        let start = String::from_iter(line.chars().take(width / 2));
        let indent = " ".repeat(start.rfind("  ").map_or(0, |gap| start[..gap].chars().count() + 2));
        let options = Options::new(width).break_words(false).word_splitter(WordSplitter::NoHyphenation);
        textwrap::fill(line, options.subsequent_indent(&indent))
    };
    Vec::from_iter(text.split('\n').map(wrap)).join("\n")
}

/// Prints results for programs. A closed pipe is no reason to abandon a measurement, so it is no error here.
pub fn print(text: &str) -> Result<()> {
    match progress::above(|| std::io::stdout().write_all(harmless(text).as_bytes()))
        .map_err(Failure::printing)
    {
        Err(Failure::PipeClosed) => Ok(()),
        other => other,
    }
}

/// Prints results for people, in lines that fit the terminal.
pub fn say(text: &str) -> Result<()> {
    print(&wrapped(text, width()))
}

pub fn tell(kind: &str, message: &str) {
    let lines = wrapped(&format!("{kind}: {}", harmless(message)), width());
    let _ = progress::above(|| writeln!(std::io::stderr(), "{lines}"));
}

pub fn note(message: &str) {
    tell("note", message);
}

pub fn warn(message: &str) {
    tell("warning", message);
}

/// Shows what `$RUST_LOG` asks for. A process that times searches must not call it.
pub fn start_logging() {
    let mut logger = env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off"));
    let level = |record: &log::Record| record.level().as_str().to_lowercase();
    let _ = logger
        .format(move |out, record| {
            writeln!(out, "{}: {}", level(record), harmless(&record.args().to_string()))
        })
        .try_init();
}

#[test]
fn lines_break_between_words_and_keep_their_columns() {
    let text = "holds   A well-known claim of some length\n  indet compare results/one results/other\n";
    let lines = "holds   A\n        well-known\n        claim of\n        some length\n  indet compare results/one results/other\n";
    assert_eq!([wrapped(text, Some(19)), wrapped(text, None)], [lines, text]);
}
