//! All that a clock or a counter sees of an experiment. It is optimised fully, so other code does not belong here.
//!
//! Read [`contestants`] first. They are timed by the [`clock`], between two [`probe`]s of the core. The built-in ones
//! run in further processes of indet: the [`worker`] times them, and Valgrind runs the one that is [`counted`].

mod allocations;
mod case_transfer;
pub mod clock;
pub mod contestants;
pub mod counted;
pub mod loops;
pub mod probe;
pub mod worker;
