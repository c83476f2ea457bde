//! The large-scale method's choice of the columns to eliminate, and of the order for the rest.
//!
//! Eliminating every column gives the normal equations. Keeping the long ones as nodes of their
//! own avoids the cliques they would fill, and keeping nearly all lets the order eliminate rows
//! first, which gives the normal equations of the dual. Each alternative is analysed only while
//! the best so far is expensive enough to repay the analysis.

use actipm_linalg::cost::{self, Linear};
use actipm_linalg::{Ordering, Pattern};

use crate::IpmError;
use crate::columns::Columns;
use crate::hessian::Coupling;
use crate::kkt::{Factoring, Plan, products, reduced_pattern};
use crate::parameters::ordering::{
    BARELY_DENSE, DISSECTED_FROM, DUAL_FIRST_FROM, DUAL_TRIED_FROM, HOPE_OF_DISSECTION,
    HOPE_OF_OTHER_FORM, HOPE_OF_REORDERING, KEEPING_PENALTY, SMALL_PATTERN,
};
use crate::parameters::{DENSE_OVER_MEAN, MIN_DENSE_LENGTH};

fn on_pattern(cost: Linear, pattern: &Pattern) -> f64 {
    cost.of(pattern.rows.len() as f64, pattern.size() as f64)
}

fn factor_cost(ordering: &Ordering) -> f64 {
    cost::factor(ordering.flops(), ordering.nonzeros())
}

/// The length from which a column, or a row, counts as dense.
fn dense_from(a: &Columns) -> usize {
    (DENSE_OVER_MEAN * a.rows.len() / a.count().max(1)).max(MIN_DENSE_LENGTH)
}

/// The least that an iteration costs if the columns of up to `longest` entries are eliminated.
fn least_cost(a: &Columns, longest: usize) -> f64 {
    let lengths = || a.iter().map(|column| column.rows.len());
    let clique = lengths().filter(|&length| length <= longest).max().unwrap_or(0) as f64;
    let kept = lengths().filter(|&length| length > longest);
    cost::PRODUCT * products(a, longest)
        + cost::factor(clique.powi(3) / 3.0, clique * clique / 2.0)
        + kept.map(|length| cost::KEPT_COLUMN + cost::FACTOR_ENTRY * length as f64).sum::<f64>()
}

/// The lengths up to which to eliminate columns for the model's own normal equations and for its
/// dual's, the more promising first.
fn forms(a: &Columns) -> [usize; 2] {
    let longest = a.iter().map(|column| column.rows.len()).max().unwrap_or(0);
    let is_barely_dense = least_cost(a, longest) < BARELY_DENSE * least_cost(a, dense_from(a));
    let (primal, dual) = (if is_barely_dense { longest } else { dense_from(a) }, longest.min(2));
    let mut row_lengths = vec![0.0; a.row_count];
    a.rows.iter().for_each(|&i| row_lengths[i as usize] += 1.0);
    let row_products: f64 = row_lengths.iter().map(|length| length * (length + 1.0) / 2.0).sum();
    let is_dual_first =
        row_products < products(a, primal) || 2.0 * least_cost(a, dual) < least_cost(a, primal);
    if is_dual_first { [dual, primal] } else { [primal, dual] }
}

/// The entries of the dual's form, and the columns that are no slacks.
fn dual_size(a: &Columns) -> (f64, f64) {
    let lengths = || a.iter().map(|column| column.rows.len()).filter(|&length| length > 1);
    let entries: usize = lengths().map(|length| if length > 2 { length + 1 } else { 1 }).sum();
    ((entries + a.row_count) as f64, lengths().count() as f64)
}

/// A [`Plan`] that lacks only its order.
struct Form {
    kept: Vec<usize>,
    pattern: Pattern,
    products: f64,
}

impl Form {
    fn new(
        (a, coupling): (&Columns, Option<&Coupling>),
        is_kept: impl Fn(usize) -> bool,
        factoring: &Factoring,
    ) -> Result<Self, IpmError> {
        let is_kept = |j| is_kept(j) || coupling.is_some_and(|it| it.couples(j));
        let lengths = (0..a.count()).filter(|&j| !is_kept(j)).map(|j| a.span(j).len());
        let products = lengths.map(|length| length * (length + 1) / 2).sum::<usize>() as f64;
        let (kept, pattern) = reduced_pattern(a, coupling, is_kept, factoring)?;
        Ok(Self { kept, pattern, products })
    }

    fn ordered(
        self,
        order: impl FnOnce(&Pattern) -> Result<Ordering, IpmError>,
    ) -> Result<Plan, IpmError> {
        let Self { kept, pattern, products } = self;
        Ok(Plan { kept, ordering: order(&pattern)?, pattern, products })
    }
}

impl Plan {
    /// The time of a factorisation and its solves.
    pub(super) fn cost(&self) -> f64 {
        factor_cost(&self.ordering)
            + cost::PRODUCT * self.products
            + cost::KEPT_COLUMN * self.kept.len() as f64
    }

