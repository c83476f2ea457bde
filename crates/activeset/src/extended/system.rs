//! The linear system of both methods, for weights W on the columns and V on the rows:
//!
//! ```text
//! [ Q + W   −Aᵀ ] [ Δx ]   [ r_x ]
//! [   A     V⁻¹ ] [ Δy ] = [ r_y ]
//! ```

use actipm_linalg::{ExtendedLdl, cost};
use actipm_lp::extended::{self, Quad};
use actipm_lp::sparse::diagonal;
use actipm_lp::{Halt, Model};

use super::Resources;
use crate::parameters::extended::{COLUMN_REGULARISATION, HELD, MAX_REFINEMENTS, SHIFTS};

/// Why the methods end with nothing.
pub enum Stop {
    Halted(Halt),
    GivenUp,
}

pub struct System<'a> {
    pub model: &'a Model,
    resources: Resources<'a>,
    ldl: ExtendedLdl,
    /// The diagonal of Q.
    pub curvatures: Vec<f64>,
    /// The share of that diagonal which is added to Q to make it definite.
    pub shift: f64,
    /// Each row's diagonal entry in the normal equations, without weights.
    row_sizes: Vec<f64>,
    /// The work of a product with Q and A.
    pass: f64,
}

fn or_one(size: f64) -> f64 {
    if size > 0.0 { size } else { 1.0 }
}

impl<'a> System<'a> {
    pub fn new(model: &'a Model, resources: Resources<'a>) -> Result<Self, Stop> {
        let (n, m, q) =
            (model.column_count(), model.row_count(), model.hessian().ok_or(Stop::GivenUp)?);
        let pass =
            cost::EXTENDED_PRODUCT * (q.nnz() + 2 * model.matrix().nnz() + 10 * (n + m)) as f64;
        if MAX_REFINEMENTS as f64 * pass > *resources.work {
            return Err(Stop::GivenUp);
        }
        let rows = model.matrix().triplet_iter().map(|(i, j, &entry)| (n + i, j, entry));
        let coupling =
            q.triplet_iter().filter(|it| it.0 > it.1).map(|(i, j, &entry)| (i, j, entry));
        let entries: Vec<_> = coupling.chain(rows).collect();
        // The least that is of any use is the test of Q and one face.
        let most = (*resources.work / 2.0, resources.bytes);
        let ldl = ExtendedLdl::new((n + m, n), &entries, most).ok_or(Stop::GivenUp)?;
        let (curvatures, mut row_sizes): (Vec<_>, _) = (diagonal(q).collect(), vec![0.0; m]);
        for (i, j, entry) in model.matrix().triplet_iter() {
            row_sizes[i] += entry * entry / or_one(curvatures[j]);
        }
        let mut system = Self { model, resources, ldl, curvatures, shift: 0.0, row_sizes, pass };
        if !system.is_definite(0.0)? {
            // Bisection: the shift at `least` is too small, and that at `most` is not known to be.
            let (mut least, mut most) = (0, SHIFTS.len());
            while most - least > 1 {
                let middle = least.midpoint(most);
                *if system.is_definite(SHIFTS[middle])? { &mut most } else { &mut least } = middle;
            }
            // With the least shift that will do, Q would be singular.
            system.shift = 2.0 * SHIFTS.get(most).ok_or(Stop::GivenUp)?;
        }
        Ok(system)
    }

    fn is_definite(&mut self, shift: f64) -> Result<bool, Stop> {
        self.shift = shift;
        Ok(self.factor(&vec![Quad::ZERO; self.curvatures.len() + self.row_sizes.len()], 0.0)? == 0)
    }

    /// Whether the work that is left pays for so many iterations of the IPM.
    pub fn can_afford(&self, iterations: usize) -> bool {
        let (factor, solve) = self.ldl.work();
        iterations as f64 * (factor + 3.0 * (solve + 2.0 * self.pass)) <= *self.resources.work
    }

    fn charge(&mut self, work: f64) -> Result<(), Stop> {
        self.resources.limits.check().map_err(Stop::Halted)?;
        *self.resources.work -= work;
        if *self.resources.work < 0.0 { Err(Stop::GivenUp) } else { Ok(()) }
    }

    /// Factors for the `weights` of the columns, then of the rows. Returns how many pivots were lost.
    pub fn factor(&mut self, weights: &[Quad], row_regularisation: f64) -> Result<usize, Stop> {
        self.charge(self.ldl.work().0)?;
        let (columns, rows) = weights.split_at(self.curvatures.len());
        let columns = columns.iter().zip(&self.curvatures).map(|(&weight, &q)| {
            weight + Quad::from(q) + Quad::from(self.shift * q + COLUMN_REGULARISATION * or_one(q))
        });
        let rows = rows.iter().zip(&self.row_sizes).map(|(weight, &size)| {
            let inverse = if weight.0 > HELD.recip() { weight.recip() } else { HELD.into() };
            -inverse - Quad::from(row_regularisation * or_one(size))
        });
        self.ldl.factor(columns.chain(rows)).ok_or(Stop::GivenUp)
    }

    /// (Δx, Δy) for (r_x, r_y), each as one vector. It is charged with the products that go with it.
    pub fn solve(&mut self, given: &[Quad]) -> Result<Vec<Quad>, Stop> {
        self.charge(self.ldl.work().1 + 2.0 * self.pass)?;
        let mut found = self.ldl.solve(given);
        found[self.curvatures.len()..].iter_mut().for_each(|entry| *entry = -*entry);
        Ok(found)
    }

    /// Qx, with the shift.
    pub fn curvature(&self, x: &[Quad]) -> Vec<Quad> {
        let mut product = extended::curvature(self.model, x);
        for ((entry, &x), q) in product.iter_mut().zip(x).zip(&self.curvatures) {
            *entry += x * Quad::from(self.shift * q);
        }
        product
    }

    /// x, then Ax.
    pub fn values(&self, x: &[Quad]) -> Vec<Quad> {
        [x, &extended::product(self.model.matrix(), x)].concat()
    }

    /// Aᵀy.
    pub fn prices(&self, y: &[Quad]) -> Vec<Quad> {
        let a = self.model.matrix();
        (0..a.ncols()).map(|j| extended::column_dot(a, j, y)).collect()
    }
}
