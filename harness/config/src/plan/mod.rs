//! A config that has passed every check, with its panels and sweeps spelled out as points.
//!
//! [`checked`] has what holds for the whole experiment, and [`setup`] what one point searches.

pub mod books;
pub mod checked;
mod limits;
pub mod patterns;
pub mod portable;
pub mod setup;
pub mod text;
pub mod workload;

use std::path::Path;

use indet_base::unknown;

use self::setup::SetupSpec;
use super::file::ConfigFile;
use super::file::entry::{check_contestants, unknown_among};
use super::file::parameters::PARAMETERS;
use super::{Claim, Config, Entry, Fault, PortableConfig, Sampling, Setup, Sweep, X, fault};

const MAX_POINTS: usize = 1000;

/// All that can be known of an experiment without making its inputs.
pub struct Plan {
    pub config: Config,
    /// The config to store, with the sampling flags applied, all but `--quick`.
    pub portable: PortableConfig,
    /// Panel by panel.
    pub points: Vec<Point>,
}

pub struct Point {
    pub panel: usize,
    /// The index on each axis of the panel's sweep.
    steps: [usize; 2],
    /// Absent where the text decides it: without a sweep, and for a folder of books.
    pub x: Option<X>,
    /// The point's value on the second axis, if there is one.
    pub y: Option<X>,
    pub setup: Setup,
}

impl Plan {
    /// Paths are relative to `folder`. `known` are the contestants that come with indet.
    pub fn new(file: ConfigFile, folder: &Path, known: &[&str], sampling: Sampling) -> Result<Self, Fault> {
        // As written first: the sampling flags must not hide a fault.
        let written_points = points(&file, folder, false)?;
        check_contestants(&file, known)?;
        check_spelling(&file, known)?;
        let written = Config::try_from(file.clone())?;
        check_published(&file, written_points.len())?;
        check_claimed_values(&written)?;
        written.period()?;

        let portable =
            PortableConfig::of(&Sampling { quick: false, ..sampling }.apply(file.clone()).try_into()?);
        let file = sampling.apply(file);
        Ok(Self { points: points(&file, folder, sampling.quick)?, portable, config: file.try_into()? })
    }

    /// Moves a fault in a point's setup to where the file has that value.
    pub fn place(&self, point: &Point, fault: Fault) -> Fault {
        place(&self.config.file, point.panel, point.steps, fault)
    }

    /// A fault in a panel's `algorithms`, at the name that stands for `entry`.
    pub fn fault_in_entry(&self, panel: usize, entry: &Entry, message: String) -> Fault {
        let file = &self.config.file;
        let has_it = |typed: &String| Entry::parse(typed, file).is_ok_and(|entries| entries.contains(entry));
        let position = file.panel(panel).algorithms.iter().position(has_it).unwrap_or(0);
        fault(file.key_in(panel, &format!("algorithms.{position}")), message)
    }
}

/// A swept key has its value in the sweep.
fn place(file: &ConfigFile, panel: usize, steps: [usize; 2], fault: Fault) -> Fault {
    let mut parameters = file.panel(panel).sweep.into_iter().flat_map(Sweep::parameters);
    let swept = parameters.find(|(.., sweep)| sweep.parameter == fault.key);
    let key = swept.map_or(fault.key, |(key, axis, _)| format!("{key}.values.{}", steps[axis]));
    Fault { key: file.key_in(panel, &key), message: fault.message }
}

