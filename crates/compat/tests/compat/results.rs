//! The columns of `results/*.csv` as released.

use std::fs;
use std::path::Path;

/// Each line is a file's name, a space, and its header.
const HEADERS: &str = include_str!("results.txt");

#[test]
fn each_result_file_starts_with_its_released_columns() {
    let results = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../results");
    for (name, released) in HEADERS.lines().map(|line| line.split_once(' ').unwrap()) {
        let text = fs::read_to_string(results.join(name)).expect(name);
        let header = text.lines().next().unwrap_or_default();
        assert!(format!("{header},").starts_with(&format!("{released},")), "{name}: {header}");
    }
}
