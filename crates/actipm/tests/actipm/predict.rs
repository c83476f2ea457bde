//! `actipm predict`.

use actipm::{PredictOptions, PredictorKind};
use serde_json::{Value, json};

use crate::support::*;

/// Every kind of bound. The optimum is a = 4, b = 2, top = 3, free = 1, pinned = 5, idle = 9.
const MIXED: &str = "max
 3 a + b + top + idle
st
 range: 1 <= a + b <= 6
 link: free + b - top = 0
 slack: a - free >= -10
 pin: 2 pinned = 10
 constant: fixed <= 2
bounds
 a <= 4
 -inf <= top <= 3
 free free
 fixed = 2
 idle <= 9
end";

fn described(entries: &Value) -> Vec<String> {
    let words = |entry: &Value| {
        ["name", "side", "source"].map(|key| entry[key].as_str().unwrap()).join(" ")
    };
    let mut all: Vec<_> = list(entries).iter().map(words).collect();
    all.sort();
    all
}

#[test]
fn every_bound_and_row_is_accounted_for_by_name() {
    for method in ["best", "paper"] {
        let flags = ["predict", "--json", "--check", "--method", method, "--mu", "1e-12"];
        let json = feed(&flags, MIXED).json();
        let active = [
            "a upper predictor",
            "constant upper conversion",
            "fixed equal model",
            "idle upper conversion",
            "link equal model",
            "pin equal model",
            "range upper predictor",
            "top upper predictor",
        ];
        let inactive = [
            "a lower predictor",
            "b lower predictor",
            "free free model",
            "idle lower conversion",
            "pinned lower conversion",
            "range lower predictor",
            "slack lower predictor",
        ];
        assert_eq!(described(&json["active"]), active, "{method}");
        assert_eq!(described(&json["inactive"]), inactive, "{method}");
        for key in ["active", "inactive"] {
            assert!(
                list(&json[key])
                    .iter()
                    .all(|it| it["actual"] == json!({"simplex": key, "ipm": key}))
            );
        }
    }
}

#[test]
fn the_papers_predictor_is_undetermined_before_its_fifth_step() {
    let json = run(&["predict", BAKERY, "--json", "--method", "paper", "--iteration", "4"]).json();
    assert!(json["iteration"] == 4 && json["stopped_by"] == "iteration");
    assert_eq!(list(&json["undetermined"]).len(), 9);
    assert!(json["warnings"].to_string().contains("before iteration 5"));
    let published = json!({"lambda": 0.01, "phi": 0.01, "eta": 1.0, "zeta": 0.5, "cutoff": 1e-5});
    assert_eq!(json["parameters"], published);
}

#[test]
fn check_scores_each_iteration_up_to_the_first_below_mu() {
    let json = run(&["predict", BAKERY, "--json", "--check", "--mu", "1e-6"]).json();
    assert_eq!(json["predictor"], PredictOptions::default().predictor.name());
    let scores = list(&json["check"]);
    assert!(json["iteration"] == scores.len() && json["stopped_by"] == "mu");
    let (last, earlier) = scores.split_last().unwrap();
    assert!(
        last["mu"].as_f64() < Some(1e-6)
            && earlier.iter().all(|it| it["mu"].as_f64() >= Some(1e-6))
    );
    assert!(last["simplex"]["correction_ratio"] == 1.0 && last["ipm"]["false_ratio"] == 0.0);

    // Four of the sample's nine bounds are active.
    let floor = run(&["predict", BAKERY, "--json", "--check", "--predictor", "all-active"]).json();
    assert_near(&floor["check"][0]["simplex"]["correction_ratio"], 4.0 / 9.0);
    assert_near(&floor["check"][0]["simplex"]["false_ratio"], 5.0 / 9.0);
}

#[test]
fn each_parameter_changes_the_run() {
    let result = |flags: &[&str]| {
        let paper = ["predict", BAKERY, "--json", "--method", "paper", "--iteration", "7"];
        let json = run(&[&paper[..], flags].concat()).json();
        (json["mu"].as_f64().unwrap(), json["active"].clone())
    };
    let published = result(&[]);
    for flags in [
        ["--lambda", "0.1"],
        ["--phi", "0"],
        ["--eta", "0.5"],
        ["--zeta", "0.9"],
        ["--cutoff", "50"],
    ] {
        assert_ne!(result(&flags), published, "{flags:?}");
    }
    assert_eq!(result(&["--lambda", "0.1"]), result(&["--lambda", "0.1", "--phi", "0.1"]));
    for kind in PredictorKind::ALL {
        let json = run(&["predict", BAKERY, "--json", "--predictor", kind.name()]).json();
        assert!(json["status"] == "predicted" && json["predictor"] == kind.name());
        let lambda = if ["paper", "cutoff"].contains(&kind.name()) { 0.01 } else { 0.0 };
        assert_eq!(json["parameters"]["lambda"], lambda, "{kind}");
    }
}

#[test]
fn a_model_with_no_optimum_gets_no_prediction() {
    let barely = "max\n - 2 x\nst\n c: - 0.5 x - 0.5 y >= 0.001\nend\n";
    for (text, status) in
        [(INFEASIBLE, "infeasible"), (barely, "infeasible"), (UNBOUNDED, "unbounded")]
    {
        for flags in [&[][..], &["--method", "paper"], &["--check", "--iteration", "2"]] {
            let ran = feed(&[&["predict", "--json"], flags].concat(), text);
            let json = ran.json();
            assert!(ran.code == 0 && json["status"] == status, "{flags:?}: {json}");
            assert!(list(&json["active"]).is_empty() && json["iteration"].is_null());
        }
    }
}

#[test]
fn a_small_mu_far_from_the_optimum_stops_only_the_papers_rule() {
    for problem in actipm_testdata::problems("the default stopping rule", "netlib/wood1p") {
        let flags = ["predict", problem.path.to_str().unwrap(), "--json"];
        let json = run(&flags).json();
        assert!(
            json["relative_residual"].as_f64().unwrap() < 1e-2
                && list(&json["warnings"]).is_empty()
        );
        let json = run(&[&flags[..], &["--method", "paper", "--lambda", "0"]].concat()).json();
        assert!(json["iteration"] == 1 && json["warnings"].to_string().contains("is early"));
    }
}

#[test]
fn an_infeasible_model_that_meets_the_stopping_rule_gets_no_prediction() {
    for problem in actipm_testdata::problems("a lagging residual", "infeasible/pang") {
        let json = run(&["predict", problem.path.to_str().unwrap(), "--json"]).json();
        assert_eq!(json["status"], "infeasible");
    }
}

#[test]
fn every_predictor_has_confidences_from_a_half_to_one() {
    let model = actipm::generate(actipm::RandomSet::Ts1, 7, 0);
    for options in [PredictOptions::default(), PredictOptions::paper()] {
        for &predictor in PredictorKind::ALL {
            let options = options.clone().with_predictor(predictor);
            for bound in actipm::predict(&model, &options).unwrap().bounds {
                assert!((0.5..=1.0).contains(&bound.confidence), "{predictor:?}: {bound:?}");
            }
        }
    }
}
