//! Rounding in the data changes no verdict, and real contradictions stay.

use actipm_lp::{Adjusted, Bounds, Model, Variable};
use actipm_solver::{Crossover, Explanation, Method, Report, SolveOptions, Status, explain};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::random_models::{Kind, random_model};
use crate::{read_problem, solve, strict};

fn lp(text: &str) -> Model {
    actipm_formats::read(text.as_bytes(), "model.lp", &Default::default()).unwrap().model
}

/// `model` with each row's and each column's unit changed by up to 10^±`spread`, and those of all
/// values and of the objective by up to 10^±8. Returns the factor on the objective too.
fn in_other_units(model: &Model, rng: &mut ChaCha8Rng, spread: f64) -> (Model, f64) {
    let mut factor =
        |spread: f64| (rng.random_range(-1.0..1.0) * spread * 10f64.log2()).round().exp2();
    let (values, objective) = (factor(8.0), factor(8.0));
    let rows: Vec<_> = (0..model.row_count()).map(|_| values * factor(spread)).collect();
    let columns: Vec<_> = (0..model.column_count()).map(|_| values * factor(spread)).collect();
    let mut matrix = model.matrix().clone();
    matrix.triplet_iter_mut().for_each(|(i, j, entry)| *entry *= rows[i] / columns[j]);
    let scaled =
        |all: &[Bounds], by: &[f64]| all.iter().zip(by).map(|(b, &by)| b.scaled(by)).collect();
    let costs =
        model.costs().iter().zip(&columns).map(|(cost, by)| objective * cost / by).collect();
    let changed = Model::new(
        matrix,
        costs,
        scaled(model.column_bounds(), &columns),
        scaled(model.row_bounds(), &rows),
    );
    (
        changed.unwrap().with_sense(model.sense()).with_offset(objective * model.offset()).unwrap(),
        objective,
    )
}

/// Up to 10⁻¹⁴ on 30% of the right-hand sides that are zero.
fn with_noisy_sides(model: &Model, rng: &mut ChaCha8Rng) -> Model {
    let mut noisy = model.clone();
    for (i, &Bounds { lower, upper }) in model.row_bounds().iter().enumerate() {
        let noise = if rng.random_bool(0.3) { rng.random_range(-1e-14..1e-14) } else { 0.0 };
        let [lower, upper] = [lower, upper].map(|side| if side == 0.0 { noise } else { side });
        noisy.set_bounds(Variable::Row(i), Bounds::new(lower, upper)).unwrap();
    }
    noisy
}

/// Up to 10⁻¹⁶ of the largest cost on those that are zero.
fn with_noisy_costs(model: &Model, rng: &mut ChaCha8Rng) -> Model {
    let (mut noisy, size) = (model.clone(), model.costs().iter().fold(0.0, |a, c| c.abs().max(a)));
    for j in (0..model.column_count()).filter(|&j| model.costs()[j] == 0.0) {
        noisy.set_cost(j, size * rng.random_range(-1e-16..1e-16)).unwrap();
    }
    noisy
}

/// An entry of up to 10⁻¹⁶ in every fifth column.
fn with_noisy_entries(model: &Model, rng: &mut ChaCha8Rng) -> Model {
    let (mut noisy, a) = (model.clone(), model.matrix());
    let filled: Vec<_> = a.row_indices().to_vec();
    let mut entries = Vec::new();
    for j in (0..model.column_count()).step_by(5).filter(|_| !filled.is_empty()) {
        let i = filled[rng.random_range(0..filled.len())];
        if !a.col(j).row_indices().contains(&i) {
            entries.push((i, j, rng.random_range(-1e-16..1e-16)));
        }
    }
    noisy.set_entries(&entries).unwrap();
    noisy
}

type Noise = fn(&Model, &mut ChaCha8Rng) -> Model;

fn agrees(found: &Report, clean: &Report, factor: f64) -> bool {
    let objectives = found.objective().zip(clean.objective());
    found.status() == clean.status()
        && found.statistics.last_resorts == 0
        && objectives.is_none_or(|(a, b)| (a / factor - b).abs() <= 1e-7 * (1.0 + b.abs()))
}

