//! The feasible sets, central paths and iterates of a two-variable problem.

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{DVector, StandardForm};
use actipm_theory::{
    NondegenerateVertex, central_point, perfect_perturbation, relaxed_perturbations,
};
use anyhow::Result;
use exp_common::rounded;
use serde::Serialize;

/// The sides aᵀx ≤ b of the feasible set, in order round it. The first two are x ≥ 0.
const SIDES: [([f64; 2], f64); 5] = [
    ([-1.0, 0.0], 0.0),
    ([0.0, -1.0], 0.0),
    ([2.0, -1.0], 6.0),
    ([1.0, 1.0], 5.0),
    ([-1.0, 2.0], 4.0),
];
const COSTS: [f64; 2] = [-1.0, -2.0];
/// The inactive columns at the solution: x₁, x₂ and the first slack.
const OPTIMAL_BASIS: [usize; 3] = [0, 1, 2];
/// λ in Figure 1, and the factor by which μ falls at each of its iterates.
const LAMBDA: [f64; 5] = [0.3, 0.3, 0.3, 0.3, 0.5];
const SIGMA: f64 = 0.4;
/// μ̂ and ξ of Figures 2 and 3.
const MU: f64 = 0.5;
const XI: f64 = 0.7;

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Curve {
    FeasibleSet,
    EnlargedSet,
    CentralPath,
    PerturbedPath,
    LowerPath,
    UpperPath,
    Iterates,
    Solution,
}

/// One point of one curve.
#[derive(Serialize)]
pub struct Row {
    figure: u8,
    curve: Curve,
    mu: Option<f64>,
    x1: f64,
    x2: f64,
}

/// Points (x₁, x₂), each with its μ if it has one.
type Points = Vec<(Option<f64>, [f64; 2])>;

pub fn description() -> String {
    format!(
        "The figures show min −x₁ − 2x₂ with 2x₁ − x₂ ≤ 6, x₁ + x₂ ≤ 5, −x₁ + 2x₂ ≤ 4 and x ≥ 0. \
         Figure 1 has λ = {LAMBDA:?}, and iterates that follow the path exactly with σ = {SIGMA}. \
         Figures 2 and 3 have μ̂ = {MU}, and Figure 3 has ξ = {XI}."
    )
}

/// The problem with a slack for each row, so that column j is the distance from side j.
fn problem() -> Result<StandardForm> {
    let rows = &SIDES[2..];
    let mut matrix = ColumnBuilder::with_capacity(3 * rows.len());
    (0..2).for_each(|j| matrix.push(rows.iter().map(|row| row.0[j]).enumerate()));
    (0..rows.len()).for_each(|i| matrix.push([(i, 1.0)]));
    let rhs = DVector::from_fn(rows.len(), |i, _| rows[i].1);
    let costs = DVector::from_fn(SIDES.len(), |j, _| COSTS.get(j).copied().unwrap_or(0.0));
    Ok(StandardForm::new(matrix.finish(rows.len()), rhs, costs)?)
}

/// Where neighbouring sides meet, once each is moved out by its λ.
fn corners(lambda: &DVector<f64>) -> Points {
    let side = |j: usize| (SIDES[j].0, SIDES[j].1 + lambda[j]);
    let corner = |j| {
        let (([a, b], e), ([c, d], f)) = (side(j), side((j + 1) % SIDES.len()));
        (None, [e * d - b * f, a * f - e * c].map(|value| value / (a * d - b * c)))
    };
    (0..SIDES.len()).map(corner).collect()
}

fn central_points(
    form: &StandardForm,
    lambda: &DVector<f64>,
    mus: impl Iterator<Item = f64>,
) -> Result<Points> {
    mus.map(|mu| {
        let x = central_point(form, lambda, mu)?.x;
        Ok((Some(mu), [x[0], x[1]]))
    })
    .collect()
}

/// The central path from about 1000 μ̂ down to about μ̂ / 1000, with a point at μ̂ itself.
fn path(form: &StandardForm, lambda: &DVector<f64>) -> Result<Points> {
    central_points(form, lambda, (-40..=40).rev().map(|k| MU * 2f64.powf(f64::from(k) / 4.0)))
}

pub fn rows() -> Result<Vec<Row>> {
    let form = problem()?;
    let solution = NondegenerateVertex::new(&form, &OPTIMAL_BASIS)?.solution().clone();
    let (x, s) = (&solution.x, &solution.s);
    let (none, chosen) = (DVector::zeros(x.len()), DVector::from_row_slice(&LAMBDA));
    let iterates = central_points(&form, &chosen, (0..6).map(|k| 4.0 * SIGMA.powi(k)))?;
    let relaxed = relaxed_perturbations(x, s, MU, XI)?;
    // The two ends of the box in turn: a relaxed perturbation that is far from perfect.
    let mixed = DVector::from_fn(x.len(), |j, _| [&relaxed.lower, &relaxed.upper][j % 2][j]);
    let ends = vec![
        (Curve::LowerPath, path(&form, &relaxed.lower)?),
        (Curve::UpperPath, path(&form, &relaxed.upper)?),
    ];
    let figures = [
        (vec![(Curve::Iterates, iterates)], chosen),
        (vec![], perfect_perturbation(x, s, MU)?),
        (ends, mixed),
    ];
    let mut rows = Vec::new();
    for (figure, (extras, lambda)) in (1..).zip(figures) {
        let curves = [
            (Curve::EnlargedSet, corners(&lambda)),
            (Curve::FeasibleSet, corners(&none)),
            (Curve::CentralPath, path(&form, &none)?),
            (Curve::PerturbedPath, path(&form, &lambda)?),
        ];
        let star = (Curve::Solution, vec![(None, [x[0], x[1]])]);
        for (curve, points) in curves.into_iter().chain(extras).chain([star]) {
            rows.extend(points.into_iter().map(|(mu, point)| {
                let [x1, x2] = point.map(rounded);
                Row { figure, curve, mu: mu.map(rounded), x1, x2 }
            }));
        }
    }
    Ok(rows)
}
