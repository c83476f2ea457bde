//! The sections QUADOBJ, QSECTION and QMATRIX, which hold the Q of ½xᵀQx.

use super::parser::Parser;
use super::rows::Row;
use super::section::{Section, Stored};
use crate::draft::Entry;
use crate::error::{ErrorKind, Fault, Feature, excerpt};
use crate::number;
use crate::warning::WarningKind;

/// Qᵢⱼ and Qⱼᵢ that differ by this share of their size, or of √(QᵢᵢQⱼⱼ), are one number rounded in
/// two ways. Their mean gives the same xᵀQx.
const ROUNDED_APART: f64 = f32::EPSILON as f64;

/// An entry of Q as the file gives it.
pub(super) struct Given {
    entry: Entry,
    line: usize,
    stored: Stored,
}

impl Given {
    /// Its position in the lower triangle, column first.
    fn position(&self) -> (u32, u32) {
        let Entry { row, column, .. } = self.entry;
        (row.min(column), row.max(column))
    }

    fn subject(&self, names: &[String]) -> String {
        format!("{} with {}", names[self.entry.column as usize], names[self.entry.row as usize])
    }
}

impl<'a> Parser<'a> {
    /// What a section of Q holds, given that its header names this row.
    pub fn hessian_section_of(&self, row: &str, stored: Stored) -> Result<Section, ErrorKind> {
        Ok(match self.rows.find(row)? {
            Row::Objective => Section::Hessian(stored),
            Row::Dropped => Section::Dropped,
            Row::Constraint(_) => Section::Unsupported(Feature::Quadratic),
        })
    }

    /// Reads `column column value [column value]`.
    pub fn read_hessian(&mut self, fields: &[&'a str], stored: Stored) -> Result<(), ErrorKind> {
        let (first, pairs) = match fields
            .split_first()
            .map(|(first, rest)| (first, rest.as_chunks()))
        {
            Some((first, (pairs @ ([_] | [_, _]), []))) => (first, pairs),
            _ => return Err(ErrorKind::unexpected("two columns and a value", &fields.join(" "))),
        };
        let column = self.mentioned_column(first)?;
        for &[second, text] in pairs {
            let (row, value) = (self.mentioned_column(second)?, number::parse_finite(text)?);
            if value != 0.0 {
                let entry = Entry { row, column, value };
                self.hessian.push(Given { entry, line: self.line, stored });
            }
        }
        Ok(())
    }

    /// Matches each entry with its mirror image, and gives the draft the whole Q.
    pub fn finish_hessian(&mut self) -> Result<(), Fault> {
        let all = self.summed_entries()?;
        let mut roots = vec![0.0; self.draft.costs.len()];
        for Given { entry, .. } in all.iter().filter(|it| it.entry.row == it.entry.column) {
            roots[entry.row as usize] = entry.value.abs().sqrt();
        }
        // HiGHS leaves a column out of COLUMNS if it has no cost and is in no row. One that has no
        // square either is more likely a misspelt name.
        for &(column, line) in &self.columns.undeclared {
            let name = &self.draft.names.columns[column];
            if roots[column] == 0.0 {
                return Err(Fault { line, kind: ErrorKind::UnknownColumn(excerpt(name)) });
            }
            self.draft.warnings.add(WarningKind::UndeclaredColumn, line, name);
        }
        for same in all.chunk_by(|a, b| a.position() == b.position()) {
            let Entry { row, column, .. } = same[0].entry;
            let value = self.agreed_value(same, roots[row as usize] * roots[column as usize])?;
            self.draft.add_to_hessian(row, column, value);
        }
        Ok(())
    }

    /// The entries with their repeats added up. Each is next to its mirror image, if it has one, and
    /// the two are in the file's order.
    fn summed_entries(&mut self) -> Result<Vec<Given>, Fault> {
        let mut all = std::mem::take(&mut self.hessian);
        all.sort_by_key(Given::position);
        let mut sums: Vec<Given> = Vec::with_capacity(all.len());
        for given in all {
            let place = |it: &Given| (it.entry.row, it.entry.column);
            let Some(sum) = sums.iter_mut().rev().take(2).find(|it| place(it) == place(&given))
            else {
                sums.push(given);
                continue;
            };
            let (line, subject) = (given.line, given.subject(&self.draft.names.columns));
            sum.entry.value += given.entry.value;
            if sum.entry.value.is_infinite() {
                return Err(Fault { line, kind: ErrorKind::Infinite(excerpt(&subject)) });
            }
            self.draft.warnings.add(WarningKind::RepeatedHessianEntry, line, &subject);
        }
        Ok(sums)
    }

    /// The value that an entry and its mirror image, if the file gives that too, agree on.
    fn agreed_value(&mut self, same: &[Given], diagonal_size: f64) -> Result<f64, Fault> {
        let Given { entry: Entry { row, column, value }, line, stored } = &same[0];
        let names = &self.draft.names.columns;
        let (mirrored, line) = match (same.get(1), stored) {
            (Some(mirror), Stored::Whole) => (mirror.entry.value, mirror.line),
            (Some(mirror), Stored::Triangle) => {
                let subject = same[0].subject(names);
                self.draft.warnings.add(WarningKind::BothTriangles, mirror.line, &subject);
                (mirror.entry.value, mirror.line)
            }
            (None, Stored::Whole) if row != column => (0.0, *line),
            (None, _) => (*value, *line),
        };
        if (value - mirrored).abs() <= ROUNDED_APART * diagonal_size.max(value.abs()) {
            return Ok(value + (mirrored - value) / 2.0);
        }
        let columns = [column, row].map(|&j| excerpt(&names[j as usize]));
        Err(Fault { line, kind: ErrorKind::Asymmetric { columns, values: [*value, mirrored] } })
    }
}
