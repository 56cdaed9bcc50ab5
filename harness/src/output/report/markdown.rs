//! The tables of findings as Markdown.

use super::parts::{COLUMNS, MEANING, machines, rows};
use crate::analysis::papers::Paper;
use crate::basics::escape::markdown;
use crate::output::sentences::answers::{name, outcome, short_name, tally};
use crate::results::Run;

pub fn as_markdown(runs: &[Run]) -> String {
    let (papers, mut page) = (Paper::all(runs), "# Findings\n\n".to_owned());
    for (paper, outcome) in papers.iter().filter_map(|paper| Some((paper, outcome(paper)?))) {
        page += &format!("- **{}**: {}\n", markdown(short_name(paper)), markdown(&outcome));
    }
    page = format!(
        "{}\n\n{MEANING}\n\n{} `indet report --markdown FILE` writes this page, and `figures/index.html` with the evidence \
        and caveats of every experiment.\n",
        page.trim_end(),
        markdown(&machines(runs))
    );

    // Beside the papers' main claims, other experiments are left to the HTML page.
    let has_main = papers.iter().any(|paper| paper.main_finding().is_some());
    for paper in papers.iter().filter(|paper| !(has_main && paper.is_ours())) {
        page += &format!("\n## {}\n\n{}\n\n", markdown(name(paper)), tally(paper));
        page += &format!("| {} |\n|{}\n", COLUMNS.join(" | "), "---|".repeat(COLUMNS.len()));
        for row in rows(paper) {
            let [claim, published, today, answer, reason] = row.map(|cell| markdown(&cell));
            page += &format!("| {claim} | {published} | {today} | **{answer}** | {reason} |\n");
        }
    }
    page
}
