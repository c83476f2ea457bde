//! Geometric means: the first step towards a model's natural units.

use super::{curvatures, free_minima, nearest_side, quantile};
use crate::parameters::{CURVATURE_WEIGHT, DATA_WEIGHT};
use crate::sparse::column;
use crate::{Bounds, CscMatrix, Model};

pub(super) fn log(value: f64) -> f32 {
    const MANTISSA: u64 = (1 << 52) - 1;
    let bits = value.abs().to_bits();
    let exponent = (bits >> 52) as f32 - 1023.0;
    match bits & MANTISSA {
        0 => exponent,
        mantissa => exponent + (f64::from_bits(mantissa | 1023 << 52) as f32).log2(),
    }
}

/// A column whose entries are mostly tiny seems huge, unless its `bounds` say otherwise.
fn limit(bounds: Bounds) -> f32 {
    let largest = bounds.lower.abs().max(bounds.upper.abs());
    if largest.is_normal() { log(largest) } else { f32::INFINITY }
}

/// A weighted mean, a term at a time.
#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f32,
    weight: f32,
}

impl Mean {
    fn of_data(log: Option<f32>) -> Self {
        log.map_or(Self::default(), |log| Self { sum: DATA_WEIGHT * log, weight: DATA_WEIGHT })
    }

    #[inline]
    fn add(&mut self, term: f32, weight: f32) {
        self.sum += weight * term;
        self.weight += weight;
    }

    fn value(self) -> Option<f32> {
        (self.weight > 0.0).then(|| self.sum / self.weight)
    }
}

/// The least-squares problem of Curtis and Reid, in logarithms: each row's size should be that of
/// its side and of each of its terms, and each column's that of its bound.
pub(super) struct Sizes<'a> {
    a: &'a CscMatrix<f64>,
    pub entries: Vec<f32>,
    costs: Vec<Option<f32>>,
    /// The diagonal of Q; empty for a linear program.
    curvatures: Vec<Option<f32>>,
    /// The largest size that each column's bounds allow; empty for a linear program.
    limits: Vec<f32>,
    /// What the sides and the bounds say.
    row_data: Vec<Mean>,
    column_data: Vec<Mean>,
    pub rows: Vec<f32>,
    pub columns: Vec<f32>,
}

impl<'a> Sizes<'a> {
    pub fn new(model: &'a Model) -> Self {
        let data = |all: &[Bounds]| {
            all.iter().map(|&bounds| Mean::of_data(nearest_side(bounds).map(log))).collect()
        };
        let mut sizes = Self {
            a: model.matrix(),
            curvatures: Vec::new(),
            limits: Vec::new(),
            entries: model.matrix().values().iter().map(|&value| log(value)).collect(),
            costs: model.costs().iter().map(|&cost| (cost != 0.0).then(|| log(cost))).collect(),
            row_data: data(model.row_bounds()),
            column_data: data(model.column_bounds()),
            rows: vec![0.0; model.row_count()],
            columns: vec![0.0; model.column_count()],
        };
        if model.is_quadratic() {
            sizes.add_curvatures(model);
            sizes.limits = model.column_bounds().iter().map(|&bounds| limit(bounds)).collect();
        }
        sizes
    }

    /// Where no bound gives a column its size, the balance of its cost and its curvature does.
    fn add_curvatures(&mut self, model: &Model) {
        let diagonal = curvatures(model).take(self.columns.len());
        self.curvatures = diagonal.map(|q| (q != 0.0).then(|| log(q))).collect();
        let has_data = self.row_data.iter().chain(&self.column_data).any(|it| it.weight > 0.0);
        for (j, minimum) in free_minima(model).enumerate() {
            let is_alone = column(self.a, j).0.is_empty() && self.column_data[j].weight == 0.0;
            if is_alone || !has_data {
                self.column_data[j] = Mean::of_data(minimum.map(log));
            }
        }
    }

    fn curvature(&self, j: usize) -> Option<f32> {
        self.curvatures.get(j).copied().flatten()
    }

    /// The same problem for the entries alone.
    pub fn without_data(mut self) -> Self {
        self.costs.fill(None);
        self.curvatures.clear();
        self.limits.clear();
        self.row_data.fill(Mean::default());
        self.column_data.fill(Mean::default());
        self
    }

