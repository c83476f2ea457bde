//! A CSV file as spreadsheets and data frames save it: with any separator, padding, and lines above
//! its header.

use std::borrow::Cow;

use csv::StringRecord;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// The header is sought among so many lines.
const HEADER_WITHIN: usize = 100;

/// The records below a header.
pub(super) struct Sheet<'a> {
    /// The titles of the columns, trimmed and in lower case.
    header: Vec<String>,
    /// The header's line, counted from 1.
    pub line: usize,
    separator: u8,
    /// From the header on.
    text: Cow<'a, str>,
}

/// `text` without the spaces before an opening quote, which would make the quote part of the cell.
fn unpadded(text: &str, separator: u8) -> Cow<'_, str> {
    if !text.contains(" \"") {
        return text.into();
    }
    let (mut kept, mut is_quoted) = (String::with_capacity(text.len()), false);
    for piece in text.split_inclusive('"') {
        let before = piece.strip_suffix('"').map(|it| it.trim_end_matches(' '));
        let starts_cell =
            |it: &&str| it.ends_with([char::from(separator), '\n']) || kept.is_empty();
        match before.filter(starts_cell) {
            Some(before) if !is_quoted => kept.extend([before, "\""]),
            _ => kept.push_str(piece),
        }
        is_quoted = !is_quoted;
    }
    kept.into()
}

fn split(text: &str, separator: u8) -> impl Iterator<Item = StringRecord> {
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
    // Text in memory, with records of any length, has no faults.
    reader.buffer_capacity(256).from_reader(text.as_bytes()).into_records().flatten()
}

/// A spreadsheet that expects another separator takes each line for one cell, and quotes it whole.
fn unwrapped(record: StringRecord, separator: u8) -> StringRecord {
    let inner = record.get(0).filter(|cell| cell.contains(char::from(separator)));
    let inner = inner.filter(|_| record.iter().skip(1).all(str::is_empty));
    inner.and_then(|line| split(line, separator).next()).unwrap_or(record)
}

impl<'a> Sheet<'a> {
    /// The sheet that starts at the first line with all of `titles`.
    pub fn find(text: &'a str, titles: &[&str]) -> Option<Self> {
        let mut start = 0;
        for (line, content) in (1..=HEADER_WITHIN).zip(text.split_inclusive('\n')) {
            for separator in SEPARATORS {
                let record = split(&unpadded(content, separator), separator).next();
                let record = unwrapped(record.unwrap_or_default(), separator);
                let header: Vec<_> = record.iter().map(str::to_lowercase).collect();
                if titles.iter().all(|title| header.iter().any(|found| found == title)) {
                    let text = unpadded(&text[start..], separator);
                    return Some(Self { header, line, separator, text });
                }
            }
            start += content.len();
        }
        None
    }

    pub fn width(&self) -> usize {
        self.header.len()
    }

    pub fn column(&self, title: &str) -> Option<usize> {
        self.header.iter().position(|found| found == title)
    }

    /// Each record with its line. The cells are trimmed.
    pub fn records(&self) -> impl Iterator<Item = (usize, StringRecord)> {
        split(&self.text, self.separator).skip(1).map(|record| {
            // A record's position is the end of the one before it, ahead of any empty lines.
            let (byte, line) = record.position().map_or((0, 1), |it| (it.byte(), it.line()));
            let rest = self.text.as_bytes()[byte as usize..].iter();
            let ends = rest.take_while(|it| b"\r\n".contains(it));
            let line = self.line + line as usize - 1 + ends.filter(|&&it| it == b'\n').count();
            (line, unwrapped(record, self.separator))
        })
    }
}
