use actipm_formats::{ReadOptions, read_path};
use actipm_lp::{Basis, Scaling, Units};
use actipm_simplex::Simplex;
use actipm_testdata::problems;

use crate::support::{Verdict, proved};

/// Larger files are left to the benchmark.
const MAX_NONZEROS: usize = 12_000;

/// Solves each with no presolve, from the slack basis taken as a cold start and as a warm one.
fn check(folder: &str) {
    for problem in problems("the simplex method", folder) {
        let model = read_path(&problem.path, &ReadOptions::default()).unwrap().model;
        if model.matrix().nnz() > MAX_NONZEROS {
            continue;
        }
        println!("{}", problem.file);
        let scaling = Scaling::rough(&model, Units::GivenIfSound).completed(&model).rounded();
        let scaled = scaling.apply(&model).unwrap();
        for mut simplex in [Simplex::new(&scaled), Simplex::from_basis(&scaled, &Basis::default())]
        {
            let verdict = match proved(&mut simplex, &scaled) {
                Verdict::Optimal(_) => Verdict::Optimal(
                    model.objective(&scaling.restore_values(&simplex.point().values)),
                ),
                other => other,
            };
            assert_eq!(verdict, problem.objective.map_or(Verdict::Infeasible, Verdict::Optimal));
        }
    }
}

#[test]
fn netlib_has_its_published_optima() {
    check("netlib");
}

#[test]
fn the_infeasible_models_are_proved_so() {
    check("infeasible");
}
