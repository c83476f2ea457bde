//! Quadratic programs, through the command and the library.

use actipm::*;

use crate::support::*;

const PAGE: &str = include_str!("../../../../docs/qp.md");

fn qp(name: &str) -> String {
    case(&format!("../qp/{name}"))
}

fn cases() -> Vec<Listed> {
    listed(&qp("expected.csv"), 19)
}

#[test]
fn each_case_has_its_result_and_an_exact_active_set() {
    for (file, status, objective, word) in cases() {
        let ran = run(&["solve", &qp(&file), "--json", "--values", "--explain", "--quiet"]);
        let json = ran.json();
        assert_eq!(json["status"], status, "{file}");
        assert_eq!(ran.code, if status == "refused" { 2 } else { 0 }, "{file}");
        assert!(ran.err.contains(&word) && ran.out.contains(&word), "{file}: {}", ran.err);
        assert_eq!(json["conflict"].is_array(), status == "infeasible", "{file}");
        assert_eq!(json["runaway"].is_array(), status == "unbounded", "{file}");
        let Some(objective) = objective else { continue };
        assert_near(&json["objective"], objective);
        assert!(json["is_exact"] == true && json["is_vertex"] == false, "{file}");
        for entry in list(&json["columns"]).iter().chain(list(&json["rows"])) {
            match entry["active_set"].as_str().unwrap() {
                "inactive" => assert_eq!(entry["dual"], 0.0, "{file}"),
                side => assert_eq!(entry["value"], entry[side], "{file}"),
            }
        }
    }
}

#[test]
fn a_bound_with_a_zero_multiplier_is_met_exactly() {
    let json = run(&["solve", &qp("zero-multiplier.lp"), "--json", "--values"]).json();
    assert!(json["columns"][1]["name"] == "x" && json["columns"][1]["value"] == 0.0, "{json}");
}

#[test]
fn predict_gives_each_case_its_status() {
    for (file, status, _, word) in cases() {
        let status = if status == "optimal" { "predicted" } else { &status };
        for flags in [&[][..], &["--check"]] {
            let ran = run(&[&["predict", &qp(&file), "--json"], flags].concat());
            assert_eq!(ran.json()["status"], status, "{file} {flags:?}");
            assert!(ran.out.contains(&word), "{file}: {}", ran.out);
            assert_eq!(ran.code, if status == "refused" { 2 } else { 0 }, "{file}");
        }
    }
}

#[test]
fn the_pages_example_prints_what_the_page_shows() {
    let blocks: Vec<_> =
        PAGE.split("```text\n").skip(1).map(|it| it.split("```").next().unwrap()).collect();
    assert!(std::fs::read_to_string(DISPATCH).unwrap().ends_with(blocks[1]));
    let folder = Folder::new();
    let ran = PAGE.lines().filter(|line| line.starts_with("actipm ") && line.contains(".lp"));
    let ran = ran.map(|line| {
        let placed =
            |word: &'static str| if word.ends_with("dispatch.lp") { DISPATCH } else { word };
        folder.run(&line.split(' ').skip(1).map(placed).collect::<Vec<_>>())
    });
    let ran: Vec<_> = ran.collect();
    assert!(ran.len() == 3 && ran.iter().all(|it| it.code == 0 && !it.err.contains("warning")));
    assert!(ran[0].out.starts_with(blocks[2]), "{}", ran[0].out);
}

#[test]
fn a_solution_file_has_the_active_set_and_starts_the_next_solve() {
    let folder = Folder::new();
    let changed = std::fs::read_to_string(DISPATCH).unwrap().replace("= 400", "= 410");
    for file in ["plan.csv", "plan.json"] {
        folder.run(&["solve", DISPATCH, "--solution", file]);
        let json = folder.feed(&["solve", "--json", "--start", file], &changed).json();
        // Gas rises by 10, at a cost that goes from 35 to 36.
        assert_near(&json["objective"], 7875.0 + 355.0);
        assert!(json["ipm_iterations"] == 0 && json["is_exact"] == true, "{json}");
    }
    assert!(folder.text("plan.csv").lines().next().unwrap().ends_with(",iterate,active_set"));
    let records = folder.csv("plan.csv");
    let named: Vec<_> = records[2..5].iter().map(|it| [&*it[1], &it[4], &it[9]]).collect();
    assert_eq!(named, [["coal", "", "upper"], ["gas", "", "inactive"], ["oil", "", "lower"]]);
}

