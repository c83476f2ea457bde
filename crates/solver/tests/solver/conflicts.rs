//! Explanations against outside truth: HiGHS on public problems, exact arithmetic on small ones.

use std::collections::BTreeMap;
use std::time::Duration;

use actipm_lp::{Bounds, Certificate, Limits, Model, Sense, Side, Variable};
use actipm_reference::{Algorithm, Highs, RunStatus, Setting};
use actipm_solver::{Conflict, Explanation, Outcome, SolveOptions, explain};
use dashu_ratio::RBig;

use crate::solve;
use crate::units::rational::{self, Answer};
use crate::units::{Dense, models, neighbours};

use Side::{Lower, Upper};
use Variable::{Column, Row};

/// The bounds of the columns and of the rows, with all but `members` removed.
fn only(model: &Model, members: &[(Variable, Side)]) -> (Vec<Bounds>, Vec<Bounds>) {
    let mut columns = vec![Bounds::FREE; model.column_count()];
    let mut rows = vec![Bounds::FREE; model.row_count()];
    for &(variable, side) in members {
        let (kept, given) = match variable {
            Column(j) => (&mut columns[j], model.column_bounds()[j]),
            Row(i) => (&mut rows[i], model.row_bounds()[i]),
        };
        match side {
            Lower => kept.lower = given.lower,
            Upper => kept.upper = given.upper,
        }
    }
    (columns, rows)
}

fn part(model: &Model, members: &[(Variable, Side)]) -> Model {
    let (columns, rows) = only(model, members);
    Model::new(model.matrix().clone(), vec![0.0; columns.len()], columns, rows).unwrap()
}

fn each_left_out<T: Clone>(all: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..all.len()).map(|k| [&all[..k], &all[k + 1..]].concat())
}

fn proved_conflict(model: &Model, certificate: &Certificate, limits: &Limits) -> Conflict {
    let Explanation::Conflict(conflict) = explain(model, certificate, limits) else {
        panic!("no conflict")
    };
    assert!(conflict.certificate.proves(model));
    assert!(conflict.certificate.proves(&part(model, &conflict.bounds)));
    conflict
}

fn dual_ray(model: &Model) -> Option<Vec<f64>> {
    match solve(model, &SolveOptions::default()).outcome {
        Outcome::Infeasible(Certificate::DualRay(ray)) => Some(ray),
        _ => None,
    }
}

/// The solver's ray, and its sum with those it finds when rows of that ray are taken away.
fn sparse_and_dense_rays(model: &Model) -> Option<[Certificate; 2]> {
    let sparse = dual_ray(model)?;
    let mut dense = sparse.clone();
    let used: Vec<_> = (0..sparse.len()).filter(|&i| sparse[i] != 0.0).collect();
    for &i in used.iter().step_by(used.len().div_ceil(4)) {
        let (columns, mut rows) = (model.column_bounds().to_vec(), model.row_bounds().to_vec());
        rows[i] = Bounds::FREE;
        let rest = Model::new(model.matrix().clone(), vec![0.0; columns.len()], columns, rows);
        let Some(other) = dual_ray(&rest.unwrap()) else { continue };
        let sum: Vec<_> = dense.iter().zip(other).map(|(a, b)| a + 0.7 * b).collect();
        if Certificate::DualRay(sum.clone()).proves(model) {
            dense = sum;
        }
    }
    Some([sparse, dense].map(Certificate::DualRay))
}

/// For each vector in a basis of the exact linear dependencies among the bounded rows and columns,
/// how many of them it involves. If there is one and it involves all, any fewer can be met.
fn exact_dependencies(model: &Model) -> Vec<usize> {
    let n = model.column_count();
    let is_member = |&i: &usize| !model.row_bounds()[i].is_free();
    // A row's entries, and at n + i the multiple of row i that it holds.
    let mut rows: BTreeMap<_, _> = (0..model.row_count())
        .filter(is_member)
        .map(|i| (i, BTreeMap::from([(n + i, RBig::ONE)])))
        .collect();
    for (i, j, &entry) in model.matrix().triplet_iter().filter(|(i, ..)| is_member(i)) {
        rows.get_mut(&i).unwrap().insert(j, RBig::try_from(entry).unwrap());
    }
    for j in (0..n).filter(|&j| model.column_bounds()[j].is_free()) {
        let shortest =
            rows.iter().filter(|(_, row)| row.contains_key(&j)).min_by_key(|it| it.1.len());
        let Some(pivot) = shortest.map(|(&i, _)| i).and_then(|i| rows.remove(&i)) else { continue };
        for row in rows.values_mut().filter(|row| row.contains_key(&j)) {
            let factor = &row[&j] / &pivot[&j];
            pivot.iter().for_each(|(&k, entry)| *row.entry(k).or_default() -= &factor * entry);
            row.retain(|_, entry| !entry.is_zero());
        }
    }
    rows.values().map(BTreeMap::len).collect()
}

