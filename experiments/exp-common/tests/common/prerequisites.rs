//! The Makefile's set-up step, with a `PATH` of mock tools alone.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

/// Runs the script where only `tools` exist, each a name and a shell body. Gives whether it
/// succeeded, and what it printed on standard error.
fn set_up(tools: &[(&str, &str)]) -> (bool, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, body) in [("cargo", ""), ("c++", "")].iter().chain(tools) {
        let path = folder.path().join(name);
        fs::write(&path, format!("#!/bin/sh\n{body}\n")).unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let output = Command::new("/bin/sh")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../../.ci/prerequisites"))
        .env_clear()
        .envs(["PATH", "LIBCLANG_PATH"].map(|name| (name, folder.path())))
        .output()
        .unwrap();
    (output.status.success(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn what_is_missing_is_installed_or_its_command_printed() {
    let installer = r#"case "$*" in
        "install -y cmake") /bin/cp "$0" "$PATH/cmake" ;;
        "install -y libclang-dev") : > "$PATH/libclang.so" ;;
    esac"#;
    let (installed, printed) = set_up(&[("id", "echo 0"), ("apt-get", installer)]);
    assert!(installed && printed.contains("HiGHS: cmake libclang"), "{printed}");

    let (installed, printed) = set_up(&[("id", "echo 1000"), ("dnf", "exit 1")]);
    assert!(!installed && printed.contains("    sudo dnf install -y cmake clang-devel"));

    let (installed, printed) = set_up(&[("id", "echo 0"), ("apk", "exit 1"), ("cmake", "")]);
    assert!(!installed && printed.contains("    apk add clang-dev\n"), "{printed}");

    assert_eq!(set_up(&[("cmake", ""), ("libclang.so", "")]), (true, String::new()));
}
