//! Small seeded models with numbers of very different sizes, optimal, infeasible and unbounded.

use actipm_lp::{Bounds, Sense};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::dense::Dense;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Each row and column, the costs and the right-hand side, in units of 10^±8.
    Scaled,
    /// Single entries multiplied by 10^±8.
    MixedEntries,
    /// Rows x ≤ M z, with M to 10¹².
    BigM,
    /// Bounds to 10¹⁸ in place of missing ones.
    HugeBounds,
    /// Columns that relax a row, at a cost to 10¹².
    Penalties,
    /// Copies of rows, with entries changed by 10⁻² to 10⁻⁷ of themselves.
    NearlyParallel,
    /// Each of the others with probability one half.
    Combined,
}

use Kind::*;

pub const KINDS: [Kind; 7] =
    [Scaled, MixedEntries, BigM, HugeBounds, Penalties, NearlyParallel, Combined];

struct Draft {
    rng: ChaCha8Rng,
    model: Dense,
    /// Most bounds are drawn to hold here.
    point: Vec<f64>,
    /// The probability that a row's bounds are not.
    miss_rate: f64,
}

/// The model of `seed`, of the kind `KINDS[seed % 7]`, and the same before its rows and columns
/// changed units. But for the rounding of that change, the two have the same answer.
pub fn draw(seed: u64) -> [Dense; 2] {
    let kind = KINDS[seed as usize % KINDS.len()];
    let mut draft = Draft::new(seed);
    let mut has = |part| kind == part || kind == Combined && draft.rng.random_bool(0.5);
    let [mixed, parallel, big_m, penalties, huge, scaled] =
        [MixedEntries, NearlyParallel, BigM, Penalties, HugeBounds, Scaled].map(&mut has);
    for _ in 0..draft.rng.random_range(1..=8) {
        draft.add_ordinary_column();
    }
    for _ in 0..draft.rng.random_range(1..=7) {
        draft.add_ordinary_row(if mixed { 0.3 } else { 0.0 });
    }
    let additions = [
        (parallel, Draft::add_nearly_parallel_row as fn(&mut Draft)),
        (big_m, Draft::add_switch),
        (penalties, Draft::add_penalty),
    ];
    for (_, add) in additions.into_iter().filter(|&(is_wanted, _)| is_wanted) {
        (0..draft.rng.random_range(1..=3)).for_each(|_| add(&mut draft));
    }
    if huge {
        draft.close_bounds();
    }
    if scaled {
        let factor = power_of_ten(&mut draft.rng, -8, 8);
        draft.model.costs.iter_mut().for_each(|cost| *cost *= factor);
    }
    let plain = draft.model.clone();
    if scaled {
        draft.change_units();
    }
    [draft.model, plain]
}

fn power_of_ten(rng: &mut ChaCha8Rng, least: i32, most: i32) -> f64 {
    format!("1e{}", rng.random_range(least..=most)).parse().unwrap()
}

/// For factors that must round nothing: rows that are dependent but for rounding are on a knife
/// edge that no sample of neighbours would find.
fn power_of_two(rng: &mut ChaCha8Rng, least: i32, most: i32) -> f64 {
    2f64.powi(rng.random_range(least..=most))
}

impl Draft {
    fn new(seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let sense = if rng.random_bool(0.5) { Sense::Minimize } else { Sense::Maximize };
        let miss_rate = if rng.random_bool(0.4) { 0.5 } else { 0.0 };
        let model = Dense { matrix: vec![], costs: vec![], columns: vec![], rows: vec![], sense };
        Self { rng, model, point: Vec::new(), miss_rate }
    }

    fn whole(&mut self, least: i32, most: i32) -> f64 {
        self.rng.random_range(least..=most).into()
    }

    fn add_column(&mut self, cost: f64, bounds: Bounds, value: f64) {
        self.model.costs.push(cost);
        self.model.columns.push(bounds);
        self.model.matrix.iter_mut().for_each(|row| row.push(0.0));
        self.point.push(value);
    }

    fn bounds_around(&mut self, value: f64) -> Bounds {
        let (lower, upper) = (value - self.whole(0, 9), value + self.whole(0, 9));
        match self.rng.random_range(0..7) {
            0 => Bounds::fixed(value),
            1 | 2 => Bounds::at_least(lower),
            3 | 4 => Bounds::at_most(upper),
            _ => Bounds::new(lower, upper),
        }
    }

