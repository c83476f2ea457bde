//! The bounds that a dual ray uses, as a model of their own on which the ray has been checked.

use actipm_lp::sparse::{ColumnBuilder, entries, largest_magnitude};
use actipm_lp::{Bounds, Certificate, Model, Side, Variable};

use crate::parameters::CANCELLED_WEIGHT;

/// What a ray y makes of a column a.
#[derive(Clone, Copy)]
pub(super) struct Balance {
    /// aᵀy.
    pub weight: f64,
    /// |a|ᵀ|y|.
    pub terms: f64,
    /// The bound that takes up the weight; free if the weight cancels, or must for want of one.
    pub used: Bounds,
}

/// The side of `bounds` that limits `weight` · v from above.
fn limiting(bounds: Bounds, weight: f64) -> Bounds {
    match weight {
        0.0 => Bounds::FREE,
        _ if weight > 0.0 => Bounds::at_most(bounds.upper),
        _ => Bounds::at_least(bounds.lower),
    }
}

/// The value of a single bound; zero of none.
pub(super) fn level(bounds: Bounds) -> f64 {
    [bounds.lower, bounds.upper].into_iter().find(|side| side.is_finite()).unwrap_or(0.0)
}

/// A weight of at most `noise` times its terms counts as cancelled.
pub(super) fn balances(model: &Model, ray: &[f64], noise: f64) -> Vec<Balance> {
    let balance = |(j, &bounds)| {
        let products = entries(model.matrix(), j).map(|(i, entry)| entry * ray[i]);
        let (weight, terms) = products.fold((0.0, 0.0), |(w, t), p: f64| (w + p, t + p.abs()));
        let is_cancelled = f64::abs(weight) <= noise * terms;
        Balance { weight, terms, used: limiting(bounds, if is_cancelled { 0.0 } else { weight }) }
    };
    model.column_bounds().iter().enumerate().map(balance).collect()
}

/// Each row has one bound and a multiplier that is not zero. Each column has at most one bound.
pub(super) struct Subsystem {
    pub model: Model,
    pub ray: Vec<f64>,
    /// The index of each row in the user's model.
    rows: Vec<usize>,
    /// The index of each column there.
    columns: Vec<usize>,
}

impl Subsystem {
    /// The part of `model` that `ray` uses, if the ray proves that part infeasible.
    pub fn used_by(model: &Model, ray: &[f64]) -> Option<Self> {
        let rows: Vec<_> = (0..ray.len()).filter(|&i| ray[i] != 0.0).collect();
        let mut places = vec![None; ray.len()];
        rows.iter().enumerate().for_each(|(place, &i)| places[i] = Some(place));
        let balances = balances(model, ray, CANCELLED_WEIGHT);
        let kept =
            |j| entries(model.matrix(), j).filter_map(|(i, entry)| Some((places[i]?, entry)));
        let columns: Vec<_> = (0..balances.len()).filter(|&j| kept(j).next().is_some()).collect();
        let mut matrix = ColumnBuilder::with_capacity(0);
        columns.iter().for_each(|&j| matrix.push(kept(j)));
        let part = Model::new(
            matrix.finish(rows.len()),
            vec![0.0; columns.len()],
            columns.iter().map(|&j| balances[j].used).collect(),
            rows.iter().map(|&i| limiting(model.row_bounds()[i], -ray[i])).collect(),
        );
        let (model, ray) = (part.ok()?, rows.iter().map(|&i| ray[i]).collect::<Vec<_>>());
        Certificate::DualRay(ray.clone()).proves(&model).then_some(Self {
            model,
            ray,
            rows,
            columns,
        })
    }

    /// The largest share of its terms that fails to cancel in a column with no bound.
    pub fn residual(&self) -> f64 {
        let all = balances(&self.model, &self.ray, CANCELLED_WEIGHT).into_iter();
        largest_magnitude(all.filter(|it| it.used.is_free()).map(|it| it.weight / it.terms))
    }

    /// The part of this that `ray` proves infeasible, if it is smaller and has a small residual.
    pub fn narrowed(&self, ray: &[f64], max_residual: f64) -> Option<Self> {
        let is_better = |part: &Self| part.size() < self.size() && part.residual() <= max_residual;
        let mut part = Self::used_by(&self.model, ray).filter(is_better)?;
        part.rows.iter_mut().for_each(|i| *i = self.rows[*i]);
        part.columns.iter_mut().for_each(|j| *j = self.columns[*j]);
        Some(part)
    }

    /// The bounds, by this model's own indices.
    pub fn bounds(&self) -> impl Iterator<Item = (Variable, Side)> {
        let columns = (0..).map(Variable::Column).zip(self.model.column_bounds());
        let all = columns.chain((0..).map(Variable::Row).zip(self.model.row_bounds()));
        let bounded = all.filter(|(_, bounds)| !bounds.is_free());
        bounded
            .map(|(variable, bounds)| (variable, Side::Upper.flipped_if(bounds.lower.is_finite())))
    }

    pub fn size(&self) -> usize {
        self.bounds().count()
    }

    pub fn original(&self, variable: Variable) -> Variable {
        match variable {
            Variable::Column(j) => Variable::Column(self.columns[j]),
            Variable::Row(i) => Variable::Row(self.rows[i]),
        }
    }

    /// The bounds, by the user's indices.
    pub fn members(&self) -> Vec<(Variable, Side)> {
        self.bounds().map(|(variable, side)| (self.original(variable), side)).collect()
    }

    /// The ray over all `row_count` rows of the user's model.
    pub fn original_ray(&self, row_count: usize) -> Vec<f64> {
        let mut ray = vec![0.0; row_count];
        self.rows.iter().zip(&self.ray).for_each(|(&i, &multiplier)| ray[i] = multiplier);
        ray
    }

    /// The model without the bound of `variable`.
    pub fn without(&self, variable: Variable) -> Option<Model> {
        let model = &self.model;
        let (mut columns, mut rows) = (model.column_bounds().to_vec(), model.row_bounds().to_vec());
        match variable {
            Variable::Column(j) => columns[j] = Bounds::FREE,
            Variable::Row(i) => rows[i] = Bounds::FREE,
        }
        Model::new(model.matrix().clone(), model.costs().to_vec(), columns, rows).ok()
    }
}
