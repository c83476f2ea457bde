//! Walks the lines of an MPS file and hands each to its section.

use actipm_lp::Sense;

use super::columns::Columns;
use super::fields::{Fields, Layout};
use super::hessian::Given;
use super::rows::Rows;
use super::section::Section;
use crate::draft::Draft;
use crate::error::{ErrorKind, Fault};
use crate::table::BATCH;
use crate::warning::WarningKind;

#[derive(Default)]
pub(super) struct Parser<'a> {
    pub draft: Draft,
    pub rows: Rows<'a>,
    pub columns: Columns<'a>,
    pub hessian: Vec<Given>,
    /// The line being read, counted from 1.
    pub line: usize,
    layout: Layout,
    section: Section,
    header: &'a str,
    has_columns_section: bool,
    /// Whether more than a NAME line has followed ENDATA.
    has_trailing_text: bool,
    stated_sense: Option<Sense>,
    /// The sets of right-hand sides, ranges or bounds met in this section.
    sets: foldhash::HashSet<&'a str>,
    current_set: &'a str,
}

fn sense_named(word: &str) -> Option<Sense> {
    match word.to_ascii_lowercase().as_str() {
        "min" | "minimize" | "minimise" | "minimum" => Some(Sense::Minimize),
        "max" | "maximize" | "maximise" | "maximum" => Some(Sense::Maximize),
        _ => None,
    }
}

impl<'a> Parser<'a> {
    pub fn parse(text: &'a str, layout: Layout) -> Result<Draft, Fault> {
        let mut parser = Self { layout, ..Self::default() };
        let mut lines = text.lines().map(|line| (line, Fields::free(line))).peekable();
        let mut batch = Vec::new();
        while lines.peek().is_some() {
            batch.clear();
            // A line names at most two rows, in its second and fourth fields.
            batch.extend(lines.by_ref().take(BATCH / 2));
            let rows = batch.iter().flat_map(|(_, words)| words.all().iter().skip(1).step_by(2));
            parser.rows.by_name.prefetch(rows.copied());
            for (line, words) in &batch {
                parser.line += 1;
                parser.read_line(line, words).map_err(|kind| Fault { line: parser.line, kind })?;
            }
        }
        if parser.section != Section::End {
            return Err(Fault { line: parser.line, kind: ErrorKind::Truncated("ENDATA") });
        }
        parser.finish_rows()?;
        parser.finish_bounds();
        parser.finish_hessian()?;
        parser.draft.sense = parser.stated_sense.unwrap_or(parser.draft.sense);
        Ok(parser.draft)
    }

    pub fn warn(&mut self, kind: WarningKind, subject: &str) {
        self.draft.warnings.add(kind, self.line, subject);
    }

    /// Notes the set that a line belongs to. A line with no set name continues the last.
    pub fn enter_set(&mut self, set: &'a str) {
        if set != self.current_set {
            self.current_set = set;
            if self.sets.insert(set) && self.is_past_first_set() {
                self.warn(WarningKind::SecondSet, set);
            }
        }
    }

    pub fn is_past_first_set(&self) -> bool {
        self.sets.len() > 1
    }

    fn read_line(&mut self, line: &'a str, words: &Fields<'a>) -> Result<(), ErrorKind> {
        let Some(&first) = words.all().first() else { return Ok(()) };
        let is_indented = line.as_bytes()[0].is_ascii_whitespace();
        // An indented `*X` can be a name only where lines start with names.
        let starts_with_name = matches!(
            self.section,
            Section::Columns | Section::RightHandSides | Section::Ranges | Section::Hessian(_)
        );
        if first == "*" || (first.starts_with('*') && !(is_indented && starts_with_name)) {
            self.read_comment(line);
            return Ok(());
        }
        if self.section == Section::End {
            return self.read_trailing(words.all(), line);
        }
        if let Some(section) = self.section.opened_by(words.all(), is_indented) {
            return self.open(section, words.all(), line);
        }
        match (self.section, words.all()) {
            (Section::Unsupported(feature), _) => Err(ErrorKind::unsupported(feature, self.header)),
            (Section::Dropped, _) => Ok(()),
            (Section::Sense | Section::ObjectiveName, _) => self.read_setting(line.trim()),
            (Section::Start | Section::Name, _) => Err(ErrorKind::unexpected("a section", first)),
            (_, [_]) if !is_indented => Err(ErrorKind::unexpected("a section or ENDATA", first)),
            _ if self.layout == Layout::Fixed => self.read_data(&Fields::fixed(line)?),
            _ => self.read_data(words),
        }
    }

