//! How each series of a figure looks. An algorithm that comes with indet looks the same in all of them.

use indet_base::catalog::READ_LIMIT;

use super::looks::{COLOURS, Colour, DASHES, Dash, LOOKS, SOLID};
use super::marker::Shape::{
    self, Arrowhead, Circle, Cross, Diamond, Pentagon, Plus, Square, Star, Triangle, Wedge,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SeriesStyle {
    pub colour: Colour,
    pub dash: Dash,
    /// The shape, and whether it is filled.
    pub marker: Option<(Shape, bool)>,
    /// Whether its line is thicker and its marker larger.
    pub is_bold: bool,
}

/// The width of a marker's outline, in font sizes.
pub(crate) const MARKER_LINE: f64 = 0.08;
/// The first of the user's own algorithms has this colour and this marker.
const RED: Colour = [220, 0, 40];
const OWN_MARKER: (Shape, bool) = (Arrowhead, true);
/// The markers, in the order in which a series without a look of its own takes them.
const SHAPES: [Shape; 10] =
    [Circle, Square, Triangle, Diamond, Pentagon, Wedge, Plus, Star, Cross, Arrowhead];

/// A style for each of the `names` in one figure. Those that are the user's `own` stand out, unless most are.
///
/// A name without a look takes a colour and a marker that no other has. In grey the marker alone must tell two series
/// apart, so it is the one thing that a listed algorithm gives up, where an earlier one has the same.
pub fn distinct_styles(names: &[&str], own: &[&str], greyscale: bool) -> Vec<SeriesStyle> {
    let usual = Vec::from_iter(names.iter().map(|name| SeriesStyle::usual(name)));
    let mut styles: Vec<SeriesStyle> = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let others = || styles.iter().chain(usual[index..].iter().flatten());
        let is_external = own.contains(name);
        let markers = [true, false].into_iter().flat_map(|is_filled| SHAPES.map(|shape| (shape, is_filled)));
        let free_marker = is_external
            .then_some(OWN_MARKER)
            .into_iter()
            .chain(markers)
            .find(|&marker| others().all(|other| other.marker != Some(marker)));
        let mut colours = is_external.then_some(RED).into_iter().chain(COLOURS);
        let free_colour = colours.find(|&colour| others().all(|other| other.colour != colour));

        styles.push(match usual[index] {
            Some(style) if styles.iter().all(|earlier| earlier.marker != style.marker) => style,
            Some(style) => SeriesStyle { marker: free_marker.or(style.marker), ..style },
            None => {
                let unlisted = usual[..index].iter().filter(|style| style.is_none()).count();
                SeriesStyle {
                    colour: free_colour.unwrap_or(COLOURS[index % COLOURS.len()]),
                    dash: if free_colour == Some(RED) { SOLID } else { DASHES[unlisted % DASHES.len()] },
                    marker: free_marker.or(Some((SHAPES[index % SHAPES.len()], true))),
                    is_bold: is_external && 2 * own.len() <= names.len(),
                }
            }
        });
    }
    if greyscale { styles.into_iter().map(SeriesStyle::in_grey).collect() } else { styles }
}

impl SeriesStyle {
    pub const fn new(colour: Colour, dash: Dash, marker: Option<(Shape, bool)>) -> Self {
        Self { colour, dash, marker, is_bold: false }
    }

    fn usual(name: &str) -> Option<Self> {
        if name == READ_LIMIT.name() {
            return Some(Self::new([130; 3], &[2.5, 2.5], None));
        }
        let &(_, colour, dash, shape, is_filled) = LOOKS.iter().find(|(listed, ..)| *listed == name)?;
        Some(Self::new(colour, dash, Some((shape, is_filled))))
    }

    /// Darker than the colour is to the eye, so that none is too faint to print.
    fn in_grey(self) -> Self {
        let [red, green, blue] = self.colour.map(f64::from);
        let grey = if self.is_bold { 0.0 } else { 0.21 * red + 0.41 * green + 0.08 * blue };
        Self { colour: [grey as u8; 3], ..self }
    }

    /// The width of the line, in font sizes.
    pub(crate) fn line_width(&self) -> f64 {
        if self.is_bold { 0.24 } else { 0.119 }
    }

    /// The lengths on and off, in points, beside letters of the size `em`.
    pub(crate) fn dash_lengths(&self, em: f64) -> Vec<f64> {
        self.dash.iter().map(|length| length * (em / 8.0)).collect()
    }

    /// The radius of the marker, in font sizes.
    pub(crate) fn marker_radius(&self) -> f64 {
        if self.is_bold { 0.36 } else { 0.27 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn built_in() -> Vec<&'static str> {
        indet_base::catalog::entries().map(|entry| entry.name()).collect()
    }

    #[test]
    fn an_algorithm_keeps_its_colour_and_dash_and_any_series_differ_in_their_markers() {
        let mut names = built_in();
        assert!(names.iter().all(|name| SeriesStyle::usual(name).is_some()));
        names.extend(["a.c", "q.c", "mine.c"]);
        for (step, count) in (1..5).flat_map(|step| [2, 10, 2 * SHAPES.len()].map(|count| (step, count))) {
            let chosen = Vec::from_iter(names.iter().copied().rev().step_by(step).take(count));
            let styles = distinct_styles(&chosen, &[], false);
            for (index, style) in styles.iter().enumerate() {
                let usual = SeriesStyle::usual(chosen[index]).unwrap_or(*style);
                assert_eq!((style.colour, style.dash), (usual.colour, usual.dash));
                assert!(styles[..index].iter().all(|other| other.marker != style.marker), "{chosen:?}");
            }
        }
    }

    #[test]
    fn the_users_algorithm_stands_out_among_its_rivals() {
        for rival in built_in() {
            let [theirs, mine] = distinct_styles(&[rival, "mine.c"], &["mine.c"], false)[..] else {
                panic!()
            };
            assert_eq!(
                mine,
                SeriesStyle { is_bold: true, ..SeriesStyle::new(RED, SOLID, Some((Arrowhead, true))) }
            );
            assert_eq!(Some(theirs), SeriesStyle::usual(rival));
        }
        let both = ["old.rs", "new.rs"];
        assert!(distinct_styles(&both, &both, false).iter().all(|style| !style.is_bold));
    }
}
