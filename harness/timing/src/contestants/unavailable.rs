//! A contestant that cannot run on this machine, so that the others still can.

use indet_results::Status;

use super::{Contestant, NotTimed, Ready, Task};

pub struct Unavailable {
    pub name: String,
    pub reason: String,
}

impl Contestant for Unavailable {
    fn name(&self) -> &str {
        &self.name
    }

    fn summary(&self) -> String {
        format!("unavailable: {}", self.reason)
    }

    fn algorithm(&self) -> Result<indet_algorithms::Algorithm, String> {
        Err(self.reason.clone())
    }

    fn lack(&self) -> Option<&str> {
        Some(&self.reason)
    }

    fn verify<'a>(&'a self, _: &'a Task) -> Result<Ready<'a>, NotTimed> {
        Err(NotTimed::new(Status::Unavailable, &self.reason))
    }
}
