//! The report's fixed words: its terms, and what each figure shows.

use std::borrow::Cow;

pub(super) const TERMS: &str = "\
| Term | Meaning |
|---|---|
| perturbed, unperturbed | The paper's two interior point methods (IPMs). The first relaxes x ≥ 0 to x ≥ −λ, starting from λ⁰. Legends add their numbers among the paper's algorithms. A section of the paper is always written with §. |
| TS1, TS2, TS3 | The test sets: random problems, degenerate random problems, and Netlib problems. |
| active set | The variables that are zero at an optimum: HiGHS's vertex (\"vs simplex\"), or its point inside the optimal face (\"vs IPM\"). |
| correction, false and missed ratio | Of the variables predicted or actually active, the shares that are both, only predicted, and only active. A perfect prediction has a correction ratio of 1. |
| μ, M | The mean complementarity product; the iteration at which the unperturbed IPM's relative residual falls below 10⁻⁸. |
| crossover | Leaving the IPM for the simplex method, with a basis built from the prediction. |
";

/// What the figure with this file stem shows.
pub(super) fn caption(stem: &str) -> Cow<'static, str> {
    let ratios = |set: &str, iterations: &str| {
        format!(
            "The mean false, missed and correction ratios and the residual on {set}, {iterations}. \
             The sooner a correction ratio nears 1, the better."
        )
    };
    let both = |figure: u8, set: &str| {
        format!(
            "Figure {figure} with two more curves: the unperturbed IPM on the perturbed problems of \
             {set}, scored against those problems' own active sets."
        )
    };
    let bars = |set: &str| {
        format!(
            "Dual simplex iterations after the crossover on {set}, one bar a problem. A bar of \
             height 1 means that perturbations halve them; one below zero, that they cost more."
        )
    };
    let (early, late) = ("at each IPM iteration", "over the ten iterations up to M");
    match stem {
        "figure1" => "Perturbing the bounds enlarges the feasible set. The iterates follow its \
            central path, which passes near the original solution while μ is still large."
            .into(),
        "figure2" => "With the perfect perturbations, the central path passes through the \
            original solution."
            .into(),
        "figure3" => "The central paths for the least and the largest relaxed perturbations, and \
            for one between them. Each passes near the original solution."
            .into(),
        "figure4" => ratios("TS1", early).into(),
        "figure5" => ratios("TS2", early).into(),
        "figure6" => both(4, "TS1").into(),
        "figure7" => both(5, "TS2").into(),
        "figure8" => ratios("TS3", late).into(),
        "figure9" => bars("TS1").into(),
        "figure10" => bars("TS2").into(),
        "figure11" => bars("TS3").into(),
        "sensitivity" => "The mean false and correction ratios vs simplex for each first \
            perturbation λ⁰. The paper describes these runs in §6.1 and does not draw them."
            .into(),
        _ => match stem.split_once('_') {
            Some(("ratios", set)) => ratios(&format!("the set `{set}`"), late).into(),
            Some(("crossover", set)) => bars(&format!("the set `{set}`")).into(),
            _ => stem.to_owned().into(),
        },
    }
}
