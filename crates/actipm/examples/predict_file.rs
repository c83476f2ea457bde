//! Reads a model and lists the bounds that are predicted active. It needs no HiGHS.
//!
//! `cargo run -p actipm --example predict_file -- [FILE]`

use actipm::{Activity, PredictOptions};

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/bakery.lp");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = actipm::read(std::env::args_os().nth(1).unwrap_or(SAMPLE.into()))?;
    file.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    let prediction = actipm::predict(&file.model, &PredictOptions::default())?;
    println!("active after {} iterations:", prediction.iteration);
    for bound in prediction.with_activity(Activity::Active) {
        println!("  {} at {}", file.model.describe(bound.variable), bound.value);
    }
    Ok(())
}
