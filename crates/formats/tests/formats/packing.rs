//! Compression, encodings, recognition and the limit on size.

use std::io::{self, Read, Write};

use actipm_formats::{ErrorKind, ReadOptions, WarningKind, read, read_path};

use crate::support::{fixture, load, model, try_read, warned};

const MPS: &str = "NAME é€\nROWS\n N c\n G r\nCOLUMNS\n é c 1 r -2\nENDATA\n";
const LP: &str = "\\ é€\nmin\n é\nst\n r: -2 é >= 0\nend\n";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut packer = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut packer =
        lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest)
}

fn zip_of(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut packer = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        packer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        packer.write_all(bytes).unwrap();
    }
    packer.finish().unwrap().into_inner()
}

fn zip(bytes: &[u8]) -> Vec<u8> {
    zip_of(&[("model", bytes)])
}

fn tar_of(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut packer = tar::Builder::new(Vec::new());
    for &(name, bytes) in files {
        let mut header = tar::Header::new_ustar();
        header.set_size(bytes.len() as u64);
        if name.ends_with('/') {
            header.set_entry_type(tar::EntryType::Directory);
        }
        packer.append_data(&mut header, name, bytes).unwrap();
    }
    packer.into_inner().unwrap()
}

fn tar(bytes: &[u8]) -> Vec<u8> {
    tar_of(&[("model", bytes)])
}

/// One zstd frame with a window of 2^`log` bytes: `blocks` times 128 KiB of line feeds, then `text`.
fn zstd_with_window(log: u8, blocks: usize, text: &str) -> Vec<u8> {
    let last = ((text.len() as u32) << 3 | 1).to_le_bytes();
    let header = [0x28, 0xb5, 0x2f, 0xfd, 0, (log - 10) << 3];
    [&header[..], &b"\x02\0\x10\n".repeat(blocks), &last[..3], text.as_bytes()].concat()
}

#[test]
fn a_tar_archive_must_hold_one_file() {
    let text = LP.as_bytes();
    let from_macos = [("a/", &[][..]), ("a/._m.lp", b"\0"), ("a/m.lp", text)];
    for archive in [tar(text), xz(&tar(&gzip(text))), tar_of(&from_macos), tar_of(&[("BZh", text)])]
    {
        assert_eq!(model(archive), model(text));
    }
    let error = try_read(gzip(&tar_of(&[("a", text), ("b", text)]))).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::NotOneFile(2)), "{error}");
    let error = try_read(&tar(text)[..520]).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Damaged { compression: "tar", .. }), "{error}");
}

#[test]
fn zeros_that_fill_a_block_are_passed_over() {
    let (start, rest) = LP.as_bytes().split_at(20);
    for pack in [gzip, bzip2, xz, zstd] {
        for zeros in [vec![0; 4], vec![0; 100_000]] {
            assert_eq!(model([pack(start), zeros.clone(), pack(rest), zeros].concat()), model(LP));
        }
        let error =
            try_read([&pack(LP.as_bytes())[..], b"\0\0\0\0 and more"].concat()).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Damaged { .. }), "{error}");
    }
    for pack in [gzip, zip, <[u8]>::to_vec] {
        assert_eq!(model([pack(LP.as_bytes()), vec![0; 511]].concat()), model(LP));
    }
}

#[test]
fn a_line_break_after_the_packed_data_is_passed_over() {
    let (start, rest) = LP.as_bytes().split_at(20);
    for end in [&b"\n"[..], b"\r\n", b" \n\n", b"\r\n\x1a", b"\0"] {
        for pack in [gzip, bzip2, xz, zstd, zip, tar] {
            let packed = [&pack(LP.as_bytes()), end].concat();
            assert_eq!(model(gzip(&packed)), model(LP));
            assert_eq!(model(packed), model(LP));
        }
        for pack in [gzip, bzip2, xz, zstd] {
            assert_eq!(model([&pack(start), end, &pack(rest), end].concat()), model(LP));
        }
    }
}

