//! What changed from the first machine of a comparison to each other one: the speed, and the winners.

use crate::analysis::machines::{Factor, SpeedChange};
use crate::analysis::ranking::Ranking;
use crate::basics::lists::grouped;
use crate::basics::number::ratio;
use crate::basics::prose::listed;
use crate::output::choices::selection::Selection;
use crate::results::Interval;

/// A sentence names no more points.
const MOST_POINTS: usize = 4;

/// About the geometric mean of all the algorithms' speed-ups on the machine called `new`.
pub fn speed(Factor { interval, change }: Factor, [old, new]: [&str; 2]) -> String {
    let speed_up = interval.shown(ratio);
    match change {
        SpeedChange::Faster => format!("{new} is {speed_up} times as fast as {old}."),
        SpeedChange::Slower => {
            let turned = Interval { low: interval.high, high: interval.low, ..interval };
            format!("{new} takes {} times as long as {old}.", turned.shown(|end| ratio(end.recip())))
        }
        SpeedChange::NoneShown => {
            format!("No change in speed is shown: {new} is {speed_up} times as fast as {old}.")
        }
        SpeedChange::Unknown(_) => {
            format!("A neighbour may hide or cause a change: {new} is {speed_up} times as fast as {old}.")
        }
    }
}

/// A sentence for each change of winner. It counts as one only if no algorithm wins or ties on both machines.
pub fn winners([base, other]: [&Selection; 2], [old, new]: [&str; 2]) -> Vec<String> {
    let mut changes = Vec::new();
    for (point, counterpart) in base.points().zip(other.points()) {
        // One that ran on one machine only has not been overtaken.
        let mut ids = base.algorithms();
        ids.retain(|id| {
            [(base, point), (other, counterpart)]
                .iter()
                .all(|(side, at)| Ranking::at(side.run, base.metric, *at, &[id]).is_some())
        });
        let leaders =
            |side: &Selection, point| Some(Ranking::at(side.run, base.metric, point, &ids)?.leaders);
        if let Some((before, after)) = leaders(base, point).zip(leaders(other, counterpart))
            && before.iter().all(|id| !after.contains(id))
        {
            changes.push(([before[0], after[0]], base.run.header.point_name(point)));
        }
    }
    if changes.is_empty() {
        return vec![format!("No point has another winner on {new}.")];
    }

    let sentence = |same: Vec<([&str; 2], String)>| {
        let [before, after] = same[0].0.map(|id| base.names.algorithm(id));
        let mut points = Vec::from_iter(same.iter().take(MOST_POINTS).map(|(_, point)| point.clone()));
        points
            .extend((same.len() > MOST_POINTS).then(|| format!("{} more points", same.len() - MOST_POINTS)));
        format!(
            "The winner changes from {before} on {old} to {after} on {new} at {}.",
            listed(&points, "and")
        )
    };
    grouped(changes, |(winners, _)| *winners).into_iter().map(sentence).collect()
}
