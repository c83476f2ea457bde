//! `--start`, `--ranging`, `--crossover off` and the solver's settings.

use std::fs;

use serde_json::{Value, json};

use crate::support::{BAKERY, Folder, Ran, assert_near, run};

const OLD: &str =
    "max\n 3 x + 2 y + z\nst\n a: x + y + z <= 4\n b: x + 3 y <= 9\n c: x <= 3\nend\n";
const NEW: &str = "max\n 2 y + 3 x + 0.5 w\nst\n c: x <= 2\n d: w + y <= 8\n a: x + y <= 4\nend\n";

fn solve(folder: &Folder, model: &str, flags: &str) -> Ran {
    folder.feed(&format!("solve - {flags}").split(' ').collect::<Vec<_>>(), model)
}

fn released(name: &str) -> String {
    format!("{}/tests/actipm/released/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn the_files_of_the_first_release_are_starts() {
    for name in ["optimal.json", "optimal.csv", "optimal.bas", "optimal.highs"] {
        let found = run(&["solve", BAKERY, "--json", "--start", &released(name)]).json();
        assert_near(&found["objective"], 370.0);
        assert_eq!(
            (&found["route"], &found["start"]["used"]),
            (&json!("warm_start"), &json!("basis"))
        );
        assert_eq!([&found["ipm_iterations"], &found["simplex_iterations"]], [0, 0], "{name}");
        assert_eq!(found["warnings"], json!([]));
    }
}

#[test]
fn a_start_may_have_gone_through_a_spreadsheet() {
    let (folder, text) =
        (Folder::new(), fs::read_to_string(released("dc96919/ranged.csv")).unwrap());
    let saved = text.replace(',', ";").replace('.', ",").replace("kind;name", "Kind ; Name");
    fs::write(folder.path("plan.csv"), saved.replace('\n', "\r\n  \r\n")).unwrap();
    let found = folder.run(&["solve", BAKERY, "--json", "--start", "plan.csv"]).json();
    assert_near(&found["objective"], 370.0);
    assert!(found["start"]["used"] == "basis" && found["simplex_iterations"] == 0, "{found}");
}

#[test]
fn what_is_new_or_gone_is_named() {
    for (flag, name) in [("solution", "old.json"), ("solution", "old.csv"), ("basis", "old.highs")]
    {
        let folder = Folder::new();
        solve(&folder, OLD, &format!("--{flag} {name}"));
        // The start may be the file that is then written.
        let ran = solve(&folder, NEW, &format!("--json --start {name} --{flag} {name}"));
        assert_near(&ran.json()["objective"], 13.0);
        let expected = json!({
            "used": "basis", "new_columns": ["w"], "new_rows": ["d"], "gone_columns": ["z"], "gone_rows": ["b"]
        });
        assert_eq!(ran.json()["start"], expected, "{name}");
        assert!(ran.err.contains("Gone since the start: 1 column (z)"), "{}", ran.err);
    }
}

#[test]
fn awkward_names_come_back_from_every_format() {
    let model = "NAME\nROWS\n N  cost\n L  =a b\n L  'q\nCOLUMNS\n    +x y      cost              -1     =a b               1\n    -z        cost              -1     'q                 1\nRHS\n    b         =a b               2     'q                 3\nENDATA\n";
    for (flag, name) in
        [("solution", "s.json"), ("solution", "s.csv"), ("basis", "s.highs"), ("basis", "s.bas")]
    {
        let folder = Folder::new();
        solve(&folder, model, &format!("--{flag} {name}"));
        let found = solve(&folder, model, &format!("--json --start {name}")).json();
        assert_near(&found["objective"], -5.0);
        assert_eq!(found["simplex_iterations"], 0, "{name}");
        assert_eq!([&found["start"]["new_columns"], &found["start"]["gone_rows"]], [&json!([]); 2]);
    }
}

#[test]
fn the_stored_iterate_starts_the_ipm_better_than_a_cold_start() {
    let folder = Folder::new();
    let model = folder.run(&["generate", "ts1"]).out;
    for name in ["old.json", "old.csv"] {
        // Without a basis, the IPM has to run.
        let cold =
            solve(&folder, &model, &format!("--json --crossover off --solution {name}")).json();
        assert!(folder.text(name).contains("iterate"));
        let warm = solve(&folder, &model, &format!("--json --start {name}")).json();
        assert_eq!((&warm["start"]["used"], &warm["is_vertex"]), (&json!("point"), &json!(true)));
        assert!(warm["ipm_iterations"].as_u64() < cold["ipm_iterations"].as_u64());
    }
}

#[test]
fn an_unrelated_start_gives_a_warning_and_the_right_answer() {
    for name in ["optimal.json", "optimal.bas", "optimal.highs"] {
        let found =
            crate::support::feed(&["solve", "-", "--json", "--start", &released(name)], NEW).json();
        assert_near(&found["objective"], 13.0);
        assert!(found["warnings"][0].as_str().unwrap().contains("of another model"), "{name}");
    }
}

#[test]
fn a_bad_start_is_refused_with_its_cause() {
    let whole = fs::read_to_string(released("optimal.json")).unwrap();
    for (text, cause) in [
        (&whole[..whole.len() / 2], "not a solution file"),
        (&fs::read_to_string(released("infeasible.json")).unwrap(), "its status is \"infeasible\""),
        (&fs::read_to_string(released("predict.csv")).unwrap(), "no optimum"),
        ("kind,name,value\nstatus,optimal,\ncolumn,x,many\n", "line 3"),
        ("HiGHS_basis_file v2\nValid\n# Columns 99999999999999\nx 1\n", "cut short"),
        ("HiGHS_basis_file v2\nValid\n# Columns 1\nx 7\n", "a status from 0 to 4"),
        ("NAME\n XU x a\n", "without ENDATA"),
        ("NAME\nROWS\n", "expected XL"),
        (OLD, "neither a solution file"),
        ("", "is empty"),
    ] {
        let folder = Folder::new();
        fs::write(folder.path("start"), text).unwrap();
        let ran = solve(&folder, OLD, "--start start");
        assert!(ran.code == 2 && ran.err.contains(cause), "{cause}: {}", ran.err);
    }
}

#[test]
fn ranging_goes_to_the_summary_or_the_solution_file() {
    // At x = 3, y = 1: y's cost may lie between z's and x's, and row a between 3 and 5.
    let folder = Folder::new();
    let found = solve(&folder, OLD, "--json --ranging").json();
    assert_eq!(found["columns"][0]["cost_range"], json!([2.0, null]));
    assert_eq!(found["columns"][1]["cost_range"], json!([1.0, 3.0]));
    assert_eq!(found["rows"][0]["upper_range"], json!([3.0, 5.0]));
    assert_eq!(found["rows"][1]["upper_range"], json!([6.0, null]));
    assert!(solve(&folder, OLD, "--ranging").out.contains("Cost from"));
    assert_eq!(
        solve(&folder, OLD, "--json --ranging --solution r.csv").json()["columns"],
        Value::Null
    );
    assert!(
        folder
            .text("r.csv")
            .starts_with("kind,name,value,dual,basis,lower,upper,ray,iterate,cost_from,")
    );
    assert_eq!(folder.csv("r.csv")[3][9..], ["1", "3", "", "", "", ""]);
    assert_eq!(folder.csv("r.csv")[5][9..], ["", "", "-inf", "4", "3", "5"]);
    assert_eq!(solve(&folder, OLD, "--json --start r.csv").json()["route"], "warm_start");
}

#[test]
fn without_the_crossover_the_output_says_that_it_is_no_vertex() {
    let (folder, tie) = (Folder::new(), "max\n x + y\nst\n a: x + y <= 2\nend\n");
    let found = solve(&folder, tie, "--json --values --crossover off --presolve off").json();
    assert_eq!((&found["status"], &found["is_vertex"]), (&json!("optimal"), &json!(false)));
    assert!((found["columns"][0]["value"].as_f64().unwrap() - 1.0).abs() < 1e-6);
    assert!(
        found["columns"][0]["basis"].is_null() && found["relative_gap"].as_f64().unwrap() <= 1e-8
    );
    assert!(solve(&folder, tie, "--crossover off --presolve off").out.contains("not a vertex"));
}

#[test]
fn settings_are_checked() {
    let folder = Folder::new();
    let limited = solve(&folder, OLD, "--json --presolve off --iteration-limit 1");
    assert_eq!((limited.code, &limited.json()["status"]), (1, &json!("iteration_limit")));
    for (flags, cause) in [
        ("--crossover off --ranging", "--ranging needs a basis"),
        ("--crossover off --basis b.bas", "--basis needs a basis"),
        ("--method paper --start s.json", "--start does not apply"),
        ("--feasibility-tolerance -1", "the feasibility tolerance is"),
        ("--iteration-limit -1", "--iteration-limit"),
        ("--start absent.json", "absent.json: cannot be read"),
    ] {
        let ran = solve(&folder, OLD, flags);
        assert!(ran.code == 2 && ran.err.contains(cause), "{flags}: {}", ran.err);
    }
}
