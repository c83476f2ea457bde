//! The section BOUNDS.

use actipm_lp::Bounds;

use super::parser::Parser;
use crate::crossed::Crossed;
use crate::error::{ErrorKind, Feature};
use crate::number;
use crate::warning::WarningKind;

/// What the file has said of a column.
#[derive(Default)]
pub(super) struct Declared {
    pub has_cost: bool,
    is_integer: bool,
    has_lower: bool,
    has_upper: bool,
    /// The line of its last bound or integer mark.
    line: usize,
}

/// What a bound type does to one side.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Kept,
    Value,
    Constant(f64),
}

struct BoundType {
    lower: Side,
    upper: Side,
    is_integer: bool,
}

impl BoundType {
    fn named(word: &str) -> Result<Self, ErrorKind> {
        use Side::{Constant, Kept, Value};
        let code = <[u8; 2]>::try_from(word.as_bytes()).unwrap_or_default();
        let code = code.map(|letter| letter.to_ascii_uppercase());
        let (lower, upper) = match &code {
            b"LO" | b"LI" => (Value, Kept),
            b"UP" | b"UI" => (Kept, Value),
            b"FX" => (Value, Value),
            b"MI" => (Constant(f64::NEG_INFINITY), Kept),
            b"PL" => (Kept, Constant(f64::INFINITY)),
            b"FR" => (Constant(f64::NEG_INFINITY), Constant(f64::INFINITY)),
            b"BV" => (Constant(0.0), Constant(1.0)),
            b"SC" | b"SI" => return Err(ErrorKind::unsupported(Feature::SemiContinuous, word)),
            _ => return Err(ErrorKind::unexpected("a bound type such as UP, LO or FR", word)),
        };
        Ok(Self { lower, upper, is_integer: matches!(&code, b"LI" | b"UI" | b"BV") })
    }

    fn needs_value(&self) -> bool {
        self.lower == Side::Value || self.upper == Side::Value
    }
}

impl Side {
    fn given(self, value: f64) -> Option<f64> {
        match self {
            Self::Kept => None,
            Self::Value => Some(value),
            Self::Constant(constant) => Some(constant),
        }
    }
}

impl<'a> Parser<'a> {
    pub fn read_bound(&mut self, fields: &[&'a str]) -> Result<(), ErrorKind> {
        let (&word, rest) = fields.split_first().unwrap_or((&"", &[]));
        let kind = BoundType::named(word)?;
        let is_column = |name| self.columns.contains(name);
        // The set's name may be missing, and a type that needs no value may have one.
        let (set, name, text) = match (rest, kind.needs_value()) {
            (&[set, name, text], _) => (Some(set), name, text),
            (&[name, text], true) if is_column(name) || !is_column(text) => (None, name, text),
            (&[name, text], false) if is_column(name) && !is_column(text) => (None, name, text),
            (&[set, name], false) => (Some(set), name, "0"),
            (&[name], false) => (None, name, "0"),
            _ => return Err(ErrorKind::unexpected("a column and its bound", &rest.join(" "))),
        };
        set.into_iter().for_each(|set| self.enter_set(set));
        let (column, value) = (self.mentioned_column(name)? as usize, number::parse(text)?);
        if kind.is_integer {
            self.relax(column, name);
        }
        self.set_bounds(column, name, kind.lower.given(value), kind.upper.given(value));
        number::check_sides(self.draft.column_bounds[column], text).map(drop)
    }

    /// Within a set a later bound replaces an earlier one; a further set only fills gaps.
    fn set_bounds(&mut self, column: usize, name: &str, lower: Option<f64>, upper: Option<f64>) {
        let Declared { has_lower, has_upper, .. } = self.columns.declared[column];
        let old = self.draft.column_bounds[column];
        let new = Bounds::new(lower.unwrap_or(old.lower), upper.unwrap_or(old.upper));
        let is_repeat = (has_lower && lower.is_some()) || (has_upper && upper.is_some());
        if is_repeat && self.is_past_first_set() {
            return self.warn(WarningKind::RepeatedValue, name);
        }
        if (has_lower && new.lower != old.lower) || (has_upper && new.upper != old.upper) {
            self.warn(WarningKind::ReplacedBound, name);
        }
        self.draft.column_bounds[column] = new;
        let declared = &mut self.columns.declared[column];
        declared.has_lower |= lower.is_some();
        declared.has_upper |= upper.is_some();
        declared.line = self.line;
    }

    pub fn relax(&mut self, column: usize, name: &str) {
        let declared = &mut self.columns.declared[column];
        if !declared.is_integer {
            (declared.is_integer, declared.line) = (true, self.line);
            self.warn(WarningKind::IntegerRelaxed, name);
        }
    }

    /// Applies the rules that depend on what was *not* given.
    pub fn finish_bounds(&mut self) {
        let columns = self.draft.column_bounds.iter_mut().zip(&self.draft.names.columns);
        for (column, ((bounds, name), declared)) in columns.zip(&self.columns.declared).enumerate()
        {
            let Declared { is_integer, has_lower, has_upper, line, .. } = *declared;
            if is_integer && !has_lower && !has_upper {
                bounds.upper = 1.0;
                self.draft.warnings.add(WarningKind::ImpliedBinary, line, name);
            } else if bounds.lower > bounds.upper {
                self.draft.crossed.push(Crossed { column, line, lower_yields: !has_lower });
            }
        }
    }
}
