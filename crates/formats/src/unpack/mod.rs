//! Reads a source to its end, undoing its compression, within a limit on the size.

mod archive;
mod members;
mod zstd;

use std::io::{self, BufReader, Cursor, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;

use self::members::Members;
use crate::encoding::is_binary;
use crate::error::ErrorKind;

/// Enough of the start to recognise a tar archive.
const HEAD_LENGTH: u64 = 512;
/// A download sometimes packs a packed file again; deeper nesting is no accident.
const MAX_LAYERS: usize = 3;
/// What an archive may hold beyond its one file: headers, folders and padding.
const ARCHIVE_OVERHEAD: u64 = 1 << 20;

const OFFICE_DOCUMENT: &str = "a workbook or another office document";
const OTHER_FORMATS: [(&[u8], &str); 7] = [
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"Rar!\x1a\x07", "a RAR archive"),
    (b"\x1f\x9d", "packed with compress"),
    (b"\x04\x22\x4d\x18", "packed with lz4"),
    (b"LZIP\x01", "packed with lzip"),
    (b"\x5d\0\0", "packed with lzma"),
    (b"\xd0\xcf\x11\xe0", OFFICE_DOCUMENT),
];

/// One layer of packing, as it is read.
#[derive(Clone, Copy)]
struct Layer {
    /// `None` for the source itself.
    compression: Option<&'static str>,
    limit: u64,
}

impl Layer {
    fn failure(self, cause: io::Error) -> ErrorKind {
        match (cause.kind(), self.compression) {
            (io::ErrorKind::FileTooLarge, _) => ErrorKind::TooLarge { limit: self.limit },
            (io::ErrorKind::OutOfMemory, _) => ErrorKind::OutOfMemory,
            (io::ErrorKind::Unsupported, _) | (_, None) => ErrorKind::Io(cause),
            (_, Some(compression)) => ErrorKind::Damaged { compression, cause },
        }
    }

    /// All of `source`, which may be longer than the limit by `overhead`.
    fn read(self, source: impl Read, overhead: u64) -> Result<Vec<u8>, ErrorKind> {
        let (mut bytes, most) = (Vec::new(), self.limit.saturating_add(overhead));
        let read = source.take(most.saturating_add(1)).read_to_end(&mut bytes);
        match read.map_err(|cause| self.failure(cause))? as u64 > most {
            true => Err(ErrorKind::TooLarge { limit: self.limit }),
            false => Ok(bytes),
        }
    }
}

/// The unpacked bytes of `source`. A decoder's memory grows with what it has unpacked, whatever
/// window its header asks for, so `limit` bounds that too.
pub(crate) fn unpack(source: impl Read, limit: u64) -> Result<Vec<u8>, ErrorKind> {
    let mut source: Box<dyn Read + '_> = Box::new(source);
    let mut layer = Layer { compression: None, limit };
    for _ in 0..=MAX_LAYERS {
        let mut head = Vec::new();
        let read = source.by_ref().take(HEAD_LENGTH).read_to_end(&mut head);
        read.map_err(|cause| layer.failure(cause))?;
        let whole = BufReader::with_capacity(1 << 16, Cursor::new(head.clone()).chain(source));
        let (name, decoder): (_, Box<dyn Read + '_>) = match head[..] {
            // First, as it starts with a file's name, which may look like anything.
            _ if archive::is_tar(&head) => {
                let archive = layer.read(whole, ARCHIVE_OVERHEAD)?;
                ("tar", Box::new(archive::only_file_of_tar(archive, limit)?))
            }
            [0x1f, 0x8b, ..] => ("gzip", Box::new(Members::<GzDecoder<_>>::new(whole))),
            [b'B', b'Z', b'h', ..] => ("bzip2", Box::new(Members::<BzDecoder<_>>::new(whole))),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => {
                ("xz", Box::new(Members::<XzReader<_>>::new(whole)))
            }
            // The second is a frame to skip, with which `pzstd` starts.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                ("zstd", Box::new(zstd::Frames::new(whole, limit.saturating_add(ARCHIVE_OVERHEAD))))
            }
            // The list of its files is at its end, so all of it is read first.
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => {
                let archive = layer.read(whole, ARCHIVE_OVERHEAD)?;
                ("zip", Box::new(Cursor::new(archive::only_file_of_zip(archive, limit)?)))
            }
            _ => return check_is_text(&head).and_then(|()| layer.read(whole, 0)),
        };
        (layer.compression, source) = (Some(name), decoder);
    }
    Err(ErrorKind::NotText("packed many times over"))
}

fn check_is_text(head: &[u8]) -> Result<(), ErrorKind> {
    match OTHER_FORMATS.iter().find(|format| head.starts_with(format.0)) {
        Some((_, what)) => Err(ErrorKind::NotText(what)),
        None if is_binary(head) => Err(ErrorKind::NotText("binary data")),
        None => Ok(()),
    }
}
