//! HiGHS, and the programs of Clp and GLPK, solve the files we write to the model's optimum.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use actipm_formats::{write_lp, write_mps, write_mps_basis, write_portable_mps};
use actipm_lp::sparse::{ColumnBuilder, product};
use actipm_lp::{Bounds, Model, Names, Sense};
use actipm_native::{Highs, RunStatus};
use actipm_testdata::{problems, skip};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::properties::{awkward_name, seeded};
use crate::support::{fixture, load};

fn has_programs(test: &str) -> bool {
    let runs = |program, flag| Command::new(program).arg(flag).output().is_ok();
    let found = runs("clp", "-quit") && runs("glpsol", "--version");
    if !found {
        skip(test, "the programs clp and glpsol (`make test` installs them)");
    }
    found
}

fn output(command: &mut Command) -> String {
    String::from_utf8_lossy(&command.output().unwrap().stdout).into_owned()
}

/// The optimum and the pivots, from "Optimal objective 2.5 - 3 iterations".
fn clp(file: &Path, flags: &[&str]) -> Option<(f64, usize)> {
    let log = output(Command::new("clp").arg(file).args(flags));
    let words: Vec<_> = log.split_once("Optimal objective ")?.1.split(' ').take(3).collect();
    Some((words[0].parse().unwrap(), words[2].parse().unwrap()))
}

/// The optimum, from "s bas ROWS COLUMNS f f 2.5", where each f is for feasible.
fn glpk(file: &Path, format: &str) -> Option<f64> {
    let solution = file.with_extension("sol");
    fs::write(&solution, "").unwrap();
    output(Command::new("glpsol").arg(format).arg(file).arg("-w").arg(&solution));
    let text = String::from_utf8_lossy(&fs::read(solution).unwrap()).into_owned();
    let line = text.lines().find(|line| line.starts_with("s bas"))?;
    Some(line.split_once(" f f ")?.1.parse().unwrap())
}

fn optimum(highs: Option<Highs>) -> Option<f64> {
    let run = highs?.run();
    (run.status == RunStatus::Optimal).then_some(run.objective)
}

#[track_caller]
fn assert_near(found: Option<f64>, expected: Option<f64>, what: &str) {
    let near = |(a, b): (f64, f64)| (a - b).abs() <= 1e-7 * b.abs().max(1.0);
    assert!(found.zip(expected).map_or(found == expected, near), "{what}: {found:?}, {expected:?}");
}

fn assert_all_solve(file: &Path, glpk_format: &str, expected: Option<f64>, what: &str) {
    let what = format!("{what} as {}", file.file_name().unwrap().display());
    assert_near(optimum(Highs::read(file).ok()), expected, &format!("HiGHS, {what}"));
    assert_near(clp(file, &["-solve"]).map(|it| it.0), expected, &format!("Clp, {what}"));
    assert_near(glpk(file, glpk_format), expected, &format!("GLPK, {what}"));
}

/// `expected` is the optimum of `model`, if it has one.
fn assert_portable(model: &Model, expected: Option<f64>, what: &str) {
    let folder = tempfile::tempdir().unwrap();
    let [lp, mps] = ["model.lp", "portable.mps"].map(|name| folder.path().join(name));
    write_lp(model, File::create(&lp).unwrap()).unwrap();
    assert_all_solve(&lp, "--lp", expected, what);
    write_portable_mps(model, File::create(&mps).unwrap()).unwrap();
    assert_all_solve(&mps, "--freemps", expected.map(|it| it * model.sense().sign()), what);
}

