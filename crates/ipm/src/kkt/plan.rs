//! Which columns to eliminate and in what order to factor the rest, and the paper's method's choice
//! of them.
//!
//! Eliminating every column gives the normal equations; keeping the long ones as nodes of their
//! own avoids the cliques they would fill. Each alternative is analysed only while the best
//! plan so far is expensive enough to repay the analysis.

use actipm_linalg::{Dissection, LinalgError, Ordering, Pattern};

use crate::IpmError;
use crate::columns::Columns;

/// The iterations over which an analysis has to pay for itself.
const EXPECTED_ITERATIONS: f64 = 25.0;
/// Rough costs in nanoseconds. Only their ratios matter, and plans never depend on a clock.
const NS_PER_FLOP: f64 = 0.04;
const NS_PER_FACTOR_ENTRY: f64 = 12.0;
const NS_PER_PRODUCT: f64 = 1.0;
const NS_PER_NODE: f64 = 100.0;
const MINIMUM_DEGREE_NS_PER_ENTRY: f64 = 150.0;
const DISSECTION_NS_PER_ENTRY: f64 = 500.0;
const DISSECTION_NS_PER_NODE: f64 = 4000.0;

/// Resources for the factorisation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Factoring {
    /// Threads, taken from the current rayon pool.
    pub threads: usize,
    /// The most bytes the factor and its matrix may need.
    pub memory_limit: u64,
    /// A nested dissection to try where minimum degree leaves much fill.
    pub dissection: Option<Dissection>,
}

impl Default for Factoring {
    fn default() -> Self {
        Self { threads: 1, memory_limit: 8 << 30, dissection: None }
    }
}

/// The nodes are the rows, then the kept columns.
#[derive(Clone)]
pub(super) struct Plan {
    pub kept: Vec<usize>,
    pub pattern: Pattern,
    pub ordering: Ordering,
    pub products: f64,
}

/// The multiplications that form the normal matrix of the columns up to `longest`.
pub(super) fn products(a: &Columns, longest: usize) -> f64 {
    let lengths = a.iter().map(|column| column.rows.len());
    lengths.map(|k| if k <= longest { k * (k + 1) / 2 } else { k }).sum::<usize>() as f64
}

fn bytes(factor_entries: f64, matrix_entries: f64) -> u64 {
    // Supernodes store some zeros; a matrix entry has a value and up to two indices.
    (12.0 * factor_entries + 16.0 * matrix_entries) as u64
}

/// The columns for which `is_kept` holds, and the pattern once the others are eliminated.
pub(super) fn reduced_pattern(
    a: &Columns,
    is_kept: impl Fn(usize) -> bool,
    factoring: &Factoring,
) -> Result<(Vec<usize>, Pattern), IpmError> {
    let m = a.row_count;
    let by_rows = a.transposed(m, |i| i);
    let mut pattern = Pattern { offsets: vec![0], rows: Vec::with_capacity(a.rows.len()) };
    let mut seen_in = vec![u32::MAX; m];
    // Columns are sorted, so the rows from i on start where row i's entry is.
    let mut next = a.offsets.clone();
    for (i, row) in (0..).zip(by_rows.iter()) {
        seen_in[i as usize] = i;
        pattern.rows.push(i);
        for j in row.rows.iter().map(|&j| j as usize).filter(|&j| !is_kept(j)) {
            next[j] += 1;
            for &k in &a.rows[next[j] as usize..a.span(j).end] {
                if std::mem::replace(&mut seen_in[k as usize], i) != i {
                    pattern.rows.push(k);
                }
            }
        }
        let entries = pattern.rows.len() as f64;
        check_memory(bytes(entries, entries), factoring)?;
        pattern
            .offsets
            .push(i32::try_from(pattern.rows.len()).map_err(|_| LinalgError::TooLarge)? as u32);
    }
    let kept: Vec<_> = (0..a.count()).filter(|&j| is_kept(j)).collect();
    for (node, &j) in (m as u32..).zip(&kept) {
        pattern.rows.extend(a.column(j).rows.iter().copied().chain([node]));
        pattern.offsets.push(pattern.rows.len() as u32);
    }
    Ok((kept, pattern))
}

