//! The values of the reduced matrix, in elimination order and scaled to a unit diagonal:
//!
//! ```text
//! [ A_e Θ A_eᵀ   A_k ]      e: the eliminated columns, with Θ = D⁻¹
//! [    A_kᵀ     −D_k ]      k: the kept columns
//! ```

use actipm_linalg::{Ldl, Pattern, Triangle};

use crate::columns::Columns;

/// How pivots are kept away from zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Regularisation {
    /// Added to the unit diagonal.
    pub relative: f64,
    /// Added to each row's diagonal before scaling, where columns are kept: a row may then be
    /// eliminated before any column that gives it a pivot.
    pub absolute: f64,
    /// A smaller pivot, after scaling, is dropped.
    pub min_pivot: f64,
}

/// A kept column and its node.
#[derive(Clone, Copy)]
pub(super) struct Kept {
    pub column: usize,
    pub node: usize,
}

/// One column's share of one column of the normal matrix: Θⱼ · `value` times a part of aⱼ.
#[derive(Clone, Copy, Default)]
struct Term {
    value: f64,
    column: u32,
    start: u32,
    end: u32,
}

/// An entry of A_k.
struct Link {
    earlier: u32,
    later: u32,
    slot: u32,
    value: f64,
}

pub(super) struct Assembly {
    term_offsets: Vec<usize>,
    terms: Vec<Term>,
    /// Sorted by their later node.
    links: Vec<Link>,
    diagonal_slots: Vec<usize>,
    accumulator: Vec<f64>,
    pub signs: Vec<i8>,
    pub scale: Vec<f64>,
    pub values: Vec<f64>,
}

impl Assembly {
    /// `a` has its rows renamed to nodes, and sorted.
    pub fn new(a: &Columns, kept: &[Kept], ldl: &Ldl) -> Self {
        let pattern = ldl.pattern();
        let size = pattern.size();
        let (mut signs, mut is_kept) = (vec![1; size], vec![false; a.count()]);
        for kept in kept {
            (signs[kept.node], is_kept[kept.column]) = (-1, true);
        }
        let eliminated = || (0..a.count()).filter(|&j| !is_kept[j]);
        let mut term_offsets = vec![0; size + 1];
        eliminated()
            .flat_map(|j| a.column(j).rows)
            .for_each(|&i| term_offsets[i as usize + 1] += 1);
        (0..size).for_each(|i| term_offsets[i + 1] += term_offsets[i]);
        let (mut next, mut terms) =
            (term_offsets.clone(), vec![Term::default(); term_offsets[size]]);
        for j in eliminated() {
            for k in a.span(j) {
                let (start, end) = match ldl.triangle() {
                    Triangle::Upper => (a.offsets[j], k as u32 + 1),
                    Triangle::Lower => (k as u32, a.offsets[j + 1]),
                };
                let slot = &mut next[a.rows[k] as usize];
                terms[*slot] = Term { value: a.values[k], column: j as u32, start, end };
                *slot += 1;
            }
        }
        let on_diagonal = |j: usize| pattern.span(j).find(|&k| pattern.rows[k] as usize == j);
        Self {
            term_offsets,
            terms,
            links: links(a, kept, pattern),
            diagonal_slots: (0..size).filter_map(on_diagonal).collect(),
            accumulator: vec![0.0; size],
            signs,
            scale: vec![0.0; size],
            values: vec![0.0; pattern.rows.len()],
        }
    }

    /// Fills `values` and `scale`.
    pub fn fill(
        &mut self,
        a: &Columns,
        pattern: &Pattern,
        theta: &[f64],
        kept_diagonal: impl Iterator<Item = (usize, f64)>,
        regularisation: Regularisation,
    ) {
        let absolute = if self.links.is_empty() { 0.0 } else { regularisation.absolute };
        for (node, span) in self.term_offsets.windows(2).enumerate() {
            for term in &self.terms[span[0]..span[1]] {
                let factor = term.value * theta[term.column as usize];
                a.part(term.start as usize..term.end as usize)
                    .add_to(factor, &mut self.accumulator);
            }
            self.accumulator[node] += absolute;
            self.scale[node] = self.accumulator[node];
            let slots = pattern.span(node);
            for (value, &i) in self.values[slots.clone()].iter_mut().zip(&pattern.rows[slots]) {
                *value = std::mem::take(&mut self.accumulator[i as usize]);
            }
        }
        for (node, diagonal) in kept_diagonal {
            (self.values[self.diagonal_slots[node]], self.scale[node]) = (-diagonal, diagonal);
        }
        // A pivot is judged against all that is added into it, so links count as well.
        for link in &self.links {
            self.values[link.slot as usize] = link.value;
            self.scale[link.later as usize] +=
                link.value * link.value / self.scale[link.earlier as usize];
        }
        self.scale
            .iter_mut()
            .for_each(|size| *size = if *size > 0.0 { 1.0 / size.sqrt() } else { 1.0 });
        for (node, &scale) in self.scale.iter().enumerate() {
            let slots = pattern.span(node);
            for (value, &i) in self.values[slots.clone()].iter_mut().zip(&pattern.rows[slots]) {
                *value *= scale * self.scale[i as usize];
            }
            self.values[self.diagonal_slots[node]] +=
                f64::from(self.signs[node]) * regularisation.relative;
        }
    }
}

fn links(a: &Columns, kept: &[Kept], pattern: &Pattern) -> Vec<Link> {
    if kept.is_empty() {
        return Vec::new();
    }
    let mut column_of = vec![None; pattern.size()];
    kept.iter().for_each(|kept| column_of[kept.node] = Some(a.column(kept.column)));
    let entry = |node: u32, row: u32| {
        let column = column_of[node as usize]?;
        column.rows.binary_search(&row).ok().map(|k| column.values[k])
    };
    let mut links = Vec::new();
    for j in 0..pattern.size() as u32 {
        for slot in pattern.span(j as usize) {
            let i = pattern.rows[slot];
            if let Some(value) = entry(j, i).or_else(|| entry(i, j)) {
                links.push(Link { earlier: i.min(j), later: i.max(j), slot: slot as u32, value });
            }
        }
    }
    links.sort_by_key(|link| link.later);
    links
}
