//! Each claim of a run as it is stored: its verdict, its answer, and the same in the model of its paper's machine.

use indet_analysis::claims::finding::Finding;
use indet_analysis::claims::judge;
use indet_analysis::fit::checked_model;
use indet_analysis::{ValueSource, derived};
use indet_base::prose::joined;
use indet_config::{Basis, Claim};
use indet_results::{ClaimRecord, Conclusions, PeriodRecord, Run, Verdict};

use super::answers::{FindingRow, setting};

/// What is stored with a run besides its measurements. A shard has too few points for any claim.
pub fn conclusions(run: &Run) -> Conclusions {
    let derived = run.all().map(|(_, measurement)| derived(run, measurement)).collect();
    let claims = run.header.config.claims.iter().filter(|_| run.header.shard.is_none());
    Conclusions { derived, claims: claims.map(|claim| record(claim, run)).collect() }
}

/// The row of a claim in one run, which also names the variants that give another answer.
pub fn row_in_run(finding: &Finding) -> FindingRow {
    let (own, mut row) = (&finding.own, FindingRow::of(finding, &finding.own.run.header.label));
    for other in finding.others.iter().filter(|other| other.answer() != own.answer()) {
        row.others += &format!("; {}: {}", setting(other, own), other.answer().name());
    }
    row
}

fn record(claim: &Claim, run: &Run) -> ClaimRecord {
    let finding = Finding::in_run(claim, run);
    let row = row_in_run(&finding);
    let evidence = Vec::from_iter(row.details().skip(1).map(|(column, cell)| format!("{column}: {cell}")));
    ClaimRecord {
        claim: claim.clone(),
        verdict: finding.own.verdict(),
        answer: row.answer,
        evidence: evidence.join(". "),
        stretches: row.stretches,
        period: period_record(claim, run),
    }
}

/// A claim of our own has no past.
fn period_record(claim: &Claim, run: &Run) -> Option<PeriodRecord> {
    let model = checked_model(run, claim.metric).filter(|_| claim.basis != Basis::Ours)?;
    let judgement = judge(claim, run, ValueSource::Modelled(model));
    let (verdict, accuracy) = match model.error {
        Some(error) => (
            judgement.verdict(),
            format!("The ranges include the model's error, which is {:.0}%", 100.0 * error),
        ),
        None if claim.metric.is_timed() => {
            (Verdict::Inconclusive, "No published table checks this model".into())
        }
        None => (judgement.verdict(), "It is not about time, so the model has the same values".into()),
    };
    let (FindingRow { answer, stretches, measured, .. }, machine) =
        (FindingRow::alone(&judgement), &run.header.period()?.name);
    let sentences = [format!("Modelled {machine}, {}: {stretches}", answer.name()), measured, accuracy];
    Some(PeriodRecord { verdict, evidence: joined(sentences, ". ") })
}