#[test]
fn highs_finds_each_conflict_infeasible_and_each_member_needed() {
    for problem in actipm_testdata::problems("conflicts", "infeasible/") {
        let model = actipm_formats::read_path(&problem.path, &Default::default()).unwrap().model;
        let status = |members: &[(Variable, Side)]| {
            let run = |algorithm| {
                let mut highs = Highs::new(&part(&model, members)).unwrap();
                highs.configure(&[Setting::Algorithm(algorithm)]).unwrap().run().status
            };
            let methods =
                [Algorithm::DualSimplex, Algorithm::PrimalSimplex, Algorithm::IpxWithCrossover];
            methods.into_iter().map(run).find(|&status| status != RunStatus::Failed)
        };
        let mut checked = Vec::new();
        for ray in sparse_and_dense_rays(&model).unwrap() {
            let Conflict { bounds, is_irreducible, .. } =
                proved_conflict(&model, &ray, &Limits::default());
            println!("{}: {} bounds", problem.file, bounds.len());
            assert!(is_irreducible);
            if bounds != checked {
                assert_eq!(status(&bounds), Some(RunStatus::Infeasible));
                // Without a bound of tiny weight, the feasible points are too far out for HiGHS.
                if !each_left_out(&bounds).all(|rest| status(&rest) == Some(RunStatus::Optimal)) {
                    println!("  is left to exact arithmetic");
                    let sizes = exact_dependencies(&part(&model, &bounds));
                    // With none, the rows are dependent but for the rounding of their entries.
                    assert!(sizes.is_empty() || sizes == [bounds.len()], "{sizes:?}");
                }
            }
            checked = bounds;
        }
    }
}

#[test]
fn conflicts_in_any_units_are_irreducible_in_exact_arithmetic() {
    let cases = std::env::var("ACTIPM_CASES").map_or(600, |count| count.parse().unwrap());
    let (mut found, mut unfinished, mut on_edge) = (0, 0, 0);
    for seed in 0..cases {
        let [dense, plain] = models::draw(seed);
        let models = [&dense, &plain].map(|dense| (dense, dense.model()));
        // Whether these bounds alone have this answer; `None` on a knife edge where they do not.
        let has_answer = |members: &[(Variable, Side)], expected| {
            let [part, plain] = models.each_ref().map(|(dense, model)| {
                let (columns, rows) = only(model, members);
                Dense { costs: vec![0.0; columns.len()], columns, rows, ..(*dense).clone() }
            });
            match rational::solve(&part) {
                answer if answer == expected => Some(true),
                answer => neighbours::spread(&part, &plain, answer).map(|_| false),
            }
        };
        for ray in sparse_and_dense_rays(&models[0].1).into_iter().flatten() {
            let conflict = proved_conflict(&models[0].1, &ray, &Limits::default());
            let rests = each_left_out(&conflict.bounds).filter(|_| conflict.is_irreducible);
            let is_backed = || neighbours::has_ray(&dense, &conflict.certificate);
            let whole = has_answer(&conflict.bounds, Answer::Infeasible);
            let mut checks = vec![whole.filter(|&is_infeasible| is_infeasible || !is_backed())];
            checks.extend(rests.map(|rest| has_answer(&rest, Answer::Optimal(0.0))));
            assert!(!checks.contains(&Some(false)), "seed {seed}: {conflict:?}");
            found += 1;
            unfinished += u64::from(!conflict.is_irreducible);
            on_edge += u64::from(checks.contains(&None));
        }
    }
    println!("{found} conflicts, {unfinished} not shown irreducible, {on_edge} on a knife edge");
    assert!(5 * found >= cases && 100 * unfinished <= found && 5 * on_edge <= found);
}

