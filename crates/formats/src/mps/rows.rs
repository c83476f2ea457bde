//! The sections ROWS, RHS and RANGES.

use actipm_lp::Bounds;
use foldhash::HashMap;

use super::parser::Parser;
use crate::error::{ErrorKind, Fault, Feature, excerpt};
use crate::number;
use crate::table::NameTable;
use crate::warning::WarningKind;

/// What a row's name stands for.
#[derive(Clone, Copy)]
pub(super) enum Row {
    Objective,
    Dropped,
    Constraint(u32),
}

#[derive(Clone, Copy)]
enum Relation {
    Equal,
    AtMost,
    AtLeast,
}

struct Constraint {
    relation: Relation,
    side: Option<f64>,
    range: Option<f64>,
    /// The line that last changed it.
    line: usize,
}

impl Constraint {
    fn bounds(&self) -> Bounds {
        let side = self.side.unwrap_or(0.0);
        match (self.relation, self.range) {
            (Relation::Equal, None) => Bounds::fixed(side),
            (Relation::AtMost, None) => Bounds::at_most(side),
            (Relation::AtLeast, None) => Bounds::at_least(side),
            (Relation::Equal, Some(range)) if range < 0.0 => Bounds::new(side + range, side),
            (Relation::AtMost, Some(range)) => Bounds::new(side - range.abs(), side),
            (_, Some(range)) => Bounds::new(side, side + range.abs()),
        }
    }
}

#[derive(Default)]
pub(super) struct Rows<'a> {
    pub by_name: NameTable<'a>,
    /// The N rows.
    free: HashMap<&'a str, Row>,
    constraints: Vec<Constraint>,
    /// The name given under OBJNAME.
    chosen_objective: Option<&'a str>,
    has_objective: bool,
    has_offset: bool,
}

impl<'a> Rows<'a> {
    pub fn contains(&self, name: &str) -> bool {
        self.by_name.contains(name) || self.free.contains_key(name)
    }

    pub fn find(&self, name: &str) -> Result<Row, ErrorKind> {
        let row =
            self.by_name.get(name).map(Row::Constraint).or_else(|| self.free.get(name).copied());
        row.ok_or_else(|| ErrorKind::UnknownRow(excerpt(name)))
    }

    pub fn choose_objective(&mut self, name: &'a str) -> Result<(), ErrorKind> {
        let is_late = !self.free.is_empty() && !matches!(self.find(name), Ok(Row::Objective));
        match self.chosen_objective.replace(name).is_some() || is_late {
            true => Err(ErrorKind::unexpected("one OBJNAME, before ROWS", name)),
            false => Ok(()),
        }
    }
}

/// The one or two (row, value) pairs that end a line.
pub(super) fn pairs<'a, 'f>(fields: &'f [&'a str]) -> Result<&'f [[&'a str; 2]], ErrorKind> {
    match fields.as_chunks() {
        (pairs @ ([_] | [_, _]), []) => Ok(pairs),
        _ => Err(ErrorKind::unexpected("one or two pairs of row and value", &fields.join(" "))),
    }
}

