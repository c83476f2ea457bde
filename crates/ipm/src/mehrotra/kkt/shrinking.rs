//! The large-scale method's system: whole, or thinned wherever that is the cheaper.
//!
//! The choice is made again as μ falls, and whenever something that was left out turns out to
//! matter, which lets it back in. It goes by estimated costs, the new analysis among them.

use std::sync::Arc;

use actipm_linalg::cost;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use super::Analysis;
use super::choice::reordered;
use super::krylov::{KrylovKkt, Needs};
use super::leverage::{Leverages, Trend};
use super::thinned::Thinned;
use crate::columns::Columns;
use crate::hessian::Coupling;
use crate::kkt::{AugmentedSystem, Blocks};
use crate::kkt::{Factoring, Plan};
use crate::parameters::EXPECTED_ITERATIONS;
use crate::parameters::thinning::{
    ADDED_PASSES, AFTER_GAIN, AFTER_NO_GAIN, BACK_OFF, FIRST_LOOK, HOPED_SAVING, LOOK_PASSES,
    MAX_COST_SHARE, MAX_ENTRY_SHARE, MIN_PASSES, MISS, RETREAT, SET_UP_PASSES, SOON, THRESHOLD,
};
use crate::{FactorSize, IpmError};

/// When to thin, and how far.
struct Thinning {
    rng: ChaCha8Rng,
    by_rows: Columns,
    free_count: usize,
    /// Smaller leverages are left out.
    threshold: f64,
    pass_cost: f64,
    /// The leverages are estimated again once μ is below this.
    due_at: f64,
    /// μ and D when they were last estimated, or at the start.
    earlier: (f64, Vec<f64>),
    /// The D that is factored, at which a look estimates the leverages; empty if there is none.
    factored: Vec<f64>,
    /// The looks in a row that found no gain.
    failures: i32,
}

pub(crate) struct ShrinkingKkt {
    pub needs: Needs,
    whole: KrylovKkt,
    factoring: Factoring,
    thinning: Option<Thinning>,
    /// The system in use, unless that is the whole one.
    thinned: Option<Thinned>,
}

impl ShrinkingKkt {
    pub fn new(
        a: &Columns,
        coupling: Option<&Arc<Coupling>>,
        factoring: &Factoring,
        analysis: Option<&mut Analysis>,
    ) -> Result<Self, IpmError> {
        let find = || Plan::cheapest(a, coupling.map(Arc::as_ref), factoring, EXPECTED_ITERATIONS);
        let plan = analysis.map_or_else(find, |analysis| analysis.plan(a, coupling, find))?;
        let whole = KrylovKkt::new(a, coupling, plan, factoring)?;
        Ok(Self {
            needs: Needs::default(),
            whole,
            factoring: *factoring,
            thinning: None,
            thinned: None,
        })
    }

    /// Lets the system be thinned from now on, unless its factor is too cheap for that to pay, or
    /// Q couples its columns.
    pub fn start_thinning(&mut self, a: &Columns, free_count: usize, mu: f64) {
        let pass_cost = cost::PASS.of(a.rows.len() as f64, (a.count() + a.row_count) as f64);
        let may_pay = self.whole.factor.cost > MIN_PASSES * pass_cost;
        self.thinning = (may_pay && self.whole.coupling.is_none()).then(|| Thinning {
            rng: ChaCha8Rng::seed_from_u64(0),
            by_rows: a.transposed(a.row_count, |i| i),
            free_count,
            threshold: THRESHOLD,
            pass_cost,
            due_at: mu / FIRST_LOOK,
            earlier: (mu, Vec::new()),
            factored: Vec::new(),
            failures: 0,
        });
    }

    /// Goes back to the whole system, and leaves less out from now on. Returns whether it was thinned.
    pub fn restore(&mut self) -> bool {
        let was_thinned = self.thinned.take().is_some();
        if let Some(thinning) = self.thinning.as_mut().filter(|_| was_thinned) {
            thinning.threshold /= RETREAT;
            // The whole system's factor is an old one.
            thinning.factored.clear();
            thinning.due_at = self.needs.mu / SOON;
        }
        was_thinned
    }

    /// The whole system, for a caller that overwrites its factor.
    pub fn lend(&mut self) -> &mut KrylovKkt {
        if let (None, Some(thinning)) = (&self.thinned, &mut self.thinning) {
            thinning.factored.clear();
        }
        &mut self.whole
    }

    pub fn factor_size(&self) -> FactorSize {
        self.whole.factor.size()
    }

    pub fn is_thinned(&self) -> bool {
        self.thinned.is_some()
    }

    /// The largest residual that the last measured solve left.
    pub fn last_error(&self) -> f64 {
        self.thinned.as_ref().map_or(self.whole.error, |thinned| thinned.system.error)
    }

