//! The range of a row's activity over the column bounds.

use actipm_lp::Bounds;

/// A sum of terms, some of which may be infinite, all with the same sign.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extreme {
    finite: f64,
    infinite: u32,
    /// The absolute total of all that went into the finite part.
    pub terms: f64,
}

impl Extreme {
    #[inline]
    fn add(&mut self, term: f64, hidden: f64) {
        if term.is_finite() {
            self.finite += term;
            self.terms += term.abs() + hidden;
        } else {
            self.infinite += 1;
        }
    }

    /// The sum without one of its terms; `None` if that is infinite.
    #[inline]
    fn without(self, term: f64) -> Option<f64> {
        match term.is_finite() {
            true => (self.infinite == 0).then_some(self.finite - term),
            false => (self.infinite == 1).then_some(self.finite),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Activity {
    pub least: Extreme,
    pub most: Extreme,
}

impl Activity {
    /// Adds a term that ranges over `term`, whose ends are sums of terms as large as `hidden`.
    #[inline]
    pub fn add(&mut self, term: Bounds, hidden: f64) {
        self.least.add(term.lower, hidden);
        self.most.add(term.upper, hidden);
    }

    /// The range without a term that itself ranges over `term`.
    #[inline]
    pub fn without(self, term: Bounds) -> Bounds {
        let least = self.least.without(term.lower).unwrap_or(f64::NEG_INFINITY);
        Bounds::new(least, self.most.without(term.upper).unwrap_or(f64::INFINITY))
    }

    pub fn range(self) -> Bounds {
        self.without(Bounds::fixed(0.0))
    }
}
