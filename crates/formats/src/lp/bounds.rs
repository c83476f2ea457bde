//! The bounds, and the lists of integer and binary variables.

use actipm_lp::Bounds;

use super::keyword::{Heading, Section};
use super::lexer::{Relation, Token};
use super::parser::Parser;
use super::rows::constrained;
use crate::crossed::Crossed;
use crate::error::ErrorKind;
use crate::warning::WarningKind;

/// What the file has said of a column.
#[derive(Default)]
pub(super) struct Declared {
    has_lower: bool,
    has_upper: bool,
    is_integer: bool,
    is_binary: bool,
    /// The line of its last bound.
    line: usize,
}

/// The headings that can follow a list in the files of PuLP and JuMP, which do not indent names.
const FULL_HEADINGS: [&str; 7] =
    ["Bounds", "General", "Generals", "Binary", "Binaries", "SOS", "End"];

impl Parser<'_> {
    /// Reads `name free` or `[number relation] name [relation number]`.
    pub fn read_bound(&mut self) -> Result<(), ErrorKind> {
        let starts_with_name = self.at.token == Token::Name && !self.is_number(&self.at);
        let left = if starts_with_name { None } else { Some(self.read_left_side()?) };
        let line = self.at.line;
        let column = self.read_variable()?;
        let sides = if left.is_none() && self.at.is("free") {
            self.at.advance();
            [Some((Relation::AtLeast, f64::NEG_INFINITY)), Some((Relation::AtMost, f64::INFINITY))]
        } else {
            [left, self.read_right_side(left.map(|side| side.0))?]
        };
        let (old, declared) = (self.draft.column_bounds[column], &mut self.declared[column]);
        let (had_lower, had_upper, mut new) = (declared.has_lower, declared.has_upper, old);
        for (relation, value) in sides.into_iter().flatten() {
            new = constrained(new, relation, value);
            declared.has_lower |= relation != Relation::AtMost;
            declared.has_upper |= relation != Relation::AtLeast;
        }
        declared.line = line;
        self.draft.column_bounds[column] = new;
        if (had_lower && new.lower != old.lower) || (had_upper && new.upper != old.upper) {
            let name = &self.draft.names.columns[column];
            self.draft.warnings.add(WarningKind::ReplacedBound, line, name);
        }
        Ok(())
    }

    /// Reads one name of a list of integer or binary variables.
    pub fn read_integer(&mut self, list: Section) -> Result<(), ErrorKind> {
        let (name, line) = (self.at.text(), self.at.line);
        let column = self.read_variable()?;
        let declared = &mut self.declared[column];
        if !declared.is_integer {
            self.draft.warnings.add(WarningKind::IntegerRelaxed, line, name);
        }
        declared.is_integer = true;
        declared.is_binary |= list == Section::Binaries;
        Ok(())
    }

    fn read_variable(&mut self) -> Result<usize, ErrorKind> {
        if self.at.token != Token::Name {
            return Err(self.unexpected("a variable"));
        }
        if !self.columns.contains(self.at.text()) {
            self.warn(WarningKind::UnusedColumn, self.at.text());
        }
        let column = self.column(self.at.text())?;
        self.at.advance();
        Ok(column as usize)
    }

    /// Whether what looks like a heading within the list under `list` is one of its names.
    pub fn is_listed_name(&self, found: Heading, list: Heading) -> bool {
        let is_last = found.section == Section::End && found.after.token == Token::EndOfText;
        let is_unlike_headings =
            FULL_HEADINGS.contains(&list.text) && !FULL_HEADINGS.contains(&found.text);
        self.columns.contains(found.text)
            && !is_last
            && (self.at.is_indented() || is_unlike_headings)
    }

    pub fn finish_bounds(&mut self) {
        let columns = self.draft.column_bounds.iter_mut().zip(&self.declared);
        for (column, (bounds, declared)) in columns.enumerate() {
            if declared.is_binary {
                *bounds = Bounds::new(bounds.lower.max(0.0), bounds.upper.min(1.0));
            }
            if bounds.lower > bounds.upper {
                self.draft.crossed.push(Crossed {
                    column,
                    line: declared.line,
                    lower_yields: false,
                });
            }
        }
    }
}