#[test]
fn netlib_is_solved_to_its_optimum() {
    let test = "netlib_is_solved_to_its_optimum";
    if !has_programs(test) {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let plain = folder.path().join("model.mps");
    for problem in problems(test, "netlib") {
        let model = load(&problem.path).model;
        // Larger problems only take longer.
        if model.matrix().nnz() > 6000 {
            continue;
        }
        assert_portable(&model, problem.objective, &problem.file);
        if model.offset() == 0.0 {
            write_mps(&model, File::create(&plain).unwrap()).unwrap();
            assert_all_solve(&plain, "--freemps", problem.objective, &problem.file);
        }
    }
}

#[test]
fn each_readable_case_is_solved_to_its_optimum() {
    if !has_programs("each_readable_case_is_solved_to_its_optimum") {
        return;
    }
    let mut list = csv::Reader::from_path(fixture("cases/expected.csv")).unwrap();
    for case in list.deserialize() {
        let (file, status, objective, _): (String, String, Option<f64>, String) = case.unwrap();
        if status != "refused" {
            assert_portable(&load(fixture("cases").join(&file)).model, objective, &file);
        }
    }
}

/// Bounds of any kind that hold `value`.
fn around(value: f64, (kind, below, above): (u8, u8, u8)) -> Bounds {
    let (lower, upper) = (value - f64::from(below), value + f64::from(above));
    match kind {
        0 => Bounds::FREE,
        1 => Bounds::at_least(lower),
        2 => Bounds::at_most(upper),
        3 => Bounds::fixed(value),
        _ => Bounds::new(lower, upper),
    }
}

/// Small models around a feasible point, with awkward names.
fn feasible_models() -> impl Strategy<Value = Model> {
    let numbers = |count| vec((-6..7).prop_map(|k: i32| f64::from(k) / 2.0), count);
    let parts = (0..4_usize, 0..5_usize).prop_flat_map(move |(m, n)| {
        let shapes = vec((0..8_u8, 0..4_u8, 0..4_u8), m + n);
        let names = vec(awkward_name(), m + n + 2);
        (vec(numbers(m), n), numbers(n), numbers(n + 1), any::<bool>(), shapes, names)
    });
    parts.prop_map(|(dense, point, mut costs, maximize, shapes, mut names)| {
        let n = point.len();
        let mut matrix = ColumnBuilder::with_capacity(0);
        dense.into_iter().for_each(|column| matrix.push(column.into_iter().enumerate()));
        let matrix = matrix.finish(shapes.len() - n);
        let values = point.iter().copied().chain(product(&matrix, &point));
        let mut columns: Vec<_> = values.zip(shapes).map(|(it, shape)| around(it, shape)).collect();
        let (rows, offset) = (columns.split_off(n), costs.pop().unwrap());
        let titles = (names.pop().unwrap(), names.pop().unwrap());
        let mut names = Names::new(names[..n].to_vec(), names[n..].to_vec());
        (names.model, names.objective) = titles;
        let sense = if maximize { Sense::Maximize } else { Sense::Minimize };
        let model = Model::new(matrix, costs, columns, rows).unwrap().with_sense(sense);
        model.with_offset(offset).unwrap().with_names(names).unwrap()
    })
}

#[test]
fn no_name_bound_constant_or_sense_changes_the_optimum() {
    if has_programs("no_name_bound_constant_or_sense_changes_the_optimum") {
        proptest!(seeded(200), |(model in feasible_models())| {
            assert_portable(&model, optimum(Highs::new(&model).ok()), "a drawn model");
        });
    }
}

#[test]
fn clp_needs_no_pivot_from_our_bas_file() {
    let test = "clp_needs_no_pivot_from_our_bas_file";
    if !has_programs(test) {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let bas = folder.path().join("model.bas");
    // The names of forplan hold spaces, and it and boeing2 have ranged rows.
    let netlib = ["forplan", "boeing2", "capri"].map(|it| problems(test, &format!("netlib/{it}")));
    let cases = ["cases/spaces-in-names.mps", "cases/ranges.mps"].map(fixture);
    for path in netlib.into_iter().flatten().map(|it| it.path).chain(cases) {
        let model = load(&path).model;
        let mut highs = Highs::new(&model).unwrap();
        let expected = highs.run().objective;
        write_mps_basis(&model, &highs.basis(), File::create(&bas).unwrap()).unwrap();
        let sense = if model.sense() == Sense::Maximize { "-maximize" } else { "-minimize" };
        let flags = [sense, "-presolve", "off", "-basisIn", bas.to_str().unwrap(), "-primalS"];
        let (found, pivots) = clp(&path, &flags).unwrap();
        assert_near(Some(found), Some(expected), &path.display().to_string());
        assert_eq!(pivots, 0, "{path:?}");
    }
}
