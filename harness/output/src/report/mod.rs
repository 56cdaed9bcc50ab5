//! The report: one HTML page that needs nothing else, its tables as Markdown and for the terminal, and its data.

mod data;
mod experiments;
mod findings;
mod markdown;
mod page;
mod parts;
pub mod terminal;

pub use data::files;
pub use markdown::MarkdownPage;
pub use page::as_html;
pub use parts::Report;
