//! The kinds of LP file.

use actipm_formats::WarningKind::*;
use actipm_lp::{Bounds, CooMatrix, CscMatrix, Model, Sense};

use crate::support::{INF, assert_refused, model, nameless, warned, written};

/// Four lines, then `rest`.
fn with(rest: &str) -> String {
    format!("min\n x + y\nst\n c: x + y >= 1\n{rest}\nend\n")
}

/// Maximise 3x + 5y + 7 with x + 3y ≤ 15, 2x − y ≥ −10 and y free.
fn shop() -> Model {
    let (rows, columns) = (vec![0, 1, 0, 1], vec![0, 0, 1, 1]);
    let entries = CooMatrix::try_from_triplets(2, 2, rows, columns, vec![1.0, 2.0, 3.0, -1.0]);
    let columns = vec![Bounds::NONNEGATIVE, Bounds::FREE];
    let rows = vec![Bounds::at_most(15.0), Bounds::at_least(-10.0)];
    let model = Model::new(CscMatrix::from(&entries.unwrap()), vec![3.0, 5.0], columns, rows);
    model.unwrap().with_sense(Sense::Maximize).with_offset(7.0).unwrap()
}

#[test]
fn the_spellings_of_tools_and_people_give_one_model() {
    for text in [
        // As CPLEX spells it.
        "\\ENCODING=ISO-8859-1\n\\Problem name: shop\n\nMaximize\n obj1: 3 x#0 + 5 _e#1 + 7\n\
         Subject To\n c1: x#0 + 3 _e#1 <= 15\n c2: 2 x#0\n     - _e#1 >= -10\nBounds\n      _e#1 Free\nEnd",
        // As Gurobi does.
        "\\ Model shop\n\\ LP format - for model browsing. Use MPS format to capture full model detail.\n\
         Maximize\n  3 x[-1,a+b] + 5 Zürich-2 + 7\nSubject To\n cap[a-b]: x[-1,a+b] + 3 Zürich-2 <= 15\n\
          R1: 2 x[-1,a+b] - Zürich-2 >= -10\nBounds\n Zürich-2 free\nEnd",
        // As JuMP does.
        "maximize\nobj: 7 + 3 x_1_ + 5 y\nsubject to\nc1: 1 x_1_ + 3 y <= 15\n\
         c2: 2 x_1_ + -1 y >= -10\nBounds\nx_1_ >= 0\n-infinity <= y <= +infinity\nEnd",
        "MAXIMISE 3x+5y+7 SUCH THAT 1st:x+3y=<15 b-2 :2x-y=>-10 BOUND y>=-INF END",
        "Max: 3*x + 5 * y + 7\nSubject To:\n x + 3 y < 15\n 2 x - y > - 10\nBounds:\n y free\nEnd",
        "max\n x + 2 x + .5e1 y + 3 + 4\ns.t.\n 15 >= x + y + 2 y\n d: 2 x + 4 - y ≥ −6\n\
         bounds\n inf >= y >= -1e30\nend",
        "max \\ note\n\n 3\n x[1,-2]\n +\n 5 y(a-b) + 7\nst.\n c:\n x[1,-2] + 3 y(a-b)\n <=\n 15\n\
         d: -10 <= 2 x[1,-2] - y(a-b) <= inf\nbounds\n y(a-b) free\nbin\ngen\nsemi\nsos\nend",
    ] {
        assert_eq!(nameless(&model(text)), shop(), "{text}");
    }
}

#[test]
fn keywords_can_be_names() {
    let names =
        "min max st subject such bound bounds free gen general bin binary semi sos end e1 S1";
    for name in names.split(' ') {
        let text = format!(
            "Maximize\n 3 x + 5 {name} + 7\nSubject To\n {name}: x + 3 {name} <= 15\n\
             - {name} + 2 x >= -10\nBounds\n {name} free\nEnd"
        );
        assert_eq!(nameless(&model(&text)), shop(), "{name}");
        assert_eq!(model(format!("min\n {name}\nst\n {name} >= 1\nend")).costs(), [1.0], "{name}");
        let leading = format!("min\n {name} + x\nst\n {name} - x >= 1\nbounds\n{name} <= 2\nend");
        assert_eq!(model(leading).column_bounds()[0], Bounds::new(0.0, 2.0), "{name}");
    }
}

#[test]
fn keywords_can_be_listed_as_integers() {
    for lists in [
        "gen\n bin\n end\n x\nbin\n gen",
        "bin\n gen\ngen\n bin end x\nsemi",
        "Generals\nbin\nend\nx\nBinaries\ngen",
    ] {
        let found =
            warned(format!("min\n obj: bin + end + x + gen\n{lists}\nend"), &[IntegerRelaxed]);
        let uppers: Vec<_> = found.column_bounds().iter().map(|bounds| bounds.upper).collect();
        assert_eq!(uppers, [INF, INF, INF, 1.0], "{lists}");
    }
}

