//! Which row leaves: dual steepest edge (Forrest and Goldfarb), the largest violation relative to
//! the length of its row of B⁻¹.
//!
//! The weights are those lengths squared. They start as one, which is exact for the slack basis
//! alone. Each is made exact when its row is chosen, and the updates keep it so; a start from any
//! other basis thus pays only for the rows that it looks at.

use actipm_linalg::WorkVector;

use crate::basic_solution::larger;
use crate::iterate::Iterate;
use crate::maximum::Maximum;
use crate::parameters::{LEAST_WEIGHT, MAX_REJECTIONS, MISJUDGED};
use crate::tableau::{Tableau, is_lopsided};

/// All that an iteration needs of one position, in one cache line.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Basic {
    value: f64,
    /// The bounds, widened by the tolerance.
    lower: f64,
    upper: f64,
    weight: f64,
}

impl Basic {
    fn new(iterate: &Iterate, variable: usize, weight: f64) -> Self {
        let (bounds, tolerance) = (iterate.bounds[variable], iterate.value_tolerances[variable]);
        let (lower, upper) = (bounds.lower - tolerance, bounds.upper + tolerance);
        Self { value: iterate.values[variable], lower, upper, weight }
    }

    #[inline]
    fn score(&self) -> f64 {
        let violation = larger(0.0, larger(self.lower - self.value, self.value - self.upper));
        violation * violation / self.weight
    }
}

#[derive(Clone, Default)]
pub(crate) struct Pricing {
    basics: Vec<Basic>,
    scores: Maximum,
    rejections: usize,
    /// Whether the weights started exact, which is worth any solve to keep.
    pub started_exact: bool,
    /// For the solves of an update.
    solved: WorkVector,
}

impl Pricing {
    /// Takes in the values of the `basic` variables, and keeps the weights that it has.
    pub fn load(&mut self, iterate: &Iterate, basic: &[usize]) {
        self.basics.resize(basic.len(), Basic { value: 0.0, lower: 0.0, upper: 0.0, weight: 1.0 });
        self.solved.values.resize(basic.len(), 0.0);
        self.scores.reset(basic.len());
        for (position, &variable) in basic.iter().enumerate() {
            self.set(position, Basic::new(iterate, variable, self.basics[position].weight));
        }
    }

    #[inline]
    fn set(&mut self, position: usize, basic: Basic) {
        self.basics[position] = basic;
        self.scores.set(position, basic.score());
    }

    pub fn best(&mut self) -> Option<usize> {
        self.scores.best()
    }

    pub fn value(&self, position: usize) -> f64 {
        self.basics[position].value
    }

    /// Takes in the row of B⁻¹ at the chosen position, and says whether the choice stands.
    pub fn confirm(&mut self, position: usize, inverse_row: &WorkVector) -> bool {
        let weight = inverse_row.entries().fold(0.0, |sum, (_, entry)| sum + entry * entry);
        let estimate = std::mem::replace(&mut self.basics[position].weight, weight);
        let stands = weight <= MISJUDGED * estimate || self.rejections == MAX_REJECTIONS;
        self.rejections = if stands { 0 } else { self.rejections + 1 };
        if !stands {
            self.set(position, self.basics[position]);
        }
        stands
    }

    /// Puts a position behind all others until its value changes. False if it is there already.
    pub fn postpone(&mut self, position: usize) -> bool {
        let is_new = !self.scores.is_least(position);
        self.scores.set(position, Maximum::LEAST);
        is_new
    }

    /// Takes in new bounds or a new tolerance of the variable at a position, or a new variable.
    pub fn replace(&mut self, position: usize, iterate: &Iterate, variable: usize) {
        self.set(position, Basic::new(iterate, variable, self.basics[position].weight));
    }

    /// A primal iteration has put another variable at this position.
    pub fn forget_weight(&mut self, position: usize) {
        self.basics.get_mut(position).into_iter().for_each(|basic| basic.weight = 1.0);
    }

    /// Moves the values as nonbasic variables move, each by its step.
    pub fn shift(&mut self, tableau: &mut Tableau, steps: impl Iterator<Item = (usize, f64)>) {
        let Self { basics, scores, solved, .. } = self;
        solved.clear();
        for (variable, step) in steps {
            tableau.matrix.entries(variable).for_each(|(i, entry)| solved.add(i, step * entry));
        }
        tableau.factors.ftran(solved);
        for (position, change) in solved.entries() {
            basics[position].value -= change;
            scores.set(position, basics[position].score());
        }
    }

    /// Updates values and weights for a `step` along the tableau's column, which enters at the
    /// position of its row. With κ = αᵢ / αᵣ and τ = B⁻¹ρ, wᵢ becomes wᵢ − 2κτᵢ + κ²wᵣ. Where τ is
    /// too expensive it is taken as zero, as if the rows of B⁻¹ were orthogonal.
    pub fn update(&mut self, tableau: &mut Tableau, position: usize, step: f64) {
        let Self { basics, scores, solved, started_exact, .. } = self;
        let (row, column) = (tableau.inverse_row.indices.len(), tableau.column.indices.len());
        if !*started_exact && is_lopsided(row.max(column), row.min(column)) {
            solved.clear();
        } else {
            // The row is not needed again, so it is solved for in place.
            std::mem::swap(solved, &mut tableau.inverse_row);
            tableau.factors.ftran(solved);
        }
        let pivot = tableau.column.values[position];
        let (weight, factor) = (basics[position].weight / (pivot * pivot), 2.0 / pivot);
        for (i, entry) in tableau.column() {
            let basic = &mut basics[i];
            basic.value -= step * entry;
            let change = entry * (entry * weight - factor * solved.values[i]);
            basic.weight = larger(LEAST_WEIGHT, basic.weight + change);
            scores.set(i, basic.score());
        }
        basics[position].weight = larger(LEAST_WEIGHT, weight);
    }
}
