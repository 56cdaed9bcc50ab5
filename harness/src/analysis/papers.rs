//! The claims of many runs, by paper and finding.

use super::answer::{Answer, Piece, Question};
use super::judge::judge;
use crate::config::{Basis, Claim};
use crate::results::Run;

/// The findings of one paper, or of the experiments that name none.
pub struct Paper<'a> {
    pub name: Option<&'a str>,
    /// The paper's own come first, and of those the main one.
    pub findings: Vec<Finding<'a>>,
}

/// Claims that are answered and tallied as one.
pub struct Finding<'a> {
    /// At least one, by basis.
    pub questions: Vec<Question<'a>>,
}

impl<'a> Finding<'a> {
    pub fn name(&self) -> &'a str {
        &self.questions[0].claim().finding
    }

    pub fn basis(&self) -> Basis {
        self.questions[0].claim().basis
    }

    /// The first with the worst answer. A reconstructed part cannot count against what the paper itself measured.
    pub fn deciding(&self) -> &Question<'a> {
        let counted = self.questions.iter().filter(|question| question.claim().basis == self.basis());
        counted.rev().max_by_key(|question| question.answer()).unwrap_or(&self.questions[0])
    }

    pub fn answer(&self) -> Answer {
        self.deciding().answer()
    }

    pub fn main_question(&self) -> Option<&Question<'a>> {
        self.questions.iter().find(|question| question.claim().is_main)
    }
}

impl<'a> Paper<'a> {
    /// Those with a main claim come first, and those with none but our own last.
    pub fn all(runs: &'a [Run]) -> Vec<Self> {
        let pieces = runs.iter().flat_map(|run| pieces(run, claims_for(run, runs)));
        let mut papers =
            Vec::from_iter(grouped(pieces, |piece| paper_of(piece.run)).into_iter().map(Self::of));
        papers.sort_by_key(|paper| {
            (paper.main_finding().is_none(), paper.name.is_none(), paper.is_ours(), paper.name)
        });
        papers
    }

    fn of(pieces: Vec<Piece<'a>>) -> Self {
        let name = paper_of(pieces[0].run);
        let asked = |piece: &Piece<'a>| {
            let claim = piece.judgement.claim;
            (&claim.finding, &claim.text, claim.basis)
        };
        let questions = grouped(pieces, asked).into_iter().map(Question::new);

        let mut findings = Vec::new();
        for mut questions in grouped(questions, |question| &question.claim().finding) {
            questions.sort_by_key(|question| question.claim().basis);
            findings.push(Finding { questions });
        }
        findings.sort_by_key(|finding| (finding.main_question().is_none(), finding.basis()));
        Self { name, findings }
    }

    /// Whether it has no claims but our own.
    pub fn is_ours(&self) -> bool {
        self.findings.iter().all(|finding| finding.basis() == Basis::Ours)
    }

    pub fn main_finding(&self) -> Option<&Finding<'a>> {
        self.findings.iter().find(|finding| finding.main_question().is_some())
    }

    pub fn count(&self, basis: Basis, answer: Answer) -> usize {
        self.findings.iter().filter(|finding| (finding.basis(), finding.answer()) == (basis, answer)).count()
    }
}

fn paper_of(run: &Run) -> Option<&str> {
    run.header.config.paper.as_deref()
}

/// Those of the experiment's latest full run, so that every machine is asked the same.
fn claims_for<'a>(run: &'a Run, all: &'a [Run]) -> &'a [Claim] {
    let is_same =
        |other: &&Run| other.header.experiment == run.header.experiment && paper_of(other) == paper_of(run);
    let latest = all.iter().filter(is_same).max_by_key(|other| (!other.header.quick, &other.header.date));
    &latest.unwrap_or(run).header.config.claims
}

/// A shard has too few points for any.
fn pieces<'a>(run: &'a Run, claims: &'a [Claim]) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    for claim in claims.iter().filter(|_| run.header.shard.is_none()) {
        let mut judgement = judge(claim, run, None);
        let variants = std::mem::take(&mut judgement.variants);
        pieces.extend([judgement].into_iter().chain(variants).map(|judgement| Piece::new(run, judgement)));
    }
    pieces
}

