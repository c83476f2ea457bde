//! Steps through Algorithm 6.1, and counts the pivots that HiGHS needs from each iterate's basis.
//!
//! `cargo run -p actipm --example warm_start`

use actipm::{PredictOptions, RandomSet, SolveOptions, Stepper};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = actipm::generate(RandomSet::Ts1, actipm::DEFAULT_SEED, 0);
    let mut stepper = Stepper::new(&model, &PredictOptions::paper())?;
    println!("iteration        mu  pivots from the paper's basis  from the ranked basis");
    while let Some(iterate) = stepper.step()? {
        let (iteration, mu) = (iterate.iteration, iterate.mu);
        let pivots = |basis| {
            let report = actipm::warm_start(&model, &basis, &SolveOptions::default());
            report.map(|report| report.statistics().simplex_iterations)
        };
        let (paper, ranked) = (pivots(stepper.paper_basis()?)?, pivots(stepper.ranked_basis()?)?);
        println!("{iteration:>9}  {mu:>8.1e}  {paper:>29}  {ranked:>21}");
    }
    Ok(())
}
