//! From a study to its cases, for a run and for an export.

use indet_base::{Failure, Result, catalog};
use indet_config::Plan;

use super::Study;
use crate::case::{Case, CaseMaker};

pub fn plan(study @ Study { source, sampling, .. }: &Study) -> Result<Plan> {
    let plan = source.plan(&Vec::from_iter(catalog::entries().map(|entry| entry.name())), *sampling)?;
    if study.repeated().is_none() && plan.config.panels.iter().any(|panel| panel.workload.has_stray_patterns)
    {
        return Err(Failure::Input(format!(
            "{}: `text.random` is swept, but the patterns would keep the letters of `patterns.random`. Write \
            `random = true` there to draw them from the text's letters, or give each text a panel to keep them",
            source.shown
        )));
    }
    Ok(plan)
}

/// The case of a trial at the point `index`. A study that is run again must get the case that it had.
pub fn make_case(
    study: &Study,
    plan: &Plan,
    index: usize,
    trial: usize,
    maker: &mut CaseMaker,
) -> Result<Case> {
    let (source, point, repeated) = (&study.source, &plan.points[index], study.repeated());
    maker.allowed = study.stand_ins();
    let case = maker
        .make(&point.setup.of_trial(trial))
        .map_err(|fault| source.failure(&plan.place(point, fault)))?;

    let Some(header) = repeated.filter(|_| trial == 0) else { return Ok(case) };
    let difference = if header.inputs.len() == plan.points.len() {
        case.input(point)
            .differing_part(&header.inputs[index])
            .map(|part| format!("the {part} at {}", header.point_name(index)))
    } else {
        Some("the number of points".into())
    };
    difference.map_or(Ok(case), |what| {
        Err(Failure::Input(format!(
            "{}: the inputs are not those that were measured; they differ in {what}",
            source.shown
        )))
    })
}
