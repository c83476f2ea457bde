//! The quadratic part of the objective, in both formats.

use actipm_formats::WarningKind::{
    BothTriangles, ExtraObjective, RepeatedHessianEntry, TrailingText, UndeclaredColumn,
};
use actipm_formats::{ReadOptions, read_path, write_lp, write_portable_mps};
use actipm_lp::{Bounds, Model, Sense};
use actipm_native::Highs;

use crate::support::{assert_refused, fixture, load, model, warned, written};

/// The Q of x² + xy + 2y².
const Q: [(usize, usize, f64); 4] = [(0, 0, 2.0), (1, 0, 1.0), (0, 1, 1.0), (1, 1, 4.0)];

fn hessian(model: &Model) -> Vec<(usize, usize, f64)> {
    let entries = model.hessian().into_iter().flat_map(|it| it.triplet_iter());
    entries.map(|(i, j, &value)| (i, j, value)).collect()
}

/// `sections` start on line 8.
fn mps(sections: &str) -> String {
    format!("NAME\nROWS\n N c\n L r\nCOLUMNS\n x c -4 r 1\n y c -6 r 1\n{sections}\nENDATA\n")
}

fn lp(objective: &str) -> String {
    format!("min\n {objective}\nst\n r: x + y <= 2\nend\n")
}

#[test]
fn the_listed_spellings_give_one_model() {
    let files = ["quadobj", "quadobj-any-order", "quadobj-both-triangles", "qmatrix", "qsection"];
    let files = files.map(|stem| format!("qp/{stem}.mps"));
    for file in
        files.iter().map(String::as_str).chain(["qp/brackets.lp", "qp/brackets-over-lines.lp"])
    {
        let found = load(fixture(file));
        assert_eq!(hessian(&found.model), Q, "{file}");
        assert_eq!(found.model.objective(&[1.0, 1.0]), -6.0, "{file}");
        assert_eq!(found.warnings.len(), usize::from(file.contains("both")), "{file}");
    }
    assert_eq!(load(fixture("qp/minus-before-bracket.lp")).model.objective(&[1.0, 1.0]), 6.0);
    for (file, word) in [("bad-triangles-differ", "symmetric"), ("bad-quadratic-row", "QCMATRIX")] {
        let read = read_path(fixture(&format!("qp/{file}.mps")), &ReadOptions::default());
        assert!(read.unwrap_err().kind().to_string().contains(word), "{file}");
    }
}

#[test]
fn mps_has_further_spellings() {
    for (sections, warnings) in [
        ("quadobj\n x x 2 y 1\n y y 4", &[][..]),
        ("QSECTION\nx x 2 $ a note\ny x 1D0\ny y 4\nRHS\n b r 2", &[]),
        ("HESSIAN\n x x 2\n x y 0\n y x 1\n y y 4", &[]),
        ("QMATRIX $ all of it\n x x 2\n x y 1.0000000000001\n y x 0.9999999999999\n y y 4", &[]),
        (
            "ROWS\n N other\nQSECTION other\n x x 9\nQSECTION c\n x x 2 y 1\n y y 4",
            &[ExtraObjective],
        ),
        ("ENDATA\nNAME\nQUADOBJ\n x x 2 y 1\n y x 1 y 4", &[TrailingText, BothTriangles]),
    ] {
        assert_eq!(hessian(&warned(mps(sections), warnings)), Q, "{sections}");
    }
    assert!(!model(mps("QUADOBJ\n x x 0")).is_quadratic());
    let fixed = "NAME\nROWS\n N  c\nCOLUMNS\n    x 1       c         1\nQUADOBJ\n    x 1       x 1       2\nENDATA";
    assert_eq!(hessian(&model(fixed)), [(0, 0, 2.0)]);
}

#[test]
fn repeated_entries_are_added_as_by_highs() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("repeated.mps");
    for sections in [
        "QUADOBJ\n x x 1\n x y -6\n y y 4\n x y 7\n x x 0.5\n x x 0.5",
        "QSECTION c\n x x 2 y 1\n y y 2 y 2",
        "QMATRIX\n x x 1\n x y 0.25\n y x 1\n x y 0.75\n y y 4\n x x 1",
    ] {
        assert_eq!(hessian(&warned(mps(sections), &[RepeatedHessianEntry])), Q, "{sections}");
        std::fs::write(&path, mps(sections)).unwrap();
        assert_eq!(hessian(&Highs::read(&path).unwrap().model().unwrap()), Q, "{sections}");
    }
    let cancelled = mps("QUADOBJ\n x x 3\n x x -3");
    assert!(!warned(cancelled, &[RepeatedHessianEntry]).is_quadratic());
    let both = mps("QUADOBJ\n x x 2\n x y 0.5\n y x 1\n x y 0.5\n y y 4");
    assert_eq!(hessian(&warned(both, &[BothTriangles, RepeatedHessianEntry])), Q);
    assert_refused(&mps("QUADOBJ\n x x 1e308\n x x 1e308"), 10, "infinite");
}

