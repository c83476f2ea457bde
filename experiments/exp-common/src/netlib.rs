//! The Netlib problems of each set. [`actipm_testdata::netlib`] finds or downloads their files.

use std::path::PathBuf;

use actipm_testdata::netlib;
pub use actipm_testdata::netlib::{Cache, DEFAULT_URL, DownloadError, Entry, files};

use crate::Set;

/// The Netlib problems of `set`, by name.
pub fn entries(set: Set) -> Vec<Entry> {
    let mut entries = netlib::entries();
    entries.retain(|entry| match set {
        Set::Ts3 => entry.in_ts3,
        Set::NetlibRest => !entry.in_ts3,
        _ => set == Set::Netlib,
    });
    entries
}

/// For tests: a folder that holds all of `set`, as [`netlib::test_folder`] finds or fills it.
pub fn local_folder(set: Set) -> Option<PathBuf> {
    netlib::test_folder(&entries(set)).inspect_err(|cause| eprintln!("{cause:#}")).ok()
}
