//! The objective and the constraints.

use actipm_lp::Bounds;

use super::bracket;
use super::keyword::{Heading, Section};
use super::lexer::{Lexer, Relation, Token};
use super::parser::{Parser, take_signs};
use crate::draft::Entry;
use crate::error::{ErrorKind, Feature};
use crate::table::BATCH;
use crate::warning::WarningKind;
use crate::{names, number};

/// Where the terms of a sum go.
#[derive(Clone, Copy)]
enum Target {
    Objective,
    Row(u32),
}

/// `bounds` with the sides that `… relation value` gives.
pub(super) fn constrained(bounds: Bounds, relation: Relation, value: f64) -> Bounds {
    match relation {
        Relation::AtMost => Bounds::new(bounds.lower, value),
        Relation::AtLeast => Bounds::new(value, bounds.upper),
        Relation::Equal => Bounds::fixed(value),
    }
}

fn is_label(mut place: Lexer) -> bool {
    place.take_label().or_else(|| place.take_label_before("::")).is_some()
}

/// A row's last number must end it. Otherwise `x >= 2 + y` would leave `+ y` to the next row.
fn is_end_of_row(place: Lexer) -> bool {
    place.starts_line || is_label(place) || Heading::at(place).is_some()
}

impl<'a> Parser<'a> {
    pub fn read_objective(&mut self) -> Result<(), ErrorKind> {
        if self.at.word().eq_ignore_ascii_case("multi-objectives") {
            return Err(ErrorKind::unsupported(Feature::Several, self.at.word()));
        }
        self.draft.names.objective = self.at.take_label().unwrap_or_default().to_owned();
        let follows_label = !self.at.starts_line;
        // An objective may be empty, or be one variable that has the name of a section.
        let is_empty = Heading::at(self.at).is_some_and(|found| {
            matches!(found.section, Section::Rows | Section::Bounds | Section::End)
                && !Heading::at(found.after).is_some_and(|next| next.section == Section::Rows)
        });
        if follows_label || !is_empty {
            self.draft.offset = self.read_sum(Target::Objective)?;
        }
        match self.at.token {
            Token::Bracket | Token::Power | Token::Times => Err(self.misspelt(bracket::FORM)),
            _ => Ok(()),
        }
    }

    /// Reads `[label:] [number relation] sum [relation number]`.
    pub fn read_row(&mut self) -> Result<(), ErrorKind> {
        let row = self.read_row_name()?;
        let left = if self.has_left_side(self.at) { Some(self.read_left_side()?) } else { None };
        let constant = self.read_sum(Target::Row(row))?;
        if self.at.token == Token::Times && self.at.next().token == Token::Name {
            return Err(ErrorKind::unsupported(Feature::Quadratic, self.at.text()));
        }
        let bounds = self.read_sides(left)?.shifted(-constant);
        self.draft.row_bounds[row as usize] = bounds;
        match self.at.token != Token::Implies && is_end_of_row(self.at) {
            true => Ok(()),
            false => Err(self.unexpected("the end of the row (variables go on the left)")),
        }
    }

    fn read_row_name(&mut self) -> Result<u32, ErrorKind> {
        let line = self.at.line;
        let label = self.at.take_label().or_else(|| self.take_range_label());
        if (self.at.is("S1") || self.at.is("S2")) && self.at.next().token == Token::Colon {
            return Err(ErrorKind::unsupported(Feature::Sos, self.at.text()));
        }
        let Some(name) = label else {
            let name = names::unlabelled_row(self.draft.row_bounds.len());
            return self.draft.add_row(&name, Bounds::FREE);
        };
        if !self.row_names.insert(name) {
            self.draft.warnings.add(WarningKind::RepeatedName, line, name);
        }
        self.draft.add_row(name, Bounds::FREE)
    }

