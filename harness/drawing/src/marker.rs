//! The shapes of markers.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Plus,
    Star,
    Cross,
    /// A triangle that points to the right.
    Arrowhead,
    Pentagon,
    Dash,
}

impl Shape {
    /// The corners around the origin, with y upwards, for a marker of radius about 1.
    pub fn outline(self) -> Vec<(f64, f64)> {
        let regular = |corners: u32, first: f64, radii: &[f64]| {
            let angles = (0..corners)
                .map(|corner| (first + 360.0 * f64::from(corner) / f64::from(corners)).to_radians());
            angles
                .zip(radii.iter().cycle())
                .map(|(angle, radius)| (radius * angle.cos(), radius * angle.sin()))
                .collect()
        };
        match self {
            Self::Circle => regular(16, 0.0, &[0.95]),
            Self::Square => regular(4, 45.0, &[1.2]),
            Self::Triangle => regular(3, 90.0, &[1.3]),
            Self::Diamond => regular(4, 0.0, &[1.0, 1.35]),
            Self::Wedge => regular(3, 270.0, &[1.3]),
            Self::Arrowhead => regular(3, 0.0, &[1.3]),
            Self::Pentagon => regular(5, 90.0, &[1.1]),
            Self::Plus => [(1.25, -0.42), (1.25, 0.42), (0.42, 0.42)]
                .into_iter()
                .cycle()
                .zip(0..12)
                .map(|(corner, index)| (0..index / 3).fold(corner, |(x, y), _| (-y, x)))
                .collect(),
            Self::Star => regular(10, 90.0, &[1.5, 0.65]),
            Self::Dash => vec![(1.4, -0.3), (1.4, 0.3), (-1.4, 0.3), (-1.4, -0.3)],
            Self::Cross => regular(8, 45.0, &[1.55, 0.55]),
        }
    }
}
