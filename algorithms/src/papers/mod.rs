//! The papers' algorithms, in scalar code. Each file is meant to be read beside its paper.
//!
//! - J. Holub, W. F. Smyth, S. Wang. Fast pattern-matching on indeterminate strings. 2008.
//! - W. F. Smyth, S. Wang, M. Yu. An adaptive hybrid pattern-matching algorithm on indeterminate
//!   strings. Prague Stringology Conference, 2008.
//! - N. Mhaskar, W. F. Smyth. Simple KMP pattern-matching on indeterminate strings. 2020.
//! - J. Tarhio, H. Peltola. String matching in the DNA alphabet. Software: Practice and Experience
//!   27(7), 1997.
//! - S. Kim, Y. Kim. A fast multiple string-pattern matching algorithm. 1999.
//! - K. Fredriksson, S. Grabowski. Practical and optimal string matching. String Processing and Information
//!   Retrieval, LNCS 3772, 2005.

pub mod a4;
pub mod aoso;
pub mod bms;
pub mod bms_part;
pub mod bndm;
pub mod chains;
pub mod fingerprint;
pub mod fjs;
pub mod g;
pub mod hctam;
pub mod horspool;
pub mod hybrid;
pub mod kmp;
pub mod kmp_indet;
pub mod ks;
pub mod letter_codes;
pub mod multi1;
pub mod multi1_adaptive;
pub mod naive;
pub mod naive_primes;
pub mod qgram;
pub mod rf;
pub mod sentinel;
pub mod shift_or;
pub mod sunday;
pub mod wu_manber;
