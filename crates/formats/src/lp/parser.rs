//! Walks the sections of an LP file.

use foldhash::HashSet;

use super::bounds::Declared;
use super::keyword::{Heading, Section};
use super::lexer::{Dialect, Lexer, Token};
use crate::draft::Draft;
use crate::error::{ErrorKind, Fault, Feature};
use crate::table::NameTable;
use crate::warning::WarningKind;
use crate::{number, stand_in};

/// Gurobi says this in a comment at the top of its files.
const GUROBI_MARK: &str = "LP format - for model browsing";

pub(super) struct Parser<'a> {
    pub at: Lexer<'a>,
    pub draft: Draft,
    pub columns: NameTable<'a>,
    pub declared: Vec<Declared>,
    pub row_names: HashSet<&'a str>,
}

/// Whether `line` can be the first of an LP file.
pub(crate) fn starts_model(line: &str) -> bool {
    let heading = Heading::spelt_at(Lexer::new(line, Dialect::Cplex));
    heading.is_some_and(|it| matches!(it.section, Section::Objective(_) | Section::Rows))
}

pub(crate) fn parse(text: &str) -> Result<Draft, Fault> {
    let mut draft = Draft::default();
    let (mut dialect, mut has_stand_ins) = (Dialect::Cplex, false);
    for comment in text.lines().map_while(|line| line.strip_prefix('\\')).map(str::trim) {
        if comment.starts_with(GUROBI_MARK) {
            dialect = Dialect::Gurobi;
        } else if comment == stand_in::MARK {
            has_stand_ins = true;
        } else if let Some(name) = comment.strip_prefix("Problem name:") {
            draft.names.model = name.trim().to_owned();
        }
    }
    let mut parser = Parser {
        at: Lexer::new(text, dialect),
        draft,
        columns: NameTable::default(),
        declared: Vec::new(),
        row_names: HashSet::default(),
    };
    parser.read_sections().map_err(|kind| Fault { line: parser.at.line, kind })?;
    parser.finish_bounds();
    if has_stand_ins {
        stand_in::remove(&mut parser.draft);
    }
    Ok(parser.draft)
}

impl<'a> Parser<'a> {
    fn read_sections(&mut self) -> Result<(), ErrorKind> {
        match Heading::spelt_at(self.at) {
            Some(heading @ Heading { section: Section::Objective(sense), .. }) => {
                self.draft.sense = sense;
                self.pass(heading);
                self.read_objective()?;
            }
            _ => self.warn(WarningKind::NoObjective, self.at.text()),
        }
        loop {
            let heading = Heading::spelt_at(self.at)
                .ok_or_else(|| self.unexpected("+, - or a section such as Subject To"))?;
            if let Section::Objective(_) = heading.section {
                return Err(ErrorKind::unsupported(Feature::Several, heading.text));
            }
            self.pass(heading);
            if heading.section == Section::End {
                if self.at.token != Token::EndOfText {
                    self.warn(WarningKind::TrailingText, self.at.word());
                }
                return Ok(());
            }
            while self.at.token != Token::EndOfText && !self.is_at_heading(heading) {
                self.read_statement(heading)?;
            }
        }
    }

    fn pass(&mut self, heading: Heading<'a>) {
        self.at = heading.after;
        // Gurobi puts the level of laziness after the heading.
        let is_level = heading.section == Section::LazyRows
            && self.at.token == Token::Number
            && !self.at.starts_line
            && self.at.next().starts_line;
        if self.at.token == Token::Colon || is_level {
            self.at.advance();
        }
    }

    fn is_at_heading(&self, current: Heading) -> bool {
        Heading::at(self.at).is_some_and(|found| match current.section {
            Section::Integers | Section::Binaries => !self.is_listed_name(found, current),
            _ => true,
        })
    }

    fn read_statement(&mut self, heading: Heading) -> Result<(), ErrorKind> {
        match heading.section {
            Section::Unsupported(feature) => Err(ErrorKind::unsupported(feature, heading.text)),
            Section::Bounds => self.read_bound(),
            Section::Integers | Section::Binaries => self.read_integer(heading.section),
            Section::LazyRows => {
                self.warn(WarningKind::LazyRows, self.at.word().trim_end_matches(':'));
                self.read_row()
            }
            _ => self.read_row(),
        }
    }

    pub fn warn(&mut self, kind: WarningKind, subject: &str) {
        self.draft.warnings.add(kind, self.at.line, subject);
    }

    /// The error for the token at hand, which names the feature if it starts one we refuse.
    pub fn unexpected(&self, expected: &'static str) -> ErrorKind {
        match self.at.token {
            Token::EndOfText => ErrorKind::Truncated("End"),
            Token::Implies => ErrorKind::unsupported(Feature::Indicator, self.at.text()),
            Token::Bracket | Token::Power => {
                ErrorKind::unsupported(Feature::Quadratic, self.at.text())
            }
            _ => ErrorKind::unexpected(expected, self.at.word()),
        }
    }

    /// The column of this name, which is added if it is new.
    pub fn column(&mut self, name: &'a str) -> Result<u32, ErrorKind> {
        if let Some(known) = self.columns.get(name) {
            return Ok(known);
        }
        let column = self.draft.add_column(name)?;
        self.columns.insert(name, column);
        self.declared.push(Declared::default());
        Ok(column)
    }

    /// Whether a number stands at `place`. `inf` and `nan` count, unless a variable has the name.
    pub fn is_number(&self, place: &Lexer) -> bool {
        let is_special = || place.is("inf") || place.is("infinity") || place.is("nan");
        place.token == Token::Number || (is_special() && !self.columns.contains(place.text()))
    }

    /// Reads a signed number that stands alone, as a right-hand side or a bound does.
    /// It stays the token at hand, so that an error about it has its line.
    pub fn read_value(&mut self) -> Result<f64, ErrorKind> {
        let sign = take_signs(&mut self.at).unwrap_or(1.0);
        if self.at.token == Token::EndOfText {
            return Err(self.unexpected("a number"));
        }
        let next = self.at.next().token;
        let ends_here = matches!(next, Token::Relation(_) | Token::Implies);
        Ok(sign * number::parse(if ends_here { self.at.text() } else { self.at.take_word() })?)
    }
}

/// Moves past a run of signs and gives their product; `None` if there is no sign.
pub(super) fn take_signs(place: &mut Lexer) -> Option<f64> {
    let mut product = None;
    while let Token::Plus | Token::Minus = place.token {
        let sign = if place.token == Token::Minus { -1.0 } else { 1.0 };
        product = Some(sign * product.unwrap_or(1.0));
        place.advance();
    }
    product
}
