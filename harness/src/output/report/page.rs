//! The HTML page: each paper's findings, and then the experiments.

use super::experiments::experiment;
use super::findings;
use super::parts::{MEANING, anchor, machines, run_name};
use crate::analysis::papers::Paper;
use crate::basics::Result;
use crate::basics::escape::html;
use crate::output::sentences::answers::{name, tally};
use crate::results::Run;

pub fn as_html(runs: &[Run]) -> Result<String> {
    let papers = Paper::all(runs);
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>indet report</title>\n<style>\n{}</style>\n",
        include_str!("page.css")
    );
    page += "<h1>Findings</h1>\n";
    page += &format!(
        "<p class=\"note\">{MEANING} {} Download the findings: {}. <a href=\"#experiments\">Go to the experiments.</a></p>\n",
        html(&machines(runs)),
        findings::as_download(&papers),
    );

    for (index, paper) in papers.iter().enumerate() {
        let id = paper_anchor(index);
        page += &format!("<h2 id=\"{id}\">{}</h2>\n<p>{}</p>\n", html(name(paper)), html(&tally(paper)));
        page += &findings::table(paper, &id, runs);
    }

    page += "<h2 id=\"experiments\">Experiments</h2>\n";
    for run in runs {
        page += &format!(
            "<details{}><summary>{}: {}</summary>\n<section id=\"{}\">\n{}</section></details>\n",
            if runs.len() == 1 { " open" } else { "" },
            run_name(run),
            html(&run.header.config.title),
            anchor(run, runs),
            experiment(run)?
        );
    }
    Ok(page + "</html>\n")
}

fn paper_anchor(index: usize) -> String {
    format!("paper-{index}")
}
