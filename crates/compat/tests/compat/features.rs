//! Cargo's features as released. The pins cannot show these: within the workspace, one crate turns
//! on a feature for all.

use std::process::Command;

use serde_json::Value;

/// Each package's feature, and the features that it turns on.
const RELEASED: [(&str, &str, &[&str]); 9] = [
    ("actipm", "default", &["highs", "cli"]),
    ("actipm", "metis", &[]),
    ("actipm", "highs", &["metis"]),
    ("actipm", "cli", &["highs"]),
    ("actipm-native", "default", &["highs"]),
    ("actipm-predict", "native", &[]),
    ("actipm-solver", "default", &["highs"]),
    ("actipm-solver", "metis", &[]),
    ("actipm-solver", "highs", &["metis"]),
];

fn turns_on(features: &Value, feature: &str, other: &str) -> bool {
    let mut listed = features[feature].as_array().into_iter().flatten().filter_map(Value::as_str);
    listed.any(|next| next == other || turns_on(features, next, other))
}

#[test]
fn each_released_feature_is_there() {
    let flags = ["metadata", "--no-deps", "--offline", "--format-version", "1"];
    let output = Command::new(env!("CARGO")).args(flags).output().unwrap();
    let workspace: Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = workspace["packages"].as_array().unwrap();
    for (name, feature, implied) in RELEASED {
        let features = &packages.iter().find(|it| it["name"] == name).expect(name)["features"];
        assert!(features[feature].is_array(), "{name} has lost the feature {feature}");
        for other in implied {
            assert!(turns_on(features, feature, other), "{name}: {feature} lacks {other}");
        }
    }
}
