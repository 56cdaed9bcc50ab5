//! The rows of the CSV files.
//!
//! Each format version only adds columns at the end. A run is written in the version that measured it,
//! so that merging an earlier release's shards gives what that release would have given. A run with a second
//! axis has a last column `y` in the files whose rows belong to points.

use indet_base::escape::{cell, uncell};
use indet_base::prose::joined;
use serde::Deserialize;

use super::{
    ClaimRecord, Conclusions, CountedPhase, Counts, FORMAT_VERSION, Measurement, Phase, Run, Sample, Status,
    Trial, Verified,
};

/// The names of a file's columns: those of version 1, and those that each later version added.
type Columns = [&'static str; FORMAT_VERSION as usize];

const SAMPLES: Columns = [
    "point,x,algorithm,round,prep_ns,search_ns,total_ns",
    "trial,matches,memory_bytes,text_prep_ns,reads,waited",
    "clean,megahertz,width",
    "",
];
const SUMMARY: Columns = [
    "point,panel,x,algorithm,status,matches,prep_ns,search_ns,total_ns,memory_bytes,text_prep_ns,reads,noise,verified,detail",
    "low_ns,high_ns,instructions,branches,mispredictions,l1_misses,ll_misses,period_prep_ns,period_search_ns",
    "clean,total_cycles",
    "over_budget",
];
const CLAIMS: Columns = ["claim,section,basis,caveat,finding,answer,where,evidence", "", "", ""];
/// Version 1 has no such file.
const COUNTS: Columns =
    ["point,x,algorithm,trial,phase", "instructions,branches,mispredictions,l1_misses,ll_misses", "", ""];

/// How the column `detail` stores `needs_fresh_process`: as its last clause. Released formats have these very words.
const FRESH_PROCESS: &str = "it needs a fresh process for each search, so its times include page faults";

struct CsvFile {
    writer: csv::Writer<Vec<u8>>,
    /// Without `y`.
    width: usize,
    has_y: bool,
}

impl CsvFile {
    fn new(columns: Columns, run: &Run) -> Self {
        let has_y = run.header.has_second_axis() && columns != CLAIMS;
        Self::with_columns(&columns[..run.header.format_version as usize], has_y)
    }

    fn with_columns(columns: &[&str], has_y: bool) -> Self {
        let names: Vec<_> = columns.iter().flat_map(|added| added.split_terminator(',')).collect();
        let header = names.join(",") + if has_y { ",y\n" } else { "\n" };
        Self { writer: csv::Writer::from_writer(header.into_bytes()), width: names.len(), has_y }
    }

    /// `cells` are those of the newest version, and end in `y` if the rows belong to points.
    fn push(&mut self, cells: &[String]) {
        let y = cells.last().filter(|_| self.has_y);
        self.writer
            .write_record(cells[..self.width].iter().chain(y))
            .expect("rows are equally long, and memory takes any write");
    }

    fn into_bytes(self) -> Vec<u8> {
        self.writer.into_inner().expect("memory takes any write")
    }
}

/// A missing value is an empty cell.
fn optional(value: Option<impl ToString>) -> String {
    value.map_or_else(String::new, |value| value.to_string())
}

fn y(run: &Run, point: usize) -> String {
    cell(&optional(run.header.inputs[point].y.as_ref()))
}

/// The mean over the trials.
fn mean(measurement: &Measurement, value: impl Fn(&Trial) -> Option<u64>) -> Option<u64> {
    Some(rounded_mean(&measurement.by_trial(value)?))
}

fn rounded_mean(values: &[f64]) -> u64 {
    (values.iter().sum::<f64>() / values.len() as f64).round() as u64
}

fn mean_time(measurement: &Measurement, phase: Phase) -> Option<u64> {
    mean(measurement, |trial| trial.least(phase))
}

pub fn samples(run: &Run) -> Vec<u8> {
    let mut file = CsvFile::new(SAMPLES, run);
    for (point, measurement) in run.all() {
        for (trial, trial_number) in measurement.trials.iter().zip(1_usize..) {
            for (sample, round) in trial.samples.iter().zip(1_usize..) {
                file.push(&[
                    point.to_string(),
                    cell(&run.header.inputs[point].x.to_string()),
                    cell(&measurement.algorithm),
                    round.to_string(),
                    optional(sample.prep_ns),
                    optional(sample.search_ns),
                    sample.total_ns.to_string(),
                    trial_number.to_string(),
                    optional(trial.matches),
                    optional(trial.memory_bytes),
                    optional(trial.text_prep_ns),
                    optional(trial.reads),
                    optional(sample.waited),
                    optional(sample.clean),
                    optional(sample.megahertz),
                    optional(sample.width),
                    y(run, point),
                ]);
            }
        }
    }
    file.into_bytes()
}

pub fn summary(run: &Run, conclusions: &Conclusions) -> Vec<u8> {
    let mut file = CsvFile::new(SUMMARY, run);
    summary_rows(run, conclusions).iter().for_each(|row| file.push(row));
    file.into_bytes()
}

/// The summaries of several runs as one file, with the columns of the newest version. Each run comes with its marks.
pub fn measurements(runs: &[(&Run, Conclusions, String)]) -> Vec<u8> {
    let has_y = runs.iter().any(|(run, ..)| run.header.has_second_axis());
    let columns =
        [&["machine,experiment"], &SUMMARY[..], &[if has_y { "y,marks" } else { "marks" }]].concat();
    let mut file = CsvFile::with_columns(&columns, false);
    for (run, conclusions, marks) in runs {
        for mut row in summary_rows(run, conclusions) {
            row.pop_if(|_| !has_y);
            file.push(
                &[vec![cell(&run.header.label), cell(&run.header.experiment)], row, vec![cell(marks)]]
                    .concat(),
            );
        }
    }
    file.into_bytes()
}

fn summary_rows(run: &Run, conclusions: &Conclusions) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for ((point, measurement), derived) in run.all().zip(&conclusions.derived) {
        let counted = |count: fn(&Counts) -> u64| {
            let counts = measurement.by_counted_trial(|work| Some(count(&work.search) as f64));
            optional(counts.map(|counts| rounded_mean(&counts)))
        };
        rows.push(vec![
            point.to_string(),
            cell(run.header.panel_name(point)),
            cell(&run.header.inputs[point].x.to_string()),
            cell(&measurement.algorithm),
            measurement.status.to_string(),
            optional(measurement.trials.first().and_then(|trial| trial.matches)),
            optional(mean_time(measurement, Sample::PREP)),
            optional(mean_time(measurement, Sample::SEARCH)),
            optional(mean_time(measurement, Sample::TOTAL)),
            optional(mean(measurement, |trial| trial.memory_bytes)),
            optional(mean(measurement, |trial| trial.text_prep_ns)),
            optional(mean(measurement, |trial| trial.reads)),
            optional(measurement.noise().map(|noise| format!("{noise:.3}"))),
            format!("{:?}", measurement.verified).to_lowercase(),
            cell(&joined(
                [
                    measurement.detail.as_str(),
                    if measurement.needs_fresh_process { FRESH_PROCESS } else { "" },
                ],
                "; ",
            )),
            optional(derived.total_ns.map(|total| total.low.floor())),
            optional(derived.total_ns.map(|total| total.high.ceil())),
            counted(|counts| counts.instructions),
            counted(|counts| counts.branches),
            counted(|counts| counts.mispredictions),
            counted(|counts| counts.l1_misses),
            counted(|counts| counts.ll_misses),
            optional(derived.period_prep_ns.map(f64::round)),
            optional(derived.period_search_ns.map(f64::round)),
            optional(measurement.clean_share().map(|share| format!("{share:.3}"))),
            optional(mean(measurement, Trial::cycles)),
            optional((measurement.status == Status::Timeout).then_some(measurement.over_budget)),
            y(run, point),
        ]);
    }
    rows
}

