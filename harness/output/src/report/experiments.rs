//! An experiment in the report: its figures, its tables, and how it was measured.

use indet_base::Result;
use indet_base::escape::html;
use indet_results::{Run, summary_csv};

use super::parts::{download, drawn};
use crate::choices::options::FigureOptions;
use crate::choices::selection::Selection;
use crate::figures::sweeps;
use crate::figures::then_and_now::{self, NamedChart};
use crate::sentences::caption;
use crate::sentences::claims::conclusions;
use crate::tables::points;
use crate::tables::table::Table;

pub fn experiment(run: &Run) -> Result<String> {
    // The page has the title, and sets the caption as text.
    let options = FigureOptions { no_title: true, whole_caption: true, ..FigureOptions::default() };
    let (header, selection) = (&run.header, Selection::new(run, &options)?);

    let notes = header.config.paper.iter().chain(&header.config.note);
    let mut section = String::from_iter(notes.map(|note| format!("<p>{}</p>\n", html(note))));
    let mut chart = sweeps::of_run(&selection)?;
    chart.caption.get_or_insert_with(|| caption::caption(&selection));
    section += &drawn(chart, &header.config.title)?;

    let mut tables = points::of(&selection);
    if let Some(rest) = selection.rest() {
        let figure = drawn(sweeps::of_rest(&rest)?, "Further measurements")?;
        section += &format!("<details><summary>Further measurements</summary>\n{figure}</details>\n");
        tables.extend(points::of_rest(&rest, &selection));
    }
    let modelled = then_and_now::of(&selection)?.into_iter().filter(|figure| figure.is_checked);
    for NamedChart { heading, chart, tables: more, .. } in modelled {
        section += &format!("<h4>{heading}</h4>\n{}", drawn(chart, heading)?);
        tables.extend(more);
    }

    let core = header.machine.core.map_or_else(String::new, |core| core.to_string());
    let facts = header.facts().chain([("core", core.as_str()), ("date", header.date.as_str())]);
    let facts: Vec<_> = facts
        .filter(|(_, value)| !value.is_empty())
        .map(|(name, value)| format!("{name}: {value}"))
        .collect();
    Ok(format!(
        "{section}<p>Download the measurements: {}</p>\n<details><summary>Tables</summary>\n{}</details>\n\
        <details><summary>Machine and command</summary>\n<p class=\"note\">{}</p>\n<pre>{}</pre></details>\n",
        download(&format!("{}-summary.csv", header.folder_name()), &summary_csv(run, &conclusions(run))),
        String::from_iter(tables.iter().map(Table::html)),
        html(&facts.join(" · ")),
        html(&header.command),
    ))
}
