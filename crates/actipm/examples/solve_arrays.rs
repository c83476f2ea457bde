//! Builds a transport problem from sparse arrays, and solves it.
//!
//! `cargo run -p actipm --example solve_arrays`

use actipm::{Bounds, ModelBuilder, SolveOptions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let supplies = [30.0, 25.0].map(Bounds::at_most);
    let demands = [20.0, 28.0].map(Bounds::at_least);
    let model = ModelBuilder::minimize([4.0, 6.0, 5.0, 3.0])
        .column_names(["north_to_a", "north_to_b", "south_to_a", "south_to_b"])
        .row_names(["north", "south", "a", "b"])
        .row_bounds([supplies, demands].concat())
        .compressed_columns(&[0, 2, 4, 6, 8], &[0, 2, 0, 3, 1, 2, 1, 3], &[1.0; 8])
        .build()?;
    let report = actipm::solve(&model, &SolveOptions::default())?;
    let solution = report.solution().ok_or(format!("ended as {:?}", report.status()))?;
    println!("cost {}", solution.objective);
    for (j, value) in solution.values.iter().enumerate() {
        println!("{} = {value}", model.column_name(j));
    }
    for (i, dual) in solution.duals.iter().enumerate() {
        println!("dual of {} = {dual}", model.row_name(i));
    }
    Ok(())
}
