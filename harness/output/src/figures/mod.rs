//! Turns results into charts, which `indet_drawing` then draws. [`kinds`] leads to the file for each kind of figure.

mod bars;
mod curves;
pub mod evidence;
pub mod factors;
pub mod frame;
pub mod kinds;
pub mod main_claim;
mod map;
mod period;
mod scales;
mod sweeps;
mod view;
