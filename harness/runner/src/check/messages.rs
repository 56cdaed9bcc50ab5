//! The outcome of a check, for people.

use indet_algorithms::Model;
use indet_base::escape::shell;
use indet_base::prose::listed;
use indet_results::Status;
use indet_timing::contestants::{Discrepancy, Response};
use itertools::Itertools;

use super::{Counterexample, ModelReport, Passed, Symptom, Trap};

/// So many starts of a response are shown.
const MOST_STARTS: usize = 12;
/// A sentence shows so many letters of a string.
const MOST_LETTERS: usize = 40;

/// A backslash, and any byte that is not visible ASCII, as `\xNN`.
fn escaped(bytes: &[u8]) -> String {
    let letter = |&byte: &u8| match byte {
        b'!'..=b'~' if byte != b'\\' => char::from(byte).into(),
        _ => format!("\\x{byte:02x}"),
    };
    bytes.iter().map(letter).collect()
}

/// The bytes that `text` stands for, where `\xNN` is a byte.
pub fn unescaped(text: &str) -> Result<Vec<u8>, &'static str> {
    let mut pieces = text.split('\\');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let digits =
            piece.strip_prefix('x').and_then(|rest| rest.get(..2)).filter(|digits| !digits.starts_with('+'));
        let byte = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.ok_or(r"a backslash must begin a byte, such as \x00, or \x5c for itself")?);
        bytes.extend(piece[3..].bytes());
    }
    Ok(bytes)
}

fn quoted(letters: &[u8]) -> String {
    match letters.len() {
        ..=MOST_LETTERS => format!("`{}`", escaped(letters)),
        length => format!("`{}…` ({length} letters)", escaped(&letters[..MOST_LETTERS])),
    }
}

fn response(response: &Response) -> String {
    let Response::Found { count, starts } = response else { return "it declines".into() };
    let occurrences = format!("{count} occurrence{}", if *count == 1 { "" } else { "s" });
    match starts.as_deref() {
        Some([]) if *count != 0 => format!("{occurrences}, but no start"),
        Some([]) | None => occurrences,
        Some(starts) => {
            let more = if starts.len() > MOST_STARTS { ", …" } else { "" };
            format!("{occurrences}, at {}{more}", starts.iter().take(MOST_STARTS).join(", "))
        }
    }
}

/// Where two lists of starts first differ, if that lies past what is shown of them.
fn hidden_difference(expected: &Response, found: &Response) -> Option<(&'static str, String)> {
    let (Response::Found { starts: Some(expected), .. }, Response::Found { starts: Some(found), .. }) =
        (expected, found)
    else {
        return None;
    };
    let Discrepancy { index, occurrence, is_missed } = Discrepancy::first(found, expected)?;
    (index >= MOST_STARTS)
        .then(|| (if is_missed { "missed" } else { "false" }, format!("the one at {occurrence}")))
}

impl ModelReport {
    /// About the contestant `name`. `command` gives the one that checks it under a model.
    pub fn lines(&self, name: &str, command: impl Fn(Model) -> String) -> String {
        let (right, declined): (Vec<_>, Vec<_>) =
            self.passed.iter().partition(|(_, passed)| passed.searches > 0);
        let models = |all: &[&(Model, Passed)]| named(all.iter().map(|(model, _)| *model));
        let mut lines = String::new();
        if !right.is_empty() {
            let passed = right.iter().fold(Passed::default(), |all, (_, passed)| all.and(passed));
            lines += &format!("{name}: right under {}: {}\n", models(&right), passed.sentence());
            if passed.needs_fresh_process {
                lines += &format!(
                    "{name}: right only in a fresh process for each search: one call disturbs the next\n"
                );
            }
        }
        if !declined.is_empty() {
            lines += &format!("{name}: not checked under {}: it declines every case\n", models(&declined));
        }

        let mut failures = self.failures();
        let Some((model, fault)) = failures.next() else { return lines };
        if fault.status() == Status::Unavailable {
            return format!("{lines}{name}: not checked: {}\n", fault.sentence());
        }
        let others = Vec::from_iter(failures.map(|(model, _)| model));
        // Every model holds the exact one, so a fault there needs no list.
        if model != Model::Exact && !others.is_empty() {
            lines += &format!("{name}: not right under {}\n", named([model].into_iter().chain(others)));
        }
        let details = fault.lines(&command(model));
        format!("{lines}{name}: {} under {}\n{details}", fault.status(), explained(model))
    }
}

