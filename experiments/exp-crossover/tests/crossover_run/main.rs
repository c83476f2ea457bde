//! The binary against the paper's Table 3, and on users' files.

use std::fs;

use exp_common::testing::{RELEASED_FLAGS, Sandbox, assert_accepts};
use exp_common::{Failure, Set, netlib};

const BINARY: &str = env!("CARGO_BIN_EXE_exp-crossover");
const PAPER_TABLE3: &str = include_str!("../../data/paper_table3.csv");

#[derive(serde::Deserialize)]
struct Row {
    set: Set,
    problem: String,
    simplex_perturbed: f64,
    simplex_unperturbed: f64,
    objective_error: f64,
}

/// The name, m, n, both μ, K and the star of each row, as printed.
fn ipm_columns(table: &str) -> Vec<Vec<&str>> {
    let cells = |line| str::split(line, ',').enumerate().filter(|(k, _)| !(6..9).contains(k));
    table.lines().map(|line| cells(line).map(|(_, cell)| cell).collect()).collect()
}

#[test]
fn table_3_is_the_papers_and_perturbations_save_30_percent() {
    let netlib = netlib::local_folder(Set::Ts3);
    let sandbox = Sandbox::new(BINARY, netlib.clone());
    let printed = sandbox.run(&[]);
    sandbox.assert_columns_kept();
    let mut sets = vec![(Set::Ts1, 100), (Set::Ts2, 100)];
    if netlib.is_some() {
        let ours = sandbox.text("table3.csv");
        assert_eq!(ours.lines().next(), PAPER_TABLE3.lines().next());
        assert_eq!(ipm_columns(&ours), ipm_columns(PAPER_TABLE3));
        sets.push((Set::Ts3, 37));
    } else {
        actipm_testdata::skip("Table 3", "Netlib (set ACTIPM_NETLIB_DIR, or run `make figures`)");
    }
    assert_eq!(printed.matches("; 0 simplex runs failed").count(), sets.len(), "{printed}");
    let rows: Vec<Row> = sandbox.rows("crossover_problems.csv");
    assert!(rows.iter().all(|row| row.objective_error <= 1e-7));
    for (set, count) in sets {
        let own = || rows.iter().filter(|row| row.set == set);
        assert_eq!(own().count(), count);
        let with: f64 = own().map(|row| row.simplex_perturbed).sum();
        let without: f64 = own().map(|row| row.simplex_unperturbed).sum();
        assert!(with <= 0.7 * without, "{set}: {with} against {without}");
    }
}

#[test]
fn one_thread_and_two_give_the_same_bytes() {
    let [one, two] = ["1", "2"].map(|threads| {
        let sandbox = Sandbox::new(BINARY, netlib::local_folder(Set::Ts3));
        sandbox.run(&["--count", "3", "--threads", threads]);
        sandbox.results()
    });
    assert!(one == two);
}

#[test]
fn bad_files_are_counted_and_good_ones_go_on() {
    let sandbox = Sandbox::new(BINARY, None);
    fs::create_dir(sandbox.path("models")).unwrap();
    for (name, text) in [
        ("=a|b&.lp", "max\n x + 2 y\nst\n x + y <= 5\n -x + 2 y <= 4\nend"),
        ("infeasible.lp", "min\n x\nst\n x + y <= 1\n x + y >= 2\nend"),
        ("malformed.mps", "ROWS\n N cost\nCOLUMNS\n x cost 1x5\nENDATA"),
        ("unbounded.lp", "max\n x + y\nst\n x - y <= 1\nend"),
    ] {
        fs::write(sandbox.path("models").join(name), text).unwrap();
    }
    assert!(sandbox.run(&["--problems", "models", "absent.mps"]).contains("Failed: 4."));
    let failures: Vec<Failure> = sandbox.rows("crossover_failures.csv");
    for (failure, cause) in failures.iter().zip(["infeasible", "1x5", "unbounded", "absent.mps"]) {
        assert!(failure.error.to_lowercase().contains(cause), "{failure:?}");
    }
    assert_eq!(sandbox.rows::<Row>("crossover_problems.csv")[0].problem, "'=a|b&");
    assert!(sandbox.text("REPORT.md").contains(r"=a\|b&amp;"));
    assert!(sandbox.text("table3.tex").contains(r"=a\textbar{}b\&"));

    let before = sandbox.results();
    assert!(!sandbox.command(&["--problems", "absent.mps"]).output().unwrap().status.success());
    assert!(sandbox.results() == before);
}

#[test]
fn the_released_flags_are_accepted() {
    assert_accepts(BINARY, RELEASED_FLAGS);
}
