//! A model's natural units: those in which its entries, sides and costs are near one.
//!
//! Writing a row, a column, the objective or the right-hand side in other units changes the
//! factors and leaves the scaled model as it is. So a tolerance on the scaled model means the same
//! whatever units the user chose.

mod sizes;

use self::sizes::{Sizes, log};
use crate::parameters::{
    BALANCED_WITHIN, CURVED_ONE_IN, GEOMETRIC_PASSES, LIMITS_OVER_MINIMA, MAX_RUIZ_PASSES,
    MIN_ENTRIES_TO_TELL, SOUND_WITHIN, UNIT_COST_QUANTILE,
};
use crate::sparse::{diagonal, entries};
use crate::{Bounds, CscMatrix, Model, ModelError, Point};

/// The scaled model has the matrix R·A·C, the row bounds R·b, the column bounds C⁻¹·u, the
/// costs ω·C·c and the Hessian ω·C·Q·C, for positive diagonal R and C.
#[derive(Clone, Debug)]
pub struct Scaling {
    rows: Vec<f64>,
    columns: Vec<f64>,
    objective: f64,
    /// What the factors started from.
    units: Units,
}

/// Where the search for the factors starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Units {
    /// From the model's numbers alone, so that the scaled model is the same in any units.
    Natural,
    /// From the user's units where those are sound. A modeller's choice often says more about the
    /// size of the solution than the entries do, and saves iterations.
    GivenIfSound,
}

/// The size of the nonzero finite side that is nearest to zero.
fn nearest_side(bounds: Bounds) -> Option<f64> {
    let sides = [bounds.lower.abs(), bounds.upper.abs()].into_iter();
    sides.filter(|side| *side > 0.0 && side.is_finite()).reduce(f64::min)
}

/// |Qⱼⱼ| for each column, and zeros after that.
fn curvatures(model: &Model) -> impl Iterator<Item = f64> + '_ {
    model.hessian().into_iter().flat_map(diagonal).map(f64::abs).chain(std::iter::repeat(0.0))
}

/// For each column, |cⱼ/Qⱼⱼ|: its size at the optimum if nothing else held it.
fn free_minima(model: &Model) -> impl Iterator<Item = Option<f64>> + '_ {
    let sizes = model.costs().iter().zip(curvatures(model)).map(|(c, q)| c.abs() / q);
    sizes.map(|size| size.is_normal().then_some(size))
}

pub(crate) fn quantile(share: f64, sizes: impl Iterator<Item = f64>) -> Option<f64> {
    let mut sizes: Vec<_> = sizes.collect();
    let middle = (sizes.len().checked_sub(1)? as f64 * share) as usize;
    Some(*sizes.select_nth_unstable_by(middle, f64::total_cmp).1)
}

fn nearest_power_of_two(value: f64) -> f64 {
    const EXPONENT: u64 = 0x7FF << 52;
    f64::from_bits((value * std::f64::consts::SQRT_2).to_bits() & EXPONENT)
}

impl Scaling {
    /// A bound of this many natural units is likely a stand-in for infinity.
    pub const FAR: f64 = 1e7;

    /// The model's natural units: geometric means, then Ruiz's equilibration. The median side
    /// becomes one, and so does a low cost, because penalties are often most of the costs.
    pub fn new(model: &Model) -> Self {
        Self::rough(model, Units::Natural).completed(model)
    }

    /// Rough geometric means alone: enough to compare the entries of a row.
    pub fn rough(model: &Model, units: Units) -> Self {
        Self::fitted(Sizes::new(model), units)
    }

    /// Geometric means of the entries alone, which noise in the other numbers cannot steer. They
    /// leave one factor open, which is chosen so that the median column keeps its unit.
    pub(crate) fn of_entries(model: &Model, units: Units) -> Self {
        let mut scaling = Self::fitted(Sizes::new(model).without_data(), units);
        scaling
            .multiply_units(quantile(0.5, scaling.columns.iter().copied()).map_or(1.0, f64::recip));
        scaling
    }

    fn multiply_units(&mut self, factor: f64) {
        self.rows.iter_mut().for_each(|scale| *scale /= factor);
        self.columns.iter_mut().for_each(|scale| *scale *= factor);
    }

    /// Whether these are the user's own units.
    pub(crate) fn is_given(&self) -> bool {
        self.units == Units::GivenIfSound
    }

    /// The user's own units.
    #[doc(hidden)]
    pub fn given(rows: usize, columns: usize) -> Self {
        let (rows, columns) = (vec![1.0; rows], vec![1.0; columns]);
        Self { rows, columns, objective: 1.0, units: Units::GivenIfSound }
    }

