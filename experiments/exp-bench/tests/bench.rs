//! The benchmark on a folder of small files. Nothing here depends on how long a solve takes.

use std::fs;
use std::process::Command;

use exp_common::testing::Sandbox;

#[derive(serde::Deserialize)]
struct Row {
    problem: String,
    solver: String,
    status: String,
    objective: Option<f64>,
}

#[test]
fn every_solver_answers_each_file_and_a_bad_file_is_counted() {
    let scratch = tempfile::tempdir().unwrap();
    let models = scratch.path().join("models");
    fs::create_dir(&models).unwrap();
    for (name, text) in [
        ("shop.lp", "max\n 3 a + 5 b\nst\n wood: a + 3 b <= 15\n labour: 2 a + b <= 10\nend\n"),
        ("never.lp", "min\n x\nst\n low: x + y <= 1\n high: x + y >= 2\nend\n"),
        ("notes.txt", "product,price\n"),
    ] {
        fs::write(models.join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_exp-bench"));
    assert!(
        command.arg(&models).arg("--out").arg(scratch.path()).output().unwrap().status.success()
    );

    let results = scratch.path().join("results");
    let rows: Vec<Row> =
        exp_common::read_rows(&fs::read(results.join("bench.csv")).unwrap()).unwrap();
    let count = |problem, status| {
        // HiPO runs only where it is installed.
        rows.iter()
            .filter(|row| {
                row.solver != "highs-hipo" && row.problem == problem && row.status == status
            })
            .count()
    };
    assert_eq!(
        [count("shop", "optimal"), count("never", "infeasible"), count("notes.txt", "unreadable")],
        [8, 8, 1]
    );
    assert!(
        rows.iter()
            .filter_map(|row| row.objective)
            .all(|objective| (objective - 29.0).abs() < 1e-9)
    );
    assert!(fs::read_to_string(results.join("BENCH.md")).unwrap().contains("not readable"));
    for figure in ["bench_profiles.png", "bench_sizes.png"] {
        assert!(scratch.path().join("figures").join(figure).exists());
    }
}

#[test]
fn a_run_in_parts_makes_each_solve_once_and_reports_them_all() {
    let sandbox = Sandbox::new(env!("CARGO_BIN_EXE_exp-bench"), None);
    let flow =
        "min\n 2 a + 3 b + 0 c\nst\n in: a + b - c = 0\n out: c >= 4\n cap: a - b <= 0\nend\n";
    for (folder, name) in [("wide", "a.lp"), ("wide", "b.lp"), ("expansion", "notes.txt")] {
        fs::create_dir_all(sandbox.path(folder)).unwrap();
        fs::write(sandbox.path(folder).join(name), flow).unwrap();
    }
    let model = actipm_formats::read(flow.as_bytes(), "", &Default::default()).unwrap().model;
    let file = fs::File::create(sandbox.path("expansion/flow.mps")).unwrap();
    actipm_formats::write_mps(&model, file).unwrap();
    let run = |flags: &str| {
        sandbox.run(&format!("--resume solves.csv {flags}").split(' ').collect::<Vec<_>>());
        fs::read_to_string(sandbox.path("solves.csv")).unwrap()
    };

    let first = run("wide --solvers actipm,highs-simplex");
    run("wide --solvers actipm,actipm-simplex,actipm-noisy-sides,actipm-noisy-costs");
    let all = run("expansion");
    assert!(all.starts_with(&first));
    let rows: Vec<Row> = sandbox.rows("bench.csv");
    let steady =
        rows.iter().filter(|row| !["highs-hipo", "actipm-two-threads"].contains(&&*row.solver));
    assert_eq!(steady.count(), 2 * 5 + 4);
    assert!(rows.iter().all(|row| (row.objective.unwrap() - 10.0).abs() < 1e-6));
    let page = sandbox.text("BENCH.md");
    for line in [
        "| wide, held out | 1 of 1 | 0 |",
        "| wide | 2 of 2 | 2 of 2 | 2 | 0 |",
        "| wide | sides | 2 of 2 | 0 |",
        "| wide | costs | 2 of 2 | 0 |",
        "| expansion | flow | 6 |",
        "| flow | 3 | 6 |",
        "| model | measured on 2 | estimate for 2 |",
        "On the 1 problems that were not tuned on",
        "HiPO is missing from the peer on wide.",
    ] {
        assert!(page.contains(line), "no {line} in:\n{page}");
    }
    sandbox.assert_columns_kept();

    // The journal is in the order of measurement.
    let again = run("wide --solvers highs-simplex --again");
    assert_eq!(again.lines().count(), all.lines().count());
    assert!(again.lines().rev().take(2).all(|line| line.contains("highs-simplex")));
}

#[cfg(unix)]
#[test]
fn an_earlier_build_makes_its_own_solves() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::new(env!("CARGO_BIN_EXE_exp-bench"), None);
    fs::write(sandbox.path("a.lp"), "min\n x\nst\n low: x >= 2\nend\n").unwrap();
    let answer = r#"{"set":"","problem":"","status":"optimal","objective":7,"seconds":1}"#;
    let program = sandbox.path("earlier");
    fs::write(&program, format!("#!/bin/sh\necho '{answer}'\n")).unwrap();
    fs::set_permissions(&program, fs::Permissions::from_mode(0o755)).unwrap();
    sandbox.run(&["a.lp", "--solvers", "actipm,actipm-earlier", "--earlier", "./earlier"]);
    let rows: Vec<Row> = sandbox.rows("bench.csv");
    assert_eq!(rows.iter().map(|row| row.objective).collect::<Vec<_>>(), [Some(2.0), Some(7.0)]);
    assert!(sandbox.text("BENCH.md").contains("Answers disagree: a."));
}