fn points(file: &ConfigFile, folder: &Path, is_quick: bool) -> Result<Vec<Point>, Fault> {
    let mut points = Vec::new();
    for panel in 0..file.panel_count() {
        let (spec, sweep) = (SetupSpec::of_panel(file, panel)?, file.panel(panel).sweep);
        let in_panel = |fault: Fault| Fault { key: file.key_in(panel, &fault.key), ..fault };
        let too_many =
            |key| in_panel(fault(key, format!("the config passes the limit of {MAX_POINTS} points")));

        match sweep {
            Some(sweep)
                if points.len() + sweep.axes().map(|(_, axis)| axis.values.len()).product::<usize>()
                    > MAX_POINTS =>
            {
                return Err(too_many(if sweep.by.is_some() { "sweep.by.values" } else { "sweep.values" }));
            }
            Some(sweep) => {
                sweep.check_steps().map_err(in_panel)?;
                let rows = match &sweep.by {
                    Some(by) => swept(&spec, "sweep.by", by).map_err(in_panel)?,
                    None => vec![spec],
                };
                for (row, spec) in rows.iter().enumerate() {
                    for (step, spec) in swept(spec, "sweep", sweep).map_err(in_panel)?.into_iter().enumerate()
                    {
                        let steps = [step, row];
                        let setup =
                            spec.check(folder, is_quick).map_err(|fault| place(file, panel, steps, fault))?;
                        let (x, y) =
                            (sweep.values[step].clone(), sweep.by.as_ref().map(|by| by.values[row].clone()));
                        points.push(Point { panel, steps, x: Some(x), y, setup });
                    }
                }
            }
            None => {
                let setups = spec.check(folder, is_quick).map_err(in_panel)?.one_per_book();
                points.extend(setups.into_iter().map(|setup| Point {
                    panel,
                    steps: [0; 2],
                    x: None,
                    y: None,
                    setup,
                }));
            }
        }
        if points.len() > MAX_POINTS {
            return Err(too_many("text"));
        }
    }
    Ok(points)
}

/// `spec` at each value of `sweep`, which stands at `key`.
fn swept(spec: &SetupSpec, key: &str, sweep: &Sweep) -> Result<Vec<SetupSpec>, Fault> {
    let mut specs = vec![spec.clone(); sweep.values.len()];
    for (depth, Sweep { parameter, values, .. }) in sweep.in_step().enumerate() {
        let key = key.to_owned() + &".with".repeat(depth);
        let known = || PARAMETERS.iter().map(|&(known, ..)| known);
        if !known().any(|known| known == parameter) {
            return Err(fault(format!("{key}.parameter"), unknown("parameter", parameter, known())));
        }
        for (step, (spec, value)) in specs.iter_mut().zip(values).enumerate() {
            *spec = spec
                .with(parameter, value)
                .map_err(|message| fault(format!("{key}.values.{step}"), message))?;
        }
    }
    Ok(specs)
}

/// Catches the slips of typing that only the config as written can have: an unknown algorithm, and a
/// swept value that stands twice.
fn check_spelling(file: &ConfigFile, known: &[&str]) -> Result<(), Fault> {
    for index in 0..file.panel_count() {
        let panel = file.panel(index);
        let refuse = |key: String, message| Err(fault(file.key_in(index, &key), message));

        for (position, typed) in panel.algorithms.iter().enumerate() {
            let own = file.contestants.keys().chain(file.best.keys());
            if let Some(message) = unknown_among(&Entry::parse(typed, file)?, known, own) {
                return refuse(format!("algorithms.{position}"), message);
            }
        }

        for (key, axis) in panel.sweep.into_iter().flat_map(Sweep::axes) {
            let values: Vec<_> = axis.values.iter().map(X::to_string).collect();
            if let Some(step) = (1..values.len()).find(|&step| values[..step].contains(&values[step])) {
                return refuse(
                    format!("{key}.values.{step}"),
                    format!("the value {} is listed twice", values[step]),
                );
            }
        }
    }
    Ok(())
}

/// A slip in `values` would silently narrow a claim. `--quick` changes swept lengths, so a stored config
/// cannot be held to this.
fn check_claimed_values<'a>(config: &'a Config) -> Result<(), Fault> {
    let sweeps = || config.panels.iter().filter_map(|panel| panel.sweep.as_ref());
    let xs: Vec<_> = sweeps().flat_map(|sweep| &sweep.values).collect();
    let ys: Vec<_> = sweeps().flat_map(|sweep| &sweep.by).flat_map(|by| &by.values).collect();
    let with_variants = |(index, claim): (usize, &'a Claim)| {
        [claim].into_iter().chain(&claim.variants).map(move |claim| (index, claim))
    };
    for (index, claim) in config.claims.iter().enumerate().flat_map(with_variants) {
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
    Ok(())
}

fn check_published(file: &ConfigFile, points: usize) -> Result<(), Fault> {
    for (index, table) in file.tables.iter().enumerate() {
        for (name, values) in &table.published {
            if values.len() != points || values.iter().filter_map(X::number).any(|value| !value.is_finite()) {
                return Err(fault(
                    format!("tables.{index}.published.{name}"),
                    format!("`{name}` needs {points} values, one per point; write \"-\" for a missing one"),
                ));
            }
        }
    }
    Ok(())
}
