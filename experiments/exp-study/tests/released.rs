//! The flags of release `ed6b7fd`.

use exp_common::testing::{RELEASED_FLAGS, assert_accepts};

#[test]
fn the_released_flags_are_accepted() {
    let own = ["--depth main", "--depth choice", "--depth sweeps"];
    assert_accepts(env!("CARGO_BIN_EXE_exp-study"), &[RELEASED_FLAGS, &own].concat());
}
