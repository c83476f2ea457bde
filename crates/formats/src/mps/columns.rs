//! The section COLUMNS.

use std::collections::hash_map;

use foldhash::{HashMap, HashSet};

use super::bounds::Declared;
use super::parser::Parser;
use super::rows::{Row, pairs};
use crate::draft::Entry;
use crate::error::{ErrorKind, Feature, excerpt};
use crate::number;
use crate::warning::WarningKind;

#[derive(Default)]
pub(super) struct Columns<'a> {
    pub declared: Vec<Declared>,
    by_name: HashMap<&'a str, u32>,
    current: Option<(&'a str, u32)>,
    is_between_markers: bool,
    /// The last column with an entry in each row, which finds repeats while columns stay together.
    last_in_row: Vec<Option<u32>>,
    /// Every (row, column) so far; kept only once a column has come back.
    positions: Option<HashSet<(u32, u32)>>,
}

impl Columns<'_> {
    pub fn contains(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    pub fn find(&self, name: &str) -> Result<usize, ErrorKind> {
        let index = self.by_name.get(name).map(|&index| index as usize);
        index.ok_or_else(|| ErrorKind::UnknownColumn(excerpt(name)))
    }

    /// Takes a position of the matrix, and says whether it was vacant.
    fn occupy(&mut self, row: u32, column: u32) -> bool {
        if let Some(positions) = &mut self.positions {
            return positions.insert((row, column));
        }
        if self.last_in_row.len() <= row as usize {
            self.last_in_row.resize(row as usize + 1, None);
        }
        self.last_in_row[row as usize].replace(column) != Some(column)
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

    fn enter_column(&mut self, name: &'a str) -> Result<u32, ErrorKind> {
        if let Some((_, column)) = self.columns.current.filter(|current| current.0 == name) {
            return Ok(column);
        }
        let column = match self.columns.by_name.entry(name) {
            hash_map::Entry::Vacant(vacant) => {
                self.columns.declared.push(Declared::default());
                *vacant.insert(self.draft.add_column(name)?)
            }
            hash_map::Entry::Occupied(known) => {
                let column = *known.get();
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
