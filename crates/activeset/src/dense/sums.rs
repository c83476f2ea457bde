//! The model's matrices, and what the optimality conditions sum at a point, in double-double arithmetic.
//!
//! The matrices are exact copies in the user's units, so one pass serves both refinement and the final check.

use actipm_linalg::lines::{Lines, Totals};
use actipm_lp::{CscMatrix, Model, Solution, Sum};

pub struct Sums {
    /// Those of A.
    pub columns: Lines,
    pub rows: Lines,
    hessian: Lines,
    /// Ax.
    pub activities: Totals,
    /// c + Qx − Aᵀy.
    pub reduced_costs: Totals,
    /// Without its constant.
    pub objective: f64,
}

impl Sums {
    pub fn new(a: &CscMatrix<f64>, q: &CscMatrix<f64>) -> Self {
        Self {
            columns: Lines::new(a.csc_data()),
            rows: Lines::new(a.transpose().csc_data()),
            hessian: Lines::new(q.csc_data()),
            activities: Totals::new(a.nrows()),
            reduced_costs: Totals::new(a.ncols()),
            objective: 0.0,
        }
    }

    /// Measures the x and y of `solution`, and completes it with what follows from them.
    pub fn measure(&mut self, model: &Model, solution: &mut Solution) {
        let Self { activities, reduced_costs, .. } = self;
        activities.clear();
        self.columns.add_precisely(1.0, &solution.values, activities);
        reduced_costs.clear();
        self.hessian.add_precisely(1.0, &solution.values, reduced_costs);
        [self.objective, solution.objective] =
            reduced_costs.add_costs(model.costs(), &solution.values, model.offset());
        self.rows.add_precisely(-1.0, &solution.duals, reduced_costs);
        for (out, totals) in
            [(&mut solution.activities, activities), (&mut solution.reduced_costs, reduced_costs)]
        {
            out.iter_mut().enumerate().for_each(|(k, out)| *out = totals.value(k));
        }
    }

    /// The value and the dual of each column and then of each row, at the `solution` that was measured last.
    pub fn of<'a>(&'a self, solution: &'a Solution) -> impl Iterator<Item = (Sum, Sum)> + 'a {
        let n = solution.values.len();
        (0..n + solution.duals.len()).map(move |v| {
            let single = |value: f64| Sum::of_total(value, value.abs());
            match v.checked_sub(n) {
                None => (
                    single(solution.values[v]),
                    Sum::of_total(solution.reduced_costs[v], self.reduced_costs.terms[v]),
                ),
                Some(i) => (
                    Sum::of_total(solution.activities[i], self.activities.terms[i]),
                    single(solution.duals[i]),
                ),
            }
        })
    }
}
