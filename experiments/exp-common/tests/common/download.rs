//! The cache against a server on the loopback interface.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::Path;

use exp_common::Set;
use exp_common::netlib::{self, Cache, DownloadError};

/// The SHA-256 sum of "abc", from FIPS 180.
const SUM: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

/// A cache whose server answers one request for `x.mps.gz`, then goes away.
fn served(folder: &Path, status: u16, length: usize, body: &'static str) -> Cache {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/data/", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        let lines = BufReader::new(&stream).lines().map(Result::unwrap);
        let request: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        assert_eq!(request[0], "GET /data/x.mps.gz HTTP/1.1");
        write!(stream, "HTTP/1.1 {status} Status\r\nContent-Length: {length}\r\n\r\n{body}")
            .unwrap();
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

#[test]
fn the_listed_sums_are_those_of_the_files() {
    let counts = [Set::Ts3, Set::NetlibRest, Set::Netlib].map(|set| netlib::entries(set).len());
    assert_eq!(counts, [37, 54, 91]);
    let (entries, copy) = (netlib::entries(Set::Netlib), tempfile::tempdir().unwrap());
    let cache = served(copy.path(), 404, 0, "");
    for problem in actipm_testdata::problems("the Netlib sums", "netlib/") {
        let name = &problem.file["netlib/".len()..];
        fs::copy(&problem.path, copy.path().join(name)).unwrap();
        let entry = entries.iter().find(|e| name == format!("{}.mps.gz", e.name)).unwrap();
        cache.fetch(&entry.name, &entry.sha256).unwrap();
    }
}
