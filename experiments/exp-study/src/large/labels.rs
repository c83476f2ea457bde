//! What an optimal vertex proves of each bound.

use actipm_lp::sparse::entries;
use actipm_lp::{Model, Scaling, Side, Solution};
use exp_common::label::{Label, ZERO};

/// The labels of a variable's lower and upper bound. An infinite bound has none, nor has an equality.
pub type Sides = [Option<Label>; 2];

/// The labels of each column, then of each row.
pub fn of_vertex(model: &Model, vertex: &Solution) -> Vec<Sides> {
    let (n, scaling) = (model.column_count(), Scaling::new(model));
    let values = [&vertex.values[..], &vertex.activities].concat();
    let duals = [&vertex.reduced_costs[..], &vertex.duals].concat();
    let mut value_sizes: Vec<_> = scaling.units().collect();
    let mut dual_sizes: Vec<_> =
        scaling.units().map(|unit| (unit * scaling.objective()).recip()).collect();
    for (j, cost) in model.costs().iter().enumerate() {
        dual_sizes[j] += cost.abs();
        for (i, entry) in entries(model.matrix(), j) {
            value_sizes[n + i] += (entry * vertex.values[j]).abs();
            dual_sizes[j] += (entry * vertex.duals[i]).abs();
        }
    }
    let sides = model.variables().enumerate().map(|(v, variable)| {
        let bounds = model.bounds(variable);
        [(Side::Lower, 1.0), (Side::Upper, -1.0)].map(|(side, inward)| {
            let bound = bounds.side(side);
            if bounds.is_fixed() || bound.is_infinite() {
                None
            } else if inward * (values[v] - bound) > ZERO * (value_sizes[v] + bound.abs()) {
                Some(Label::Off)
            } else if inward * model.sense().sign() * duals[v] > ZERO * dual_sizes[v] {
                Some(Label::Binding)
            } else {
                Some(Label::Degenerate)
            }
        })
    });
    sides.collect()
}

#[cfg(test)]
mod tests {
    use actipm_lp::sparse::ColumnBuilder;
    use actipm_lp::{Bounds, Sense};
    use actipm_solver::{SolveOptions, solve_with};

    use super::Label::{Binding, Degenerate, Off};
    use super::*;

    #[test]
    fn labels_do_not_depend_on_the_units() {
        // max x − y with x ≤ 1 as a row, 0 ≤ x ≤ 3, y ≥ 0, z = 2, and 0 ≤ w ≤ 1 in nothing.
        for (row, cost) in [(1.0, 1.0), (1e-12, 1e-12), (1e10, 1e-11), (1e-11, 1e12)] {
            let mut matrix = ColumnBuilder::with_capacity(1);
            matrix.push([(0, row)]);
            (0..3).for_each(|_| matrix.push([]));
            let columns = [(0.0, 3.0), (0.0, f64::INFINITY), (2.0, 2.0), (0.0, 1.0)];
            let columns = columns.map(|(lower, upper)| Bounds::new(lower, upper)).to_vec();
            let (costs, rows) = (vec![cost, -cost, 0.0, 0.0], vec![Bounds::at_most(row)]);
            let model = Model::new(matrix.finish(1), costs, columns, rows).unwrap();
            let model = model.with_sense(Sense::Maximize);
            let report = solve_with(&model, &SolveOptions::default(), |_| {}).unwrap();
            let labels = of_vertex(&model, report.solution().unwrap());
            assert_eq!(labels[..3], [[Some(Off); 2], [Some(Binding), None], [None; 2]]);
            assert!(labels[3].contains(&Some(Degenerate)) && labels[3].contains(&Some(Off)));
            assert_eq!(labels[4], [None, Some(Binding)]);
        }
    }
}
