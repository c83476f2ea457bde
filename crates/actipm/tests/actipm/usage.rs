//! Bad usage, and the reference page.

use serde_json::Value;

use crate::support::*;

const PAGE: &str = include_str!("../../../../docs/cli.md");

#[test]
fn bad_usage_gives_status_2_and_names_its_cause() {
    let refusals: [(&[&str], _); 16] = [
        (&["solve", "missing.mps"], "missing.mps"),
        (&["solve", "-"], "is empty"),
        (&["solve", BAKERY, "--frobnicate"], "--frobnicate"),
        (&["solve", BAKERY, "--threads", "many"], "--threads"),
        (&["solve", BAKERY, "--time-limit", "-1"], "at least 0"),
        (&["solve", BAKERY, "--time-limit", "nan"], "at least 0"),
        (&["solve", BAKERY, "--memory-limit", "lots"], "2GiB"),
        (&["solve", BAKERY, "--max-unpacked-size", "100B"], "--max-unpacked-size"),
        (&["solve", BAKERY, "--zeta", "0.3"], "--zeta does not apply"),
        (&["solve", BAKERY, "--method", "paper", "--exit", "settled"], "--exit does not apply"),
        (&["predict", BAKERY, "--lambda", "-1e-2"], "lambda is -0.01"),
        (&["predict", BAKERY, "--zeta", "1"], "zeta is 1"),
        (&["predict", BAKERY, "--mu", "0"], "mu is 0"),
        (&["predict", BAKERY, "--mu", "1", "--iteration", "3"], "cannot be used with"),
        (&["predict", BAKERY, "--predictor", "oracle"], "x-below-s"),
        (&["generate", "ts3"], "ts1, ts2"),
    ];
    for (flags, cause) in refusals {
        let plain = run(flags);
        assert!(
            plain.code == 2 && plain.out.is_empty() && plain.err.contains(cause),
            "{}",
            plain.err
        );
        let ran = run(&[flags, &["--json"]].concat());
        assert!(ran.code == 2 && ran.json()["status"] == "refused", "{flags:?}");
        assert!(ran.json()["message"].as_str().unwrap().contains(cause), "{}", ran.out);
    }
}

#[test]
fn the_page_lists_every_flag() {
    for command in ["predict", "solve", "generate"] {
        let help = run(&[command, "--help"]).out;
        let words = help.split(|c: char| !c.is_alphanumeric() && c != '-');
        let flags: Vec<_> = words.filter(|word| word.starts_with("--")).collect();
        assert!(flags.contains(&"--json"));
        flags.iter().for_each(|flag| assert!(PAGE.contains(&format!("`{flag}")), "{flag}"));
    }
}

fn assert_keys_are_listed(value: &Value) {
    for (key, inner) in value.as_object().into_iter().flatten() {
        assert!(PAGE.contains(&format!("`{key}`")), "{key}");
        assert_keys_are_listed(inner.get(0).unwrap_or(inner));
    }
}

#[test]
fn the_page_lists_every_key() {
    for file in [BAKERY, DISPATCH] {
        assert_keys_are_listed(&run(&["solve", file, "--json", "--values"]).json());
        assert_keys_are_listed(&run(&["predict", file, "--json", "--check"]).json());
    }
    assert_keys_are_listed(&run(&["solve", "missing", "--json"]).json());
}

#[test]
fn the_pages_commands_run() {
    let folder = Folder::new();
    let commands: Vec<_> = PAGE.lines().filter_map(|line| line.strip_prefix("actipm ")).collect();
    assert!(commands.len() >= 3);
    for command in commands {
        let placed = |word| if word == "crates/actipm/examples/bakery.lp" { BAKERY } else { word };
        let ran = folder.run(&command.split(' ').map(placed).collect::<Vec<_>>());
        assert_eq!(ran.code, 0, "{command}: {}", ran.err);
    }
}
