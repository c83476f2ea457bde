//! Recognises two formats that are often taken for MPS or LP, once a file has been refused.

use crate::error::{ErrorKind, Fault};

/// What `text` is instead, at the line that shows it.
pub(crate) fn recognise(text: &str) -> Option<Fault> {
    let packed = packed_mps_line(text).map(|line| (line, ErrorKind::PackedMps));
    let (line, kind) = packed.or_else(|| Some((lp_solve_line(text)?, ErrorKind::LpSolve)))?;
    Some(Fault { line, kind })
}

/// Netlib's packed format has a line of eight counts after NAME, and then one of three.
fn packed_mps_line(text: &str) -> Option<usize> {
    let mut lines = (1..).zip(text.lines()).skip_while(|(_, line)| !line.starts_with("NAME"));
    let has_counts = |line: &str, count| {
        let words = || line.split_ascii_whitespace();
        words().count() == count && words().all(|word| word.parse::<u64>().is_ok())
    };
    let ((line, first), (_, second)) = (lines.nth(1)?, lines.next()?);
    (has_counts(first, 8) && has_counts(second, 3)).then_some(line)
}

/// lp_solve opens with `max:` or `min:`, closes each statement with `;`, and has no `End`.
fn lp_solve_line(text: &str) -> Option<usize> {
    let is_objective = |line: &str| {
        let statement = line.rsplit("*/").next().unwrap_or(line);
        statement.split_once(':').is_some_and(|(word, _)| {
            let senses = ["max", "min", "maximize", "minimize", "maximise", "minimise"];
            senses.iter().any(|sense| word.trim().eq_ignore_ascii_case(sense))
        })
    };
    let has_end = || text.lines().any(|line| line.trim().eq_ignore_ascii_case("end"));
    let index = text.lines().position(is_objective)?;
    (text.contains(';') && !has_end()).then_some(index + 1)
}
