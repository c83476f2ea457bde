//! Algorithms 6.1 and 6.2 of Cartis and Yan, exactly as their tables were made.

mod kkt;
mod perturbation;
mod rank;

use actipm_lp::dense::{dot, max_norm};
use actipm_lp::{DVector, StandardForm};
pub use perturbation::{Initial, Perturbation, Shrink};
pub use rank::standardize;

use self::kkt::Verified;
use crate::newton::Newton;
use crate::problem::{PrimalDual, Problem, Residuals, Steps};
use crate::{InteriorMethod, IpmError, View, start};

/// A Newton direction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Direction {
    /// Δx.
    pub dx: DVector<f64>,
    /// Δy.
    pub dy: DVector<f64>,
    /// Δs.
    pub ds: DVector<f64>,
}

impl Direction {
    fn of(point: &PrimalDual) -> Self {
        let [dx, dy, ds] = [&point.x, &point.y, &point.s].map(|v| DVector::from_column_slice(v));
        Self { dx, dy, ds }
    }
}

/// The state after a step, with the perturbations already shrunk.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Iterate {
    /// Steps taken; 0 at the starting point.
    pub iteration: usize,
    /// x > −λ.
    pub x: DVector<f64>,
    /// y.
    pub y: DVector<f64>,
    /// s > −φ.
    pub s: DVector<f64>,
    /// λ.
    pub lambda: DVector<f64>,
    /// φ.
    pub phi: DVector<f64>,
    /// μ = pᵀq / n.
    pub mu: f64,
    /// ‖(Ax − b, Aᵀy + s − c, p∘q)‖₂ / (1 + max(‖b‖₂, ‖c‖₂)).
    pub relative_residual: f64,
    /// The direction that led here; zero at the starting point.
    pub direction: Direction,
    /// The step taken along Δx.
    pub primal_step: f64,
    /// The step taken along Δy and Δs.
    pub dual_step: f64,
}

impl Iterate {
    /// p = x + λ.
    pub fn p(&self) -> DVector<f64> {
        &self.x + &self.lambda
    }

    /// q = s + φ.
    pub fn q(&self) -> DVector<f64> {
        &self.s + &self.phi
    }

    /// The iterate as its bounds xᵢ ≥ 0 see it.
    pub fn view(&self) -> View<'_> {
        View {
            iteration: self.iteration,
            mu: self.mu,
            error: self.relative_residual,
            distances: self.x.as_slice(),
            multipliers: self.s.as_slice(),
            perturbations: Some([self.lambda.as_slice(), self.phi.as_slice()]),
            distance_changes: self.direction.dx.as_slice(),
            multiplier_changes: self.direction.ds.as_slice(),
            primal_step: self.primal_step,
            dual_step: self.dual_step,
            duals: self.y.as_slice(),
        }
    }
}

/// The paper's infeasible path-following method, one step a call.
pub struct PerturbedIpm {
    problem: Problem,
    perturbation: Perturbation,
    newton: Newton<Verified>,
    point: PrimalDual,
    residuals: Residuals,
    iterate: Iterate,
}

impl PerturbedIpm {
    /// Starts at Mehrotra's point for the unperturbed problem. `form` needs full row rank,
    /// which [`standardize`](crate::standardize) gives.
    pub fn new(form: &StandardForm, perturbation: Perturbation) -> Result<Self, IpmError> {
        perturbation.validate()?;
        if form.column_count() == 0 {
            return Err(IpmError::Empty);
        }
        let problem = Problem::standard(form);
        let mut newton = Newton::new(&problem, Verified::new(&problem.matrix)?);
        let mut point = start::least_squares(&problem, &mut newton, 0.0)?;
        start::shift_inside(&mut point.x, &mut point.s);
        let mut residuals = Residuals::zeros(&problem);
        residuals.measure(&problem, &point);
        let perturbations = perturbation.start(form, &point);
        let none = PrimalDual::zeros(&problem);
        let iterate =
            describe(&problem, &point, &residuals, perturbations, &none, Steps::default());
        Ok(Self { problem, perturbation, newton, point, residuals, iterate })
    }

