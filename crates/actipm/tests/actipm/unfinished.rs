//! A stopped solve, or a prediction, shows its last iterate and saves it as a start.

use std::fs;

use serde_json::{Value, json};

use crate::support::*;

/// A folder with the model `m.mps`, and the summary of its unbroken solve.
fn prepared() -> (Folder, Value) {
    let folder = Folder::new();
    folder.run(&["generate", "ts2", "-o", "m.mps"]);
    let whole = solve(&folder, "--iteration-limit 100").json();
    (folder, whole)
}

fn run_in(folder: &Folder, line: &str) -> Ran {
    folder.run(&line.split_whitespace().collect::<Vec<_>>())
}

fn solve(folder: &Folder, flags: &str) -> Ran {
    run_in(folder, &format!("solve m.mps --json {flags}"))
}

fn assert_goes_on(folder: &Folder, file: &str, whole: &Value) {
    let sequel = solve(folder, &format!("--start {file}")).json();
    assert_near(&sequel["objective"], whole["objective"].as_f64().unwrap());
    assert_eq!(sequel["start"]["used"], "point");
    assert!(sequel["ipm_iterations"].as_u64() < whole["ipm_iterations"].as_u64());
}

fn is_unfinished(folder: &Folder, file: &str) -> bool {
    let model = actipm::read(folder.path("m.mps")).unwrap().model;
    let start = actipm::files::read_start_path(folder.path(file), &model, &Default::default());
    start.unwrap().is_unfinished
}

#[test]
fn a_stop_shows_its_last_iterate_but_no_optimum() {
    let (folder, whole) = prepared();
    assert!(whole["last_iterate"].is_null());
    let ran = solve(&folder, "--iteration-limit 4 --values");
    let (json, model) = (ran.json(), actipm::read(folder.path("m.mps")).unwrap().model);
    assert_eq!((ran.code, &json["status"]), (1, &json!("iteration_limit")));
    assert!(json["objective"].is_null() && json.get("columns").is_none());
    let last = &json["last_iterate"];
    let x: Vec<_> = list(&last["columns"]).iter().map(|it| it["value"].as_f64().unwrap()).collect();
    assert_near(&last["objective"], model.objective(&x));
    assert!(
        list(&last["rows"]).iter().all(|it| it["prediction"] == "equal" && it["dual"].is_f64())
    );
    let held = list(&last["columns"]).iter().filter(|it| it["prediction"] == "lower").count();
    assert_eq!(last["prediction"]["active"], held + model.row_count());
    assert!(ran.err.contains("Ended: iteration limit, objective none, last iterate "));
    let text = run_in(&folder, "solve m.mps --iteration-limit 4").out;
    assert!(text.contains("not an optimum; objective") && !text.contains("Objective"), "{text}");
}

#[test]
fn a_solve_goes_on_from_the_file_of_a_stop_or_a_prediction() {
    let (folder, whole) = prepared();
    for file in ["s.csv", "s.json"] {
        for command in ["solve --iteration-limit 4", "predict"] {
            let json = run_in(&folder, &format!("{command} m.mps --json --solution {file}")).json();
            assert_eq!(json["last_iterate"]["solution_file"], file);
            assert!(is_unfinished(&folder, file));
            assert_goes_on(&folder, file, &whole);
        }
    }
    assert_eq!(folder.file_count(), 3);
}

#[test]
fn the_file_cannot_pass_for_an_optimum_even_without_its_status() {
    let (folder, _) = prepared();
    solve(&folder, "--iteration-limit 4 --solution s.csv");
    let records = folder.csv("s.csv");
    assert_eq!(records[0][..2], ["status", "unfinished"]);
    assert_eq!(records[1][..2], ["stopped_by", "iteration_limit"]);
    assert!(records.iter().all(|it| it[2].is_empty() && it[3].is_empty()));
    let text = folder.text("s.csv");
    let filtered: Vec<_> = text.lines().filter(|it| !it.starts_with("st")).collect();
    fs::write(folder.path("filtered.csv"), filtered.join("\n")).unwrap();
    assert!(is_unfinished(&folder, "filtered.csv"));
    fs::write(folder.path("cut.csv"), format!("{text}row,late\n")).unwrap();
    let refused = solve(&folder, "--start cut.csv");
    assert!(refused.code == 2 && refused.err.contains("\"late\" has no iterate"));
}

#[test]
fn only_an_unfinished_file_is_replaced() {
    let (folder, whole) = prepared();
    solve(&folder, "--solution s.csv");
    fs::write(folder.path("s.unfinished.csv"), "notes").unwrap();
    let finished = folder.text("s.csv");
    for limit in [1, 4] {
        let json = solve(&folder, &format!("--iteration-limit {limit} --solution s.csv")).json();
        assert_eq!(json["last_iterate"]["solution_file"], "s.unfinished-2.csv");
        assert!(json["warnings"].to_string().contains("s.csv is kept"));
    }
    assert!(folder.text("s.csv") == finished && folder.text("s.unfinished.csv") == "notes");
    assert_goes_on(&folder, "s.unfinished-2.csv", &whole);
}

#[cfg(unix)]
#[test]
fn a_signal_saves_the_work() {
    for problem in actipm_testdata::problems("a signal", "large/qap12") {
        let (folder, file) = (Folder::new(), problem.path.to_str().unwrap());
        let stopped = |signal, after, flags: &[&str]| {
            let flags = [&["solve", file, "--json", "--solution", "s.json"], flags].concat();
            let child = folder.command(&flags).spawn().unwrap();
            let summary = crate::stopping::signal_after(signal, after, child).json();
            let saved: Value = serde_json::from_str(&folder.text("s.json")).unwrap();
            assert!(saved["status"] == "unfinished" && saved["stopped_by"] == "interrupted");
            assert_eq!(saved["last_iterate"]["objective"], summary["last_iterate"]["objective"]);
        };
        stopped("TERM", "   2   ", &[]);
        stopped("INT", "Presolved", &["--method", "simplex", "--basis", "b.bas"]);
        assert!(folder.path("b.unfinished.bas").exists() && !folder.path("b.bas").exists());
    }
}
