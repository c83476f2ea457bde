//! The left-looking factorisation: each panel is assembled, takes its updates, and is factored.

use std::ops::Range;

use pulp::{Arch, Simd, WithSimd};

use super::SymmetricMatrix;
use super::kernel::{self, Packs, Source, Target};
use super::memory::prefetch;
use super::symbolic::{Panel, Symbolic, Update};
use crate::parameters::{FETCHED_ROWS, LARGE_FROM, MAX_WIDTH};
use crate::team::Team;

/// What one thread works with.
pub(super) struct Workspace {
    /// Where each row is in the panel at hand.
    places: Vec<u32>,
    update_places: Vec<u32>,
    identity: Vec<u32>,
    packs: Packs,
}

impl Workspace {
    pub fn new(symbolic: &Symbolic, team: Team) -> Self {
        let tallest = symbolic.panels.iter().map(|panel| panel.height).max().unwrap_or(0);
        Self {
            places: vec![0; symbolic.position.len()],
            update_places: vec![0; tallest as usize],
            identity: (0..tallest).collect(),
            packs: Packs::new(team),
        }
    }

    #[inline(always)]
    fn enter(&mut self, rows: &[u32]) {
        (0..).zip(rows).for_each(|(place, &row)| self.places[row as usize] = place);
    }

    #[inline(always)]
    fn assemble(
        &self,
        matrix: &dyn SymmetricMatrix,
        panel: Panel,
        values: &mut [f64],
        min_pivots: &mut [f64],
    ) {
        values.fill(0.0);
        matrix.add_columns(panel.start as usize, &self.places, values, min_pivots);
    }

    #[inline(always)]
    fn update<S: Simd>(
        &mut self,
        simd: S,
        symbolic: &Symbolic,
        update: Update,
        l: &[f64],
        (panel, values): (Panel, &mut [f64]),
    ) {
        let (source, first) = (symbolic.panels[update.source as usize], update.first as usize);
        let rows = &symbolic.rows(source)[first..];
        let (stride, count) = (panel.height as usize, update.count as usize);
        if source.width == 1 && count == 1 {
            let (weight, column) =
                (l[0] * l[first], self.places[rows[0] as usize] as usize * stride);
            for (&row, entry) in rows.iter().zip(&l[first..]) {
                values[column + self.places[row as usize] as usize] -= weight * entry;
            }
            return;
        }
        let places = &mut self.update_places[..rows.len()];
        places.iter_mut().zip(rows).for_each(|(place, &row)| *place = self.places[row as usize]);
        let target = Target { values, stride, places, count, skipped: 0 };
        if source.width == 1 {
            kernel::update_by_column(l[0], &l[first..], target);
        } else {
            let (stride, width) = (source.height as usize, source.width as usize);
            let source = Source { values: l, stride, width, pivot: 0, first };
            kernel::update(simd, source, target, &mut self.packs);
        }
    }

    #[inline(always)]
    fn factor<S: Simd>(&mut self, simd: S, panel: Panel, values: &mut [f64], min_pivots: &[f64]) {
        if let [min_pivot] = *min_pivots {
            return kernel::divide(values, min_pivot);
        }
        let identity = &self.identity[..panel.height as usize];
        kernel::factor(simd, values, min_pivots, identity, &mut self.packs);
    }
}

/// Asks for the first rows that an `update` reads of a `source` whose values start at `l`.
#[inline(always)]
fn fetch_operands(source: Panel, update: Update, l: &[f64]) {
    let (height, first) = (source.height as isize, update.first as isize);
    if source.width > 1 && (source.width.min(update.count) as usize) < LARGE_FROM {
        for start in (0..source.width as isize).map(|t| t * height + first) {
            prefetch(l, start..start + (height - first).min(FETCHED_ROWS));
        }
    }
}

/// The factorisation of whole subtrees, whose panels and their `values` are contiguous.
pub(super) struct Subtrees<'a> {
    pub symbolic: &'a Symbolic,
    pub matrix: &'a dyn SymmetricMatrix,
    pub panels: Range<usize>,
    pub values: &'a mut [f64],
    pub workspace: &'a mut Workspace,
}

impl Subtrees<'_> {
    pub fn run(self) {
        Arch::new().dispatch(self);
    }
}

impl WithSimd for Subtrees<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { symbolic, matrix, panels, values, workspace } = self;
        let base = symbolic.panels.get(panels.start).map_or(0, |panel| panel.first_value);
        let mut min_pivots = [0.0; MAX_WIDTH];
        for k in panels {
            let panel = symbolic.panels[k];
            let (done, rest) = values.split_at_mut(panel.first_value - base);
            let own = &mut rest[..panel.length()];
            let min_pivots = &mut min_pivots[..panel.width as usize];
            workspace.enter(symbolic.rows(panel));
            workspace.assemble(matrix, panel, own, min_pivots);
            let updates = symbolic.updates(k);
            for (index, &update) in updates.iter().enumerate() {
                if let Some(&next) = updates.get(index + 1) {
                    let source = symbolic.panels[next.source as usize];
                    fetch_operands(source, next, &done[source.first_value - base..]);
                }
                let l = &done[symbolic.panels[update.source as usize].first_value - base..];
                workspace.update(simd, symbolic, update, l, (panel, own));
            }
            workspace.factor(simd, panel, own, min_pivots);
        }
    }
}

/// A panel above the subtrees. It takes its updates in the usual order, as their sources finish.
pub(super) struct Unfinished<'a> {
    pub index: usize,
    pub values: &'a mut [f64],
    /// Empty until it is assembled.
    pub min_pivots: Vec<f64>,
    pub updates: &'a [Update],
}

/// As much of the work on one such panel as can be done now.
pub(super) struct Advance<'a, 'b> {
    pub symbolic: &'a Symbolic,
    pub matrix: &'a dyn SymmetricMatrix,
    /// The values of a panel from its start on, once it has finished.
    pub finished: &'a dyn Fn(usize) -> Option<&'b [f64]>,
    pub panel: &'a mut Unfinished<'b>,
    pub workspace: &'a mut Workspace,
}

impl Advance<'_, '_> {
    pub fn run(self) {
        Arch::new().dispatch(self);
    }
}

impl WithSimd for Advance<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { symbolic, matrix, finished, panel: state, workspace } = self;
        let panel = symbolic.panels[state.index];
        workspace.enter(symbolic.rows(panel));
        if state.min_pivots.is_empty() {
            state.min_pivots.resize(panel.width as usize, 0.0);
            workspace.assemble(matrix, panel, state.values, &mut state.min_pivots);
        }
        while let [update, later @ ..] = state.updates {
            let Some(l) = finished(update.source as usize) else { return };
            workspace.update(simd, symbolic, *update, l, (panel, state.values));
            state.updates = later;
        }
        workspace.factor(simd, panel, state.values, &state.min_pivots);
    }
}
