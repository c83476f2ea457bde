//! The problem that the iterations work on, and their point. Its bounds and costs start as the
//! model's, and are shifted and perturbed until the round ends.

use actipm_lp::Bounds;

use crate::tableau::Tableau;

/// Which ways a variable may move from where it rests. A basic one has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Moves {
    Never = 0,
    Up = 1,
    Down = 2,
    Both = 3,
}

impl Moves {
    /// Whether it may move in the direction of `rate`.
    #[inline]
    pub fn allows(self, rate: f64) -> bool {
        self as u8 >> u8::from(rate.is_sign_negative()) & 1 == 1
    }

    /// From the bound that suits a reduced cost.
    #[inline]
    pub fn suiting(dual: f64) -> Self {
        if dual < 0.0 { Self::Down } else { Self::Up }
    }

    /// From the bound that is nearest to zero.
    pub fn nearest_zero(bounds: Bounds) -> Self {
        if bounds.upper.abs() < bounds.lower.abs() { Self::Down } else { Self::Up }
    }

    /// Where a nonbasic variable that last moved so rests within `bounds`, and its moves there.
    #[inline]
    pub fn within(self, Bounds { lower, upper }: Bounds) -> (f64, Self) {
        match (lower.is_finite(), upper.is_finite()) {
            _ if lower == upper => (lower, Self::Never),
            (false, false) => (0.0, Self::Both),
            (true, has_upper) if !has_upper || self != Self::Down => (lower, Self::Up),
            _ => (upper, Self::Down),
        }
    }

    /// How far a reduced cost has the wrong sign.
    #[inline]
    pub fn violation(self, dual: f64) -> f64 {
        dual.abs() * f64::from(u8::from(self.allows(-dual)))
    }
}

/// A fixed, irregular number of size 1 to 2 and either sign.
#[inline]
pub(crate) fn irregular(index: usize) -> f64 {
    let mixed = (index as u64).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    f64::from_bits((mixed >> 11 & 1) << 63 | 1023 << 52 | mixed >> 12)
}

/// One entry of each for every variable.
#[derive(Clone, Default)]
pub(crate) struct Iterate {
    pub bounds: Vec<Bounds>,
    pub costs: Vec<f64>,
    /// During dual iterations, the basic ones are kept by the pricing instead.
    pub values: Vec<f64>,
    /// Reduced costs.
    pub duals: Vec<f64>,
    /// The one part that outlasts a round: it says at which bound a nonbasic variable is.
    pub moves: Vec<Moves>,
    /// What counts as a violation of the bounds, and of the reduced cost's sign.
    pub value_tolerances: Vec<f64>,
    pub dual_tolerances: Vec<f64>,
}

impl Iterate {
    /// Puts a nonbasic variable at a bound: the one from which it moves as `wanted`, if it has that.
    #[inline]
    pub fn rest(&mut self, variable: usize, wanted: Moves) {
        (self.values[variable], self.moves[variable]) = wanted.within(self.bounds[variable]);
    }

    /// Puts all nonbasic variables at rest, after their bounds or the basis have changed.
    pub fn rest_all(&mut self, tableau: &Tableau) {
        for v in 0..self.moves.len() {
            match tableau.position(v) {
                None => self.rest(v, self.moves[v]),
                Some(_) => self.moves[v] = Moves::Never,
            }
        }
    }

    #[inline]
    pub fn is_dual_infeasible(&self, variable: usize) -> bool {
        self.moves[variable].violation(self.duals[variable]) > self.dual_tolerances[variable]
    }

    /// Changes a nonbasic variable's cost so that its reduced cost is `dual`.
    #[inline]
    pub fn shift_cost(&mut self, variable: usize, dual: f64) {
        self.costs[variable] += dual - std::mem::replace(&mut self.duals[variable], dual);
    }

    /// Solves for the basic values.
    pub fn solve_for_values(&mut self, tableau: &mut Tableau) {
        tableau.basic().iter().for_each(|&v| self.values[v] = 0.0);
        let mut solved = tableau.matrix.residual(&self.values);
        tableau.factors.ftran_dense(&mut solved);
        tableau.basic().iter().zip(solved).for_each(|(&v, value)| self.values[v] = value);
        tableau.charge_passes(0.5);
    }

    /// Solves for the reduced costs.
    pub fn solve_for_duals(&mut self, tableau: &mut Tableau) {
        let mut y: Vec<_> = tableau.basic().iter().map(|&v| self.costs[v]).collect();
        tableau.factors.btran_dense(&mut y);
        for (v, (dual, cost)) in self.duals.iter_mut().zip(&self.costs).enumerate() {
            *dual = cost - tableau.matrix.dot(v, &y);
        }
        tableau.basic().iter().for_each(|&v| self.duals[v] = 0.0);
        tableau.charge_passes(1.0);
    }
}
