//! Which variable enters: steepest edge (Goldfarb and Reid), the largest dual infeasibility relative
//! to the length of its edge.
//!
//! The weights are those lengths squared. They start as one. Each is made exact when its variable is
//! chosen, and the updates keep it so.

use actipm_linalg::WorkVector;

use crate::basic_solution::larger;
use crate::iterate::Iterate;
use crate::maximum::Maximum;
use crate::parameters::{MAX_REJECTIONS, MISJUDGED, work};
use crate::tableau::{Tableau, is_lopsided};

#[derive(Clone, Default)]
pub(crate) struct Pricing {
    weights: Vec<f64>,
    scores: Maximum,
    rejections: usize,
    solved: WorkVector,
}

impl Pricing {
    pub fn forget_weights(&mut self) {
        self.weights.clear();
    }

    /// Takes in all reduced costs, and keeps the weights that it has.
    pub fn load(&mut self, iterate: &Iterate) {
        let count = iterate.duals.len();
        self.weights.resize(count, 1.0);
        self.scores.reset(count);
        (0..count).filter(|&v| iterate.is_dual_infeasible(v)).for_each(|v| self.score(iterate, v));
    }

    /// Takes in a change of one variable.
    #[inline]
    pub fn score(&mut self, iterate: &Iterate, variable: usize) {
        let violation = iterate.moves[variable].violation(iterate.duals[variable]);
        let violation = larger(0.0, violation - iterate.dual_tolerances[variable]);
        self.scores.set(variable, violation * violation / self.weights[variable]);
    }

    pub fn best(&mut self) -> Option<usize> {
        self.scores.best()
    }

    /// Takes in the column of the chosen variable, and says whether the choice stands.
    pub fn confirm(&mut self, iterate: &Iterate, tableau: &Tableau, variable: usize) -> bool {
        let weight = tableau.column().fold(1.0, |sum, (_, entry)| sum + entry * entry);
        let estimate = std::mem::replace(&mut self.weights[variable], weight);
        let stands = weight <= MISJUDGED * estimate || self.rejections == MAX_REJECTIONS;
        self.rejections = if stands { 0 } else { self.rejections + 1 };
        if !stands {
            self.score(iterate, variable);
        }
        stands
    }

    /// Puts a variable behind all others until its reduced cost changes. False if it is there already.
    pub fn postpone(&mut self, variable: usize) -> bool {
        let is_new = !self.scores.is_least(variable);
        self.scores.set(variable, Maximum::LEAST);
        is_new
    }

    /// Updates reduced costs and weights for the exchange at the tableau's row and column. With
    /// κ = αⱼ / α_q and σ = B⁻ᵀB⁻¹a_q, wⱼ becomes wⱼ − 2κ aⱼᵀσ + κ²w_q. Where the row is far
    /// denser than the column, `confirm` is the cheaper way to a weight, and Devex's estimate serves.
    pub fn update(
        &mut self,
        iterate: &mut Iterate,
        tableau: &mut Tableau,
        entering: usize,
        position: usize,
    ) {
        let (leaving, pivot) = (tableau.basic()[position], tableau.column.values[position]);
        let (step, weight) =
            (iterate.duals[entering] / pivot, self.weights[entering] / (pivot * pivot));
        let is_exact = !is_lopsided(tableau.row().len(), tableau.column.indices.len());
        if is_exact {
            self.solved.values.resize(tableau.basic().len(), 0.0);
            self.solved.assign(tableau.column());
            tableau.factors.btran(&mut self.solved);
        }
        let mut visited = 0;
        for &(v, entry) in tableau.row() {
            iterate.duals[v] -= step * entry;
            self.weights[v] = if is_exact {
                let (ratio, product) = (entry / pivot, tableau.matrix.dot(v, &self.solved.values));
                let change = entry * entry * weight - 2.0 * ratio * product;
                visited += 2 + tableau.matrix.entries(v).len();
                larger(1.0 + ratio * ratio, self.weights[v] + change)
            } else {
                larger(self.weights[v], entry * entry * weight)
            };
            self.score(iterate, v);
        }
        let rescored = tableau.row().len();
        tableau.charge(work::SCATTERED * visited as f64 + work::RESCORED * rescored as f64);
        (iterate.duals[entering], iterate.duals[leaving]) = (0.0, -step);
        self.weights[leaving] = larger(1.0, weight);
        self.score(iterate, entering);
        self.score(iterate, leaving);
    }
}
