//! Section 5.2's example: min x₁ + 2x₂ with x₁ + x₂ = 1 and x ≥ 0, under λ = (0.01, 0.05).

use std::ops::Range;

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{DVector, StandardForm};
use actipm_theory::{NondegenerateVertex, Point, Threshold, error_bound};
use anyhow::Result;
use exp_common::claim::{Claim, Stated, Unit};

const LAMBDA: [f64; 2] = [0.01, 0.05];
const GAMMA: f64 = 0.01;
/// τ as the paper rounds it before it goes on.
const PAPER_TAU: f64 = 0.8;

/// The largest value of `f` in an open box, by a grid that closes in on its best point.
fn maximum(mut ranges: [Range<f64>; 2], f: impl Fn(f64, f64) -> f64) -> f64 {
    const CELLS: u8 = 200;
    let mut best = (f64::NEG_INFINITY, [0.0; 2]);
    for _ in 0..5 {
        let widths = ranges.clone().map(|range| (range.end - range.start) / f64::from(CELLS));
        let grid = |k: usize| {
            let (start, width) = (ranges[k].start, widths[k]);
            (0..CELLS).map(move |cell| start + (f64::from(cell) + 0.5) * width)
        };
        for (u, v) in grid(0).flat_map(|u| grid(1).map(move |v| (u, v))) {
            let value = f(u, v);
            if value > best.0 {
                best = (value, [u, v]);
            }
        }
        ranges = [0, 1].map(|k| {
            let (centre, reach) = (best.1[k], 4.0 * widths[k]);
            (centre - reach).max(ranges[k].start)..(centre + reach).min(ranges[k].end)
        });
    }
    best.0
}

/// τ_p and τ_d over the strictly feasible points x = (1 − t, t), s = (u, 1 + u) with u < `reach`.
fn taus(solution: &Point, reach: f64) -> [f64; 2] {
    [0, 1].map(|side| {
        maximum([-LAMBDA[1]..1.0 + LAMBDA[0], -LAMBDA[0]..reach], |t, u| {
            let [x, s] = [[1.0 - t, t], [u, 1.0 + u]].map(|v| DVector::from_row_slice(&v));
            [&x - &solution.x, &s - &solution.s][side].norm() / error_bound(&x, &s)
        })
    })
}

pub fn claims() -> Result<Vec<Claim>> {
    let mut matrix = ColumnBuilder::with_capacity(2);
    (0..2).for_each(|_| matrix.push([(0, 1.0)]));
    let form = StandardForm::new(matrix.finish(1), vec![1.0].into(), vec![1.0, 2.0].into())?;
    let (n, lambda) = (form.column_count(), DVector::from_row_slice(&LAMBDA));
    let vertex = NondegenerateVertex::new(&form, &[0])?;
    let (solution, perturbed) = (vertex.solution(), vertex.perturbed_solution(&lambda)?);
    let (psi, epsilon) = (solution.x[0], (&solution.x + &solution.s).min());
    let epsilon_lambda = (&perturbed.x + &perturbed.s + 2.0 * &lambda).min();
    // y ≥ 0 holds the solution, y* = 1; far below it, the dual ratio tends to √2.
    let ([tau_p, tau_d], [_, tau_d_everywhere]) = (taus(solution, 1.0), taus(solution, 1e6));
    let threshold = |tau| Threshold::of_original_problem(n, epsilon_lambda, psi, tau);
    let (original, widest) = (threshold(PAPER_TAU), threshold(tau_d_everywhere));
    let [own, plain] = [epsilon_lambda, epsilon].map(|e| Threshold::of_own_problem(n, e, GAMMA));
    let rho = psi / PAPER_TAU;
    let condition = (n as f64 * rho).sqrt() * rho.sqrt().min(1.0);
    let room = |tau: f64| lambda.norm() * 16.0 * tau / psi;
    use Stated::{Exactly, Over, Under};
    let rows = [
        ("x₁ of the perturbed solution", 2, Exactly(1.05), perturbed.x[0]),
        ("x₂ of the perturbed solution", 2, Exactly(-0.05), perturbed.x[1]),
        ("y of the perturbed solution", 2, Exactly(1.01), perturbed.y[0]),
        ("s₁ of the perturbed solution", 2, Exactly(-0.01), perturbed.s[0]),
        ("s₂ of the perturbed solution", 2, Exactly(0.99), perturbed.s[1]),
        ("ε of the original problem", 2, Exactly(1.0), epsilon),
        ("ε of the perturbed problem", 2, Exactly(1.04), epsilon_lambda),
        ("Primal τ", 1, Exactly(0.8), tau_p),
        ("Dual τ, maximised over y > 0", 1, Exactly(0.8), tau_d),
        ("The same over all y, as the paper defines it", 1, Exactly(0.8), tau_d_everywhere),
        ("‖λ‖ over its bound ψ / 16τ, with τ = 0.8", 2, Under(1.0), room(PAPER_TAU)),
        ("The same with τ over all y", 2, Under(1.0), room(tau_d_everywhere)),
        ("ρ, with τ = 0.8", 2, Exactly(1.25), rho),
        ("√(nρ) min(√ρ, 1), with τ = 0.8", 2, Exactly(1.58), condition),
        (
            "μ that gives the original set by perturbing, with τ = 0.8",
            4,
            Exactly(0.0662),
            original.mu,
        ),
        ("The same with τ over all y, against the next row", 4, Over(0.0027), widest.mu),
        ("μ that gives the perturbed problem's set", 4, Exactly(0.0027), own.mu),
        ("μ that gives the original set without perturbing", 4, Exactly(0.0025), plain.mu),
        ("Cut-off for the original set by perturbing", 2, Exactly(0.5), original.cutoff),
        ("Cut-off for the perturbed problem's set", 4, Exactly(0.0052), own.cutoff),
        ("Cut-off without perturbing", 4, Exactly(0.005), plain.cutoff),
    ];
    let claim = |(what, decimals, stated, ours): (&str, _, _, f64)| {
        let claim = Claim::new("5.2", what, Unit::Decimals(decimals), stated, ours);
        if what.starts_with("The same") { claim.repeating() } else { claim }
    };
    Ok(rows.map(claim).into())
}
