//! Which violation a simplex step mends: the largest beside the length of its edge.
//!
//! Only the variables that have a violation are listed, so a choice costs no pass over the model.
//! Squared lengths start as one, grow by Harris's Devex rule, and are made exact when an edge is
//! about to be taken.

/// An edge whose squared length was underestimated by more than this factor is weighed again.
const MISJUDGED: f64 = 4.0;
/// After so many of those in a row, the next is taken as it is.
const MAX_REJECTIONS: usize = 8;

pub(crate) struct Pricing {
    /// The squared length of each variable's edge.
    weights: Vec<f64>,
    listed: Vec<usize>,
    is_listed: Vec<bool>,
    rejections: usize,
}

impl Pricing {
    /// For so many variables, of which these may have a violation.
    pub fn new(count: usize, suspects: impl Iterator<Item = usize>) -> Self {
        let (weights, is_listed) = (vec![1.0; count], vec![false; count]);
        let mut pricing = Self { weights, listed: Vec::new(), is_listed, rejections: 0 };
        suspects.for_each(|variable| pricing.suspect(variable));
        pricing
    }

    pub fn count(&self) -> usize {
        self.listed.len()
    }

    #[inline]
    pub fn suspect(&mut self, variable: usize) {
        if !std::mem::replace(&mut self.is_listed[variable], true) {
            self.listed.push(variable);
        }
    }

    /// The steepest variable. Those whose `violation` is zero leave the list.
    pub fn best(&mut self, violation: impl Fn(usize) -> f64) -> Option<usize> {
        let (mut best, mut steepest) = (None, -1.0);
        self.listed.retain(|&variable| {
            let size = violation(variable);
            self.is_listed[variable] = size > 0.0;
            if size > 0.0 && size * size > steepest * self.weights[variable] {
                (best, steepest) = (Some(variable), size * size / self.weights[variable]);
            }
            size > 0.0
        });
        best
    }

    /// Takes in the exact `weight` of the variable chosen, and says whether the choice stands.
    pub fn confirm(&mut self, variable: usize, weight: f64) -> bool {
        let estimate = std::mem::replace(&mut self.weights[variable], weight);
        let stands = weight <= MISJUDGED * estimate || self.rejections == MAX_REJECTIONS;
        self.rejections = if stands { 0 } else { self.rejections + 1 };
        stands
    }

    /// After a pivot, by which `chosen` and `replacement` change places. `line` has the variables
    /// whose edges it changes, each with its entry of the tableau.
    pub fn exchange(
        &mut self,
        (chosen, replacement): (usize, usize),
        pivot: f64,
        line: impl Iterator<Item = (usize, f64)>,
    ) {
        let weight = self.weights[chosen] / (pivot * pivot);
        for (variable, entry) in line {
            self.weights[variable] = self.weights[variable].max(entry * entry * weight);
        }
        self.weights[replacement] = weight;
        self.suspect(replacement);
    }
}
