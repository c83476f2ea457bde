//! The large-scale method: predictor-corrector steps on a general model, with no allocation
//! after the start.

use actipm_lp::{Model, Side, Variable};

use crate::columns::{dot, max_norm};
use crate::corrector::Corrector;
use crate::embedding::Embedding;
use crate::kkt::{Factoring, Reduced, Regularisation};
use crate::newton::Newton;
use crate::problem::{Point, Residuals, Steps};
use crate::{IpmError, start};

const REGULARISATION: Regularisation =
    Regularisation { relative: 1e-15, absolute: 1e-12, least_pivot: 1e-15 };
/// Dense kernels do about this many flops in the time a solve takes for one entry.
const FLOPS_PER_SOLVE_STEP: f64 = 8.0;
/// The least distance of the starting point from any bound.
const START_MARGIN: f64 = 1.0;
/// A free column's diagonal, beside that of a bounded column of the same size.
const FREE_WEIGHT: f64 = 1e-2;
/// A solve's error may be this share of the primal residual, and need never be below the floor.
const SOLVE_SHARE: f64 = 1e-2;
const SOLVE_FLOOR: f64 = 1e-9;
/// μ falls by this factor from one milestone to the next.
const MILESTONE_FALL: f64 = 3.0;

/// How near an iterate is to optimal, for the model's objective times its sense's sign.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Steps taken.
    pub iteration: usize,
    /// The primal objective.
    pub primal_objective: f64,
    /// The dual objective.
    pub dual_objective: f64,
    /// The largest primal residual, over 1 + the largest right-hand side or bound.
    pub primal_residual: f64,
    /// The largest dual residual, over 1 + the largest cost.
    pub dual_residual: f64,
    /// The mean complementary product.
    pub mu: f64,
    /// The larger of the objectives' difference and the sum of the complementary products,
    /// over 1 + the primal objective's size.
    pub gap: f64,
}

impl Progress {
    /// The largest of the gap and the two residuals.
    pub fn error(&self) -> f64 {
        self.gap.max(self.primal_residual).max(self.dual_residual)
    }
}

/// One finite bound of a variable that is not fixed, at an iterate.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BoundPair {
    /// The variable.
    pub variable: Variable,
    /// Which of its bounds.
    pub side: Side,
    /// Its distance from the bound.
    pub distance: f64,
    /// The bound's multiplier.
    pub multiplier: f64,
    /// The distance over the multiplier at an earlier iterate; see
    /// [`PredictorCorrector::earlier_mu`].
    pub earlier_ratio: f64,
}

/// The size of the factor that the symbolic analysis found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FactorSize {
    /// The entries stored.
    pub entries: usize,
    /// The floating-point operations of one factorisation.
    pub flops: f64,
}

/// x/s and μ at a past iterate.
#[derive(Default)]
struct Milestone {
    ratios: Vec<f64>,
    mu: f64,
}

impl Milestone {
    fn record(&mut self, point: &Point, mu: f64) {
        self.ratios.clear();
        self.ratios.extend(point.x.iter().zip(&point.s).map(|(x, s)| x / s));
        self.mu = mu;
    }
}

/// Mehrotra's method with Gondzio's correctors, one step a call. The model should be scaled.
pub struct PredictorCorrector {
    embedding: Embedding,
    newton: Newton<Reduced>,
    corrector: Corrector,
    point: Point,
    earlier: Milestone,
    latest: Milestone,
    residuals: Residuals,
    progress: Progress,
    primal_scale: f64,
    dual_scale: f64,
}

impl PredictorCorrector {
    /// Analyses the model and takes the starting point. A positive `perturbation` relaxes every
    /// bound, and every bound's multiplier, by that much throughout.
    pub fn new(model: &Model, perturbation: f64, factoring: &Factoring) -> Result<Self, IpmError> {
        crate::Perturbation::uniform(perturbation).validate()?;
        let embedding = Embedding::new(model, perturbation);
        let problem = &embedding.problem;
        if problem.column_count() == 0 {
            return Err(IpmError::Empty);
        }
        let system = Reduced::new(&problem.matrix, factoring, REGULARISATION)?;
        // A corrector costs one solve, so their number follows what a factorisation costs in solves.
        let FactorSize { entries, flops } = system.factor_size();
        let solve_cost = 4 * entries + 6 * problem.matrix.values.len() + 20 * problem.pairs().len();
        let most_correctors =
            1 + (flops / solve_cost as f64 / FLOPS_PER_SOLVE_STEP).max(1.0).log2() as usize;
        let mut newton = Newton::new(problem, system);
        let primal_scale = 1.0 + max_norm(&problem.rhs).max(max_norm(&problem.upper));
        let mut point = start::least_squares(problem, &mut newton, 1e-6 * primal_scale)?;
        start::shift_inside(
            &mut point.x[problem.pairs()],
            &mut point.s[problem.pairs()],
            START_MARGIN,
        );
        let mut method = Self {
            corrector: Corrector::new(problem, most_correctors),
            earlier: Milestone::default(),
            latest: Milestone::default(),
            residuals: Residuals::zeros(problem),
            progress: Progress::default(),
            dual_scale: 1.0 + max_norm(&problem.costs),
            primal_scale,
            embedding,
            newton,
            point,
        };
        method.measure();
        for milestone in [&mut method.earlier, &mut method.latest] {
            milestone.record(&method.point, method.progress.mu);
        }
        Ok(method)
    }

