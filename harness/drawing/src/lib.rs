//! Draws charts as SVG, PDF, PNG and pgfplots. Nothing here knows of runs.

mod axis;
mod chart;
mod clip;
mod font;
mod frame;
mod layout;
mod legend;
mod lettering;
mod looks;
mod marker;
mod pgfplots;
mod raster;
mod series_style;
pub mod svg;

pub use axis::Axis;
pub use chart::{Chart, ColourScale, LegendPosition, Map, Mark, Page, Panel, PlotType, Rule, Series, Tile};
pub use font::{Font, SANS, SERIF};
use indet_base::escape::{TexNames, is_in_plain_tex};
pub use looks::precedence;
pub use marker::Shape;
pub use series_style::{SeriesStyle, distinct_styles};

use self::layout::PageLayout;

/// The extension and the content of each of the figure's files.
pub fn files(
    chart: &Chart,
    font: &'static Font,
    names: &TexNames,
) -> Result<[(&'static str, Vec<u8>); 4], String> {
    let svg = svg::draw(chart, font)?;
    let (pdf, png) = raster::convert(&svg, font)?;
    Ok([
        ("svg", svg.into_bytes()),
        ("pdf", pdf),
        ("png", png),
        ("tex", pgfplots::write(chart, names).into_bytes()),
    ])
}

/// What the user should know before printing it.
pub fn flaws(chart: &Chart, font: &'static Font) -> Vec<String> {
    let lacking = |is_there: &dyn Fn(char) -> bool| {
        let letters: std::collections::BTreeSet<_> = chart.texts().flat_map(str::chars).collect();
        let named = letters.into_iter().filter(|&letter| !is_there(letter));
        let named: Vec<_> = named.map(|letter| format!("`{letter}` (U+{:04X})", letter as u32)).collect();
        (!named.is_empty()).then(|| named.join(", "))
    };
    let (keys, layout) = (legend::keys(chart), PageLayout::of(chart, font));
    let has_twin = |(index, key): (usize, &legend::Key)| {
        key.style.marker.is_some() && keys[..index].iter().any(|other| other.style.marker == key.style.marker)
    };
    let millimetres = |points: f64| (points / 72.0 * 25.4).round();

    let flaws = [
        lacking(&|letter| font.has_glyph(letter))
            .map(|letters| format!("the font has no glyph for {letters}, so the PDF and the PNG show a box")),
        lacking(&is_in_plain_tex).map(|letters| format!("pdflatex cannot set {letters}, so the TeX shows the code")),
        keys.iter().enumerate().any(has_twin).then(|| "it has more series than markers; choose with --series".into()),
        (layout.height > chart.page.most_height || layout.width > chart.page.width + 0.01).then(|| {
            let (width, height) = (millimetres(layout.width), millimetres(layout.height));
            format!("it needs {width} by {height} mm; choose with --panel, or change --width, --height or --font-size")
        }),
    ];
    flaws.into_iter().flatten().collect()
}
