//! Numbers as spreadsheets and data frames write them, in any country.

use crate::error::{ErrorKind, excerpt};

/// What R, pandas, databases and spreadsheets write for an empty cell.
const BLANKS: [&str; 7] = ["", "na", "nan", "n/a", "#n/a", "null", "none"];
/// What sets thousands apart, besides a point or a comma.
const SPACERS: [char; 5] = [' ', '\u{202f}', '\u{2009}', '\'', '’'];

pub(super) fn is_blank(cell: &str) -> bool {
    BLANKS.iter().any(|blank| cell.eq_ignore_ascii_case(blank))
}

/// What stands before a number's fraction.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// The mark that `cell` proves. `1,5` and `1.234.567` prove the comma, and `1,234` nothing.
    pub fn shown_by(cell: &str) -> Option<Self> {
        let last = cell.rfind(['.', ','])?;
        let (whole, mark, fraction) = (&cell[..last], &cell[last..=last], &cell[last + 1..]);
        let [own, other] = match mark {
            "." => [Self::Point, Self::Comma],
            _ => [Self::Comma, Self::Point],
        };
        let digits = whole.trim_start_matches(['+', '-']);
        let may_be_thousands = (1..=3).contains(&digits.len())
            && !digits.starts_with('0')
            && fraction.len() == 3
            && fraction.bytes().all(|byte| byte.is_ascii_digit());
        match whole.contains(mark) {
            true => Some(other),
            false => (!may_be_thousands).then_some(own),
        }
    }
}

/// The number in `cell`, or `None` if it is blank. A lone point or comma is the decimal mark, unless
/// the cell leaves that open and its file has shown the other to be.
pub(super) fn number(cell: &str, of_file: Option<DecimalMark>) -> Result<Option<f64>, ErrorKind> {
    if is_blank(cell) {
        return Ok(None);
    }
    let (decimal, grouping): (&[char], _) = match DecimalMark::shown_by(cell).or(of_file) {
        Some(DecimalMark::Point) => (&['.'], ','),
        Some(DecimalMark::Comma) => (&[','], '.'),
        None => (&['.', ','], ' '),
    };
    let (whole, fraction) = cell.split_once(decimal).map_or((cell, None), |it| (it.0, Some(it.1)));
    let groups = || whole.split(|c| c == grouping || SPACERS.contains(&c));
    let plain: String = groups().chain(fraction.into_iter().flat_map(|it| [".", it])).collect();
    // This keeps a date, such as 1.5.2024, from passing for a number.
    let is_grouped_by_thousands = groups().skip(1).all(|group| group.len() == 3);
    match plain.parse() {
        Ok(value) if is_grouped_by_thousands => Ok(Some(value)),
        _ => Err(ErrorKind::NotANumber(excerpt(cell))),
    }
}
