//! The simplex method's state: where it starts, and what can be read from it.

use actipm_lp::{Basis, BasisStatus, Bounds, Model, Point, Solution};

use crate::basic_solution::{Caps, Dual, Infeasibilities, Primal, Residuals, cap};
use crate::iterate::{Iterate, Moves};
use crate::parameters::{ROUGH_TOLERANCE, SINGULAR_BELOW};
use crate::rounds::{Origin, Round};
use crate::run::Phase;
use crate::tableau::Tableau;
use crate::{dual, primal};

/// A scaled minimisation with a factored basis, which [`Self::run`] improves.
#[derive(Clone)]
pub struct Simplex {
    pub(crate) tableau: Tableau,
    /// The model's own, of every variable.
    pub(crate) bounds: Vec<Bounds>,
    pub(crate) costs: Vec<f64>,
    pub(crate) caps: Caps,
    /// The two halves of the basic solution, for as long as they hold.
    pub(crate) primal: Option<Primal>,
    pub(crate) dual: Option<Dual>,
    pub(crate) iterate: Iterate,
    pub(crate) dual_pricing: dual::Pricing,
    pub(crate) dual_ratio: dual::RatioTest,
    pub(crate) primal_pricing: primal::Pricing,
    pub(crate) origin: Origin,
    pub(crate) phase: Phase,
    pub(crate) round: Round,
    pub(crate) iterations: usize,
}

/// A basic solution of all n + m variables, in the signs of the tableau.
#[non_exhaustive]
pub struct Vertex<'a> {
    /// The bounds.
    pub bounds: &'a [Bounds],
    /// The values.
    pub values: &'a [f64],
    /// The reduced costs.
    pub duals: &'a [f64],
    /// To load rows and columns from. Its basis must be left as it is.
    pub tableau: &'a mut Tableau,
}

impl Simplex {
    /// At the slack basis.
    pub fn new(model: &Model) -> Self {
        let tableau = Tableau::spanning(model.matrix(), &[], SINGULAR_BELOW);
        let wanted = model.column_bounds().iter().map(|&it| Moves::nearest_zero(it)).collect();
        Self::assemble(model, tableau, wanted, Origin::Slack)
    }

    /// At `basis`. A short, long or singular one is repaired. Columns that it lacks are nonbasic,
    /// and rows basic.
    pub fn from_basis(model: &Model, basis: &Basis) -> Self {
        let status = |all: &[BasisStatus], k: usize, absent| all.get(k).copied().unwrap_or(absent);
        let (m, n) = (model.row_count(), model.column_count());
        let columns = (0..n).map(|j| status(&basis.columns, j, BasisStatus::AtLower));
        let rows = (0..m).map(|i| opposite(status(&basis.rows, i, BasisStatus::Basic)));
        let statuses = columns.chain(rows);
        let basic = (0..).zip(statuses.clone()).filter(|it| it.1 == BasisStatus::Basic);
        let basic: Vec<_> = basic.map(|it| it.0).collect();
        let wanted = |status| if status == BasisStatus::AtUpper { Moves::Down } else { Moves::Up };
        let tableau = Tableau::spanning(model.matrix(), &basic, SINGULAR_BELOW);
        Self::assemble(model, tableau, statuses.map(wanted).collect(), Origin::Basis)
    }

    /// Where a crossover's pushes ended, on a `tableau` of the model's matrix. `values` and `duals`
    /// (reduced costs) are those of all n + m variables, in the tableau's signs.
    ///
    /// A nonbasic variable goes to the bound nearest to its value. The duals may be those of other
    /// costs: dual iterations on those costs come first. Work is counted on from the tableau's.
    ///
    /// # Panics
    /// If the sizes do not fit the model.
    pub fn from_tableau(
        model: &Model,
        tableau: Tableau,
        values: Vec<f64>,
        duals: Vec<f64>,
    ) -> Self {
        let count = model.row_count() + model.column_count();
        assert_eq!([tableau.matrix.variable_count(), values.len(), duals.len()], [count; 3]);
        let mut simplex = Self::assemble(model, tableau, Vec::new(), Origin::Pushed(duals));
        let Self { iterate, bounds, .. } = &mut simplex;
        for ((moves, &bounds), value) in iterate.moves.iter_mut().zip(&*bounds).zip(values) {
            if BasisStatus::nearest(bounds, value) == BasisStatus::AtUpper {
                *moves = Moves::Down;
            }
        }
        simplex
    }

    /// The same method, which tolerates no violation of a variable's bounds, or of its dual's sign, over
    /// that variable's cap, unless it is the rounding of a solve with the basis.
    #[doc(hidden)]
    #[must_use]
    pub fn with_caps(self, values: Vec<f64>, duals: Vec<f64>) -> Self {
        Self { caps: Caps { values, duals, ..self.caps }, primal: None, dual: None, ..self }
    }

    /// The same method, with its basic solutions refined in twice the precision. It then sees a violation that is
    /// tiny beside the largest costs or bounds.
    #[doc(hidden)]
    #[must_use]
    pub fn with_compensated_residuals(mut self) -> Self {
        (self.caps.residuals, self.primal, self.dual) = (Residuals::Compensated, None, None);
        self
    }