/// In the order in which each key first appears.
fn grouped<T, Key: PartialEq>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> Key) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        match groups.iter_mut().find(|group| key(&group[0]) == key(&item)) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tests::run;

    const LEADS: &str = "form = 'ordering'\norder = ['a', 'b']\n";

    /// `a` takes `time` where `b` takes 100, and each may be a tenth slower.
    fn on(label: &str, setting: &str, time: u64) -> Run {
        let mut run = run(&format!("{LEADS}[setting]\n{setting}"), [time; 4], [100; 4]);
        (run.header.label, run.header.experiment) = (label.into(), format!("of {setting}"));
        run
    }

    fn answer(runs: &[Run]) -> (Answer, String) {
        let papers = Paper::all(runs);
        let question = papers[0].findings[0].deciding();
        (question.answer(), Vec::from_iter(question.depends_on()).join(" "))
    }

    #[test]
    fn an_answer_needs_all_its_evidence_to_agree() {
        for (times, expected) in [
            ([50, 80], Answer::Holds),
            ([120, 200], Answer::Fails),
            ([80, 120], Answer::Depends),
            ([50, 100], Answer::Depends),
            ([200, 100], Answer::Depends),
            // These intervals overlap, so no difference is shown.
            ([88, 95], Answer::Inconclusive),
            ([98, 102], Answer::Inconclusive),
        ] {
            assert_eq!(answer(&[on("one", "", times[0]), on("two", "", times[1])]).0, expected, "{times:?}");
        }
    }

    #[test]
    fn it_depends_on_what_changes_the_verdict_and_on_nothing_else() {
        let (text, both) = ("text = 'x'", "text = 'x'\nflags = 'y'");
        let runs = [on("one", "", 50), on("two", "", 50), on("one", text, 200), on("one", both, 200)];
        assert_eq!(answer(&runs), (Answer::Depends, "text".into()));
        assert_eq!(Paper::all(&runs)[0].findings[0].deciding().contrast().1.len(), 1);

        let runs = [on("one", "", 50), on("two", "", 200), on("one", text, 50), on("one", both, 200)];
        assert_eq!(answer(&runs), (Answer::Depends, "flags the machine".into()));
    }

    #[test]
    fn the_exceptions_show_what_it_depends_on() {
        // The usual piece overlaps both others, and those differ in their flags alone.
        let runs =
            [on("one", "", 100), on("one", "text = 'x'", 88), on("one", "text = 'x'\nflags = 'y'", 114)];
        let papers = Paper::all(&runs);
        let (baseline, exceptions) = papers[0].findings[0].deciding().contrast();
        let shown = [baseline].into_iter().chain(exceptions);
        assert_eq!(Vec::from_iter(shown.map(|piece| piece.setting.len())), [1, 2]);
        assert_eq!(answer(&runs), (Answer::Depends, "flags".into()));
    }

    #[test]
    fn a_crossover_with_an_open_end_disagrees_with_one_before_its_other_end() {
        let claim = "form = 'crossover'\nof = 'a'\nto = 'b'\nat = 1.5\nwithin = 0.5";
        let mut runs = [[50, 50, 98, 98], [150; 4]].map(|times| run(claim, times, [100; 4]));
        runs[1].header.label = "other".into();
        assert_eq!(answer(&runs), (Answer::Depends, "the machine".into()));
    }

    #[test]
    fn a_quick_run_counts_only_where_there_is_no_other() {
        let mut runs = [on("one", "", 50), on("two", "", 200)];
        runs[1].header.quick = true;
        assert_eq!([answer(&runs).0, answer(&runs[1..]).0], [Answer::Holds, Answer::Fails]);
    }

    #[test]
    fn an_earlier_run_is_asked_the_claims_of_the_latest() {
        let mut earlier = run("form = 'flatness'\nof = 'a'\nmax = 2", [200; 4], [100; 4]);
        (earlier.header.experiment, earlier.header.date) = ("of ".into(), "2000".into());
        assert_eq!(answer(&[earlier, on("latest", "", 50)]), (Answer::Depends, "the machine".into()));
    }
}
