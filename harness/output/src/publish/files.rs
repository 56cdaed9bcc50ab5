//! Writes a figure and what goes with it.

use std::path::Path;

use indet_base::escape::TexNames;
use indet_base::ledger::Ledger;
use indet_base::{Failure, Result, terminal};
use indet_drawing::Chart;

use crate::choices::options::FigureOptions;
use crate::tables::table::Table;

pub struct Publication<'a> {
    pub name: String,
    pub chart: &'a Chart,
    pub tables: &'a [Table],
    /// The paragraph on how it was measured, in TeX.
    pub setup: Option<String>,
    pub tex_names: TexNames,
}

/// The name and the ledger for a figure that is to be called `name`. A quick run's figure never replaces a full run's,
/// and gets `-quick` after its name instead.
pub fn reserve(out: &Path, mut name: String, is_quick: bool) -> (String, Ledger) {
    let mut ledger = Ledger::of_figure(out, &name);
    while is_quick && !ledger.is_quick && ledger.folder().join(format!("{name}.svg")).exists() {
        name += "-quick";
        ledger = Ledger::of_figure(out, &name);
    }
    ledger.is_quick = is_quick;
    (name, ledger)
}

impl Publication<'_> {
    /// Writes it under `out` with a ledger of its own. Then it prints `text`.
    pub fn write(self, out: &Path, is_quick: bool, options: &FigureOptions, text: &str) -> Result<()> {
        let (name, mut ledger) = reserve(out, self.name, is_quick);
        Self { name, ..self }.write_to(&mut ledger, options, text)
    }

    /// Writes `<name>.svg`, `.pdf`, `.png`, `.tex` and `-setup.tex`, and for each table `tables/<name>-<key>.md`, `.csv`
    /// and `.tex`. Then it prints `text`.
    pub fn write_to(self, ledger: &mut Ledger, options: &FigureOptions, text: &str) -> Result<()> {
        let Self { name, chart, tables, setup, tex_names } = self;
        let drawn = indet_drawing::files(chart, options.font(), &tex_names)
            .map_err(|message| Failure::Run(format!("cannot draw {name}: {message}")))?;
        let mut files = Vec::from(drawn.map(|(extension, bytes)| (format!("{name}.{extension}"), bytes)));
        files.extend(setup.map(|text| (format!("{name}-setup.tex"), text.into_bytes())));
        for table in tables {
            for (extension, text) in
                [("md", table.markdown()), ("csv", table.csv()), ("tex", table.latex(options, &tex_names))]
            {
                files.push((format!("tables/{name}-{}.{extension}", table.key), text.into_bytes()));
            }
        }
        files.iter().try_for_each(|(file, bytes)| ledger.write(file, bytes))?;
        ledger.save()?;

        terminal::print(text)?;
        indet_drawing::flaws(chart, options.font())
            .iter()
            .for_each(|flaw| terminal::warn(&format!("figure {name}: {flaw}")));
        terminal::note(&format!(
            "wrote {}.svg, .pdf, .png and .tex, and its tables",
            ledger.folder().join(&name).display()
        ));
        Ok(())
    }
}
