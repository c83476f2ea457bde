//! The paper's method's choice of the columns to eliminate. Each alternative is analysed only while
//! the best plan so far is expensive enough to repay the analysis.

use actipm_linalg::Ordering;

use crate::IpmError;
use crate::columns::Columns;
use crate::kkt::{Factoring, Plan, products};
use crate::parameters::paper::{
    ELIMINATING_ALLOWANCE, FACTOR_ENTRY_WEIGHT, FLOP_WEIGHT, KEEPING_ALLOWANCE, KEPT_COLUMN_WEIGHT,
    ORDERING_WEIGHT, PRODUCT_WEIGHT,
};
use crate::parameters::{DENSE_OVER_MEAN, EXPECTED_ITERATIONS, MIN_DENSE_LENGTH};

impl Plan {
    /// The cheapest plan found.
    pub(super) fn choose(a: &Columns, factoring: &Factoring) -> Result<Self, IpmError> {
        let longest = a.iter().map(|column| column.rows.len()).max().unwrap_or(0);
        let typical = a.rows.len() / a.count().max(1);
        let dense_from = (DENSE_OVER_MEAN * typical).max(MIN_DENSE_LENGTH);
        let mut limits = vec![dense_from.min(longest), longest, 2.min(longest)];
        limits.dedup();
        let mut best: Result<Self, IpmError> = Err(IpmError::Empty);
        for limit in limits {
            let clique = limit as f64;
            let forming = products(a, limit);
            let at_least = PRODUCT_WEIGHT * forming
                + FLOP_WEIGHT * clique.powi(3) / 3.0
                + FACTOR_ENTRY_WEIGHT * clique * clique / 2.0
                + KEPT_COLUMN_WEIGHT
                    * a.iter().filter(|column| column.rows.len() > limit).count() as f64;
            let entries = forming.min((a.row_count as f64).powi(2) / 2.0 + a.rows.len() as f64);
            let analysis = ORDERING_WEIGHT * entries / EXPECTED_ITERATIONS;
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
        best
    }

    /// The cost another plan has to beat.
    fn preference(&self, other_limit: usize) -> f64 {
        self.iteration_cost()
            * if other_limit > 2 { ELIMINATING_ALLOWANCE } else { KEEPING_ALLOWANCE }
    }

    fn iteration_cost(&self) -> f64 {
        factor_cost(&self.ordering)
            + PRODUCT_WEIGHT * self.products
            + KEPT_COLUMN_WEIGHT * self.kept.len() as f64
    }
}

fn factor_cost(ordering: &Ordering) -> f64 {
    FLOP_WEIGHT * ordering.flops() + FACTOR_ENTRY_WEIGHT * ordering.nonzeros()
}
