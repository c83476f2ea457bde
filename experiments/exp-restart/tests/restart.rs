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
