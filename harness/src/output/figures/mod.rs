//! Turns results into charts, which [`drawing`](super::drawing) then draws.

mod contest;
pub mod glance;
mod map;
mod scales;
pub mod sweeps;
pub mod then_and_now;
pub mod view;
