//! What the analysis adds to a run's files. It is written for people, and never read back.

use indet_base::number::Interval;
use indet_config::Claim;

pub struct Conclusions {
    /// The derived values of each measurement in turn.
    pub derived: Vec<Derived>,
    pub claims: Vec<ClaimRecord>,
}

#[derive(Default)]
pub struct Derived {
    /// The 95% interval of the total time.
    pub total_ns: Option<Interval>,
    pub period_prep_ns: Option<f64>,
    pub period_search_ns: Option<f64>,
}

/// Whether something is true over the whole of its interval, nowhere in it, or in a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Holds,
    Inconclusive,
    Fails,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Inconclusive => "inconclusive",
            Self::Fails => "fails",
        }
    }
}

/// What the conditions of a claim come to. Unlike its verdict, this tells a claim that holds in places from one
/// that holds nowhere.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    Holds,
    Partly,
    Fails,
    Inconclusive,
}

impl Answer {
    pub fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Partly => "partly",
            Self::Fails => "fails",
            Self::Inconclusive => "inconclusive",
        }
    }
}

/// A row of `claims.csv`.
pub struct ClaimRecord {
    pub claim: Claim,
    pub verdict: Verdict,
    pub answer: Answer,
    /// The column `where`.
    pub stretches: String,
    pub evidence: String,
    pub period: Option<PeriodRecord>,
}

/// A claim in the model of its paper's machine.
pub struct PeriodRecord {
    pub verdict: Verdict,
    pub evidence: String,
}
