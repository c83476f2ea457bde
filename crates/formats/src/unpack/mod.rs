//! Reads a source to its end, undoing its compression, within a limit on the size.

mod zip;
mod zstd;

use std::io::{self, BufReader, Cursor, Read};

use lzma_rust2::XzReader;

use crate::encoding::has_wide_characters;
use crate::error::ErrorKind;

/// Enough of the start to recognise a tar archive.
const HEAD_LENGTH: u64 = 512;
/// A download sometimes packs a packed file again; deeper nesting is no accident.
const MAX_LAYERS: usize = 3;
/// An xz header can ask for 4 GiB to decode with, and `xz -9` needs 65 MiB.
const MAX_XZ_MEMORY_KIB: u32 = 256 << 10;

const OTHER_FORMATS: [(usize, &[u8], &str); 3] = [
    (0, b"7z\xbc\xaf", "a 7z archive"),
    (0, b"\x1f\x9d", "packed with compress"),
    (257, b"ustar\0", "a tar archive"),
];

/// The unpacked bytes of `source`.
pub(crate) fn unpack(source: impl Read, limit: u64) -> Result<Vec<u8>, ErrorKind> {
    let mut source: Box<dyn Read + '_> = Box::new(source);
    let mut compression = None;
    for _ in 0..=MAX_LAYERS {
        let mut head = Vec::new();
        let read = source.by_ref().take(HEAD_LENGTH).read_to_end(&mut head);
        read.map_err(|cause| failure(compression, cause))?;
        let whole = BufReader::with_capacity(1 << 16, Cursor::new(head.clone()).chain(source));
        let (name, decoder): (_, Box<dyn Read + '_>) = match head[..] {
            [0x1f, 0x8b, ..] => ("gzip", Box::new(flate2::bufread::MultiGzDecoder::new(whole))),
            [b'B', b'Z', b'h', ..] => {
                ("bzip2", Box::new(bzip2::bufread::MultiBzDecoder::new(whole)))
            }
            [0xfd, b'7', b'z', b'X', b'Z', ..] => {
                ("xz", Box::new(XzReader::new_mem_limit(whole, true, MAX_XZ_MEMORY_KIB)))
            }
            // The second is a frame to skip, with which `pzstd` starts.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                ("zstd", Box::new(zstd::Frames::new(whole)))
            }
            // The list of an archive's files is at its end, so all of it is read first.
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => {
                let archive = read_within(whole, limit, compression)?;
                ("zip", Box::new(Cursor::new(zip::only_file(archive, limit)?)))
            }
            _ => return check_is_text(&head).and_then(|()| read_within(whole, limit, compression)),
        };
        (compression, source) = (Some(name), decoder);
    }
    Err(ErrorKind::NotText("packed many times over"))
}

fn read_within(
    source: impl Read,
    limit: u64,
    compression: Option<&'static str>,
) -> Result<Vec<u8>, ErrorKind> {
    let mut bytes = Vec::new();
    let read = source.take(limit.saturating_add(1)).read_to_end(&mut bytes);
    match read.map_err(|cause| failure(compression, cause))? as u64 > limit {
        true => Err(ErrorKind::TooLarge { limit }),
        false => Ok(bytes),
    }
}

fn failure(compression: Option<&'static str>, cause: io::Error) -> ErrorKind {
    match compression {
        Some(compression) if cause.kind() != io::ErrorKind::OutOfMemory => {
            ErrorKind::Damaged { compression, cause }
        }
        _ => ErrorKind::Io(cause),
    }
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
