//! The one file of a zip or tar archive.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;
use zip::result::ZipError;

use super::{Layer, OFFICE_DOCUMENT};
use crate::error::ErrorKind;

/// Folders, and what the Finder and the tar of macOS add, do not count as files.
fn is_content(path: &[u8]) -> bool {
    let name = path.rsplit(|byte| b"/\\".contains(byte)).next().unwrap_or(path);
    !(name.is_empty()
        || name.starts_with(b"._")
        || name == b".DS_Store"
        || path.starts_with(b"__MACOSX/"))
}

fn only<T: Copy>(files: &[T]) -> Result<T, ErrorKind> {
    match files {
        &[file] => Ok(file),
        _ => Err(ErrorKind::NotOneFile(files.len())),
    }
}

/// The bytes of the only file in `archive`, if there are at most `limit`.
pub(super) fn only_file_of_zip(archive: Vec<u8>, limit: u64) -> Result<Vec<u8>, ErrorKind> {
    let layer = Layer { compression: Some("zip"), limit };
    let failure = |error: ZipError| layer.failure(error.into());
    let mut archive = ZipArchive::new(Cursor::new(archive)).map_err(failure)?;
    // Microsoft's formats have the first, and OpenDocument's the second.
    let marks = [&b"[Content_Types].xml"[..], b"META-INF/manifest.xml"];
    if archive.file_names_raw().any(|name| marks.contains(&name)) {
        return Err(ErrorKind::NotText(OFFICE_DOCUMENT));
    }
    let names = archive.file_names_raw().enumerate();
    let files: Vec<_> = names.filter(|(_, name)| is_content(name)).map(|it| it.0).collect();
    let index = only(&files)?;
    if archive.by_index_raw(index).map_err(failure)?.encrypted() {
        return Err(ErrorKind::UnsupportedZip("it has a password".into()));
    }
    let bytes = archive.by_index(index).map_err(failure).and_then(|file| layer.read(file, 0));
    bytes.map_err(|kind| match kind {
        ErrorKind::Io(unsupported) => ErrorKind::UnsupportedZip(unsupported.to_string()),
        other => other,
    })
}

/// POSIX ends the magic word with a zero byte, and GNU with two spaces and one.
pub(super) fn is_tar(head: &[u8]) -> bool {
    let magic = head.get(257..).unwrap_or_default();
    magic.starts_with(b"ustar\0") || magic.starts_with(b"ustar  \0")
}

/// The bytes of the only file in `archive`.
pub(super) fn only_file_of_tar(archive: Vec<u8>, limit: u64) -> Result<impl Read, ErrorKind> {
    let places = || -> io::Result<Vec<_>> {
        let mut files = Vec::new();
        // Each entry is read through, so one that is cut short is an error.
        for entry in tar::Archive::new(&archive[..]).entries()? {
            let entry = entry?;
            if entry.header().entry_type().is_file() && is_content(&entry.path_bytes()) {
                files.push((entry.raw_file_position(), entry.size()));
            }
        }
        Ok(files)
    };
    let files = places().map_err(|cause| Layer { compression: Some("tar"), limit }.failure(cause));
    let (start, length) = only(&files?)?;
    let mut file = Cursor::new(archive);
    file.set_position(start);
    Ok(file.take(length))
}
