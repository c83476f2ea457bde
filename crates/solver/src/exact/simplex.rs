//! The dual simplex method to a feasible basis, and the primal one from there to an optimum.

use std::cmp::Reverse;

use actipm_lp::{Basis, BasisStatus, Bounds, Model, Side};

use super::dyadic::Dyadic;
use super::tableau::{Stop, Tableau};
use crate::parameters::MAX_STALLED_STEPS;

/// A line or a nonbasic position, and the side towards which its variable is to move.
pub(super) type Move = (usize, Side);

pub(super) struct Simplex<'a> {
    pub tableau: Tableau<'a>,
    pub bounds: Vec<Bounds>,
    pub statuses: Vec<BasisStatus>,
    stalled_steps: usize,
}

/// A candidate in a ratio test, at |`distance` / `rate`|.
struct Ratio<T> {
    distance: Dyadic,
    rate: Dyadic,
    variable: usize,
    choice: T,
}

/// The least ratio; of equal ones, the first variable's.
fn least<T>(ratios: impl Iterator<Item = Ratio<T>>) -> Option<Ratio<T>> {
    ratios.min_by(|a, b| {
        let order = (&a.distance * &b.rate).abs().compare((&b.distance * &a.rate).abs());
        order.then(a.variable.cmp(&b.variable))
    })
}

fn bound(bounds: Bounds, side: Side) -> f64 {
    if side == Side::Lower { bounds.lower } else { bounds.upper }
}

impl<'a> Simplex<'a> {
    /// Starts from as much of `start` as is independent, with rows for the rest.
    pub fn new(
        model: &Model,
        start: Option<&Basis>,
        mut tableau: Tableau<'a>,
    ) -> Result<Self, Stop> {
        let (m, n) = (model.row_count(), model.column_count());
        let wanted = |k: usize| {
            let basis = start?;
            if k < n { basis.columns.get(k) } else { basis.rows.get(k - n) }.copied()
        };
        let is_wanted = |k: usize| wanted(k) == Some(BasisStatus::Basic);
        // Short columns and short lines first, for less fill.
        let mut entering: Vec<_> = (0..n).filter(|&j| is_wanted(j)).collect();
        entering.sort_by_key(|&j| model.matrix().col(j).nnz());
        for j in entering {
            tableau.charge_step()?;
            let entries = |i: usize| tableau.lines[i].coefficients();
            let open = (0..m).filter(|&i| !is_wanted(tableau.basic[i]) && !entries(i)[j].is_zero());
            let length = |&i: &usize| entries(i).iter().filter(|entry| !entry.is_zero()).count();
            if let Some(line) = open.min_by_key(length) {
                tableau.pivot(line, j)?;
            }
        }
        let bounds = [model.column_bounds(), model.row_bounds()].concat();
        let statuses = vec![BasisStatus::Basic; n + m];
        let mut simplex = Self { tableau, bounds, statuses, stalled_steps: 0 };
        for position in 0..n {
            let variable = simplex.tableau.nonbasic[position];
            let bounds = simplex.bounds[variable];
            let side = wanted(variable).and_then(Side::of);
            let held = side.filter(|&side| bound(bounds, side).is_finite()).map(Side::status);
            simplex.place(position, held.unwrap_or(BasisStatus::nearest(bounds, 0.0)));
        }
        Ok(simplex)
    }

    /// A nonbasic variable's value; zero for a basic one.
    pub fn held_at(&self, variable: usize) -> f64 {
        self.statuses[variable].value(self.bounds[variable]).unwrap_or(0.0)
    }

    /// Gives the variable at the nonbasic `position` this status, and moves it there.
    fn place(&mut self, position: usize, status: BasisStatus) {
        let variable = self.tableau.nonbasic[position];
        let before = self.held_at(variable);
        self.statuses[variable] = status;
        if self.held_at(variable) != before {
            let step = Dyadic::of(self.held_at(variable)) - Dyadic::of(before);
            self.tableau.shift(position, &step);
        }
    }

    fn exchange(&mut self, (line, side): Move, position: usize) -> Result<(), Stop> {
        self.place(position, BasisStatus::Basic);
        self.tableau.pivot(line, position)?;
        self.place(position, side.status());
        Ok(())
    }

    fn can_move(&self, (position, side): Move) -> bool {
        let variable = self.tableau.nonbasic[position];
        !self.bounds[variable].is_fixed() && self.statuses[variable] != side.status()
    }

    /// The move of a nonbasic variable that lowers the objective, if it has one.
    fn descent(&self, position: usize) -> Option<Move> {
        let cost = &self.tableau.objective().coefficients()[position];
        let step = (position, Side::Lower.flipped_if(cost.is_negative()));
        (!cost.is_zero() && self.can_move(step)).then_some(step)
    }

    /// The bound that a line's variable is beyond, if any, and the numerator of how far.
    fn violation(&self, line: usize) -> Option<(Move, Dyadic)> {
        let bounds = self.bounds[self.tableau.basic[line]];
        [Side::Lower, Side::Upper].into_iter().find_map(|side| {
            let limit = Some(bound(bounds, side)).filter(|limit| limit.is_finite())?;
            let inside = self.tableau.lines[line].excess(limit).negated_if(side == Side::Upper);
            inside.is_negative().then_some(((line, side), inside))
        })
    }

