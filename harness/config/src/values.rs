//! Values that people type in several ways.

use std::fmt;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

/// A swept or published value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number or a name")]
pub enum X {
    Whole(u64),
    Number(f64),
    Name(String),
}

impl X {
    /// Whether both are written alike, so that 0 is 0.0.
    pub fn is_same(&self, other: &Self) -> bool {
        self.to_string().eq_ignore_ascii_case(&other.to_string())
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Whole(number) => Some(number as f64),
            Self::Number(number) => Some(number),
            Self::Name(_) => None,
        }
    }
}

impl fmt::Display for X {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(number) => number.fmt(formatter),
            Self::Number(number) => number.fmt(formatter),
            Self::Name(name) => name.fmt(formatter),
        }
    }
}

/// A share from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize)]
pub struct Rate(pub f64);

impl<'de> Deserialize<'de> for Rate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let typed = X::deserialize(deserializer)?;
        let rate = typed.number().filter(|rate| (0.0..=1.0).contains(rate));
        let message = format!("`{typed}` is not a rate, which is a number from 0 to 1: for 12% write 0.12");
        rate.map(|rate| Self(rate.abs())).ok_or_else(|| D::Error::custom(message))
    }
}

/// How many members a random set has.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a size, or the least and the most, such as [2, 4]")]
pub enum SetSize {
    Fixed(usize),
    Between([usize; 2]),
}

impl SetSize {
    pub fn ends(self) -> [usize; 2] {
        match self {
            Self::Fixed(size) => [size; 2],
            Self::Between(ends) => ends,
        }
    }
}

impl fmt::Display for SetSize {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.ends() {
            [least, most] if least == most => least.fmt(formatter),
            [least, most] => write!(formatter, "{least} to {most}"),
        }
    }
}
