//! Figures 9 to 11: relative performance profiles.

use super::{Named, Set, distinct};
use crate::{Axis, Color, Figure, Panel, Series};

/// With more bars than this, names would not be legible.
const MAX_NAMED: usize = 60;

#[derive(serde::Deserialize)]
pub(super) struct Row {
    set: Set,
    problem: String,
    relative_iterations: f64,
}

fn profile(set: Set, mut rows: Vec<&Row>) -> Figure {
    rows.sort_by(|a, b| b.relative_iterations.abs().total_cmp(&a.relative_iterations.abs()));
    let label = "Problems, by decreasing height";
    let (x, first) = match set.is_random() || rows.len() > MAX_NAMED {
        true => (Axis::integer(label), 1),
        false => (Axis::categories(label, rows.iter().map(|row| row.problem.clone()).collect()), 0),
    };
    let bars = |label, color, sign: f64| {
        let all = (first..).map(f64::from).zip(rows.iter().map(|row| row.relative_iterations));
        Series::bars(label, color, 0.75, all.filter(|bar| sign * bar.1 > 0.0))
    };
    let panel = Panel::new(x, Axis::linear("−log₂ (perturbed / unperturbed)"))
        .with(bars("Perturbed (Alg. 6.1) needs fewer", Color::BLUE, 1.0))
        .with(bars("Unperturbed (Alg. 6.2) needs fewer", Color::RED, -1.0));
    Figure::new(format!("Simplex iterations after crossover: {}", set.title()), [panel])
}

pub(super) fn figures(rows: &[Row]) -> Named {
    let figure = |set: Set| {
        let own = rows.iter().filter(|row| row.set == set).collect();
        (set.stem([9, 10, 11], "crossover"), profile(set, own))
    };
    distinct(rows.iter().map(|row| row.set)).into_iter().map(figure).collect()
}
