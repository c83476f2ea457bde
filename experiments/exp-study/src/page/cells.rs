//! Numbers as text. What was not measured is a dash.

use actipm_metrics::Interval;

use crate::compare::{Accuracy, geometric, plain};
use crate::methods::{Guess, Rule};
use crate::rows::Sample;

fn or_dash(text: Option<String>) -> String {
    text.map_or("—".into(), |text| text.replace('-', "−"))
}

/// The correction ratio, with the false ratio in brackets.
pub fn ratios(accuracy: Option<Accuracy>) -> String {
    or_dash(accuracy.map(|mean| format!("{:.3} ({:.3})", mean.correction, mean.wrong)))
}

pub fn accuracy(sample: &Sample, (rule, guess): (Rule, Guess)) -> String {
    ratios(Accuracy::of(&sample.scores(rule, guess)))
}

/// The plain mean, then the geometric one.
pub fn means(counts: &[f64]) -> String {
    let both = plain(counts).zip(geometric(counts));
    or_dash(both.map(|(plain, geometric)| format!("{plain:.0} / {:.0}", geometric.abs())))
}

pub fn difference(interval: Option<Interval>, digits: usize) -> String {
    or_dash(interval.map(|Interval { estimate, lower, upper, .. }| {
        format!("{estimate:+.digits$} ({lower:+.digits$} to {upper:+.digits$})")
    }))
}

pub fn ratio(interval: Option<Interval>) -> String {
    or_dash(interval.map(|i| format!("{:.2} ({:.2} to {:.2})", i.estimate, i.lower, i.upper)))
}

/// A share as a percentage.
pub fn percent(share: Option<f64>, digits: usize) -> String {
    // Adding zero turns −0 into 0.
    or_dash(share.map(|share| format!("{:.digits$}%", 100.0 * share + 0.0)))
}

/// Whether the interval excludes `level`, in words.
pub fn significance(interval: Interval, level: f64) -> &'static str {
    if (interval.lower..=interval.upper).contains(&level) {
        "**not significant**"
    } else {
        "significant"
    }
}

/// "a", "a and b", "a, b and c".
pub fn listed(items: &[String]) -> String {
    match items {
        [] => "none".into(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}
