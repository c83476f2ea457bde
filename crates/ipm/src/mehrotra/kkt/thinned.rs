//! The augmented system without the columns and rows that are predicted not to matter.
//!
//! A column that is left out moves as if its multiplier did not, and the dual of a row that is left
//! out moves as if its slack did not. The rest is solved exactly for that. Then the row's slack
//! takes up the row's residual, and each multiplier takes up that of its column's dual equation.
//! So a step keeps all of the whole model's equations, and only the complementary products of what
//! was left out miss their targets: by little if the prediction is right, and visibly if not.

use super::Check;
use super::krylov::KrylovKkt;
use crate::IpmError;
use crate::columns::Columns;
use crate::kkt::{AugmentedSystem, Blocks};

/// A row that is left out, and its slack's column and entry.
#[derive(Clone, Copy)]
pub(super) struct SlackRow {
    pub row: usize,
    pub column: usize,
    pub entry: f64,
}

/// A = `inner` + `dropped` + `links` + the slacks of `rows`.
pub(super) struct Split {
    /// The columns of A that are left in, on the rows that are.
    pub inner: Columns,
    pub inner_columns: Vec<u32>,
    pub inner_rows: Vec<u32>,
    /// Their entries in the rows that are left out.
    links: Columns,
    dropped: Columns,
    dropped_columns: Vec<u32>,
    rows: Vec<SlackRow>,
}

impl Split {
    /// Leaves out `rows`, and the columns for which `is_dropped` holds.
    pub fn new(a: &Columns, rows: Vec<SlackRow>, is_dropped: impl Fn(usize) -> bool) -> Self {
        let (mut places, mut is_slack) = (vec![Some(0); a.row_count], vec![false; a.count()]);
        rows.iter().for_each(|it| (places[it.row], is_slack[it.column]) = (None, true));
        let inner_rows: Vec<_> =
            (0..a.row_count as u32).filter(|&i| places[i as usize].is_some()).collect();
        inner_rows.iter().enumerate().for_each(|(place, &i)| places[i as usize] = Some(place));
        let (dropped_columns, inner_columns): (Vec<_>, Vec<_>) = (0..a.count() as u32)
            .filter(|&j| !is_slack[j as usize])
            .partition(|&j| is_dropped(j as usize));
        let [mut links, mut dropped] = [(); 2].map(|()| Columns::with_capacity(a.row_count, 0));
        let mut inner = Columns::with_capacity(inner_rows.len(), 0);
        for column in inner_columns.iter().map(|&j| a.column(j as usize)) {
            inner.push(column.entries().filter_map(|(i, entry)| Some((places[i]?, entry))));
            links.push(column.entries().filter(|entry| places[entry.0].is_none()));
        }
        dropped_columns.iter().for_each(|&j| dropped.push(a.column(j as usize).entries()));
        Self { inner, inner_columns, inner_rows, links, dropped, dropped_columns, rows }
    }
}

pub(super) struct Thinned {
    split: Split,
    pub system: KrylovKkt,
    /// D, of the whole system.
    diagonal: Vec<f64>,
    /// What the last solve left of each column's dual equation.
    pub dual_errors: Vec<f64>,
    /// What was left of each dual equation by the last solve that was no mere correction.
    main_errors: Vec<f64>,
    residual: Vec<f64>,
    inner_rhs: Blocks<Vec<f64>>,
    inner_out: Blocks<Vec<f64>>,
}

impl Thinned {
    pub fn new(a: &Columns, split: Split, system: KrylovKkt) -> Self {
        let inner =
            || Blocks { x: vec![0.0; split.inner.count()], y: vec![0.0; split.inner.row_count] };
        let (inner_rhs, inner_out) = (inner(), inner());
        let [diagonal, dual_errors] = [(); 2].map(|()| vec![0.0; a.count()]);
        Self {
            split,
            system,
            diagonal,
            main_errors: dual_errors.clone(),
            dual_errors,
            residual: vec![0.0; a.row_count],
            inner_rhs,
            inner_out,
        }
    }

    /// The entries that are left in.
    pub fn entries(&self) -> usize {
        self.split.inner.rows.len()
    }

    /// How many complementary products the last direction missed by over `share` of `mu`, if they are
    /// near it.
    pub fn misses(&self, share: f64, mu: f64) -> usize {
        let limit = share * share * mu;
        self.main_errors
            .iter()
            .zip(&self.diagonal)
            .filter(|&(error, d)| error * error > limit * d)
            .count()
    }
}

impl AugmentedSystem for Thinned {
    fn update(&mut self, _: &Columns, diagonal: &[f64]) -> Result<(), IpmError> {
        self.diagonal.copy_from_slice(diagonal);
        let inner = self.inner_rhs.x.iter_mut().zip(&self.split.inner_columns);
        inner.for_each(|(entry, &j)| *entry = diagonal[j as usize]);
        self.system.update(&self.split.inner, &self.inner_rhs.x)
    }

    fn solve(
        &mut self,
        _: &Columns,
        rhs: Blocks<&[f64]>,
        tolerance: f64,
        out: Blocks<&mut [f64]>,
    ) -> Result<(), IpmError> {
        let Self {
            split,
            system,
            diagonal,
            dual_errors,
            main_errors,
            residual,
            inner_rhs,
            inner_out,
        } = self;
        let Split { inner, inner_columns, inner_rows, links, dropped, dropped_columns, rows } =
            &*split;
        residual.copy_from_slice(rhs.y);
        dropped.sweep(
            #[inline(always)]
            |k, column| {
                let j = dropped_columns[k] as usize;
                out.x[j] = -rhs.x[j] / diagonal[j];
                column.add_to(-out.x[j], residual);
            },
        );
        rows.iter().for_each(|slack| out.y[slack.row] = rhs.x[slack.column] / slack.entry);
        links.sweep(|k, column| {
            inner_rhs.x[k] = rhs.x[inner_columns[k] as usize] - column.dot(out.y)
        });
        inner_rhs
            .y
            .iter_mut()
            .zip(inner_rows)
            .for_each(|(entry, &i)| *entry = residual[i as usize]);

        let blocks = Blocks { x: &inner_rhs.x[..], y: &inner_rhs.y[..] };
        system.solve(
            inner,
            blocks,
            tolerance,
            Blocks { x: &mut inner_out.x, y: &mut inner_out.y },
        )?;

        inner_out.y.iter().zip(inner_rows).for_each(|(&dy, &i)| out.y[i as usize] = dy);
        links.sweep(|k, column| {
            out.x[inner_columns[k] as usize] = inner_out.x[k];
            column.add_to(-inner_out.x[k], residual);
        });
        for &SlackRow { row, column, entry } in rows {
            out.x[column] = residual[row] / entry;
            dual_errors[column] = diagonal[column] * out.x[column];
        }
        dropped.sweep(
            #[inline(always)]
            |k, column| dual_errors[dropped_columns[k] as usize] = -column.dot(out.y),
        );
        if system.needs.check == Check::Always {
            main_errors.copy_from_slice(dual_errors);
        }
        Ok(())
    }

    fn dual_errors(&self) -> Option<&[f64]> {
        Some(&self.dual_errors)
    }
}
