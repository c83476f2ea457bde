//! Models with a known result, through both commands.

use crate::support::*;

fn cases() -> Vec<Listed> {
    listed(&case("expected.csv"), 27)
}

#[test]
fn every_method_gives_each_case_its_result() {
    for (file, status, objective, word) in cases() {
        for method in ["large-scale", "paper", "ranked"] {
            let ran = run(&["solve", &case(&file), "--json", "--quiet", "--method", method]);
            let json = ran.json();
            assert_eq!(json["status"], status, "{file} by {method}");
            assert!(ran.err.contains(&word) && ran.out.contains(&word), "{file}: {}", ran.err);
            assert_eq!(ran.err.is_empty(), word.is_empty(), "{file}: {}", ran.err);
            assert_eq!(ran.code, if status == "refused" { 2 } else { 0 }, "{file}");
            assert_eq!(json["line"].is_u64(), status == "refused", "{file}");
            match objective {
                Some(objective) => assert_near(&json["objective"], objective),
                None => assert!(json["objective"].is_null()),
            }
        }
    }
}

#[test]
fn predict_gives_each_case_its_status() {
    for (file, status, ..) in cases() {
        let status = if status == "optimal" { "predicted" } else { &status };
        for flags in [&[][..], &["--method", "paper", "--check"]] {
            let ran = run(&[&["predict", &case(&file), "--json"], flags].concat());
            assert_eq!(ran.json()["status"], status, "{file} {flags:?}");
            assert_eq!(ran.code, if status == "refused" { 2 } else { 0 }, "{file}");
        }
    }
}

#[test]
fn the_summary_has_its_keys() {
    let ran = run(&["solve", BAKERY, "--json"]);
    let json = ran.json();
    assert_near(&json["objective"], 370.0);
    assert_eq!((&json["route"], &json["method"]), (&"ipm".into(), &"large-scale".into()));
    assert!(json["ipm_iterations"].as_u64() > Some(0) && json["simplex_iterations"].is_u64());
    assert_near(&json["primal_violation"], 0.0);
    assert_near(&json["dual_violation"], 0.0);
    assert!(json["seconds"]["read"].is_f64() && json["seconds"]["solve"].is_f64());
    assert!(json["pushes"]["pivots"].is_u64() && json["phase_seconds"]["ipm"].is_f64());
    assert!(ran.err.contains("Primal objective") && json.get("columns").is_none());
}

#[test]
fn flags_choose_the_route_and_keep_the_answer() {
    let flags: [(&[&str], _, _); 6] = [
        (&["--memory-limit", "1"], "large-scale", "fallback"),
        (&["--exit", "converged", "--threads", "2"], "large-scale", "ipm"),
        (&["--perturbation", "1e-4"], "large-scale", "ipm"),
        (&["--predictor", "tapia"], "paper", "ipm"),
        (&["--ranking", "ratio", "--mu", "0.1"], "ranked", "ipm"),
        (&["--method", "paper", "--iteration", "0"], "paper", "ipm"),
    ];
    for (flags, method, route) in flags {
        let json = run(&[&["solve", BAKERY, "--json"], flags].concat()).json();
        assert_near(&json["objective"], 370.0);
        assert!(json["method"] == method && json["route"] == route, "{flags:?}: {json}");
    }
    for method in ["large-scale", "paper"] {
        let json = run(&["solve", &case("no-constraints.lp"), "--json", "--method", method]).json();
        assert_eq!(json["route"], "presolve");
    }
}

#[test]
fn standard_input_is_read_with_a_dash_or_no_file() {
    for file in ["utf16.mps", "tabs-and-comment.mps"] {
        let bytes = std::fs::read(case(file)).unwrap();
        assert_near(&feed(&["solve", "-", "--json"], &bytes).json()["objective"], 29.0);
        assert_near(&feed(&["--json", "solve"], &bytes).json()["objective"], 29.0);
    }
}

#[test]
fn a_model_with_nothing_in_it_has_its_constant_as_optimum() {
    let empty = "NAME\nROWS\n N cost\nCOLUMNS\nRHS\n b cost -3\nENDATA\n";
    for method in ["large-scale", "paper"] {
        assert_near(
            &feed(&["solve", "--json", "--method", method], empty).json()["objective"],
            3.0,
        );
    }
    assert_eq!(feed(&["predict", "--json", "--check"], empty).json()["stopped_by"], "settled");
}

#[test]
fn the_papers_method_stops_where_its_table_does() {
    let problems = actipm_testdata::problems("the paper's method", "netlib/adlittle");
    for problem in problems {
        let file = problem.path.to_str().unwrap();
        let solved = run(&["solve", file, "--json", "--method", "paper"]).json();
        assert_near(&solved["objective"], problem.objective.unwrap());
        let predicted = run(&["predict", file, "--json", "--method", "paper"]).json();
        // ADLITTLE's row of Table 3.
        assert!(solved["ipm_iterations"] == 16 && predicted["iteration"] == 16);
        assert_eq!(format!("{:.2e}", predicted["mu"].as_f64().unwrap()), "3.79e-4");
    }
}
