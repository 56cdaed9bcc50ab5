//! The answer to each finding with its reason, and what became of each paper.

use super::readings::Reading;
use super::verdicts::{sentence, word};
use super::words::{capitalised, listed};
use crate::analysis::answer::{Answer, Piece, Question};
use crate::analysis::papers::{Finding, Paper};
use crate::analysis::replay::Replay;
use crate::config::Basis;
use crate::results::Verdict;

const ANSWERS: [Answer; 4] = [Answer::Holds, Answer::Depends, Answer::Fails, Answer::Inconclusive];
/// A reason names no more exceptions. The evidence has them all.
const MOST_EXCEPTIONS: usize = 2;

/// A finding at a glance.
pub struct Summary {
    pub claim: String,
    pub published: String,
    pub today: String,
    pub answer: &'static str,
    pub reason: String,
}

impl Summary {
    pub fn of(finding: &Finding) -> Self {
        let question = finding.deciding();
        let reading = reading(question.usual());
        let busy = question.usual().run.was_busy().then(|| "The machine was busy".into());
        let reasons = [Some(reason(question)), cause(question.usual()), aside(finding), busy];
        Self {
            claim: finding.name().into(),
            published: reading.as_ref().map_or_else(|| "–".into(), Reading::published),
            today: reading.as_ref().map_or_else(|| "–".into(), Reading::today),
            answer: answer_word(question.answer(), finding.basis()),
            reason: Vec::from_iter(reasons.into_iter().flatten()).join(". ") + ".",
        }
    }
}

pub fn answer_word(answer: Answer, basis: Basis) -> &'static str {
    match answer {
        Answer::Holds => word(Verdict::Holds, basis),
        Answer::Inconclusive => word(Verdict::Inconclusive, basis),
        Answer::Depends => "depends",
        Answer::Fails => word(Verdict::Fails, basis),
    }
}

fn reading<'a>(piece: &'a Piece) -> Option<Reading<'a>> {
    let evidence = piece.judgement.outcome.as_ref().ok()?;
    Some(Reading { claim: piece.judgement.claim, evidence, header: &piece.run.header })
}

fn reason(question: &Question) -> String {
    let usual = question.usual();
    let Some(reading) = reading(usual) else {
        return format!("Not judged: {}", sentence(&usual.judgement, &usual.run.header));
    };
    let (all, tried) = (question.pieces.len(), question.tried());
    let decided = [Verdict::Holds, Verdict::Fails].into_iter().find(|&verdict| question.count(verdict) > 0);
    match (question.answer(), decided) {
        (Answer::Depends, _) => format!("On {}: {}", dependence(question), exceptions(question)),
        (Answer::Inconclusive, Some(verdict)) => format!(
            "It {} in {} of {all} settings; the {} too close to call",
            word(verdict, reading.claim.basis),
            question.count(verdict),
            if all - question.count(verdict) == 1 { "other is" } else { "others are" },
        ),
        (Answer::Inconclusive, None) => format!("{}; too close to call", reading.meaning()),
        _ if tried.is_empty() => reading.meaning(),
        _ => format!("{}; the same answer whatever {}", reading.meaning(), things(tried, "or")),
    }
}

fn dependence(question: &Question) -> String {
    things(question.depends_on(), "and")
}

/// Such as `the machine, text and code`.
fn things<'a>(changed: impl IntoIterator<Item = &'a str>, conjunction: &str) -> String {
    let (plain, others): (Vec<_>, Vec<_>) = changed.into_iter().partition(|thing| thing.starts_with("the "));
    let shortened = plain.iter().skip(1).map(|thing| &thing["the ".len()..]);
    let all = plain.first().copied().into_iter().chain(shortened).chain(others);
    listed(&Vec::from_iter(all.map(String::from)), conjunction)
}

/// Such as `it holds, but fails on novels`.
fn exceptions(question: &Question) -> String {
    let verb = |piece: &Piece| match piece.verdict() {
        Verdict::Inconclusive => "is too close to call",
        verdict => word(verdict, question.claim().basis),
    };
    let clause = |piece: &Piece| {
        let phrases = piece.setting.values().map(String::as_str);
        Vec::from_iter([verb(piece)].into_iter().chain(phrases)).join(" ")
    };
    let (baseline, mut exceptions) = question.contrast();
    // A clear verdict says more than an open one.
    exceptions.sort_by_key(|piece| piece.verdict() == Verdict::Inconclusive);
    let clauses: Vec<_> = exceptions.into_iter().take(MOST_EXCEPTIONS).map(clause).collect();
    format!("it {}, but {}", clause(baseline), clauses.join(", and "))
}

/// Only a model that a published table checks can name one.
fn cause(piece: &Piece) -> Option<String> {
    let replay = Replay::of(&piece.judgement, piece.run)?;
    let machine = &piece.run.header.period()?.name;
    ((replay.verdict(), piece.verdict()) == (Verdict::Holds, Verdict::Fails))
        .then(|| format!("The hardware has changed: it holds in a model of the {machine}"))
}

/// On a reconstructed part, which does not count.
fn aside(finding: &Finding) -> Option<String> {
    let is_against =
        |question: &Question| question.claim().basis != finding.basis() && question.answer() == Answer::Fails;
    finding.questions.iter().any(is_against).then(|| "A reconstructed part disagrees".into())
}

/// Its authors and year, if they stand before a colon.
pub fn short_name<'a>(paper: &Paper<'a>) -> &'a str {
    name(paper).split_once("): ").map_or(name(paper), |(authors, _)| &name(paper)[..=authors.len()])
}

pub fn name<'a>(paper: &Paper<'a>) -> &'a str {
    paper.name.unwrap_or("Other experiments")
}

/// What became of its main finding.
pub fn outcome(paper: &Paper) -> Option<String> {
    let finding = paper.main_finding()?;
    let (claim, question) = (format!("“{}”", finding.name()), finding.deciding());
    let is_guessed = finding.basis() == Basis::Reconstruction;
    Some(match finding.answer() {
        Answer::Holds if is_guessed => format!("Our reconstruction agrees that {claim}."),
        Answer::Fails if is_guessed => format!("Our reconstruction does not find that {claim}."),
        Answer::Holds => format!("{claim} holds."),
        Answer::Fails if cause(question.usual()).is_some() => format!("{claim} held then, but fails today."),
        Answer::Fails => format!("{claim} fails today."),
        Answer::Depends => format!("{claim} depends on {}.", dependence(question)),
        Answer::Inconclusive => format!("{claim} is too close to call."),
    })
}

/// How many of its findings have each answer.
pub fn tally(paper: &Paper) -> String {
    let subjects = [
        (Basis::Paper, "the paper's findings"),
        (Basis::Reconstruction, "our reconstructions"),
        (Basis::Ours, "our own claims"),
    ];
    let sentence = |(basis, subject)| {
        let counted = |answer| match (paper.count(basis, answer), answer_word(answer, basis)) {
            (0, _) => None,
            (count, word) if count == 1 || answer == Answer::Inconclusive => Some(format!("{count} {word}")),
            (count, word) => Some(format!("{count} {}", word.trim_end_matches('s'))),
        };
        let counts: Vec<_> = ANSWERS.into_iter().filter_map(counted).collect();
        (!counts.is_empty()).then(|| format!("{}: {}.", capitalised(subject), counts.join(", ")))
    };
    Vec::from_iter(subjects.into_iter().filter_map(sentence)).join(" ")
}