    fn add_ordinary_column(&mut self) {
        let (cost, value) = (self.whole(-9, 9), self.whole(0, 9));
        let bounds = match self.rng.random_range(0..10) {
            0 => Bounds::FREE,
            1..=4 => Bounds::NONNEGATIVE,
            5 | 6 => Bounds::new(0.0, value + self.whole(1, 9)),
            _ => self.bounds_around(value),
        };
        self.add_column(cost, bounds, value);
    }

    fn add_row(&mut self, entries: Vec<f64>) {
        let miss = if self.rng.random_bool(self.miss_rate) { self.whole(-60, 60) } else { 0.0 };
        let activity: f64 = entries.iter().zip(&self.point).map(|(a, x)| a * x).sum();
        let bounds = self.bounds_around(activity + miss);
        self.model.rows.push(bounds);
        self.model.matrix.push(entries);
    }

    /// `odd_rate` is the probability that an entry is of another size.
    fn add_ordinary_row(&mut self, odd_rate: f64) {
        let entries = (0..self.point.len()).map(|_| {
            let spread = if self.rng.random_bool(odd_rate) { 27 } else { 0 };
            let entry = self.whole(-9, 9) * power_of_two(&mut self.rng, -spread, spread);
            if self.rng.random_bool(0.65) { entry } else { 0.0 }
        });
        let entries = entries.collect();
        self.add_row(entries);
    }

    fn add_nearly_parallel_row(&mut self) {
        let source = self.model.matrix[self.rng.random_range(0..self.model.rows.len())].clone();
        let angle = power_of_two(&mut self.rng, -23, -7);
        let entries = source.iter().map(|a| a * (1.0 + angle * self.whole(-3, 3))).collect();
        self.add_row(entries);
    }

    fn add_switch(&mut self) {
        let (n, cost) = (self.point.len(), self.model.sense.sign() * self.whole(-30, 90));
        self.add_column(cost, Bounds::new(0.0, 1.0), 1.0);
        let big = power_of_ten(&mut self.rng, 4, 12);
        for _ in 0..self.rng.random_range(1..=2) {
            let mut entries = vec![0.0; n + 1];
            (entries[self.rng.random_range(0..n)], entries[n]) = (1.0, -big);
            self.model.matrix.push(entries);
            self.model.rows.push(Bounds::at_most(0.0));
        }
    }

    fn add_penalty(&mut self) {
        let (n, row) = (self.point.len(), self.rng.random_range(0..self.model.rows.len()));
        let cost = self.model.sense.sign() * power_of_ten(&mut self.rng, 5, 12);
        self.add_column(cost, Bounds::NONNEGATIVE, 0.0);
        self.model.matrix[row][n] = if self.model.rows[row].lower.is_finite() { 1.0 } else { -1.0 };
    }

    fn close_bounds(&mut self) {
        for bounds in self.model.columns.iter_mut().chain(&mut self.model.rows) {
            for side in [&mut bounds.lower, &mut bounds.upper] {
                if side.is_infinite() && self.rng.random_bool(0.6) {
                    *side = power_of_ten(&mut self.rng, 10, 18).copysign(*side);
                }
            }
        }
    }

    fn change_units(&mut self) {
        let Self { rng, model, .. } = self;
        // No finite bound may grow into one that a model takes as infinite.
        let mut unit = |all: &[Bounds]| loop {
            let factor = power_of_ten(rng, -8, 8);
            let mut sides = all.iter().flat_map(|bounds| [bounds.lower, bounds.upper]);
            if sides.all(|side| side.is_infinite() || side.abs() * factor < 5e19) {
                break factor;
            }
        };
        let overall = unit(&[&model.columns[..], &model.rows].concat());
        let mut rescale = |bounds: &mut Bounds| {
            let factor = unit(&[bounds.scaled(overall)]);
            *bounds = bounds.scaled(overall).scaled(factor);
            factor
        };
        for (j, bounds) in model.columns.iter_mut().enumerate() {
            let factor = rescale(bounds);
            model.costs[j] /= overall * factor;
            model.matrix.iter_mut().for_each(|row| row[j] /= factor);
        }
        for (row, bounds) in model.matrix.iter_mut().zip(&mut model.rows) {
            let factor = rescale(bounds);
            row.iter_mut().for_each(|entry| *entry *= factor);
        }
    }
}
