//! Axes, their ranges and their ticks.

use std::ops::Range;

/// The most intervals between ticks.
const INTERVALS: f64 = 7.0;
/// Beyond this size, ranges would overflow.
const LARGEST: f64 = 1e300;

#[derive(Clone, Debug, PartialEq)]
enum Scale {
    Linear,
    Integer,
    Log,
    Categories(Vec<String>),
}

/// One axis of a panel. Its range fits the data unless one is given.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub(crate) label: String,
    scale: Scale,
    range: Option<(f64, f64)>,
}

impl Axis {
    /// A linear axis.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), scale: Scale::Linear, range: None }
    }

    /// A linear axis with ticks at whole numbers.
    pub fn integer(label: impl Into<String>) -> Self {
        Self { scale: Scale::Integer, ..Self::linear(label) }
    }

    /// A logarithmic axis.
    pub fn log(label: impl Into<String>) -> Self {
        Self { scale: Scale::Log, ..Self::linear(label) }
    }

    /// An axis on which 0, 1, 2, … bear `names`. Long names are cut short.
    pub fn categories(label: impl Into<String>, names: Vec<String>) -> Self {
        Self { scale: Scale::Categories(names), ..Self::linear(label) }
    }

    /// Makes the axis span `from` to `to`, plus a small margin. Points beyond are drawn at the edge.
    #[must_use]
    pub fn spanning(self, from: f64, to: f64) -> Self {
        Self { range: Some((from, to)), ..self }
    }

    /// Where `value` lies on the paper, if anywhere.
    pub(crate) fn position(&self, value: f64) -> Option<f64> {
        let position = if self.scale == Scale::Log { value.log10() } else { value };
        (position.abs() < LARGEST).then_some(position)
    }

    /// The range and the ticks for data at `positions`.
    pub(crate) fn fit(&self, positions: impl Iterator<Item = f64>) -> Ruler {
        let given =
            self.range.and_then(|(from, to)| Some(vec![self.position(from)?, self.position(to)?]));
        let positions = match &self.scale {
            Scale::Categories(names) => vec![-0.5, names.len() as f64 - 0.5],
            _ => given.unwrap_or_else(|| positions.collect()),
        };
        let low = positions.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let high = positions.iter().copied().reduce(f64::max).unwrap_or(1.0);
        let margin = match high - low > 1e-9 * high.abs().max(1e-200) {
            true => 0.035 * (high - low),
            false => (0.1 * high.abs()).max(0.5),
        };
        let range = low - margin..high + margin;
        let ticks = match &self.scale {
            Scale::Linear => linear_ticks(&range, 0.0),
            Scale::Integer => linear_ticks(&range, 1.0),
            Scale::Log => log_ticks(&range),
            Scale::Categories(names) => {
                (0..).map(f64::from).zip(names.iter().map(|name| shortened(name))).collect()
            }
        };
        Ruler { range, ticks }
    }
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(24) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.to_owned(),
    }
}

/// The multiples of the least step of 1, 2 or 5 times a power of ten that gives few enough.
fn multiples(range: &Range<f64>, least_step: f64) -> (f64, impl Iterator<Item = f64> + use<>) {
    let rough = ((range.end - range.start) / INTERVALS).max(least_step);
    let power = 10f64.powf(rough.log10().floor());
    let step = power * [1.0, 2.0, 5.0].into_iter().find(|k| k * power >= rough).unwrap_or(10.0);
    let (first, last) = ((range.start / step).ceil() as i64, (range.end / step).floor() as i64);
    (step, (first..=last).map(move |k| k as f64 * step))
}

fn linear_ticks(range: &Range<f64>, least_step: f64) -> Vec<(f64, String)> {
    let (step, values) = multiples(range, least_step);
    let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
    let size = range.start.abs().max(range.end.abs());
    let label = |value: f64| match decimals > 5 || size >= 1e7 {
        true => format!("{value:.*e}", (size / step).log10().ceil().max(1.0) as usize),
        false => format!("{value:.decimals$}"),
    };
    values.map(|value| (value, label(value).replace('-', "−"))).collect()
}

fn log_ticks(range: &Range<f64>) -> Vec<(f64, String)> {
    let decades = range.end - range.start;
    if decades < 0.7 {
        let ticks = linear_ticks(&(10f64.powf(range.start)..10f64.powf(range.end)), 0.0);
        return ticks.into_iter().map(|(value, label)| (value.log10(), label)).collect();
    }
    let leads: &[u8] = if decades < 2.6 { &[1, 2, 5] } else { &[1] };
    let (_, exponents) = multiples(&(range.start.floor()..range.end), 1.0);
    let plain = range.start > -3.5 && range.end < 4.5;
    let tick = |lead: u8, exponent: i32| {
        let value = f64::from(lead) * 10f64.powi(exponent);
        let label = match (plain, lead) {
            (true, _) => format!("{value:.*}", (-exponent).max(0) as usize),
            (false, 1) => power_of_ten(exponent),
            (false, _) => format!("{lead}·{}", power_of_ten(exponent)),
        };
        (value.log10(), label)
    };
    let ticks = exponents.flat_map(|e| leads.iter().map(move |&lead| tick(lead, e as i32)));
    ticks.filter(|(position, _)| range.contains(position)).collect()
}

/// 10 with a raised exponent.
pub(crate) fn power_of_ten(exponent: i32) -> String {
    let raised = |c: char| c.to_digit(10).and_then(|d| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(d as usize));
    let digits: String = exponent.to_string().chars().map(|c| raised(c).unwrap_or('⁻')).collect();
    format!("10{digits}")
}

/// An axis fitted to its data.
pub(crate) struct Ruler {
    range: Range<f64>,
    pub ticks: Vec<(f64, String)>,
}

impl Ruler {
    /// Where `position` falls when the axis runs from `from` to `to`.
    pub fn map(&self, position: f64, (from, to): (i32, i32)) -> i32 {
        let share = (position - self.range.start) / (self.range.end - self.range.start);
        from + (share.clamp(0.0, 1.0) * f64::from(to - from)).round() as i32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> String {
        let ticks = axis.fit([].into_iter()).ticks;
        ticks.into_iter().map(|tick| tick.1).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_numbers() {
        assert_eq!(labels(Axis::linear("").spanning(0.0, 1.0)), "0.0 0.2 0.4 0.6 0.8 1.0");
        assert_eq!(labels(Axis::integer("").spanning(-2.0, 0.0)), "−2 −1 0");
        assert_eq!(labels(Axis::log("").spanning(1.0, 30.0)), "1 2 5 10 20");
        assert_eq!(labels(Axis::log("").spanning(1e-6, 1e-3)), "10⁻⁶ 10⁻⁵ 10⁻⁴ 10⁻³");
        assert_eq!(labels(Axis::log("").spanning(1.0, 2.0)), "1.0 1.2 1.4 1.6 1.8 2.0");
    }
}