fn named(models: impl Iterator<Item = Model>) -> String {
    let names = Vec::from_iter(models.map(|model| model.to_string()));
    format!("the model{} {}", if names.len() == 1 { "" } else { "s" }, listed(&names, "and"))
}

fn explained(model: Model) -> &'static str {
    match model {
        Model::Exact => "exact, where no letter is indeterminate",
        Model::M1 => "M1, where pattern and text have don't-cares",
        Model::M2 => "M2, where the pattern has sets",
        Model::M3 => "M3, where pattern and text have sets",
    }
}

impl Passed {
    fn sentence(&self) -> String {
        let Self { searches, declined, has_positions, sanitized, .. } = self;
        let what = if *has_positions { "positions" } else { "counts" };
        let declined = if *declined == 0 { String::new() } else { format!(", and {declined} declined") };
        let guard = match sanitized {
            Some(Ok(())) => "; the sanitizer found nothing".into(),
            Some(Err(reason)) => format!("; its reads were not checked, since {reason}"),
            None => String::new(),
        };
        format!("the {what} of {searches} search{}{declined}{guard}", if *searches == 1 { "" } else { "es" })
    }
}

impl Counterexample {
    /// On one line.
    pub fn sentence(&self) -> String {
        let (pattern, symptom) = match &self.symptom {
            Symptom::Wrong { pattern, expected, found } => {
                (*pattern, format!("it finds {}, not {}", response(found), response(expected)))
            }
            Symptom::Ended(end) => (0, end.detail.clone()),
        };
        format!("for {} in {} {symptom}", quoted(&self.trap.patterns[pattern]), quoted(&self.trap.text))
    }

    /// The whole counterexample, as lines for the terminal. `command` checks the contestant, and gets the flags for
    /// just this trap.
    fn lines(&self, command: &str) -> String {
        let Trap { text, patterns, has_sets, is_one_search } = &self.trap;
        let string = |letters: &[u8]| format!("{}  ({})", escaped(letters), letters.len());
        let mut lines: Vec<_> = patterns.iter().map(|pattern| ("pattern", string(pattern))).collect();
        lines.push(("text", string(text)));

        let sets = Trap::SETS.iter().map(|(letter, members)| (*letter, format!("[{}]", escaped(members))));
        let sets = sets
            .chain([(Trap::DONT_CARE, "any letter".into())])
            .filter(|(letter, _)| *has_sets && patterns.iter().flatten().chain(text).contains(letter))
            .map(|(letter, meaning)| format!("{} = {meaning}", char::from(letter)))
            .join(", ");
        lines.extend((!sets.is_empty()).then_some(("where", sets)));

        match &self.symptom {
            Symptom::Wrong { pattern, expected, found } => {
                let which =
                    if patterns.len() > 1 { format!(" (pattern {})", pattern + 1) } else { String::new() };
                lines.extend([("expected", response(expected) + &which), ("found", response(found))]);
                lines.extend(hidden_difference(expected, found));
            }
            Symptom::Ended(end) => lines.push(("outcome", end.detail.clone())),
        }

        let flag = |name: &str, letters: &[u8]| format!(" --{name}={}", shell(&escaped(letters)));
        let mut again = command.to_owned();
        again.extend(patterns.iter().map(|pattern| flag("pattern", pattern)).chain([flag("text", text)]));
        again.extend(has_sets.then_some(" --sets"));
        again.extend(is_one_search.then_some(" --together"));
        lines.push(("again", again));
        lines.iter().map(|(head, words)| format!("  {head:<10}{words}\n")).collect()
    }
}

#[test]
fn every_byte_comes_back_from_its_escaped_form() {
    let bytes: Vec<u8> = (0..=255).collect();
    assert_eq!(unescaped(&escaped(&bytes)), Ok(bytes));
    assert!([r"a\", r"\x1", r"\n", r"\x+1", r"\xéé"].iter().all(|typed| unescaped(typed).is_err()));
}

#[test]
fn a_string_that_is_cut_short_says_so() {
    let whole = "a".repeat(MOST_LETTERS);
    assert_eq!(quoted(whole.as_bytes()), format!("`{whole}`"));
    assert_eq!(quoted(&[b'a'; 3200]), format!("`{whole}…` (3200 letters)"));
}