    /// Where the method stands.
    pub fn progress(&self) -> Progress {
        self.progress
    }

    /// The size of the factor.
    pub fn factor_size(&self) -> FactorSize {
        self.newton.system.factor_size()
    }

    /// Takes one step.
    pub fn step(&mut self) -> Result<Progress, IpmError> {
        let (problem, point, mu) = (&self.embedding.problem, &self.point, self.progress.mu);
        let n = problem.column_count();
        let typical = (dot(&point.x[..n], &point.x) / n as f64).max(1.0);
        self.newton.update(problem, &point.x, &point.s, |diagonal| {
            // A free column acts as one whose bound is far away: D = μ / distance².
            for (d, x) in diagonal.iter_mut().zip(&point.x[..problem.free_count]) {
                *d = FREE_WEIGHT * mu.max(1e-30) / typical.max(x * x);
            }
        })?;
        let tolerance = (SOLVE_SHARE * max_norm(&self.residuals.primal)).max(SOLVE_FLOOR);
        let steps = self.corrector.search(
            problem,
            &mut self.newton,
            (point, &self.residuals, mu),
            tolerance,
        )?;
        self.take(steps)
    }

    fn take(&mut self, steps: Steps) -> Result<Progress, IpmError> {
        let direction = &self.corrector.direction;
        if !(dot(&direction.x, &direction.s) + max_norm(&direction.y) + steps.primal + steps.dual)
            .is_finite()
        {
            return Err(IpmError::Breakdown);
        }
        self.point.advance(steps, direction);
        self.progress.iteration += 1;
        self.measure();
        if self.progress.mu * MILESTONE_FALL <= self.latest.mu {
            std::mem::swap(&mut self.earlier, &mut self.latest);
            self.latest.record(&self.point, self.progress.mu);
        }
        Ok(self.progress)
    }

    fn measure(&mut self) {
        let (problem, point, offset) =
            (&self.embedding.problem, &self.point, self.embedding.offset);
        self.residuals.measure(problem, point);
        let primal_objective = offset + dot(&problem.costs, &point.x);
        let z = &point.s[problem.column_count()..];
        let dual_objective = offset + dot(&problem.rhs, &point.y) - dot(&problem.upper, z);
        let complementarity = dot(&point.x, &point.s);
        let primal = max_norm(&self.residuals.primal).max(max_norm(&self.residuals.upper));
        self.progress = Progress {
            iteration: self.progress.iteration,
            primal_objective,
            dual_objective,
            primal_residual: primal / self.primal_scale,
            dual_residual: max_norm(&self.residuals.dual) / self.dual_scale,
            mu: complementarity / problem.pairs().len().max(1) as f64,
            gap: complementarity.max((primal_objective - dual_objective).abs())
                / (1.0 + primal_objective.abs()),
        };
    }

    /// Every finite bound of the variables that are not fixed.
    pub fn bounds(&self) -> impl Iterator<Item = BoundPair> + '_ {
        let Embedding { problem, sources, .. } = &self.embedding;
        let near =
            sources[problem.free_count..].iter().map(|source| (source.variable, source.side()));
        let far = sources[problem.boxed()]
            .iter()
            .map(|source| (source.variable, source.side().flipped_if(true)));
        near.chain(far).zip(problem.pairs()).map(|((variable, side), i)| BoundPair {
            variable,
            side,
            distance: self.point.x[i],
            multiplier: self.point.s[i],
            earlier_ratio: self.earlier.ratios[i],
        })
    }

    /// μ at the earlier iterate that [`Self::bounds`] compares with: a recent one since which μ has
    /// fallen severalfold, so that one short step does not hide a trend.
    pub fn earlier_mu(&self) -> f64 {
        self.earlier.mu
    }

    /// The value of every variable that is not fixed.
    pub fn values(&self) -> impl Iterator<Item = (Variable, f64)> + '_ {
        let columns = self.embedding.sources.iter().zip(&self.point.x);
        columns.map(|(source, x)| (source.variable, source.base + source.direction * x))
    }

    /// y.
    pub fn duals(&self) -> &[f64] {
        &self.point.y
    }
}
