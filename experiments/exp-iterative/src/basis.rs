//! A basis B of the variables, and exchanges that make it a better preconditioner.
//!
//! The preconditioned matrix is I + TTᵀ, for the weighted tableau T = W_B^(−½) B⁻¹ N W_N^(½). An
//! exchange at an entry of T multiplies the volume of B W_B^(½) by that entry's size, so a basis of
//! nearly the greatest volume has no large one.

use actipm_linalg::{BasisLu, Member, WorkVector};

use crate::system::System;

/// An exchange must multiply the volume by more than this.
const LEAST_GAIN: f64 = 2.0;
/// The rows of T are searched in so many slices, by the sum of each.
const SLICES: usize = 5;
/// A search ends after so many columns without an exchange.
const MAX_MISSES: usize = 10;
/// A smaller entry of B⁻¹N is no safe pivot.
const LEAST_PIVOT: f64 = 1e-6;

pub struct Basis {
    pub lu: BasisLu,
    /// The variable at each position.
    pub members: Vec<usize>,
    pub is_basic: Vec<bool>,
}

impl Basis {
    /// As many of the `inactive` variables as are independent, and heavy ones for the rest.
    pub fn predicted(system: &System, inactive: &[usize]) -> Self {
        let (m, n, mut lu) = (system.a.nrows(), system.a.ncols(), BasisLu::new());
        lu.set_least_pivot(LEAST_PIVOT);
        let found = lu.factor_spanning(m, inactive.iter().map(|&v| system.column(v)));
        let variable = |member: &Member| match *member {
            Member::Candidate(k) => inactive[k],
            Member::Unit(row) => n + row,
        };
        let members = found.iter().map(variable).collect();
        let mut basis = Self { lu: BasisLu::new(), members, is_basic: vec![false; n + m] };
        basis.factor(system);
        let open: Vec<_> = (0..m).filter(|&k| matches!(found[k], Member::Unit(_))).collect();
        basis.improve_at(system, &open);
        basis
    }

    /// Exchanges at any position.
    pub fn improve(&mut self, system: &System) {
        self.improve_at(system, &(0..self.members.len()).collect::<Vec<_>>());
    }

    fn factor(&mut self, system: &System) {
        loop {
            let replaced = self.lu.factor(self.members.iter().map(|&v| system.column(v)));
            if replaced.is_empty() {
                break;
            }
            replaced.iter().for_each(|it| self.members[it.column] = system.a.ncols() + it.row);
        }
        self.is_basic.fill(false);
        self.members.iter().for_each(|&v| self.is_basic[v] = true);
    }

    fn improve_at(&mut self, system: &System, positions: &[usize]) {
        let roots: Vec<_> = system.weights.iter().map(|weight| weight.sqrt()).collect();
        let mut may_leave = vec![false; self.members.len()];
        positions.iter().for_each(|&k| may_leave[k] = true);
        let mut column = WorkVector::new(self.members.len());
        // Repairs of a singular basis could undo exchanges for ever.
        let mut allowance = 10 * positions.len();
        for first in 0..SLICES.min(positions.len()) {
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                let slice = positions.iter().copied().skip(first).step_by(SLICES);
                let mut misses = 0;
                for v in self.candidates(system, &roots, slice) {
                    if allowance > 0 && self.bring_in(system, v, &roots, &may_leave, &mut column) {
                        (has_changed, allowance) = (true, allowance - 1);
                    } else if misses == MAX_MISSES {
                        break;
                    } else {
                        misses += 1;
                    }
                }
            }
        }
        if self.lu.updates() > 0 {
            self.factor(system);
        }
    }

    /// The variables whose entries of T in these rows have a large sum, the largest first.
    fn candidates(
        &mut self,
        system: &System,
        roots: &[f64],
        rows: impl Iterator<Item = usize>,
    ) -> Vec<usize> {
        let mut sum = vec![0.0; self.members.len()];
        rows.for_each(|k| sum[k] = roots[self.members[k]].recip());
        self.lu.btran_dense(&mut sum);
        let nonbasic = (0..roots.len()).filter(|&v| !self.is_basic[v]);
        let sizes = nonbasic.map(|v| (v, (roots[v] * system.dot(v, &sum)).abs()));
        let mut large: Vec<_> = sizes.filter(|it| it.1 > LEAST_GAIN).collect();
        large.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
        large.into_iter().map(|it| it.0).collect()
    }

    /// Whether `v` gained enough to enter.
    fn bring_in(
        &mut self,
        system: &System,
        v: usize,
        roots: &[f64],
        may_leave: &[bool],
        column: &mut WorkVector,
    ) -> bool {
        column.assign(system.column(v));
        self.lu.ftran_entering(column);
        let gain = |&(k, entry): &(usize, f64)| entry.abs() * roots[v] / roots[self.members[k]];
        let pivots = column.entries().filter(|&(k, it)| may_leave[k] && it.abs() > LEAST_PIVOT);
        let best = pivots.max_by(|a, b| gain(a).total_cmp(&gain(b)));
        let Some((k, pivot)) = best.filter(|it| gain(it) > LEAST_GAIN) else { return false };
        self.is_basic[std::mem::replace(&mut self.members[k], v)] = false;
        self.is_basic[v] = true;
        if self.lu.update(k, pivot).is_err() || self.lu.should_refactor(0.0) {
            self.factor(system);
        }
        true
    }
}
