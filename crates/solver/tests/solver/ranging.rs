//! Ranging against HiGHS's, and against solving again on both sides of each end.

use actipm_lp::{Basis, BasisStatus, Bounds, Limits, Model, Side, Solution, Variable};
use actipm_reference::{Algorithm, Highs, Setting};
use actipm_solver::{SolveOptions, ranging, warm_start};

use crate::random_models::{Kind, random_model};
use crate::{optimum, read_problem, solve};

/// Whether `basis` is optimal as it stands: its own basic solution, by elimination, passes the check.
fn is_optimal(model: &Model, basis: &Basis) -> bool {
    let report = warm_start(model, basis, &SolveOptions::default()).unwrap();
    let basic =
        |it: &Basis| model.variables().map(|v| it[v] == BasisStatus::Basic).collect::<Vec<_>>();
    let rests_alike = |found: &Solution| {
        model
            .variables()
            .all(|v| basis[v].value(model.bounds(v)) == found.basis[v].value(model.bounds(v)))
    };
    report.solution().is_some_and(|found| basic(&found.basis) == basic(basis) && rests_alike(found))
}

/// Moves a number of the model to just inside and just outside each end of its range, and returns
/// how many ends are finite.
fn probe(basis: &Basis, now: f64, range: Bounds, moved: impl Fn(f64) -> Model) -> usize {
    assert!(range.violation(now) <= 1e-9, "{now} is outside {range:?}");
    let mut finite = 0;
    for (end, outwards) in [(range.lower, -1.0), (range.upper, 1.0)] {
        let inside = if end.is_finite() { end + 1e-3 * (now - end) } else { now + 1e3 * outwards };
        assert!(is_optimal(&moved(inside), basis), "{inside} is within {range:?}");
        if end.is_finite() {
            let outside = end + outwards * 1e-3 * (1.0 + end.abs());
            assert!(!is_optimal(&moved(outside), basis), "{outside} is beyond {range:?}");
            finite += 1;
        }
    }
    finite
}

#[test]
fn the_basis_is_optimal_just_inside_a_range_and_not_outside() {
    let mut ends = 0;
    for seed in (0..120).filter(|seed| seed % 4 < 2) {
        let model = random_model(seed, Kind::Solvable, 0.0);
        let report = solve(&model, &SolveOptions::default());
        let basis = &optimum(&report).basis;
        let found = ranging(&model, basis, &Limits::default()).unwrap();
        let edited = |edit: &dyn Fn(&mut Model)| {
            let mut model = model.clone();
            edit(&mut model);
            model
        };
        for (j, &cost) in model.costs().iter().enumerate() {
            ends +=
                probe(basis, cost, found.costs[j], |to| edited(&|it| it.set_cost(j, to).unwrap()));
        }
        for (i, &sides) in model.row_bounds().iter().enumerate() {
            let ranges = [(Side::Lower, found.lower_sides[i]), (Side::Upper, found.upper_sides[i])];
            for (side, range) in ranges.into_iter().filter(|it| sides.side(it.0).is_finite()) {
                let moved = |to| match side {
                    _ if sides.is_fixed() => Bounds::fixed(to),
                    Side::Lower => Bounds::new(to, sides.upper),
                    Side::Upper => Bounds::new(sides.lower, to),
                };
                let set = |to| edited(&|it| it.set_bounds(Variable::Row(i), moved(to)).unwrap());
                ends += probe(basis, sides.side(side), range, set);
            }
        }
    }
    assert!(ends > 300, "{ends}");
}

#[test]
fn the_ranges_are_those_of_highs() {
    let problems = actipm_testdata::problems("ranging", "netlib/");
    let (mut compared, mut differing) = (0, Vec::new());
    for problem in problems.iter().filter(|it| it.path.metadata().unwrap().len() < 12_000) {
        let model = read_problem(problem);
        let mut highs = Highs::new(&model).unwrap();
        highs
            .configure(&[Setting::Algorithm(Algorithm::DualSimplex), Setting::NoPresolve])
            .unwrap()
            .run();
        let Ok([costs, activities]) = highs.ranging() else { continue };
        let basis = highs.basis();
        let ours = ranging(&model, &basis, &Limits::default()).unwrap();
        // HiGHS ranges the activity of a row, which is a side only where the row is nonbasic.
        let rows =
            model.row_bounds().iter().enumerate().filter_map(|(i, sides)| match basis.rows[i] {
                BasisStatus::AtLower if sides.is_fixed() || sides.upper.is_infinite() => {
                    Some((ours.lower_sides[i], activities[i]))
                }
                BasisStatus::AtUpper if sides.is_fixed() || sides.lower.is_infinite() => {
                    Some((ours.upper_sides[i], activities[i]))
                }
                _ => None,
            });
        let columns = (0..model.column_count()).filter(|&j| !model.column_bounds()[j].is_fixed());
        for (own, theirs) in columns.map(|j| (ours.costs[j], costs[j])).chain(rows) {
            for (a, b) in [(own.lower, theirs.lower), (own.upper, theirs.upper)] {
                compared += 1;
                let agrees = a == b || (a - b).abs() <= 1e-6 * (1.0 + a.abs().min(b.abs()));
                if !agrees {
                    differing.push(format!("{}: {a} against {b}", problem.file));
                }
            }
        }
    }
    assert!(problems.is_empty() || compared > 10_000);
    assert!(
        differing.is_empty(),
        "{} of {compared}: {:#?}",
        differing.len(),
        &differing[..differing.len().min(20)]
    );
}
