//! The report: one HTML page that needs nothing else, and its tables of findings as Markdown.

mod experiments;
mod findings;
mod markdown;
mod page;
mod parts;

pub use markdown::as_markdown;
pub use page::as_html;