pub fn claims(run: &Run, conclusions: &Conclusions) -> Vec<u8> {
    let mut file = CsvFile::new(CLAIMS, run);
    for record in &conclusions.claims {
        let ClaimRecord { claim, answer, stretches, evidence } = record;
        let cells = [
            claim.text.as_str(),
            &claim.section,
            claim.basis.name(),
            &claim.caveat,
            &claim.finding,
            answer.name(),
            stretches,
            evidence,
        ];
        file.push(&cells.map(cell));
    }
    file.into_bytes()
}

pub fn counts(run: &Run) -> Vec<u8> {
    let mut file = CsvFile::new(COUNTS, run);
    for (point, measurement) in run.all() {
        let (x, algorithm) = (cell(&run.header.inputs[point].x.to_string()), cell(&measurement.algorithm));
        for (work, trial) in measurement.trials.iter().map_while(|trial| trial.work).zip(1_usize..) {
            for (phase, counts) in [("prep", work.prep), ("search", Some(work.search))] {
                let Some(counts) = counts else { continue };
                let place =
                    [point.to_string(), x.clone(), algorithm.clone(), trial.to_string(), phase.into()];
                file.push(
                    &[&place[..], &counts.to_array().map(|count| count.to_string()), &[y(run, point)]]
                        .concat(),
                );
            }
        }
    }
    file.into_bytes()
}

