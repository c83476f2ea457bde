//! Whether a quadratic objective is convex but for rounding in its data.
//!
//! Q is scaled to a unit diagonal, which makes the test free of units. It passes if it is positive
//! definite once each diagonal entry has gained what rounding may have cost its row.

use actipm_linalg::{Ordering, Pattern, SupernodalLdl, SymmetricMatrix};
use actipm_lp::sparse::{diagonal, entries, largest_magnitude};
use actipm_lp::{CscMatrix, Model, Scaling};

use crate::IpmError;
use crate::parameters::{CURVATURE_NOISE, CURVATURE_ROUNDING, SHIFT_PRECISION};

/// An error, with a column that shows it, unless the objective is convex, or concave in a maximisation.
pub fn check_convexity(model: &Model) -> Result<(), IpmError> {
    let Some(q) = model.hessian() else { return Ok(()) };
    let (sense, sign, [.., share]) = (model.sense(), model.sense().sign(), CURVATURE_ROUNDING);
    let own: Vec<_> = diagonal(q).map(|entry| sign * entry).collect();
    if shifts(q, sign, &own, share)?.is_ok() {
        return Ok(());
    }
    shifts(q, sign, &above_noise(model, q), share)?.map(drop).map_err(|column| {
        IpmError::NotConvex { column, name: model.column_name(column).into(), sense }
    })
}

/// Whether Q is indefinite by more than the rounding of double precision.
pub fn is_indefinite(model: &Model) -> bool {
    model.hessian().is_some_and(|q| {
        let found = shifts(q, model.sense().sign(), &above_noise(model, q), CURVATURE_ROUNDING[0]);
        matches!(found, Ok(Err(_)))
    })
}

/// The least that has to be added to the diagonal of Q to make it strictly convex in each of its columns.
pub struct Convexified<'a> {
    model: &'a Model,
    diagonal: Vec<f64>,
    shares: Vec<f64>,
}

impl<'a> Convexified<'a> {
    /// `None` if `model` is linear, or is not convex.
    pub fn new(model: &'a Model) -> Option<Self> {
        let (q, [mut least, mut most]) = (model.hessian()?, CURVATURE_ROUNDING);
        let diagonal = above_noise(model, q);
        let at = |share| shifts(q, model.sense().sign(), &diagonal, share).ok()?.ok();
        if let Some(shares) = at(least) {
            return Some(Self { model, diagonal, shares });
        }
        let mut shares = at(most)?;
        while most > SHIFT_PRECISION * least {
            let middle = (least * most).sqrt();
            match at(middle) {
                Some(found) => (most, shares) = (middle, found),
                None => least = middle,
            }
        }
        Some(Self { model, diagonal, shares })
    }

    /// The model with so many `times` that added.
    pub fn model(&self, times: f64) -> Option<Model> {
        let (q, sign) = (self.model.hessian()?, self.model.sense().sign());
        let raised = |j: usize| (j, j, sign * self.diagonal[j] * (1.0 + times * self.shares[j]));
        let changes: Vec<_> =
            (0..q.ncols()).filter(|&j| entries(q, j).next().is_some()).map(raised).collect();
        let mut nearby = self.model.clone();
        nearby.set_hessian_entries(&changes).ok().map(|()| nearby)
    }
}

/// The diagonal of a minimisation's `q`, raised by the noise of its largest entry. A column that should have
/// no curvature has no size of its own to judge its noise by.
fn above_noise(model: &Model, q: &CscMatrix<f64>) -> Vec<f64> {
    let scaling = Scaling::new(&model.linear_part());
    let entries = || diagonal(q).zip(scaling.columns()).map(|(entry, unit)| (entry, unit * unit));
    let noise =
        CURVATURE_NOISE * largest_magnitude(entries().map(|(entry, square)| entry * square));
    entries().map(|(entry, square)| model.sense().sign() * entry + noise / square).collect()
}

/// `sign` · Q with a unit diagonal, by nodes in elimination order.
struct Unit<'a> {
    q: &'a CscMatrix<f64>,
    sign: f64,
    scales: &'a [f64],
    shifts: &'a [f64],
    position: Vec<u32>,
    order: Vec<usize>,
}

impl SymmetricMatrix for Unit<'_> {
    fn add_columns(&self, first: usize, places: &[u32], panel: &mut [f64], min_pivots: &mut [f64]) {
        let height = panel.len() / min_pivots.len();
        min_pivots.fill(0.0);
        for (node, out) in (first..).zip(panel.chunks_exact_mut(height)) {
            let j = self.order[node];
            for (i, entry) in entries(self.q, j).filter(|it| self.position[it.0] as usize > node) {
                out[places[self.position[i] as usize] as usize] =
                    self.sign * entry * self.scales[i] * self.scales[j];
            }
            out[node - first] = 1.0 + self.shifts[j];
        }
    }
}

/// This `share` of each scaled row's length, if adding it makes `sign` · Q with this `diagonal` definite.
/// Otherwise a column at which it does not.
fn shifts(
    q: &CscMatrix<f64>,
    sign: f64,
    diagonal: &[f64],
    share: f64,
) -> Result<Result<Vec<f64>, usize>, IpmError> {
    let n = q.ncols();
    if let Some(j) = (0..n).find(|&j| diagonal[j] <= 0.0 && entries(q, j).next().is_some()) {
        return Ok(Err(j));
    }
    let scales: Vec<_> = diagonal.iter().map(|entry| entry.sqrt().recip()).collect();
    let (mut shifts, mut is_dominant) = (vec![0.0; n], [true; 2]);
    for j in 0..n {
        let (mut given, mut total, mut squares) = (0.0, 0.0, 1.0);
        for (i, entry) in entries(q, j).filter(|it| it.0 != j) {
            let size = entry.abs() * scales[i] * scales[j];
            if size > 2.0 {
                return Ok(Err(j));
            }
            (given, total, squares) = (given + entry.abs(), total + size, squares + size * size);
        }
        shifts[j] = share * squares.sqrt();
        is_dominant[0] &= given <= (1.0 + shifts[j]) * diagonal[j];
        is_dominant[1] &= total <= 1.0 + shifts[j];
    }
    // Diagonal dominance, in either units, spares the factorisation.
    if is_dominant.contains(&true) {
        return Ok(Ok(shifts));
    }
    let mut pattern = Pattern { offsets: vec![0], rows: Vec::with_capacity(q.nnz() / 2 + n) };
    for j in 0..n {
        let below = entries(q, j).map(|it| it.0).filter(|&i| i > j);
        pattern.rows.extend([j].into_iter().chain(below).map(|i| i as u32));
        pattern.offsets.push(pattern.rows.len() as u32);
    }
    let ordering =
        Ordering::of_dense(&pattern).map_or_else(|| Ordering::minimum_degree(&pattern), Ok)?;
    let mut ldl = SupernodalLdl::new(&pattern, &ordering, 1)?;
    let (position, mut order) = (ldl.position().to_vec(), vec![0; n]);
    (0..n).for_each(|j| order[position[j] as usize] = j);
    let unit = Unit { q, sign, scales: &scales, shifts: &shifts, position, order };
    ldl.factor(&unit);
    let lost = ldl.first_lost_pivot().map(|node| unit.order[node]);
    Ok(lost.map_or(Ok(shifts), Err))
}
