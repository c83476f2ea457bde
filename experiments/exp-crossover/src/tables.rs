//! Tables 1 to 3, for Markdown and LaTeX.

use exp_common::{Cell, Set, Table};

use crate::measure::Row;
use crate::summary::{Summary, saving};
use crate::table3::scientific;

/// The paper's mean simplex iterations, perturbed and unperturbed.
fn published(set: Set) -> [Option<f64>; 2] {
    match set {
        Set::Ts1 => [287.0, 436.0].map(Some),
        Set::Ts2 => [292.0, 464.0].map(Some),
        Set::Ts3 => [358.0, 612.0].map(Some),
        _ => [None; 2],
    }
}

/// Tables 1 and 2: two columns for each set.
pub fn means(summaries: &[&Summary]) -> Table {
    let columns =
        |one: &&Summary| ["perturbed", "unperturbed"].map(|run| format!("{}, {run}", one.set));
    let caption = "Crossover once μ < 10⁻³: means with perturbations and without. \
                   A pair of simplex means leaves out a problem on which either run failed.";
    let mut table =
        Table::new(caption, ["".into()].into_iter().chain(summaries.iter().flat_map(columns)));
    let mut add = |name: &str, cells: &dyn Fn(&Summary) -> [Cell; 2]| {
        table.push([name.into()].into_iter().chain(summaries.iter().flat_map(|one| cells(one))));
    };
    let whole = |pair: [Option<f64>; 2]| pair.map(|value| Cell::number(value, 0));
    let single = |cell: Cell| [cell, "".into()];
    let percent = |share: Option<f64>| single(Cell::number(share.map(|share| 100.0 * share), 0));
    add("Dual simplex iterations", &|s| whole([s.simplex_perturbed, s.simplex_unperturbed]));
    add("Saved by the dual (%)", &|s| percent(s.saving()));
    add("Primal simplex iterations", &|s| whole([s.primal_perturbed, s.primal_unperturbed]));
    add("Saved by the primal (%)", &|s| percent(saving(s.primal_perturbed, s.primal_unperturbed)));
    add("Dual simplex with no basis", &|s| whole([s.simplex_no_basis; 2]));
    add("The paper's lp_solve iterations", &|s| whole(published(s.set)));
    add("IPM iterations", &|s| {
        [s.ipm_iterations, s.ipm_iterations_unperturbed].map(|value| Cell::number(value, 1))
    });
    add("μ at the crossover", &|s| {
        [s.mu_perturbed, s.mu_unperturbed].map(|mu| mu.map_or("—".into(), scientific).into())
    });
    add("Difference of the two bases (%)", &|s| percent(s.basis_difference));
    add("Problems", &|s| single(s.problems.to_string().into()));
    add("Failed simplex runs, of 5 a problem", &|s| {
        single(s.failed_simplex_runs.to_string().into())
    });
    add("Bases HiGHS repaired, of 2 a problem", &|s| single(s.repaired_bases.to_string().into()));
    table
}

/// Table 3: one row for each file.
pub fn problems(rows: &[&Row]) -> Table {
    let caption = "Crossover on each problem after K IPM iterations, and the simplex iterations from there. \
                   Pert.: perturbed. Bold: perturbations lose with the dual simplex. Star: stopped by the residual. Dash: failed.";
    let headers = [
        "Problem",
        "m",
        "n",
        "μ, pert.",
        "μ, unpert.",
        "K",
        "Basis, diff.",
        "Dual, pert.",
        "Dual, unpert.",
        "Primal, pert.",
        "Primal, unpert.",
        "Dual, no basis",
    ];
    let mut table = Table::new(caption, headers);
    for row in rows {
        let name = format!("{}{}", row.problem, if row.is_starred() { "*" } else { "" });
        let first = [
            if row.is_loss() { Cell::bold(name) } else { name.into() },
            row.m.to_string().into(),
            row.n.to_string().into(),
            scientific(row.mu_perturbed).into(),
            scientific(row.mu_unperturbed).into(),
            row.ipm_iterations.to_string().into(),
            Cell::number(row.basis_difference, 2),
        ];
        let counts = row.counts().map(|count| Cell::number(count.map(|count| count as f64), 0));
        table.push(first.into_iter().chain(counts));
    }
    table
}
