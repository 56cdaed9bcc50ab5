//! The files that go with the page: the evidence and the measurements as CSV, and the figure of each paper.

use indet_analysis::claims::verdict::{Comparison, Judgement, Verdict};
use indet_base::escape::{TexNames, cell, csv_file};
use indet_base::files::safe_name;
use indet_base::{Failure, Result};
use indet_drawing::{LegendPosition, Page, SANS};
use indet_results::{Interval, measurements_csv};

use super::parts::{Report, name, summary};
use crate::figures::main_claim;
use crate::sentences::answers::setting;
use crate::sentences::marks;
use crate::sentences::stretches::sweep_name;

const EVIDENCE: &str =
    "paper,claim,setting,machine,experiment,panel,x,of,to,value,low,high,published,verdict,marks";
const FIGURE: Page =
    Page { width: 340.0, most_height: 150.0, font_size: 8.0, legend: Some(LegendPosition::Right) };

/// The files beside the page, each with its name in `figures`.
pub fn files(report: &Report) -> Result<Vec<(String, Vec<u8>)>> {
    let summaries = Vec::from_iter(report.runs.iter().map(|run| (run, summary(run), marks::of_run(run))));
    let mut files = vec![
        ("evidence.csv".into(), evidence(report)),
        ("measurements.csv".into(), measurements_csv(&summaries)),
    ];
    for own in report.papers.iter().filter_map(main_claim::of_paper) {
        let (name, chart) = (safe_name(&own.run.header.experiment), main_claim::chart(own, FIGURE)?);
        let drawn = indet_drawing::files(&chart, &SANS, &TexNames::default()).map_err(Failure::Run)?;
        files.extend(drawn.map(|(ending, bytes)| (format!("finding-{name}.{ending}"), bytes)));
    }
    Ok(files)
}

fn evidence(report: &Report) -> Vec<u8> {
    let mut rows = vec![EVIDENCE.split(',').map(String::from).collect()];
    for paper in &report.papers {
        for finding in &paper.findings {
            for judgement in finding.all() {
                let words =
                    [name(paper).into(), judgement.claim.text.clone(), setting(judgement, &finding.own)];
                let marks = marks::of_run(judgement.run);
                for comparison in judgement.comparisons() {
                    let cells = cells(comparison, judgement);
                    rows.push(words.iter().chain(&cells).chain([&marks]).map(|text| cell(text)).collect());
                }
            }
        }
    }
    csv_file(&rows)
}

/// The cells of a row of the evidence, from the column `machine` on. What was not measured, or has no end, is an empty
/// cell.
fn cells(comparison: &Comparison, judgement: &Judgement) -> [String; 11] {
    let (header, Interval { value, low, high }) = (&judgement.run.header, comparison.estimate);
    let number = |number: f64| if number.is_finite() { format!("{number:.6}") } else { String::new() };
    [
        header.label.clone(),
        header.experiment.clone(),
        sweep_name(&comparison.points, header),
        if let [point] = comparison.points[..] { header.inputs[point].x.to_string() } else { String::new() },
        comparison.sides.of.join(" "),
        comparison.sides.to.join(" "),
        number(value),
        number(low),
        number(high),
        comparison.published.map(number).unwrap_or_default(),
        comparison.verdict.map_or("", Verdict::name).into(),
    ]
}
