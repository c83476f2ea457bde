//! The method's linear system in the model's own terms, for an active-set method to borrow.

use actipm_linalg::team::Team;
use actipm_lp::{Model, Variable};

use super::bounded_form::BoundedForm;
use super::kkt::{KrylovKkt, ShrinkingKkt};
use super::{Analysis, FactorSize, PredictorCorrector};
use crate::kkt::{AugmentedSystem, Blocks};
use crate::{Factoring, IpmError, Perturbation};

/// A model whose linear system has been ordered, before the method has a starting point.
pub struct Analysed {
    pub(super) form: BoundedForm,
    pub(super) system: ShrinkingKkt,
}

impl Analysed {
    /// The first part of [`PredictorCorrector::with_analysis`].
    pub fn new(
        model: &Model,
        perturbation: f64,
        factoring: &Factoring,
        analysis: Option<&mut Analysis>,
    ) -> Result<Self, IpmError> {
        Perturbation::uniform(perturbation).validate()?;
        let form = BoundedForm::new(model, perturbation, Team(factoring.threads));
        let problem = &form.problem;
        if problem.column_count() == 0 {
            return Err(IpmError::Empty);
        }
        let coupling = problem.hessian.as_ref().and_then(|q| q.coupling.as_ref());
        let system = ShrinkingKkt::new(&problem.matrix, coupling, factoring, analysis)?;
        Ok(Self { form, system })
    }

    /// The size of the factor.
    pub fn factor_size(&self) -> FactorSize {
        self.system.factor_size()
    }

    /// Lends the linear system.
    pub fn system(&mut self) -> WeightedSystem<'_> {
        WeightedSystem::new(&self.form, self.system.lend())
    }

    /// The method at its starting point.
    pub fn start(self) -> Result<PredictorCorrector, IpmError> {
        PredictorCorrector::started(self)
    }
}

/// For positive weights W on the columns and V on the rows, infinite on what is fixed:
///
/// ```text
/// [ −(Q + W)   Aᵀ  ] [ Δx ]   [ r_x ]
/// [     A     V⁻¹  ] [ Δy ] = [ r_y ]
/// ```
///
/// It has the method's ordering and storage, so it costs no analysis.
pub struct WeightedSystem<'a> {
    form: &'a BoundedForm,
    kkt: &'a mut KrylovKkt,
    /// An entry for each column of the form.
    given: Vec<f64>,
    found: Vec<f64>,
}

impl<'a> WeightedSystem<'a> {
    pub(super) fn new(form: &'a BoundedForm, kkt: &'a mut KrylovKkt) -> Self {
        let [given, found] = [(); 2].map(|()| vec![0.0; form.sources.len()]);
        Self { form, kkt, given, found }
    }

    /// Factors for the `weights` of the columns, then of the rows. Where the factor needs it,
    /// `regularisation` is added to V⁻¹.
    pub fn factor(&mut self, weights: &[f64], regularisation: f64) -> Result<(), IpmError> {
        let problem = &self.form.problem;
        let (columns, rows) = weights.split_at(weights.len() - problem.rhs.len());
        for (d, source) in self.given.iter_mut().zip(&self.form.sources) {
            *d = match source.variable {
                Variable::Column(j) => columns[j],
                Variable::Row(i) => rows[i],
            };
        }
        problem.add_curvatures(&mut self.given);
        self.kkt.needs.dual_regularisation = regularisation;
        self.kkt.update(&problem.matrix, &self.given)
    }

    /// `out` ← (Δx, Δy) for `rhs` = (r_x, r_y), by the factor alone.
    pub fn solve(&mut self, rhs: &[f64], out: &mut [f64]) {
        let problem = &self.form.problem;
        let n = rhs.len() - problem.rhs.len();
        for (r, source) in self.given.iter_mut().zip(&self.form.sources) {
            *r = match source.variable {
                Variable::Column(j) => source.direction * rhs[j],
                Variable::Row(_) => 0.0,
            };
        }
        let (dx, dy) = out.split_at_mut(n);
        let rhs = Blocks { x: &self.given[..], y: &rhs[n..] };
        self.kkt.solve_unchecked(&problem.matrix, rhs, Blocks { x: &mut self.found, y: dy });
        dx.fill(0.0);
        for (step, source) in self.found.iter().zip(&self.form.sources) {
            if let Variable::Column(j) = source.variable {
                dx[j] = source.direction * step;
            }
        }
    }
}
