//! The benchmark on a folder of small files. Nothing here depends on how long a solve takes.

use std::fs;
use std::process::Command;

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
        [7, 7, 1]
    );
    assert!(
        rows.iter()
            .filter_map(|row| row.objective)
            .all(|objective| (objective - 29.0).abs() < 1e-9)
    );
    assert!(fs::read_to_string(results.join("BENCH.md")).unwrap().contains("not readable"));
    assert!(scratch.path().join("figures/bench_profiles.png").exists());
}
