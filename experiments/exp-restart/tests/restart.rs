//! The experiment as a user runs it.

use exp_common::testing::Sandbox;

#[derive(serde::Deserialize)]
struct Run {
    method: String,
    size: f64,
    ending: String,
    ipm_iterations: usize,
}

#[test]
fn every_start_agrees_with_the_cold_one_and_a_small_change_saves_iterations() {
    let sandbox = Sandbox::new(env!("CARGO_BIN_EXE_exp-restart"), None);
    let printed = sandbox.run(&["--set", "ts1,ts2", "--count", "2", "--seed", "3"]);
    assert!(printed.contains("Failed: 0"), "{printed}");
    let runs: Vec<Run> = sandbox.rows("restart_runs.csv");
    assert_eq!(runs.iter().filter(|run| run.method == "cold").count(), 4 * 12);
    assert!(runs.iter().all(|run| run.ending != "differs" && run.ending != "failed"));
    let mean = |method: &str| {
        let is_counted =
            |run: &&Run| run.method == method && run.size == 0.001 && run.ending == "optimal";
        let counts = runs.iter().filter(is_counted).map(|run| run.ipm_iterations as f64);
        actipm_metrics::mean(counts).unwrap()
    };
    assert!(mean("iterate") < mean("cold"));
    assert!(sandbox.text("RESTART.md").contains("| TS2 | 2 |"));
}

#[derive(serde::Deserialize)]
struct Continued {
    unbroken: usize,
    in_memory: usize,
    through_file: usize,
}

#[test]
fn stopped_solves_run_alone_and_replace_only_their_section() {
    let sandbox = Sandbox::new(env!("CARGO_BIN_EXE_exp-restart"), None);
    std::fs::create_dir_all(sandbox.path("results")).unwrap();
    std::fs::write(sandbox.path("results/RESTART.md"), "# The rest\n").unwrap();
    for count in ["1", "2"] {
        sandbox.run(&["--stopped", "--set", "ts1", "--count", count]);
    }
    let rows: Vec<Continued> = sandbox.rows("restart_stopped.csv");
    assert_eq!(rows.len(), 2);
    assert!(
        rows.iter().all(|it| it.in_memory == it.through_file && it.in_memory <= it.unbroken + 3)
    );
    let page = sandbox.text("RESTART.md");
    assert!(page.starts_with("# The rest\n\n## ") && page.contains("| TS1 | 2 |"), "{page}");
    assert_eq!(page.matches("## ").count(), 1);
}
