//! The primal pushes, a batch at a time.
//!
//! The variables of a batch move together, each from its value to its goal, as the share of the way
//! that is *left* falls from one to zero. One solve gives the basic variables' paths. When one of
//! them reaches a bound, a variable of the batch takes its place, and the rest go on. So only a push
//! that pivots costs solves of its own, and moves that cancel cause no pivot.

use actipm_lp::{BasisStatus, Bounds};
use actipm_simplex::Tableau;

use crate::batch::Batch;
use crate::parameters::{BATCH_CREDIT, BATCH_RETRY, OVERSHOOT, work};
use crate::ratio::{Bounded, RatioTest};

/// A basic variable, whose value is `end − left · rate`.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Path {
    end: f64,
    rate: f64,
    bounds: Bounds,
}

impl Path {
    /// The bound that it moves towards.
    #[inline]
    fn bound(&self) -> f64 {
        if self.rate > 0.0 { self.bounds.upper } else { self.bounds.lower }
    }

    #[inline]
    fn ends_outside(&self) -> bool {
        (self.end > self.bounds.upper + OVERSHOOT) | (self.end < self.bounds.lower - OVERSHOOT)
    }

    /// What is left when it has overshot its bound. Of the variables that reach their bounds together,
    /// the fastest thus comes first, as in Harris's test.
    #[inline]
    fn left_at_overshoot(&self) -> f64 {
        (self.end - self.bound() - OVERSHOOT.copysign(self.rate)) / self.rate
    }

    /// Stays where it is, with so much `left`.
    fn stop(&mut self, left: f64) {
        (self.end, self.rate) = (self.bounds.clamp(self.end - left * self.rate), 0.0);
    }
}

/// The positions whose paths may end outside their bounds.
struct Blockers {
    positions: Vec<u32>,
    is_listed: Vec<bool>,
}

impl Blockers {
    #[inline]
    fn watch(&mut self, position: usize, path: &Path) {
        if path.ends_outside() & !self.is_listed[position] {
            self.is_listed[position] = true;
            self.positions.push(position as u32);
        }
    }

    /// The first to reach its bound. Those that no longer will are forgotten.
    fn first(&mut self, paths: &[Path]) -> Option<usize> {
        let (mut first, mut most_left) = (None, 0.0);
        self.positions.retain(|&position| {
            let (position, path) = (position as usize, &paths[position as usize]);
            let left = path.left_at_overshoot();
            let blocks = left > 0.0 && path.rate != 0.0;
            if blocks && left > most_left {
                (first, most_left) = (Some(position), left);
            }
            self.is_listed[position] = blocks;
            blocks
        });
        first
    }
}

/// The finite bound nearest to a value, or zero if it has none.
pub(crate) fn resting_value(Bounded { value, bounds }: Bounded) -> f64 {
    BasisStatus::nearest(bounds, value).value(bounds).unwrap_or(0.0)
}

/// Puts a variable at rest, and returns how far that is.
fn rest(variable: &mut Bounded) -> f64 {
    let goal = resting_value(*variable);
    goal - std::mem::replace(&mut variable.value, goal)
}

/// Only the `values` of nonbasic variables are kept up to date.
pub(crate) struct PrimalPushes<'a> {
    tableau: &'a mut Tableau,
    values: &'a mut [Bounded],
    /// By position.
    paths: Vec<Path>,
    /// The positions that the batch has moved, some of them twice.
    moved: Vec<u32>,
    blockers: Blockers,
    batch: Batch,
    /// The work that batches have saved. Each of their pivots takes a row of B⁻¹, which a single push
    /// does without, so they are used only while this is not negative.
    credit: f64,
    test: RatioTest,
}

impl<'a> PrimalPushes<'a> {
    /// A variable with a reduced cost among the `duals` has to stay where it is.
    pub fn new(tableau: &'a mut Tableau, values: &'a mut [Bounded], duals: &[f64]) -> Self {
        let path = |&v: &usize| {
            let Bounded { value, bounds } = values[v];
            let end = bounds.clamp(value);
            let bounds = if duals[v] == 0.0 { bounds } else { Bounds::fixed(end) };
            Path { end, rate: 0.0, bounds }
        };
        let paths: Vec<_> = tableau.basic().iter().map(path).collect();
        let blockers = Blockers { positions: Vec::new(), is_listed: vec![false; paths.len()] };
        let (batch, test) = (Batch::new(paths.len()), RatioTest::default());
        Self { tableau, values, paths, moved: Vec::new(), blockers, batch, credit: 0.0, test }
    }

