//! Writes a figure and what goes with it.

use std::path::Path;

use indet_corpora::checksum;

use super::ledger::Written;
use crate::basics::escape::TexNames;
use crate::basics::files::write_atomically;
use crate::basics::{Failure, Result, terminal};
use crate::output::choices::options::FigureOptions;
use crate::output::drawing::svg::QUICK_MARK;
use crate::output::drawing::{self, Chart};
use crate::output::tables::table::Table;

pub struct Publication<'a> {
    pub name: String,
    pub chart: &'a Chart,
    pub tables: &'a [Table],
    /// The paragraph on how it was measured, in TeX.
    pub setup: Option<String>,
    pub tex_names: TexNames,
}

pub struct Published {
    /// The name that the figure got.
    pub name: String,
    pub files: Written,
}

impl Publication<'_> {
    /// Writes under `out`: `figures/<name>.svg`, `.pdf`, `.png`, `.tex` and `-setup.tex`, and for each table
    /// `figures/tables/<name>-<key>.md`, `.csv` and `.tex`. Then it prints `text`. A quick figure goes beside a
    /// full one.
    pub fn write(self, out: &Path, options: &FigureOptions, text: &str) -> Result<Published> {
        let (Self { mut name, chart, tables, setup, tex_names }, folder) = (self, out.join("figures"));
        let is_full = |name: &str| {
            std::fs::read_to_string(folder.join(format!("{name}.svg")))
                .is_ok_and(|svg| !svg.contains(QUICK_MARK))
        };
        while chart.is_quick && is_full(&name) {
            name += "-quick";
        }

        let drawn = drawing::files(chart, &tex_names)
            .map_err(|message| Failure::Run(format!("cannot draw {name}: {message}")))?;
        let mut files = Vec::from(drawn.map(|(extension, bytes)| (format!("{name}.{extension}"), bytes)));
        files.extend(setup.map(|text| (format!("{name}-setup.tex"), text.into_bytes())));
        for table in tables {
            for (extension, text) in [
                ("md", table.markdown()),
                ("csv", table.csv()),
                ("tex", table.latex(options.width, &tex_names)),
            ] {
                files.push((format!("tables/{name}-{}.{extension}", table.key), text.into_bytes()));
            }
        }
        files.iter().try_for_each(|(file, bytes)| write_atomically(&folder.join(file), bytes))?;

        terminal::print(text)?;
        drawing::flaws(chart).iter().for_each(|flaw| terminal::warn(&format!("figure {name}: {flaw}")));
        terminal::note(&format!(
            "wrote {}.svg, .pdf, .png and .tex, and its tables",
            folder.join(&name).display()
        ));
        Ok(Published {
            name,
            files: files.into_iter().map(|(file, bytes)| (file, checksum(&bytes))).collect(),
        })
    }
}