    /// Moves past MOSEK's `name::`. An SOS starts alike, but no left side follows.
    fn take_range_label(&mut self) -> Option<&'a str> {
        let mut after = self.at;
        let label = after.take_label_before("::")?;
        self.has_left_side(after).then(|| {
            self.at = after;
            label
        })
    }

    /// Whether the row starts `number relation`, and is more than a comparison of two numbers.
    fn has_left_side(&self, start: Lexer) -> bool {
        let after_number = |mut place| {
            take_signs(&mut place);
            self.is_number(&place).then(|| place.next())
        };
        after_number(start).is_some_and(|relation| {
            matches!(relation.token, Token::Relation(_))
                && !after_number(relation.next()).is_some_and(is_end_of_row)
        })
    }

    /// Reads `number relation` as the relation that what follows has to the number.
    pub fn read_left_side(&mut self) -> Result<(Relation, f64), ErrorKind> {
        let value = self.read_value()?;
        let (text, relation) = (self.at.text(), self.at.next());
        let Token::Relation(stated) = relation.token else {
            self.at = relation;
            return Err(self.unexpected("<=, >= or ="));
        };
        number::check_sides(constrained(Bounds::FREE, stated.mirrored(), value), text)?;
        self.at = relation.next();
        Ok((stated.mirrored(), value))
    }

    /// Reads `relation number`, which may be missing after a `left` side.
    pub fn read_right_side(
        &mut self,
        left: Option<Relation>,
    ) -> Result<Option<(Relation, f64)>, ErrorKind> {
        let relation = match (self.at.token, left) {
            (Token::Relation(right), Some(left)) if right == left || right != left.mirrored() => {
                return Err(self.unexpected("two comparisons in one direction"));
            }
            (Token::Relation(right), _) => right,
            (_, Some(_)) => return Ok(None),
            (_, None) => return Err(self.unexpected("+, -, <=, >= or =")),
        };
        self.at.advance();
        let value = self.read_value()?;
        number::check_sides(constrained(Bounds::FREE, relation, value), self.at.text())?;
        self.at.advance();
        Ok(Some((relation, value)))
    }

    fn read_sides(&mut self, left: Option<(Relation, f64)>) -> Result<Bounds, ErrorKind> {
        let right = self.read_right_side(left.map(|side| side.0))?;
        let sides = left.into_iter().chain(right);
        Ok(sides.fold(Bounds::FREE, |all, (relation, value)| constrained(all, relation, value)))
    }

    /// Reads terms, which may be none, and returns the sum of the constants among them.
    fn read_sum(&mut self, target: Target) -> Result<f64, ErrorKind> {
        let (mut constant, mut terms) = (0.0, Vec::new());
        let starts_with_term =
            matches!(self.at.token, Token::Name | Token::Number | Token::Bracket);
        let mut next_sign = take_signs(&mut self.at).or(starts_with_term.then_some(1.0));
        while let Some(sign) = next_sign {
            if matches!((target, self.at.token), (Target::Objective, Token::Bracket)) {
                // Columns are numbered in the order of their first mention.
                self.add_terms(&std::mem::take(&mut terms), target)?;
                self.read_bracket(sign)?;
            } else {
                match self.read_term(sign, target)? {
                    (value, None) => constant += value,
                    (value, Some(name)) => terms.push((name, value)),
                }
            }
            next_sign = take_signs(&mut self.at);
        }
        self.add_terms(&terms, target).map(|()| constant)
    }

    fn add_terms(&mut self, terms: &[(&'a str, f64)], target: Target) -> Result<(), ErrorKind> {
        for batch in terms.chunks(BATCH) {
            self.columns.prefetch(batch.iter().map(|term| term.0));
            for &(name, value) in batch {
                let column = self.column(name)?;
                match target {
                    Target::Objective => self.draft.costs[column as usize] += value,
                    Target::Row(row) => self.draft.entries.push(Entry { row, column, value }),
                }
            }
        }
        Ok(())
    }

    /// Reads `number`, `name` or `number [*] name`.
    fn read_term(
        &mut self,
        mut value: f64,
        target: Target,
    ) -> Result<(f64, Option<&'a str>), ErrorKind> {
        if self.is_number(&self.at) {
            value *= number::parse_finite(self.at.text())?;
            self.at.advance();
            if self.at.token == Token::Times {
                self.at.advance();
            } else if !self.is_at_factor() {
                return Ok((value, None));
            }
        }
        if self.at.token != Token::Name {
            return Err(match (target, self.at.token) {
                (Target::Objective, Token::Bracket | Token::Power) => self.misspelt(bracket::FORM),
                _ => self.unexpected("a number or a variable"),
            });
        }
        if self.at.text().starts_with("__pwl(") {
            return Err(ErrorKind::unsupported(Feature::Piecewise, self.at.text()));
        }
        let name = self.at.text();
        self.at.advance();
        Ok((value, Some(name)))
    }

    /// Whether the token after a number is its variable, and not the start of something new.
    fn is_at_factor(&self) -> bool {
        match self.at.token {
            Token::Name if self.at.starts_line => {
                Heading::at(self.at).is_none() && !is_label(self.at)
            }
            // The first letter spares most terms the search for a heading.
            Token::Name if self.at.text().starts_with(['s', 'S']) => !Heading::at(self.at)
                .is_some_and(|found| found.section == Section::Rows && !found.after.starts_line),
            token => token == Token::Name,
        }
    }
}