    /// Whether the least entries of D cost the last checked solve its accuracy.
    pub fn is_inaccurate(&self) -> bool {
        self.thinned.as_ref().map_or(&self.whole, |thinned| &thinned.system).is_inaccurate
    }

    fn current(&mut self) -> &mut dyn AugmentedSystem {
        match &mut self.thinned {
            Some(thinned) => {
                thinned.system.needs = self.needs;
                thinned
            }
            None => {
                self.whole.needs = self.needs;
                &mut self.whole
            }
        }
    }

    /// Chooses the system for the next `diagonal`, if that is due.
    fn review(&mut self, a: &Columns, diagonal: &[f64], thinning: &mut Thinning) {
        let mu = self.needs.mu;
        let is_missing = self.thinned.as_ref().is_some_and(|thinned| thinned.misses(MISS, mu) > 0);
        if thinning.earlier.1.is_empty() {
            thinning.earlier = (mu, diagonal.to_vec());
        }
        if (mu >= thinning.due_at && !is_missing) || thinning.factored.is_empty() {
            return;
        }
        let (cost, entries) = match &self.thinned {
            Some(thinned) if !is_missing => (thinned.system.factor.cost, thinned.entries()),
            Some(thinned) => (self.whole.factor.cost, thinned.entries()),
            None => (self.whole.factor.cost, a.rows.len()),
        };
        let look =
            LOOK_PASSES * thinning.pass_cost + SET_UP_PASSES * cost::PASS.of(entries as f64, 0.0);
        if HOPED_SAVING * self.needs.iterations_left * cost < look {
            return;
        }
        self.thinned = self.thin(a, diagonal, thinning);
        thinning.failures = if self.thinned.is_some() { 0 } else { thinning.failures + 1 };
        let fall = match thinning.failures {
            0 => AFTER_GAIN,
            failures => AFTER_NO_GAIN * BACK_OFF.powi(failures - 1),
        };
        thinning.due_at = mu / fall;
    }

    /// A thinned system for what matters now, if that is cheaper than the whole one.
    fn thin(&mut self, a: &Columns, diagonal: &[f64], thinning: &mut Thinning) -> Option<Thinned> {
        let (mu, (earlier_mu, earlier)) = (self.needs.mu, &thinning.earlier);
        let trend = Trend { earlier, now: diagonal, clear: (earlier_mu / mu).sqrt() };
        if trend.least_entries(a) as f64 > MAX_ENTRY_SHARE * a.rows.len() as f64 {
            return None;
        }
        let factored = &thinning.factored;
        let leverages = Leverages::estimate(a, factored, self.current(), &mut thinning.rng).ok()?;
        let leverages = leverages.moved(factored, diagonal).with_trend(trend);
        if SOON * mu < *earlier_mu {
            thinning.earlier = (mu, diagonal.to_vec());
        }
        let split = leverages.split(a, &thinning.by_rows, thinning.free_count, thinning.threshold);
        let (inner, whole) = (&split.inner, &self.whole.factor);
        if inner.row_count == 0 || inner.rows.len() as f64 > MAX_ENTRY_SHARE * a.rows.len() as f64 {
            return None;
        }
        let kept_at = |k: usize| whole.kept.binary_search(&(split.inner_columns[k] as usize)).ok();
        let plan = Plan::keeping(
            (inner, None),
            |k| kept_at(k).is_some(),
            &self.factoring,
            |pattern| {
                let columns =
                    (0..inner.count()).filter_map(|k| Some((a.row_count + kept_at(k)?) as u32));
                let nodes: Vec<_> = split.inner_rows.iter().copied().chain(columns).collect();
                reordered(
                    whole.ordering.restricted(pattern, &nodes),
                    pattern,
                    self.needs.iterations_left,
                )
            },
        );
        let plan = plan.ok()?;
        if plan.cost() + ADDED_PASSES * thinning.pass_cost > MAX_COST_SHARE * whole.cost {
            return None;
        }
        let system = KrylovKkt::new(inner, None, plan, &self.factoring).ok()?;
        Some(Thinned::new(a, split, system))
    }
}

impl AugmentedSystem for ShrinkingKkt {
    fn update(&mut self, a: &Columns, diagonal: &[f64]) -> Result<(), IpmError> {
        if let Some(mut thinning) = self.thinning.take() {
            self.review(a, diagonal, &mut thinning);
            thinning.factored.clear();
            thinning.factored.extend(diagonal);
            self.thinning = Some(thinning);
        }
        self.current().update(a, diagonal)
    }

    fn solve(
        &mut self,
        a: &Columns,
        rhs: Blocks<&[f64]>,
        tolerance: f64,
        out: Blocks<&mut [f64]>,
    ) -> Result<(), IpmError> {
        self.current().solve(a, rhs, tolerance, out)
    }

    fn dual_errors(&self) -> Option<&[f64]> {
        self.thinned.as_ref()?.dual_errors()
    }
}
