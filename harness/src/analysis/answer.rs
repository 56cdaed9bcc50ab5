//! The answer to one claim, from its verdicts in every setting and on every machine.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::verdict::{Evidence, Judgement};
use crate::config::{Claim, Setting};
use crate::results::{Run, Verdict};

/// Ordered so that the answer to several claims together is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Answer {
    Holds,
    Inconclusive,
    Depends,
    Fails,
}

/// The verdict of one run in one setting.
pub struct Piece<'a> {
    pub run: &'a Run,
    pub judgement: Judgement<'a>,
    /// The claim's own, and how the run differs from that of the first piece.
    pub setting: Setting,
}

impl<'a> Piece<'a> {
    pub(super) fn new(run: &'a Run, judgement: Judgement<'a>) -> Self {
        let (mut setting, changes) = (judgement.claim.setting.clone(), &run.header.changes);
        if !changes.is_empty() {
            setting.insert("the command line".into(), format!("with {}", changes.join(" and ")));
        }
        Self { run, judgement, setting }
    }

    pub fn verdict(&self) -> Verdict {
        self.judgement.verdict()
    }

    /// An inconclusive verdict may be merely less precise. It disagrees only if the intervals are apart.
    fn disagrees_with(&self, other: &Self) -> bool {
        let (better, worse) = if self.verdict() < other.verdict() { (self, other) } else { (other, self) };
        match (better.verdict(), worse.verdict()) {
            (Verdict::Holds, Verdict::Fails) => true,
            (one, other) if one == other => false,
            _ => better
                .evidence()
                .zip(worse.evidence())
                .is_some_and(|(better, worse)| better.is_clear_of(worse)),
        }
    }

    /// Absent if its worst condition may be one of the exceptions that the claim allows.
    fn evidence(&self) -> Option<&Evidence> {
        self.judgement.outcome.as_ref().ok().filter(|_| self.judgement.claim.share == 1.0)
    }

    /// What is changed between the two.
    fn differences<'b>(&'b self, other: &'b Self) -> BTreeSet<&'b str> {
        let changed = self.setting.keys().chain(other.setting.keys());
        changed.filter(|&key| self.setting.get(key) != other.setting.get(key)).map(String::as_str).collect()
    }
}

/// All that is known of one claim.
pub struct Question<'a> {
    /// At least one. The first has the most usual setting, on the machine that was measured last.
    pub pieces: Vec<Piece<'a>>,
}

impl<'a> Question<'a> {
    /// A piece that could not be judged, or is from a makeshift run, counts only where there is nothing better.
    pub(super) fn new(mut pieces: Vec<Piece<'a>>) -> Self {
        let flaws = |piece: &Piece| (piece.judgement.outcome.is_err(), piece.run.header.is_makeshift());
        let fewest = pieces.iter().map(flaws).min();
        pieces.retain(|piece| Some(flaws(piece)) == fewest);

        let first = pieces.iter().min_by_key(|piece| (piece.setting.len(), Reverse(&piece.run.header.date)));
        let usual_machine = first.map(|piece| piece.run).map(|run| &run.header.label);
        for index in 0..pieces.len() {
            let header = &pieces[index].run.header;
            if Some(&header.label) != usual_machine {
                pieces[index].setting.insert("the machine".into(), format!("on {}", header.label));
            }
            if pieces[..index].iter().any(|earlier| earlier.setting == pieces[index].setting) {
                pieces[index].setting.insert("the experiment".into(), format!("in {}", header.experiment));
            }
        }
        pieces.sort_by_key(|piece| (piece.setting.len(), Some(&piece.run.header.label) != usual_machine));
        Self { pieces }
    }

    pub fn usual(&self) -> &Piece<'a> {
        &self.pieces[0]
    }

    pub fn claim(&self) -> &'a Claim {
        self.usual().judgement.claim
    }

    pub fn count(&self, verdict: Verdict) -> usize {
        self.pieces.iter().filter(|piece| piece.verdict() == verdict).count()
    }

    pub fn answer(&self) -> Answer {
        let is_always = |verdict| self.count(verdict) == self.pieces.len();
        if is_always(Verdict::Holds) {
            Answer::Holds
        } else if is_always(Verdict::Fails) {
            Answer::Fails
        } else if self.depends_on().is_empty() {
            Answer::Inconclusive
        } else {
            Answer::Depends
        }
    }

    /// The pieces that disagree, and are otherwise most alike. The more usual of a pair is its first.
    fn closest_disagreements(&self) -> Vec<[&Piece<'a>; 2]> {
        let mut pairs = Vec::new();
        for (index, one) in self.pieces.iter().enumerate() {
            let others = self.pieces[index + 1..].iter().filter(|other| other.disagrees_with(one));
            pairs.extend(others.map(|other| [one, other]));
        }
        let changes = |[one, other]: &[&Piece; 2]| one.differences(other).len();
        let fewest = pairs.iter().map(changes).min();
        pairs.retain(|pair| Some(changes(pair)) == fewest);
        pairs
    }

    /// What is changed between those.
    pub fn depends_on(&self) -> BTreeSet<&str> {
        self.closest_disagreements().into_iter().flat_map(|[one, other]| one.differences(other)).collect()
    }

    /// All that is changed in any piece.
    pub fn tried(&self) -> BTreeSet<&str> {
        self.pieces.iter().flat_map(|piece| piece.differences(self.usual())).collect()
    }

    /// A piece, and those that disagree with it. It is the usual one, unless only others disagree.
    pub fn contrast(&self) -> (&Piece<'a>, Vec<&Piece<'a>>) {
        let exceptions = self.exceptions();
        match self.closest_disagreements().first() {
            Some(&[one, other]) if exceptions.is_empty() => (one, vec![other]),
            _ => (self.usual(), exceptions),
        }
    }

    /// The pieces that disagree with the usual one. Of those with one verdict, none only adds changes to another's.
    fn exceptions(&self) -> Vec<&Piece<'a>> {
        let mut found: Vec<&Piece> = Vec::new();
        for piece in self.pieces.iter().filter(|piece| piece.disagrees_with(self.usual())) {
            let explains = |earlier: &&Piece| {
                earlier.verdict() == piece.verdict()
                    && earlier.setting.iter().all(|(key, phrase)| piece.setting.get(key) == Some(phrase))
            };
            if !found.iter().any(explains) {
                found.push(piece);
            }
        }
        found
    }
}
