//! A study as one artifact: all that it needs goes into its result folder.

mod bundle;
mod places;

pub use self::bundle::Bundle;
