//! LDLᵀ of the reduced matrix, assembled straight into the factor's panels:
//!
//! ```text
//! [ A_e Θ A_eᵀ   A_k ]      e: the eliminated columns, with Θ = D⁻¹
//! [    A_kᵀ     −D_k ]      k: the kept columns, among them all that Q couples
//! ```

use actipm_linalg::team::Team;
use actipm_linalg::{Ordering, SupernodalLdl, SymmetricMatrix};

use crate::columns::Columns;
use crate::hessian::Coupling;
use crate::kkt::{Factoring, Plan};
use crate::parameters::accuracy::PIVOT_ERROR;
use crate::{FactorSize, IpmError};

/// One column's share of one column of the normal matrix: Θⱼ times the first of the entries
/// `start..end` times all of them.
#[derive(Clone, Copy, Default)]
struct Term {
    column: u32,
    start: u32,
    end: u32,
}

/// The matrix, by nodes in elimination order.
struct Reduced {
    /// The eliminated columns of two entries or more, with rows renamed to nodes and sorted. They are in the
    /// order of their first nodes, so that the assembly finds them in the cache.
    columns: Columns,
    /// Each one's number in A.
    sources: Vec<u32>,
    term_offsets: Vec<u32>,
    /// The last entry of a column has no term: it adds to the diagonal alone.
    terms: Vec<Term>,
    /// The entries of A_k, each in the column of its earlier node.
    links: Columns,
    /// The entries of −Q off its diagonal, if it has any, each in the column of its earlier node.
    couplings: Option<Columns>,
    /// Θ, for each of the `columns`.
    theta: Vec<f64>,
    diagonal: Vec<f64>,
    /// All that is added into each pivot, with the pivot's sign.
    sizes: Vec<f64>,
}

impl SymmetricMatrix for Reduced {
    fn add_columns(&self, first: usize, places: &[u32], panel: &mut [f64], min_pivots: &mut [f64]) {
        let height = panel.len() / min_pivots.len();
        let mut at = 0;
        for (node, min_pivot) in (first..).zip(min_pivots) {
            let out = &mut panel[at..at + height];
            at += height;
            let terms = self.term_offsets[node] as usize..self.term_offsets[node + 1] as usize;
            for term in &self.terms[terms] {
                let weight =
                    self.theta[term.column as usize] * self.columns.values[term.start as usize];
                let below = self.columns.part(term.start as usize + 1..term.end as usize);
                below.entries().for_each(|(i, entry)| out[places[i] as usize] += weight * entry);
            }
            for links in std::iter::once(&self.links).chain(&self.couplings) {
                links.column(node).entries().for_each(|(i, entry)| out[places[i] as usize] = entry);
            }
            out[node - first] = self.diagonal[node] + PIVOT_ERROR * self.sizes[node];
            *min_pivot = PIVOT_ERROR * self.sizes[node];
        }
    }
}

/// Its vectors have an entry for each row, then for each kept column.
pub(super) struct Factor {
    pub kept: Vec<usize>,
    /// The time of a factorisation and its solves, as planned.
    pub cost: f64,
    pub ordering: Ordering,
    ldl: SupernodalLdl,
    matrix: Reduced,
    team: Team,
    /// The pattern's node at each place of the elimination order.
    order: Vec<u32>,
}

impl Factor {
    pub fn new(
        a: &Columns,
        coupling: Option<&Coupling>,
        plan: Plan,
        factoring: &Factoring,
    ) -> Result<Self, IpmError> {
        plan.check_memory(factoring)?;
        let ldl = SupernodalLdl::new(&plan.pattern, &plan.ordering, factoring.threads)?;
        let (cost, size) = (plan.cost(), plan.pattern.size());
        let (kept, position) = (plan.kept, ldl.position());
        drop(plan.pattern);
        let renamed = a.transposed(size, |i| position[i] as usize).transposed(a.count(), |j| j);
        let mut is_kept = vec![false; a.count()];
        kept.iter().for_each(|&j| is_kept[j] = true);
        let eliminated = (0..a.count()).filter(|&j| !is_kept[j] && a.span(j).len() > 1);
        let (_, sources) =
            bucketed(size, eliminated.map(|j| (renamed.column(j).rows[0], j as u32)));
        let mut columns =
            Columns::with_capacity(size, sources.iter().map(|&j| a.span(j as usize).len()).sum());
        sources.iter().for_each(|&j| columns.push(renamed.column(j as usize).entries()));
        let terms = (0..columns.count()).flat_map(|j| {
            let (span, columns) = (columns.span(j), &columns);
            let term =
                move |k: usize| Term { column: j as u32, start: k as u32, end: span.end as u32 };
            (span.start..span.end.saturating_sub(1)).map(move |k| (columns.rows[k], term(k)))
        });
        let (term_offsets, terms) = bucketed(size, terms);
        let links = kept.iter().zip(&position[a.row_count..]).flat_map(|(&j, &node)| {
            let link =
                move |(i, entry): (usize, f64)| (node.min(i as u32), (node.max(i as u32), entry));
            let column = renamed.column(j);
            column.rows.iter().zip(column.values).map(move |(&i, &entry)| link((i as usize, entry)))
        });
        let (offsets, links) = bucketed(size, links);
        let (rows, values) = links.into_iter().unzip();
        let links = Columns::from_parts(size, offsets, rows, values);
        let couplings = coupling.map(|it| couplings(it, &kept, position, a.count()));
        let (theta, diagonal, sizes) = (vec![0.0; sources.len()], vec![0.0; size], vec![0.0; size]);
        let matrix = Reduced {
            columns,
            sources,
            term_offsets,
            terms,
            links,
            couplings,
            theta,
            diagonal,
            sizes,
        };
        let mut order = vec![0; size];
        (0..).zip(position).for_each(|(node, &k)| order[k as usize] = node);
        Ok(Self {
            kept,
            cost,
            ordering: plan.ordering,
            ldl,
            matrix,
            team: Team(factoring.threads),
            order,
        })
    }