#[test]
fn a_long_zstd_window_costs_no_more_than_the_limit() {
    let limited = ReadOptions::default().with_max_unpacked_bytes(1 << 20);
    // No machine could allocate the last.
    for log in [27, 28, 31, 41] {
        let frames = [zstd_with_window(log, 3, ""), zstd_with_window(log, 4, LP)].concat();
        assert_eq!(read(&frames[..], "", &limited).unwrap().model, model(LP));
        // 128 GiB, of which only the start may be unpacked.
        let mut bomb = io::Cursor::new(zstd_with_window(log, 1 << 20, LP));
        let error = read(&mut bomb, "", &limited).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::TooLarge { .. }), "{error}");
        assert!(bomb.position() < 1 << 17);
    }
}

#[test]
fn a_zip_archive_must_hold_one_file() {
    let text = LP.as_bytes();
    let from_finder = [("a/", &[][..]), ("a/m.lp", text), ("__MACOSX/a/._m.lp", b"\0")];
    for archive in [zip(text), zip(&xz(text)), gzip(&zip(text)), zip_of(&from_finder)] {
        assert_eq!(model(archive), model(text));
    }
    for files in [&[][..], &[("a", text), ("b", text)]] {
        let error = try_read(zip_of(files)).unwrap_err();
        assert!(matches!(*error.kind(), ErrorKind::NotOneFile(count) if count == files.len()));
    }
}

/// `ranges.mps`, packed by the programs themselves.
#[test]
fn packed_files_are_read_and_no_damage_changes_the_model() {
    let expected = load(fixture("cases/ranges.mps")).model;
    for file in [
        "ranges.mps.xz",
        "ranges.mps.zst",
        "ranges-long.mps.zst", // `zstd --long=31`, from a pipe
        "ranges.zip",
        "ranges-bzip2.zip",
        "ranges-lzma.zip",
        "ranges.tar.gz", // GNU tar
    ] {
        let packed = std::fs::read(fixture("packed").join(file)).unwrap();
        assert_eq!(model(&packed), expected);
        for at in 0..packed.len() {
            let mut flipped = packed.clone();
            flipped[at] ^= 0x10;
            for damaged in [&flipped, &packed[..at]] {
                assert!(try_read(damaged).map_or(true, |it| it.model == expected), "{file}, {at}");
            }
        }
    }
    let locked = read_path(fixture("packed/password.zip"), &ReadOptions::default()).unwrap_err();
    assert!(locked.kind().to_string().contains("password"), "{locked}");
}

#[test]
fn zstd_frames_to_skip_are_skipped() {
    let (note, frame) = (b"\x50\x2a\x4d\x18\x02\0\0\0ab".to_vec(), zstd(LP.as_bytes()));
    assert_eq!(model([&note[..], &frame, &note].concat()), model(LP));
}

#[test]
fn packed_files_are_recognised_by_content() {
    for text in [MPS, LP] {
        let (start, rest) = text.as_bytes().split_at(20);
        for pack in [gzip, bzip2, xz, zstd] {
            let packed = pack(text.as_bytes());
            assert_eq!(model(&packed), model(text));
            assert_eq!(model(gzip(&packed)), model(text));
            assert_eq!(model([pack(start), pack(rest)].concat()), model(text));
            let error = try_read(&packed[..packed.len() - 3]).unwrap_err();
            assert!(matches!(error.kind(), ErrorKind::Damaged { .. }), "{error}");
        }
    }
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    for text in [MPS, LP] {
        let expected = model(text);
        for text in [text.to_owned(), format!("\u{feff}{text}")] {
            let (units, scalars) = (text.encode_utf16(), text.chars().map(u32::from));
            for bytes in [
                units.clone().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
                units.flat_map(u16::to_be_bytes).collect(),
                scalars.clone().flat_map(u32::to_le_bytes).collect(),
                scalars.flat_map(u32::to_be_bytes).collect(),
                text.replace('\n', "\r\n").into(),
                text.replace('\n', "\r").into(),
                text.replace(' ', "\u{a0}").replace('-', "−").into(),
                format!("{text}\x1a").into(),
            ] {
                assert_eq!(model(bytes), expected);
            }
        }
        let legacy = encoding_rs::WINDOWS_1252.encode(text).0;
        assert_eq!(warned(legacy, &[WarningKind::LegacyEncoding]), expected);
    }
    let declared = [b"\\ENCODING=ISO-8859-1\n", &*encoding_rs::WINDOWS_1252.encode(LP).0].concat();
    assert_eq!(model(declared), model(LP));
}