/// Whether the change of units has left each bound and cost that is zero in `clean` far below the cap.
fn is_still_noise(clean: &Model, noisy: &Model) -> bool {
    let numbers = |model: &Model| {
        let sides = model.row_bounds().iter().flat_map(|it| [it.lower, it.upper]);
        sides.chain(model.costs().iter().copied()).collect::<Vec<_>>()
    };
    numbers(clean)
        .into_iter()
        .zip(numbers(noisy))
        .all(|(own, noisy)| own != 0.0 || noisy.abs() < 1e-7)
}

/// A model whose optimum has no value but zero has no sizes to tell noise by.
fn has_sizes(report: &Report) -> bool {
    report.solution().is_none_or(|it| it.values.iter().any(|&value| value != 0.0))
}

#[test]
fn noise_changes_neither_status_nor_objective_in_any_units() {
    let cases = std::env::var("ACTIPM_CASES").map_or(600, |count| count.parse().unwrap());
    let (mut wrong, mut adjusted) = (Vec::new(), 0);
    for (seed, kind) in
        (0..cases).zip([Kind::Solvable, Kind::Feasible, Kind::Arbitrary].into_iter().cycle())
    {
        let (model, rng) = (random_model(seed, kind, 0.0), &mut ChaCha8Rng::seed_from_u64(seed));
        let clean = solve(&model, &strict());
        let noisy = with_noisy_costs(&with_noisy_sides(&model, rng), rng);
        for spread in [0.0, 3.0].into_iter().filter(|_| has_sizes(&clean)) {
            let (noisy, factor) = in_other_units(&noisy, rng, spread);
            for method in [Method::LargeScale, Method::Simplex]
                .into_iter()
                .filter(|_| is_still_noise(&model, &noisy))
            {
                let found = solve(&noisy, &SolveOptions::default().with_method(method));
                adjusted += usize::from(!found.adjustments.is_empty());
                if !agrees(&found, &clean, factor) {
                    let mut text = Vec::new();
                    actipm_formats::write_lp(&noisy, &mut text).unwrap();
                    let (status, text) = (clean.status(), String::from_utf8(text).unwrap());
                    wrong.push(format!(
                        "seed {seed} is {status:?}, not {:?}:\n{text}",
                        found.status()
                    ));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(adjusted as u64 > cases / 20, "only {adjusted} needed an adjustment");
}

#[test]
fn a_clean_model_keeps_its_verdict_in_any_units() {
    for (seed, kind) in
        (0..600).zip([Kind::Feasible, Kind::Arbitrary, Kind::Arbitrary].into_iter().cycle())
    {
        let model = random_model(seed, kind, 0.0);
        let (other, factor) = in_other_units(&model, &mut ChaCha8Rng::seed_from_u64(seed), 6.0);
        let found = solve(&other, &SolveOptions::default());
        assert!(agrees(&found, &solve(&model, &strict()), factor), "seed {seed}");
    }
}

#[test]
fn a_noisy_netlib_problem_is_solved_as_its_clean_twin_is() {
    let mut wrong = Vec::new();
    let kinds: [(_, Noise); 3] =
        [("sides", with_noisy_sides), ("costs", with_noisy_costs), ("entries", with_noisy_entries)];
    for (seed, problem) in (0..).zip(actipm_testdata::problems("noise", "netlib/")) {
        let model = read_problem(&problem);
        let (clean, twin) =
            (solve(&model, &SolveOptions::default()), solve(&model, &crate::ipm_alone()));
        for (name, noise) in kinds {
            let found = solve(
                &noise(&model, &mut ChaCha8Rng::seed_from_u64(seed)),
                &SolveOptions::default(),
            );
            let [own, twin] = [&found, &twin].map(|it| it.statistics.ipm_iterations);
            if !agrees(&found, &clean, 1.0) || own > 10 + 2 * twin {
                wrong.push(format!(
                    "{}, {name}: {:?} in {own} for {twin}",
                    problem.file,
                    found.status()
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn noise_does_not_call_for_the_crossover() {
    for problem in actipm_testdata::problems("noise without the crossover", "netlib/ship04") {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        let noisy = with_noisy_costs(&with_noisy_sides(&read_problem(&problem), rng), rng);
        let found = solve(&noisy, &SolveOptions::default().with_crossover(Crossover::Off));
        assert!(crate::is_close(found.interior().unwrap().objective, problem.objective.unwrap()));
    }
}

#[test]
fn data_in_single_precision_keeps_its_optimum() {
    let (mut repaired, single) = (0, |value: f64| f64::from(value as f32));
    for seed in 0..300 {
        // Seventieths have no exact form, so dependent equations come to contradict each other. They are
        // small enough for that to stay below the cap.
        let model = random_model(seed, Kind::Solvable, 0.0);
        let mut rounded = model.clone();
        for variable in model.variables() {
            let Bounds { lower, upper } = model.bounds(variable).divided(70.0);
            rounded.set_bounds(variable, Bounds::new(single(lower), single(upper))).unwrap();
        }
        (0..model.column_count())
            .for_each(|j| rounded.set_cost(j, single(model.costs()[j] / 70.0)).unwrap());
        let (found, clean) = (solve(&rounded, &SolveOptions::default()), solve(&model, &strict()));
        let [found_value, clean_value] =
            [&found, &clean].map(|it| it.objective().map(|it| it - model.offset()));
        assert_eq!(found.status(), Status::Optimal, "seed {seed}");
        assert!((4900.0 * found_value.unwrap() - clean_value.unwrap()).abs() < 1e-2, "seed {seed}");
        repaired += usize::from(solve(&rounded, &strict()).status() != Status::Optimal);
    }
    assert!(repaired > 30, "only {repaired} had no optimum as written");
}

#[test]
fn rows_that_rounding_made_independent_keep_the_optimum() {
    for problem in actipm_testdata::problems("single precision", "netlib/scorpion") {
        let (mut model, single) = (read_problem(&problem), |value: f64| f64::from(value as f32));
        let rounded = model.matrix().triplet_iter().map(|(i, j, &entry)| (i, j, single(entry)));
        model.set_entries(&rounded.collect::<Vec<_>>()).unwrap();
        assert_eq!(solve(&model, &strict()).status(), Status::Infeasible);
        let found = solve(&model, &SolveOptions::default()).objective();
        assert!(
            found.is_some_and(|it| (it / problem.objective.unwrap() - 1.0).abs() < 1e-5),
            "{found:?}"
        );
    }
}

#[test]
fn real_contradictions_stay_beside_huge_numbers() {
    let short = "demand: hydro + gas = 401\n";
    let (limits, as_rows) = ("hydro <= 150\n gas <= 250\n", "h: hydro <= 150\n g: gas <= 250\n");
    for (text, status) in [
        (format!("max\n money - gas\nst\n {short} b: money - gas >= 0\nbounds\n {limits} money <= 1e15"), Status::Infeasible),
        (format!("max\n money - gas\nst\n {short} {as_rows} b: money - gas >= 0\nbounds\n money <= 1e15"), Status::Infeasible),
        (format!("min\n gas\nst\n {short} {as_rows} b: money - 50 gas = 1e12"), Status::Infeasible),
        (format!("min\n gas\nst\n {short} a: m - gas = 1e15\n b: n - m >= 2e15\n c: k + n = 9e15\nbounds\n {limits}"), Status::Infeasible),
        (format!("min\n gas\nst\n {short} {as_rows} a: m - gas = 1e10\n b: n - m >= 2e10\n c: k + n = 9e10"), Status::Infeasible),
        ("min\n x + y\nst\n a: x + y <= -1\nbounds\n x <= 1e15\n y <= 1e18".into(), Status::Infeasible),
        ("min\n x + z\nst\n a: 1e-12 x + 1e-12 y >= 5e-12\n b: z + w >= 3\nbounds\n x <= 1\n y <= 1".into(), Status::Infeasible),
        ("min\n x + z\nst\n a: x + y = 5e-12\n b: z + w >= 3\n c: z <= 9\nbounds\n x <= 1.5e-12\n y <= 2.5e-12".into(), Status::Infeasible),
        ("min\n x\nst\n a: x + y >= 1\nbounds\n 0.30001 <= x <= 0.3".into(), Status::Infeasible),
        ("max\n x\nst\n a: 0.9 x - 0.9 y >= 1\n b: x - y <= 0\nbounds\n x <= 1e15".into(), Status::Infeasible),
        (format!("min\n gas\nst\n {short} {as_rows} b: money - 50 gas = 1e15"), Status::Infeasible),
        ("min\n 30 g\nst\n a: g + d = 250\n b: s + d = -4e-6".into(), Status::Infeasible),
        ("min\n -x + 1e12 s\nst\n a: x + s >= 1".into(), Status::Unbounded),
        ("min\n -x + 2 y + 1e9 s\nst\n a: s >= 1\n b: x + y >= 1".into(), Status::Unbounded),
        ("min\n -3e-15 x + 2e-15 y\nst\n a: x - y <= 1".into(), Status::Unbounded),
        ("min\n -1e-3 x + 30 y\nst\n a: y >= 100\n b: x >= 12".into(), Status::Unbounded),
    ] {
        for crossover in [Crossover::On, Crossover::Off] {
            let options = SolveOptions::default().with_crossover(crossover);
            assert_eq!(solve(&lp(&format!("{text}\nend\n")), &options).status(), status, "{text}");
        }
    }
}

#[test]
fn each_kind_of_rounding_is_named_with_its_amount() {
    let (row, column) =
        (|i| Adjusted::Bound(Variable::Row(i)), |j| Adjusted::Bound(Variable::Column(j)));
    for (text, objective, number, amount) in [
        ("min\n 30 g\nst\n a: g + d = 250\n b: s + d = -2e-13", 7500.0, row(1), 2e-13),
        (
            "min\n 30 g\nst\n a: g + d = 250\n b: s + d = -4e-7\nbounds\n g <= 500",
            7500.0,
            row(1),
            4e-7,
        ),
        ("max\n x + y\nst\n a: x + y <= 10\nbounds\n 0 <= y <= -1e-15", 10.0, column(1), 1e-15),
        ("min\n x\nst\n a: x + y >= 1\nbounds\n 0.30000001 <= x <= 0.3", 0.3, column(0), 1e-8),
        (
            "min\n 30 g - 4e-16 s\nst\n a: g + w >= 50\nbounds\n w <= 60",
            0.0,
            Adjusted::Cost(1),
            4e-16,
        ),
        (
            "min\n 9 c + 4 g\nst\n a: s + 2e-17 c <= 0\n b: g + s = 80\n m: c >= 50",
            770.0,
            row(0),
            1e-15,
        ),
        (
            "min\n 9 c + 4 g\nst\n a: s + 3e-9 c <= 0\n b: g + s = 80\n m: c >= 50",
            770.0,
            row(0),
            1.5e-7,
        ),
    ] {
        let model = lp(&format!("{text}\nend\n"));
        for options in
            [SolveOptions::default(), SolveOptions::default().with_crossover(Crossover::Off)]
        {
            let found = solve(&model, &options);
            assert!(
                found.objective().is_some_and(|it| (it - objective).abs() < 1e-7),
                "{text}: {found:?}"
            );
            let [adjustment] = found.adjustments[..] else { panic!("{text}: {found:?}") };
            assert_eq!(adjustment.number, number, "{text}");
            assert!((adjustment.amount / amount - 1.0).abs() < 1e-6, "{text}: {adjustment:?}");
        }
        assert_ne!(solve(&model, &strict()).status(), Status::Optimal, "{text}");
    }
}

#[test]
fn tiny_numbers_that_matter_count_in_a_large_model() {
    for problem in actipm_testdata::problems("tiny numbers", "netlib/share2b") {
        // A demand of 10⁻¹³ that only an expensive column can meet, by way of a free one.
        let mut model = read_problem(&problem);
        let free = model.add_column(None, 0.0, Bounds::NONNEGATIVE, &[]).unwrap();
        let expensive = model.add_column(None, 1e13, Bounds::NONNEGATIVE, &[]).unwrap();
        model.add_row(None, Bounds::at_least(1e-13), &[(free, 1.0)]).unwrap();
        model.add_row(None, Bounds::at_least(0.0), &[(expensive, 1.0), (free, -1.0)]).unwrap();
        let found = solve(&model, &SolveOptions::default());
        assert!(crate::is_close(found.objective().unwrap(), problem.objective.unwrap() + 1.0));
        assert!(found.adjustments.is_empty());
    }
}

#[test]
fn a_conflict_is_the_real_one_and_not_the_noise() {
    let model =
        lp("min\n g\nst\n noise: s + d = -2e-13\n demand: g + d = 250\nbounds\n g <= 200\nend\n");
    let found = solve(&model, &SolveOptions::default());
    let Explanation::Conflict(conflict) =
        explain(&model, found.certificate().unwrap(), &Default::default())
    else {
        panic!("{found:?}");
    };
    assert!(
        conflict.bounds.iter().any(|&(variable, _)| variable == Variable::Row(1)),
        "{conflict:?}"
    );
}
