//! The large-scale method: predictor-corrector steps on a general model, with no allocation
//! after the start.

mod bounded_form;
mod corrector;
mod damping;
mod kkt;
mod legacy;
mod measure;
mod progress;
mod size;
mod system;
mod warm;

use std::ops::Range;

use actipm_lp::{Model, Side, Variable};
pub use kkt::Analysis;
pub use legacy::BoundPair;
pub use progress::{FactorSize, Progress, iteration_work};
pub use system::{Analysed, WeightedSystem};
pub use warm::Recipe;

use self::bounded_form::BoundedForm;
use self::corrector::Corrector;
use self::kkt::{Check, Needs, ShrinkingKkt};
use self::legacy::Milestones;
use self::measure::Measures;
use self::warm::Warm;
use crate::newton::Newton;
use crate::parameters::accuracy::{
    DUAL_REGULARISATION, FLOOR_DECAY, FLOOR_OF_CURVATURE, FLOOR_RISE, FORGIVEN_STEPS, FREE_WEIGHT,
    GENTLE_RISE, HARMLESS_EXCESS, MAX_FACTORISATIONS, SOLVE_FLOOR, SOLVE_SHARE, SOLVE_SHARE_OF_MU,
};
use crate::parameters::start::{ACCURACY, BLOCKED_STEP, QUADRATIC_MULTIPLIERS};
use crate::parameters::step::{DUAL_LAG, FLOPS_PER_SOLVE_STEP};
use crate::parameters::thinning::{
    ITERATIONS_A_DIGIT, MAX_ITERATIONS_LEFT, POOR_STEP, SETTLED_ERROR,
};
use crate::passes::{dot, max_norm};
use crate::problem::{Lengths, PrimalDual, Steps};
use crate::{Factoring, InteriorMethod, IpmError, View, start};

/// Mehrotra's method with Gondzio's correctors, one step a call. The model should be scaled.
pub struct PredictorCorrector {
    form: BoundedForm,
    newton: Newton<ShrinkingKkt>,
    corrector: Corrector,
    point: PrimalDual,
    steps: Steps,
    milestones: Option<Milestones>,
    measures: Measures,
    progress: Progress,
    /// A proximal term: this times μ is added to D. It rises only when a solve is inaccurate.
    primal_regularisation: f64,
    /// Whether the point is still Mehrotra's start.
    is_cold: bool,
}

impl PredictorCorrector {
    /// Analyses the model and takes the starting point. A positive `perturbation` relaxes every
    /// bound, and every bound's multiplier, by that much throughout.
    pub fn new(model: &Model, perturbation: f64, factoring: &Factoring) -> Result<Self, IpmError> {
        Self::with_analysis(model, perturbation, factoring, None)
    }

    /// As [`Self::new`], but with the ordering in `analysis` if that fits. A new one is kept there.
    pub fn with_analysis(
        model: &Model,
        perturbation: f64,
        factoring: &Factoring,
        analysis: Option<&mut Analysis>,
    ) -> Result<Self, IpmError> {
        Analysed::new(model, perturbation, factoring, analysis)?.start()
    }

    fn started(Analysed { form, system }: Analysed) -> Result<Self, IpmError> {
        let problem = &form.problem;
        let coupling = problem.hessian.as_ref().and_then(|q| q.coupling.as_ref());
        // A corrector costs one solve, so their number follows what a factorisation costs in solves.
        let FactorSize { entries, flops, .. } = system.factor_size();
        let matrix_entries =
            problem.matrix.values.len() + coupling.map_or(0, |it| it.entries() / 4);
        let solve_cost = 4 * entries + 6 * matrix_entries + 20 * problem.pairs().len();
        let max_correctors =
            1 + (flops / solve_cost as f64 / FLOPS_PER_SOLVE_STEP).max(1.0).log2() as usize;
        let mut newton = Newton::new(problem, system);
        let primal_scale =
            1.0 + max_norm(problem.team, &problem.rhs).max(max_norm(problem.team, &problem.upper));
        let mut point = start::least_squares(problem, &mut newton, ACCURACY * primal_scale)?;
        start::centre(&mut point.x[problem.pairs()], &mut point.s[problem.pairs()]);
        if problem.hessian.is_some() {
            point.s[problem.pairs()].iter_mut().for_each(|s| *s *= QUADRATIC_MULTIPLIERS);
        }
        let mut method = Self {
            corrector: Corrector::new(problem, &point, max_correctors),
            steps: Steps::default(),
            milestones: None,
            measures: Measures::new(problem),
            progress: Progress::default(),
            primal_regularisation: 0.0,
            is_cold: true,
            form,
            newton,
            point,
        };
        method.measure();
        Ok(method)
    }

