//! A cell of a table, as people read it and as programs do.

use indet_base::escape;
use indet_base::number::significant;
use indet_results::Interval;

/// The mark of an uncertain value. It stands before the value, so that the digits of a column stay aligned.
pub const DAGGER: char = '†';

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    /// Whether it is the best of its row, or ties with that.
    pub is_best: bool,
    /// Whether it gets the [`DAGGER`], which the table's note must explain.
    pub is_uncertain: bool,
    data: Data,
}

/// What a CSV file has for a cell.
#[derive(Clone, Default)]
enum Data {
    #[default]
    ItsText,
    Id(String),
    Number(Option<f64>),
    /// Two columns, with the words that end their headings.
    Pair(Option<[f64; 2]>, [&'static str; 2]),
}

impl Cell {
    /// A `name` that programs know by another `id`.
    pub fn named(name: String, id: impl ToString) -> Self {
        Self { data: Data::Id(id.to_string()), ..name.into() }
    }

    pub fn number(value: Option<f64>, show: impl Fn(f64) -> String) -> Self {
        Self { data: Data::Number(value), ..value.map(show).unwrap_or_default().into() }
    }

    /// In place of a number, the `reason` why there is none.
    pub fn gap(reason: impl ToString) -> Self {
        Self { data: Data::Number(None), ..reason.into() }
    }

    pub fn pair(
        values: Option<[f64; 2]>,
        headings: [&'static str; 2],
        show: impl Fn([f64; 2]) -> String,
    ) -> Self {
        Self { data: Data::Pair(values, headings), ..values.map(show).unwrap_or_default().into() }
    }

    /// A value, and its range.
    pub fn with_range(interval: Option<Interval>) -> [Self; 2] {
        let ends = interval.map(|interval| [interval.low, interval.high]);
        [
            Self::number(interval.map(|interval| interval.value), significant),
            Self::pair(ends, ["low", "high"], |ends| ends.map(significant).join(" to ")),
        ]
    }

    /// The cell as people read it.
    pub(super) fn shown(&self) -> String {
        if self.is_uncertain { format!("{DAGGER}{}", self.text) } else { self.text.clone() }
    }

    pub(super) fn is_gap(&self) -> bool {
        matches!(self.data, Data::Number(None)) && !self.text.is_empty()
    }

    /// The CSV's headings for a column of such cells, which is called `name`.
    pub(super) fn headings(&self, name: &str) -> Vec<String> {
        match self.data {
            Data::Pair(_, words) => words.map(|word| escape::cell(&format!("{name} {word}"))).into(),
            _ => vec![escape::cell(name)],
        }
    }

    /// The CSV's field under each of those headings.
    pub(super) fn fields(&self) -> Vec<String> {
        let plain = |value: Option<f64>| {
            value.map_or(String::new(), |value| ((value * 1e6).round() / 1e6).to_string())
        };
        match &self.data {
            Data::ItsText => vec![escape::cell(&self.text)],
            Data::Id(id) => vec![escape::cell(id)],
            Data::Number(value) => vec![plain(*value)],
            Data::Pair(values, _) => [0, 1].map(|end| plain(values.map(|values| values[end]))).into(),
        }
    }
}

impl<T: ToString> From<T> for Cell {
    fn from(text: T) -> Self {
        Self { text: text.to_string(), ..Self::default() }
    }
}