impl Plan {
    /// Eliminates the columns of at most `longest` entries.
    pub fn eliminating(
        a: &Columns,
        longest: usize,
        factoring: &Factoring,
    ) -> Result<Self, IpmError> {
        let (kept, pattern) = reduced_pattern(a, |j| a.span(j).len() > longest, factoring)?;
        let ordering = Ordering::minimum_degree(&pattern)?;
        Ok(Self { kept, pattern, ordering, products: products(a, longest) })
    }

    /// The cheapest plan found.
    pub fn choose(a: &Columns, factoring: &Factoring) -> Result<Self, IpmError> {
        let longest = a.iter().map(|column| column.rows.len()).max().unwrap_or(0);
        let typical = a.rows.len() / a.count().max(1);
        let dense_from = (5 * typical).max(30);
        let mut limits = vec![dense_from.min(longest), longest, 2.min(longest)];
        limits.dedup();
        let mut best: Result<Self, IpmError> = Err(IpmError::Empty);
        for limit in limits {
            let clique = limit as f64;
            let forming = products(a, limit);
            let at_least = NS_PER_PRODUCT * forming
                + NS_PER_FLOP * clique.powi(3) / 3.0
                + NS_PER_FACTOR_ENTRY * clique * clique / 2.0
                + NS_PER_NODE * a.iter().filter(|column| column.rows.len() > limit).count() as f64;
            let entries = forming.min((a.row_count as f64).powi(2) / 2.0 + a.rows.len() as f64);
            let analysis = MINIMUM_DEGREE_NS_PER_ENTRY * entries / EXPECTED_ITERATIONS;
            if best.as_ref().is_ok_and(|best| at_least + analysis > best.preference(limit)) {
                continue;
            }
            let plan = Self::eliminating(a, limit, factoring);
            let better = |plan: &Self, best: &Self| plan.iteration_cost() < best.preference(limit);
            if best.as_ref().map_or(true, |best| plan.as_ref().is_ok_and(|plan| better(plan, best)))
            {
                best = plan;
            }
        }
        let mut best = best?;
        best.try_dissection(factoring);
        Ok(best)
    }

    /// The cost another plan has to beat. Eliminating more columns is the more stable way, so
    /// it may cost a little more, and keeping more has to cost clearly less.
    fn preference(&self, other_limit: usize) -> f64 {
        self.iteration_cost() * if other_limit > 2 { 1.3 } else { 0.7 }
    }

    fn try_dissection(&mut self, factoring: &Factoring) {
        let analysis = DISSECTION_NS_PER_ENTRY * self.pattern.rows.len() as f64
            + DISSECTION_NS_PER_NODE * self.pattern.size() as f64;
        let hoped_for = 0.5 * EXPECTED_ITERATIONS * NS_PER_FLOP * self.ordering.flops();
        let dissected = factoring.dissection.filter(|_| hoped_for > analysis);
        let dissected =
            dissected.and_then(|dissect| Ordering::nested_dissection(&self.pattern, dissect));
        if let Some(ordering) =
            dissected.filter(|new| factor_cost(new) < factor_cost(&self.ordering))
        {
            self.ordering = ordering;
        }
    }

    fn iteration_cost(&self) -> f64 {
        factor_cost(&self.ordering)
            + NS_PER_PRODUCT * self.products
            + NS_PER_NODE * self.kept.len() as f64
    }

    pub fn check_memory(&self, factoring: &Factoring) -> Result<(), IpmError> {
        check_memory(bytes(self.ordering.nonzeros(), self.pattern.rows.len() as f64), factoring)
    }
}

fn factor_cost(ordering: &Ordering) -> f64 {
    NS_PER_FLOP * ordering.flops() + NS_PER_FACTOR_ENTRY * ordering.nonzeros()
}

fn check_memory(needed: u64, factoring: &Factoring) -> Result<(), IpmError> {
    let limit = factoring.memory_limit;
    if needed > limit { Err(IpmError::MemoryLimit { needed, limit }) } else { Ok(()) }
}
