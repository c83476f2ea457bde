//! One model for each rule. Each adds to a core that no rule touches, and is checked against the
//! optimum that HiGHS finds for it without presolve.

use actipm_lp::sparse::product;
use actipm_lp::{Model, Side, Solution, Variable};
use actipm_native::Algorithm;
use actipm_presolve::{Fate, Presolved};

use crate::{by_highs, read};

/// A test adds to the last row, and ends it.
const CORE: &str = "r: 2 a + 3 b + c >= 7; s: 3 a + b + 2 c >= 8; t: a + 2 b + 4 c";
const COSTS: &str = "5 a + 4 b + 6 c";

/// The model, once it is seen to lose all but `left` rows and columns, and to come back whole from
/// a vertex and from a point inside the optimal face.
fn check(text: &str, left: (usize, usize)) -> (Model, Presolved) {
    let model = read(&text.replace("CORE", CORE).replace("COSTS", COSTS));
    let presolved = Presolved::new(&model).unwrap();
    let reduced = presolved.model();
    assert_eq!((reduced.row_count(), reduced.column_count()), left);
    let optimum = by_highs(&model, Algorithm::DualSimplex).objective;
    let vertex = presolved.restore(&model, &by_highs(reduced, Algorithm::DualSimplex));
    assert!(vertex.violations(&model).is_optimal(), "{vertex:?}");
    assert!((vertex.objective - optimum).abs() < 1e-9);

    let inside = by_highs(reduced, Algorithm::IpxInterior);
    let (x, y) = (presolved.restore_values(&inside.values), presolved.restore_duals(&inside.duals));
    assert!((model.objective(&x) - optimum).abs() < 1e-6);
    let point = Solution::new(&model, x, y, vertex.basis);
    let values = [&point.values[..], &product(model.matrix(), &point.values)].concat();
    let duals = point.reduced_costs.iter().chain(&point.duals);
    for ((variable, value), &dual) in model.variables().zip(values).zip(duals) {
        let bounds = model.bounds(variable);
        let distance = (value - bounds.side(Side::Lower.flipped_if(dual < 0.0))).abs();
        assert!(bounds.violation(value) < 1e-6 && distance.min(dual.abs()) < 1e-6, "{variable:?}");
    }
    (model, presolved)
}

/// The fates of a variable's lower and upper bound.
fn fates((model, presolved): &(Model, Presolved), name: &str) -> [Fate; 2] {
    let is_named = |it: &Variable| model.describe(*it).ends_with(&format!(" {name}"));
    presolved.fates()[model.position(model.variables().find(is_named).unwrap())]
}

#[test]
fn the_core_stays() {
    let done = check("min; COSTS;st; CORE >= 6", (3, 3));
    assert_eq!(fates(&done, "s")[0], Fate::Kept(Variable::Row(1), Side::Lower));
}

#[test]
fn a_singleton_row_becomes_a_bound() {
    let done = check("min; COSTS;st; CORE >= 6; u: - 2 c <= -1", (3, 3));
    assert_eq!(fates(&done, "u")[1], Fate::Kept(Variable::Column(2), Side::Lower));
    assert_eq!(fates(&done, "c")[0], Fate::Inactive);
}

#[test]
fn a_redundant_row_goes() {
    let done = check("min; COSTS;st; CORE >= 6; u: a + 5 b >= -1", (3, 3));
    assert_eq!(fates(&done, "u")[0], Fate::Implied);
}

#[test]
fn a_forcing_row_fixes_its_columns() {
    let done = check("min; COSTS - d - 2 e;st; CORE + d + e >= 6; u: d + 3 e <= 0", (3, 3));
    assert_eq!([fates(&done, "u")[1], fates(&done, "d")[0]], [Fate::Active; 2]);
}

#[test]
fn a_forcing_column_goes_with_its_rows() {
    let rows = "u: a + b - 2 d <= 1; v: d - 3 c + a >= 0";
    let done = check(&format!("min; COSTS;st; CORE >= 6; {rows}"), (3, 3));
    assert_eq!([fates(&done, "u")[1], fates(&done, "d")[0]], [Fate::Inactive; 2]);
    // Its own bound is the tightest; it has none; it falls; it frees another.
    check(&format!("min; COSTS;st; CORE >= 6; {rows};bounds; d >= 50"), (3, 3));
    check(&format!("min; COSTS;st; CORE >= 6; {rows};bounds; d free"), (3, 3));
    check("min; COSTS;st; CORE >= 6; u: a + d <= -1; v: b - d >= 4;bounds; -inf <= d <= 3", (3, 3));
    check(&format!("min; COSTS;st; CORE >= 6; {rows}; w: e - d >= 1; x: e - d - a >= 0"), (3, 3));
}

