//! The inputs that a contestant of the user's own has declared that it serves.

use indet_algorithms::{Model, Problem};
use indet_config::External;

use crate::contestants::NotTimed;

pub fn check(External { model, constraint, .. }: &External, problem: &Problem) -> Result<(), NotTimed> {
    Model::from(*model).check(problem).map_err(|reason| {
        NotTimed::unsupported(format!(
            "{reason}; if it serves more, declare that with --model, or with `model` in the config"
        ))
    })?;
    match constraint.map(Into::into) {
        // Without indeterminate letters the constraints agree.
        Some(own) if problem.constraint != own && Model::Exact.check(problem).is_err() => {
            Err(NotTimed::unsupported(format!("its constraint is `{own}`, not `{}`", problem.constraint)))
        }
        _ => Ok(()),
    }
}