    pub fn size(&self) -> FactorSize {
        let (entries, flops) = (self.ldl.stored_entries(), self.ordering.flops());
        FactorSize { entries, flops, parallelism: self.ldl.parallelism() }
    }

    /// Factors for `theta`, and the `diagonal` of the reduced matrix.
    pub fn update(&mut self, theta: &[f64], diagonal: &[f64], dual_regularisation: f64) {
        let matrix = &mut self.matrix;
        self.team.fill(&mut matrix.theta, |part, out| {
            out.iter_mut().zip(&matrix.sources[part]).for_each(|(it, &j)| *it = theta[j as usize]);
        });
        // A row may be eliminated before any of the kept columns that would give it a pivot.
        let floor = if self.kept.is_empty() { f64::MIN_POSITIVE } else { dual_regularisation };
        self.team.fill(&mut matrix.diagonal, |part, out| {
            let entries = self.order[part].iter().map(|&node| diagonal[node as usize]);
            out.iter_mut()
                .zip(entries)
                .for_each(|(it, entry)| *it = if entry < 0.0 { entry } else { entry + floor });
        });
        self.team.copy(&mut matrix.sizes, &matrix.diagonal);
        for earlier in (0..diagonal.len()).filter(|_| !self.kept.is_empty()) {
            let inverse = 1.0 / matrix.sizes[earlier];
            for (later, entry) in matrix.links.column(earlier).entries() {
                matrix.sizes[later] -= entry * entry * inverse;
            }
        }
        self.ldl.factor(matrix);
    }

    /// out ← the inverse times `vector`.
    pub fn solve(&mut self, vector: &[f64], out: &mut [f64]) {
        self.ldl.solve_into(vector, out);
    }
}

/// The entries of −Q below the diagonal, by nodes. The `kept` of the `count` columns are the last nodes
/// of the pattern.
fn couplings(q: &Coupling, kept: &[usize], position: &[u32], count: usize) -> Columns {
    let (mut nodes, mut columns) = (vec![0; count], vec![None; position.len()]);
    for (&j, &node) in kept.iter().zip(&position[position.len() - kept.len()..]) {
        (nodes[j], columns[node as usize]) = (node as usize, Some(j));
    }
    let mut below = Columns::with_capacity(position.len(), q.entries() / 2);
    for (node, column) in columns.into_iter().enumerate() {
        let entries = column.into_iter().flat_map(|j| q.column(j).entries());
        below.push(entries.map(|(i, entry)| (nodes[i], -entry)).filter(|it| it.0 > node));
    }
    below
}

/// The offsets of `count` buckets, and the items in the order of their buckets.
fn bucketed<T: Copy + Default>(
    count: usize,
    items: impl Iterator<Item = (u32, T)> + Clone,
) -> (Vec<u32>, Vec<T>) {
    let mut offsets = vec![0; count + 1];
    items.clone().for_each(|(bucket, _)| offsets[bucket as usize + 1] += 1);
    (0..count).for_each(|k| offsets[k + 1] += offsets[k]);
    let (mut next, mut sorted) = (offsets.clone(), vec![T::default(); offsets[count] as usize]);
    items.for_each(|(bucket, item)| {
        sorted[next[bucket as usize] as usize] = item;
        next[bucket as usize] += 1;
    });
    (offsets, sorted)
}
