//! Models whose data hold rounding errors, by every way to an answer.

use serde_json::Value;

use crate::support::*;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/noise");

fn warns_of_rounding(json: &Value) -> bool {
    list(&json["warnings"]).iter().any(|it| it.as_str().unwrap().contains("were relaxed"))
}

#[test]
fn every_way_gives_the_answer_and_names_what_was_relaxed() {
    let folder = Folder::new();
    for (file, status, objective) in expected_in("noise", 11) {
        let mut ways = vec![
            vec!["--solution", "plan.json", "--explain", "--ranging"],
            vec!["--method", "paper"],
            vec!["--method", "ranked"],
            vec!["--method", "simplex"],
            vec!["--presolve", "off"],
        ];
        ways.extend(objective.map(|_| vec!["--start", "plan.json"]));
        for way in ways {
            let json =
                folder.run(&[&["solve", &file, "--json", "--quiet"], &way[..]].concat()).json();
            assert_eq!(json["status"], status, "{file} {way:?}");
            assert_eq!(warns_of_rounding(&json), objective.is_some(), "{file} {way:?}");
            assert_eq!(list(&json["adjustments"]).is_empty(), objective.is_none());
            if let Some(objective) = objective {
                assert!(
                    (json["objective"].as_f64().unwrap() / objective - 1.0).abs() < 1e-7,
                    "{json}"
                );
            }
        }
        let json = run(&["solve", &file, "--json", "--quiet", "--crossover", "off"]).json();
        assert_eq!(json["status"], status, "{file}");
    }
}

#[test]
fn predict_has_the_same_status() {
    for (file, status, _) in expected_in("noise", 11) {
        for method in ["best", "paper"] {
            let json = run(&["predict", &file, "--json", "--quiet", "--method", method]).json();
            assert_eq!(
                json["status"],
                if status == "optimal" { "predicted" } else { &status },
                "{file}"
            );
        }
    }
}

#[test]
fn strict_takes_the_noise_at_its_word_and_violations_are_those_as_written() {
    let file = format!("{FOLDER}/leftover-side.lp");
    for command in ["solve", "predict"] {
        assert_eq!(run(&[command, &file, "--json", "--strict"]).json()["status"], "infeasible");
    }
    let json = run(&["solve", &file, "--json"]).json();
    assert_eq!(json["primal_violation"], 2.3e-13);
    let named =
        serde_json::json!([{"kind": "row", "name": "level", "number": "bound", "amount": 2.3e-13}]);
    assert_eq!(json["adjustments"], named);
    assert!(json["warnings"].to_string().contains("row level by 2.3e-13"));
}