    fn assemble(model: &Model, tableau: Tableau, mut moves: Vec<Moves>, origin: Origin) -> Self {
        let logicals = model.row_bounds().iter().map(|bounds| bounds.scaled(-1.0));
        let bounds: Vec<_> = model.column_bounds().iter().copied().chain(logicals).collect();
        let mut costs = model.costs().to_vec();
        costs.resize(bounds.len(), 0.0);
        moves.resize(bounds.len(), Moves::Up);
        Self {
            tableau,
            bounds,
            costs,
            caps: Caps::default(),
            primal: None,
            dual: None,
            iterate: Iterate { moves, ..Iterate::default() },
            dual_pricing: dual::Pricing::default(),
            dual_ratio: dual::RatioTest::default(),
            primal_pricing: primal::Pricing::default(),
            origin,
            phase: Phase::Check,
            round: Round::default(),
            iterations: 0,
        }
    }

    /// Where a variable rests within the model's own bounds, and how it may move.
    #[inline]
    pub(crate) fn resting(&self, variable: usize) -> (f64, Moves) {
        match self.tableau.position(variable) {
            None => self.iterate.moves[variable].within(self.bounds[variable]),
            Some(_) => (0.0, Moves::Never),
        }
    }

    /// The basic solution, which is solved for unless it is at hand.
    pub(crate) fn basic_solution(&mut self) -> (&Primal, &Dual, &mut Tableau, &[Bounds]) {
        let values = || (0..self.bounds.len()).map(|v| self.resting(v).0).collect();
        let values = if self.primal.is_none() { values() } else { Vec::new() };
        let caps = &self.caps;
        let primal = self
            .primal
            .get_or_insert_with(|| Primal::new(&mut self.tableau, values, caps.residuals));
        let dual = self.dual.get_or_insert_with(|| Dual::new(&mut self.tableau, &self.costs, caps));
        (primal, dual, &mut self.tableau, &self.bounds)
    }

    /// The basic solution with the tableau, for ranging.
    pub fn vertex(&mut self) -> Vertex<'_> {
        let (primal, dual, tableau, bounds) = self.basic_solution();
        Vertex { bounds, values: &primal.values, duals: &dual.duals, tableau }
    }

    /// The violations of the basic solution, for the model's own bounds and costs.
    pub fn infeasibilities(&mut self) -> Infeasibilities {
        self.basic_solution();
        let Self { primal: Some(primal), dual: Some(dual), tableau, bounds, caps, .. } = &*self
        else {
            unreachable!("the basic solution has just been solved for")
        };
        let mut found = Infeasibilities::default();
        for &v in tableau.basic() {
            let value = primal.values[v];
            let size = if value.is_finite() { bounds[v].violation(value) } else { f64::MAX };
            if size == f64::MAX || size > 0.0 && size > primal.tolerance(tableau, v, &caps.values) {
                found.is_over_cap |= size > cap(&caps.values, v);
                found.primal_count += 1;
                found.rough_count += usize::from(size > ROUGH_TOLERANCE);
                found.largest_primal = found.largest_primal.max(size);
            }
        }
        let duals = dual.duals.iter().zip(&dual.tolerances);
        let all = duals.zip(bounds.iter().zip(&primal.values)).enumerate();
        for (v, ((&dual, &tolerance), (bounds, &value))) in all {
            let rising = if value < bounds.upper { -dual } else { 0.0 };
            let falling = if value > bounds.lower { dual } else { 0.0 };
            if (rising > tolerance) | (falling > tolerance) | !dual.is_finite() {
                found.dual_count += 1;
                found.is_over_cap |= dual.abs() > cap(&caps.duals, v);
                found.rough_count += usize::from(dual.abs() > ROUGH_TOLERANCE);
                found.largest_dual = found.largest_dual.max(dual.abs().min(f64::MAX));
            }
        }
        found
    }

    /// The basic solution's x and y.
    pub fn point(&mut self) -> Point {
        let n = self.column_count();
        let (primal, dual, ..) = self.basic_solution();
        Point::new(primal.values[..n].to_vec(), dual.y.clone())
    }

    /// The basic solution of `model`, which is the one being solved.
    pub fn solution(&mut self, model: &Model) -> Solution {
        let Point { values, duals, .. } = self.point();
        Solution::new(model, values, duals, self.basis())
    }

    /// The basis.
    pub fn basis(&self) -> Basis {
        let status = |v: usize| match self.resting(v).1 {
            _ if self.tableau.position(v).is_some() => BasisStatus::Basic,
            Moves::Never | Moves::Up => BasisStatus::AtLower,
            Moves::Down => BasisStatus::AtUpper,
            Moves::Both => BasisStatus::Free,
        };
        let n = self.column_count();
        let rows = (n..self.bounds.len()).map(status).map(opposite);
        Basis::new((0..n).map(status).collect(), rows.collect())
    }

    /// The iterations of all runs so far.
    pub fn iterations(&self) -> usize {
        self.iterations
    }

    /// All work so far, in counted nanoseconds.
    pub fn work(&self) -> f64 {
        self.tableau.work()
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.tableau.matrix.row_count()
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.tableau.matrix.column_count()
    }
}

/// A row's status for that of its logical, and the reverse.
fn opposite(status: BasisStatus) -> BasisStatus {
    match status {
        BasisStatus::AtLower => BasisStatus::AtUpper,
        BasisStatus::AtUpper => BasisStatus::AtLower,
        BasisStatus::Basic | BasisStatus::Free => status,
    }
}