    /// The current iterate.
    pub fn iterate(&self) -> &Iterate {
        &self.iterate
    }

    /// The Newton direction from the current iterate towards p∘q = σμe.
    fn solve(&mut self, sigma: f64) -> Result<PrimalDual, IpmError> {
        let (p, q) = (self.iterate.p(), self.iterate.q());
        self.newton.update(&self.problem, p.as_slice(), q.as_slice(), |_| {})?;
        let target = p.zip_map(&q, |p, q| sigma * self.iterate.mu - p * q);
        let mut direction = PrimalDual::zeros(&self.problem);
        self.newton.solve(
            &self.problem,
            &self.residuals,
            target.as_slice(),
            0.0,
            &mut direction,
        )?;
        Ok(direction)
    }

    /// One Newton step with σ = min(0.1, 100μ), then the shrinking of the perturbations.
    pub fn step(&mut self) -> Result<&Iterate, IpmError> {
        let mu = self.iterate.mu;
        let direction = self.solve((100.0 * mu).min(0.1))?;
        let boundary = self.newton.steps_to_boundary(&direction);
        let tau = (1.0 - mu).max(0.9995);
        let steps =
            Steps { primal: tau * boundary.primal.min(1.0), dual: tau * boundary.dual.min(1.0) };
        let mut point = self.point.clone();
        point.advance(steps, &direction, self.problem.team);
        let (mut lambda, mut phi) = (self.iterate.lambda.clone(), self.iterate.phi.clone());
        self.perturbation.shrink([&mut lambda, &mut phi], &mut point);
        round_inwards(&mut point.x, &lambda);
        round_inwards(&mut point.s, &phi);
        let mut residuals = self.residuals.clone();
        residuals.measure(&self.problem, &point);
        let mut next =
            describe(&self.problem, &point, &residuals, [lambda, phi], &direction, steps);
        next.iteration = self.iterate.iteration + 1;
        let interior = next.p().min() > 0.0 && next.q().min() > 0.0;
        if !(interior && next.relative_residual.is_finite() && max_norm(&point.y).is_finite()) {
            return Err(IpmError::Breakdown);
        }
        (self.point, self.residuals, self.iterate) = (point, residuals, next);
        Ok(&self.iterate)
    }
}

impl InteriorMethod for PerturbedIpm {
    fn advance(&mut self) -> Result<(), IpmError> {
        self.step().map(drop)
    }

    fn view(&self) -> View<'_> {
        self.iterate.view()
    }
}

/// Near the end x + λ falls below the last digit of λ. Where rounding alone has put x on or past
/// −λ, this takes the next number inside.
fn round_inwards(values: &mut [f64], perturbation: &DVector<f64>) {
    for (value, shift) in values.iter_mut().zip(perturbation) {
        if *shift > 0.0 && (-4.0 * f64::EPSILON * shift..=0.0).contains(&(*value + shift)) {
            *value = (-shift).next_up();
        }
    }
}

fn describe(
    problem: &Problem,
    point: &PrimalDual,
    residuals: &Residuals,
    [lambda, phi]: [DVector<f64>; 2],
    direction: &PrimalDual,
    steps: Steps,
) -> Iterate {
    let [x, y, s] = [&point.x, &point.y, &point.s].map(|v| DVector::from_column_slice(v));
    let products = (&x + &lambda).component_mul(&(&s + &phi));
    let squared = |vector: &[f64]| dot(vector, vector);
    let error = squared(&residuals.primal) + squared(&residuals.dual) + products.norm_squared();
    let scale = 1.0 + squared(&problem.rhs).max(squared(&problem.costs)).sqrt();
    Iterate {
        iteration: 0,
        x,
        y,
        s,
        lambda,
        phi,
        mu: products.mean(),
        relative_residual: error.sqrt() / scale,
        direction: Direction::of(direction),
        primal_step: steps.primal,
        dual_step: steps.dual,
    }
}
