//! An upper bound below zero: rounding noise, or meant.

use actipm_formats::WarningKind::{CrossedBounds, CrossedByRounding, NegativeUpperBound};
use actipm_formats::{write_lp, write_mps, write_portable_mps};
use actipm_lp::Bounds;

use crate::support::{try_read, warned, written};

/// Hydro and gas meet a demand of 400 `unit`s. Hydro is counted in lots of `lot`.
fn mps(unit: f64, lot: f64, upper: f64) -> String {
    let (demand, gas) = (400.0 * unit, 1000.0 * unit);
    format!(
        "NAME\nROWS\n N cost\n E demand\nCOLUMNS\n hydro cost {:e} demand {lot:e}\n \
         gas cost 50 demand 1\n import cost 90 demand 1\nRHS\n b demand {demand:e}\n\
         BOUNDS\n UP b hydro {upper:e}\n UP b gas {gas:e}\nENDATA\n",
        10.0 * lot
    )
}

fn in_any_units(check: impl Fn(f64, f64)) {
    for unit in [1e-14, 1e-6, 1.0, 1e9] {
        [1e-6, 1.0, 1e6].into_iter().for_each(|lot| check(unit, lot));
    }
}

#[test]
fn noise_keeps_the_lower_bound_in_any_units_up_to_the_cap() {
    in_any_units(|unit, lot| {
        for upper in [-2e-15, -3e-14, -1e-8].map(|noise| noise * unit / lot) {
            let (warning, lower) = match -upper <= actipm_lp::MAX_FORGIVEN {
                true => (CrossedByRounding, 0.0),
                false => (NegativeUpperBound, f64::NEG_INFINITY),
            };
            let model = warned(mps(unit, lot, upper), &[warning]);
            assert_eq!(model.column_bounds()[0], Bounds::new(lower, upper));
        }
    });
}

#[test]
fn a_real_negative_bound_removes_it_in_any_units() {
    in_any_units(|unit, lot| {
        for upper in [-0.1, -25.0, -1e4].map(|real| real * unit / lot) {
            let model = warned(mps(unit, lot, upper), &[NegativeUpperBound]);
            assert_eq!(model.column_bounds()[0], Bounds::at_most(upper));
        }
    });
}

#[test]
fn one_huge_bound_elsewhere_makes_no_noise_of_a_real_one() {
    let text = mps(1.0, 1.0, -0.5).replace("ENDATA", " UP b import 1e15\nENDATA");
    assert_eq!(warned(text, &[NegativeUpperBound]).column_bounds()[0], Bounds::at_most(-0.5));
}

#[test]
fn only_a_real_crossing_is_called_infeasible() {
    for (bound, kind) in [
        ("x <= -3e-14", CrossedByRounding),
        ("0.30000000000000004 <= x <= 0.3", CrossedByRounding),
        ("x <= -3", CrossedBounds),
    ] {
        warned(format!("min\n x + 2 y\nst\n c: x + y = 400\nbounds\n {bound}\nend"), &[kind]);
    }
}

#[test]
fn writing_and_reading_keeps_the_bounds() {
    for upper in [-1e-15, -25.0] {
        let text = mps(1.0, 1.0, upper);
        for lower in ["", " LO b hydro 0\n", " MI b hydro\n"] {
            let model = try_read(text.replace("ENDATA", &format!("{lower}ENDATA"))).unwrap().model;
            for file in [
                written(|out| write_mps(&model, out)),
                written(|out| write_portable_mps(&model, out)),
                written(|out| write_lp(&model, out)),
            ] {
                assert_eq!(try_read(&file).unwrap().model.column_bounds(), model.column_bounds());
            }
        }
    }
}
