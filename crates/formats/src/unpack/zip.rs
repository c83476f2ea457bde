//! The one file of a zip archive.

use std::io::Cursor;

use zip::ZipArchive;
use zip::result::ZipError;

use super::read_within;
use crate::error::ErrorKind;

/// Folders, and what the Finder of macOS adds, do not count as files.
fn is_content(name: &[u8]) -> bool {
    !(name.ends_with(b"/")
        || name.ends_with(b"\\")
        || name.starts_with(b"__MACOSX/")
        || name.ends_with(b".DS_Store"))
}

fn failure(error: ZipError) -> ErrorKind {
    match error {
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            ErrorKind::NotText("a zip archive with a password, or a method other than deflate")
        }
        other => super::failure(Some("zip"), other.into()),
    }
}

/// The bytes of the only file in `archive`, if there are at most `limit`.
pub(super) fn only_file(archive: Vec<u8>, limit: u64) -> Result<Vec<u8>, ErrorKind> {
    let mut archive = ZipArchive::new(Cursor::new(archive)).map_err(failure)?;
    let names = archive.file_names_raw().enumerate();
    let files: Vec<_> = names.filter(|(_, name)| is_content(name)).map(|it| it.0).collect();
    let [index] = files[..] else { return Err(ErrorKind::NotOneFile(files.len())) };
    read_within(archive.by_index(index).map_err(failure)?, limit, Some("zip"))
}
