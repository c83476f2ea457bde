//! Files to write, checked before any work is done for them.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

/// The formats of a table.
#[derive(Clone, Copy)]
pub enum TableFormat {
    Csv,
    Json,
}

pub const TABLE_FORMATS: &[(&str, TableFormat)] =
    &[("csv", TableFormat::Csv), ("json", TableFormat::Json)];

/// A path that can be written, and the format that its extension asks for.
pub struct Output<Format> {
    pub path: PathBuf,
    pub format: Format,
}

impl<Format: Copy> Output<Format> {
    /// Checks the `path` given for `flag`, if one was.
    pub fn checked(
        flag: &str,
        path: Option<&Path>,
        formats: &[(&str, Format)],
        input: Option<&Path>,
    ) -> Result<Option<Self>> {
        let check = |path: &Path| {
            let checked = check_place(path, input).and_then(|()| format_of(path, formats));
            let format = checked.with_context(|| format!("{flag} {}", path.display()))?;
            Ok(Self { path: path.to_owned(), format })
        };
        path.map(check).transpose()
    }

    /// Writes the whole file, or leaves what was there.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        actipm_formats::write_atomically(&self.path, write)
            .with_context(|| format!("{} could not be written", self.path.display()))
    }
}

fn format_of<Format: Copy>(path: &Path, formats: &[(&str, Format)]) -> Result<Format> {
    let extension = path.extension().unwrap_or_default();
    let found = formats.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
    found.map(|&(_, format)| format).with_context(|| {
        let known: Vec<_> = formats.iter().map(|(known, _)| format!(".{known}")).collect();
        format!("the extension chooses the format, and must be one of {}", known.join(", "))
    })
}

fn check_place(path: &Path, input: Option<&Path>) -> Result<()> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let input = input.and_then(|input| fs::canonicalize(input).ok());
    ensure!(input.as_ref() != Some(&target), "this is the input file");
    match fs::metadata(&target) {
        Ok(found) if found.is_dir() => bail!("this is a folder"),
        Ok(found) if found.permissions().readonly() => bail!("this file is read-only"),
        // A pipe or a device is written directly.
        Ok(found) if !found.is_file() => return Ok(()),
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error.into()),
        _ => {}
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    ensure!(folder.is_dir(), "there is no folder {}", folder.display());
    tempfile::tempfile_in(folder).context("its folder cannot be written to")?;
    Ok(())
}