/// The columns of `summary.csv` that are read back.
#[derive(Deserialize)]
pub struct SummaryRow {
    pub point: usize,
    algorithm: String,
    status: Status,
    matches: Option<u64>,
    prep_ns: Option<u64>,
    search_ns: Option<u64>,
    total_ns: Option<u64>,
    memory_bytes: Option<u64>,
    text_prep_ns: Option<u64>,
    reads: Option<u64>,
    verified: Verified,
    detail: String,
    instructions: Option<u64>,
    over_budget: Option<bool>,
}

impl SummaryRow {
    /// The measurement, still without its samples.
    pub fn measurement(&self, format_version: u64) -> Measurement {
        let Self { status, verified, matches, memory_bytes, text_prep_ns, reads, .. } = *self;
        // Version 1 has one trial, whose counts stand only here.
        let only_trial = Trial { matches, memory_bytes, text_prep_ns, reads, ..Trial::default() };
        let detail = uncell(&self.detail);
        let other_detail = detail.strip_suffix(FRESH_PROCESS).map(|rest| rest.trim_end_matches("; "));
        Measurement {
            algorithm: uncell(&self.algorithm).into(),
            status,
            detail: other_detail.unwrap_or(detail).into(),
            needs_fresh_process: other_detail.is_some(),
            verified,
            over_budget: self.over_budget == Some(true),
            trials: if format_version == 1 && status == Status::Ok { vec![only_trial] } else { Vec::new() },
        }
    }

    /// Whether its times and counts are those of the measurement's trials.
    pub fn sums_up(&self, measurement: &Measurement) -> bool {
        let instructions = measurement.by_counted_trial(|work| Some(work.search.instructions as f64));
        [Sample::PREP, Sample::SEARCH, Sample::TOTAL].map(|phase| mean_time(measurement, phase))
            == [self.prep_ns, self.search_ns, self.total_ns]
            && instructions.map(|counts| rounded_mean(&counts)) == self.instructions
    }
}

/// The columns of `samples.csv` that are read back.
#[derive(Deserialize)]
pub struct SampleRow {
    pub point: usize,
    pub algorithm: String,
    prep_ns: Option<u64>,
    search_ns: Option<u64>,
    total_ns: u64,
    trial: Option<usize>,
    matches: Option<u64>,
    memory_bytes: Option<u64>,
    text_prep_ns: Option<u64>,
    reads: Option<u64>,
    waited: Option<f64>,
    clean: Option<bool>,
    megahertz: Option<u32>,
    width: Option<f64>,
}

impl SampleRow {
    /// Returns `None` if it has a time or a clock rate of 0, or passes over a trial.
    pub fn add_to(&self, measurement: &mut Measurement) -> Option<()> {
        let Self { prep_ns, search_ns, total_ns, waited, clean, megahertz, width, .. } = *self;
        let Self { matches, memory_bytes, text_prep_ns, reads, .. } = *self;
        if [prep_ns, search_ns, Some(total_ns), megahertz.map(u64::from)].contains(&Some(0)) {
            return None;
        }
        let index = self.trial.unwrap_or(1).checked_sub(1)?;
        if index == measurement.trials.len() {
            measurement.trials.push(Trial { matches, memory_bytes, text_prep_ns, reads, ..Trial::default() });
        }
        measurement.trials.get_mut(index)?.samples.push(Sample {
            prep_ns,
            search_ns,
            total_ns,
            waited,
            clean,
            megahertz,
            width,
        });
        Some(())
    }
}

/// A row of `counts.csv`.
#[derive(Deserialize)]
pub struct CountRow {
    pub point: usize,
    pub algorithm: String,
    trial: usize,
    phase: CountedPhase,
    instructions: u64,
    branches: u64,
    mispredictions: u64,
    l1_misses: u64,
    ll_misses: u64,
}

impl CountRow {
    /// Returns `None` if the measurement has no such trial.
    pub fn add_to(&self, measurement: &mut Measurement) -> Option<()> {
        let Self { instructions, branches, mispredictions, l1_misses, ll_misses, .. } = *self;
        let counts = Counts { instructions, branches, mispredictions, l1_misses, ll_misses };
        let trial = measurement.trials.get_mut(self.trial.checked_sub(1)?)?;
        trial.work.get_or_insert_default().add(self.phase, counts);
        Some(())
    }
}
