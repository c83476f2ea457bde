//! What a run does to the files of an earlier one.

use std::fs;
use std::path::Path;

use anyhow::ensure;
use clap::Parser;
use exp_common::{Experiment, Options, Output, Problem, Scope, Set};

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
}

fn write(out: &Path, scope: Scope, files: &[(&str, &str)]) {
    let mut output = Output::new("test", out, scope).unwrap();
    files.iter().for_each(|(name, content)| output.text(name, *content));
    output.commit().unwrap();
}

fn read(out: &Path, name: &str) -> Option<String> {
    fs::read_to_string(out.join("results").join(name)).ok()
}

#[test]
fn a_partial_run_replaces_only_a_partial_one() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path();
    write(out, Scope::Partial, &[("a.csv", "1"), ("b.csv", "1")]);
    fs::write(out.join("results/notes.txt"), "mine").unwrap();
    write(out, Scope::Partial, &[("a.csv", "2")]);
    assert_eq!((read(out, "a.csv").unwrap(), read(out, "b.csv")), ("2".into(), None));
    write(out, Scope::Full, &[("a.csv", "3")]);
    write(out, Scope::Partial, &[("a.csv", "4")]);
    let contents = ["a.csv", "partial/a.csv", "notes.txt"].map(|name| read(out, name).unwrap());
    assert_eq!(contents, ["3", "4", "mine"]);
}

#[test]
fn a_run_that_cannot_write_everything_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), Scope::Full, &[("a.csv", "old")]);
    let mut output = Output::new("test", folder.path(), Scope::Full).unwrap();
    output.text("a.csv", "new");
    output.text("no/such/folder.csv", "new");
    assert!(output.commit().is_err());
    assert_eq!(read(folder.path(), "a.csv").unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path().join("results")).unwrap().count(), 2);
}

#[test]
fn errors_and_panics_are_counted_and_the_rest_go_on() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().to_str().unwrap();
    let options = Arguments::parse_from(["", "--count", "4", "--out", out]).options;
    let mut run = Experiment::start("test", &options, &[Set::Ts1]).unwrap();
    let names = run.map(&run.problems(), |problem, _| {
        assert!(!problem.name.ends_with('1'));
        ensure!(!problem.name.ends_with('2'), "no luck");
        Ok(problem.name.clone())
    });
    assert_eq!(names, ["ts1-s1-000", "ts1-s1-003"]);
    assert_eq!(run.failures().len(), 2);
    run.finish("").unwrap();
    assert!(read(folder.path(), "test_failures.csv").unwrap().contains("ts1,ts1-s1-002,no luck"));
}

#[test]
fn file_names_become_distinct_plain_names() {
    let paths = ["a/x.mps.gz", "b/x.lp", "=1+1.mps", "line\nbreak.lp", ".mps"].map(Into::into);
    let names: Vec<_> =
        Problem::files(Set::User, &paths).unwrap().into_iter().map(|p| p.name).collect();
    assert_eq!(names, ["x", "x (2)", "'=1+1", "line break", ".mps"]);
}