    pub fn work(&self) -> f64 {
        self.tableau.work()
    }

    /// Takes each of the `variables` to a bound or into the basis. Returns the number of pivots.
    pub fn push(&mut self, variables: &[usize]) -> usize {
        if self.credit >= 0.0 { self.push_together(variables) } else { self.push_each(variables) }
    }

    fn push_each(&mut self, variables: &[usize]) -> usize {
        let start = self.work();
        let pivots = variables.iter().filter(|&&variable| self.push_alone(variable)).count();
        self.credit += BATCH_RETRY * (self.work() - start);
        pivots
    }

    fn push_together(&mut self, variables: &[usize]) -> usize {
        self.batch.load(self.tableau, variables.iter().map(|&v| (v, rest(&mut self.values[v]))));
        self.turn(1.0, 1.0);
        let (mut left, mut pivots, mut column_work, mut saved) = (1.0, 0_usize, 0.0, 0.0);
        while let Some(position) = self.blockers.first(&self.paths) {
            if pivots > 0 && self.credit + saved < 0.0 {
                return pivots + self.break_up(left);
            }
            let (path, start) = (self.paths[position], self.work());
            self.tableau.charge(work::BLOCKER * self.blockers.positions.len() as f64);
            let chosen = self.batch.take_entering(self.tableau, position, path.rate);
            self.credit -= self.work() - start;
            let Some((entering, rate)) = chosen else {
                self.paths[position] = Path { end: path.bound(), rate: 0.0, ..path };
                continue;
            };
            left = f64::min(left, (path.end - path.bound()) / path.rate);
            let start = self.work();
            self.tableau.load_column(entering);
            (pivots, column_work) = (pivots + 1, column_work + self.work() - start);
            saved = column_work * (BATCH_CREDIT * variables.len() as f64 / pivots as f64 - 1.0);

            let change = path.rate / self.tableau.column_entry(position);
            self.turn(change, left);
            let Bounded { value, bounds } = self.values[entering];
            let entered = Path { end: value + left * change, rate: rate + change, bounds };
            self.exchange(entering, position, entered, path.bound());
            self.moved.push(position as u32);
            self.blockers.watch(position, &entered);
        }
        self.stop(0.0);
        self.credit += saved;
        pivots
    }

    fn stop(&mut self, left: f64) {
        self.moved.drain(..).for_each(|position| self.paths[position as usize].stop(left));
    }

    /// Stops the batch with so much `left`, and pushes its variables the rest of the way alone.
    fn break_up(&mut self, left: f64) -> usize {
        self.stop(left);
        let mut variables = Vec::new();
        for (variable, rate) in self.batch.nonbasic() {
            self.values[variable].shift(-left * rate);
            variables.push(variable);
        }
        self.push_each(&variables)
    }

    /// The variable of the loaded column moves faster by `change`, for what is `left` of the way.
    fn turn(&mut self, change: f64, left: f64) {
        let (paths, mut count) = (&mut self.paths[..], self.moved.len());
        self.moved.resize(count + self.tableau.column().size_hint().0, 0);
        let moved = &mut self.moved[..];
        for (position, entry) in self.tableau.column() {
            let path = &mut paths[position];
            moved[count] = position as u32;
            count += usize::from(path.rate == 0.0);
            path.rate -= change * entry;
            path.end -= left * change * entry;
            self.blockers.watch(position, path);
        }
        self.moved.truncate(count);
    }

    /// Says whether it pivoted.
    fn push_alone(&mut self, variable: usize) -> bool {
        let Bounded { value, bounds } = self.values[variable];
        let full = rest(&mut self.values[variable]);
        self.tableau.load_column(variable);
        let moved = self.tableau.column().map(|(position, entry)| {
            let Path { end, bounds, .. } = self.paths[position];
            (position, Bounded { value: end, bounds }, -entry)
        });
        let (step, blocker) = self.test.run(moved, full);
        if step != 0.0 {
            for (position, entry) in self.tableau.column() {
                let path = &mut self.paths[position];
                path.end = path.bounds.clamp(path.end - step * entry);
            }
        }
        let Some((position, bound)) = blocker else { return false };
        self.exchange(variable, position, Path { end: value + step, rate: 0.0, bounds }, bound);
        true
    }

    /// The variable that leaves rests at its `bound`.
    fn exchange(&mut self, entering: usize, position: usize, path: Path, bound: f64) {
        self.values[self.tableau.basic()[position]].value = bound;
        self.paths[position] = path;
        self.tableau.exchange(entering, position);
    }
}
