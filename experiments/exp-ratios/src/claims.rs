//! The paper's claims about prediction, beside our values.

use actipm_metrics::mean;
use exp_common::Set;
use exp_common::claim::Stated::{About, AtLeast, AtMost, Order, Over, Under};
use exp_common::claim::Unit::{Decimals, Percent, Ratio, Scientific};
use exp_common::claim::{Claim, Stated, Unit};

use crate::means::point;
use crate::measure::RANDOM_ITERATIONS;
use crate::rows::Against::{Ipm, Simplex};
use crate::rows::Algorithm::{Perturbed, PerturbedProblem, Unperturbed};
use crate::rows::{ActiveSets, Against, Algorithm, Curve, Sensitivity};

/// Below this correction ratio of Algorithm 6.2, a factor over it says little.
const MIN_DIVISOR: f64 = 0.05;

/// The results of one set, and the claims made of them so far.
struct Claims<'a> {
    set: Set,
    curves: &'a [Curve],
    found: Vec<Claim>,
}

impl Claims<'_> {
    fn add(&mut self, section: &str, what: &str, unit: Unit, stated: Stated, ours: Option<f64>) {
        self.found.push(Claim::new(section, format!("{}: {what}", self.set), unit, stated, ours));
    }

    /// Adds one claim of section 6.2.2, with a row for each actual active set.
    fn add_for_both(
        &mut self,
        what: &str,
        unit: Unit,
        stated: Stated,
        [simplex, ipm]: [Option<f64>; 2],
    ) {
        let row = |name, ours| {
            Claim::new("6.2.2", format!("{}: {what}, vs {name}", self.set), unit, stated, ours)
        };
        self.found.extend([row("simplex", simplex), row("IPM", ipm).repeating()]);
    }

    fn at(&self, algorithm: Algorithm, reference: Against, iteration: i32) -> Option<&Curve> {
        point(self.curves, (self.set, algorithm, reference), iteration)
    }

    /// The correction ratios of Algorithms 6.1 and 6.2 at each iteration.
    fn pairs(&self, reference: Against) -> impl Iterator<Item = (f64, f64)> {
        let of = move |algorithm| {
            let own = move |c: &&Curve| {
                (c.set, c.algorithm, c.reference) == (self.set, algorithm, reference)
            };
            self.curves.iter().filter(own).map(|curve| curve.correction_ratio)
        };
        of(Perturbed).zip(of(Unperturbed))
    }

    fn never_worse(&mut self) {
        let lead = |reference| {
            self.pairs(reference).map(|(with, without)| with - without).reduce(f64::min)
        };
        let what = "perturbed is never worse than unperturbed: its least lead in correction ratio";
        self.add_for_both(what, Ratio, AtLeast(0.0), [Simplex, Ipm].map(lead));
    }

    fn random_curves(&mut self) {
        let factors = self.pairs(Simplex).filter(|pair| pair.1 >= MIN_DIVISOR);
        let factor = factors.map(|(with, without)| with / without).reduce(f64::max);
        let what = "largest factor of perturbed over unperturbed correction ratio, vs simplex, once the latter is 0.05";
        self.add("1", what, Decimals(0), Over(4.0), factor);
        self.never_worse();
        let last = |reference| self.at(Perturbed, reference, 18);
        let ratio = |algorithm, k| Some(self.at(algorithm, Ipm, k)?.correction_ratio);
        let rows = [
            (
                "perturbed false ratio at iteration 18, vs IPM",
                Ratio,
                About(0.16),
                last(Ipm).map(|c| c.false_ratio),
            ),
            (
                "perturbed false ratio at iteration 18, vs simplex",
                Ratio,
                About(0.05),
                last(Simplex).map(|c| c.false_ratio),
            ),
            (
                "perturbed correction ratio at iteration 18, vs IPM",
                Ratio,
                Under(1.0),
                ratio(Perturbed, 18),
            ),
            (
                "mean perturbed residual at iteration 18",
                Scientific,
                Under(1e-6),
                last(Ipm).map(|c| 10f64.powf(c.log10_residual)),
            ),
            (
                "perturbed correction ratio at iteration 12, vs simplex",
                Ratio,
                About(0.8),
                self.at(Perturbed, Simplex, 12).map(|c| c.correction_ratio),
            ),
            (
                "the perturbed problem's set is hardly predicted before iteration 12: its ratio at 11",
                Ratio,
                AtMost(0.1),
                ratio(PerturbedProblem, 11),
            ),
        ];
        rows.into_iter()
            .for_each(|(what, unit, stated, ours)| self.add("6.2.2", what, unit, stated, ours));
    }

    fn active_sets(&mut self, rows: &[ActiveSets]) {
        let set = self.set;
        let of = |ts1: f64, ts2: f64| if set == Set::Ts1 { ts1 } else { ts2 };
        let mut add = |what, unit, stated, value: fn(&ActiveSets) -> Option<f64>| {
            let ours = mean(rows.iter().filter(|row| row.set == set).filter_map(value));
            self.add("6.2.2", what, unit, stated, ours);
        };
        let what = "difference between the vertex's and the interior active set";
        add(what, Percent, About(of(0.17, 0.21)), |row| Some(row.vertex_vs_interior));
        add("mean λ at iteration 18", Scientific, Order(of(1e-2, 1e-3)), |row| row.last_lambda);
        let what = "perturbed problems whose vertex has another active set than the original";
        add(what, Percent, About(of(0.98, 1.0)), |row| {
            Some(f64::from(row.perturbed_vs_original_vertex? > 0.0))
        });
        let what = "difference between the perturbed and the original interior set";
        add(what, Percent, About(of(0.33, 0.29)), |row| row.perturbed_vs_original_interior);
        let what = "difference between the perturbed and the original vertex's set";
        add(what, Percent, About(of(0.15, 0.17)), |row| row.perturbed_vs_original_vertex);
        let what = "perturbed problems with a unique and nondegenerate solution";
        add(what, Percent, Over(0.9), |row| {
            row.perturbed_is_unique_and_nondegenerate.map(f64::from)
        });
    }

    fn sensitivity(&mut self, rows: &[Sensitivity]) {
        let set = self.set;
        let at =
            |lambda, k| rows.iter().find(|r| (r.set, r.lambda, r.iteration) == (set, lambda, k));
        let lead = |lambda, k| Some(at(lambda, k)?.correction_ratio - at(0.0, k)?.correction_ratio);
        let gap = |lambda| mean(RANDOM_ITERATIONS.filter_map(|k| lead(lambda, k)).map(f64::abs));
        let wrong = |lambda| Some(at(lambda, 18)?.false_ratio);
        let what = "λ⁰ = 10⁻¹ predicts falsely: its last false ratio over that of 10⁻², vs simplex";
        self.add("6.1", what, Decimals(0), AtLeast(2.0), quotient(wrong(1e-1), wrong(1e-2)));
        for (lambda, name) in [(1e-2, "10⁻²"), (1e-3, "10⁻³")] {
            let what = format!(
                "λ⁰ = {name} is good early: its lead over unperturbed at iteration 12, vs simplex"
            );
            self.add("6.1", &what, Ratio, AtLeast(0.2), lead(lambda, 12));
        }
        let what = "λ⁰ = 10⁻⁴ nears unperturbed: its mean gap in correction ratio, as a share of that of 10⁻²";
        self.add("6.1", what, Percent, AtMost(0.5), quotient(gap(1e-4), gap(1e-2)));
    }

    fn netlib(&mut self) {
        self.never_worse();
        let ratio =
            |algorithm, reference, k| Some(self.at(algorithm, reference, k)?.correction_ratio);
        let factor = |reference| {
            quotient(ratio(Perturbed, reference, -5), ratio(Unperturbed, reference, -5))
        };
        let vertex_lead =
            |algorithm| {
                mean((-9..=0).filter_map(|k| {
                    Some(ratio(algorithm, Simplex, k)? - ratio(algorithm, Ipm, k)?)
                }))
            };
        let residual = self.at(Perturbed, Ipm, -5).map(|c| 10f64.powf(c.log10_residual));
        let rows = [
            ("mean perturbed residual at M − 5", Scientific, Under(1e-3), residual),
            (
                "mean perturbed correction ratio vs simplex, less that vs IPM",
                Ratio,
                Under(0.0),
                vertex_lead(Perturbed),
            ),
            (
                "mean unperturbed correction ratio vs simplex, less that vs IPM",
                Ratio,
                Under(0.0),
                vertex_lead(Unperturbed),
            ),
        ];
        let what = "perturbed correction ratio over the unperturbed at M − 5";
        self.add_for_both(what, Decimals(0), About(3.0), [Simplex, Ipm].map(factor));
        rows.into_iter()
            .for_each(|(what, unit, stated, ours)| self.add("6.2.2", what, unit, stated, ours));
    }
}

fn quotient(dividend: Option<f64>, divisor: Option<f64>) -> Option<f64> {
    Some(dividend? / divisor?)
}

pub fn all(curves: &[Curve], sensitivity: &[Sensitivity], sets: &[ActiveSets]) -> Vec<Claim> {
    let of_set = |&set: &Set| {
        let mut claims = Claims { set, curves, found: Vec::new() };
        if set.is_random() {
            claims.random_curves();
            claims.active_sets(sets);
            claims.sensitivity(sensitivity);
        } else {
            claims.netlib();
        }
        claims.found
    };
    Set::PAPER.iter().flat_map(of_set).collect()
}
