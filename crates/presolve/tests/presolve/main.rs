//! Each reduction on a small model, and the ways back.

mod implied_bounds;
mod planted;
mod quadratic;
mod random;
mod rays;
mod rules;

use actipm_lp::{Model, Solution};
use actipm_native::{Algorithm, Highs, RunStatus, Setting};

fn by_highs(model: &Model, algorithm: Algorithm) -> Solution {
    let mut highs = Highs::new(model).unwrap();
    let run = highs.configure(&[Setting::NoPresolve, Setting::Algorithm(algorithm)]).unwrap().run();
    assert_eq!(run.status, RunStatus::Optimal);
    highs.solution(model)
}

fn read(text: &str) -> Model {
    let text = text.replace(';', "\n ") + "\nend\n";
    actipm_formats::read(text.as_bytes(), "test", &Default::default()).unwrap().model
}
