//! `actipm solve --explain`, and the warning of extreme numbers.

use serde_json::json;

use crate::support::*;

#[test]
fn a_conflict_names_the_bounds_that_cannot_all_hold() {
    let text =
        "min\n x + z\nst\n need: x + y >= 4\n other: x + z >= 1\nbounds\n x <= 1\n y <= 2\nend";
    let bound =
        |kind, name, side, bound| json!({"kind": kind, "name": name, "side": side, "bound": bound});
    let conflict = [
        bound("column", "x", "upper", 1.0),
        bound("column", "y", "upper", 2.0),
        bound("row", "need", "lower", 4.0),
    ];
    for method in ["large-scale", "paper", "ranked"] {
        let json = feed(&["solve", "--explain", "--json", "--method", method], text).json();
        assert!(
            json["conflict"] == json!(conflict) && json["conflict_is_irreducible"] == true,
            "{json}"
        );
    }
    let out = feed(&["solve", "--explain"], text).out;
    assert!(
        out.contains("A conflict of 3 bounds") && out.contains("row     need  lower  4"),
        "{out}"
    );
}

#[test]
fn an_unbounded_model_names_the_columns_that_run_away() {
    let text = "min\n x + z\nst\n c: x + y = 1\n d: z - y <= 3\nbounds\n x free\n z <= 1\nend";
    let json = feed(&["solve", "--explain", "--json"], text).json();
    assert_eq!(
        json["runaway"],
        json!([{"name": "x", "direction": "down"}, {"name": "y", "direction": "up"}])
    );
}

#[test]
fn a_model_with_an_optimum_has_nothing_to_explain() {
    let json = run(&["solve", BAKERY, "--explain", "--json"]).json();
    assert!(json["status"] == "optimal" && json.get("conflict") == Some(&json!(null)));
}

#[test]
fn extreme_coefficients_are_named() {
    let json =
        feed(&["solve", "--json"], "max\n x\nst\n big: x - 1e12 y <= 0\nbounds\n y <= 1\nend")
            .json();
    assert!(json["warnings"].to_string().contains("row big"), "{json}");
}
