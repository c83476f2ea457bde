//! Turns bytes into text whose lines end in a line feed.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{ErrorKind, Fault};
use crate::warning::{WarningKind, Warnings};

enum Wide {
    Utf16(&'static Encoding),
    Utf32(fn([u8; 4]) -> u32),
}

/// Goes by the byte-order mark, or else by the zero bytes of a first character in ASCII.
fn wide_encoding(bytes: &[u8]) -> Option<Wide> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=127, 0, 0, 0, ..] => Some(Wide::Utf32(u32::from_le_bytes)),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=127, ..] => Some(Wide::Utf32(u32::from_be_bytes)),
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => Some(Wide::Utf16(UTF_16LE)),
        [0xfe, 0xff, ..] | [0, 1..=127, ..] => Some(Wide::Utf16(UTF_16BE)),
        _ => None,
    }
}

/// Whether a file that starts with `head` is no text: it has zero bytes, and not just a stray one.
pub(crate) fn is_binary(head: &[u8]) -> bool {
    let is_foreign = |byte: &u8| matches!(byte, 1..=8 | 14..=25 | 28..=31 | 127);
    wide_encoding(head).is_none()
        && head.contains(&0)
        && (head[0] == 0 || head.iter().any(is_foreign))
}

/// Refuses a text that has a NUL character in it.
pub(crate) fn check_for_nul(text: &str) -> Result<(), Fault> {
    let fault = |at| Fault { line: text[..at].matches('\n').count() + 1, kind: ErrorKind::Nul };
    text.find('\0').map(fault).map_or(Ok(()), Err)
}

/// The text of a file.
pub(crate) fn decode(bytes: Vec<u8>, warnings: &mut Warnings) -> Result<String, ErrorKind> {
    let text = match wide_encoding(&bytes) {
        Some(Wide::Utf16(encoding)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes)
            .ok_or(ErrorKind::Encoding("UTF-16"))?
            .into_owned(),
        Some(Wide::Utf32(unit)) => bytes
            .chunks(4)
            .map(|chunk| char::from_u32(unit(chunk.try_into().ok()?)))
            .collect::<Option<_>>()
            .ok_or(ErrorKind::Encoding("UTF-32"))?,
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            decode_legacy(error.as_bytes(), error.utf8_error().valid_up_to(), warnings)
        }),
    };
    Ok(tidy(text))
}

fn decode_legacy(bytes: &[u8], first_invalid: usize, warnings: &mut Warnings) -> String {
    let line = bytes[..first_invalid].iter().filter(|&&byte| byte == b'\n').count();
    let unmarked = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let text = WINDOWS_1252.decode_without_bom_handling(unmarked).0.into_owned();
    // CPLEX declares this in its first line, and Windows-1252 only adds to it.
    if !text.lines().next().is_some_and(|first| first.contains("ENCODING=ISO-8859-1")) {
        let offending = text.lines().nth(line).unwrap_or_default();
        warnings.add(WarningKind::LegacyEncoding, line + 1, offending.trim());
    }
    text
}

/// Undoes what editors and old systems add: byte-order marks, no-break spaces, typeset minus
/// signs, a closing Ctrl-Z or padding of zeros, and lines that end in a carriage return alone.
fn tidy(mut text: String) -> String {
    if !text.is_ascii() {
        for (typeset, plain) in [('\u{feff}', ""), ('\u{a0}', " "), ('\u{2212}', "-")] {
            if text.contains(typeset) {
                text = text.replace(typeset, plain);
            }
        }
    }
    text.truncate(
        text.trim_end_matches(|c: char| ['\x1a', '\0'].contains(&c) || c.is_whitespace()).len(),
    );
    let is_alone = |(at, _)| !matches!(text.as_bytes().get(at + 1), Some(b'\n' | b'\r'));
    if text.match_indices('\r').any(is_alone) {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}
