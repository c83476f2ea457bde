//! Limits, signals and closed pipes.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::Child;

use crate::support::*;

/// Waits without closing standard input, so that a read from it never ends by itself.
fn wait(mut child: Child) -> Ran {
    let _input = child.stdin.take();
    Ran::of(child.wait_with_output().unwrap())
}

#[test]
fn a_time_limit_gives_status_1_and_leaves_old_files() {
    let folder = Folder::new();
    fs::write(folder.path("old.csv"), "old").unwrap();
    let commands = [
        &["solve", "--solution"][..],
        &["solve", "--method", "paper", "--solution"],
        &["predict", "--output"],
    ];
    for command in commands {
        let ran =
            folder.run(&[command, &["old.csv", BAKERY, "--json", "--time-limit", "0"]].concat());
        assert!(ran.code == 1 && ran.json()["status"] == "time_limit", "{}", ran.out);
        assert!(ran.err.contains("old.csv is not written"));
    }
    assert_eq!((folder.text("old.csv").as_str(), folder.file_count()), ("old", 1));
}

#[test]
fn a_time_limit_ends_a_read_that_never_would() {
    let folder = Folder::new();
    for command in ["solve", "predict"] {
        let ran =
            wait(folder.command(&[command, "--json", "--time-limit", "0.05"]).spawn().unwrap());
        assert!(ran.code == 1 && ran.json()["status"] == "time_limit");
    }
}

#[cfg(unix)]
pub fn signal_after(signal: &str, word: &str, mut child: Child) -> Ran {
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().contains(word)));
    let kill = format!("kill -{signal} {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let ran = wait(child);
    assert!(ran.code == 130 && ran.json()["status"] == "interrupted", "{}", ran.out);
    let last = log.last().unwrap().unwrap();
    assert!(last.starts_with("Ended: interrupted, objective none, "), "{last}");
    ran
}

#[cfg(unix)]
fn interrupt_after(word: &str, child: Child) -> Ran {
    signal_after("INT", word, child)
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_read_that_never_would() {
    // The warning about the idle flag comes once the handler is in place.
    let (folder, flags) =
        (Folder::new(), ["predict", "--json", "--predictor", "tapia", "--cutoff", "1"]);
    interrupt_after("no effect", folder.command(&flags).spawn().unwrap());
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_long_solve() {
    for problem in actipm_testdata::problems("Ctrl-C", "large/qap12") {
        for method in ["large-scale", "paper"] {
            let (folder, file) = (Folder::new(), problem.path.to_str().unwrap());
            let flags = ["solve", file, "--json", "--method", method];
            interrupt_after("Iter ", folder.command(&flags).spawn().unwrap());
        }
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_last_prediction() {
    for problem in actipm_testdata::problems("Ctrl-C", "large/qap12") {
        let (folder, file) = (Folder::new(), problem.path.to_str().unwrap());
        let child = folder.command(&["predict", file, "--json"]).spawn().unwrap();
        let json = interrupt_after("   1   ", child).json();
        assert!(json["iteration"].as_u64() >= Some(1) && !list(&json["inactive"]).is_empty());
    }
}

#[test]
fn every_log_closes_with_the_status_the_objective_and_the_time() {
    for (flags, ending) in [
        (&["solve", BAKERY][..], "optimal, objective 370"),
        (&["solve", BAKERY, "--solution", "s.csv"], "optimal, objective 370"),
        (&["solve", BAKERY, "--time-limit", "0"], "time limit, objective none"),
        (&["solve", "missing.lp"], "refused, objective none"),
        (&["predict", BAKERY], "predicted, objective none"),
        (&["predict", BAKERY, "--cutoff", "0"], "refused, objective none"),
    ] {
        let log = Folder::new().run(flags).err;
        let time = log.lines().last().unwrap().strip_prefix(&format!("Ended: {ending}, "));
        assert!(time.expect(&log).trim_end_matches('s').parse::<f64>().is_ok(), "{log}");
        assert!(!Folder::new().run(&[flags, &["-q"]].concat()).err.contains("Ended"));
    }
}

#[test]
fn closed_pipes_are_no_error() {
    let folder = Folder::new();
    for flags in [&["generate", "ts1"][..], &["solve", BAKERY], &["predict", BAKERY, "--json"]] {
        let closed = || std::io::pipe().unwrap().1;
        let status = folder.command(flags).stdout(closed()).stderr(closed()).status().unwrap();
        assert_eq!(status.code(), Some(0), "{flags:?}");
    }
    let mut child = folder.command(&["generate", "ts1"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 4]).unwrap();
    let ran = wait(child);
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
}
