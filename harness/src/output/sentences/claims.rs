//! Each claim of a run as it is stored: with its verdicts, today and on its period machine, in words.

use super::period_verdicts::period_record;
use super::verdicts::sentence;
use crate::analysis::verdict::Judgement;
use crate::analysis::{derived, judge_all};
use crate::results::{ClaimRecord, Findings, Run};

/// What is stored with a run besides its measurements.
pub fn findings(run: &Run) -> Findings {
    let derived = run.all().map(|(_, measurement)| derived(run, measurement)).collect();
    Findings { derived, claims: claim_records(run) }
}

/// Each claim of the run, with its verdict and the sentence of its evidence.
fn claim_records(run: &Run) -> Vec<ClaimRecord> {
    let record = |judgement: &Judgement| ClaimRecord {
        claim: judgement.claim.clone(),
        verdict: judgement.verdict(),
        evidence: sentence(judgement, &run.header),
        period: period_record(judgement, run),
    };
    judge_all(run).iter().map(record).collect()
}
