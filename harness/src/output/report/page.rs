//! The HTML page: what became of each paper, then its findings, and then the experiments.

use super::experiments::experiment;
use super::findings;
use super::parts::{MEANING, anchor, image, machines, run_name};
use crate::analysis::papers::Paper;
use crate::basics::Result;
use crate::basics::escape::html;
use crate::output::figures::glance;
use crate::output::sentences::answers::{answer_word, name, outcome, short_name, tally};
use crate::results::Run;

pub fn as_html(runs: &[Run]) -> Result<String> {
    let papers = Paper::all(runs);
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>indet report</title>\n<style>\n{}</style>\n",
        include_str!("page.css")
    );
    page += &first_screen(&papers)?;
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

/// A card for each paper that has a main claim.
fn first_screen(papers: &[Paper]) -> Result<String> {
    let mut cards = String::new();
    for (index, paper) in papers.iter().enumerate() {
        let (Some(finding), Some(outcome)) = (paper.main_finding(), outcome(paper)) else { continue };
        let chart = finding.main_question().map(glance::of).transpose()?.flatten();
        cards += &format!(
            "<li>{}<div><h2><a href=\"#{}\">{}</a></h2>\n<p>{}{}</p>\n<p class=\"note\">{}</p></div></li>\n",
            chart.map(|chart| image(&chart, "glance", finding.name())).transpose()?.unwrap_or_default(),
            paper_anchor(index),
            html(short_name(paper)),
            findings::badge(answer_word(finding.answer(), finding.basis())),
            html(&outcome),
            html(&tally(paper)).replace(". ", ".<br>"),
        );
    }
    if cards.is_empty() {
        return Ok("<h1>Findings</h1>\n".into());
    }
    let key = glance::KEY.map(|(name, [red, green, blue])| {
        format!("<i style=\"background: rgb({red} {green} {blue})\"></i>{name}")
    });
    Ok(format!(
        "<h1>What became of the papers</h1>\n<ul class=\"papers\">\n{cards}</ul>\n\
        <p class=\"note key\">The figures show the ratio in each paper's main claim: {}. Unless they name another measure, it is of times, and \
        the first-named is faster below the black line. An upright line is the paper's crossover.</p>\n",
        key.join(", ")
    ))
}

fn paper_anchor(index: usize) -> String {
    format!("paper-{index}")
}