#[test]
fn the_ipms_own_point_is_not_called_exact() {
    let ran = run(&["solve", DISPATCH, "--json", "--values", "--crossover", "off"]);
    let json = ran.json();
    assert!(json["status"] == "optimal" && json["is_exact"] == false, "{json}");
    assert!(json["message"].as_str().unwrap().contains("no exact active set"));
    assert!(json["active_bounds"].is_null() && json["columns"][0].get("active_set").is_none());
    assert!((json["objective"].as_f64().unwrap() - 7875.0).abs() < 1e-3);
}

#[test]
fn what_is_for_lps_is_refused_before_the_solve() {
    let folder = Folder::new();
    std::fs::write(folder.path("old.bas"), "NAME\n XU coal demand\nENDATA\n").unwrap();
    let refusals: [(_, &[&str], _); 9] = [
        ("solve", &["--basis", "new.bas"], "--basis needs a basis"),
        ("solve", &["--ranging"], "--ranging needs a basis"),
        ("solve", &["--start", "old.bas"], "holds only a basis"),
        ("solve", &["--method", "simplex"], "simplex is for linear programs"),
        ("solve", &["--method", "paper"], "paper is for linear programs"),
        ("solve", &["--ranking", "ratio"], "ranked is for linear programs"),
        ("predict", &["--method", "paper", "--lambda", "0"], "for linear programs"),
        ("predict", &["--predictor", "cutoff"], "--method large-scale"),
        ("predict", &["--lambda", "0.01"], "for linear programs"),
    ];
    for (command, flags, cause) in refusals {
        let ran = folder.run(&[&[command, DISPATCH, "--json"], flags].concat());
        assert!(ran.code == 2 && ran.json()["status"] == "refused", "{flags:?}");
        assert!(ran.err.contains(cause) && ran.err.contains("quadratic"), "{}", ran.err);
        assert!(!ran.err.contains("Presolved"), "{}", ran.err);
    }
    assert_eq!(folder.file_count(), 1);
}

#[test]
fn a_prediction_is_scored_against_the_exact_optimum() {
    let folder = Folder::new();
    let flags = ["predict", DISPATCH, "--json", "--plot", "scores.svg", "-o", "bounds.csv"];
    let json = folder.run(&flags).json();
    assert_eq!(list(&json["check"]).last().unwrap()["solver"]["correction_ratio"], 1.0);
    assert!(folder.text("scores.svg").contains("exact optimum"));
    let records = folder.csv("bounds.csv");
    assert!(records.iter().all(|it| it[0] == it[10]), "{records:?}");
    let active = records.iter().filter(|it| it[0] == "active").map(|it| [&*it[2], &it[3]]);
    assert_eq!(
        active.collect::<Vec<_>>(),
        [["coal", "upper"], ["oil", "lower"], ["demand", "equal"]]
    );
    let early = run(&["predict", DISPATCH, "--json", "--iteration", "2"]).json();
    assert!(early["ipm"] == "large-scale" && early["iteration"] == 2, "{early}");
}

#[test]
fn the_library_drops_q_nowhere() {
    let (model, limits) = (read(DISPATCH).unwrap().model, Limits::default());
    let refusals = [
        Stepper::new(&model, &PredictOptions::default()).err(),
        predict(&model, &PredictOptions::paper()).err(),
        ActualSet::of_model(&model, Reference::Simplex, &limits).err(),
    ];
    for error in refusals {
        assert!(
            matches!(&error, Some(Error::Setting(it)) if it.contains("quadratic")),
            "{error:?}"
        );
    }
    let early = PredictOptions::default().with_stop(Stop::Iteration(2));
    assert_eq!(predict(&model, &early).unwrap().iteration, 2);
}

#[test]
fn the_dual_of_a_qp_has_its_optimum() {
    for (file, _, objective, _) in cases() {
        let Some(objective) = objective else { continue };
        let dual = actipm_generators::dual(&read(qp(&file)).unwrap().model).unwrap();
        let found = solve(&dual, &SolveOptions::default()).unwrap().objective();
        assert_near(&found.expect(&file).into(), objective);
    }
}

#[test]
fn the_builder_takes_all_of_q() {
    let start = || ModelBuilder::minimize([0.0, 0.0]);
    let whole = start().hessian_compressed(&[0, 2, 3], &[0, 1, 0], &[2.0, 1.0, 1.0]);
    assert_eq!(whole.build().unwrap().objective(&[1.0, 3.0]), 4.0);
    for (builder, cause) in [
        (start().hessian_triplets(&[0, 1], &[0, 0], &[2.0, 1.0]), "not symmetric"),
        (start().hessian_triplets(&[2], &[2], &[1.0]), "of Q in row 2, column 2 lies outside"),
        (start().hessian_triplets(&[0], &[0], &[f64::NAN]), "of Q in row 0, column 0 is NaN"),
        (start().hessian_triplets(&[0], &[], &[1.0]), "0 indices"),
    ] {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
