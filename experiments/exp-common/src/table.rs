//! Tables as Markdown and LaTeX.

use actipm_formats::escape;

/// What pdfLaTeX needs in place of the symbols that the experiments print.
const LATEX_SYMBOLS: [(&str, &str); 12] = [
    ("μ", r"$\mu$"),
    ("λ", r"$\lambda$"),
    ("φ", r"$\phi$"),
    ("η", r"$\eta$"),
    ("ζ", r"$\zeta$"),
    ("τ", r"$\tau$"),
    ("√", r"$\surd$"),
    ("−", "$-$"),
    ("×", r"$\times$"),
    ("≤", r"$\le$"),
    ("≥", r"$\ge$"),
    ("—", "---"),
];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/// Plain text for one cell. The table escapes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    text: String,
    bold: bool,
}

impl<Text: Into<String>> From<Text> for Cell {
    fn from(text: Text) -> Self {
        Self { text: text.into(), bold: false }
    }
}

impl Cell {
    /// `text` in bold.
    pub fn bold(text: impl Into<String>) -> Self {
        Self { bold: true, ..Self::from(text) }
    }

    /// `value` to so many decimals, or a dash for none.
    pub fn number(value: impl Into<Option<f64>>, decimals: usize) -> Self {
        value.into().map_or("—".into(), |value| format!("{value:.decimals$}").into())
    }

    fn markdown(&self) -> String {
        let text = escape::markdown(&self.text);
        if self.bold { format!("**{}**", text.trim()) } else { text.into_owned() }
    }

    fn latex(&self) -> String {
        let escaped = escape::latex(&self.text).into_owned();
        let text = LATEX_SYMBOLS.iter().fold(escaped, |text, (from, to)| text.replace(from, to));
        let text = SUPERSCRIPTS
            .chars()
            .zip("0123456789-".chars())
            .fold(text, |text, (from, to)| text.replace(from, &format!("${{}}^{{{to}}}$")));
        if self.bold { format!(r"\textbf{{{text}}}") } else { text }
    }
}

/// A caption, headers and rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    caption: Cell,
    headers: Vec<Cell>,
    rows: Vec<Vec<Cell>>,
    text_columns: usize,
}

impl Table {
    /// A table with no rows yet. The caption may be empty.
    pub fn new(
        caption: impl Into<String>,
        headers: impl IntoIterator<Item = impl Into<Cell>>,
    ) -> Self {
        let headers = headers.into_iter().map(Into::into).collect();
        Self { caption: Cell::from(caption), headers, rows: Vec::new(), text_columns: 1 }
    }

    /// The same table with the first `count` columns, not just one, set flush left.
    #[must_use]
    pub fn with_text_columns(self, count: usize) -> Self {
        Self { text_columns: count, ..self }
    }

    /// Appends a row.
    ///
    /// # Panics
    /// Unless it has one cell a header.
    pub fn push(&mut self, cells: impl IntoIterator<Item = impl Into<Cell>>) {
        let row: Vec<_> = cells.into_iter().map(Into::into).collect();
        assert_eq!(row.len(), self.headers.len(), "a row needs one cell a header");
        self.rows.push(row);
    }

    fn alignments(&self, left: &str, right: &str) -> String {
        (0..self.headers.len()).map(|k| if k < self.text_columns { left } else { right }).collect()
    }

    /// The caption as a paragraph, then the table.
    pub fn to_markdown(&self) -> String {
        let line = |cells: &Vec<Cell>| {
            format!("| {} |\n", cells.iter().map(Cell::markdown).collect::<Vec<_>>().join(" | "))
        };
        let (caption, headers) = (self.caption.markdown(), line(&self.headers));
        let body: String = self.rows.iter().map(line).collect();
        let text = format!("{caption}\n\n{headers}|{}\n{body}", self.alignments("---|", "--:|"));
        text.trim_start().into()
    }

    /// A `table` environment that needs no package.
    pub fn to_latex(&self) -> String {
        let line = |cells: &Vec<Cell>| {
            format!("{} \\\\\n", cells.iter().map(Cell::latex).collect::<Vec<_>>().join(" & "))
        };
        // A header's parts between commas are stacked, which keeps the table within the page.
        let stacked =
            |cell: &Cell| format!(r"\shortstack{{{}}}", cell.latex().replace(", ", r"\\ "));
        format!(
            "\\begin{{table}}\n\\centering\\footnotesize\\tabcolsep=2.5pt\n\\caption{{{}}}\n\\begin{{tabular}}{{{}}}\n\
             \\hline\n{} \\\\\n\\hline\n{}\\hline\n\\end{{tabular}}\n\\end{{table}}\n",
            self.caption.latex(),
            self.alignments("l", "r"),
            self.headers.iter().map(stacked).collect::<Vec<_>>().join(" & "),
            self.rows.iter().map(line).collect::<String>()
        )
    }
}
