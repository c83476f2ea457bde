//! The binary: its targets, its repeatability, and problems that fail.

mod large;

use std::fs;

use exp_common::testing::Sandbox;
use exp_common::{Set, netlib};

const BINARY: &str = env!("CARGO_BIN_EXE_exp-study");

#[derive(serde::Deserialize)]
struct Summary {
    set: Set,
    measure: String,
    paper: f64,
    best: f64,
}

/// Checks both targets on each of `sets`, and gives the summary.
fn meets_the_targets(sandbox: &Sandbox, sets: &[Set]) -> Vec<Summary> {
    let rows: Vec<Summary> = sandbox.rows("study_summary.csv");
    assert_eq!(rows.len(), 2 * sets.len());
    for (set, pair) in sets.iter().zip(rows.chunks(2)) {
        let [ratio, pivots] = [&pair[0], &pair[1]];
        assert_eq!((ratio.set, &*ratio.measure), (*set, "correction_ratio"));
        assert_eq!((pivots.set, &*pivots.measure), (*set, "simplex_iterations"));
        assert!(ratio.best >= 0.8 && ratio.best > ratio.paper, "{set}: {}", ratio.best);
        assert!(3.0 * pivots.best <= pivots.paper, "{set}: {} of {}", pivots.best, pivots.paper);
    }
    rows
}

#[test]
fn the_best_method_meets_both_targets_on_ts3() {
    let Some(netlib) = netlib::local_folder(Set::Ts3) else {
        return actipm_testdata::skip("The study on TS3", "Netlib (set ACTIPM_NETLIB_DIR)");
    };
    let sandbox = Sandbox::new(BINARY, Some(netlib));
    sandbox.run(&["--set", "ts3", "--depth", "main", "--part", "paper"]);
    sandbox.assert_columns_kept();
    let rows = meets_the_targets(&sandbox, &[Set::Ts3]);
    // The paper's Figure 8 and Table 2, the second with another simplex code.
    assert!((rows[0].paper - 0.35).abs() < 0.03 && (rows[1].paper / 358.0 - 1.0).abs() < 0.25);
}

#[test]
fn the_best_method_meets_both_targets_on_ts1() {
    let sandbox = Sandbox::new(BINARY, None);
    sandbox.run(&["--set", "ts1", "--count", "10", "--depth", "main"]);
    meets_the_targets(&sandbox, &[Set::Ts1]);
    let page = sandbox.text("STUDY.md");
    assert!(page.contains("| TS1, seed 3 | 5 |") && page.contains("tuning sets choose `trend`"));
}

#[test]
fn threads_change_no_byte() {
    let [one, two] = ["1", "2"].map(|threads| {
        let sandbox = Sandbox::new(BINARY, None);
        sandbox.run(&["--set", "ts1,ts2", "--count", "1", "--threads", threads]);
        sandbox.results()
    });
    assert_eq!(one.len(), 9);
    assert!(one == two);
}

#[test]
fn given_files_are_studied_but_not_chosen_on_and_a_failure_is_named() {
    let sandbox = Sandbox::new(BINARY, None);
    let model = |rhs| format!("min\n 2 x + 3 y\nst\n a: x + y >= 4\n b: x + 2 y <= {rhs}\nend\n");
    fs::write(sandbox.path("fine.lp"), model(6)).unwrap();
    fs::write(sandbox.path("infeasible.lp"), model(1)).unwrap();
    let printed = sandbox.run(&["--problems", "fine.lp", "infeasible.lp"]);
    assert!(
        printed.contains("Failed: 1") && printed.contains("no problems to choose on"),
        "{printed}"
    );
    let page = sandbox.text("STUDY.md");
    assert!(page.contains("| No result at all | 1 | infeasible"), "{page}");
    assert!(page.contains("| infeasible | No vertex, so no other run | Infeasible |"), "{page}");
    let pages = page + &sandbox.text("STUDY_SWEEPS.md");
    let drawn = |stem| pages.contains(&format!("study_{stem}.svg"));
    assert!(["correction", "false", "profiles", "caps"].into_iter().all(drawn), "{pages}");
    assert!(!pages.contains("NaN") && !pages.contains("tuning sets choose"), "{pages}");
    assert!(
        sandbox.text("study_crossovers.csv").lines().skip(1).all(|row| row.ends_with(",solved"))
    );
}
