//! What a config must pass before it is run: limits, keys that do not go together, and slips of typing.
//!
//! A stored config opens without these checks, so they may become stricter.

use indet_algorithms::Pattern;
use indet_base::unknown;
use indet_corpora::{MAX_PATTERN_LETTERS, MAX_PATTERNS, MAX_TEXT};
use indet_input::alphabets::Base;
use itertools::Itertools;
use serde_json::json;

use crate::file::entry::{check_are_known, check_contestants};
use crate::file::inputs::{PatternSpec, TextSpec};
use crate::file::parameters::PARAMETERS;
use crate::{AlphabetSpec, Config, ConfigFile, Fault, PatternSource, RandomLetters, Rate, Sweep, X, fault};

pub const MAX_POINTS: usize = 1000;
pub const MAX_REPEATS: usize = 10_000;
pub const MAX_TRIALS: usize = 1000;

/// The config, if it is fit to be run.
pub fn checked(file: ConfigFile) -> Result<Config, Fault> {
    check_contestants(&file)?;
    for (index, panel) in file.each_panel().enumerate() {
        check_are_known("algorithms", &panel.algorithms, &file)
            .and_then(|()| check_sweep(&panel))
            .map_err(|fault| file.in_panel(index, fault))?;
    }
    let config = Config::new(file, check_point)?;
    config.period()?;
    // A quick run has other swept lengths than its claims name.
    if !config.file.quick {
        check_claimed_values(&config)?;
    }
    Ok(config)
}

impl Config {
    /// Checks what needs all the points, the books too. A stored run that `is_repeated` may have been made before
    /// a slip was refused.
    pub fn check_points(&self, is_repeated: bool) -> Result<(), Fault> {
        let points = self.points.len();
        if points > MAX_POINTS {
            return Err(fault("text", format!("the config passes the limit of {MAX_POINTS} points")));
        }
        for (index, table) in self.file.tables.iter().enumerate() {
            for (name, values) in &table.published {
                if values.len() != points
                    || values.iter().filter_map(X::number).any(|value| !value.is_finite())
                {
                    let message = format!(
                        "`{name}` needs {points} values, one per point; write \"-\" for a missing one"
                    );
                    return Err(fault(format!("tables.{index}.published.{name}"), message));
                }
            }
        }
        for point in self.points.iter().filter(|_| !is_repeated) {
            let sweep = self.panels[point.panel].sweep.as_ref();
            let has_own_letters =
                matches!(point.setup.patterns.source, PatternSource::Random { letters: Some(_), .. });
            if has_own_letters && sweep.is_some_and(|sweep| sweep.varies("text.random")) {
                let message = "`text.random` is swept, but the patterns would keep the letters of `patterns.random`. \
                    Write `random = true` there to draw them from the text's letters, or give each text a panel to keep them";
                return Err(self.in_point(point, fault("patterns.random", message)));
            }
        }
        Ok(())
    }
}

fn check_sweep(panel: &ConfigFile) -> Result<(), Fault> {
    let known = || PARAMETERS.iter().map(|&(known, ..)| known);
    for (key, _, Sweep { parameter, .. }) in panel.sweep.iter().flat_map(Sweep::parameters) {
        if !known().contains(parameter.as_str()) {
            return Err(fault(format!("{key}.parameter"), unknown("parameter", parameter, known())));
        }
    }
    // Short lengths may have become one in a quick run.
    for (key, axis) in panel.sweep.iter().flat_map(Sweep::axes).filter(|_| !panel.quick) {
        let values = axis.values.iter().map(X::to_string).enumerate();
        if let Some((step, value)) = values.duplicates_by(|(_, value)| value.clone()).next() {
            return Err(fault(format!("{key}.values.{step}"), format!("the value {value} is listed twice")));
        }
    }
    Ok(())
}

/// A slip in `values` would silently narrow a claim.
fn check_claimed_values(config: &Config) -> Result<(), Fault> {
    let xs = Vec::from_iter(config.points.iter().flat_map(|point| &point.x));
    let ys = Vec::from_iter(config.points.iter().flat_map(|point| &point.y));
    for (index, claim) in config.claims.iter().enumerate() {
        for claim in [claim].into_iter().chain(&claim.variants) {
            for (key, claimed, swept, axis) in
                [("values", &claim.values, &xs, "sweep"), ("y", &claim.y, &ys, "second axis")]
            {
                if let Some(value) =
                    claimed.iter().flatten().find(|value| !swept.iter().any(|x| x.is_same(value)))
                {
                    return Err(fault(
                        format!("claims.{index}.{key}"),
                        format!("no {axis} has the value {value}"),
                    ));
                }
            }
        }
    }
    Ok(())
}

fn check_point(point: &ConfigFile) -> Result<(), Fault> {
    within("repeats", Some(point.repeats), MAX_REPEATS)?;
    within("trials", Some(point.trials), MAX_TRIALS)?;
    point.text.iter().try_for_each(check_text)?;
    point.patterns.iter().try_for_each(check_patterns)?;
    check_sets(&point.alphabet)
}

