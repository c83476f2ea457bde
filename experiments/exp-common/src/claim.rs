//! A numeric claim of the paper, our value for it, and the verdict.

use serde::{Deserialize, Serialize};

/// The rules, as the report states them.
pub(crate) const RULES: &str = "\
| The paper says | Ours agrees if it is |
|---|---|
| about v, a percentage | within 5 points of v |
| about v, a ratio between 0 and 1 | within 0.05 of v |
| about v, anything else | within 25% of v |
| of order v | within a factor of 10 of v |
| v | v when rounded to the digits printed |
| over, under, at least or at most v | just that |

Otherwise the verdict says on which side ours lies. Where the paper gives words and no number, the \
row says which measure stands for them, and the bound is our own.

A claim is one quantity on one test set. Where it is measured in several ways, or the paper states \
it twice, its further rows start with ↳ and it counts once: it agrees if every row does, and in \
part if only some do.
";

/// How a value is printed, and how near counts as "about".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// A share, printed as a percentage.
    Percent,
    /// A prediction ratio, or a difference of two.
    Ratio,
    /// A number with this many decimals.
    Decimals(usize),
    /// A number with an exponent.
    Scientific,
}

/// What the paper says of a value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the report's rules define them")]
pub enum Stated {
    About(f64),
    Order(f64),
    Exactly(f64),
    Over(f64),
    Under(f64),
    AtLeast(f64),
    AtMost(f64),
}

/// How our value stands to the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// It meets the rule.
    Agrees,
    /// It is too high for the rule.
    Higher,
    /// It is too low for the rule.
    Lower,
    /// The results at hand do not give it.
    NotMeasured,
}

/// One row of the report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Claim {
    /// The paper's section.
    pub section: String,
    /// What is measured.
    pub claim: String,
    /// What the paper says.
    pub paper: String,
    /// Our value.
    pub ours: String,
    /// How they compare.
    pub verdict: Verdict,
    /// Whether it tests the same claim as the row before, and so is not counted again.
    #[serde(default)]
    pub repeats: bool,
}

impl Unit {
    fn print(self, value: f64, more_digits: usize) -> String {
        let text = match self {
            Self::Percent => format!("{:.more_digits$}%", 100.0 * value),
            Self::Ratio => format!("{value:.*}", 2 + more_digits),
            Self::Decimals(0) if value.fract() == 0.0 => format!("{value}"),
            Self::Decimals(decimals) => format!("{value:.*}", decimals + more_digits),
            Self::Scientific => format!("{value:.more_digits$e}"),
        };
        if value < 0.0 { text.replacen('-', "−", 1) } else { text }
    }

    fn tolerance(self, value: f64) -> f64 {
        if matches!(self, Self::Percent | Self::Ratio) { 0.05 } else { 0.25 * value.abs() }
    }
}

impl Claim {
    /// Judges `ours` against what the paper has `stated`.
    pub fn new(
        section: &str,
        claim: impl Into<String>,
        unit: Unit,
        stated: Stated,
        ours: impl Into<Option<f64>>,
    ) -> Self {
        let ours = ours.into().filter(|ours| ours.is_finite());
        let x = ours.unwrap_or(f64::NAN);
        let (words, value, agrees) = match stated {
            Stated::About(v) => ("about ", v, (x - v).abs() <= unit.tolerance(v)),
            Stated::Order(v) => ("of order ", v, (x / v).log10().abs() <= 1.0),
            Stated::Exactly(v) => ("", v, unit.print(x, 0) == unit.print(v, 0)),
            Stated::Over(v) => ("over ", v, x > v),
            Stated::Under(v) => ("under ", v, x < v),
            Stated::AtLeast(v) => ("at least ", v, x >= v),
            Stated::AtMost(v) => ("at most ", v, x <= v),
        };
        let verdict = match ours {
            None => Verdict::NotMeasured,
            Some(_) if agrees => Verdict::Agrees,
            Some(_) if x > value || matches!(stated, Stated::Under(_)) => Verdict::Higher,
            Some(_) => Verdict::Lower,
        };
        Self {
            section: section.into(),
            claim: claim.into(),
            paper: format!("{words}{}", unit.print(value, 0)),
            ours: ours.map_or("—".into(), |ours| unit.print(ours, 1)),
            verdict,
            repeats: false,
        }
    }

    /// The same row, as a further test of the claim of the row before.
    #[must_use]
    pub fn repeating(self) -> Self {
        Self { repeats: true, ..self }
    }
}
