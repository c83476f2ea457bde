//! What counts as a violation at a basis. Each variable gets a tolerance of its own, from the sums
//! that it enters and the rounding that it inherits, so none depends on units.
//!
//! A solve with the basis is off by about ε · B⁻¹t, where t holds the absolute totals of the terms
//! of each equation. One more solve, with irregular signs on t, estimates that.

use actipm_lp::sparse::entries;
use actipm_native::FactorError;

use crate::factored::column;
use crate::state::State;

/// The share of its terms by which a sum may miss: a tenth of what the final check allows.
const RELATIVE: f64 = 1e-10;
/// ε, with room for signs that happen to cancel.
const NOISE: f64 = 1e-14;

/// A fixed, irregular number of size 1 to 2 and either sign.
fn irregular(index: usize) -> f64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    (1.0 + (mixed >> 12) as f64 / (1u64 << 52) as f64)
        * if mixed >> 11 & 1 == 0 { 1.0 } else { -1.0 }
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
        let room = |v: usize| {
            let rooms = column(a, v).map(|(i, entry)| terms[i] / entry.abs());
            RELATIVE * rooms.fold(f64::INFINITY, f64::min).min(f64::MAX)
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

    /// Sets the tolerances of the reduced costs, and takes the entries of `y` that are only noise
    /// to zero.
    pub fn weigh_duals(&mut self, y: &mut [f64]) -> Result<(), FactorError> {
        let (a, costs) = (self.model.matrix(), self.model.costs());
        let priced =
            |j: usize, y: &[f64]| entries(a, j).map(|(i, it)| (it * y[i]).abs()).sum::<f64>();
        let terms: Vec<_> = (0..costs.len()).map(|j| costs[j].abs() + priced(j, y)).collect();
        let basic = (0..).zip(self.basis.variables());
        let mut noise: Vec<_> =
            basic.map(|(k, &v)| irregular(k) * terms.get(v).unwrap_or(&0.0)).collect();
        self.basis.solve_transposed(&mut noise)?;
        noise.iter_mut().for_each(|noise| *noise = NOISE * noise.abs());
        let (columns, rows) = self.dual_tolerances.split_at_mut(costs.len());
        rows.fill(f64::MAX);
        for (j, (tolerance, terms)) in columns.iter_mut().zip(terms).enumerate() {
            let room = RELATIVE * terms;
            *tolerance = room + priced(j, &noise);
            entries(a, j).for_each(|(i, entry)| rows[i] = rows[i].min(room / entry.abs()));
        }
        for ((tolerance, y), noise) in rows.iter_mut().zip(y).zip(noise) {
            *tolerance += noise;
            *y = if y.abs() <= noise { 0.0 } else { *y };
        }
        Ok(())
    }
}