#[test]
fn a_column_with_a_cost_or_a_row_in_its_way_is_not_forcing() {
    let rows = "u: a + b - 2 d <= 1; v: d - 3 c + a >= 0";
    check(&format!("min; COSTS + 1e-9 d;st; CORE >= 6; {rows}"), (5, 4));
    check(&format!("min; COSTS;st; CORE >= 6; {rows}; w: d - b <= 9; x: d - c <= 9"), (7, 4));
}

/// Each row is forcing only once the next has been seen to be.
#[test]
fn a_thin_cascade_is_followed_to_its_end() {
    let chain = (0..400).map(|k| format!("; x{k} + y{k} - 9 x{} - y{} <= 0", k + 1, k + 1));
    let costs: String = (0..400).map(|k| format!(" - x{k} - y{k}")).collect();
    let text = format!(
        "min; COSTS {costs};st; CORE + x0 >= 6 {}; x400 + y400 <= 0",
        chain.collect::<String>()
    );
    let reduced =
        Presolved::new(&read(&text.replace("CORE", CORE).replace("COSTS", COSTS))).unwrap();
    assert_eq!(reduced.model().column_count(), 3);
}

#[test]
fn a_fixed_column_goes() {
    check("min; COSTS + d;st; CORE + d >= 6;bounds; d = 2", (3, 3));
}

#[test]
fn a_dominated_column_goes_to_its_bound() {
    let done = check("min; COSTS + d;st; CORE - d >= 6; u: a + b + c + d <= 9", (4, 3));
    assert_eq!(fates(&done, "d")[0], Fate::Dominated(3, Side::Lower));
}

#[test]
fn a_slack_folds_into_its_row() {
    let done =
        check("min; COSTS - 9 d;st; CORE >= 6; u: a + b + c + 2 d = 5;bounds; d <= 0.5", (4, 3));
    assert_eq!(fates(&done, "d")[1], Fate::Kept(Variable::Row(3), Side::Lower));
}

#[test]
fn a_doubleton_equation_is_substituted() {
    check("min; COSTS + d;st; CORE + d >= 6; u: a - 2 d = 1;bounds; d <= 0.25", (3, 3));
}

#[test]
fn an_implied_free_column_is_substituted() {
    let done = check("min; COSTS + d;st; CORE + d >= 6; u: d - a - 2 b - c = 1", (3, 3));
    assert_eq!(fates(&done, "d")[0], Fate::Implied);
}

/// A fixed charge: the cost of d holds it down to a / 4, which implies its lower bound.
#[test]
fn a_row_that_alone_stops_a_column_goes_with_it() {
    let charge = "u: a - 4 d <= 0; v: d + b + c <= 9;bounds; d <= 0.25";
    let done = check(&format!("min; COSTS + d;st; CORE >= 6; {charge}"), (4, 3));
    assert_eq!(fates(&done, "u")[1], Fate::Active);
    assert_eq!(fates(&done, "d"), [Fate::Implied, Fate::Kept(Variable::Column(0), Side::Upper)]);
    // Without the cost, the row need not be active at every optimum.
    let done = check(&format!("min; COSTS;st; CORE >= 6; {charge}"), (4, 3));
    assert_eq!(fates(&done, "u")[1], Fate::Dominated(3, Side::Lower));
}

#[test]
fn a_column_that_its_bound_or_a_second_row_may_stop_stays() {
    let rows = "CORE >= 6; u: a - 4 d <= 0; v: d + b + c <= 9";
    check(&format!("min; COSTS + d;st; {rows};bounds; d >= 1"), (5, 4));
    check(&format!("min; COSTS + d;st; {rows}; w: b - d <= 0"), (6, 4));
}

#[test]
fn parallel_rows_merge() {
    let done = check("min; COSTS;st; CORE >= 6; u: - 4 a - 6 b - 2 c <= -16", (3, 3));
    assert_eq!(fates(&done, "u")[1], Fate::Kept(Variable::Row(0), Side::Lower));
    assert_eq!(fates(&done, "r")[0], Fate::Inactive);
}

#[test]
fn parallel_columns_merge_and_come_back_off_their_bounds() {
    let rows =
        "r: 2 a + 3 b + c + 4 d >= 7; s: 3 a + b + 2 c + 6 d >= 8; t: a + 2 b + 4 c + 2 d >= 6";
    let (_, presolved) = check(&format!("min; COSTS + 10 d;st; {rows}"), (3, 3));
    let x = presolved.restore_values(&[2.0, 1.0, 1.0]);
    assert!(x[0] > 0.0 && x[3] > 0.0 && x[0] + 2.0 * x[3] == 2.0, "{x:?}");
}

/// A tolerance of 1 + the side would call the first redundant and the second empty.
#[test]
fn small_numbers_are_not_rounding() {
    check("min; COSTS;st; CORE >= 6; u: 1e-6 a + 1e-6 b - 1e-6 c >= 3e-6", (4, 3));
    let tiny = read(&format!("min; {COSTS};st; {CORE} >= 6; u: 1e-14 a + 1e-14 b >= 3e-14"));
    assert_eq!(Presolved::new(&tiny).unwrap().model().row_count(), 4);
}
