//! Solutions and certificates, read from the final tableau and rounded once.

use actipm_lp::{Basis, BasisStatus, Certificate, Model, Side, Solution};

use super::dyadic::Dyadic;
use super::simplex::{Move, Simplex};

/// Rounds the ray of these (numerator, denominator) pairs, with its largest entry near one.
fn rounded_ray(ray: &[(Dyadic, &Dyadic)]) -> Vec<f64> {
    let sizes = ray.iter().filter_map(|(above, below)| Some(above.log2()? - below.log2()?));
    let scale = Dyadic::power_of_two(-sizes.max().unwrap_or(0));
    ray.iter().map(|(above, below)| (above * &scale).rounded_over(below)).collect()
}

impl Simplex<'_> {
    /// The columns' values, and the rows'.
    fn values(&self) -> (Vec<f64>, Vec<f64>) {
        let mut values: Vec<_> = (0..self.bounds.len()).map(|k| self.held_at(k)).collect();
        for (&variable, line) in self.tableau.basic.iter().zip(&self.tableau.lines) {
            values[variable] = line.value().rounded_over(&line.denominator);
        }
        let activities = values.split_off(self.tableau.nonbasic.len());
        (values, activities)
    }

    /// The solution of an optimal basis, unless a number in it is too large for an `f64`.
    pub fn solution(&self, model: &Model) -> Option<Solution> {
        let (n, line) = (model.column_count(), self.tableau.objective());
        let in_sense = |numerator: &Dyadic| {
            let numerator = numerator.clone().negated_if(model.sense().sign() < 0.0);
            numerator.rounded_over(&line.denominator)
        };
        let (mut reduced_costs, mut columns) =
            (vec![0.0; self.bounds.len()], self.statuses.clone());
        for (&variable, cost) in self.tableau.nonbasic.iter().zip(line.coefficients()) {
            reduced_costs[variable] = in_sense(cost);
            if self.bounds[variable].is_fixed() {
                columns[variable] =
                    if cost.is_negative() { BasisStatus::AtUpper } else { BasisStatus::AtLower };
            }
        }
        let (duals, rows) = (reduced_costs.split_off(n), columns.split_off(n));
        let ((values, activities), objective) = (self.values(), in_sense(line.value()));
        let numbers = [&values, &activities, &duals, &reduced_costs].into_iter().flatten();
        let is_finite = numbers.chain([&objective]).all(|number| number.is_finite());
        is_finite.then(|| {
            let mut solution = Solution::new(model, values, duals, Basis::default());
            (solution.objective, solution.basis) = (objective, Basis::new(columns, rows));
            (solution.activities, solution.reduced_costs) = (activities, reduced_costs);
            solution
        })
    }

    /// The rows' multipliers in a line whose variable cannot reach its bound on `side`.
    pub fn dual_ray(&self, (index, side): Move) -> Certificate {
        let line = &self.tableau.lines[index];
        let mut ray = vec![(Dyadic::default(), &line.denominator); self.bounds.len()];
        ray[self.tableau.basic[index]].0 = line.denominator.clone().negated_if(side == Side::Upper);
        for (&variable, rate) in self.tableau.nonbasic.iter().zip(line.coefficients()) {
            ray[variable].0 = rate.clone().negated_if(side == Side::Lower);
        }
        Certificate::DualRay(rounded_ray(&ray[self.tableau.nonbasic.len()..]))
    }

    /// The current point, and the edge of a move that nothing stops.
    pub fn primal_ray(&self, (position, side): Move) -> Certificate {
        let (one, is_down) = (Dyadic::ONE, side == Side::Lower);
        let mut ray = vec![(Dyadic::default(), &one); self.bounds.len()];
        ray[self.tableau.nonbasic[position]].0 = Dyadic::ONE.negated_if(is_down);
        for (&variable, line) in self.tableau.basic.iter().zip(&self.tableau.lines) {
            let rate = line.coefficients()[position].clone();
            ray[variable] = (rate.negated_if(is_down), &line.denominator);
        }
        let direction = rounded_ray(&ray[..self.tableau.nonbasic.len()]);
        Certificate::PrimalRay { point: self.values().0, direction }
    }
}