    /// The plan that keeps the columns for which `is_kept` holds, in the order that `order` gives.
    pub(super) fn keeping(
        (a, coupling): (&Columns, Option<&Coupling>),
        is_kept: impl Fn(usize) -> bool,
        factoring: &Factoring,
        order: impl FnOnce(&Pattern) -> Result<Ordering, IpmError>,
    ) -> Result<Self, IpmError> {
        Form::new((a, coupling), is_kept, factoring)?.ordered(order)
    }

    /// Tries nested dissection, if so many `iterations` may repay it.
    fn improved(mut self, factoring: &Factoring, iterations: f64) -> Self {
        let hoped_for = HOPE_OF_DISSECTION * iterations * cost::FLOP * self.ordering.flops();
        let dissect = factoring.dissection.filter(|_| !is_crowded(&self.pattern, self.kept.len()));
        let dissected =
            dissect.and_then(|it| Ordering::dissected_within(&self.pattern, it, hoped_for));
        if let Some(ordering) = dissected.filter(|it| factor_cost(it) < factor_cost(&self.ordering))
        {
            self.ordering = ordering;
        }
        self
    }

    /// The cheapest plan found for so many `iterations`.
    pub(super) fn cheapest(
        a: &Columns,
        coupling: Option<&Coupling>,
        factoring: &Factoring,
        iterations: f64,
    ) -> Result<Self, IpmError> {
        let form = |longest: usize| {
            let is_kept = |j| a.span(j).len() > longest;
            Form::new((a, coupling), is_kept, factoring)
        };
        let ordered = |form: Form| {
            form.ordered(|pattern| {
                if let Some(ordering) = coupling.and_then(|_| Ordering::of_dense(pattern)) {
                    return Ok(ordering);
                }
                let is_crowded = is_crowded(pattern, pattern.size() - a.row_count);
                let dissect = factoring.dissection.filter(|_| is_crowded);
                let dissected = dissect.and_then(|it| Ordering::nested_dissection(pattern, it));
                dissected.map_or_else(|| by_degree(pattern), Ok)
            })
        };
        let plan = |longest: usize| form(longest).and_then(ordered);
        let [first, second] = forms(a);
        let Ok(formed) = form(first) else {
            return Ok(plan(second)?.improved(factoring, iterations));
        };
        // The sizes of the two patterns often settle the choice, at a tenth of an ordering's cost.
        let (mut has_other, rows) = (first != second, a.row_count as f64);
        if second < first && coupling.is_none() {
            let (entries, columns) = dual_size(a);
            let growth = formed.pattern.rows.len() as f64 / entries;
            if rows > columns && growth * (rows / columns).sqrt() > DUAL_FIRST_FROM && growth > 1.0
            {
                drop(formed);
                return Ok(plan(second).or_else(|_| plan(first))?.improved(factoring, iterations));
            }
            has_other = growth > DUAL_TRIED_FROM || rows > columns;
        }
        let best = ordered(formed)?;
        let penalty = if second < first { KEEPING_PENALTY } else { 1.0 / KEEPING_PENALTY };
        let entries = products(a, second).min(rows * rows / 2.0 + a.rows.len() as f64);
        let analysis = cost::MINIMUM_DEGREE.of(entries, rows) / iterations;
        let is_worthwhile = has_other
            && penalty * least_cost(a, second) + analysis < HOPE_OF_OTHER_FORM * best.cost();
        let other = is_worthwhile.then(|| plan(second).ok()).flatten();
        let other = other.filter(|other| penalty * other.cost() < best.cost());
        Ok(other.unwrap_or(best).improved(factoring, iterations))
    }
}

/// Whether many columns are kept, and each node has many neighbours.
fn is_crowded(pattern: &Pattern, kept: usize) -> bool {
    let size = pattern.size();
    5 * kept > size && kept < 2 * size / 3 && 2 * pattern.rows.len() > DISSECTED_FROM * size
}

/// An `inherited` order of `pattern`, or a better one if so many `iterations` may repay the search.
pub(super) fn reordered(
    inherited: Ordering,
    pattern: &Pattern,
    iterations: f64,
) -> Result<Ordering, IpmError> {
    if HOPE_OF_REORDERING * iterations * factor_cost(&inherited)
        < on_pattern(cost::MINIMUM_DEGREE, pattern)
    {
        return Ok(inherited);
    }
    let new = by_degree(pattern)?;
    Ok(if factor_cost(&new) < factor_cost(&inherited) { new } else { inherited })
}

fn by_degree(pattern: &Pattern) -> Result<Ordering, IpmError> {
    Ok(match pattern.size() < SMALL_PATTERN {
        true => Ordering::minimum_degree(pattern)?,
        false => Ordering::with_hubs_last(pattern)?,
    })
}