impl<'a> Parser<'a> {
    /// Declares a row and returns its name.
    pub fn read_row(&mut self, fields: &[&'a str]) -> Result<&'a str, ErrorKind> {
        // Gurobi gives each of several objectives a priority, a weight and two tolerances.
        if let ["N", name, _, _, _, _] = fields {
            return Err(ErrorKind::unsupported(Feature::Several, name));
        }
        let &[kind, name] = fields else {
            return Err(ErrorKind::unexpected("a row's type and name", &fields.join(" ")));
        };
        if self.rows.contains(name) {
            return Err(ErrorKind::RepeatedRow(excerpt(name)));
        }
        match kind {
            "N" | "n" => self.add_free_row(name),
            "E" | "e" => self.add_constraint(name, Relation::Equal)?,
            "L" | "l" => self.add_constraint(name, Relation::AtMost)?,
            "G" | "g" => self.add_constraint(name, Relation::AtLeast)?,
            _ => return Err(ErrorKind::unexpected("the row type N, E, L or G", kind)),
        }
        Ok(name)
    }

    fn add_free_row(&mut self, name: &'a str) {
        if self.rows.has_objective || self.rows.chosen_objective.is_some_and(|it| it != name) {
            self.rows.free.insert(name, Row::Dropped);
            self.warn(WarningKind::ExtraObjective, name);
        } else {
            self.rows.free.insert(name, Row::Objective);
            self.rows.has_objective = true;
            self.draft.names.objective = name.to_owned();
        }
    }

    fn add_constraint(&mut self, name: &'a str, relation: Relation) -> Result<(), ErrorKind> {
        let line = self.line;
        self.rows.constraints.push(Constraint { relation, side: None, range: None, line });
        self.rows.by_name.insert(name, self.draft.add_row(name, Bounds::FREE)?);
        Ok(())
    }

    pub fn check_objective(&mut self, header: &str) -> Result<(), ErrorKind> {
        match (self.rows.has_objective, self.rows.chosen_objective) {
            (true, _) => {}
            (false, None) => self.warn(WarningKind::NoObjective, header),
            (false, Some(name)) => return Err(ErrorKind::unexpected("an N row in OBJNAME", name)),
        }
        Ok(())
    }

    /// The pairs of a line of RHS or RANGES. An odd field at the start is the set's name.
    fn pairs_of_set<'f>(&mut self, fields: &'f [&'a str]) -> Result<&'f [[&'a str; 2]], ErrorKind> {
        let (set, rest) = fields.split_at(fields.len() % 2);
        set.iter().for_each(|set| self.enter_set(set));
        pairs(if rest.is_empty() { fields } else { rest })
    }

    pub fn read_sides(&mut self, fields: &[&'a str]) -> Result<(), ErrorKind> {
        for &[name, text] in self.pairs_of_set(fields)? {
            let (row, value) = (self.rows.find(name)?, number::parse(text)?);
            match row {
                Row::Constraint(index) => self.set_once(index, name, value, |row| &mut row.side),
                Row::Objective if self.rows.has_offset => {
                    self.warn(WarningKind::RepeatedValue, name);
                }
                Row::Objective => {
                    self.rows.has_offset = true;
                    self.draft.offset = 0.0 - number::parse_finite(text)?;
                }
                Row::Dropped => {}
            }
        }
        Ok(())
    }

    pub fn read_ranges(&mut self, fields: &[&'a str]) -> Result<(), ErrorKind> {
        for &[name, text] in self.pairs_of_set(fields)? {
            let (row, value) = (self.rows.find(name)?, number::parse(text)?);
            match row {
                Row::Constraint(index) => self.set_once(index, name, value, |row| &mut row.range),
                Row::Objective | Row::Dropped => self.warn(WarningKind::RangeOnObjective, name),
            }
        }
        Ok(())
    }

    fn set_once(
        &mut self,
        index: u32,
        name: &str,
        value: f64,
        slot: fn(&mut Constraint) -> &mut Option<f64>,
    ) {
        let constraint = &mut self.rows.constraints[index as usize];
        if slot(constraint).is_some() {
            return self.warn(WarningKind::RepeatedValue, name);
        }
        *slot(constraint) = Some(value);
        constraint.line = self.line;
    }

    /// Ranges apply only now, so that RANGES may come before RHS.
    pub fn finish_rows(&mut self) -> Result<(), Fault> {
        let rows = self.draft.row_bounds.iter_mut().zip(&self.draft.names.rows);
        for ((bounds, name), constraint) in rows.zip(&self.rows.constraints) {
            *bounds = number::check_sides(constraint.bounds(), name)
                .map_err(|kind| Fault { line: constraint.line, kind })?;
        }
        Ok(())
    }
}