fn read(text: &str) -> Model {
    actipm_formats::read(text.as_bytes(), "text", &Default::default()).unwrap().model
}

#[test]
fn an_equality_gives_one_side_and_the_limits_give_what_is_proved() {
    let model = read(
        "min\n x + y + z\nst\n a: x + y = 4\n b: x + 2 y <= 3\n c: z >= 1\nbounds\n z <= 5\nend",
    );
    let ray = Certificate::DualRay(vec![1.0, -1.5, -0.0]);
    let least = [(Column(1), Lower), (Row(0), Lower), (Row(1), Upper)];
    assert_eq!(explain(&model, &ray, &Limits::default()), Explanation::Unproved);
    let ray = Certificate::DualRay(vec![1.0, -1.1, 0.01]);
    let finished = proved_conflict(&model, &ray, &Limits::default());
    assert!(finished.is_irreducible && finished.bounds == least, "{finished:?}");
    let stopped = proved_conflict(&model, &ray, &Limits::new(Some(Duration::ZERO), None));
    assert!(!stopped.is_irreducible && stopped.bounds.len() == 6);
}

#[test]
fn crossed_bounds_are_a_conflict_of_two_unless_the_row_is_empty() {
    let (crossed, free) = (Bounds::new(2.0, 1.0), Bounds::FREE);
    for (entry, column, row, expected) in [
        (1.0, crossed, free, &[(Column(0), Lower), (Column(0), Upper)][..]),
        (1.0, free, crossed, &[(Row(0), Lower), (Row(0), Upper)]),
        (0.0, free, crossed, &[(Row(0), Lower)]),
        (0.0, free, Bounds::new(0.0, -1.0), &[(Row(0), Upper)]),
    ] {
        let (matrix, costs, sense) = (vec![vec![entry]], vec![0.0], Sense::Minimize);
        let model = Dense { matrix, costs, columns: vec![column], rows: vec![row], sense }.model();
        let certificate = Certificate::crossed_bounds(&model).unwrap();
        let conflict = proved_conflict(&model, &certificate, &Limits::default());
        assert!(conflict.is_irreducible && conflict.bounds == expected, "{conflict:?}");
    }
}

#[test]
fn only_the_columns_that_must_run_away_are_named() {
    // x gains as long as y falls with it. The others can move too, but gain nothing.
    for unit in [1e-12, 1.0, 1e25] {
        let model = read(&format!(
            "max\n {unit:e} x + 0 y - {unit:e} u + 0 v\nst\n a: x + y = 1\n b: u - v <= 2\nbounds\n y free\nend"
        ));
        let (point, direction) = (vec![1.0, 0.0, 0.0, 0.0], vec![3.0, -3.0, 1.0, 2.0]);
        let ray = Certificate::PrimalRay { point, direction };
        let Explanation::Runaway(runaway) = explain(&model, &ray, &Limits::default()) else {
            panic!("no runaway")
        };
        assert_eq!(runaway.columns, [(0, Upper), (1, Lower)]);
        assert!(runaway.certificate.proves(&model));
    }
}

#[test]
fn runaways_in_any_units_are_unbounded_on_their_own() {
    let mut found = 0;
    for seed in 0..300 {
        let [mut dense, _] = models::draw(seed);
        let model = dense.model();
        let Outcome::Unbounded(ray) = solve(&model, &SolveOptions::default()).outcome else {
            continue;
        };
        let Explanation::Runaway(runaway) = explain(&model, &ray, &Limits::default()) else {
            panic!("seed {seed}")
        };
        assert!(runaway.certificate.proves(&model), "seed {seed}");
        // Each column named may move only in its direction, and the others not at all.
        for (j, bounds) in dense.columns.iter_mut().enumerate() {
            let reach = |side, end| if runaway.columns.contains(&(j, side)) { end } else { 0.0 };
            *bounds = Bounds::new(reach(Lower, bounds.lower), reach(Upper, bounds.upper));
        }
        let open = |end: f64| if end.is_finite() { 0.0 } else { end };
        dense.rows.iter_mut().for_each(|b| *b = Bounds::new(open(b.lower), open(b.upper)));
        assert!(neighbours::has_ray(&dense, &runaway.certificate), "seed {seed}");
        found += 1;
    }
    assert!(found >= 30);
}
