//! Numbers as text.

/// `value` to 12 significant digits, without trailing zeros.
pub fn rounded(value: f64) -> String {
    let value = format!("{value:.11e}").parse().unwrap_or(value);
    exact(value)
}

/// The shortest text that reads back as `value`.
pub fn exact(value: f64) -> String {
    let text = format!("{:?}", value + 0.0);
    text.strip_suffix(".0").map(str::to_owned).unwrap_or(text)
}

/// `value` as C's `%e` prints it, which lines up in a log.
pub fn scientific(value: f64, decimals: usize) -> String {
    let text = format!("{:.decimals$e}", value + 0.0);
    let parts = text.split_once('e').and_then(|(digits, e)| Some((digits, e.parse::<i32>().ok()?)));
    parts.map_or(text.clone(), |(digits, exponent)| format!("{digits}e{exponent:+03}"))
}

/// `value` to two digits.
pub fn brief(value: f64) -> String {
    scientific(value, 1)
}

/// "1 row", "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "2 rows, 3 columns, 5 nonzeros".
pub fn shape(rows: usize, columns: usize, nonzeros: usize) -> String {
    [counted(rows, "row"), counted(columns, "column"), counted(nonzeros, "nonzero")].join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_numbers_read_back_and_rounded_ones_lose_their_noise() {
        for value in [0.1 + 0.2, 1.0 / 3.0, -5e-324, 1e300, 29.0, f64::NEG_INFINITY] {
            assert_eq!(exact(value).parse(), Ok(value));
        }
        assert_eq!([0.1 + 0.2, -0.0, 29.0, 1e-9].map(rounded), ["0.3", "0", "29", "1e-9"]);
        assert_eq!(
            [0.0, -320.0, 1e-100, f64::NAN].map(brief),
            ["0.0e+00", "-3.2e+02", "1.0e-100", "NaN"]
        );
    }
}
