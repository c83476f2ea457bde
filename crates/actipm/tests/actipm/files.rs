//! What `solve` and `generate` write, and a file that is too large to read.

use std::fs;
use std::io::{Read, Write};

use actipm::{Basis, BasisStatus, Certificate, Model, RandomSet};
use actipm_reference::{Highs, RunStatus};
use serde_json::Value;

use crate::support::*;

fn numbers(entries: &Value, key: &str) -> Vec<f64> {
    list(entries).iter().map(|entry| entry[key].as_f64().unwrap()).collect()
}

#[test]
fn the_solution_is_the_one_worked_out_for_the_sample() {
    let folder = Folder::new();
    assert_eq!(folder.run(&["solve", BAKERY, "--solution", "s.CSV"]).code, 0);
    let printed =
        folder.run(&["solve", BAKERY, "--solution", "s.json", "--json", "--values"]).json();
    let json: Value = serde_json::from_str(&folder.text("s.json")).unwrap();
    assert!(json["columns"] == printed["columns"] && json["rows"] == printed["rows"]);
    let expected = [
        ("bread", 10.0, 0.0, "basic"),
        ("rolls", 20.0, 0.0, "basic"),
        ("cakes", 5.0, 0.0, "basic"),
        ("biscuits", 0.0, -2.0, "lower"),
        ("flour", 120.0, 1.0, "upper"),
        ("butter", 35.0, 2.0, "upper"),
        ("oven", 60.0, 3.0, "upper"),
        ("orders", 30.0, 0.0, "basic"),
    ];
    let (entries, rows) =
        ([list(&json["columns"]), list(&json["rows"])].concat(), folder.csv("s.CSV"));
    assert_eq!((entries.len(), rows.len()), (8, 10));
    assert_eq!([&rows[0][..2], &rows[1][..2]], [["status", "optimal"], ["objective", "profit"]]);
    for ((entry, row), (name, value, dual, basis)) in entries.iter().zip(&rows[2..]).zip(expected) {
        assert!(entry["name"] == name && entry["basis"] == basis, "{entry}");
        assert_eq!([&row[1], &row[4]], [name, basis]);
        for (key, cell, number) in [("value", &row[2], value), ("dual", &row[3], dual)] {
            assert_near(&entry[key], number);
            assert_near(&cell.parse::<f64>().unwrap().into(), number);
        }
    }
}

#[test]
fn numbers_in_files_lose_no_digit() {
    let folder = Folder::new();
    for name in ["s.csv", "s.json"] {
        folder.feed(&["solve", "--solution", name], "min\n x\nst\n c: 3 x >= 1\nend");
        assert!(folder.text(name).contains(&(1.0f64 / 3.0).to_string()));
    }
}

#[test]
fn written_rays_prove_that_there_is_no_optimum() {
    let folder = Folder::new();
    for (text, status) in [(INFEASIBLE, "infeasible"), (UNBOUNDED, "unbounded")] {
        fs::write(folder.path("m.lp"), text).unwrap();
        let model = actipm::read(folder.path("m.lp")).unwrap().model;
        for method in ["large-scale", "paper"] {
            let flags = ["--method", method, "--solution", "s.json", "--basis", "b.bas"];
            let ran = folder.run(&[&["solve", "m.lp"], &flags[..]].concat());
            assert!(ran.code == 0 && ran.err.contains("b.bas is not written"), "{}", ran.err);
            let json: Value = serde_json::from_str(&folder.text("s.json")).unwrap();
            let certificate = match json["certificate"].as_str().unwrap() {
                "dual_ray" => Certificate::DualRay(numbers(&json["rows"], "ray")),
                _ => Certificate::PrimalRay {
                    point: numbers(&json["columns"], "value"),
                    direction: numbers(&json["columns"], "ray"),
                },
            };
            assert!(json["status"] == status && certificate.proves(&model), "{json}");
        }
        folder.run(&["solve", "m.lp", "--solution", "s.csv"]);
        assert_eq!(folder.csv("s.csv").iter().filter(|row| !row[7].is_empty()).count(), 2);
    }
    let crossed = feed(&["solve"], "min\n x\nst\n c: x >= 0\nbounds\n 2 <= x <= 1\nend");
    assert!(crossed.out.contains("infeasible: the lower bound of column x exceeds"));
}

/// The basis that a BAS file with no spaces in its names describes.
fn parse_bas(model: &Model, text: &str) -> Basis {
    let resting = model.column_bounds().iter().map(|bounds| match bounds.is_free() {
        true => BasisStatus::Free,
        false => BasisStatus::AtLower,
    });
    let mut basis = Basis::new(resting.collect(), vec![BasisStatus::Basic; model.row_count()]);
    let index = |names: &[String], name| names.iter().position(|it| it == name).unwrap();
    for line in text.lines().filter(|line| line.starts_with(' ')) {
        let [code, column, row] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let side = if code == "XL" { BasisStatus::AtLower } else { BasisStatus::AtUpper };
        let is_pair = code.starts_with('X');
        basis.columns[index(&model.names().columns, column)] =
            if is_pair { BasisStatus::Basic } else { side };
        if is_pair {
            basis.rows[index(&model.names().rows, row)] = side;
        }
    }
    basis
}

