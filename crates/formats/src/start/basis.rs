//! Basis files: HiGHS's, in both its versions, and MPS BAS.

use std::borrow::Cow;

use actipm_lp::{Basis, BasisStatus, Model, Names, Start};
use foldhash::HashMap;

use crate::basis::without_spaces;
use crate::error::{ErrorKind, Fault};
use crate::mps::legal_name;
use crate::names::FileNames;

/// The columns, or the rows, of a start, by the model's names wherever it has them.
struct Part<'a> {
    /// The model's index for each name that a basis file may give.
    indices: HashMap<Cow<'a, str>, usize>,
    known: Vec<Cow<'a, str>>,
    /// The status that the file gives to each of the model's.
    given: Vec<Option<BasisStatus>>,
    unknown: Vec<(String, BasisStatus)>,
}

impl<'a> Part<'a> {
    fn both(model: &'a Model) -> [Self; 2] {
        let [legal, packed] = [legal_name, without_spaces].map(|it| FileNames::new(model, it));
        let columns = (0..model.column_count()).map(|j| model.column_name(j)).collect();
        let rows = (0..model.row_count()).map(|i| model.row_name(i)).collect();
        [
            Self::new(columns, [packed.columns, legal.columns]),
            Self::new(rows, [packed.rows, legal.rows]),
        ]
    }

    fn new(known: Vec<Cow<'a, str>>, spellings: [Vec<Cow<'a, str>>; 2]) -> Self {
        let indices = spellings.into_iter().flat_map(|names| names.into_iter().zip(0..)).collect();
        Self { indices, given: vec![None; known.len()], known, unknown: Vec::new() }
    }

    fn set(&mut self, name: &str, status: BasisStatus) {
        match self.indices.get(name) {
            Some(&k) => self.given[k] = Some(status),
            None => self.unknown.push((name.to_owned(), status)),
        }
    }

    /// Those that the file left out get the `default`, or else count as new.
    fn finish(self, default: Option<BasisStatus>) -> (Vec<String>, Vec<BasisStatus>) {
        let known = self.known.into_iter().zip(self.given);
        let known = known.filter_map(|(name, given)| Some((name.into_owned(), given.or(default)?)));
        known.chain(self.unknown).unzip()
    }
}

fn start([columns, rows]: [(Vec<String>, Vec<BasisStatus>); 2]) -> Start {
    Start::new(Names::new(columns.0, rows.0), Some(Basis::new(columns.1, rows.1)), None)
}

/// The lines that are neither blank nor comments, trimmed and counted from 1.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|it| !it.1.is_empty() && !it.1.starts_with('*'))
}

/// The words of a file, each with its line.
struct Words<'a, Rest: Iterator<Item = (usize, &'a str)>> {
    rest: Rest,
    line: usize,
}

impl<'a, Rest: Iterator<Item = (usize, &'a str)>> Words<'a, Rest> {
    fn read<T>(
        &mut self,
        expected: &'static str,
        parse: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<T, Fault> {
        let ended = Fault { line: self.line, kind: ErrorKind::Truncated(expected) };
        let (line, word) = self.rest.next().ok_or(ended)?;
        self.line = line;
        parse(word).ok_or_else(|| Fault { line, kind: ErrorKind::unexpected(expected, word) })
    }

    fn expect(&mut self, word: &'static str) -> Result<(), Fault> {
        self.read(word, |found| found.eq_ignore_ascii_case(word).then_some(()))
    }
}

/// Version 1 has no names, and is matched by position.
pub(super) fn parse_highs(text: &str, model: &Model) -> Result<Start, Fault> {
    // Only above the title is `*` a comment: below it, a name may start so.
    let title = lines(text).next().map_or(1, |it| it.0);
    let lines = (1..).zip(text.lines()).skip(title - 1);
    let rest = lines.flat_map(|(line, text)| text.split_whitespace().map(move |it| (line, it)));
    let mut words = Words { rest: rest.skip(1), line: title };
    let version = words
        .read("v1 or v2", |it| ["v1", "v2"].into_iter().find(|v| v.eq_ignore_ascii_case(it)))?;
    words.expect("Valid")?;
    let mut parts = Part::both(model);
    for (part, title) in parts.iter_mut().zip(["Columns", "Rows"]) {
        words.expect("#")?;
        words.expect(title)?;
        for k in 0..words.read("a count", |it| it.parse::<usize>().ok())? {
            let name = (version == "v2").then(|| words.read("a name", Some)).transpose()?;
            let status = words.read("a status from 0 to 4", |code| match code {
                "0" => Some(BasisStatus::AtLower),
                "1" => Some(BasisStatus::Basic),
                "2" => Some(BasisStatus::AtUpper),
                "3" | "4" => Some(BasisStatus::Free),
                _ => None,
            })?;
            match (name, part.given.get_mut(k)) {
                (Some(name), _) => part.set(name, status),
                (None, Some(given)) => *given = Some(status),
                (None, None) => part.unknown.push((format!("number {}", k + 1), status)),
            }
        }
    }
    Ok(start(parts.map(|part| part.finish(None))))
}

pub(super) fn parse_mps(text: &str, model: &Model) -> Result<Start, Fault> {
    let [mut columns, mut rows] = Part::both(model);
    for (line, record) in lines(text).skip(1) {
        let side = |code: &str| match code.contains('U') {
            true => BasisStatus::AtUpper,
            false => BasisStatus::AtLower,
        };
        let mut words: Vec<_> = record.split_whitespace().collect();
        let code = words[0].to_ascii_uppercase();
        words[0] = &code;
        match words[..] {
            [code @ ("XL" | "XU"), column, row, ..] => {
                columns.set(column, BasisStatus::Basic);
                rows.set(row, side(code));
            }
            [code @ ("LL" | "UL"), column, ..] => columns.set(column, side(code)),
            ["BS", column, ..] => columns.set(column, BasisStatus::Basic),
            ["ENDATA"] => {
                // If most of what it names is unknown, its defaults say nothing of this model.
                let unknown = columns.unknown.len() + rows.unknown.len();
                let is_related =
                    columns.given.iter().chain(&rows.given).flatten().count() >= unknown;
                return Ok(start([
                    columns.finish(is_related.then_some(BasisStatus::AtLower)),
                    rows.finish(is_related.then_some(BasisStatus::Basic)),
                ]));
            }
            _ => {
                let expected = "XL or XU and two names, LL or UL and one, or ENDATA";
                return Err(Fault { line, kind: ErrorKind::unexpected(expected, record) });
            }
        }
    }
    Err(Fault { line: text.lines().count(), kind: ErrorKind::Truncated("ENDATA") })
}
