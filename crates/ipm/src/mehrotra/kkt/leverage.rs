//! Which columns and rows the Newton system can do without.
//!
//! The *leverage* of column j is θⱼ aⱼᵀ(AΘAᵀ)⁻¹aⱼ, between 0 and 1. It tends to 0 for a column that
//! ends at its bound, and to 1 for the slack of a row that ends inactive. Unlike the trend of x/s,
//! it stays large for a column at its bound that a degenerate optimum cannot do without. A few
//! solves with random right-hand sides estimate all leverages at once, as Spielman and Srivastava
//! do for graphs.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::Rng;

use super::thinned::{SlackRow, Split};
use crate::IpmError;
use crate::columns::Columns;
use crate::kkt::{AugmentedSystem, Blocks};
use crate::parameters::thinning::{BUDGET, BUDGET_PASSES, PROBES};

/// Estimates of each column's leverage, and of one less it.
pub(super) struct Leverages {
    own: Vec<f64>,
    rest: Vec<f64>,
}

/// How D has moved. It must have risen by the factor `clear` for a column to go, and fallen by it for
/// a row's slack.
#[derive(Clone, Copy)]
pub(super) struct Trend<'a> {
    pub earlier: &'a [f64],
    pub now: &'a [f64],
    pub clear: f64,
}

impl Trend<'_> {
    fn has_risen(self, j: usize) -> bool {
        self.now[j] >= self.clear * self.earlier[j]
    }

    fn has_fallen(self, j: usize) -> bool {
        self.clear * self.now[j] <= self.earlier[j]
    }

    /// The entries that stay whatever the leverages are. Counting them takes no solve.
    pub fn least_entries(self, a: &Columns) -> usize {
        let mut is_slack = vec![false; a.row_count];
        for (j, column) in a.iter().enumerate() {
            if let [row] = *column.rows {
                is_slack[row as usize] |= self.has_fallen(j);
            }
        }
        let staying = a
            .iter()
            .enumerate()
            .filter(|&(j, column)| column.rows.len() == 1 || !self.has_risen(j));
        staying
            .map(|(_, column)| column.rows.iter().filter(|&&i| !is_slack[i as usize]).count())
            .sum()
    }
}

/// Marks the `weights` below `threshold`, and lowers the threshold where those marked among the
/// `lines` that meet in one place would add up to more than `budget`: many that matter little may
/// together be all that holds a row.
fn negligible<'a, Places: Iterator<Item = &'a u32> + ExactSizeIterator>(
    weights: &[f64],
    lines: impl Fn(usize) -> Places,
    places: usize,
    (threshold, budget): (f64, f64),
) -> Vec<bool> {
    let mut is_marked: Vec<_> = weights.iter().map(|&weight| weight < threshold).collect();
    let (mut thresholds, mut loads) = (vec![threshold; places], vec![0.0; places]);
    for _ in 0..BUDGET_PASSES {
        for k in (0..weights.len()).filter(|&k| is_marked[k]) {
            let share = weights[k] / lines(k).len() as f64;
            lines(k).for_each(|&place| loads[place as usize] += share);
        }
        for (threshold, load) in thresholds.iter_mut().zip(&mut loads) {
            let load = std::mem::take(load);
            *threshold *= if load > budget { 0.5 * budget / load } else { 1.0 };
        }
        for (k, is_marked) in is_marked.iter_mut().enumerate().filter(|it| *it.1) {
            *is_marked = lines(k).all(|&place| weights[k] < thresholds[place as usize]);
        }
    }
    is_marked
}

impl Leverages {
    /// With the right-hand side (√D ξ, 0), −√D Δx is ξ less its projection on the rows of A√Θ.
    pub fn estimate(
        a: &Columns,
        diagonal: &[f64],
        system: &mut dyn AugmentedSystem,
        rng: &mut ChaCha8Rng,
    ) -> Result<Self, IpmError> {
        let (n, probes) = (a.count(), PROBES);
        let roots: Vec<_> = diagonal.iter().map(|d| d.sqrt()).collect();
        let [mut rhs, mut dx, mut own, mut rest] = [(); 4].map(|()| vec![0.0; n]);
        let [zeros, mut dy] = [(); 2].map(|()| vec![0.0; a.row_count]);
        for _ in 0..probes {
            for (rhs, roots) in rhs.chunks_mut(64).zip(roots.chunks(64)) {
                let signs = rng.next_u64();
                (0..rhs.len())
                    .for_each(|k| rhs[k] = roots[k] * ((signs >> k & 1) as f64 * 2.0 - 1.0));
            }
            system.solve(
                a,
                Blocks { x: &rhs, y: &zeros },
                f64::INFINITY,
                Blocks { x: &mut dx, y: &mut dy },
            )?;
            let errors = system.dual_errors();
            for j in 0..n {
                let priced = rhs[j] + diagonal[j] * dx[j] - errors.map_or(0.0, |errors| errors[j]);
                own[j] += priced * priced / (diagonal[j] * probes as f64);
                rest[j] += diagonal[j] * dx[j] * dx[j] / probes as f64;
            }
        }
        Ok(Self { own, rest })
    }

    /// The estimates that were made at the diagonal `from`, for the diagonal `to`: none falls.
    pub fn moved(mut self, from: &[f64], to: &[f64]) -> Self {
        for (j, (from, to)) in from.iter().zip(to).enumerate() {
            self.own[j] *= (from / to).max(1.0);
            self.rest[j] *= (to / from).max(1.0);
        }
        self
    }

    /// Vetoes what is not clearly heading for its end.
    pub fn with_trend(mut self, trend: Trend) -> Self {
        for j in 0..self.own.len() {
            if !trend.has_risen(j) {
                self.own[j] = f64::INFINITY;
            }
            if !trend.has_fallen(j) {
                self.rest[j] = f64::INFINITY;
            }
        }
        self
    }

    /// A without what is below `threshold`. The `free` first columns have no multiplier to take up
    /// an error, and stay.
    pub fn split(mut self, a: &Columns, by_rows: &Columns, free: usize, threshold: f64) -> Split {
        let mut slacks = vec![None; a.row_count];
        let mut weights = vec![f64::INFINITY; a.row_count];
        for (column, entries) in a.iter().enumerate().skip(free) {
            if let (&[row], &[entry]) = (entries.rows, entries.values) {
                let row = row as usize;
                if self.rest[column] < weights[row] {
                    (slacks[row], weights[row]) =
                        (Some(SlackRow { row, column, entry }), self.rest[column]);
                }
            }
        }
        let limits = (threshold, BUDGET * threshold);
        let is_slack = negligible(&weights, |i| by_rows.column(i).rows.iter(), a.count(), limits);
        let rows = slacks
            .into_iter()
            .zip(is_slack)
            .filter_map(|(slack, is_slack)| slack.filter(|_| is_slack));
        self.own[..free].fill(f64::INFINITY);
        let is_dropped = negligible(&self.own, |j| a.column(j).rows.iter(), a.row_count, limits);
        // A column of one entry costs nothing, and keeps its row from losing its pivot.
        Split::new(a, rows.collect(), |j| is_dropped[j] && a.span(j).len() > 1)
    }
}