fn check_text(spec: &TextSpec) -> Result<(), Fault> {
    within("text.length", spec.length, MAX_TEXT)?;
    within("text.copies", spec.copies, MAX_TEXT)?;
    within("text.wrap", spec.wrap, MAX_TEXT)?;
    if let Some(RandomLetters::Count(count @ (..2 | 257..))) = spec.random {
        return Err(fault("text.random", format!("an alphabet has 2 to 256 letters, not {count}")));
    }
    check_source("text", &json!(spec), ["corpus", "file", "folder", "random", "periodic", "fibonacci"])?;
    check_one_amount("text", spec.indeterminacy, spec.indeterminate_letters)?;

    let is_generated = spec.random.is_some() || spec.periodic.is_some() || spec.fibonacci.is_some();
    match spec.stretch.map(|_| "stretch").or(spec.wrap.map(|_| "wrap")) {
        _ if spec.format.is_some() && spec.file.is_none() => {
            Err(fault("text.format", "`format` needs a `file`"))
        }
        Some(key) if is_generated => {
            Err(fault(format!("text.{key}"), format!("`{key}` needs a `corpus`, `file` or `folder`")))
        }
        _ => Ok(()),
    }
}

fn check_patterns(spec: &PatternSpec) -> Result<(), Fault> {
    within("patterns.count", spec.count, MAX_PATTERNS)?;
    within("patterns.placements", spec.placements, MAX_PATTERNS)?;
    within("patterns.length", spec.length, Pattern::MAX_LENGTH)?;
    within("patterns.min_length", spec.min_length, Pattern::MAX_LENGTH)?;
    within("patterns.max_length", spec.max_length, Pattern::MAX_LENGTH)?;
    check_source("patterns", &json!(spec), ["list", "file", "corpus", "from", "random", "periodic"])?;
    check_one_amount("patterns", spec.indeterminacy, spec.indeterminate_letters)?;

    let is_listed = spec.list.is_some() || spec.file.is_some() || spec.corpus.is_some();
    let is_periodic = spec.periodic.is_some();
    let has_range = spec.min_length.is_some() || spec.max_length.is_some();
    let misplaced = [
        ("length", spec.length.is_some() && (is_listed || has_range)),
        ("count", spec.count.is_some() && is_periodic),
        ("columns", spec.columns.is_some() && spec.file.is_none()),
        ("skip", spec.skip.is_some() && spec.from.is_none()),
        ("prefix", spec.prefix.is_some() && !is_periodic),
        ("suffix", spec.suffix.is_some() && !is_periodic),
    ];
    let letters = spec.count.unwrap_or(1) * spec.length.or(spec.max_length).unwrap_or(0);
    if let Some((key, _)) = misplaced.into_iter().find(|&(_, is_misplaced)| is_misplaced) {
        Err(fault(
            format!("patterns.{key}"),
            format!("`{key}` does not go with the other keys of this [patterns] table"),
        ))
    } else if spec.max_length.is_some() && spec.min_length > spec.max_length {
        Err(fault("patterns.min_length", "`min_length` is above `max_length`"))
    } else if !is_listed && letters > MAX_PATTERN_LETTERS {
        Err(fault(
            "patterns.count",
            format!("the patterns pass the limit of {MAX_PATTERN_LETTERS} letters in all"),
        ))
    } else {
        Ok(())
    }
}

/// What depends on the text's letters is checked when they are known.
fn check_sets(spec: &AlphabetSpec) -> Result<(), Fault> {
    within("alphabet.sets", spec.sets, 254)?;
    if spec.sets.is_some() && spec.base.is_some_and(|base| base != Base::Text) {
        let message =
            "`sets` needs the `text` alphabet; `dna` and `protein` have their own indeterminate letters";
        return Err(fault("alphabet.sets", message));
    }
    let message = match spec.set_size.map(|size| size.ends()) {
        Some(_) if spec.sets.is_none() => "`set_size` needs `sets`, the number of such letters",
        Some([..2, _]) => "an indeterminate letter has at least 2 members",
        Some(ends) if !ends.is_sorted() => "the least size comes first",
        _ => return Ok(()),
    };
    Err(fault("alphabet.set_size", message))
}

fn within(key: &str, value: Option<usize>, most: usize) -> Result<(), Fault> {
    match value {
        Some(0) => Err(fault(key, format!("`{key}` must be at least 1"))),
        Some(value) if value > most => {
            Err(fault(key, format!("`{key}` is {value}, above the limit of {most}")))
        }
        _ => Ok(()),
    }
}

/// Checks that a `table` has at most one of the `keys` that name a source, and that this gives letters.
fn check_source(table: &str, spec: &serde_json::Value, keys: [&str; 6]) -> Result<(), Fault> {
    let mut given = keys.into_iter().filter(|&key| !spec[key].is_null() && spec[key] != false);
    let Some(key) = given.next() else { return Ok(()) };
    // A character of several bytes would be torn apart, or count several times.
    let letters = spec[key].as_str().filter(|_| matches!(key, "random" | "periodic")).unwrap_or_default();
    let (key, message) = match (given.next(), letters.chars().find(|letter| !letter.is_ascii())) {
        (Some(second), _) => (second, format!("[{table}] takes `{key}` or `{second}`, not both")),
        _ if spec[key] == "" || spec[key] == json!([]) => (key, format!("`{table}.{key}` is empty")),
        (_, Some(letter)) => {
            (key, format!("a letter is a byte, and `{letter}` has {}; use ASCII letters", letter.len_utf8()))
        }
        _ => return Ok(()),
    };
    Err(fault(format!("{table}.{key}"), message))
}

/// A table gives its indeterminate letters as a rate or as a number.
fn check_one_amount(table: &str, Rate(rate): Rate, number: Option<usize>) -> Result<(), Fault> {
    if rate > 0.0 && number.is_some() {
        let message = format!("[{table}] takes `indeterminacy` or `indeterminate_letters`, not both");
        return Err(fault(format!("{table}.indeterminate_letters"), message));
    }
    Ok(())
}