    fn fitted(mut sizes: Sizes, units: Units) -> Self {
        let may_keep = units == Units::GivenIfSound && sizes.entries.len() >= MIN_ENTRIES_TO_TELL;
        let given = if may_keep { sizes.mean_miss() } else { f32::INFINITY };
        // Many tiny entries make sound units look unsound. An LP's simplex method makes up for that.
        let is_equilibrated =
            || may_keep && sizes.is_quadratic() && sizes.mean_miss_of_largest() <= SOUND_WITHIN;
        if given > SOUND_WITHIN && !is_equilibrated() {
            sizes.spread();
            sizes.relax();
            if given > SOUND_WITHIN + if may_keep { sizes.mean_miss() } else { 0.0 } {
                return Self::of(&sizes);
            }
        }
        Self::given(sizes.rows.len(), sizes.columns.len())
    }

    /// The factors of these rows and columns alone.
    ///
    /// # Panics
    /// If one is out of range.
    #[must_use]
    pub fn restricted(&self, rows: &[usize], columns: &[usize]) -> Self {
        let pick = |all: &[f64], chosen: &[usize]| chosen.iter().map(|&k| all[k]).collect();
        Self { rows: pick(&self.rows, rows), columns: pick(&self.columns, columns), ..*self }
    }

    /// The rest of [`Self::new`], from rough factors for the rows and columns of `model`.
    #[must_use]
    pub fn completed(mut self, model: &Model) -> Self {
        if self.units == Units::Natural {
            let mut sizes = Sizes::new(model);
            sizes.rows = self.rows.iter().map(|&scale| -log(scale)).collect();
            sizes.columns = self.columns.iter().map(|&scale| log(scale)).collect();
            (0..GEOMETRIC_PASSES).for_each(|_| sizes.relax());
            self = Self::of(&sizes);
            if model.is_quadratic() {
                self.normalise_rows(model.matrix());
            }
        }
        self.equilibrate(model);
        self.normalise(model);
        self
    }

    fn of(sizes: &Sizes) -> Self {
        // Far inside the range of f64, so that a product of three factors is too.
        let factor = |size: f32| {
            let size = size.clamp(-300.0, 300.0);
            let whole = size as i32;
            f64::from((size - whole as f32).exp2()) * f64::from_bits(((1023 + whole) as u64) << 52)
        };
        Self {
            rows: sizes.rows.iter().map(|&size| factor(-size)).collect(),
            columns: sizes.columns.iter().map(|&size| factor(size)).collect(),
            objective: 1.0,
            units: Units::Natural,
        }
    }

    /// Makes each row's largest entry one. Equilibration would move the columns half of the way instead,
    /// and undo what their curvatures say.
    fn normalise_rows(&mut self, a: &CscMatrix<f64>) {
        let mut sizes = vec![0.0f64; a.nrows()];
        for (i, j, entry) in a.triplet_iter() {
            sizes[i] = sizes[i].max(entry.abs() * self.columns[j]);
        }
        let rows = self.rows.iter_mut().zip(sizes).filter(|it| it.1.is_normal());
        rows.for_each(|(scale, size)| *scale = size.recip());
    }

    /// The diagonal of Q counts as one more entry of each column, relative to its median.
    fn equilibrate(&mut self, model: &Model) {
        let a = model.matrix();
        let mut curved: Vec<_> =
            model.hessian().into_iter().flat_map(diagonal).map(f64::abs).collect();
        let scaled = curved.iter().zip(&self.columns).map(|(q, scale)| q * scale * scale);
        let median = quantile(0.5, scaled.filter(|it| it.is_normal())).unwrap_or(1.0);
        curved.iter_mut().for_each(|q| *q /= median);
        let mut row_sizes = vec![0.0f64; a.nrows()];
        for _ in 0..MAX_RUIZ_PASSES {
            let mut balanced = true;
            let mut rebalance = |scale: &mut f64, size: f64| {
                if size > 0.0 && size.is_finite() {
                    balanced &= (1.0 / BALANCED_WITHIN..=BALANCED_WITHIN).contains(&size);
                    *scale /= size.sqrt();
                }
            };
            for (j, scale) in self.columns.iter_mut().enumerate() {
                let mut largest = curved.get(j).map_or(0.0, |q| q * *scale * *scale);
                for (i, entry) in entries(a, j) {
                    let size = entry.abs() * self.rows[i] * *scale;
                    largest = if size > largest { size } else { largest };
                    row_sizes[i] = if size > row_sizes[i] { size } else { row_sizes[i] };
                }
                rebalance(scale, largest);
            }
            let rows = self.rows.iter_mut().zip(&mut row_sizes);
            rows.for_each(|(scale, size)| rebalance(scale, std::mem::take(size)));
            if balanced {
                break;
            }
        }
    }

