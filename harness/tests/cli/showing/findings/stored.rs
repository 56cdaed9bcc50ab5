//! The rows of a report's CSV files, and the numbers that can be read off them.

use crate::Row;

pub struct Rows(pub Vec<Row>);

/// Some numbers, of which a page gives one or the range.
pub struct Numbers(pub Vec<f64>);

impl Rows {
    /// Those that meet all the `conditions`, such as `machine=zen3; claim^On DNA; x>100; x<400`. `^` is "begins with",
    /// and `<` and `>` include their bound.
    pub fn with(&self, conditions: &str) -> Self {
        let meets = |row: &Row, condition: &str| {
            let (column, rest) = condition.split_at(condition.find(['=', '^', '<', '>']).unwrap());
            let (cell, (sign, wanted)) = (&row[column], rest.split_at(1));
            let number = |text: &str| text.parse().unwrap_or(f64::NAN);
            match sign {
                "=" => cell == wanted,
                "^" => cell.starts_with(wanted),
                "<" => number(cell) <= number(wanted),
                _ => number(cell) >= number(wanted),
            }
        };
        let rows = self.0.iter().filter(|row| conditions.split("; ").all(|condition| meets(row, condition)));
        let rows = Vec::from_iter(rows.cloned());
        assert!(!rows.is_empty(), "no row has {conditions}");
        Self(rows)
    }

    pub fn column(&self, name: &str) -> Numbers {
        Numbers(self.0.iter().map(|row| row[name].parse().unwrap()).collect())
    }

    pub fn values(&self) -> Numbers {
        self.column("value")
    }

    /// At each point of these measurements, the least time among the algorithms `of` over the least among `to`.
    pub fn ratios(&self, column: &str, of: &[&str], to: &[&str]) -> Numbers {
        let least = |point: &[Row], ids: &[&str]| {
            let timed =
                point.iter().filter(|row| ids.contains(&row["algorithm"].as_str()) && row["status"] == "ok");
            timed.map(|row| row[column].parse().unwrap()).reduce(f64::min).unwrap()
        };
        let points = self.0.chunk_by(|one, next| one["point"] == next["point"]);
        Numbers(points.map(|point| least(point, of) / least(point, to)).collect())
    }
}

impl Numbers {
    pub fn least(&self) -> f64 {
        self.0.iter().copied().fold(f64::INFINITY, f64::min)
    }

    pub fn most(&self) -> f64 {
        self.0.iter().copied().fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn geometric_mean(&self) -> f64 {
        (self.0.iter().map(|number| number.ln()).sum::<f64>() / self.0.len() as f64).exp()
    }

    pub fn percent(&self) -> Self {
        Self(self.0.iter().map(|share| 100.0 * share).collect())
    }

    /// The least and the most with so many decimals, or one number if they are the same.
    pub fn show(&self, decimals: usize) -> String {
        let [least, most] = [self.least(), self.most()].map(|number| with_commas(number, decimals));
        if least == most { least } else { format!("{least} to {most}") }
    }
}

fn with_commas(number: f64, decimals: usize) -> String {
    let mut text = format!("{number:.decimals$}");
    if number >= 1000.0 {
        text.insert(text.len() - 3, ',');
    }
    text
}
