//! Files with a known result: the listed cases, and what modelling tools write.

use actipm_formats::{ReadOptions, read_path};
use actipm_lp::Model;
use actipm_native::{Highs, RunStatus};

use crate::support::{fixture, load};

fn solve(model: &Model) -> (&'static str, f64) {
    let run = Highs::new(model).unwrap().run();
    let status = match run.status {
        RunStatus::Optimal => "optimal",
        RunStatus::Infeasible => "infeasible",
        RunStatus::Unbounded => "unbounded",
        other => panic!("{other:?}"),
    };
    (status, run.objective)
}

#[test]
fn each_listed_case_gives_its_result() {
    let mut list = csv::Reader::from_path(fixture("cases/expected.csv")).unwrap();
    let cases: Vec<(String, String, Option<f64>, String)> =
        list.deserialize().map(Result::unwrap).collect();
    assert_eq!(cases.len(), 27);
    for (file, status, objective, word) in cases {
        let message = match read_path(fixture("cases").join(&file), &ReadOptions::default()) {
            Ok(outcome) => {
                let (found, value) = solve(&outcome.model);
                assert_eq!(found, status, "{file}");
                assert!(objective.is_none_or(|it| (it - value).abs() < 1e-9), "{file}: {value}");
                outcome.warnings.iter().map(ToString::to_string).collect()
            }
            Err(error) => {
                assert_eq!(status, "refused", "{error}");
                assert!(error.label().ends_with(&file) && error.line().is_some(), "{error}");
                error.to_string()
            }
        };
        assert!(message.contains(&word), "{file}: {message}");
        assert_eq!(message.is_empty(), word.is_empty(), "{file}: {message}");
    }
}

#[test]
fn files_of_pulp_pyomo_and_highs_have_the_optimum_of_their_model() {
    // At a = 4, b = 3, c = −2, d = −4.002, e = 1.25, f = 1, g = 2; see written/write.py.
    let without_constant = 12.0 + 6.0 + 2.0 - 2.001 + 1.25 + 1.0 + 2.0;
    // PuLP leaves the constant out of its files.
    for (tool, constant) in [("pulp", 0.0), ("pyomo", 7.0), ("highs", 7.0)] {
        for format in ["lp", "mps"] {
            let (status, value) = solve(&load(fixture(&format!("written/{tool}.{format}"))).model);
            assert_eq!(status, "optimal");
            assert!((value - without_constant - constant).abs() < 1e-9, "{tool}.{format}: {value}");
        }
    }
}
