//! Names that a file format can hold.

use std::borrow::Cow;

use actipm_lp::Model;
use foldhash::HashSet;

use crate::stand_in;

/// Clp has 160 bytes for an MPS name, and crashes past them. This leaves room for a suffix.
const MAX_PORTABLE_BYTES: usize = 140;

/// A format's way to turn any name into a legal one. It leaves a legal name alone.
pub(crate) type Repair = fn(Cow<'_, str>) -> Cow<'_, str>;

/// A model's names, legal and without repeats.
pub(crate) struct FileNames<'a> {
    pub objective: Cow<'a, str>,
    pub columns: Vec<Cow<'a, str>>,
    pub rows: Vec<Cow<'a, str>>,
}

impl<'a> FileNames<'a> {
    pub fn new(model: &'a Model, repair: Repair) -> Self {
        let objective = match model.names().objective.as_str() {
            "" => "obj",
            given => given,
        };
        let mut rows = distinct(row_names(model).chain([objective.into()]).map(repair).collect());
        let objective = rows.pop().unwrap_or_default();
        Self { objective, rows, columns: distinct(column_names(model).map(repair).collect()) }
    }

    /// `stem`, lengthened until it is no row's or column's name.
    pub fn unused(&self, stem: &str) -> String {
        let all = self.columns.iter().chain(&self.rows).chain([&self.objective]);
        let taken: HashSet<&str> = all.map(|it| &**it).filter(|it| it.starts_with(stem)).collect();
        let mut name = stem.to_owned();
        while taken.contains(name.as_str()) {
            name.push('_');
        }
        name
    }
}

/// The name of a row that an LP file leaves without a label. No label can have the space.
pub(crate) fn unlabelled_row(index: usize) -> String {
    format!("row {}", index + 1)
}

fn column_names(model: &Model) -> impl Iterator<Item = Cow<'_, str>> {
    (0..model.column_count()).map(|j| model.column_name(j))
}

/// An unlabelled row gets the name that HiGHS gives it, so that HiGHS finds it in a basis file.
fn row_names(model: &Model) -> impl Iterator<Item = Cow<'_, str>> {
    (0..model.row_count()).map(|i| match model.row_name(i) {
        name if name.starts_with("row ") && name == unlabelled_row(i) => {
            format!("HiGHS_R{i}").into()
        }
        name => name,
    })
}

/// `name` with `_` for each character that is not legal, and before it if it starts badly.
pub(crate) fn repaired<'a>(
    name: Cow<'a, str>,
    is_legal: fn(char) -> bool,
    starts_badly: fn(&str) -> bool,
) -> Cow<'a, str> {
    let is_legal = |c: char| {
        is_legal(c) && !c.is_whitespace() && !c.is_control() && !matches!(c, '\u{feff}' | '−')
    };
    let name = match name.chars().all(is_legal) {
        true => name,
        false => name.replace(|c| !is_legal(c), "_").into(),
    };
    if name.is_empty() || starts_badly(&name) { format!("_{name}").into() } else { name }
}

/// `name`, short enough for Clp and GLPK, and unlike that of a stand-in.
pub(crate) fn portable(name: Cow<'_, str>) -> Cow<'_, str> {
    let name = if name.starts_with(stand_in::PREFIX) { format!("_{name}").into() } else { name };
    match (0..=MAX_PORTABLE_BYTES).rfind(|&end| name.is_char_boundary(end)) {
        Some(end) if end < name.len() => name[..end].to_owned().into(),
        _ => name,
    }
}

/// Gives each repeat of a name its position as a suffix.
fn distinct(mut names: Vec<Cow<'_, str>>) -> Vec<Cow<'_, str>> {
    let mut taken = HashSet::default();
    let repeats: Vec<_> = (0..names.len()).filter(|&k| !taken.insert(&*names[k])).collect();
    let rename = |k: usize| {
        let mut name = format!("{}_{k}", names[k]);
        while taken.contains(name.as_str()) {
            name.push('_');
        }
        (k, name)
    };
    let renamed: Vec<_> = repeats.into_iter().map(rename).collect();
    renamed.into_iter().for_each(|(k, name)| names[k] = name.into());
    names
}
