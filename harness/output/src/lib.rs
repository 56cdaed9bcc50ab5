//! Turns stored results and their analysis into figures, tables, sentences and the report.
//!
//! [`choices`] decides what is shown. `figures`, `tables` and [`sentences`] each make one kind of thing from that, and
//! `indet_drawing` turns a figure's chart into SVG, PDF, PNG and pgfplots. [`publish`] and [`report`] put them together. Read
//! `publish/experiment.rs` first, which follows one run to its files.

pub mod choices;
mod figures;
pub mod publish;
pub mod report;
pub mod sentences;
mod tables;
