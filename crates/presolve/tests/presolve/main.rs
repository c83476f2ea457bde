//! Each reduction on a small model, and the ways back.

mod rays;
mod rules;

use actipm_lp::Model;

fn read(text: &str) -> Model {
    let text = text.replace(';', "\n ") + "\nend\n";
    actipm_formats::read(text.as_bytes(), "test", &Default::default()).unwrap().model
}
