//! Models on which a solver is tempted to call a wrong answer optimal.

use serde_json::{Value, json};

use crate::support::*;

const TESTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests");

fn solve(file: &str, flags: &[&str]) -> Value {
    run(&[&["solve", file, "--json", "--quiet"], flags].concat()).json()
}

#[test]
fn a_real_shortfall_is_not_forgiven_by_any_way() {
    for (file, status, _) in expected_in("verdicts", 7) {
        let mut ways = vec![
            &[][..],
            &["--strict"],
            &["--presolve", "off"],
            &["--crossover", "off"],
            &["--explain"],
        ];
        if !file.ends_with("qp.lp") {
            ways.extend([
                &["--method", "simplex"][..],
                &["--method", "paper"],
                &["--crossover", "off", "--presolve", "off"],
            ]);
        }
        for flags in ways {
            assert_eq!(solve(&file, flags)["status"], status, "{file} {flags:?}");
        }
        assert_eq!(
            run(&["predict", &file, "--json", "--quiet"]).json()["status"],
            status,
            "{file}"
        );
    }
}

#[test]
fn a_narrow_shortfall_is_named_with_its_amount() {
    for (file, name, amount) in [("shortfall-1", "budget", 50.0), ("island-1", "island", 5.0)] {
        let json = solve(&format!("{TESTS}/verdicts/{file}.lp"), &[]);
        assert_eq!(json["shortfall"], json!({"kind": "row", "name": name, "amount": amount}));
        assert!(
            json["warnings"].to_string().contains(&format!("very little: row {name}")),
            "{json}"
        );
    }
    let far =
        feed(&["solve", "--json"], "min\n x\nst\n a: x + y >= 3\nbounds\n x <= 1\n y <= 1\nend\n")
            .json();
    assert_eq!((&far["shortfall"]["amount"], &far["warnings"]), (&json!(1.0), &json!([])));
}

#[test]
fn a_stiff_model_gets_its_optimum() {
    for (file, _, objective) in expected_in("stiff", 18) {
        let (json, objective) = (solve(&file, &[]), objective.unwrap());
        // The models that are not compressed have their optimum from exact arithmetic.
        let tolerance = if file.ends_with(".gz") { 1e-6 } else { 1e-14 };
        let error = json["objective"].as_f64().map(|found| (found - objective).abs());
        assert!(error.is_some_and(|it| it <= tolerance * objective.max(1.0)), "{file}: {json}");
        assert!(json["is_exact"] == true || file.contains("deblur"), "{file}");
        assert_eq!(json["last_resorts"], 0, "{file}");
    }
}

#[test]
fn nor_is_its_point_wrong_without_the_crossover() {
    let json = solve(&format!("{TESTS}/stiff/stiff-penalty-a.mps"), &["--crossover", "off"]);
    assert!((json["objective"].as_f64().unwrap() - 1.25).abs() < 1e-6, "{json}");
}

#[test]
fn a_fit_that_doubles_cannot_settle_says_so() {
    for file in ["fit-worse-1", "fit-worse-poly"] {
        let json = solve(&format!("{TESTS}/stiff/{file}.lp"), &[]);
        assert_eq!((&json["status"], &json["is_exact"]), (&json!("optimal"), &json!(false)));
        assert!(json["warnings"].to_string().contains("rounding has left Q indefinite"), "{json}");
    }
}

#[test]
fn a_start_does_not_hide_a_ray() {
    let (folder, [first, second]) =
        (Folder::new(), ["first", "second"].map(|it| format!("{TESTS}/warm/warm-qp-1-{it}.lp")));
    assert_eq!(
        folder.run(&["solve", &first, "--json", "--solution", "first.json"]).json()["status"],
        "optimal"
    );
    assert_eq!(
        folder.run(&["solve", &second, "--json", "--start", "first.json"]).json()["status"],
        "unbounded"
    );
}
