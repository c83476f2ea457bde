use actipm_formats::{ReadOptions, read_path};
use actipm_lp::{Basis, Certificate, Limits, Model, Scaling, Units};
use actipm_simplex::{Budget, Ending, Simplex};
use actipm_testdata::problems;

use crate::support::{Draw, Verdict, proved};

/// Larger files are left to the benchmark.
const MAX_NONZEROS: usize = 12_000;

/// Each model of a folder, scaled but not presolved, with its published verdict in those units.
fn scaled(folder: &str) -> impl Iterator<Item = (Model, Verdict)> {
    problems("the simplex method", folder).into_iter().filter_map(|problem| {
        let model = read_path(&problem.path, &ReadOptions::default()).unwrap().model;
        let scaling = Scaling::rough(&model, Units::GivenIfSound).completed(&model).rounded();
        let weight = model.sense().sign() * scaling.objective();
        let optimum = |objective| Verdict::Optimal(weight * (objective - model.offset()));
        let verdict = problem.objective.map_or(Verdict::Infeasible, optimum);
        println!("{}", problem.file);
        (model.matrix().nnz() <= MAX_NONZEROS).then(|| (scaling.apply(&model).unwrap(), verdict))
    })
}

#[test]
fn the_published_verdicts_are_reached_from_a_cold_start_and_a_warm_one() {
    for (model, verdict) in scaled("netlib").chain(scaled("infeasible")) {
        assert_eq!(proved(&mut Simplex::new(&model), &model), verdict);
        assert_eq!(proved(&mut Simplex::from_basis(&model, &Basis::default()), &model), verdict);
    }
}

#[test]
fn noise_on_zeros_changes_neither_the_optimum_nor_the_work() {
    let (mut draw, mut work, mut infeasible) = (Draw::new(0), [0.0; 2], 0);
    for (model, verdict) in scaled("netlib") {
        let sides = model.row_bounds().iter().map(|it| it.shifted(3e-15 * draw.number())).collect();
        let costs = model.costs().iter().map(|cost| cost + 1e-16 * draw.number()).collect();
        let (matrix, bounds) = (model.matrix().clone(), model.column_bounds().to_vec());
        let noisy = Model::new(matrix, costs, bounds, sides).unwrap();
        let mut runs = [&model, &noisy].map(Simplex::new);
        match runs.each_mut().map(|it| it.run(Budget::UNLIMITED, &Limits::default())) {
            // The noise can make a model infeasible as written. Judging that is the solver's job.
            [Ending::Optimal, Ending::Infeasible { ray }] => {
                let proof = Certificate::DualRay(ray);
                assert!(proof.proves(&noisy) && !proof.proves(&model));
                infeasible += 1;
                continue;
            }
            endings => assert_eq!(endings, [Ending::Optimal, Ending::Optimal]),
        }
        for ((simplex, model), work) in runs.iter_mut().zip([&model, &noisy]).zip(&mut work) {
            assert_eq!(Verdict::Optimal(simplex.solution(model).objective), verdict);
            *work += simplex.work();
        }
    }
    assert!(work[1] <= 1.2 * work[0] && infeasible <= 3, "{work:?}, {infeasible} infeasible");
}
