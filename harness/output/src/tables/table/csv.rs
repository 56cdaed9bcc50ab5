//! A table for programs: plain numbers, with their unit and the table's marks on every row.

use indet_base::escape::{cell, csv_file};
use itertools::Itertools;

use super::{Cell, Table, kept};

impl Table {
    /// A paper's row follows ours, and has a unit of its own.
    pub fn csv(&self) -> String {
        let table = self.for_programs.as_deref().unwrap_or(self);
        let ids = table.ids.as_ref().unwrap_or(&table.header);
        let has_best = table.has_best() || table.published.as_deref().is_some_and(Self::has_best);
        let has_gaps = table.rows.iter().flatten().any(Cell::is_gap);
        // The columns after the table's own. One that could say nothing is left out.
        let added = |fields: [&str; 5]| {
            let is_kept = [has_best, true, table.tells_uncertainty, has_gaps, true];
            kept(fields.map(cell), is_kept)
        };

        let heading = |(column, id): (usize, &String)| {
            table.rows.first().map_or(vec![cell(id)], |row| row[column].headings(id))
        };
        let mut header = Vec::from_iter(ids.iter().enumerate().flat_map(heading));
        let columns = header.len();
        header.extend(added(["best", "unit", "uncertain", "missing", "marks"]));

        let record = |row: &[Cell], unit: &str| {
            let those = |is_so: fn(&Cell) -> bool| row.iter().zip(ids).filter(move |(cell, _)| is_so(cell));
            let list = |is_so| those(is_so).map(|(_, id)| id).join(" ");
            let (best, uncertain) = (list(|cell| cell.is_best), list(|cell| cell.is_uncertain));
            let gaps = those(Cell::is_gap).map(|(gap, id)| format!("{id}:{}", gap.text)).join(" ");
            let own = row.iter().flat_map(Cell::fields).pad_using(columns, |_| String::new());
            own.chain(added([&best, unit, &uncertain, &gaps, &self.marks])).collect_vec()
        };
        let mut lines = vec![header];
        for (index, row) in table.rows.iter().enumerate() {
            lines.push(record(row, &self.unit));
            if let Some(paper) = &table.published
                && paper.has_values(&paper.rows[index], &paper.columns())
            {
                lines.push(record(&paper.rows[index], &format!("paper: {}", paper.unit)));
            }
        }
        String::from_utf8_lossy(&csv_file(&lines)).into()
    }
}
