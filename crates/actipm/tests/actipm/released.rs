//! The flags, JSON keys, CSV columns and stored files of each release.
//!
//! The binary of `ed6b7fd` wrote the files in `released/`, and that of each later release those in
//! the folder of its name, with the command lines here. They are never written again.

use std::fs;

use actipm::{BasisStatus, Point, Start};
use serde_json::Value;

use crate::support::{BAKERY, DISPATCH, Folder, INFEASIBLE, Ran, UNBOUNDED, assert_near, list};

/// The bakery with a new column and a new row, and without one of each.
const CHANGED: &str = "max\n 11 bread + 8 rolls + 20 cakes + 9 buns\nst\n \
    flour: 5 bread + 3 rolls + 2 cakes + 4 buns <= 120\n butter: rolls + 3 cakes + buns <= 35\n \
    oven: 2 bread + rolls + 4 cakes + buns <= 60\n shelf: bread + rolls + buns <= 28\nend\n";

/// Rounding has left a bound below zero, so that it has to give.
const ROUNDED: &str =
    "min\n x + 2 y\nst\n demand: x + y >= 400\nbounds\n x <= -1e-8\n y <= 500\nend\n";

fn stored(name: &str) -> String {
    format!("{}/tests/actipm/released/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// Runs `line` in a folder that holds the models.
fn run(line: &str) -> (Folder, Ran) {
    let folder = Folder::new();
    fs::copy(BAKERY, folder.path("bakery.lp")).unwrap();
    fs::copy(DISPATCH, folder.path("dispatch.lp")).unwrap();
    fs::write(folder.path("rounded.lp"), ROUNDED).unwrap();
    fs::copy(stored("240c094/qp.json"), folder.path("qp-start.json")).unwrap();
    fs::write(folder.path("infeasible.lp"), INFEASIBLE).unwrap();
    fs::write(folder.path("unbounded.lp"), UNBOUNDED).unwrap();
    fs::write(folder.path("changed.lp"), CHANGED).unwrap();
    fs::copy(stored("optimal.json"), folder.path("start.json")).unwrap();
    let ran = folder.run(&line.split(' ').collect::<Vec<_>>());
    (folder, ran)
}

/// The file `name` as released, and as `line` writes it today: to that path, or with `--json`.
fn then_and_now(line: &str, name: &str) -> (String, String) {
    let file = name.rsplit('/').next().unwrap();
    let now = match line.ends_with("--json") {
        true => run(line).1.out,
        false => run(&format!("{line} {file}")).0.text(file),
    };
    (fs::read_to_string(stored(name)).unwrap(), now)
}

#[derive(Clone, Copy, PartialEq)]
enum Kept {
    Values,
    /// For what may rightly change, such as times, counts of steps and the length of a ray.
    Types,
}

fn assert_holds(then: &Value, now: &Value, kept: Kept, place: &str) {
    match (then, kept) {
        (Value::Object(then), _) => then.iter().for_each(|(key, then)| {
            let place = format!("{place}.{key}");
            let kept = match key.as_str() {
                "status" | "method" | "is_vertex" | "is_exact" | "used" | "number" => Kept::Values,
                "iterate" => Kept::Types,
                _ => kept,
            };
            assert_holds(then, now.get(key).expect(&place), kept, &place);
        }),
        (Value::Array(then), Kept::Values) => {
            assert_eq!(then.len(), list(now).len(), "{place}");
            then.iter().zip(list(now)).for_each(|(then, now)| assert_holds(then, now, kept, place));
        }
        (Value::Array(then), Kept::Types) => {
            assert!(then.is_empty() || !list(now).is_empty(), "{place} is empty");
            if let Some(then) = then.first() {
                assert_holds(then, &now[0], kept, place);
            }
        }
        (Value::Number(then), Kept::Values) => assert_near(now, then.as_f64().unwrap()),
        (_, Kept::Values) => assert_eq!(then, now, "{place}"),
        (Value::Null, Kept::Types) => {}
        (_, Kept::Types) => {
            let kind = |value: &Value| (std::mem::discriminant(value), value.is_u64());
            assert_eq!(kind(then), kind(now), "{place}: {then} became {now}");
        }
    }
}

fn keys(json: &str) -> impl Iterator<Item = &str> {
    json.match_indices("\":").filter_map(|(end, _)| json[..end].rsplit('"').next())
}

#[test]
fn json_keeps_its_keys_in_order() {
    for (line, name, kept) in [
        ("solve bakery.lp --solution", "optimal.json", Kept::Values),
        ("solve infeasible.lp --solution", "infeasible.json", Kept::Types),
        ("solve unbounded.lp --solution", "unbounded.json", Kept::Types),
        ("solve bakery.lp --values --json", "solve.json", Kept::Types),
        ("predict bakery.lp --json", "predict.json", Kept::Types),
        ("predict bakery.lp --method paper --check --json", "predict-paper.json", Kept::Types),
        ("generate ts1 --output ts1.mps --json", "generate.json", Kept::Values),
        ("solve absent.lp --json", "refused.json", Kept::Types),
        (
            "solve bakery.lp --exit converged --ranging --solution",
            "dc96919/ranged.json",
            Kept::Values,
        ),
        ("solve bakery.lp --crossover off --solution", "dc96919/interior.json", Kept::Types),
        ("solve bakery.lp --ranging --json", "dc96919/solve.json", Kept::Types),
        ("solve bakery.lp --crossover off --json", "dc96919/solve-interior.json", Kept::Types),
        ("solve changed.lp --start start.json --json", "dc96919/solve-start.json", Kept::Types),
        ("solve bakery.lp --iteration-limit 1 --json", "dc96919/solve-limit.json", Kept::Types),
        ("solve infeasible.lp --explain --json", "dc96919/conflict.json", Kept::Types),
        ("solve unbounded.lp --explain --json", "dc96919/runaway.json", Kept::Types),
        ("predict bakery.lp --check --json", "dc96919/predict.json", Kept::Types),
        ("solve dispatch.lp --solution", "240c094/qp.json", Kept::Values),
        ("solve dispatch.lp --crossover off --solution", "240c094/qp-interior.json", Kept::Types),
        ("solve dispatch.lp --values --json", "240c094/solve-qp.json", Kept::Types),
        ("solve dispatch.lp --start qp-start.json --json", "240c094/solve-start.json", Kept::Types),
        ("solve bakery.lp --method simplex --json", "240c094/solve-simplex.json", Kept::Types),
        ("solve rounded.lp --json", "240c094/solve-rounded.json", Kept::Types),
        ("solve bakery.lp --solution", "240c094/optimal.json", Kept::Values),
        ("predict dispatch.lp --check --json", "240c094/predict.json", Kept::Types),
    ] {
        let (then, now) = then_and_now(line, name);
        let [old, new] = [&then, &now].map(|text| serde_json::from_str(text).expect(name));
        assert_holds(&old, &new, kept, name);
        let (mut seen, mut rest) = (std::collections::HashSet::new(), keys(&now));
        for key in keys(&then).filter(|key| seen.insert(*key)) {
            assert!(rest.any(|found| found == key), "{name}: {key} is out of order");
        }
    }
}

#[test]
fn csv_keeps_its_cells_in_place() {
    for (line, name) in [
        ("solve bakery.lp --solution", "optimal.csv"),
        ("predict bakery.lp --method paper --check --output", "predict-paper.csv"),
        ("predict bakery.lp --output", "predict.csv"),
        ("solve bakery.lp --exit converged --ranging --solution", "dc96919/ranged.csv"),
        ("predict bakery.lp --check --output", "dc96919/predict.csv"),
        ("solve dispatch.lp --solution", "240c094/qp.csv"),
        ("predict dispatch.lp --check --output", "240c094/predict.csv"),
    ] {
        let (then, now) = then_and_now(line, name);
        assert_eq!(then.lines().count(), now.lines().count(), "{name}");
        // The default predictor may improve, so only its header is held to.
        let rows = if name.ends_with("predict.csv") { 1 } else { usize::MAX };
        let header = then.lines().next().unwrap();
        for (then, now) in then.lines().zip(now.lines()).take(rows) {
            let mut cells = now.split(',');
            for (old, column) in then.split(',').zip(header.split(',')) {
                let new = cells.next().expect(name);
                match old.parse::<f64>() {
                    Ok(_) if column == "iterate" => assert!(new.parse::<f64>().is_ok(), "{now}"),
                    Ok(old) if old.is_finite() => assert_near(&new.parse().unwrap(), old),
                    _ => assert_eq!(old, new, "{name}: {now}"),
                }
            }
        }
    }
}

#[test]
fn basis_files_keep_their_words() {
    for name in ["optimal.bas", "optimal.highs"] {
        let (then, now) = then_and_now("solve bakery.lp --basis", name);
        assert!(then.split_whitespace().eq(now.split_whitespace()), "{name}:\n{now}");
    }
}

/// The start that a stored JSON file holds, taken from its keys one by one.
fn start_in(name: &str) -> Start {
    let file: Value = serde_json::from_str(&fs::read_to_string(stored(name)).unwrap()).unwrap();
    let all = |part: &str, key: &'static str| list(&file[part]).iter().map(move |it| &it[key]);
    let numbers = |part, key| all(part, key).map(|it| it.as_f64().unwrap()).collect();
    let statuses = |part| {
        let status = |word: &Value| match word.as_str()? {
            "basic" => Some(BasisStatus::Basic),
            "lower" => Some(BasisStatus::AtLower),
            _ => Some(BasisStatus::AtUpper),
        };
        all(part, "basis").map(status).collect::<Option<_>>()
    };
    let names = |part| all(part, "name").map(|it| it.as_str().unwrap().to_owned()).collect();
    Start::new(
        actipm::Names::new(names("columns"), names("rows")),
        statuses("columns").zip(statuses("rows")).map(|it| actipm::Basis::new(it.0, it.1)),
        Some(Point::new(numbers("columns", "value"), numbers("rows", "dual"))),
    )
    .with_iterate(Some(Point::new(numbers("columns", "iterate"), numbers("rows", "iterate"))))
}

#[test]
fn stored_solutions_open_whole() {
    for (file, stem, used) in [
        (BAKERY, "dc96919/ranged", "basis"),
        (BAKERY, "dc96919/interior", "point"),
        (DISPATCH, "240c094/qp", "active_set"),
        (DISPATCH, "240c094/qp-interior", "active_set"),
    ] {
        let model = actipm::read(file).unwrap().model;
        let optimum = actipm::solve(&model, &Default::default()).unwrap().objective().unwrap();
        let expected = start_in(&format!("{stem}.json"));
        assert_eq!(expected.basis.is_some(), used == "basis");
        for path in ["json", "csv"].map(|ending| stored(&format!("{stem}.{ending}"))) {
            let start = actipm::files::read_start_path(&path, &model, &Default::default()).unwrap();
            assert_eq!((&start.names, &start.basis), (&expected.names, &expected.basis), "{path}");
            let numbers = |start: &Start| -> Vec<f64> {
                let points = start.point.iter().chain(&start.iterate);
                points.flat_map(|it| [&it.values, &it.duals]).flatten().copied().collect()
            };
            assert_eq!(numbers(&start).len(), 2 * model.variables().count(), "{path}");
            for (found, expected) in numbers(&start).into_iter().zip(numbers(&expected)) {
                assert!((found - expected).abs() <= 1e-15 * expected.abs(), "{path}");
            }
            let found = crate::support::run(&["solve", file, "--json", "--start", &path]).json();
            assert_near(&found["objective"], optimum);
            assert!(
                found["start"]["used"] == used && list(&found["warnings"]).is_empty(),
                "{found}"
            );
        }
    }
}

/// One command a line. `a|b` stands for a run with each.
const FLAGS: &str = "\
--version|-V|--help|-h
solve|predict|generate --version|--help
solve|predict bakery.lp --time-limit 60 --max-unpacked-size 1MB --quiet|-q|--json
solve bakery.lp --method large-scale|default|paper|ranked|PAPER --lambda|--perturbation 1e-4
solve bakery.lp --values --threads 2 --memory-limit 1GiB --exit settled|converged
solve bakery.lp --basis b.bas|b.highs|b.hbas|b.basis|b.txt
solve bakery.lp --ranking ratio|trend
solve bakery.lp --start start.json --ranging --explain --no-prediction --iteration-limit 100
solve bakery.lp --crossover|--presolve on|off|OFF
solve bakery.lp --feasibility-tolerance|--gap-tolerance 1e-14|1e-2
predict bakery.lp --method large-scale --iteration|--mu 4
solve|predict bakery.lp --predictor paper|cutoff|x-below-s|tapia|identification|trend|all-active
solve|predict bakery.lp --method paper --phi 0.02 --eta 0.9 --zeta 0.4 --cutoff|--cut-off 1e-4
solve|predict bakery.lp --method paper --iteration|--iterations|--mu 4
predict bakery.lp --method best|default|paper --output|-o p.csv|p.json
predict bakery.lp --lambda|--perturbation|--phi|--eta|--zeta|--cutoff|--mu 0.01
predict bakery.lp --iteration 4
predict bakery.lp --plot p.svg|p.png
solve|predict bakery.lp|dispatch.lp --strict
solve bakery.lp --method simplex --start start.json --presolve on|off
solve dispatch.lp --start qp-start.json --values --explain --crossover on|off
predict dispatch.lp --check --plot p.svg
generate ts1|ts2|TS1 --seed 7 --index 2
generate ts1 --output|--out|-o g.mps|g.lp";

#[test]
fn every_flag_and_alias_is_accepted() {
    let longer = |starts: Vec<String>, word: &str| {
        let with = |start| word.split('|').map(move |choice| format!("{start} {choice}"));
        starts.iter().flat_map(with).collect()
    };
    for line in FLAGS.lines().flat_map(|line| line.split(' ').fold(vec![String::new()], longer)) {
        let ran = run(line.trim_start()).1;
        assert_eq!(ran.code, 0, "{line}: {}", ran.err);
    }
}
