//! The cache against a server on the loopback interface.

use std::fs;
use std::io::{BufRead, BufReader};
use std::net::TcpListener;
use std::path::Path;

use actipm_testdata::netlib::{Cache, DownloadError};

use crate::support::{SUM, answer};

/// A cache whose server answers one request for `x.mps.gz`, then goes away.
fn served(folder: &Path, status: u16, length: usize, body: &'static str) -> Cache {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/data/", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        let stream = listener.accept().unwrap().0;
        answer(stream, "/data/x.mps.gz", (status, length), body.as_bytes()).unwrap();
    });
    Cache::new(folder.into(), &url)
}

#[test]
fn a_file_is_downloaded_once_and_again_if_damaged() {
    let folder = tempfile::tempdir().unwrap();
    let cache = served(folder.path(), 200, 3, "abc");
    let path = cache.fetch("x", SUM).unwrap();
    assert_eq!(cache.fetch("x", SUM).unwrap(), path);
    fs::write(&path, "ab").unwrap();
    served(folder.path(), 200, 3, "abc").fetch("x", SUM).unwrap();
    assert_eq!(fs::read(path).unwrap(), b"abc");
}

#[test]
fn a_bad_download_is_named_and_leaves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let error = |status, length, body| {
        served(folder.path(), status, length, body).fetch("x", SUM).unwrap_err()
    };
    assert!(matches!(error(200, 3, "ab"), DownloadError::Transfer { .. }));
    assert!(matches!(error(200, 3, "abd"), DownloadError::Checksum { .. }));
    assert!(matches!(error(404, 3, "abc"), DownloadError::Status { status: 404, .. }));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn https_is_set_up_and_refuses_a_server_without_it() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}", listener.local_addr().unwrap());
    let server = std::thread::spawn(move || {
        BufReader::new(listener.accept().unwrap().0).fill_buf().unwrap()[0]
    });
    let folder = tempfile::tempdir().unwrap();
    let error = Cache::new(folder.path().into(), &url).fetch("x", SUM).unwrap_err();
    assert!(matches!(error, DownloadError::Transfer { .. }));
    assert_eq!(server.join().unwrap(), 22, "a TLS handshake starts with this byte");
}