#[test]
fn every_form_of_bound_is_read() {
    for (lines, lower, upper, warnings) in [
        ("x <= 4", 0.0, 4.0, &[][..]),
        ("4 >= x", 0.0, 4.0, &[]),
        ("-4 <= x", -4.0, INF, &[]),
        ("x >= -4\n x <= -2", -4.0, -2.0, &[]),
        ("4 >= x >= 1", 1.0, 4.0, &[]),
        ("x = 4", 4.0, 4.0, &[]),
        ("4 == x", 4.0, 4.0, &[]),
        ("x FREE", -INF, INF, &[]),
        ("-Inf<=x<=1e+30", -INF, INF, &[]),
        ("x <= -2", 0.0, -2.0, &[CrossedBounds]),
        ("x free\n x <= 3", -INF, 3.0, &[ReplacedBound]),
        ("z <= 3", 0.0, INF, &[UnusedColumn]),
        ("Generals\n x", 0.0, INF, &[IntegerRelaxed]),
        ("x free\nBinaries\n x", 0.0, 1.0, &[IntegerRelaxed]),
        ("x = 1\nBinaries\n x", 1.0, 1.0, &[IntegerRelaxed]),
    ] {
        let found = warned(with(&format!("Bounds\n {lines}")), warnings);
        assert_eq!(found.column_bounds()[0], Bounds::new(lower, upper), "{lines}");
    }
}

#[test]
fn rows_may_be_ranged_empty_lazy_or_alike_in_name() {
    for (row, lower, upper, warnings) in [
        ("d: -1 <= x - y + 1 <= 3", -2.0, 2.0, &[][..]),
        ("3 >= x >= 1", 1.0, 3.0, &[]),
        ("1 <= 2 x", 1.0, INF, &[]),
        ("d: >= -1", -1.0, INF, &[]),
        ("d: 0 <= 2\n x <= 1", -INF, 2.0, &[]),
        ("c: x = 2", 2.0, 2.0, &[RepeatedName]),
        ("Lazy Constraints 2\n x <= 2", -INF, 2.0, &[LazyRows]),
        ("Lazy Constraints\n d: x <= 2", -INF, 2.0, &[LazyRows]),
    ] {
        assert_eq!(warned(with(row), warnings).row_bounds()[1], Bounds::new(lower, upper), "{row}");
    }
    assert_eq!(model(with("x <= 1")).names().rows, ["c", "row 2"]);
}

#[test]
fn moseks_ranged_rows_keep_their_names() {
    let expected = model(with("d: -5 <= x + y <= 5"));
    for row in ["d:: -5 < x + y < 5", "d :: - 5e+00 <= x + y <= 5", "d::-5<x+y<5"] {
        assert_eq!(model(with(row)), expected, "{row}");
    }
    assert_eq!(model("min x\nsubj to\n S1:: 1 <= x <= 2\nend").names().rows, ["S1"]);
}

#[test]
fn a_stand_in_that_was_edited_stays_a_column() {
    let ranged = model(with("d: 1 <= x <= 2"));
    let text = written(|out| actipm_formats::write_lp(&ranged, out));
    assert_eq!(model(&text).row_bounds(), ranged.row_bounds());
    for (old, new) in [("+ 0 ~", "+ 3 ~"), ("- 1 ~", "- 2 ~"), ("= 0", "= 1"), ("stand in", "")] {
        let edited = model(text.replace(old, new));
        assert_eq!(edited.column_bounds().last(), Some(&Bounds::new(1.0, 2.0)), "{new}");
    }
}

#[test]
fn the_objective_may_be_empty_or_missing() {
    for top in ["Minimize", "Minimize\n obj:", "Minimize\n obj: 0", "min 0 x"] {
        assert_eq!(model(format!("{top}\nSubject To\n x >= 1\nEnd")).costs(), [0.0], "{top}");
    }
    assert_eq!(warned("st\n x >= 1\nend\nmore", &[NoObjective, TrailingText]).costs(), [0.0]);
}

#[test]
fn mistakes_and_nonlinear_parts_are_refused_with_their_line() {
    for (rest, line, word) in [
        ("x >= 1x5", 5, "1x5"),
        ("x >= 1,5", 5, "1,5"),
        ("1,5 x >= 1", 5, ",5"),
        ("1.2.3 x >= 1", 5, "1.2.3"),
        ("x + NaN y >= 1", 5, "NaN"),
        ("x + 1e999 y >= 1", 5, "1e999"),
        ("x >= inf", 5, "inf"),
        ("x y >= 1", 5, "\"y\""),
        ("x + >= 1", 5, ">="),
        ("2 (x + y) >= 1", 5, "(x"),
        ("x >= y", 5, "\"y\""),
        ("x >= 2 + y\n -x <= 3", 5, "variables go on the left"),
        ("1 <= x >= 0", 5, "one direction"),
        ("d: x + y\n e: x >= 1", 6, "e:"),
        ("Bonds\n x <= 4", 6, "\"x\""),
        ("Bounds\n 2 x <= 4", 6, "\"x\""),
        ("Bounds\n x <= four", 6, "four"),
        ("Generals\n x, 3", 6, "\"3\""),
        ("q: x + [ x ^ 2 ] <= 1", 5, "quadratic"),
        ("q: x^2 <= 1", 5, "quadratic"),
        ("q: x * y <= 1", 5, "quadratic"),
        ("i: x = 1 -> y <= 1", 5, "indicator"),
        ("s: S1:: x:1 y:2", 5, "SOS"),
        ("SOS\n s0: S1 :: x:1 y:2", 6, "SOS"),
        ("Semi-Continuous\n x", 6, "semi-continuous"),
        ("General Constraints\n g: x = MAX ( y , 1 )", 6, "general constraints"),
        ("max\n x", 5, "multiple objectives"),
    ] {
        assert_refused(&with(rest), line, word);
    }
    assert_refused("min\n x\nst\n c: x >= 1\n\n", 4, "without End");
}
