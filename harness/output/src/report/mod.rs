//! The report: one HTML page that needs nothing else, its tables as Markdown and for the terminal, and its data.

mod data;
mod experiments;
mod findings;
mod page;
mod parts;
mod text;

pub use data::files;
pub use page::as_html;
pub use parts::Report;
pub use text::{MarkdownPage, for_the_terminal};