    /// Where many columns have curvature, x goes no further from zero than the costs pull it and the sides
    /// force it, however wide its limits are.
    fn size_by_curvature(&self, model: &Model) -> Option<f64> {
        let curved = model.hessian().map(|q| diagonal(q).filter(|&entry| entry != 0.0).count())?;
        let minima = free_minima(model).zip(&self.columns);
        let pulled = quantile(0.5, minima.filter_map(|(minimum, scale)| Some(minimum? / scale)));
        let all = model.column_bounds().iter().chain(model.row_bounds()).zip(self.units());
        let forcing = all.map(|(bounds, unit)| bounds.violation(0.0) / unit);
        let forced = quantile(0.5, forcing.filter(|size| size.is_normal()));
        let size = pulled.into_iter().chain(forced).reduce(f64::max);
        size.filter(|size| size.is_normal() && CURVED_ONE_IN * curved >= model.column_count())
    }

    fn normalise(&mut self, model: &Model) {
        let sides = model.row_bounds().iter().zip(&self.rows);
        let bounds = model.column_bounds().iter().zip(&self.columns);
        let typical = quantile(0.5, sides.filter_map(|(&b, scale)| Some(nearest_side(b)? * scale)))
            .or_else(|| {
                quantile(0.5, bounds.filter_map(|(&b, scale)| Some(nearest_side(b)? / scale)))
            })
            .filter(|size| size.is_normal());
        let typical = match (typical, self.size_by_curvature(model)) {
            (Some(typical), Some(curved)) => typical.min(LIMITS_OVER_MINIMA * curved),
            (typical, curved) => typical.or(curved).unwrap_or(1.0),
        };
        self.multiply_units(typical);
        let slopes = model.costs().iter().zip(curvatures(model)).zip(&self.columns);
        let costs = slopes.map(|((c, q), scale)| c.abs().max(q * scale) * scale);
        self.objective = quantile(UNIT_COST_QUANTILE, costs.filter(|cost| cost.is_normal()))
            .map_or(1.0, f64::recip);
    }

    /// The nearest powers of two, which add no rounding error.
    #[must_use]
    pub fn rounded(&self) -> Self {
        let rounded = |all: &[f64]| all.iter().map(|&scale| nearest_power_of_two(scale)).collect();
        let objective = nearest_power_of_two(self.objective);
        Self { rows: rounded(&self.rows), columns: rounded(&self.columns), objective, ..*self }
    }

    /// R.
    pub fn rows(&self) -> &[f64] {
        &self.rows
    }

    /// C: the natural unit of each column.
    pub fn columns(&self) -> &[f64] {
        &self.columns
    }

    /// ω.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// The natural unit of each column's value, then of each row's activity. That of a variable's
    /// dual is 1 / (ω · unit).
    pub fn units(&self) -> impl Iterator<Item = f64> + '_ {
        self.columns.iter().copied().chain(self.rows.iter().map(|scale| scale.recip()))
    }

    /// The scaled model: a minimisation, with no constant and no names.
    pub fn apply(&self, model: &Model) -> Result<Model, ModelError> {
        let mut matrix = model.matrix().clone();
        for (i, j, entry) in matrix.triplet_iter_mut() {
            *entry *= self.rows[i] * self.columns[j];
        }
        let weight = model.sense().sign() * self.objective;
        let costs = model.costs().iter().zip(&self.columns).map(|(c, scale)| c * scale * weight);
        let columns = model.column_bounds().iter().zip(&self.columns).map(|(b, &by)| b.divided(by));
        let rows = model.row_bounds().iter().zip(&self.rows).map(|(b, &scale)| b.scaled(scale));
        let scaled = Model::new(matrix, costs.collect(), columns.collect(), rows.collect())?;
        let Some(mut q) = model.hessian().cloned() else { return Ok(scaled) };
        let (offsets, rows, values) = q.csc_data_mut();
        for (span, scale) in offsets.windows(2).zip(&self.columns) {
            let column = values[span[0]..span[1]].iter_mut().zip(&rows[span[0]..]);
            column.for_each(|(entry, &i)| *entry *= self.columns[i] * scale * weight);
        }
        scaled.with_symmetric_hessian(q)
    }

    /// Takes a point, whose y is that of a minimisation, to the scaled model.
    #[doc(hidden)]
    pub fn scale_point(&self, mut point: Point) -> Point {
        point.values.iter_mut().zip(&self.columns).for_each(|(x, scale)| *x /= scale);
        point.duals.iter_mut().zip(&self.rows).for_each(|(y, scale)| *y *= self.objective / scale);
        point
    }

    /// Takes x, or a direction, from the scaled model back.
    pub fn restore_values(&self, values: &[f64]) -> Vec<f64> {
        values.iter().zip(&self.columns).map(|(value, scale)| value * scale).collect()
    }

    /// Takes y, or a ray, from the scaled model back, still as that of a minimisation.
    pub fn restore_duals(&self, duals: &[f64]) -> Vec<f64> {
        duals.iter().zip(&self.rows).map(|(dual, scale)| dual * scale / self.objective).collect()
    }
}
