//! Clean samples: those that had their core to themselves.

pub mod full_width;
pub mod monitor;
pub mod patience;
pub mod threads;
