//! A table for programs: plain numbers, with their unit and the table's marks on every row.

use indet_base::escape::{cell, csv_file};
use indet_base::prose::joined;

use super::{Cell, Table};

impl Table {
    /// A paper's row follows ours, and has a unit of its own.
    pub fn csv(&self) -> String {
        let table = self.for_programs.as_deref().unwrap_or(self);
        let ids = table.ids.as_ref().unwrap_or(&table.header);
        let has_best = table.has_best() || table.published.as_deref().is_some_and(Self::has_best);
        let has_gaps = table.rows.iter().flatten().any(Cell::is_gap);
        let added = |best: String, unit: String, uncertain: String, missing: String, marks: String| {
            let fields = [
                has_best.then_some(best),
                Some(unit),
                table.tells_uncertainty.then_some(uncertain),
                has_gaps.then_some(missing),
                Some(marks),
            ];
            fields.into_iter().flatten().map(|field| cell(&field))
        };

        let heading = |(column, id): (usize, &String)| {
            table.rows.first().map_or(vec![cell(id)], |row| row[column].headings(id))
        };
        let mut header = Vec::from_iter(ids.iter().enumerate().flat_map(heading));
        let columns = header.len();
        header.extend(added(
            "best".into(),
            "unit".into(),
            "uncertain".into(),
            "missing".into(),
            "marks".into(),
        ));

        let record = |row: &[Cell], unit: &str| {
            let those = |is_so: fn(&Cell) -> bool| row.iter().zip(ids).filter(move |(cell, _)| is_so(cell));
            let list = |is_so| joined(those(is_so).map(|(_, id)| id), " ");
            let gaps = joined(those(Cell::is_gap).map(|(gap, id)| format!("{id}:{}", gap.text)), " ");
            let mut record = Vec::from_iter(row.iter().flat_map(Cell::fields));
            record.resize(columns, String::new());
            record.extend(added(
                list(|cell| cell.is_best),
                unit.into(),
                list(|cell| cell.is_uncertain),
                gaps,
                self.marks.clone(),
            ));
            record
        };
        let mut lines = vec![header];
        for (index, row) in table.rows.iter().enumerate() {
            lines.push(record(row, &self.unit));
            if let Some(paper) = &table.published
                && paper.has_values(&paper.rows[index], &Vec::from_iter(0..paper.header.len()))
            {
                lines.push(record(&paper.rows[index], &format!("paper: {}", paper.unit)));
            }
        }
        String::from_utf8_lossy(&csv_file(&lines)).into()
    }
}
