//! The section COLUMNS.

use foldhash::HashSet;

use super::bounds::Declared;
use super::parser::Parser;
use super::rows::{Row, pairs};
use crate::draft::Entry;
use crate::error::{ErrorKind, Feature};
use crate::number;
use crate::table::NameTable;
use crate::warning::WarningKind;

#[derive(Default)]
pub(super) struct Columns<'a> {
    pub declared: Vec<Declared>,
    /// Each column that another section has named first, and the line.
    pub undeclared: Vec<(usize, usize)>,
    by_name: NameTable<'a>,
    current: Option<(&'a str, u32)>,
    is_between_markers: bool,
    /// Whether the current column has an entry in each row. It finds repeats while columns stay
    /// together.
    is_occupied: Vec<bool>,
    /// Every (row, column) so far; kept only once a column has come back.
    positions: Option<HashSet<(u32, u32)>>,
}

impl Columns<'_> {
    pub fn contains(&self, name: &str) -> bool {
        self.by_name.contains(name)
    }

    /// Takes a position of the matrix, and says whether it was vacant.
    fn occupy(&mut self, row: u32, column: u32) -> bool {
        if let Some(positions) = &mut self.positions {
            return positions.insert((row, column));
        }
        if self.is_occupied.len() <= row as usize {
            self.is_occupied.resize(row as usize + 1, false);
        }
        !std::mem::replace(&mut self.is_occupied[row as usize], true)
    }

    /// Forgets the rows of the column whose entries come last.
    fn leave(&mut self, entries: &[Entry]) {
        if let (Some((_, column)), None) = (self.current, &self.positions) {
            for entry in entries.iter().rev().take_while(|entry| entry.column == column) {
                self.is_occupied[entry.row as usize] = false;
            }
        }
    }
}

fn is_word(field: &str, word: &str) -> bool {
    field.trim_matches(['\'', '"']).eq_ignore_ascii_case(word)
}

impl<'a> Parser<'a> {
    pub fn read_column(&mut self, fields: &[&'a str]) -> Result<(), ErrorKind> {
        if let [.., marker, kind] = fields
            && fields.len() <= 4
            && is_word(marker, "MARKER")
            && number::parse(kind).is_err()
        {
            return self.read_marker(kind);
        }
        let (&name, rest) = fields.split_first().unwrap_or((&"", &[]));
        let pairs = pairs(if rest.is_empty() { fields } else { rest })?;
        let column = self.enter_column(name)?;
        for &[row_name, text] in pairs {
            let (row, value) = (self.rows.find(row_name)?, number::parse_finite(text)?);
            let declared = &mut self.columns.declared[column as usize];
            match row {
                Row::Dropped => {}
                Row::Objective if !declared.has_cost => {
                    declared.has_cost = true;
                    self.draft.costs[column as usize] = value;
                }
                Row::Constraint(row) if self.columns.occupy(row, column) => {
                    self.draft.entries.push(Entry { row, column, value });
                }
                _ => self.warn(WarningKind::RepeatedValue, &format!("{name} in {row_name}")),
            }
        }
        Ok(())
    }

    fn read_marker(&mut self, kind: &str) -> Result<(), ErrorKind> {
        if is_word(kind, "SOSORG") {
            return Err(ErrorKind::unsupported(Feature::Sos, kind));
        }
        if !is_word(kind, "INTORG") && !is_word(kind, "INTEND") {
            return Err(ErrorKind::unexpected("'INTORG' or 'INTEND'", kind));
        }
        self.columns.is_between_markers = is_word(kind, "INTORG");
        Ok(())
    }

    fn add_column(&mut self, name: &'a str) -> Result<u32, ErrorKind> {
        let column = self.draft.add_column(name)?;
        self.columns.by_name.insert(name, column);
        self.columns.declared.push(Declared::default());
        Ok(column)
    }

    /// The column that a bound or an entry of Q names. Only the end of the file shows whether one
    /// that COLUMNS lacks is a mistake.
    pub fn mentioned_column(&mut self, name: &'a str) -> Result<u32, ErrorKind> {
        if let Some(column) = self.columns.by_name.get(name) {
            return Ok(column);
        }
        let column = self.add_column(name)?;
        self.columns.undeclared.push((column as usize, self.line));
        Ok(column)
    }

    fn enter_column(&mut self, name: &'a str) -> Result<u32, ErrorKind> {
        if let Some((_, column)) = self.columns.current.filter(|current| current.0 == name) {
            return Ok(column);
        }
        self.columns.leave(&self.draft.entries);
        let column = match self.columns.by_name.get(name) {
            None => self.add_column(name)?,
            Some(column) => {
                let so_far = self.draft.entries.iter().map(|entry| (entry.row, entry.column));
                self.columns.positions.get_or_insert_with(|| so_far.collect());
                self.warn(WarningKind::ScatteredColumn, name);
                column
            }
        };
        if self.columns.is_between_markers {
            self.relax(column as usize, name);
        }
        self.columns.current = Some((name, column));
        Ok(column)
    }
}
