//! What a config can time, and the contestants that come with indet.
//!
//! A [`Task`] comes in, which is a case with its true occurrences. A [`Contestant`] is verified on it, and gives back a
//! [`Timer`] for its passes, or else the reason why it is [`NotTimed`]. Read `contestant.rs` first, and then
//! `read_limit.rs`, which is the shortest kind.

mod best_use;
mod built_in;
mod contestant;
mod grep;
mod not_timed;
mod pass;
mod peers;
mod read_limit;
mod response;
mod schedule;
mod task;
mod unavailable;

use std::rc::Rc;

use indet_algorithms::Algorithm;
use indet_base::unknown;

pub use self::built_in::BuiltIn;
pub use self::contestant::{Contestant, Countable, Ready, Timer};
pub use self::not_timed::{NotTimed, guarded};
pub use self::pass::{Part, Searcher, Timing, probed};
pub use self::response::{Discrepancy, Guard, Response, Responses};
pub use self::schedule::{Call, Schedule, scrub_before};
pub use self::task::{Digest, NO_HURRY, Search, Task, TimingOptions};
pub use self::unavailable::Unavailable;

/// Every contestant that comes with indet.
pub fn all() -> Vec<Rc<dyn Contestant>> {
    let built = Algorithm::all().iter().copied().map(BuiltIn::new).chain(peers::BUILT.iter().copied());
    let mut all: Vec<Rc<dyn Contestant>> = built.map(|one| Rc::new(one) as _).collect();
    all.extend(peers::lacking().map(|one| Rc::new(one) as _));
    all.extend([Rc::new(&grep::GREP) as _, Rc::new(&grep::AGREP) as _, Rc::new(read_limit::ReadLimit) as _]);
    all
}

pub fn named(name: &str) -> Result<Rc<dyn Contestant>, String> {
    let all = all();
    let found = all.iter().find(|contestant| contestant.name().eq_ignore_ascii_case(name)).cloned();
    found.ok_or_else(|| unknown("algorithm", name, all.iter().map(|contestant| contestant.name())))
}