#[test]
fn the_warning_of_both_triangles_says_how_highs_reads_them() {
    let path = fixture("qp/quadobj-both-triangles.mps");
    let theirs = hessian(&Highs::read(&path).unwrap().model().unwrap());
    assert_eq!(theirs, Q.map(|(i, j, value)| (i, j, if i == j { value } else { 2.0 * value })));
    let warning = load(path).warnings[0].to_string();
    assert!(warning.contains("HiGHS and Gurobi add them"), "{warning}");
}

#[test]
fn a_column_with_a_square_need_not_be_declared() {
    let found = warned(mps("BOUNDS\n FR b z\nQUADOBJ\n z z 2\n w w 4"), &[UndeclaredColumn]);
    assert_eq!(found.names().columns, ["x", "y", "z", "w"]);
    assert_eq!(found.column_bounds()[2..], [Bounds::FREE, Bounds::NONNEGATIVE]);
    assert_eq!(hessian(&found), [(2, 2, 2.0), (3, 3, 4.0)]);
    assert_refused(&mps("BOUNDS\n FR b z\nQUADOBJ\n x x 2"), 9, "column \"z\"");
}

#[test]
fn a_q_that_could_mean_two_things_is_refused_in_mps() {
    for (sections, line, word) in [
        ("QMATRIX\n x x 2\n x y 1\n y y 4", 10, "symmetric"),
        ("QMATRIX\n x x 2e-20\n x y 1e-20\n y x 2e-20\n y y 4e-20", 11, "symmetric"),
        ("QUADOBJ\n x y 1\n y x 3", 10, "symmetric"),
        ("QUADOBJ\n x z 1", 9, "column \"z\""),
        ("QUADOBJ\n x 1", 9, "two columns and a value"),
        ("QUADOBJ\n x x inf", 9, "infinite"),
        ("QSECTION cost\n x x 1", 8, "row \"cost\""),
        ("QSECTION r\n x x 1", 9, "quadratic constraints (QSECTION)"),
        ("ENDATA\nNAME\nROWS\nQUADOBJ\n x x 1", 11, "Q before ENDATA"),
    ] {
        assert_refused(&mps(sections), line, word);
    }
}

#[test]
fn lp_has_further_spellings() {
    for objective in [
        "[2x^2+2x*y+4y*y]/2",
        "obj: [ 2 x ^2 + 2 * x * y + 4 y ^2 ] / 2.0 - 4 x + 3",
        "x + [ x^2 + x^2 ]/2 - [ -2 y * x ]/2\n + [\n 4 y^2 \\ a note\n ]\n/\n2",
        "[ ]/2 + [ 2 x^2 + 3 x*y - y*x + 4 y^2 + 0 y^2 ]/2",
    ] {
        assert_eq!(hessian(&model(lp(objective))), Q, "{objective}");
    }
    let indexed = model("min\n b + [x[1]*x[-2]]/2 + a + [ end ^ 2 ]/2\nend");
    assert_eq!(indexed.names().columns, ["b", "x[1]", "x[-2]", "a", "end"]);
    assert_eq!(hessian(&indexed), [(2, 1, 0.5), (1, 2, 0.5), (4, 4, 1.0)]);
    let gurobi = model("\\ LP format - for model browsing.\nMinimize\n [ 2 a-b ^2 ] / 2\nEnd");
    assert_eq!((gurobi.column_name(0), hessian(&gurobi)), ("a-b".into(), vec![(0, 0, 2.0)]));
    assert!(!model(lp("[ x*y - y*x ]/2")).is_quadratic());
}

#[test]
fn other_spellings_are_refused_in_lp() {
    for (objective, word) in [
        ("[ x^2 ]", "] / 2"),
        ("[ x^2 ] / 4", "2 after ] /"),
        ("[ x^3 ] / 2", "the power 2"),
        ("[ x^2 + y ] / 2", "linear terms go outside"),
        ("[ x^2 + 1 ] / 2", "a variable"),
        ("[ x * y * x ] / 2", "+, - or ]"),
        ("[ (x + y)^2 ] / 2", "found \"(x\""),
        ("x^2", "in the form"),
        ("x * y", "in the form"),
        ("0.5 [ x^2 ] / 2", "in the form"),
        ("0.5 * [ x^2 ]", "in the form"),
    ] {
        assert_refused(&lp(objective), 2, word);
    }
    assert_refused("min\n [ x^2", 2, "cut short");
}

#[test]
fn a_portable_maximisation_negates_q() {
    let given = load(fixture("qp/concave-maximum.mps")).model.with_offset(3.0).unwrap();
    let found = model(written(|out| write_portable_mps(&given, out)));
    assert_eq!((found.sense(), hessian(&found)), (Sense::Minimize, vec![(0, 0, 2.0)]));
    assert_eq!(found.objective(&[2.0, 5.0, 1.0]), -given.objective(&[2.0, 5.0]));
}

#[test]
fn a_stand_in_that_was_given_a_square_stays_a_column() {
    let text = written(|out| write_lp(&model(lp("3 + x + [ x^2 ]/2")), out));
    let edited = model(text.replace(" ]", " + 2 ~constant ^ 2 ]"));
    assert_eq!(edited.objective(&[0.0, 0.0, 1.0]), 4.0);
}
