//! The solution of a basis for the model's own bounds and costs, as accurate as it can be had, and
//! what counts as a violation there.
//!
//! Each variable has a tolerance of its own, from the sums that it enters and the rounding that it
//! inherits, so none depends on units. A solve with the basis is off by about ε · B⁻¹t, where t
//! holds the absolute totals of the terms of each equation. One more solve, with irregular signs on
//! t, estimates that. Where that is too coarse, the residuals are added up in twice the precision instead.

use actipm_lp::DOUBLE_ROUNDING;

use crate::iterate::irregular;
use crate::parameters::{INACCURATE_SOLVE, NOISE, RELATIVE_TOLERANCE};
use crate::tableau::{Matrix, Tableau};

/// The violations of a basis that are beyond their tolerances.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Infeasibilities {
    /// How many basic variables are outside their bounds.
    pub primal_count: usize,
    /// How many reduced costs have the wrong sign.
    pub dual_count: usize,
    /// How many of both kinds are over 10⁻⁷. Each tends to cost a fair part of an iteration.
    pub rough_count: usize,
    /// The largest distance outside a bound.
    pub largest_primal: f64,
    /// The largest reduced cost of the wrong sign.
    pub largest_dual: f64,
    /// Whether one is over its variable's cap, and so is not negligible however small it is once scaled.
    pub(crate) is_over_cap: bool,
}

/// The most that is forgiven in each variable's value, and in its dual. A variable past the end has no cap.
#[derive(Clone, Default)]
pub(crate) struct Caps {
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    pub residuals: Residuals,
}

/// How the residuals of a solve with the basis are added up.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Residuals {
    /// A small entry of the solution is then lost beside the large terms that it depends on.
    #[default]
    Plain,
    /// With the error of each product and sum carried along (Ogita, Rump and Oishi).
    Compensated,
}

/// sum ← sum − a·b, of which `lost` gathers what rounding takes.
fn subtract_exactly(sum: &mut f64, lost: &mut f64, a: f64, b: f64) {
    let (product, old) = (a * b, *sum);
    *sum = old - product;
    let taken = old - *sum;
    *lost += (old - (*sum + taken)) + (taken - product) - a.mul_add(b, -product);
}

#[inline]
pub(crate) fn cap(caps: &[f64], variable: usize) -> f64 {
    caps.get(variable).copied().unwrap_or(f64::INFINITY)
}

/// What a sum with these `terms` may miss by.
#[inline]
fn tolerated(terms: f64, cap: f64) -> f64 {
    larger(cap.min(RELATIVE_TOLERANCE * terms), DOUBLE_ROUNDING / 2.0 * terms)
}

#[inline]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// Corrects a `solution`, and takes its entries that are only noise to zero. `noise` comes as B⁻¹t,
/// and leaves as each entry's error. Returns whether one correction was enough.
fn refine(solution: &mut [f64], correction: &[f64], noise: &mut [f64]) -> bool {
    let [size, error] =
        [&*solution, correction].map(|it| it.iter().fold(0.0, |a, b| larger(a, b.abs())));
    for ((entry, change), noise) in solution.iter_mut().zip(correction).zip(noise) {
        // The correction has rounding of its own, which reaches entries that t does not.
        *noise = NOISE * (noise.abs() + error);
        *entry = if (*entry + change).abs() <= *noise { 0.0 } else { *entry + change };
    }
    error <= INACCURATE_SOLVE * size
}

#[derive(Clone)]
pub(crate) struct Primal {
    /// Of every variable.
    pub values: Vec<f64>,
    /// Whether the factors were accurate enough.
    pub is_settled: bool,
    /// One over the absolute total of each row's terms.
    inverse_terms: Vec<f64>,
    /// The rounding error at each position.
    noise: Vec<f64>,
}

