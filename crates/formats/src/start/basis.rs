//! MPS BAS files, and the matching of any basis file's names to a model's.

use std::borrow::Cow;

use actipm_lp::{Basis, BasisStatus, Model, Names, Start};
use foldhash::HashMap;

use super::words::lines;
use crate::basis::without_spaces;
use crate::error::{ErrorKind, Fault};
use crate::mps::legal_name;
use crate::names::FileNames;

/// The columns, or the rows, of a start, by the model's names wherever it has them.
pub(super) struct Part<'a> {
    /// The model's index for each name that a basis file may give.
    indices: HashMap<Cow<'a, str>, usize>,
    known: Vec<Cow<'a, str>>,
    /// The status that the file gives to each of the model's.
    given: Vec<Option<BasisStatus>>,
    unknown: Vec<(String, BasisStatus)>,
}

impl<'a> Part<'a> {
    pub fn both(model: &'a Model) -> [Self; 2] {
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

    /// The model's name for what a file calls `name`.
    pub fn own_name(&self, name: &str) -> String {
        self.indices.get(name).map_or(name, |&k| &self.known[k]).to_owned()
    }

    pub fn set_by_position(&mut self, k: usize, status: BasisStatus) {
        match self.given.get_mut(k) {
            Some(given) => *given = Some(status),
            None => self.unknown.push((format!("number {}", k + 1), status)),
        }
    }

    pub fn set(&mut self, name: &str, status: BasisStatus) {
        match self.indices.get(name) {
            Some(&k) => self.given[k] = Some(status),
            None => self.unknown.push((name.to_owned(), status)),
        }
    }

    /// Those that the file left out get the `default`, or else count as new.
    pub fn finish(self, default: Option<BasisStatus>) -> (Vec<String>, Vec<BasisStatus>) {
        let known = self.known.into_iter().zip(self.given);
        let known = known.filter_map(|(name, given)| Some((name.into_owned(), given.or(default)?)));
        known.chain(self.unknown).unzip()
    }
}

pub(super) fn start([columns, rows]: [(Vec<String>, Vec<BasisStatus>); 2]) -> Start {
    Start::new(Names::new(columns.0, rows.0), Some(Basis::new(columns.1, rows.1)), None)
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
