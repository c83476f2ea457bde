//! Where a test's problems come from.

use std::net::TcpListener;
use std::{fs, thread};

use actipm_testdata::problems;
use sha2::{Digest, Sha256};

use crate::support::{answer, is_rerun, rerun};

fn server() -> (TcpListener, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    (listener, url)
}

#[test]
fn each_answer_belongs_to_the_file_that_is_found() {
    let list = include_str!("../../data/problems.csv");
    for (folder, count) in [
        ("", 135),
        ("modern/", 32),
        ("wide/", 91),
        ("hard/", 3),
        ("over-budget/", 8),
        ("maros-meszaros/", 86),
        ("modern-qp/", 11),
    ] {
        let found = problems("the sums", folder);
        assert!(found.len() == count || std::env::var_os("CI").is_none(), "{folder}");
        for problem in found {
            let sum = format!("{:x}", Sha256::digest(fs::read(&problem.path).unwrap()));
            assert!(list.lines().any(|it| it.starts_with(&problem.file) && it.ends_with(&sum)));
            let is_infeasible =
                ["infeasible/", "over-budget/"].map(|it| problem.file.starts_with(it));
            assert_eq!(problem.objective.is_none(), is_infeasible.contains(&true));
        }
    }
}

#[test]
fn a_fresh_clone_downloads_netlib_once_and_knows_the_answer() {
    if is_rerun() {
        for _ in 0..2 {
            // The value in Netlib's own index.
            let objective = problems("afiro", "netlib/afiro")[0].objective.unwrap();
            assert!((objective + 464.75314286).abs() < 1e-8);
        }
        return;
    }
    for afiro in problems("a download for a test", "netlib/afiro") {
        let (bytes, (listener, url)) = (fs::read(afiro.path).unwrap(), server());
        thread::spawn(move || {
            answer(listener.accept().unwrap().0, "/afiro.mps.gz", (200, bytes.len()), &bytes)
        });
        assert_eq!(rerun(&url, &[]).unwrap().matches("Downloading").count(), 1);
    }
}

#[test]
fn missing_data_is_skipped_but_under_ci_it_fails_with_no_download() {
    if is_rerun() {
        let folders = ["netlib/afiro", "netlib/blend", "modern/"];
        return assert!(folders.iter().all(|folder| problems("it", folder).is_empty()));
    }
    let (listener, url) = server();
    let printed = rerun(&url, &[("CI", "true".as_ref())]).unwrap_err();
    assert!(printed.contains("CI must supply it") && !printed.contains("Downloading"), "{printed}");

    thread::spawn(move || answer(listener.accept().unwrap().0, "/afiro.mps.gz", (404, 0), b""));
    let printed = rerun(&url, &[]).unwrap();
    let counts = ["SKIPPED", "status 404", "Downloading"].map(|it| printed.matches(it).count());
    assert_eq!(counts, [3, 2, 1], "{printed}");
}
