//! HiGHS reads the same models, and reads what we write.

use std::fs::{self, File};
use std::path::Path;

use actipm_formats::{write_atomically, write_highs_basis, write_lp, write_mps};
use actipm_lp::Model;
use actipm_native::{Highs, RunStatus};
use actipm_testdata::problems;

use crate::support::{fixture, load, nameless};

/// HiGHS's reader drops entries of this size or less.
const NEGLIGIBLE: f64 = 1e-9;

fn unpack(packed: &Path, plain: &Path) {
    let mut source = flate2::read::GzDecoder::new(File::open(packed).unwrap());
    std::io::copy(&mut source, &mut File::create(plain).unwrap()).unwrap();
}

fn assert_highs_reads(path: &Path, ours: &Model, what: &str) -> Model {
    let theirs = Highs::read(path).unwrap().model().unwrap();
    let matrix = ours.matrix().filter(|_, _, value| value.abs() > NEGLIGIBLE);
    assert!(&matrix == theirs.matrix(), "{what}: matrix");
    let hessian = ours.hessian().map(|it| it.filter(|_, _, value| value.abs() > NEGLIGIBLE));
    assert!(hessian.as_ref() == theirs.hessian(), "{what}: Q");
    assert!(ours.costs() == theirs.costs(), "{what}: costs");
    assert!(ours.column_bounds() == theirs.column_bounds(), "{what}: column bounds");
    assert!(ours.row_bounds() == theirs.row_bounds(), "{what}: row bounds");
    assert_eq!((ours.sense(), ours.offset()), (theirs.sense(), theirs.offset()), "{what}");
    theirs
}

#[test]
fn every_public_problem_is_the_model_that_highs_reads() {
    let folder = tempfile::tempdir().unwrap();
    let plain = folder.path().join("model.mps");
    for problem in problems("every_public_problem_is_the_model_that_highs_reads", "") {
        unpack(&problem.path, &plain);
        let ours = load(&problem.path).model;
        let theirs = assert_highs_reads(&plain, &ours, &problem.file);
        assert!(ours.names().columns == theirs.names().columns, "{}", problem.file);
        assert!(ours.names().rows == theirs.names().rows, "{}", problem.file);
    }
}

#[test]
fn netlib_written_by_us_is_the_same_model_for_us_and_for_highs() {
    let folder = tempfile::tempdir().unwrap();
    let (mps, lp) = (folder.path().join("model.mps"), folder.path().join("model.lp"));
    for problem in problems("netlib_written_by_us_is_the_same_model", "netlib") {
        let model = nameless(&load(&problem.path).model);
        write_mps(&model, File::create(&mps).unwrap()).unwrap();
        write_lp(&model, File::create(&lp).unwrap()).unwrap();
        assert!(nameless(&load(&mps).model) == model, "{} as MPS", problem.file);
        assert!(nameless(&load(&lp).model) == model, "{} as LP", problem.file);
        assert_highs_reads(&mps, &model, &problem.file);
        // HiGHS's LP reader would see the stand-in columns.
        if model.offset() == 0.0
            && model
                .row_bounds()
                .iter()
                .all(|it| it.is_fixed() || (it.upper - it.lower).is_infinite())
        {
            assert_highs_reads(&lp, &model, &problem.file);
        }
    }
}

#[test]
fn small_qps_are_the_same_model_for_us_and_for_highs() {
    let folder = tempfile::tempdir().unwrap();
    let (mps, lp) = (folder.path().join("model.mps"), folder.path().join("model.lp"));
    let public = problems("small_qps_are_the_same_model", "maros-meszaros/").into_iter();
    let small = public.map(|it| it.path).filter(|path| path.metadata().unwrap().len() < 30_000);
    for path in small.chain(["qp/quadobj.mps", "qp/concave-maximum.mps"].map(fixture)) {
        let (model, what) = (nameless(&load(&path).model), path.display().to_string());
        assert!(model.is_quadratic(), "{what}");
        write_mps(&model, File::create(&mps).unwrap()).unwrap();
        write_lp(&model, File::create(&lp).unwrap()).unwrap();
        assert!(nameless(&load(&lp).model) == model, "{what} as LP");
        assert!(load(&mps).model.hessian() == model.hessian(), "{what} as MPS");
        assert_highs_reads(&mps, &load(&mps).model, &what);
        // HiGHS also sees the stand-in columns, which have no part in Q.
        let theirs = Highs::read(&lp).unwrap().model().unwrap();
        let [ours, theirs] = [&model, &theirs].map(|it| it.hessian().unwrap().triplet_iter());
        assert!(ours.filter(|it| it.2.abs() > NEGLIGIBLE).eq(theirs), "{what} as LP");
    }
}

/// Solves `model`, and has HiGHS start from the basis file on its own reading of `path`.
fn assert_no_pivot(model: &Model, path: &Path) {
    let mut cold = Highs::new(model).unwrap();
    let optimum = cold.run().objective;
    let folder = tempfile::tempdir().unwrap();
    let (basis, file) = (cold.basis(), folder.path().join("model.basis"));
    write_atomically(&file, |out| write_highs_basis(model, &basis, out)).unwrap();

    let mut warm = Highs::read(path).unwrap();
    let run = warm.read_basis(&file).unwrap().run();
    assert_eq!((run.status, run.simplex_iterations), (RunStatus::Optimal, 0), "{path:?}");
    assert!((run.objective - optimum).abs() <= 1e-9 * optimum.abs().max(1.0), "{path:?}");
    assert_eq!(warm.basis().basic_count(), basis.basic_count());
}

#[test]
fn highs_needs_no_pivot_from_our_basis_on_small_files() {
    for file in ["cases/ranges.mps", "cases/dependent-rows.lp", "written/pyomo.lp"] {
        assert_no_pivot(&load(fixture(file)).model, &fixture(file));
    }
    let folder = tempfile::tempdir().unwrap();
    let unlabelled = folder.path().join("unlabelled.lp");
    fs::write(&unlabelled, "max\n 3 x + 5 y\nst\n x + 3 y <= 15\n b: 2 x + y <= 10\n x <= 9\nend")
        .unwrap();
    assert_no_pivot(&load(&unlabelled).model, &unlabelled);
}

#[test]
fn highs_needs_no_pivot_from_our_basis_on_netlib() {
    let folder = tempfile::tempdir().unwrap();
    for problem in problems("highs_needs_no_pivot_from_our_basis_on_netlib", "netlib") {
        // Larger problems only take longer.
        if problem.path.metadata().unwrap().len() > 30_000 {
            continue;
        }
        let model = load(&problem.path).model;
        let plain = folder.path().join(problem.path.file_stem().unwrap());
        match model.names().columns.iter().any(|name| name.contains(' ')) {
            true => write_atomically(&plain, |out| write_mps(&model, out)).unwrap(),
            false => unpack(&problem.path, &plain),
        }
        assert_no_pivot(&model, &plain);
    }
}