    fn read_data(&mut self, fields: &Fields<'a>) -> Result<(), ErrorKind> {
        let is_row = |name: &str| self.rows.contains(name);
        match self.section {
            Section::Columns => self.read_column(fields.before_comment(1, is_row)),
            Section::RightHandSides => self.read_sides(fields.before_comment(1, is_row)),
            Section::Ranges => self.read_ranges(fields.before_comment(1, is_row)),
            Section::Bounds => {
                self.read_bound(fields.before_comment(2, |name| self.columns.contains(name)))
            }
            Section::Hessian(stored) => {
                let fields = fields.before_comment(1, |name| self.columns.contains(name));
                self.read_hessian(fields, stored)
            }
            _ => {
                let name = self.read_row(fields.before_comment(2, |_| false))?;
                if self.section == Section::LazyRows {
                    self.warn(WarningKind::LazyRows, name);
                }
                Ok(())
            }
        }
    }

    /// PuLP gives the sense only as the comment `*SENSE:Maximize`.
    fn read_comment(&mut self, line: &str) {
        if let Some((key, value)) = line.trim_start_matches(['*', ' ', '\t']).split_once(':')
            && key.trim().eq_ignore_ascii_case("SENSE")
            && let Some(sense) = sense_named(value.trim())
            && matches!(self.section, Section::Start | Section::Name)
        {
            self.draft.sense = sense;
        }
    }

    /// Old quadratic files put Q after the first ENDATA, under a NAME line of its own.
    fn read_trailing(&mut self, words: &[&'a str], line: &'a str) -> Result<(), ErrorKind> {
        let first = words[0];
        match Section::named(first) {
            Some(Section::Unsupported(feature)) => {
                return Err(ErrorKind::unsupported(feature, first));
            }
            // It may be the Q of a second model.
            Some(Section::Hessian(_)) if self.has_trailing_text => {
                return Err(ErrorKind::unexpected("Q before ENDATA, or straight after it", first));
            }
            Some(section @ Section::Hessian(_)) => return self.open(section, words, line),
            Some(Section::Name) => {}
            _ => self.has_trailing_text = true,
        }
        self.warn(WarningKind::TrailingText, line.trim());
        Ok(())
    }

    fn open(
        &mut self,
        section: Section,
        words: &[&'a str],
        line: &'a str,
    ) -> Result<(), ErrorKind> {
        let header = words[0];
        let argument = line.trim_ascii()[header.len()..].trim_ascii();
        if self.section == Section::Sense && self.stated_sense.is_none() {
            return Err(ErrorKind::unexpected("MAX or MIN after OBJSENSE", header));
        }
        (self.section, self.header, self.current_set) = (section, header, "");
        self.sets = Default::default();
        match section {
            Section::Name => self.draft.names.model = argument.to_owned(),
            Section::Sense | Section::ObjectiveName if words.len() == 2 => {
                self.read_setting(argument)?;
            }
            Section::Hessian(stored) if words.get(1).is_some_and(|&row| row != "$") => {
                self.section = self.hessian_section_of(words[1], stored)?;
            }
            Section::Columns => {
                self.has_columns_section = true;
                self.check_objective(header)?;
            }
            Section::End if !self.has_columns_section => {
                return Err(ErrorKind::unexpected("a COLUMNS section", header));
            }
            _ => {}
        }
        Ok(())
    }

    fn read_setting(&mut self, value: &'a str) -> Result<(), ErrorKind> {
        if self.section == Section::ObjectiveName {
            return self.rows.choose_objective(value);
        }
        let word = value.split('$').next().unwrap_or(value).trim();
        let sense = sense_named(word).ok_or_else(|| ErrorKind::unexpected("MAX or MIN", value))?;
        match self.stated_sense.replace(sense) {
            Some(earlier) if earlier != sense => Err(ErrorKind::unexpected("one sense", value)),
            _ => Ok(()),
        }
    }
}
