//! Writes a figure and what goes with it.

use std::path::PathBuf;

use indet_base::escape::TexNames;
use indet_base::files::file_name;
use indet_base::ledger::Ledger;
use indet_base::{Failure, Result, terminal};
use indet_drawing::Chart;

use crate::choices::options::FigureOptions;
use crate::tables::table::Table;

pub struct Publication {
    pub name: String,
    pub chart: Chart,
    pub tables: Vec<Table>,
    /// The paragraph on how it was measured, in TeX.
    pub setup: Option<String>,
    pub tex_names: TexNames,
}

impl Publication {
    /// Writes `<name>.svg`, `.pdf`, `.png`, `.tex` and `-setup.tex`, and for each table `tables/<name>-<key>.md`, `.csv`
    /// and `.tex`.
    pub fn write(self, ledger: &mut Ledger, options: &FigureOptions) -> Result<Written> {
        let Self { name, chart, tables, setup, tex_names } = self;
        let drawn = indet_drawing::files(&chart, options.font(), &tex_names)
            .map_err(|message| Failure::Run(format!("cannot draw {name}: {message}")))?;
        let mut files = Vec::from(drawn.map(|(extension, bytes)| (format!("{name}.{extension}"), bytes)));
        files.extend(setup.map(|text| (format!("{name}-setup.tex"), text.into_bytes())));
        for table in &tables {
            for (extension, text) in
                [("md", table.markdown()), ("csv", table.csv()), ("tex", table.latex(options, &tex_names))]
            {
                files.push((format!("tables/{name}-{}.{extension}", table.key), text.into_bytes()));
            }
        }
        files.iter().try_for_each(|(file, bytes)| ledger.write(file, bytes))?;
        ledger.save()?;

        for flaw in indet_drawing::flaws(&chart, options.font()) {
            terminal::warn(&format!("figure {name}: {flaw}"));
        }
        Ok(Written {
            figures: vec![ledger.folder().join(&name)],
            tables: tables.iter().map(Table::text).collect(),
        })
    }
}

/// What has been written for some figures.
#[derive(Default)]
pub struct Written {
    /// Their paths, without an ending.
    figures: Vec<PathBuf>,
    /// Their tables, for the terminal.
    pub(super) tables: String,
}

impl Written {
    pub(super) fn add(&mut self, other: Self) {
        self.figures.extend(other.figures);
        self.tables += &other.tables;
    }

    /// Names the files, if there are any.
    pub fn tell(&self) {
        if let [first, others @ ..] = &self.figures[..] {
            let others = String::from_iter(others.iter().map(|other| format!(", and {}", file_name(other))));
            terminal::note(&format!(
                "wrote {}.svg, .pdf, .png and .tex, with tables{others}",
                first.display()
            ));
        }
    }
}