    /// A first guess that spreads outwards from the sides, or else from the bounds. Starting from
    /// one, as is usual, would start from the user's units. Curvatures come before both: along a chain of
    /// rows, such as the steps of a dynamic system, the guess would drift exponentially.
    pub fn spread(&mut self) {
        let (m, n) = (self.rows.len(), self.columns.len());
        let mut starts = vec![0u32; m + 1];
        self.a.row_indices().iter().for_each(|&i| starts[i + 1] += 1);
        (0..m).for_each(|i| starts[i + 1] += starts[i]);
        let (mut next, mut by_rows) = (starts.clone(), vec![(0u32, 0f32); self.entries.len()]);
        for j in 0..n {
            for (&i, &entry) in self.column(j) {
                by_rows[next[i] as usize] = (j as u32, entry);
                next[i] += 1;
            }
        }
        // The nodes are the rows, then the columns.
        let mut means = vec![Mean::default(); m + n];
        let curved = (0..n).filter_map(|j| Some((m + j, -0.5 * self.curvature(j)?)));
        let mut queue: Vec<_> = Vec::new();
        for (node, size) in curved {
            means[node].add(size, 1.0);
            queue.push(node);
        }
        let mut has_met_data = false;
        let bounded: Vec<_> = (0..n).filter(|&j| self.column_data[j].weight > 0.0).collect();
        let (mut seeds, mut head) = (bounded.into_iter().chain(0..n), 0);
        loop {
            let Some(&node) = queue.get(head) else {
                if !std::mem::replace(&mut has_met_data, true) {
                    self.shift_to_data(&queue);
                    for i in (0..m).filter(|&i| self.row_data[i].weight > 0.0) {
                        if means[i].weight == 0.0 {
                            means[i] = self.row_data[i];
                            queue.push(i);
                        }
                    }
                    continue;
                }
                let Some(j) = seeds.find(|&j| means[m + j].weight == 0.0) else { return };
                means[m + j].add(self.column_data[j].value().unwrap_or(0.0), 1.0);
                queue.push(m + j);
                continue;
            };
            head += 1;
            let size = means[node].value().unwrap_or(0.0);
            let mut tell = |other: usize, size: f32| {
                if means[other].weight == 0.0 {
                    queue.push(other);
                }
                means[other].add(size, 1.0);
            };
            if let Some(j) = node.checked_sub(m) {
                self.columns[j] = size;
                self.column(j).for_each(|(&i, entry)| tell(i, size + entry));
            } else {
                self.rows[node] = size;
                let row = &by_rows[starts[node] as usize..starts[node + 1] as usize];
                row.iter().for_each(|&(j, entry)| tell(m + j as usize, size - entry));
            }
        }
    }

    /// Curvatures leave one factor open. This moves the sizes of their `nodes` together, to fit the data.
    fn shift_to_data(&mut self, nodes: &[usize]) {
        let m = self.rows.len();
        let miss = |&node: &usize| match node.checked_sub(m) {
            Some(j) => Some(self.column_data[j].value()? - self.columns[j]),
            None => Some(self.row_data[node].value()? - self.rows[node]),
        };
        let shift =
            quantile(0.5, nodes.iter().filter_map(miss).map(f64::from)).unwrap_or(0.0) as f32;
        for &node in nodes {
            *self.rows.get_mut(node).unwrap_or_else(|| &mut self.columns[node - m]) += shift;
        }
    }

    #[inline]
    fn column(&self, j: usize) -> impl Iterator<Item = (&usize, &f32)> {
        column(self.a, j).0.iter().zip(&self.entries[self.a.col_offsets()[j]..])
    }

    /// How far the logarithms of the scaled entries are from zero, in the mean.
    pub fn mean_miss(&self) -> f32 {
        let misses = |j: usize| {
            self.column(j).map(move |(&i, entry)| (self.columns[j] + entry - self.rows[i]).abs())
        };
        let total: f64 = (0..self.columns.len()).map(|j| f64::from(misses(j).sum::<f32>())).sum();
        (total / self.entries.len() as f64) as f32
    }

    /// How far the largest entry of each row and column is from one, in the mean and in the user's units. Tiny entries have no say.
    pub fn mean_miss_of_largest(&self) -> f32 {
        let m = self.rows.len();
        let mut largest = vec![f32::NEG_INFINITY; m + self.columns.len()];
        for j in 0..self.columns.len() {
            for (&i, &entry) in self.column(j) {
                (largest[i], largest[m + j]) = (largest[i].max(entry), largest[m + j].max(entry));
            }
        }
        let mut mean = Mean::default();
        largest.iter().filter(|it| it.is_finite()).for_each(|it| mean.add(it.abs(), 1.0));
        mean.value().unwrap_or(0.0)
    }

    pub fn is_quadratic(&self) -> bool {
        !self.curvatures.is_empty()
    }

    /// Gives each column its best size, and then each row.
    pub fn relax(&mut self) {
        let mut objective = Mean::default();
        for (j, cost) in self.costs.iter().enumerate() {
            let is_placed = !column(self.a, j).0.is_empty() || self.column_data[j].weight > 0.0;
            if let Some(cost) = cost.filter(|_| is_placed) {
                objective.add(cost + self.columns[j], 1.0);
            }
            if let Some(curvature) = self.curvature(j).filter(|_| is_placed) {
                objective.add(curvature + 2.0 * self.columns[j], 1.0);
            }
        }
        let objective = objective.value().unwrap_or(0.0);
        let mut rows = self.row_data.clone();
        for j in 0..self.columns.len() {
            let mut mean = self.column_data[j];
            self.costs[j].into_iter().for_each(|cost| mean.add(objective - cost, DATA_WEIGHT));
            if let Some(curvature) = self.curvature(j) {
                let weight = CURVATURE_WEIGHT * (1 + column(self.a, j).0.len()) as f32;
                mean.add(0.5 * (objective - curvature), weight);
            }
            self.column(j).for_each(|(&i, entry)| mean.add(self.rows[i] - entry, 1.0));
            let size = mean.value().unwrap_or(0.0);
            let size = self.limits.get(j).map_or(size, |&limit| size.min(limit));
            self.column(j).for_each(|(&i, entry)| rows[i].add(size + entry, 1.0));
            self.columns[j] = size;
        }
        self.rows.iter_mut().zip(rows).for_each(|(size, mean)| *size = mean.value().unwrap_or(0.0));
    }
}
