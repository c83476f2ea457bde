//! What an exact optimum says of each bound.

use actipm_lp::{InteriorSolution, Limits, Model, Point, Scaling, Side, Variable};
use actipm_solver::{SolveOptions, solve_with};
use anyhow::{Result, bail};
use exp_common::label::{Label, ZERO};

/// The labels of every finite bound that is not an equality.
pub struct Truth(Vec<[Option<Label>; 2]>);

impl Truth {
    /// From the solver's exact finish.
    pub fn by_solver(model: &Model, limits: &Limits) -> Result<Self> {
        let options = SolveOptions::default().with_limits(limits.clone());
        let report = solve_with(model, &options, |_| {})?;
        match report.active_set_solution() {
            Some(it) => {
                Ok(Self::of(model, [&it.values, &it.activities], [&it.reduced_costs, &it.duals]))
            }
            None if report.interior().is_some() => bail!("the solver found no exact optimum"),
            None => bail!("the solver ended as {:?}", report.status()),
        }
    }

    /// From an optimum that is known.
    pub fn at(model: &Model, optimum: Point) -> Self {
        let it = InteriorSolution::new(model, &Scaling::new(model), optimum);
        Self::of(model, [&it.values, &it.activities], [&it.reduced_costs, &it.duals])
    }

    fn of(model: &Model, values: [&[f64]; 2], multipliers: [&[f64]; 2]) -> Self {
        let (values, multipliers, scaling) =
            (values.concat(), multipliers.concat(), Scaling::new(model));
        let labels =
            model.variables().zip(scaling.units()).enumerate().map(|(v, (variable, unit))| {
                let bounds = model.bounds(variable);
                let pull = model.sense().sign() * multipliers[v] * unit * scaling.objective();
                let label = |bound: f64, inward: f64| match inward * (values[v] - bound) {
                    distance if distance > ZERO * (unit + bound.abs()) => Label::Off,
                    _ if inward * pull > ZERO => Label::Binding,
                    _ => Label::Degenerate,
                };
                [(bounds.lower, 1.0), (bounds.upper, -1.0)].map(|(bound, inward)| {
                    (bound.is_finite() && !bounds.is_fixed()).then(|| label(bound, inward))
                })
            });
        Self(labels.collect())
    }

    pub fn label(&self, model: &Model, variable: Variable, side: Side) -> Option<Label> {
        self.0[model.position(variable)][side as usize]
    }

    pub fn labels(&self) -> impl Iterator<Item = Label> {
        self.0.iter().flatten().flatten().copied()
    }
}

#[cfg(test)]
mod tests {
    use actipm_generators::{RandomQpSet, generate_qp};

    use super::*;

    #[test]
    fn the_solver_finds_the_labels_that_a_problem_was_built_with() {
        let made = generate_qp(RandomQpSet::Qts2, 1, 0);
        let [x, y] = [&made.x, &made.y].map(|it| it.as_slice().to_vec());
        let known = Truth::at(&made.model, Point::new(x, y));
        let found = Truth::by_solver(&made.model, &Limits::default()).unwrap();
        for (j, (known, found)) in known.labels().zip(found.labels()).enumerate() {
            let expected = [(made.x[j], Label::Off), (made.s[j], Label::Binding)];
            assert_eq!(
                known,
                expected.iter().find(|it| it.0 > 0.0).map_or(Label::Degenerate, |it| it.1)
            );
            // y is not unique, and so neither is the set of positive multipliers.
            assert_eq!(found == Label::Off, known == Label::Off, "column {j}");
        }
    }
}
