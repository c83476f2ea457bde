//! Every tuning constant of presolve, with its reason.

/// A difference below this share of the terms that were summed for it has cancelled to zero. It is
/// some hundreds of rounding errors, and well below what the check of an answer takes for rounding,
/// so that what a reduction neglects does not show there.
pub(crate) const NEGLIGIBLE: f64 = 1e-13;
/// Bounds that cross by more than this share of the terms contradict each other, and so do those
/// that cross by more than is ever forgiven.
pub(crate) const CROSSING: f64 = 1e-8;

/// Rounds stop once one removes less than this share of what is left, since each costs a whole pass.
pub(crate) const WORTH_ANOTHER_ROUND: f64 = 0.01;
/// Tightening column bounds, and one cascade of the row rules, may each visit each entry of the matrix
/// this often, on average. That keeps the time linear.
pub(crate) const VISITS_AN_ENTRY: usize = 20;
/// A longer row loses one slack at most, because each removal scans and stores the row.
pub(crate) const MAX_SHORT_ROW: usize = 200;
/// A changed row longer than this is not summed again for the sake of one column.
pub(crate) const MAX_RESUMMED: usize = 50;

/// The least pivot of a substitution, relative to the largest entry of its row. It bounds the growth
/// of the entries, as in a sparse LU.
pub(crate) const MIN_PIVOT: f64 = 0.01;
/// The least relative pivot of a slack. It is below [`MIN_PIVOT`], as only costs are divided by it.
pub(crate) const MIN_SLACK_PIVOT: f64 = 1e-4;
/// The most entries that one substitution may add to the matrix: about what the lost row saves.
pub(crate) const MAX_FILL: usize = 3;

/// Implied bounds are hidden only if over this share of the columns has one, since it takes a copy of
/// the model.
pub(crate) const WORTH_A_COPY: f64 = 0.02;
