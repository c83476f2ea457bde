//! The flags of each release.

#[test]
fn the_released_flags_are_accepted() {
    let flags = [
        "a.mps folder --problems b.lp c.lp --out folder --time-limit 0.5 --repeats 2",
        "--solvers actipm,highs-simplex,highs-ipx",
        "--solvers actipm-converged,actipm-perturbed,actipm-two-threads",
        "--solvers actipm-no-prediction,highs-hipo --reuse bench.csv",
        "--sets netlib,grid --resume solves.csv --again --models folder",
        "--version",
    ];
    exp_common::testing::assert_accepts(env!("CARGO_BIN_EXE_exp-bench"), &flags);
}
