//! Models whose data hold rounding errors, by every way to an answer.

use serde_json::Value;

use crate::support::*;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/noise");

/// The file's path, its status and its objective.
fn expected() -> Vec<(String, String, Option<f64>)> {
    let mut listed = csv::Reader::from_path(format!("{FOLDER}/expected.csv")).unwrap();
    let all: Vec<(String, _, _)> = listed.deserialize().map(Result::unwrap).collect();
    assert_eq!(all.len(), 11);
    all.into_iter()
        .map(|(file, status, value)| (format!("{FOLDER}/{file}"), status, value))
        .collect()
}

fn warns_of_rounding(json: &Value) -> bool {
    list(&json["warnings"]).iter().any(|it| it.as_str().unwrap().contains("had to give"))
}

#[test]
fn every_way_gives_the_answer_and_names_what_had_to_give() {
    let folder = Folder::new();
    for (file, status, objective) in expected() {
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
    for (file, status, _) in expected() {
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