impl Primal {
    /// Completes the nonbasic `values`; the basic ones come as zero. Those that are only noise stay so.
    pub fn new(tableau: &mut Tableau, mut values: Vec<f64>, residuals: Residuals) -> Self {
        let m = tableau.basic().len();
        let (mut residual, mut terms) = (vec![0.0; m], vec![0.0; m]);
        let mut subtract = |matrix: &Matrix, residual: &mut [f64], v: usize, value: f64| {
            if value != 0.0 {
                for (i, entry) in matrix.entries(v) {
                    residual[i] -= entry * value;
                    terms[i] += (entry * value).abs();
                }
            }
        };
        (0..).zip(&values).for_each(|(v, &it)| subtract(&tableau.matrix, &mut residual, v, it));
        let mut solved = residual.clone();
        tableau.factors.ftran_dense(&mut solved);
        let basic = tableau.basic().iter().zip(&solved);
        basic.for_each(|(&v, &value)| subtract(&tableau.matrix, &mut residual, v, value));
        let mut noise: Vec<_> = (0..).zip(&terms).map(|(i, terms)| irregular(i) * terms).collect();
        if residuals == Residuals::Compensated {
            let (mut lost, basic) = (vec![0.0; m], tableau.basic().iter().copied().zip(&solved));
            [&mut residual, &mut noise].into_iter().for_each(|it| it.fill(0.0));
            for (v, &value) in values.iter().enumerate().chain(basic) {
                let entries = tableau.matrix.entries(v);
                entries
                    .for_each(|(i, a)| subtract_exactly(&mut residual[i], &mut lost[i], a, value));
            }
            residual.iter_mut().zip(lost).for_each(|(sum, lost)| *sum += lost);
        }
        tableau.factors.ftran_dense(&mut residual);
        tableau.factors.ftran_dense(&mut noise);
        let is_settled = refine(&mut solved, &residual, &mut noise);
        tableau.basic().iter().zip(solved).for_each(|(&v, value)| values[v] = value);
        terms.iter_mut().for_each(|terms| *terms = terms.recip());
        tableau.charge_passes(1.5);
        Self { values, is_settled, inverse_terms: terms, noise }
    }

    /// A variable that is moved by this much leaves all its rows within their tolerances.
    pub fn tolerance(&self, tableau: &Tableau, variable: usize, caps: &[f64]) -> f64 {
        let shares = tableau.matrix.entries(variable).map(|(i, a)| a.abs() * self.inverse_terms[i]);
        let terms = shares.fold(0.0, larger).recip().min(f64::MAX);
        tolerated(terms, cap(caps, variable))
            + tableau.position(variable).map_or(0.0, |position| self.noise[position])
    }
}

#[derive(Clone)]
pub(crate) struct Dual {
    pub y: Vec<f64>,
    /// The reduced cost of every variable, and its tolerance.
    pub duals: Vec<f64>,
    pub tolerances: Vec<f64>,
    /// Whether the factors were accurate enough.
    pub is_settled: bool,
}

impl Dual {
    /// For these `costs` of all variables. Entries of y that are only noise are taken to zero.
    pub fn new(tableau: &mut Tableau, costs: &[f64], caps: &Caps) -> Self {
        let (residuals, caps) = (caps.residuals, &caps.duals[..]);
        let mut y: Vec<_> = tableau.basic().iter().map(|&v| costs[v]).collect();
        tableau.factors.btran_dense(&mut y);
        let missed = tableau.basic().iter().enumerate().map(|(k, &v)| {
            if residuals == Residuals::Compensated {
                let (mut sum, mut lost) = (costs[v], 0.0);
                tableau
                    .matrix
                    .entries(v)
                    .for_each(|(i, a)| subtract_exactly(&mut sum, &mut lost, a, y[i]));
                return (sum + lost, 0.0);
            }
            let terms = tableau.matrix.entries(v).map(|(i, entry)| entry * y[i]);
            let (residual, total) =
                terms.fold((costs[v], costs[v].abs()), |(r, t), it| (r - it, t + it.abs()));
            (residual, irregular(k) * total)
        });
        let (mut residual, mut noise): (Vec<_>, Vec<_>) = missed.unzip();
        tableau.factors.btran_dense(&mut residual);
        tableau.factors.btran_dense(&mut noise);
        let is_settled = refine(&mut y, &residual, &mut noise);

        let matrix = &tableau.matrix;
        let [mut duals, mut tolerances] = [(); 2].map(|()| Vec::with_capacity(costs.len()));
        // A row's dual that is taken to zero must leave all its columns within their tolerances.
        let mut shares = vec![0.0; y.len()];
        for (j, cost) in costs[..matrix.column_count()].iter().enumerate() {
            let (mut priced, mut terms, mut inherited) = (0.0, cost.abs(), 0.0);
            for (i, entry) in matrix.entries(j) {
                priced += entry * y[i];
                terms += (entry * y[i]).abs();
                inherited += entry.abs() * noise[i];
            }
            duals.push(cost - priced);
            tolerances.push(tolerated(terms, cap(caps, j)) + inherited);
            let inverse = terms.recip();
            matrix.entries(j).for_each(|(i, a)| shares[i] = larger(shares[i], a.abs() * inverse));
        }
        duals.extend(y.iter().map(|y| -y));
        for (share, noise) in shares.iter().zip(noise) {
            let terms = share.recip().min(f64::MAX);
            tolerances.push(tolerated(terms, cap(caps, tolerances.len())) + noise);
        }
        tableau.basic().iter().for_each(|&v| duals[v] = 0.0);
        tableau.charge_passes(3.0);
        Self { y, duals, tolerances, is_settled }
    }
}
