//! The binary against the published curves, and in use.

use std::process::Stdio;
use std::{env, fs};

use exp_common::testing::{RELEASED_FLAGS, Sandbox, assert_accepts};
use exp_common::{Set, netlib, read_rows};

const BINARY: &str = env!("CARGO_BIN_EXE_exp-ratios");

#[derive(serde::Deserialize)]
struct Point {
    set: Set,
    algorithm: String,
    reference: String,
    iteration: i32,
    correction_ratio: f64,
}

impl Point {
    fn key(&self) -> (Set, &str, &str, i32) {
        (self.set, &self.algorithm, &self.reference, self.iteration)
    }
}

fn published(test: &str) -> Option<String> {
    let path = env::var_os("ACTIPM_PUBLISHED_CURVES");
    if path.is_none() {
        actipm_testdata::skip(test, "the paper's curves as CSV (set ACTIPM_PUBLISHED_CURVES)");
    }
    Some(fs::read_to_string(path?).unwrap())
}

fn assert_near(sandbox: &Sandbox, published: &str) {
    assert_eq!(sandbox.text("curves.csv").lines().next(), published.lines().next());
    let ours: Vec<Point> = sandbox.rows("curves.csv");
    for theirs in read_rows::<Point>(published.as_bytes()).unwrap() {
        let ours = ours.iter().find(|point| point.key() == theirs.key()).unwrap();
        let gap = (ours.correction_ratio - theirs.correction_ratio).abs();
        let allowed = match theirs.algorithm.as_str() {
            "perturbed" => 0.08,
            "unperturbed" => 0.15,
            _ => continue,
        };
        assert!(gap <= allowed, "{:?} is off by {gap}", theirs.key());
    }
}

#[test]
fn without_netlib_the_random_sets_run_and_ts3_is_kept() {
    let sandbox = Sandbox::new(BINARY, None).with_committed_results();
    let ts3 = || -> Vec<_> {
        let text = sandbox.text("curves.csv");
        text.lines().filter(|line| line.starts_with("ts3,")).map(String::from).collect()
    };
    let before = ts3();
    assert_eq!(before.len(), 40);
    let printed = sandbox.run(&[]);
    sandbox.assert_columns_kept();
    assert!(printed.contains("WARNING: no Netlib data") && printed.contains("ACTIPM_NETLIB_DIR"));
    assert!(printed.contains("TS1 (100), TS2 (100). Failed: 0."), "{printed}");
    assert_eq!(ts3(), before);
    assert!(sandbox.path("figures/figure8.png").exists());
    if let Some(published) = published("the default seed's curves") {
        assert_near(&sandbox, &published);
    }
}

#[test]
fn two_other_seeds_are_near_the_published_curves() {
    let Some(published) = published("two other seeds' curves") else { return };
    for seed in ["2", "3"] {
        let sandbox = Sandbox::new(BINARY, None);
        assert!(sandbox.run(&["--seed", seed, "--set", "ts1,ts2"]).contains("Failed: 0."));
        assert_near(&sandbox, &published);
    }
}

#[test]
fn results_depend_on_neither_the_threads_nor_the_other_problems() {
    let run = |arguments: &[&str]| {
        let sandbox = Sandbox::new(BINARY, netlib::local_folder(Set::Ts3));
        sandbox.run(arguments);
        sandbox
    };
    let [one, two] = ["1", "2"].map(|threads| run(&["--count", "3", "--threads", threads]));
    assert!(one.results() == two.results());
    let alone = run(&["--count", "1", "--set", "ts2"]).text("curves_problems.csv");
    assert!(one.text("curves_problems.csv").contains(alone.split_once('\n').unwrap().1));
}

#[test]
fn a_partial_or_killed_run_leaves_the_full_results() {
    let sandbox = Sandbox::new(BINARY, None).with_committed_results();
    let before = sandbox.results();
    let printed = sandbox.run(&["--count", "1", "--set", "ts1"]);
    assert!(printed.contains("partial") && sandbox.path("figures/partial/figure4.svg").exists());
    assert!(sandbox.text("partial/REPORT.md").contains("(../../figures/partial/figure4.svg)"));
    let mut child = sandbox.command(&["--seed", "9"]).stderr(Stdio::null()).spawn().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(500));
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert!(!sandbox.command(&["--set", "ts3"]).output().unwrap().status.success());
    assert!(sandbox.results() == before);
}

#[test]
fn the_released_flags_are_accepted() {
    assert_accepts(BINARY, RELEASED_FLAGS);
}