#[test]
fn what_is_no_model_is_called_by_its_name() {
    let mut ppmd = zip(b"");
    let listed = ppmd.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    (ppmd[8], ppmd[listed + 10]) = (98, 98);
    for (bytes, words) in [
        (&b""[..], "is empty"),
        (b"* note\n\n", "only comments"),
        (b"PK\x03\x04", "the zip data is damaged"),
        (b"\xfd7zXZ\0", "the xz data is damaged"),
        (b"7z\xbc\xaf", "7z"),
        (b"\x04\x22\x4d\x18\x64", "packed with lz4"),
        (b"\x28\xb5\x2f\xfd\x01\x00\x07", "a zstd dictionary"),
        (&zip_of(&[("[Content_Types].xml", b""), ("xl/workbook.xml", b"")]), "a workbook"),
        (&ppmd, "cannot open (compression method not supported: 98)"),
        (b"min\n x\nst\n c: x\0y >= 1\nend", "line 4: this line holds a NUL"),
        (b"max: 3x + 2y;\nc1: x + y <= 4;", "line 1: the file is in lp_solve's"),
        (b"/* Objective function */\nmin: ;\n\nx >= 1;", "line 2: the file is in lp_solve's"),
        (b"// note\n/* cost */ MIN : x;\nx >= 1;\nint x;", "-wfmps"),
        (b"Max: x\nst\n x <= 4;\nEnd", "is not a number"),
        (b"/* MathProg */\nvar x;\nmaximize z: x;", "neither MPS"),
        (b"NAME  TINY\n 2 1 2 2 1 1 0 0\n 0 0 0\nNCOST\nGFLOOR", "line 2: the file is in Netlib's"),
        (b"\x7fELF\x02\0\0", "binary"),
        (b"\xff\xfeN\0A", "UTF-16"),
        (b"\n<html>\x1b[0m", "line 2: the file is neither MPS"),
    ] {
        let message = try_read(bytes).unwrap_err().to_string();
        assert!(message.contains(words) && !message.contains('\x1b'), "{message}");
    }
    let missing = read_path("no-such.mps", &ReadOptions::default()).unwrap_err();
    assert!(missing.to_string().starts_with("no-such.mps: cannot be read"), "{missing}");
}

#[test]
fn the_limit_is_on_the_unpacked_size_and_stops_the_reading() {
    let limit = |bytes: usize| ReadOptions::default().with_max_unpacked_bytes(bytes as u64);
    let padded = format!("{MPS}{}", " ".repeat(5000));
    for bytes in
        [gzip, bzip2, xz, zstd, zip, tar, <[u8]>::to_vec].map(|pack| pack(padded.as_bytes()))
    {
        assert!(read(&bytes[..], "", &limit(padded.len())).is_ok());
        let error = read(&bytes[..], "", &limit(padded.len() - 1)).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::TooLarge { .. }), "{error}");
    }
    let endless = MPS.as_bytes().chain(io::repeat(b'\n'));
    let refusals =
        [read(endless, "", &limit(100)), read_path(fixture("cases/ranges.mps"), &limit(100))];
    for refusal in refusals {
        assert!(matches!(refusal.unwrap_err().kind(), ErrorKind::TooLarge { limit: 100 }));
    }
}
