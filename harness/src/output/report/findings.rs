//! A paper's table of findings, in which a click opens the evidence for each.

use super::parts::{COLUMNS, anchor, download, rows, run_name};
use crate::analysis::answer::{Piece, Question};
use crate::analysis::papers::Paper;
use crate::basics::escape::html;
use crate::output::sentences::answers::{answer_word, name};
use crate::output::sentences::period_verdicts::period_record;
use crate::output::sentences::verdicts::{in_words, sentence, word};
use crate::output::tables::table::{Cell, Table};
use crate::results::{PeriodRecord, Run};

pub fn badge(word: &str) -> String {
    format!("<span class=\"verdict {word}\">{word}</span>")
}

/// Its anchors begin with `id`.
pub fn table(paper: &Paper, id: &str, runs: &[Run]) -> String {
    let head = String::from_iter(COLUMNS.map(|column| format!("<th>{column}</th>")));
    let mut body = String::new();
    for (index, (finding, row)) in paper.findings.iter().zip(rows(paper)).enumerate() {
        let [claim, published, today, answer, reason] = row.map(|cell| html(&cell));
        body += &format!(
            "<tr><td>{claim}</td><td>{published}</td><td>{today}</td><td>{}</td>\
            <td>{reason} <a href=\"#{id}-{index}\">Evidence</a></td></tr>\n\
            <tr class=\"evidence\" id=\"{id}-{index}\"><td colspan=\"{}\">\n{}</td></tr>\n",
            badge(&answer),
            COLUMNS.len(),
            String::from_iter(finding.questions.iter().map(|question| evidence(question, runs))),
        );
    }
    format!("<table class=\"findings\">\n<thead><tr>{head}</tr></thead>\n<tbody>\n{body}</tbody></table>\n")
}

fn evidence(question: &Question, runs: &[Run]) -> String {
    let (claim, usual) = (question.claim(), question.usual());
    let section = if claim.section.is_empty() { String::new() } else { format!(" ({})", claim.section) };
    let mut part = format!(
        "<p>{}<strong>{}</strong>{}</p>\n<ul>\n{}</ul>\n",
        badge(answer_word(question.answer(), claim.basis)),
        html(&claim.text),
        html(&section),
        String::from_iter(question.pieces.iter().map(|piece| item(piece, runs))),
    );
    if let Some(PeriodRecord { conclusion, evidence, .. }) = period_record(&usual.judgement, usual.run) {
        part += &format!("<p class=\"note\">Then and now: {conclusion}. {}</p>\n", html(&evidence));
    }
    if !claim.caveat.is_empty() {
        part += &format!("<p class=\"note\">Caveat: {}</p>\n", html(&claim.caveat));
    }
    part
}

fn item(piece: &Piece, runs: &[Run]) -> String {
    let (run, claim) = (piece.run, piece.judgement.claim);
    let setting =
        if claim.setting.is_empty() { String::new() } else { format!(", {}", in_words(&claim.setting)) };
    format!(
        "<li>{}<a href=\"#{}\">{}</a>{}: {}</li>\n",
        badge(word(piece.verdict(), claim.basis)),
        anchor(run, runs),
        run_name(run),
        html(&setting),
        html(&sentence(&piece.judgement, &run.header)),
    )
}

/// A link to the tables of all the `papers`.
pub fn as_download(papers: &[Paper]) -> String {
    let mut table = Table { labels: 1, ..Table::default() };
    table.header.extend(["Paper"].into_iter().chain(COLUMNS).map(String::from));
    for paper in papers {
        let with_paper =
            |row: [String; 5]| [Cell::from(name(paper))].into_iter().chain(row.map(Cell::from)).collect();
        table.rows.extend(rows(paper).into_iter().map(with_paper));
    }
    download("findings.csv", table.csv().as_bytes())
}
