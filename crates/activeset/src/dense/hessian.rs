//! The factor of H = Q + P, where the diagonal P holds the proximal terms that make it definite.

use actipm_linalg::cost;
use actipm_linalg::skyline::Skyline;
use actipm_lp::sparse::{column, diagonal, entries};
use actipm_lp::{CscMatrix, Model};

use super::budget::{Budget, Declined};
use crate::parameters::dense::{
    CHANGES_A_FLAT_COLUMN, CONVEX_WITHIN, CURVATURE_PASSES, DEFINITE, PROXIMAL,
};

pub struct Hessian {
    pub factor: Skyline,
    /// P.
    pub proximal: Vec<f64>,
    /// For each column and then each row, about how far a step of length one can move it.
    pub reaches: Vec<f64>,
}

/// How far row `j` of the factor extends before its diagonal.
fn width(q: &CscMatrix<f64>, j: usize) -> usize {
    column(q, j).0.first().map_or(0, |&first| j.saturating_sub(first))
}

/// The entries of the factor of `q`, and the work of computing them.
fn size(q: &CscMatrix<f64>) -> (usize, f64) {
    let widths = (0..q.ncols()).map(|j| width(q, j));
    let work = |width: usize| cost::CONTIGUOUS.of((width * width / 2) as f64, (width + 1) as f64);
    widths.fold((0, 0.0), |(entries, total), width| (entries + width, total + work(width)))
}

/// About the least work of a cold solve: the factor, a row of the working set's for each equation, and the
/// changes that find a constraint for each further column without curvature.
fn least_work(model: &Model, q: &CscMatrix<f64>, (entries, factoring): (usize, f64)) -> f64 {
    let equations = model.row_bounds().iter().filter(|it| it.is_fixed()).count() as f64;
    let flat = q.col_offsets().windows(2).filter(|it| it[0] == it[1]).count() as f64;
    let lines = (model.column_count() + model.row_count()) as f64;
    let entering = 2.0 * (cost::SCANNED * lines + cost::CONTIGUOUS.entry * entries as f64);
    let change =
        3.0 * entering + cost::CONTIGUOUS.of(flat * flat + model.matrix().nnz() as f64, 2.0 * flat);
    factoring + equations * entering + CHANGES_A_FLAT_COLUMN * (flat - equations).max(0.0) * change
}

/// For each row, Σ aᵢⱼ² / curvatureⱼ over the columns that have one.
fn spreads(a: &CscMatrix<f64>, curvatures: &[f64]) -> Vec<f64> {
    let mut spreads = vec![0.0; a.nrows()];
    for (j, curvature) in curvatures.iter().enumerate().filter(|it| *it.1 > 0.0) {
        let inverse = curvature.recip();
        entries(a, j).for_each(|(i, entry)| spreads[i] += entry * entry * inverse);
    }
    spreads
}

/// The `own` curvatures. A column with none gets what it would cost the others to make up for it in its rows.
fn implied_curvatures(a: &CscMatrix<f64>, own: &[f64]) -> Result<Vec<f64>, Declined> {
    let mut all = own.to_vec();
    for _ in 0..CURVATURE_PASSES {
        if !all.contains(&0.0) {
            break;
        }
        let spreads = spreads(a, &all);
        for (j, curvature) in all.iter_mut().enumerate().filter(|it| *it.1 == 0.0) {
            let curved = entries(a, j).filter(|it| spreads[it.0] > 0.0);
            *curvature = curved.map(|(i, entry)| entry * entry / spreads[i]).sum();
        }
    }
    all.iter().all(|it| it.is_normal()).then_some(all).ok_or(Declined::Unsolved)
}

impl Hessian {
    /// It succeeds only for a Q that is convex to double precision.
    pub fn new(model: &Model, budget: &mut Budget) -> Result<Self, Declined> {
        let (q, sign) = (model.hessian().ok_or(Declined::Unsolved)?, model.sense().sign());
        let (n, size) = (q.ncols(), size(q));
        budget.afford(least_work(model, q, size), size.0 + n)?;
        let own: Vec<_> = diagonal(q).map(|entry| sign * entry).collect();
        if (0..n).any(|j| own[j] <= 0.0 && !column(q, j).0.is_empty()) {
            return Err(Declined::Unsolved);
        }
        let curvatures = implied_curvatures(model.matrix(), &own)?;
        let (mut factor, mut row) = (Skyline::with_capacity(n, size.0), vec![0.0; n]);
        let mut proximal = vec![0.0; n];
        // Whether each pivot keeps the `least` share of its diagonal entry, once that has gained this `share`.
        let mut is_definite = |share: f64, least: f64| {
            factor.clear();
            budget.afford(size.1, 0)?;
            for j in 0..n {
                proximal[j] = curvatures[j] * if own[j] > 0.0 { share } else { PROXIMAL };
                let (tail, whole) = (&mut row[..width(q, j)], own[j] + proximal[j]);
                let first = j - tail.len();
                tail.fill(0.0);
                entries(q, j)
                    .take_while(|it| it.0 < j)
                    .for_each(|(i, it)| tail[i - first] = sign * it);
                let pivot = factor.eliminate(tail, whole);
                if pivot.is_nan() || pivot <= least * whole {
                    return Ok(false);
                }
                budget.spend(factor.work(first));
                budget.afford(0.0, 0)?;
                factor.push(tail, pivot);
            }
            Ok(true)
        };
        let is_factored = is_definite(0.0, DEFINITE)?
            || is_definite(CONVEX_WITHIN, 0.0)? && is_definite(PROXIMAL, 0.0)?;
        if !is_factored {
            return Err(Declined::Unsolved);
        }
        let whole: Vec<_> = own.iter().zip(&proximal).map(|(own, added)| own + added).collect();
        let squares = whole.iter().map(|it| it.recip()).chain(spreads(model.matrix(), &whole));
        Ok(Self { reaches: squares.map(f64::sqrt).collect(), factor, proximal })
    }
}
