//! Turns results into charts, which [`drawing`](super::drawing) then draws.

mod bars;
mod claim_ratio;
mod curves;
pub mod evidence;
pub mod factors;
pub mod main_claim;
mod map;
mod scales;
pub mod sweeps;
pub mod then_and_now;
pub mod view;
