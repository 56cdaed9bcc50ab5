//! A paper's table of findings, in which a click opens the evidence for each.

use indet_analysis::claims::finding::{Finding, Paper};
use indet_base::escape::html;
use indet_drawing::{LegendPosition, Page};
use indet_results::Answer;

use super::parts::{Report, anchor, drawn, run_name};
use crate::figures::evidence;
use crate::sentences::answers::{COLUMNS, FindingRow, setting_and_machine};

const PLOT: Page =
    Page { width: 460.0, most_height: f64::INFINITY, font_size: 7.0, legend: Some(LegendPosition::Below) };

pub fn badge(answer: Answer) -> String {
    format!("<span class=\"answer {0}\">{0}</span>", answer.name())
}

pub fn table(paper: &Paper, report: &Report) -> String {
    let head = String::from_iter(COLUMNS.map(|column| format!("<th>{column}</th>")));
    let mut body = String::new();
    for finding in &paper.findings {
        let row = report.row(finding);
        let cell = |(column, text)| format!("<td data-column=\"{column}\">{}</td>", html(text));
        body += &format!(
            "<tr><td>{}</td><td>{}</td>{}</tr>\n<tr class=\"evidence\"><td colspan=\"{}\">\
            <details><summary>Evidence</summary>\n{}</details></td></tr>\n",
            html(&row.claim),
            badge(row.answer),
            String::from_iter(COLUMNS.into_iter().zip(row.cells()).skip(2).map(cell)),
            COLUMNS.len(),
            evidence(finding, report),
        );
    }
    format!("<table class=\"findings\">\n<thead><tr>{head}</tr></thead>\n<tbody>\n{body}</tbody></table>\n")
}

/// The caveat, the plot, and each setting in words with a link to its experiment.
fn evidence(finding: &Finding, report: &Report) -> String {
    let (claim, mut part) = (finding.own.claim, String::new());
    if !claim.caveat.is_empty() {
        part += &format!("<p>Caveat: {}</p>\n", html(&claim.caveat));
    }
    if let Some(chart) = evidence::of(finding, PLOT) {
        part += &drawn(chart, &claim.text);
    }
    part += "<ul>\n";
    for judgement in finding.all() {
        let FindingRow { answer, stretches, measured, .. } = FindingRow::alone(judgement);
        part += &format!(
            "<li>{}<strong>{}</strong>: {}. {} <a href=\"#{}\">{}</a></li>\n",
            badge(answer),
            html(&setting_and_machine(judgement, &finding.own)),
            html(&stretches),
            if measured.is_empty() { measured } else { html(&measured) + "." },
            anchor(judgement.run, report.runs),
            run_name(judgement.run),
        );
    }
    part + "</ul>\n"
}
