//! The large-scale method: predictor-corrector steps on a general model, with no allocation
//! after the start.

use actipm_lp::{Model, Variable};

use crate::columns::{dot, max_norm};
use crate::corrector::Corrector;
use crate::embedding::Embedding;
use crate::kkt::{Factoring, Reduced, Regularisation};
use crate::newton::Newton;
use crate::problem::{Point, Residuals, Steps};
use crate::{BoundPair, FactorSize, IpmError, Progress, start};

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
/// A solve may always leave this relative error; one that would add more to the primal residual
/// is repeated with a higher floor under D, for so many factorisations in all.
const HARMLESS_ERROR: f64 = 1e-8;
const MOST_FACTORISATIONS: usize = 3;
const FLOOR_RISE: f64 = 100.0;
const FLOOR_DECAY: f64 = 0.5;
/// μ falls by this factor from one milestone to the next.
const MILESTONE_FALL: f64 = 3.0;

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
    /// A proximal term: this times μ is added to D. It rises only when a solve is inaccurate.
    floor: f64,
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
            floor: 0.0,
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
        let residual = max_norm(&self.residuals.primal);
        let tolerance = (SOLVE_SHARE * residual).max(SOLVE_FLOOR);
        let harmless = residual.max(HARMLESS_ERROR * self.primal_scale);
        self.floor *= FLOOR_DECAY;
        for _ in 0..MOST_FACTORISATIONS {
            let least = self.factor()?;
            let state = (&self.point, &self.residuals, self.progress.mu);
            let steps = self.corrector.search(
                &self.embedding.problem,
                &mut self.newton,
                state,
                tolerance,
            )?;
            if self.newton.system.last_error() <= harmless {
                return self.take(steps);
            }
            // The smallest entries of D swamp the others in the factor, so they are raised.
            self.floor = FLOOR_RISE * least;
        }
        Err(IpmError::Breakdown)
    }

    /// Factors at the current point, and gives the least entry of D over μ.
    fn factor(&mut self) -> Result<f64, IpmError> {
        let (problem, point) = (&self.embedding.problem, &self.point);
        let (n, mu) = (problem.column_count(), self.progress.mu.max(1e-30));
        let typical = (dot(&point.x[..n], &point.x) / n as f64).max(1.0);
        let (floor, mut least) = (self.floor * mu, f64::INFINITY);
        self.newton.update(problem, &point.x, &point.s, |diagonal| {
            // A free column acts as one whose bound is far away: D = μ / distance².
            for (d, x) in diagonal.iter_mut().zip(&point.x[..problem.free_count]) {
                *d = FREE_WEIGHT * mu / typical.max(x * x);
            }
            for d in diagonal {
                *d += floor;
                least = if *d < least { *d } else { least };
            }
        })?;
        Ok(least / mu)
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
