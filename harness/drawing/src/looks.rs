//! The colour, dash and marker of each algorithm that comes with indet, and of the user's own.

use super::marker::Shape::{
    self, Arrowhead, Circle, Cross, Diamond, Pentagon, Plus, Square, Star, Triangle, Wedge,
};

pub type Colour = [u8; 3];
/// Lengths on and off, in points beside letters of 8 points; none for a solid line.
pub type Dash = &'static [f64];

// The colour-blind-safe hues of Okabe and Ito, without their faint yellow; and three of Tol's.
const BLUE: Colour = [0, 114, 178];
const VERMILION: Colour = [213, 94, 0];
const GREEN: Colour = [0, 158, 115];
const PINK: Colour = [204, 121, 167];
const AMBER: Colour = [230, 159, 0];
const SKY: Colour = [86, 180, 233];
const GREY: Colour = [68, 68, 68];
const WINE: Colour = [136, 34, 85];
const OLIVE: Colour = [153, 153, 51];
const VIOLET: Colour = [102, 51, 170];
pub const COLOURS: [Colour; 10] = [BLUE, GREEN, VIOLET, AMBER, SKY, GREY, VERMILION, PINK, OLIVE, WINE];

const SOLID: Dash = &[];
const DASHED: Dash = &[4.0, 2.0];
const DOTTED: Dash = &[1.0, 1.5];
const DASH_DOT: Dash = &[5.0, 1.5, 1.0, 1.5];
const LONG_DASH: Dash = &[8.0, 2.5];
pub const DASHES: [Dash; 5] = [SOLID, DASHED, DOTTED, DASH_DOT, LONG_DASH];

const FILLED: bool = true;
const OPEN: bool = false;

/// The looks of the user's first contestants. No built-in algorithm has any of these colours or markers.
pub const OWN_LOOKS: [(Colour, Dash, Shape, bool); 4] = [
    ([220, 0, 40], SOLID, Arrowhead, FILLED),
    ([0, 85, 95], DASHED, Pentagon, FILLED),
    ([130, 80, 20], DASH_DOT, Arrowhead, OPEN),
    ([30, 30, 130], DOTTED, Pentagon, OPEN),
];

