//! A general model as a [`Problem`]: each inequality row gets a slack, and each variable is
//! measured from a bound of its own.

use actipm_lp::sparse::{add_column, column, entries};
use actipm_lp::{Bounds, CscMatrix, Model, Side, Variable};

use crate::columns::Columns;
use crate::hessian::Hessian;
use crate::parameters::start::SORTED_LENGTHS;
use crate::problem::Problem;
use actipm_linalg::team::Team;

/// A column of the problem: the model's variable is `base + direction · x`.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub variable: Variable,
    pub base: f64,
    pub direction: f64,
}

impl Source {
    /// The bound that x ≥ 0 stands for.
    pub fn side(self) -> Side {
        Side::Lower.flipped_if(self.direction < 0.0)
    }
}

pub(crate) struct BoundedForm {
    pub problem: Problem,
    pub sources: Vec<Source>,
    /// The minimised objective is ½xᵀQx + cᵀx plus this.
    pub offset: f64,
    /// The part of that which is the model's own constant.
    pub constant: f64,
}

impl BoundedForm {
    /// With `perturbation` λ > 0 this is the paper's perturbed problem: every bound relaxed by
    /// λ, and every bound's multiplier allowed down to −λ.
    pub fn new(model: &Model, perturbation: f64, team: Team) -> Self {
        let (a, sign) = (model.matrix(), model.sense().sign());
        let mut rhs = vec![0.0; model.row_count()];
        let mut offset = sign * model.offset();
        let mut bases = vec![0.0; if model.is_quadratic() { model.column_count() } else { 0 }];
        let columns =
            model.column_bounds().iter().enumerate().map(|(j, &b)| (Variable::Column(j), b));
        let rows = model.row_bounds().iter().enumerate().map(|(i, &b)| (Variable::Row(i), b));
        // By the number of finite bounds: free, one-sided, boxed.
        let mut groups: [Vec<(Source, Bounds)>; 3] = Default::default();
        for (variable, bounds) in columns.chain(rows) {
            let relaxed = if bounds.is_fixed() { 0.0 } else { perturbation };
            let bounds = Bounds::new(bounds.lower - relaxed, bounds.upper + relaxed);
            // From the nearer bound, so that a huge one does not round the right-hand side away.
            let (base, direction) = match bounds.lower.abs() <= bounds.upper.abs() {
                _ if bounds.is_free() => (0.0, 1.0),
                true => (bounds.lower, 1.0),
                false => (bounds.upper, -1.0),
            };
            match variable {
                Variable::Column(j) if base != 0.0 => {
                    add_column(a, j, -base, &mut rhs);
                    offset += sign * model.costs()[j] * base;
                    bases.get_mut(j).into_iter().for_each(|it| *it = base);
                }
                Variable::Column(_) => {}
                Variable::Row(i) => rhs[i] += base,
            }
            if !bounds.is_fixed() {
                let finite =
                    usize::from(bounds.lower.is_finite()) + usize::from(bounds.upper.is_finite());
                groups[finite].push((Source { variable, base, direction }, bounds));
            }
        }
        let length = |source: Source| match source.variable {
            Variable::Column(j) => column(a, j).0.len().min(SORTED_LENGTHS),
            Variable::Row(_) => 1,
        };
        groups.iter_mut().for_each(|group| group.sort_by_cached_key(|entry| length(entry.0)));
        let sources: Vec<_> = groups.iter().flatten().map(|&(source, _)| source).collect();
        let mut matrix = Columns::with_capacity(rhs.len(), a.nnz() + rhs.len());
        let (gradient, mut costs) = (model.gradient(&bases), vec![0.0; sources.len()]);
        let rises = gradient.iter().zip(model.costs()).zip(&bases);
        offset +=
            rises.map(|((slope, cost), base)| 0.5 * sign * (slope - cost) * base).sum::<f64>();
        for (&Source { variable, direction, .. }, cost) in sources.iter().zip(&mut costs) {
            match variable {
                Variable::Column(j) => {
                    matrix.push(entries(a, j).map(|(i, entry)| (i, direction * entry)));
                    *cost = direction * sign * gradient[j];
                }
                Variable::Row(i) => matrix.push([(i, -direction)]),
            }
        }
        let [free, one_sided, boxed] = groups;
        // On a boxed column the shifts of the two multipliers cancel.
        costs[free.len()..][..one_sided.len()].iter_mut().for_each(|cost| *cost += perturbation);
        let upper = boxed.iter().map(|(_, bounds)| bounds.upper - bounds.lower).collect();
        let hessian = model.hessian().map(|q| hessian(q, sign, &sources));
        Self {
            problem: Problem { matrix, rhs, costs, hessian, upper, free_count: free.len(), team },
            sources,
            offset,
            constant: sign * model.offset(),
        }
    }
}

/// `sign` · `q` on the columns that come from these `sources`.
fn hessian(q: &CscMatrix<f64>, sign: f64, sources: &[Source]) -> Hessian {
    let own = |source: &Source| match source.variable {
        Variable::Column(j) => Some(j),
        Variable::Row(_) => None,
    };
    let mut places = vec![None; q.ncols()];
    for (k, j) in sources.iter().enumerate().filter_map(|(k, source)| Some((k, own(source)?))) {
        places[j] = Some((k, sources[k].direction));
    }
    Hessian::new(sources.len(), |k| {
        let (weight, places) = (sign * sources[k].direction, &places);
        let all = own(&sources[k]).into_iter().flat_map(|j| entries(q, j));
        all.filter_map(move |(i, entry)| places[i].map(|(row, by)| (row, weight * by * entry)))
    })
}