    /// Before the first step, moves the start near to an `earlier` point of the `model` that it was
    /// set up for, with y as that of a minimisation. Returns whether it did: a point of another size,
    /// or one that is not finite, is passed over.
    pub fn start_near(
        &mut self,
        model: &Model,
        earlier: &actipm_lp::Point,
        recipe: Recipe,
    ) -> bool {
        let found = Warm::new(&self.form, model, earlier, &self.point);
        self.move_to(found.map(|warm| warm.start(recipe)))
    }

    /// As [`Self::start_near`] by the default recipe, unless the cold start fits the model better.
    pub fn start_near_if_better(&mut self, model: &Model, earlier: &actipm_lp::Point) -> bool {
        let found = Warm::new(&self.form, model, earlier, &self.point).filter(Warm::is_better);
        self.move_to(found.map(|warm| warm.start(Recipe::default())))
    }

    /// As [`Self::start_near_if_better`], for the `last` iterate of a run that was stopped.
    #[doc(hidden)]
    pub fn resume_at(&mut self, model: &Model, last: &actipm_lp::Point) -> bool {
        let found = Warm::new(&self.form, model, last, &self.point);
        self.move_to(found.and_then(|warm| warm.resumed(&self.form)))
    }

    fn move_to(&mut self, point: Option<PrimalDual>) -> bool {
        let Some(point) = point else { return false };
        (self.point, self.is_cold) = (point, false);
        self.measure();
        self.milestones = None;
        true
    }

    /// Where the method stands.
    pub fn progress(&self) -> Progress {
        self.progress
    }

    /// The size of the factor.
    pub fn factor_size(&self) -> FactorSize {
        self.newton.system.factor_size()
    }

    /// From now on, columns predicted at a bound and rows predicted slack are left out of the
    /// factor, where that saves time. A step may then allocate.
    pub fn start_thinning(&mut self) {
        let problem = &self.form.problem;
        self.newton.system.start_thinning(&problem.matrix, problem.free_count, self.progress.mu);
    }

