//! The binary's results against the paper's example and the geometry of its problem.

use std::fs;

use exp_common::claim::{Claim, Verdict};
use exp_common::testing::{RELEASED_FLAGS, Sandbox, assert_accepts};

#[test]
fn the_example_and_the_paths_are_the_papers() {
    let sandbox = Sandbox::new(env!("CARGO_BIN_EXE_exp-theory"), None);
    sandbox.run(&[]);
    sandbox.assert_columns_kept();

    let claims: Vec<Claim> = sandbox.rows("theory_claims.csv");
    let differing = claims.iter().filter(|claim| claim.verdict != Verdict::Agrees);
    // As y → −∞ the dual ratio is √2 u / (1 + u), and √26 · 0.01 · 16√2 = 1.154.
    assert_eq!(differing.map(|claim| &claim.ours).collect::<Vec<_>>(), ["1.41", "1.154"]);

    let points: Vec<(u8, String, Option<f64>, f64, f64)> = sandbox.rows("paths.csv");
    let at_mu = |figure| {
        let wanted = (figure, "perturbed-path", Some(0.5));
        points.iter().find(|p| (p.0, p.1.as_str(), p.2) == wanted).map(|p| (p.3, p.4)).unwrap()
    };
    assert_eq!(at_mu(2), (2.0, 3.0));
    assert_ne!(at_mu(3), (2.0, 3.0));
    assert!(sandbox.text("REPORT.md").contains("figure3.svg"));
    assert!(fs::read(sandbox.path("figures/figure1.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn the_released_flags_are_accepted() {
    assert_accepts(env!("CARGO_BIN_EXE_exp-theory"), RELEASED_FLAGS);
}
