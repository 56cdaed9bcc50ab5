//! CSV files whose rows are structs.

use serde::{Deserialize, Serialize};

use crate::escape::cell;

/// Users' text in a row. It is written so that no spreadsheet takes it for a formula.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub struct Text(pub String);

impl Text {
    pub fn of(text: impl ToString) -> Self {
        Self(text.to_string())
    }
}

impl From<String> for Text {
    fn from(cell: String) -> Self {
        Self(cell.strip_prefix('\'').unwrap_or(&cell).into())
    }
}

impl From<Text> for String {
    fn from(Text(text): Text) -> Self {
        cell(&text)
    }
}

/// A file with a column for each field. It has their names even if it has no `rows`.
pub fn to_csv<Row: Serialize + Default>(rows: impl IntoIterator<Item = Row>) -> Vec<u8> {
    let mut rows = rows.into_iter().peekable();
    let (is_empty, mut writer) = (rows.peek().is_none(), csv::Writer::from_writer(Vec::new()));
    for row in rows.chain(is_empty.then(Row::default)) {
        writer.serialize(row).expect("a row has only plain values");
    }
    let file = writer.into_inner().expect("memory takes any write");
    let heading = || file.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default().into();
    if is_empty { heading() } else { file }
}
