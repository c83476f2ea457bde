//! Tells section headers from data.

use crate::error::Feature;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Section {
    /// Before any header.
    #[default]
    Start,
    Name,
    Sense,
    ObjectiveName,
    Rows,
    LazyRows,
    Columns,
    RightHandSides,
    Ranges,
    Bounds,
    Hessian(Stored),
    /// The Q of an N row that is not the objective.
    Dropped,
    Unsupported(Feature),
    End,
}

/// How much of the symmetric Q a section holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stored {
    /// Each product once, in either triangle.
    Triangle,
    Whole,
}

const HEADERS: [(&str, Section); 26] = [
    ("NAME", Section::Name),
    ("OBJSENSE", Section::Sense),
    ("OBJSENS", Section::Sense),
    ("OBJNAME", Section::ObjectiveName),
    ("ROWS", Section::Rows),
    ("LAZYCONS", Section::LazyRows),
    ("USERCUTS", Section::LazyRows),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::RightHandSides),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("ENDATA", Section::End),
    ("QUADOBJ", Section::Hessian(Stored::Triangle)),
    ("QMATRIX", Section::Hessian(Stored::Whole)),
    ("QSECTION", Section::Hessian(Stored::Triangle)),
    ("QCMATRIX", Section::Unsupported(Feature::Quadratic)),
    ("QUADS", Section::Hessian(Stored::Triangle)),
    ("HESSIAN", Section::Hessian(Stored::Triangle)),
    ("SOS", Section::Unsupported(Feature::Sos)),
    ("SETS", Section::Unsupported(Feature::Sos)),
    ("INDICATORS", Section::Unsupported(Feature::Indicator)),
    ("CSECTION", Section::Unsupported(Feature::Cone)),
    ("GENCONS", Section::Unsupported(Feature::General)),
    ("PWLOBJ", Section::Unsupported(Feature::Piecewise)),
    ("PWL", Section::Unsupported(Feature::Piecewise)),
    ("SCENARIOS", Section::Unsupported(Feature::Several)),
];

impl Section {
    pub fn named(word: &str) -> Option<Self> {
        HEADERS.iter().find(|header| header.0.eq_ignore_ascii_case(word)).map(|header| header.1)
    }

    /// The section that a line opens when it is met in this one.
    ///
    /// Free MPS need not indent its data, and keywords may be names, so the shape of the line
    /// decides: a keyword alone is a header, and a keyword with names and values is data.
    pub fn opened_by(self, words: &[&str], is_indented: bool) -> Option<Self> {
        let is_preamble = matches!(self, Self::Start | Self::Name | Self::Sense);
        if is_indented && words.len() > 1 && !is_preamble {
            return None;
        }
        let section = Self::named(words.first()?)?;
        let is_header = match (section, words) {
            (_, [_]) => true,
            (_, [_, comment, ..]) if *comment == "$" => true,
            (Self::Name, _) => is_preamble,
            (Self::Sense | Self::ObjectiveName | Self::Unsupported(_), [_, _]) => true,
            // The row that Q belongs to.
            (Self::Hessian(_), [_, _]) => true,
            // After these may stand a set's name, or Gurobi's level of laziness.
            (Self::RightHandSides | Self::Ranges | Self::Bounds | Self::LazyRows, [_, _]) => true,
            (Self::Unsupported(Feature::Cone), [_, _, _, _]) => true,
            _ => false,
        };
        is_header.then_some(section)
    }
}
