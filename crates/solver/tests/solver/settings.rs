//! No crossover, no presolve, the tolerances and the iteration limit.

use actipm_generators::{RandomSet, generate};
use actipm_lp::{InteriorSolution, Point, Scaling, Tolerances};
use actipm_solver::{Crossover, Method, Presolve, SolveOptions, Status, solve_with};

use crate::random_models::{Kind, random_model};
use crate::{is_close, read_problem, solve};

fn interior() -> SolveOptions {
    SolveOptions::default().with_crossover(Crossover::Off)
}

#[test]
fn netlib_has_its_optima_without_the_crossover_and_without_presolve() {
    let problems = actipm_testdata::problems("settings", "netlib/");
    let small: Vec<_> =
        problems.iter().filter(|it| it.path.metadata().unwrap().len() < 60_000).collect();
    let mut vertices = Vec::new();
    for problem in &small {
        let (model, expected) = (read_problem(problem), problem.objective.unwrap());
        let unreduced = solve(&model, &SolveOptions::default().with_presolve(Presolve::Off));
        assert!(is_close(unreduced.objective().unwrap(), expected), "{}", problem.file);
        let report = solve(&model, &interior());
        assert!(is_close(report.objective().unwrap(), expected), "{}", problem.file);
        match report.interior() {
            Some(found) => assert!(found.accuracy.meets(Tolerances::default())),
            None => vertices.push(&problem.file),
        }
    }
    assert!(10 * vertices.len() <= small.len(), "these needed the crossover: {vertices:?}");
}

#[test]
fn no_setting_changes_a_verdict_in_any_units() {
    for (seed, kind) in
        (0..300).zip([Kind::Solvable, Kind::Feasible, Kind::Arbitrary].into_iter().cycle())
    {
        let expected = solve(&random_model(seed, kind, 0.0), &SolveOptions::default());
        for options in [interior(), SolveOptions::default().with_presolve(Presolve::Off)] {
            let found = solve(&random_model(seed, kind, 6.0), &options);
            assert_eq!(found.status(), expected.status(), "seed {seed}");
            let objectives = found.objective().zip(expected.objective());
            assert!(
                objectives.is_none_or(|(a, b)| (a - b).abs() <= 1e-6 * (1.0 + b.abs())),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_check_of_an_interior_point_sees_each_kind_of_error() {
    let model = generate(RandomSet::Ts1, 1, 1).form.to_model().unwrap();
    let (report, units) = (solve(&model, &interior()), Scaling::new(&model));
    let found = report.interior().unwrap();
    let passes = |x: f64, y: f64| {
        let times = |all: &[f64], factor| all.iter().map(|it| it * factor).collect();
        let point = Point::new(times(&found.values, x), times(&found.duals, y));
        InteriorSolution::new(&model, &units, point).accuracy.meets(Tolerances::default())
    };
    assert!(passes(1.0, 1.0));
    assert!(
        !passes(1.00001, 1.0)
            && !passes(1.0, 1.00001)
            && !passes(f64::NAN, 1.0)
            && !passes(1.0, f64::NAN)
    );
}

#[test]
fn looser_tolerances_and_the_limit_cut_the_iterations() {
    let model = generate(RandomSet::Ts2, 1, 0).form.to_model().unwrap();
    let [loose, tight] =
        [1e-3, 1e-10].map(|it| solve(&model, &interior().with_tolerances(Tolerances::new(it, it))));
    assert!(loose.statistics.ipm_iterations < tight.statistics.ipm_iterations);
    assert!(tight.interior().unwrap().accuracy.gap <= 1e-10 && loose.solution().is_none());
    for method in [Method::default(), Method::paper()] {
        let report =
            solve(&model, &SolveOptions::default().with_method(method).with_iteration_limit(2));
        assert_eq!(
            (report.status(), report.statistics.ipm_iterations),
            (Status::IterationLimit, 2)
        );
    }
    for bad in [0.0, 1.0, f64::NAN] {
        let error =
            solve_with(&model, &interior().with_tolerances(Tolerances::new(1e-8, bad)), |_| {});
        assert!(error.unwrap_err().to_string().starts_with("the gap tolerance is"));
    }
}