    /// Lends the linear system. The method can go on afterwards.
    #[doc(hidden)]
    pub fn system(&mut self) -> WeightedSystem<'_> {
        WeightedSystem::new(&self.form, self.newton.system.lend())
    }

    /// Takes one step.
    pub fn step(&mut self) -> Result<Progress, IpmError> {
        self.milestones.get_or_insert_with(|| Milestones::new(&self.point, self.progress.mu));
        self.advance()?;
        self.milestones.iter_mut().for_each(|it| it.pass(&self.point, self.progress.mu));
        Ok(self.progress)
    }

    fn search_and_step(&mut self) -> Result<(), IpmError> {
        let (mu, Measures { residuals, x_size, y_size, .. }) =
            (self.progress.mu.max(1e-30), &self.measures);
        let (x_size, y_size) = (x_size.typical, y_size.typical);
        let [primal, dual] =
            [&residuals.primal, &residuals.dual].map(|it| max_norm(self.form.problem.team, it));
        let share = SOLVE_FLOOR.max(SOLVE_SHARE_OF_MU * (mu / (x_size * y_size)).min(1.0));
        let allowed = |residual: f64, size: f64| (SOLVE_SHARE * residual).max(share * size);
        let tolerance = allowed(primal, x_size);
        let harmless = HARMLESS_EXCESS * tolerance;
        self.newton.system.needs = Needs {
            mu,
            dual_regularisation: DUAL_REGULARISATION * x_size / y_size,
            dual_weight: tolerance / allowed(dual, y_size),
            check: Check::Always,
            forgiven_steps: if self.form.problem.hessian.is_some() { 0 } else { FORGIVEN_STEPS },
            iterations_left: iterations_left(self.progress.error()),
        };
        let Progress { dual_residual, primal_residual, complementarity, .. } = self.progress;
        let is_lagging = self.form.problem.hessian.is_some()
            && dual_residual >= DUAL_LAG * complementarity.min(1.0).max(primal_residual);
        self.newton.lengths = if is_lagging { Lengths::Equal } else { Lengths::Separate };
        self.primal_regularisation *= FLOOR_DECAY;
        let mut attempts = 0;
        loop {
            let least = self.factor()?;
            let state = (&self.point, &self.measures.residuals, self.progress.mu);
            let steps =
                self.corrector.search(&self.form.problem, &mut self.newton, state, tolerance)?;
            let is_poor =
                self.corrector.error > harmless || steps.primal.min(steps.dual) < POOR_STEP;
            if is_poor && self.newton.system.restore() {
                continue;
            }
            attempts += 1;
            if self.corrector.error <= harmless || attempts == MAX_FACTORISATIONS {
                if self.newton.system.is_inaccurate() {
                    self.primal_regularisation = GENTLE_RISE * least;
                }
                return match std::mem::take(&mut self.is_cold) {
                    true if steps.primal.max(steps.dual) < BLOCKED_STEP => self.start_further_out(),
                    _ => self.take(steps),
                };
            }
            // The smallest entries of D leave no digits of the others in the factor, so they are raised.
            self.primal_regularisation = FLOOR_RISE * least;
        }
    }

    /// Factors at the current point, and gives the least entry of D over μ.
    fn factor(&mut self) -> Result<f64, IpmError> {
        let (problem, point) = (&self.form.problem, &self.point);
        let (n, mu) = (problem.column_count(), self.progress.mu.max(1e-30));
        let typical = (dot(problem.team, &point.x[..n], &point.x) / n as f64).max(1.0);
        let most =
            problem.hessian.as_ref().map_or(f64::INFINITY, |q| FLOOR_OF_CURVATURE * q.typical);
        let (floor, mut least) = ((self.primal_regularisation * mu).min(most), f64::INFINITY);
        self.newton.update(problem, &point.x, &point.s, |diagonal| {
            // A free column acts as one whose bound is far away: D = μ / distance².
            for (d, x) in diagonal.iter_mut().zip(&point.x[..problem.free_count]) {
                *d += FREE_WEIGHT * mu / typical.max(x * x);
            }
            problem.team.fill(diagonal, |_, part| part.iter_mut().for_each(|d| *d += floor));
            let lesser = |least: f64, d: f64| if d < least { d } else { least };
            let least_of =
                |part: Range<usize>| diagonal[part].iter().copied().fold(f64::INFINITY, lesser);
            least = problem.team.fold(n, least_of, lesser);
        })?;
        Ok(least / mu)
    }

    fn take(&mut self, steps: Steps) -> Result<(), IpmError> {
        let (direction, team) = (&self.corrector.direction, self.form.problem.team);
        if !(dot(team, &direction.x, &direction.s)
            + max_norm(team, &direction.y)
            + steps.primal
            + steps.dual)
            .is_finite()
        {
            return Err(IpmError::Breakdown);
        }
        self.point.advance(steps, direction, team);
        self.progress.iteration += 1;
        self.measure();
        self.steps = steps;
        Ok(())
    }

    /// A start that is far smaller than the optimum allows only tiny steps, for dozens of iterations. The whole
    /// Newton step shows the size that is needed, so the method begins again from its end.
    fn start_further_out(&mut self) -> Result<(), IpmError> {
        self.take(Steps { primal: 1.0, dual: 1.0 })?;
        let pairs = self.form.problem.pairs();
        start::centre(&mut self.point.x[pairs.clone()], &mut self.point.s[pairs]);
        (self.steps, self.milestones) = (Steps::default(), None);
        self.measure();
        Ok(())
    }

    fn measure(&mut self) {
        let (iteration, is_thinned) = (self.progress.iteration, self.newton.system.is_thinned());
        self.progress =
            Progress { iteration, is_thinned, ..self.measures.take(&self.form, &self.point) };
    }

    /// The bound behind each entry of the [view](InteriorMethod::view): every finite bound of the
    /// variables that are not fixed.
    pub fn origins(&self) -> impl Iterator<Item = (Variable, Side)> + '_ {
        let BoundedForm { problem, sources, .. } = &self.form;
        let near = sources[problem.free_count..].iter().map(|it| (it.variable, it.side()));
        let far =
            sources[problem.boxed()].iter().map(|it| (it.variable, it.side().flipped_if(true)));
        near.chain(far)
    }

    /// The value of every variable that is not fixed.
    pub fn values(&self) -> impl Iterator<Item = (Variable, f64)> + '_ {
        let columns = self.form.sources.iter().zip(&self.point.x);
        columns.map(|(source, x)| (source.variable, source.base + source.direction * x))
    }

    /// `values` with the entry of each column that is not fixed replaced by its value. It may be
    /// shorter than x.
    pub fn column_values(&self, mut values: Vec<f64>) -> Vec<f64> {
        for (variable, value) in self.values() {
            if let Variable::Column(j) = variable
                && j < values.len()
            {
                values[j] = value;
            }
        }
        values
    }

    /// y.
    pub fn duals(&self) -> &[f64] {
        &self.point.y
    }
}

impl InteriorMethod for PredictorCorrector {
    fn advance(&mut self) -> Result<(), IpmError> {
        self.search_and_step()
    }

    fn view(&self) -> View<'_> {
        let (pairs, direction) = (self.form.problem.pairs(), &self.corrector.direction);
        View {
            iteration: self.progress.iteration,
            mu: self.progress.mu,
            error: self.progress.error(),
            distances: &self.point.x[pairs.clone()],
            multipliers: &self.point.s[pairs.clone()],
            perturbations: None,
            distance_changes: &direction.x[pairs.clone()],
            multiplier_changes: &direction.s[pairs],
            primal_step: self.steps.primal,
            dual_step: self.steps.dual,
            duals: &self.point.y,
        }
    }
}

/// A guess from the `error`.
fn iterations_left(error: f64) -> f64 {
    (ITERATIONS_A_DIGIT * (error / SETTLED_ERROR).log10()).clamp(1.0, MAX_ITERATIONS_LEFT)
}