#[test]
fn highs_needs_no_pivot_from_either_basis_file() {
    let folder = Folder::new();
    folder.run(&["generate", "ts2", "-o", "ts2.mps"]);
    let mut files = vec![folder.path("ts2.mps"), BAKERY.into()];
    files.extend(
        ["ranges.mps", "minus-infinity-bound.lp", "dependent-rows.lp"].map(|it| case(it).into()),
    );
    for name in ["boeing2", "capri", "recipe"] {
        for problem in actipm_testdata::problems("basis files", &format!("netlib/{name}")) {
            let plain = folder.path(&format!("{name}.mps"));
            let model = actipm::read(problem.path).unwrap().model;
            actipm::files::write_mps(&model, fs::File::create(&plain).unwrap()).unwrap();
            files.push(plain);
        }
    }
    for file in files {
        let model = actipm::read(&file).unwrap().model;
        for (method, name) in
            ["large-scale", "paper"].into_iter().flat_map(|it| [(it, "b.highs"), (it, "b.bas")])
        {
            let flags =
                ["solve", file.to_str().unwrap(), "--json", "--method", method, "--basis", name];
            let json = folder.run(&flags).json();
            let mut highs = Highs::read(&file).unwrap();
            match name {
                "b.bas" => highs.set_basis(&parse_bas(&model, &folder.text(name))).unwrap(),
                _ => highs.read_basis(folder.path(name)).unwrap(),
            };
            // With presolve, HiGHS could finish a small model without a pivot or our basis.
            let run = highs.configure(&[actipm_reference::Setting::NoPresolve]).unwrap().run();
            assert_eq!((run.status, run.simplex_iterations), (RunStatus::Optimal, 0), "{flags:?}");
            assert_near(&json["objective"], run.objective);
        }
    }
}

#[test]
fn highs_reads_a_generated_problem_to_the_same_model() {
    let folder = Folder::new();
    for (name, set) in [("ts1", RandomSet::Ts1), ("ts2", RandomSet::Ts2)] {
        let flags = ["generate", name, "--seed", "5", "--index", "2"];
        let summary = folder.run(&[&flags[..], &["--json", "-o", "g.mps"]].concat()).json();
        assert!(folder.run(&flags).out == folder.text("g.mps"));
        let expected = actipm::generate(set, 5, 2);
        assert_eq!(summary["model"]["rows"], expected.row_count());
        let found = Highs::read(folder.path("g.mps")).unwrap().model().unwrap();
        assert!(found.matrix() == expected.matrix() && found.costs() == expected.costs());
        assert_eq!(found.row_bounds(), expected.row_bounds());
        assert_eq!(found.column_bounds(), expected.column_bounds());
    }
}

#[test]
fn a_bad_output_path_is_refused_before_the_model_is_read() {
    let folder = Folder::new();
    fs::copy(BAKERY, folder.path("model.txt")).unwrap();
    fs::create_dir(folder.path("folder.csv")).unwrap();
    let refusals = [
        (["solve", "--solution", "s.xlsx"], ".csv, .json"),
        (["solve", "--solution", "none/s.csv"], "no folder none"),
        (["solve", "--solution", "folder.csv"], "is a folder"),
        (["solve", "--basis", "basis"], ".bas, .highs"),
        (["solve", "--basis", "./model.txt"], "is the input"),
        (["predict", "--plot", "p.pdf"], ".svg"),
    ];
    for (flags, cause) in refusals {
        let ran = folder.run(&[&flags[..], &["model.txt"]].concat());
        assert_eq!((ran.code, ran.err.lines().count()), (2, 2), "{}", ran.err);
        assert!(ran.err.contains(cause), "{}", ran.err);
    }
    assert_eq!(folder.text("model.txt"), fs::read_to_string(BAKERY).unwrap());
    assert_eq!(folder.file_count(), 2);
}

#[test]
fn a_late_write_error_fails_the_run_but_not_its_other_results() {
    let folder = Folder::new();
    fs::create_dir(folder.path("gone")).unwrap();
    let outputs = ["--json", "--solution", "gone/s.csv", "--basis", "b.bas"];
    // The warning about the idle flag comes once the paths have been checked.
    let idle = ["solve", "--predictor", "tapia", "--cutoff", "1"];
    let mut child = folder.command(&[idle, outputs].concat()).spawn().unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    fs::remove_dir(folder.path("gone")).unwrap();
    child.stdin.take().unwrap().write_all(&fs::read(BAKERY).unwrap()).unwrap();
    let ran = Ran::of(child.wait_with_output().unwrap());
    assert_eq!((ran.code, list(&ran.json()["write_errors"]).len()), (2, 1));
    assert_near(&ran.json()["objective"], 370.0);
    assert!(folder.text("b.bas").ends_with("ENDATA\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_zstd_window_is_refused_and_never_exhausts_the_memory() {
    let folder = Folder::new();
    // A frame as from `zstd --long=27`: 1 GB of line feeds, in blocks of 128 KiB.
    let blocks = b"\x02\0\x10\n".repeat(8000);
    let frame = [b"\x28\xb5\x2f\xfd\0\x88", &blocks[..], b"\x01\0\0"].concat();
    fs::write(folder.path("long.zst"), frame).unwrap();
    for (limit, cause) in [("1MB", "--max-unpacked-size raises it"), ("2GB", "not enough memory")] {
        let line = "ulimit -v 300000; exec \"$0\" solve \"$1\" --json --max-unpacked-size $2";
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", line, env!("CARGO_BIN_EXE_actipm")]).arg(folder.path("long.zst"));
        let ran = Ran::of(shell.arg(limit).output().unwrap());
        assert!(ran.json()["status"] == "refused" && ran.err.contains(cause), "{}", ran.err);
    }
}