    /// The steepest of (move, variable, log₂ of the slope), or in a stall the first variable's.
    fn choose(&self, all: impl Iterator<Item = (Move, usize, Option<isize>)>) -> Option<Move> {
        let is_stalled = self.stalled_steps >= MAX_STALLED_STEPS;
        let best = all.max_by_key(|&(_, k, slope)| (slope.filter(|_| !is_stalled), Reverse(k)));
        best.map(|(step, ..)| step)
    }

    fn record(&mut self, distance: &Dyadic) {
        self.stalled_steps = if distance.is_zero() { self.stalled_steps + 1 } else { 0 };
    }

    /// Reaches a feasible basis, or returns a violated bound that no move can approach.
    pub fn find_feasible(&mut self) -> Result<Option<Move>, Stop> {
        // The costs nearest to hand for which this basis is dual feasible.
        let costs = self.tableau.objective().coefficients().iter().enumerate();
        let costs =
            costs.map(|(position, cost)| match self.statuses[self.tableau.nonbasic[position]] {
                BasisStatus::Free => Dyadic::default(),
                status => cost.abs().negated_if(status == BasisStatus::AtUpper),
            });
        self.tableau.push_objective(&costs.collect::<Vec<_>>());
        let blocked = self.run_dual()?;
        self.tableau.lines.pop();
        Ok(blocked)
    }

    fn run_dual(&mut self) -> Result<Option<Move>, Stop> {
        self.stalled_steps = 0;
        loop {
            self.tableau.charge_step()?;
            let Tableau { lines, basic, nonbasic, .. } = &self.tableau;
            let violated = (0..basic.len()).filter_map(|line| self.violation(line));
            let Some((line, side)) = self.choose(violated.map(|(step, size)| {
                let line = &lines[step.0];
                let norm = line.coefficients().iter().chain([&line.denominator]).map(Dyadic::log2);
                (step, basic[step.0], size.log2().zip(norm.max().flatten()).map(|(a, b)| a - b))
            })) else {
                return Ok(None);
            };
            let rates = lines[line].coefficients().iter().enumerate();
            let helping = rates.filter(|&(position, rate)| {
                !rate.is_zero() && self.can_move((position, side.flipped_if(!rate.is_negative())))
            });
            let Some(entering) = least(helping.map(|(position, rate)| Ratio {
                distance: self.tableau.objective().coefficients()[position].clone(),
                rate: rate.clone(),
                variable: nonbasic[position],
                choice: position,
            })) else {
                return Ok(Some((line, side)));
            };
            self.record(&entering.distance);
            self.exchange((line, side), entering.choice)?;
        }
    }

    /// From a feasible basis, reaches an optimal one, or returns a move that nothing stops.
    pub fn optimise(&mut self) -> Result<Option<Move>, Stop> {
        self.stalled_steps = 0;
        loop {
            self.tableau.charge_step()?;
            let nonbasic = &self.tableau.nonbasic;
            let descents = (0..nonbasic.len()).filter_map(|position| self.descent(position));
            let sloped = descents.map(|step| (step, nonbasic[step.0], self.slope(step.0)));
            let Some((position, side)) = self.choose(sloped) else { return Ok(None) };
            let Some(first) = self.first_bound((position, side)) else {
                return Ok(Some((position, side)));
            };
            self.record(&first.distance);
            match first.choice {
                Some(leaving) => self.exchange(leaving, position)?,
                None => self.place(position, side.status()),
            }
        }
    }

    /// log₂ of the objective's slope along an edge, in the maximum norm, up to a constant.
    fn slope(&self, position: usize) -> Option<isize> {
        let lines = self.tableau.lines[..self.tableau.basic.len()].iter();
        let rates = lines.filter_map(|line| {
            Some(line.coefficients()[position].log2()? - line.denominator.log2()?)
        });
        Some(self.tableau.objective().coefficients()[position].log2()? - rates.fold(0, isize::max))
    }

    /// The bound that a move meets first: a basic variable's, or with no choice the mover's own.
    fn first_bound(&self, (position, side): Move) -> Option<Ratio<Option<Move>>> {
        let variable = self.tableau.nonbasic[position];
        let Bounds { lower, upper } = self.bounds[variable];
        let own = (upper - lower).is_finite().then(|| {
            let distance = Dyadic::of(upper) - Dyadic::of(lower);
            Ratio { distance, rate: Dyadic::ONE, variable, choice: None }
        });
        let lines = self.tableau.basic.iter().zip(&self.tableau.lines).enumerate();
        let others = lines.filter_map(|(index, (&variable, line))| {
            let rate = &line.coefficients()[position];
            let side = side.flipped_if(rate.is_negative());
            let limit = bound(self.bounds[variable], side);
            (!rate.is_zero() && limit.is_finite()).then(|| {
                let choice = Some((index, side));
                Ratio { distance: line.excess(limit), rate: rate.clone(), variable, choice }
            })
        });
        least(others.chain(own))
    }
}
