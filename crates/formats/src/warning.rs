//! What a reader dropped or had to interpret.

use std::fmt;

use crate::error::excerpt;

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// The text is not UTF-8, and was read as Windows-1252.
    LegacyEncoding,
    /// An integer or binary column was made continuous.
    IntegerRelaxed,
    /// A marked integer column of an MPS file has no bounds, and was given [0, 1].
    ImpliedBinary,
    /// An `N` row other than the objective was dropped.
    ExtraObjective,
    /// The file has no objective.
    NoObjective,
    /// A negative upper bound with no lower bound made the lower bound −∞.
    NegativeUpperBound,
    /// A column's lower bound exceeds its upper bound.
    CrossedBounds,
    /// An MPS file gives a value twice, and the first was kept.
    RepeatedValue,
    /// A later bound replaced an earlier one.
    ReplacedBound,
    /// An MPS file has a second set of right-hand sides, ranges or bounds.
    SecondSet,
    /// A column's entries are not on consecutive lines.
    ScatteredColumn,
    /// A range on an `N` row was dropped.
    RangeOnObjective,
    /// Lazy constraints or user cuts were read as ordinary rows.
    LazyRows,
    /// A variable of an LP file is in no row and not in the objective.
    UnusedColumn,
    /// Two rows of an LP file have one name.
    RepeatedName,
    /// There is text after the end of the model.
    TrailingText,
    /// A column's lower bound exceeds its upper bound, but only by rounding noise. Both were kept.
    CrossedByRounding,
    /// A section that should hold one triangle of Q gives both. They were read as one matrix.
    BothTriangles,
    /// A column of an MPS file is on the diagonal of Q but not in COLUMNS, and was added.
    UndeclaredColumn,
    /// An MPS file gives an entry of Q more than once, and the values were added.
    RepeatedHessianEntry,
}

/// Something the user should know about a file that was read. One stands for all of its kind.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What happened.
    pub kind: WarningKind,
    /// The line of the first case, counted from 1.
    pub line: usize,
    /// The names or text concerned, for the first few cases.
    pub subjects: Vec<String>,
    /// The number of cases.
    pub count: usize,
}

impl WarningKind {
    fn description(self) -> &'static str {
        match self {
            Self::LegacyEncoding => "text that is not UTF-8 is read as Windows-1252",
            Self::IntegerRelaxed => "integer columns are relaxed to continuous ones",
            Self::ImpliedBinary => "integer columns with no bounds get the bounds [0, 1]",
            Self::ExtraObjective => "N rows other than the objective are dropped",
            Self::NoObjective => "the objective is zero, as none is given before",
            Self::NegativeUpperBound => {
                "a negative upper bound with no lower bound makes the lower bound -infinity"
            }
            Self::CrossedBounds => {
                "the lower bound (0 unless given) exceeds the upper, which makes the model infeasible unless it is only rounding"
            }
            Self::RepeatedValue => "a value is given again, and the first one is kept",
            Self::ReplacedBound => "a bound replaces one given earlier",
            Self::SecondSet => "a further set is used only where the sets before it give no value",
            Self::ScatteredColumn => "entries of a column that stand apart are joined",
            Self::RangeOnObjective => "a range on an N row is dropped",
            Self::LazyRows => "lazy constraints and user cuts are read as ordinary rows",
            Self::UnusedColumn => "a variable is in no row and not in the objective",
            Self::RepeatedName => "rows share a name, and all are kept",
            Self::TrailingText => "text after the end of the model is ignored",
            Self::BothTriangles => {
                "both triangles of Q are given where one is expected, and are read as one matrix; HiGHS and Gurobi add them, which doubles these entries"
            }
            Self::RepeatedHessianEntry => "an entry of Q is given again, and the values are added",
            Self::UndeclaredColumn => {
                "a column that is in Q but not in COLUMNS is added, with no cost and in no row"
            }
            Self::CrossedByRounding => {
                "the lower bound (0 unless given) exceeds the upper only by rounding noise, and both are kept"
            }
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, description) = (self.line, self.kind.description());
        write!(f, "line {line}: {description}: \"{}\"", self.subjects.join("\", \""))?;
        match self.count.saturating_sub(self.subjects.len()) {
            0 => Ok(()),
            more => write!(f, " and {more} more"),
        }
    }
}

/// Collects warnings, one of each kind.
#[derive(Debug, Default)]
pub(crate) struct Warnings(Vec<Warning>);

impl Warnings {
    const SUBJECTS_SHOWN: usize = 5;

    pub fn add(&mut self, kind: WarningKind, line: usize, subject: &str) {
        let Some(known) = self.0.iter_mut().find(|warning| warning.kind == kind) else {
            return self.0.push(Warning { kind, line, subjects: vec![excerpt(subject)], count: 1 });
        };
        known.count += 1;
        if known.subjects.len() < Self::SUBJECTS_SHOWN {
            known.subjects.push(excerpt(subject));
        }
    }

    pub fn into_vec(mut self) -> Vec<Warning> {
        self.0.sort_by_key(|warning| warning.line);
        self.0
    }
}
