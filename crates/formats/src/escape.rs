//! Keeps a name from a file as plain text in other formats.

use std::borrow::Cow;

/// `name` as a CSV cell that no spreadsheet runs as a formula.
///
/// A name that starts with `=`, `+`, `-`, `@`, a tab or a line break gets an apostrophe in front.
/// So does one that starts with an apostrophe, so removing one always gives the name back.
/// Quoting is left to the CSV writer.
///
/// ```
/// assert_eq!(actipm_formats::escape::csv("=1+1"), "'=1+1");
/// assert_eq!(actipm_formats::escape::csv("x[1,2]"), "x[1,2]");
/// ```
pub fn csv(name: &str) -> Cow<'_, str> {
    let is_formula = name.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    match is_formula || name.starts_with(['\t', '\r', '\n', '\'']) {
        true => format!("'{name}").into(),
        false => name.into(),
    }
}

/// `name` as Markdown text, also within a table cell.
///
/// ```
/// assert_eq!(actipm_formats::escape::markdown("a|b_<i>"), r"a\|b\_&lt;i&gt;");
/// ```
pub fn markdown(name: &str) -> Cow<'_, str> {
    replace(name, |c| {
        Some(match c {
            '<' => "&lt;".into(),
            '>' => "&gt;".into(),
            '&' => "&amp;".into(),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' => format!("\\{c}").into(),
            _ => return None,
        })
    })
}

/// `name` as LaTeX text, also at the start of a table row.
///
/// ```
/// assert_eq!(actipm_formats::escape::latex(r"x_1\end"), r"x\_1\textbackslash{}end");
/// ```
pub fn latex(name: &str) -> Cow<'_, str> {
    replace(name, |c| {
        Some(match c {
            '\\' => r"\textbackslash{}".into(),
            '~' => r"\textasciitilde{}".into(),
            '^' => r"\textasciicircum{}".into(),
            '<' => r"\textless{}".into(),
            '>' => r"\textgreater{}".into(),
            '|' => r"\textbar{}".into(),
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}").into(),
            // The `\\` that ends the row before would take these as its argument.
            '[' | ']' | '*' => format!("{{{c}}}").into(),
            _ => return None,
        })
    })
}

/// `name` with its control characters as spaces, for a terminal or for XML, which forbids them.
///
/// ```
/// assert_eq!(actipm_formats::escape::printable("a\u{1b}b"), "a b");
/// ```
pub fn printable(name: &str) -> Cow<'_, str> {
    replace(name, |_| None)
}

fn replace(name: &str, special: impl Fn(char) -> Option<Cow<'static, str>>) -> Cow<'_, str> {
    let replacement = |c: char| match c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') {
        true => Some(" ".into()),
        false => special(c),
    };
    if name.chars().all(|c| replacement(c).is_none()) {
        return name.into();
    }
    name.chars().map(|c| replacement(c).map_or_else(|| c.to_string(), Cow::into_owned)).collect()
}
