//! What counts as a violation at a basis. Each variable gets a tolerance of its own, from the sums
//! that it enters and the rounding that it inherits, so none depends on units.
//!
//! A solve with the basis is off by about ε · B⁻¹t, where t holds the absolute totals of the terms
//! of each equation. One more solve, with irregular signs on t, estimates that.

use actipm_linalg::FactorError;
use actipm_lp::sparse::entries;

use crate::factored::column;
use crate::state::State;

/// The share of its terms by which a sum may miss: a tenth of what the final check allows.
const RELATIVE: f64 = 1e-10;
/// ε, with room for signs that happen to cancel.
const NOISE: f64 = 1e-14;

/// A fixed, irregular number of size 1 to 2 and either sign.
pub(crate) fn irregular(index: usize) -> f64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    (1.0 + (mixed >> 12) as f64 / (1u64 << 52) as f64)
        * if mixed >> 11 & 1 == 0 { 1.0 } else { -1.0 }
}

#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

impl State<'_> {
    /// Sets the tolerances of the values, and takes those that are only noise to zero.
    pub fn weigh_values(&mut self) -> Result<(), FactorError> {
        let a = self.model.matrix();
        let mut terms = vec![0.0; a.nrows()];
        for (v, value) in self.values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            column(a, v).for_each(|(i, entry)| terms[i] += (entry * value).abs());
        }
        let mut noise: Vec<_> = (0..).zip(&terms).map(|(i, terms)| irregular(i) * terms).collect();
        self.basis.solve(&mut noise)?;
        // A basic variable that is moved onto its bound must leave all its rows within theirs.
        terms.iter_mut().for_each(|terms| *terms = terms.recip());
        let room = |v: usize| {
            let shares = column(a, v).map(|(i, entry)| entry.abs() * terms[i]);
            RELATIVE * shares.fold(0.0, larger).recip().min(f64::MAX)
        };
        for (v, tolerance) in self.value_tolerances.iter_mut().enumerate() {
            *tolerance = room(v);
        }
        for (&v, noise) in self.basis.variables().iter().zip(noise) {
            let noise = NOISE * noise.abs();
            self.value_tolerances[v] += noise;
            if self.values[v].abs() <= noise {
                self.values[v] = 0.0;
            }
        }
        Ok(())
    }

    /// Takes the entries of `y` that are only noise to zero, and sets the reduced costs for it and
    /// their tolerances.
    pub fn weigh_duals(&mut self, y: &mut [f64]) -> Result<(), FactorError> {
        let (a, costs) = (self.model.matrix(), self.model.costs());
        let terms = |j: usize| {
            let priced = || entries(a, j).map(|(i, entry)| (entry * y[i]).abs()).sum::<f64>();
            costs.get(j).map_or(0.0, |cost| cost.abs() + priced())
        };
        let basic = (0..).zip(self.basis.variables());
        let mut noise: Vec<_> = basic.map(|(k, &v)| irregular(k) * terms(v)).collect();
        self.basis.solve_transposed(&mut noise)?;
        for (y, noise) in y.iter_mut().zip(&mut noise) {
            *noise = NOISE * noise.abs();
            *y = if y.abs() <= *noise { 0.0 } else { *y };
        }
        let (columns, rows) = self.dual_tolerances.split_at_mut(costs.len());
        // A row's dual that is taken to zero must leave all its columns within their room.
        let mut shares = vec![0.0; rows.len()];
        for (j, (tolerance, cost)) in columns.iter_mut().zip(costs).enumerate() {
            let (mut priced, mut terms, mut inherited) = (0.0, cost.abs(), 0.0);
            for (i, entry) in entries(a, j) {
                priced += entry * y[i];
                terms += (entry * y[i]).abs();
                inherited += entry.abs() * noise[i];
            }
            (self.duals[j], *tolerance) = (cost - priced, RELATIVE * terms + inherited);
            let inverse = terms.recip();
            entries(a, j)
                .for_each(|(i, entry)| shares[i] = larger(shares[i], entry.abs() * inverse));
        }
        for (i, tolerance) in rows.iter_mut().enumerate() {
            *tolerance = RELATIVE * shares[i].recip().min(f64::MAX) + noise[i];
            self.duals[costs.len() + i] = -y[i];
        }
        self.basis.variables().iter().for_each(|&v| self.duals[v] = 0.0);
        Ok(())
    }
}
