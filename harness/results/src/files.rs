//! The files of a finished run.

use std::fs;
use std::path::Path;

use indet_base::escape::uncell;
use indet_base::{Failure, Result};
use indet_config::Entry;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::columns::{self, CountRow, SampleRow, SummaryRow};
use super::{Conclusions, FORMAT_VERSION, Header, Measurement, Run, Status, transit};

/// The names of all the files that a run may have.
pub const NAMES: [&str; 5] = ["run.json", "samples.csv", "summary.csv", "claims.csv", "counts.csv"];

pub fn json(value: &impl Serialize) -> Vec<u8> {
    (serde_json::to_string_pretty(value).expect("all keys are strings") + "\n").into_bytes()
}

/// The name and content of each file.
pub fn contents(run: &Run, conclusions: &Conclusions) -> Vec<(&'static str, Vec<u8>)> {
    #[derive(Serialize)]
    struct RunJson<'a> {
        #[serde(flatten)]
        header: &'a Header,
        /// Whether the run is busy. That follows from the samples, so it is never read back.
        #[serde(skip_serializing_if = "Option::is_none")]
        busy: Option<bool>,
    }
    let busy = (run.header.format_version > 1).then(|| run.was_busy());
    let mut files = vec![
        ("samples.csv", columns::samples(run)),
        ("summary.csv", columns::summary(run, conclusions)),
        ("claims.csv", columns::claims(run, conclusions)),
        ("run.json", json(&RunJson { header: &run.header, busy })),
    ];
    files.extend(run.header.explained.is_some().then(|| ("counts.csv", columns::counts(run))));
    files
}

pub fn read(folder: &Path) -> Result<Run> {
    let file = |name| {
        let content = fs::read(folder.join(name)).map_err(|error| format!("{name}: {error}"))?;
        transit::pointer_fault(&content).map_or(Ok(content), |fault| Err(format!("{name}: {fault}")))
    };
    Run::parse(file).map_err(|message| {
        Failure::Input(format!("cannot read the results in {}: {message}", folder.display()))
    })
}

pub fn parse_header(bytes: &[u8]) -> Result<Header, String> {
    let damaged = |error: serde_json::Error| format!("run.json is damaged: {error}");
    let tree: serde_json::Value = serde_json::from_slice(bytes).map_err(damaged)?;
    let header: Header = match tree["format_version"].as_u64() {
        Some(1..=FORMAT_VERSION) => serde_json::from_slice(bytes).map_err(damaged)?,
        Some(newer @ 1..) => {
            return Err(format!(
                "they have format version {newer}, newer than this indet's {FORMAT_VERSION}; upgrade indet"
            ));
        }
        _ => return Err("run.json is damaged: it has no valid `format_version`".into()),
    };
    let is_sound = header.shard.is_none_or(|shard| (1..=shard.of).contains(&shard.index))
        && header.inputs.iter().all(|input| {
            input.panel < header.config.panels.len()
                && ![input.letters, input.patterns, input.repeats, input.trials].contains(&0)
        });
    let period_fault = header.period().and_then(|period| period.check().err());
    if let Some(fault) = period_fault {
        Err(format!("run.json is damaged: {fault}"))
    } else if header.study.as_ref().is_some_and(|study| !study.stays_within()) {
        Err("run.json is damaged: a path of its study leads out of the folder, or to no file of it".into())
    } else if is_sound && !header.inputs.is_empty() {
        Ok(header)
    } else {
        Err("run.json is damaged: its shard or inputs are impossible".into())
    }
}

fn rows<Row: DeserializeOwned>(name: &str, bytes: &[u8]) -> Result<Vec<Row>, String> {
    if !bytes.ends_with(b"\n") {
        return Err(format!("{name} is damaged: it is cut short"));
    }
    csv::Reader::from_reader(bytes)
        .deserialize()
        .collect::<Result<_, _>>()
        .map_err(|error| format!("{name} is damaged: {error}"))
}

impl Run {
    /// `algorithm` is as a cell has it.
    fn measurement_mut(&mut self, point: usize, algorithm: &str) -> Option<&mut Measurement> {
        self.measurements
            .get_mut(point)?
            .iter_mut()
            .find(|measurement| measurement.algorithm == uncell(algorithm))
    }

    /// Reads the files that `file` gives by name, and checks them against each other.
    pub fn parse(file: impl Fn(&'static str) -> Result<Vec<u8>, String>) -> Result<Self, String> {
        let header = parse_header(&file("run.json")?)?;
        let summary: Vec<SummaryRow> = rows("summary.csv", &file("summary.csv")?)?;
        let points = vec![Vec::new(); header.inputs.len()];
        let mut run = Self::new(header, points);
        // The header is line 1.
        let stray = |name, index: usize| {
            format!("{name} is damaged: line {} belongs to no point of the run", index + 2)
        };

        for (index, row) in summary.iter().enumerate() {
            let at_point = run.measurements.get_mut(row.point).ok_or_else(|| stray("summary.csv", index))?;
            at_point.push(row.measurement(run.header.format_version));
        }
        for (index, row) in rows::<SampleRow>("samples.csv", &file("samples.csv")?)?.iter().enumerate() {
            let measurement = run.measurement_mut(row.point, &row.algorithm);
            measurement
                .and_then(|measurement| row.add_to(measurement))
                .ok_or_else(|| stray("samples.csv", index))?;
        }
        if run.header.explained.is_some() {
            for (index, row) in rows::<CountRow>("counts.csv", &file("counts.csv")?)?.iter().enumerate() {
                let measurement = run.measurement_mut(row.point, &row.algorithm);
                measurement
                    .and_then(|measurement| row.add_to(measurement))
                    .ok_or_else(|| stray("counts.csv", index))?;
            }
        }

        for (point, measurements) in run.measurements.iter().enumerate() {
            check_point(&run.header, point, measurements)?;
        }
        let differing = run.all().zip(&summary).position(|((_, measurement), row)| !row.sums_up(measurement));
        match differing {
            None => Ok(run),
            Some(index) => Err(format!(
                "summary.csv, samples.csv or counts.csv is damaged: line {} of the summary does not follow from the others",
                index + 2
            )),
        }
    }
}

/// Checks that a point has every contestant, and every contestant all its samples.
fn check_point(header: &Header, point: usize, measurements: &[Measurement]) -> Result<(), String> {
    let input = &header.inputs[point];
    let entries = if header.has_point(point) { &header.config.panels[input.panel].entries[..] } else { &[] };
    if !entries
        .iter()
        .map(Entry::name)
        .eq(measurements.iter().map(|measurement| measurement.algorithm.clone()))
    {
        return Err(format!("summary.csv is damaged: point {point} does not have the config's algorithms"));
    }
    match measurements.iter().find(|measurement| !is_whole(measurement, input.trials, input.repeats)) {
        Some(Measurement { algorithm, .. }) => Err(format!(
            "samples.csv is damaged: `{algorithm}` does not have {} trial(s) of {} samples at point {point}",
            input.trials, input.repeats
        )),
        None => Ok(()),
    }
}

/// Whether it has all its samples, or else a status that explains why it has none.
pub fn is_whole(measurement: &Measurement, trials: usize, repeats: usize) -> bool {
    let wanted = if measurement.status == Status::Ok { trials } else { 0 };
    measurement.trials.len() == wanted
        && measurement.trials.iter().all(|trial| trial.samples.len() == repeats)
}
