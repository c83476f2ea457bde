//! Names from a file stay text.

use std::fs;

use serde_json::Value;

use crate::support::*;

const NAMES: [&str; 4] = ["=1+1", "a,\"b\"", "<b>&amp;", "e\u{1b}[2J\u{9b}\u{7f}"];
const FILE: &str = "<i>&\u{1b}.mps";

fn folder() -> Folder {
    let columns: String = NAMES.map(|name| format!(" {name} -cost 1 @row 1\n")).concat();
    let text = format!(
        "NAME \u{1b}m\nROWS\n N -cost\n G @row\nCOLUMNS\n{columns}RHS\n b @row 1\nENDATA\n"
    );
    let folder = Folder::new();
    fs::write(folder.path(FILE), text).unwrap();
    folder
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let folder = folder();
    for flags in
        [&["solve"][..], &["solve", "--json", "--values"], &["predict"], &["predict", "--json"]]
    {
        let ran = folder.run(&[flags, &[FILE]].concat());
        assert!(ran.code == 0 && ran.out.contains("[2J"), "{}", ran.err);
        assert!(!(ran.out + &ran.err).contains(|c: char| c.is_control() && c != '\n'), "{flags:?}");
    }
    assert!(!folder.run(&["solve", "missing\u{1b}"]).err.contains('\u{1b}'));
}

#[test]
fn json_gives_the_names_back_and_csv_runs_no_formula() {
    let folder = folder();
    folder.run(&["solve", FILE, "--solution", "s.json"]);
    let json: Value = serde_json::from_str(&folder.text("s.json")).unwrap();
    assert_eq!(
        list(&json["columns"]).iter().map(|it| it["name"].clone()).collect::<Vec<_>>(),
        NAMES
    );

    folder.run(&["solve", FILE, "--solution", "s.csv"]);
    let names: Vec<_> = folder.csv("s.csv").into_iter().map(|row| row[1].clone()).collect();
    assert_eq!(names, ["optimal", "'-cost", "'=1+1", NAMES[1], NAMES[2], NAMES[3], "'@row"]);

    folder.run(&["predict", FILE, "--output", "p.csv"]);
    let mut names: Vec<_> = folder.csv("p.csv").into_iter().map(|row| row[2].clone()).collect();
    names.sort();
    assert_eq!(names, ["'=1+1", "'@row", NAMES[2], NAMES[1], NAMES[3]]);
}

#[test]
fn the_plot_is_well_formed_with_the_files_name_as_text() {
    let folder = folder();
    assert_eq!(folder.run(&["predict", FILE, "--plot", "p.svg"]).code, 0);
    let svg = folder.text("p.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts: String = document.descendants().filter_map(|node| node.text()).collect();
    assert!(texts.contains("<i>&") && texts.contains("Correction ratio"), "{texts}");
}
