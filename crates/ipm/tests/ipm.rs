//! The two steppers on small and public problems.

use actipm_ipm::{
    Factoring, InteriorMethod, IpmError, Perturbation, PerturbedIpm, PredictorCorrector,
    standardize,
};
use actipm_lp::{Model, NoOptimum};

fn read(text: &str) -> Model {
    actipm_formats::read(text.as_bytes(), "test", &Default::default()).unwrap().model
}

/// A free, a boxed, an upper-bounded and a fixed column, a ranged row and a dependent row. The
/// optimum is 13.5, at (a, b, c, d, e) = (−1, 4, 2, 1, 0.5).
const EVERY_BOUND: &str = "max\n a + 3 b + c + e\nst\n one: a + b + d = 4\n twice: 2 a + 2 b + 2 d = 8\n \
    range: -5 <= c + 2 e - a <= 4\nbounds\n a free\n 1 <= b <= 4\n -inf <= c <= 2\n d = 1\nend";

#[test]
fn both_methods_converge_with_every_kind_of_bound() {
    let model = read(EVERY_BOUND);
    let mut large = PredictorCorrector::new(&model, 0.0, &Factoring::default()).unwrap();
    let last = (0..20).map(|_| large.step().unwrap()).find(|progress| progress.error() < 1e-8);
    assert!((last.unwrap().primal_objective + 13.5).abs() < 1e-6, "{last:?}");

    let standardized = standardize(&model).unwrap();
    // Two of the three rows, and one for each of the two upper bounds with a finite lower one.
    assert_eq!(standardized.form().row_count(), 4);
    let mut paper = PerturbedIpm::new(standardized.form(), Perturbation::NONE).unwrap();
    assert!((0..40).any(|_| paper.step().unwrap().relative_residual < 1e-8));
    let objective = standardized.form().costs().dot(&paper.iterate().x) + standardized.offset();
    assert!((objective + 13.5).abs() < 1e-6, "{objective}");
}

#[test]
fn contradictions_are_errors() {
    let contradiction = read("min\n x\nst\n x + y = 1\n 2 x + 2 y = 3\nend");
    assert_eq!(standardize(&contradiction).unwrap_err(), IpmError::InconsistentRows);
    let empty = read("min\n x\nst\n x >= 1\n never: 0 x = 2\nend");
    assert_eq!(standardize(&empty).unwrap_err(), NoOptimum::Infeasible("row never".into()).into());
}

#[test]
fn a_large_scale_step_allocates_nothing() {
    let problems = actipm_testdata::problems("allocation in the IPM's loop", "netlib/");
    // A simplicial factor, a supernodal one, and one with dense columns kept.
    let chosen = problems
        .iter()
        .filter(|p| ["/ganges.", "/degen3.", "/fit1p."].iter().any(|name| p.file.contains(name)));
    for problem in chosen {
        let model = actipm_formats::read_path(&problem.path, &Default::default()).unwrap().model;
        let mut ipm = PredictorCorrector::new(&model, 0.0, &Factoring::default()).unwrap();
        let counted =
            allocation_counter::measure(|| assert!((0..8).all(|_| ipm.advance().is_ok())));
        assert_eq!(counted.count_total, 0, "{}", problem.file);
    }
}

/// On about one in ten of these, some x + λ rounds to zero on the way.
#[test]
fn perturbed_runs_get_past_the_last_digit_of_lambda() {
    for index in 0..60 {
        let form = actipm_generators::generate(actipm_generators::RandomSet::Ts1, 1, index).form;
        let mut ipm = PerturbedIpm::new(&form, Perturbation::PAPER).unwrap();
        assert!((0..40).any(|_| ipm.step().unwrap().mu < 1e-9), "problem {index}");
    }
}
