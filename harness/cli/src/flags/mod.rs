//! The flags that several commands share.

mod configs;
mod out;
mod simd;

pub use self::configs::Configs;
pub use self::out::Out;
pub use self::simd::Simd;
