//! A fraction-free tableau (Edmonds, Bareiss): each number in it is a determinant of the data, so
//! every division is exact and no common divisor is ever sought.
//!
//! Variables are numbered with the columns first, then the rows' activities.

use std::mem::take;

use actipm_lp::{Halt, Limits, Model};

use super::dyadic::Dyadic;
use crate::parameters::{ENTRY_WORK, SCAN_WORK, WORD_PRODUCT};

/// Why there is no verdict.
pub(super) enum Stop {
    Halted(Halt),
    WorkSpent,
}

/// A basic variable or an objective, as a linear function of the nonbasic variables.
pub(super) struct Line {
    /// The numerator of each nonbasic variable's coefficient, then that of the current value.
    numerators: Vec<Dyadic>,
    /// The basis's determinant when the line last changed, without its sign.
    pub denominator: Dyadic,
}

impl Line {
    pub fn coefficients(&self) -> &[Dyadic] {
        &self.numerators[..self.numerators.len() - 1]
    }

    pub fn value(&self) -> &Dyadic {
        &self.numerators[self.numerators.len() - 1]
    }

    /// The numerator of the value less a finite `bound`.
    pub fn excess(&self, bound: f64) -> Dyadic {
        self.value().clone() - &Dyadic::of(bound) * &self.denominator
    }

    /// Puts `solved` in place of the nonbasic variable at `position`; returns the work.
    fn substitute(&mut self, position: usize, solved: &Line) -> u64 {
        let factor = take(&mut self.numerators[position]);
        let mut work = 0;
        for (entry, other) in self.numerators.iter_mut().zip(&solved.numerators) {
            if !(entry.is_zero() && other.is_zero()) {
                work += entry.words() * solved.denominator.words() + factor.words() * other.words();
                let sum = &*entry * &solved.denominator + &factor * other;
                *entry = sum.divided_exactly(&self.denominator);
                work += ENTRY_WORK + entry.words() * self.denominator.words();
            }
        }
        self.denominator = solved.denominator.clone();
        work
    }
}

pub(super) struct Tableau<'a> {
    /// A line for each basic variable, then the objectives.
    pub lines: Vec<Line>,
    pub basic: Vec<usize>,
    pub nonbasic: Vec<usize>,
    determinant: Dyadic,
    work_left: &'a mut f64,
    limits: &'a Limits,
}

impl<'a> Tableau<'a> {
    /// The rows basic, every column at zero, and the objective as one to minimise.
    pub fn new(model: &Model, limits: &'a Limits, work_left: &'a mut f64) -> Self {
        let (m, n) = (model.row_count(), model.column_count());
        let mut lines = vec![vec![Dyadic::default(); n + 1]; m];
        model.matrix().triplet_iter().for_each(|(i, j, &entry)| lines[i][j] = Dyadic::of(entry));
        let objective = model.costs().iter().copied().chain([model.offset()]);
        lines.push(objective.map(|cost| Dyadic::of(model.sense().sign() * cost)).collect());
        let line = |numerators| Line { numerators, denominator: Dyadic::ONE };
        Self {
            lines: lines.into_iter().map(line).collect(),
            basic: (n..n + m).collect(),
            nonbasic: (0..n).collect(),
            determinant: Dyadic::ONE,
            work_left,
            limits,
        }
    }

    /// The objective that was added last.
    pub fn objective(&self) -> &Line {
        &self.lines[self.lines.len() - 1]
    }

    /// Adds an objective with these costs on the nonbasic variables.
    pub fn push_objective(&mut self, costs: &[Dyadic]) {
        let scaled = costs.iter().map(|cost| cost * &self.determinant);
        let numerators = scaled.chain([Dyadic::default()]).collect();
        self.lines.push(Line { numerators, denominator: self.determinant.clone() });
    }

    /// Charges for one step of the simplex method, apart from its pivot.
    pub fn charge_step(&mut self) -> Result<(), Stop> {
        let (m, n) = (self.lines.len() as u64, self.nonbasic.len() as u64);
        self.charge(SCAN_WORK * m * n + (m + n) * (ENTRY_WORK + self.determinant.words().pow(2)))
    }

    fn charge(&mut self, work: u64) -> Result<(), Stop> {
        *self.work_left -= WORD_PRODUCT * work as f64;
        self.limits.check().map_err(Stop::Halted)?;
        if *self.work_left < 0.0 { Err(Stop::WorkSpent) } else { Ok(()) }
    }

    /// Moves the nonbasic variable at `position` by `step`.
    pub fn shift(&mut self, position: usize, step: &Dyadic) {
        for Line { numerators, .. } in &mut self.lines {
            let change = &numerators[position] * step;
            if let Some(value) = numerators.last_mut() {
                *value = take(value) + change;
            }
        }
    }

    /// Exchanges the basic variable of `line` with the nonbasic one at `position`. The nonbasic
    /// one must be at zero, and the other is left at zero.
    pub fn pivot(&mut self, line: usize, position: usize) -> Result<(), Stop> {
        let Line { mut numerators, denominator } = self.lines.remove(line);
        if denominator != self.determinant {
            for entry in numerators.iter_mut().filter(|entry| !entry.is_zero()) {
                *entry = (&*entry * &self.determinant).divided_exactly(&denominator);
            }
        }
        let pivot = std::mem::replace(&mut numerators[position], -take(&mut self.determinant));
        self.determinant = pivot.abs();
        let numerators = numerators.into_iter().map(|entry| entry.negated_if(!pivot.is_negative()));
        let solved = Line { numerators: numerators.collect(), denominator: pivot.abs() };
        for other in 0..self.lines.len() {
            if !self.lines[other].numerators[position].is_zero() {
                let work = self.lines[other].substitute(position, &solved);
                self.charge(work)?;
            }
        }
        self.lines.insert(line, solved);
        std::mem::swap(&mut self.basic[line], &mut self.nonbasic[position]);
        Ok(())
    }
}
