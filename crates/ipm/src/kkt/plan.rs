//! Which columns to eliminate, and in what order to factor the rest.
//!
//! Eliminating every column gives the normal equations; keeping the long ones as nodes of their
//! own avoids the cliques they would fill.

use actipm_linalg::{Dissection, LinalgError, Ordering, Pattern};

use crate::IpmError;
use crate::columns::Columns;
use crate::hessian::Coupling;
use crate::parameters::MEMORY_LIMIT;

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
        Self { threads: 1, memory_limit: MEMORY_LIMIT, dissection: None }
    }
}

/// The nodes are the rows, then the kept columns.
#[derive(Clone)]
pub(crate) struct Plan {
    pub kept: Vec<usize>,
    pub pattern: Pattern,
    pub ordering: Ordering,
    pub products: f64,
}

/// The multiplications that form the normal matrix of the columns up to `longest`.
pub(crate) fn products(a: &Columns, longest: usize) -> f64 {
    let lengths = a.iter().map(|column| column.rows.len());
    lengths.map(|k| if k <= longest { k * (k + 1) / 2 } else { k }).sum::<usize>() as f64
}

fn bytes(factor_entries: f64, matrix_entries: f64) -> u64 {
    // Supernodes store some zeros; a matrix entry has a value and up to two indices.
    (12.0 * factor_entries + 16.0 * matrix_entries) as u64
}

/// The columns for which `is_kept` holds, and the pattern once the others are eliminated. It must
/// hold for each coupled one.
pub(crate) fn reduced_pattern(
    a: &Columns,
    coupling: Option<&Coupling>,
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
    let mut nodes = vec![0; coupling.map_or(0, |_| a.count())];
    for (node, &j) in (m as u32..).zip(&kept) {
        pattern.rows.extend(a.column(j).rows);
        if let Some(coupling) = coupling {
            nodes[j] = node;
            let earlier = coupling.column(j).rows.iter().take_while(|&&i| (i as usize) < j);
            pattern.rows.extend(earlier.map(|&i| nodes[i as usize]));
        }
        pattern.rows.push(node);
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
        let (kept, pattern) = reduced_pattern(a, None, |j| a.span(j).len() > longest, factoring)?;
        let ordering = Ordering::minimum_degree(&pattern)?;
        Ok(Self { kept, pattern, ordering, products: products(a, longest) })
    }

    pub fn check_memory(&self, factoring: &Factoring) -> Result<(), IpmError> {
        check_memory(bytes(self.ordering.nonzeros(), self.pattern.rows.len() as f64), factoring)
    }
}

fn check_memory(needed: u64, factoring: &Factoring) -> Result<(), IpmError> {
    let limit = factoring.memory_limit;
    if needed > limit { Err(IpmError::MemoryLimit { needed, limit }) } else { Ok(()) }
}
