//! Saves unfinished work where it replaces nothing that is finished.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::command::output::{Output, TableFormat};
use crate::command::session::Session;
use crate::command::solve::BasisWriter;
use crate::command::solve::listing::Listing;
use crate::command::status::Status;
use crate::{Basis, LastIterate, Model, files};

/// `plan.csv` with `mark` before its extension.
fn marked(path: &Path, mark: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!(".{mark}."));
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}

/// Whether a file at `path` holds anything but an unfinished solve. One that cannot be read may.
fn is_taken(session: &Session, path: &Path, model: &Model) -> bool {
    let has_content = |it: fs::Metadata| it.is_dir() || (it.is_file() && it.len() > 0);
    fs::metadata(path).is_ok_and(has_content)
        && !files::read_start_path(path, model, session.input.options())
            .is_ok_and(|it| it.is_unfinished)
}

/// Writes `last` to `output`, or beside it if that is taken. Returns the path that was written.
pub fn save_solution(
    session: &mut Session,
    output: &Output<TableFormat>,
    model: &Model,
    last: &LastIterate,
    stopped_by: Status,
) -> Option<String> {
    let (mut path, mut tried) = (output.path.clone(), 0);
    while is_taken(session, &path, model) {
        tried += 1;
        let mark = if tried == 1 { "unfinished".into() } else { format!("unfinished-{tried}") };
        path = marked(&output.path, &mark);
    }
    let label = path.display().to_string();
    if tried > 0 {
        session.warn(format!(
            "{} is kept, as it is not an unfinished solve; this one goes to {label}, which --start reads",
            output.path.display()
        ));
    }
    let (errors, listing) =
        (session.write_errors.len(), Listing::unfinished(model, last, stopped_by));
    session.save(&Some(Output { path, format: output.format }), Some(&listing), Listing::write);
    (session.write_errors.len() == errors).then_some(label)
}

/// A basis file cannot say that it is unfinished, so its name always does.
pub fn save_basis(
    session: &mut Session,
    output: &Output<BasisWriter>,
    model: &Model,
    basis: &Basis,
) {
    let path = marked(&output.path, "unfinished");
    session.warn(format!(
        "the basis is not optimal, so it goes to {} and not to {}",
        path.display(),
        output.path.display()
    ));
    let output = Some(Output { path, format: output.format });
    session.save(&output, Some(basis), |basis, write, out| write(model, basis, out));
}

/// The CSV file that `--solution` writes for a solve of `model` that was stopped at `last`.
pub fn write_unfinished_csv(
    model: &Model,
    last: &LastIterate,
    stopped_by: crate::Status,
    out: &mut dyn Write,
) -> io::Result<()> {
    Listing::unfinished(model, last, stopped_by.into()).write(TableFormat::Csv, out)
}
