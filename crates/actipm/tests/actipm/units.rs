//! Models in awkward units, with their exact answers.

use serde_json::Value;

use crate::support::*;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/units");

/// The file, its status, its objective, and its active bounds where only one set is right.
fn expected() -> Vec<(String, String, Option<f64>, Option<String>)> {
    let mut listed = csv::Reader::from_path(format!("{FOLDER}/expected.csv")).unwrap();
    let all: Vec<_> = listed.deserialize().map(Result::unwrap).collect();
    assert_eq!(all.len(), 11);
    all
}

fn summary(command: &[&str], file: &str) -> Value {
    run(&[command, &[&format!("{FOLDER}/{file}"), "--json", "--quiet"]].concat()).json()
}

#[test]
fn every_method_gives_the_exact_answer() {
    let mut wrong = Vec::new();
    for (file, status, objective, _) in expected() {
        for method in ["large-scale", "paper", "ranked", "simplex"] {
            let json = summary(&["solve", "--method", method], &file);
            let is_close = match (json["objective"].as_f64(), objective) {
                (Some(found), Some(exact)) => (found - exact).abs() <= 1e-9 * exact.abs(),
                (found, exact) => found == exact,
            };
            if json["status"] != status || !is_close {
                wrong.push(format!("{file} by {method}: {} {}", json["status"], json["objective"]));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn predict_gives_the_status_and_the_active_bounds() {
    let mut wrong = Vec::new();
    for (file, status, _, active) in expected() {
        let json = summary(&["predict"], &file);
        let bound =
            |entry: &Value| ["name", "side"].map(|key| entry[key].as_str().unwrap()).join(":");
        let mut found: Vec<_> =
            json["active"].as_array().into_iter().flatten().map(bound).collect();
        found.sort();
        let is_exact = active.is_none_or(|active| {
            let mut listed: Vec<_> = active.split(' ').collect();
            listed.sort();
            listed == found
        });
        let status = if status == "optimal" { "predicted" } else { &status };
        if json["status"] != status || !is_exact {
            wrong.push(format!("{file}: {} {found:?}", json["status"]));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