/// No two have both the same colour and the same marker. Those that are usually raced together differ in both, as far as
/// the colours go round.
pub const LOOKS: &[(&str, Colour, Dash, Shape, bool)] = &[
    ("auto", [0; 3], SOLID, Star, FILLED),
    ("bms_3q", GREEN, DOTTED, Triangle, FILLED),
    ("bndm_3q", PINK, SOLID, Triangle, OPEN),
    ("naive", OLIVE, LONG_DASH, Square, OPEN),
    ("bms", VERMILION, DASH_DOT, Circle, FILLED),
    ("bms_1q", OLIVE, LONG_DASH, Cross, FILLED),
    ("bms_1d", SKY, DOTTED, Diamond, FILLED),
    ("bms_2q", BLUE, DASHED, Square, FILLED),
    ("bms_2d", VIOLET, DASHED, Plus, FILLED),
    ("bms_3d", GREY, DASH_DOT, Wedge, OPEN),
    ("bms_3d_lazy", GREEN, SOLID, Square, FILLED),
    ("bms_3q_part", BLUE, SOLID, Diamond, FILLED),
    ("bndm", PINK, LONG_DASH, Circle, OPEN),
    ("bndm_1q", PINK, DASHED, Wedge, OPEN),
    ("bndm_2q", PINK, DASH_DOT, Square, OPEN),
    ("bndm_3q_w32", WINE, SOLID, Diamond, OPEN),
    ("bndm_1d", BLUE, DOTTED, Star, OPEN),
    ("bndm_2d", SKY, LONG_DASH, Triangle, OPEN),
    ("bndm_3d", VERMILION, DOTTED, Circle, OPEN),
    ("shift_or", AMBER, LONG_DASH, Wedge, FILLED),
    ("aoso.2", BLUE, SOLID, Triangle, FILLED),
    ("aoso.4", AMBER, SOLID, Circle, FILLED),
    ("aoso.8", SKY, SOLID, Star, FILLED),
    ("shift_and", AMBER, DASHED, Diamond, OPEN),
    ("hybrid", BLUE, SOLID, Plus, FILLED),
    ("kmp", SKY, LONG_DASH, Square, FILLED),
    ("fjs", GREY, DASHED, Wedge, FILLED),
    ("ifjs", PINK, DASH_DOT, Circle, FILLED),
    ("kmp_indet", VERMILION, SOLID, Diamond, FILLED),
    ("kmp_indet_bits", GREY, DASH_DOT, Circle, FILLED),
    ("naive_primes", SKY, DASHED, Wedge, FILLED),
    ("horspool", VIOLET, DOTTED, Cross, OPEN),
    ("a2.2", OLIVE, SOLID, Circle, FILLED),
    ("a3.2", GREEN, DOTTED, Wedge, OPEN),
    ("a3.3", SKY, DASH_DOT, Plus, OPEN),
    ("a3.4", PINK, DASH_DOT, Cross, FILLED),
    ("a3.5", BLUE, SOLID, Square, OPEN),
    ("a3.6", GREY, SOLID, Circle, OPEN),
    ("a3.7", OLIVE, DOTTED, Wedge, FILLED),
    ("a3.8", VERMILION, DASHED, Diamond, OPEN),
    ("a4.2", AMBER, DASHED, Plus, FILLED),
    ("a4.3", OLIVE, DASHED, Cross, OPEN),
    ("a4.4", VERMILION, DASHED, Square, FILLED),
    ("a4.5", SKY, SOLID, Square, OPEN),
    ("a4.6", GREEN, LONG_DASH, Star, OPEN),
    ("a4.7", GREY, LONG_DASH, Diamond, FILLED),
    ("a4.8", BLUE, DASH_DOT, Wedge, FILLED),
    ("a4.4_noskip", AMBER, DASH_DOT, Plus, OPEN),
    ("a4.5_noskip", SKY, DASH_DOT, Circle, FILLED),
    ("a4.6_noskip", VIOLET, SOLID, Diamond, OPEN),
    ("a4", PINK, LONG_DASH, Triangle, FILLED),
    ("b.4", PINK, DOTTED, Diamond, FILLED),
    ("b.6", WINE, DASH_DOT, Cross, FILLED),
    ("bc.6", BLUE, LONG_DASH, Wedge, OPEN),
    ("bc.7", VERMILION, DOTTED, Star, OPEN),
    ("g", VIOLET, LONG_DASH, Square, FILLED),
    ("rf", GREY, SOLID, Plus, FILLED),
    ("rf_compact", WINE, DASHED, Circle, OPEN),
    ("ks", GREEN, DASH_DOT, Triangle, OPEN),
    ("multi1", BLUE, SOLID, Circle, FILLED),
    ("multi1_linked", GREY, LONG_DASH, Diamond, OPEN),
    ("multi1_fitted", GREY, LONG_DASH, Cross, FILLED),
    ("multi1_adaptive", AMBER, DASHED, Square, FILLED),
    ("wu_manber", PINK, DASH_DOT, Wedge, FILLED),
    ("bm_indet", SKY, DOTTED, Cross, OPEN),
    ("bm_indet_bits", WINE, DASHED, Wedge, OPEN),
    ("sbndm.2", VERMILION, DASHED, Square, OPEN),
    ("sbndm.4", GREEN, DASH_DOT, Diamond, FILLED),
    ("sbndm.6", VIOLET, DOTTED, Circle, OPEN),
    ("sbndm.8", GREY, LONG_DASH, Square, FILLED),
    ("convolution", GREY, DASH_DOT, Star, OPEN),
    ("epsm", BLUE, DASHED, Cross, FILLED),
    ("hash_chain", OLIVE, SOLID, Diamond, OPEN),
    ("wide_naive", WINE, DASH_DOT, Plus, OPEN),
    ("memmem", GREY, DOTTED, Square, OPEN),
    ("regex", WINE, DASHED, Circle, FILLED),
    ("aho_corasick", BLUE, DOTTED, Diamond, OPEN),
    ("hyperscan", SKY, SOLID, Wedge, OPEN),
    ("sassy", VERMILION, DASH_DOT, Plus, FILLED),
    ("grep", GREEN, DOTTED, Square, OPEN),
    ("agrep", VERMILION, DASHED, Triangle, FILLED),
];

/// An algorithm's place in the table. The one that comes first gives its look to a curve that stands for several, and
/// keeps a colour or a marker that two in one figure would have.
pub fn precedence(name: &str) -> usize {
    LOOKS.iter().position(|(listed, ..)| *listed == name).unwrap_or(LOOKS.len())
}

#[test]
fn no_two_algorithms_look_alike() {
    for (index, (name, colour, _, shape, is_filled)) in LOOKS.iter().enumerate() {
        let twin =
            LOOKS[..index].iter().find(|other| (&other.1, &other.3, &other.4) == (colour, shape, is_filled));
        assert!(twin.is_none(), "{name}");
    }
}
