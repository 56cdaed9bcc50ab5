//! Puts a claim's verdict on its period machine into words, with the counts behind it.

use super::verdicts::{sentence, word};
use crate::analysis::model::Cost;
use crate::analysis::replay::{Contrast, EventCounts, Replay};
use crate::analysis::verdict::{Judgement, Leader, PointRatio};
use crate::basics::number::plain;
use crate::config::Basis;
use crate::results::{Header, PeriodRecord, Run, Verdict};

pub fn period_record(now: &Judgement, run: &Run) -> Option<PeriodRecord> {
    let (replay, header, claim) = (Replay::of(now, run)?, &run.header, now.claim);
    let (machine, verdict) = (&header.period()?.name, replay.verdict());

    let mut sentences = Vec::new();
    if claim.metric.is_timed() {
        let word = word(replay.judgement.verdict(), claim.basis);
        sentences.push(format!("Modelled {machine}, {word}: {}", sentence(&replay.judgement, header)));
        sentences.push(replay.error.map_or_else(
            || "No published table checks this model".into(),
            |error| format!("The ranges include the model's error, which is {:.0}%", 100.0 * error),
        ));
        sentences.extend(replay.contrast.as_ref().map(|counts| contrast(counts, header)));
    } else {
        sentences.push("It is not about time, so the model has the same values".into());
    }
    let conclusion = if replay.is_unchecked() {
        "the model is unchecked, and names no cause"
    } else {
        conclusion(verdict, now.verdict(), claim.basis)
    };
    Some(PeriodRecord { verdict, conclusion, evidence: sentences.join(". ") + "." })
}

fn conclusion(then: Verdict, now: Verdict, basis: Basis) -> &'static str {
    use Verdict::{Fails, Holds, Inconclusive};
    match (then, now) {
        (Holds, Holds) if basis == Basis::Reconstruction => "agrees then and now",
        (Holds, Holds) => "holds then and now",
        (Holds, Fails) => "held then, and the hardware has changed",
        (Fails, Fails) => "not reproduced in either",
        (Fails, Holds) => "reproduced now, but not in the model",
        (Holds, Inconclusive) => "held then, and is open now",
        (Fails, Inconclusive) => "not reproduced in the model, and open now",
        (Inconclusive, Holds) => "reproduced now, and open in the model",
        (Inconclusive, Fails) => "not reproduced now, and open in the model",
        (Inconclusive, Inconclusive) => "open in both",
    }
}

pub fn cost_name(cost: Cost) -> &'static str {
    match cost {
        Cost::Instruction => "instructions",
        Cost::Misprediction => "mispredictions",
        Cost::L1Miss => "first-level misses",
        Cost::LlMiss => "last-level misses",
    }
}

fn contrast(contrast: &Contrast, header: &Header) -> String {
    let side = |leader: fn(&PointRatio) -> &Leader| {
        let mut names: Vec<_> = contrast.pairs.iter().map(|pair| leader(pair).name.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        names.join(" or ")
    };
    let (of, to) = (side(|pair| &pair.of), side(|pair| &pair.to));
    let place = |leader: &Leader| header.point_name(leader.point);
    let (subject, rival) = match &contrast.pairs[..] {
        [pair] if pair.of.point == pair.to.point => (format!("At {}, {of}", place(&pair.of)), to),
        [pair] => (format!("At {}, {of}", place(&pair.of)), format!("{to} at {}", place(&pair.to))),
        [pair, ..] if pair.of.point != pair.to.point => {
            (format!("Over those points, {of}"), format!("{to} in {}", header.panel_name(pair.to.point)))
        }
        _ => (format!("Over those points, {of}"), to),
    };
    format!(
        "{subject} runs {} the instructions of {rival}, with {} the mispredictions and {} the first-level misses",
        times(&contrast.instructions),
        times(&contrast.mispredictions),
        times(&contrast.l1_misses)
    )
}

/// To two digits. A side with no events at all counts as having one.
fn times(EventCounts { of, to }: &EventCounts) -> String {
    let ratio = of.max(1.0) / to.max(1.0);
    match format!("{ratio:.1e}").parse().unwrap_or(ratio) {
        rounded @ 1.0..10.0 => format!("{rounded:.1} times"),
        rounded => format!("{} times", plain(rounded)),
    }
}
