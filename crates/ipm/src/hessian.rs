//! Q in the terms of a [`Problem`](crate::problem::Problem). Its diagonal joins D in the augmented
//! system. A column with any other entry is *coupled*, and cannot be eliminated.

use std::sync::Arc;

use actipm_linalg::team::Team;
use actipm_lp::dense::dot;

use crate::columns::{Column, Columns};

pub(crate) struct Hessian {
    pub diagonal: Vec<f64>,
    /// The mean of its entries that are not zero; infinite if there are none.
    pub typical: f64,
    /// `None` if Q is diagonal.
    pub coupling: Option<Arc<Coupling>>,
}

/// Both triangles of Q. A coupled column stores a zero on the diagonal, so that a dense one has no gap.
pub(crate) struct Coupling(Columns);

impl Coupling {
    #[inline]
    pub fn column(&self, j: usize) -> Column<'_> {
        self.0.column(j)
    }

    #[inline]
    pub fn couples(&self, j: usize) -> bool {
        !self.0.span(j).is_empty()
    }

    pub fn entries(&self) -> usize {
        self.0.rows.len()
    }

    /// Whether `other` has its entries in the same places.
    pub fn has_pattern_of(&self, other: &Self) -> bool {
        self.0.offsets == other.0.offsets && self.0.rows == other.0.rows
    }

    /// Column j times `vector`.
    #[inline]
    pub fn dot(&self, j: usize, vector: &[f64]) -> f64 {
        let column = self.0.column(j);
        match *column.rows {
            [first, .., last] if (last - first) as usize + 1 == column.rows.len() => {
                dot(column.values, &vector[first as usize..])
            }
            _ => column.dot(vector),
        }
    }
}

impl Hessian {
    /// From the entries of each of `count` columns, in any order.
    pub fn new<Entries: Iterator<Item = (usize, f64)>>(
        count: usize,
        column: impl Fn(usize) -> Entries,
    ) -> Self {
        let (mut diagonal, mut matrix) = (vec![0.0; count], Columns::with_capacity(count, 0));
        let (mut entries, mut is_sorted) = (Vec::new(), true);
        for (j, own) in diagonal.iter_mut().enumerate() {
            entries.clear();
            column(j).for_each(|entry| entries.push(entry));
            // Rounding may leave a diagonal entry below zero.
            match entries.iter_mut().find(|it| it.0 == j) {
                Some(entry) => *own = std::mem::take(&mut entry.1).max(0.0),
                None => entries.push((j, 0.0)),
            }
            is_sorted &= entries.is_sorted_by_key(|it| it.0);
            matrix.push(entries.iter().copied().filter(|_| entries.len() > 1));
        }
        // Q is symmetric, so transposing it only sorts it.
        let sorted = || if is_sorted { matrix } else { matrix.transposed(count, |i| i) };
        let coupling =
            Some(sorted()).filter(|it| !it.rows.is_empty()).map(|it| Arc::new(Coupling(it)));
        let curved = diagonal.iter().filter(|&&entry| entry > 0.0).count();
        let typical =
            if curved > 0 { diagonal.iter().sum::<f64>() / curved as f64 } else { f64::INFINITY };
        Self { diagonal, typical, coupling }
    }

    /// out ← Qx.
    pub fn multiply(&self, team: Team, x: &[f64], out: &mut [f64]) {
        let entries = out.len() + self.coupling.as_ref().map_or(0, |it| it.entries());
        team.fill_from(entries, out, |part, out| {
            let terms = self.diagonal[part.clone()].iter().zip(&x[part.clone()]);
            out.iter_mut().zip(terms).for_each(|(out, (q, x))| *out = q * x);
            if let Some(coupling) = &self.coupling {
                part.zip(out).for_each(|(j, out)| *out += coupling.dot(j, x));
            }
        });
    }
}
