//! The flags of release `ed6b7fd`.

#[test]
fn the_released_flags_are_accepted() {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_actipm-plots"));
    let output = command.args(["--results", "a", "--figures", "b", "--help"]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
