//! The user's own contestants: files in Rust, C and C++, and programs.

mod c_files;
mod checking;
#[cfg(unix)]
mod compilers;
mod programs;
mod racing;
mod rust_files;
mod tuning;
