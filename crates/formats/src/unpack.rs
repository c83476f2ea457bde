//! Reads a source to its end, undoing gzip and bzip2, within a limit on the size.

use std::io::{self, BufReader, Cursor, Read};

use crate::encoding::has_wide_characters;
use crate::error::ErrorKind;

/// Enough of the start to recognise a tar archive.
const HEAD_LENGTH: u64 = 512;
/// A download sometimes packs a packed file again; deeper nesting is no accident.
const MOST_LAYERS: usize = 3;

const OTHER_FORMATS: [(usize, &[u8], &str); 6] = [
    (0, b"PK\x03\x04", "a zip archive"),
    (0, b"\xfd7zXZ", "packed with xz"),
    (0, b"\x28\xb5\x2f\xfd", "packed with zstd"),
    (0, b"7z\xbc\xaf", "a 7z archive"),
    (0, b"\x1f\x9d", "packed with compress"),
    (257, b"ustar\0", "a tar archive"),
];

/// The unpacked bytes of `source`.
pub(crate) fn unpack(source: impl Read, limit: u64) -> Result<Vec<u8>, ErrorKind> {
    let mut source: Box<dyn Read + '_> = Box::new(source);
    let mut compression = None;
    for _ in 0..=MOST_LAYERS {
        let failure = move |cause: io::Error| match compression {
            Some(compression) if cause.kind() != io::ErrorKind::OutOfMemory => {
                ErrorKind::Damaged { compression, cause }
            }
            _ => ErrorKind::Io(cause),
        };
        let mut head = Vec::new();
        source.by_ref().take(HEAD_LENGTH).read_to_end(&mut head).map_err(failure)?;
        let rejoin = |head, rest| BufReader::with_capacity(1 << 16, Cursor::new(head).chain(rest));
        if head.starts_with(b"\x1f\x8b") {
            compression = Some("gzip");
            source = Box::new(flate2::bufread::MultiGzDecoder::new(rejoin(head, source)));
        } else if head.starts_with(b"BZh") {
            compression = Some("bzip2");
            source = Box::new(bzip2::bufread::MultiBzDecoder::new(rejoin(head, source)));
        } else {
            check_is_text(&head)?;
            let room = limit.saturating_add(1).saturating_sub(head.len() as u64);
            let mut bytes = head;
            source.take(room).read_to_end(&mut bytes).map_err(failure)?;
            return match bytes.len() as u64 > limit {
                true => Err(ErrorKind::TooLarge { limit }),
                false => Ok(bytes),
            };
        }
    }
    Err(ErrorKind::NotText("packed many times over"))
}

fn check_is_text(head: &[u8]) -> Result<(), ErrorKind> {
    for (offset, magic, what) in OTHER_FORMATS {
        if head.get(offset..).is_some_and(|rest| rest.starts_with(magic)) {
            return Err(ErrorKind::NotText(what));
        }
    }
    match head.contains(&0) && !has_wide_characters(head) {
        true => Err(ErrorKind::NotText("binary data")),
        false => Ok(()),
    }
}
