//! Where the Netlib problems come from: `ACTIPM_NETLIB_DIR`, or else a cache that is filled once.

mod cache;

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
pub use cache::{Cache, DownloadError};

use crate::{Set, read_rows};

/// The folder of the `NAME.mps.gz` files, unless `ACTIPM_NETLIB_URL` names another.
pub const DEFAULT_URL: &str = "https://raw.githubusercontent.com/coin-or-tools/Data-Netlib/f1cc423067407d55d579c9c35fb01edf860dbc24";

/// One Netlib problem.
#[derive(Clone, Debug, serde::Deserialize)]
#[non_exhaustive]
pub struct Entry {
    /// Its name, in lower case.
    pub name: String,
    /// Whether the paper uses it.
    pub in_ts3: bool,
    /// The SHA-256 sum of `NAME.mps.gz`, in hexadecimal.
    pub sha256: String,
}

/// The Netlib problems of `set`, by name.
pub fn entries(set: Set) -> Vec<Entry> {
    let mut entries: Vec<Entry> =
        read_rows(include_bytes!("../../data/netlib.csv")).expect("the built-in list is valid");
    entries.retain(|entry| match set {
        Set::Ts3 => entry.in_ts3,
        Set::NetlibRest => !entry.in_ts3,
        _ => set == Set::Netlib,
    });
    entries
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn cache_folder() -> Option<PathBuf> {
    let shared = || variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    Some(variable("ACTIPM_CACHE_DIR").or_else(|| Some(shared()?.join("actipm")))?.join("netlib"))
}

fn find(folder: &Path, name: &str) -> Result<PathBuf> {
    let spellings = [".mps.gz", ".mps", ".mps.bz2", ""].map(|ending| format!("{name}{ending}"));
    let paths = spellings.iter().flat_map(|s| [folder.join(s), folder.join(s.to_uppercase())]);
    let found = paths.into_iter().find(|path| path.is_file());
    found.with_context(|| format!("{} holds no {name}.mps.gz or {name}.mps", folder.display()))
}

/// The file of each of `entries`, downloaded if need be.
pub fn files(entries: &[Entry]) -> Result<Vec<PathBuf>> {
    if let Some(folder) = variable("ACTIPM_NETLIB_DIR") {
        let files: Result<_> = entries.iter().map(|entry| find(&folder, &entry.name)).collect();
        return files.context("ACTIPM_NETLIB_DIR is set, but incomplete");
    }
    let folder = cache_folder().context("there is no home folder; set ACTIPM_CACHE_DIR")?;
    let url = env::var("ACTIPM_NETLIB_URL").ok().filter(|url| !url.is_empty());
    let cache = Cache::new(folder, url.as_deref().unwrap_or(DEFAULT_URL));
    entries.iter().map(|entry| Ok(cache.fetch(&entry.name, &entry.sha256)?)).collect()
}

/// For tests, which never download: the first of `ACTIPM_NETLIB_DIR`, `ACTIPM_DATA_DIR/netlib` and
/// the cache that holds all of `set`.
pub fn local_folder(set: Set) -> Option<PathBuf> {
    let data = variable("ACTIPM_DATA_DIR").map(|data| data.join("netlib"));
    let mut folders = [variable("ACTIPM_NETLIB_DIR"), data, cache_folder()].into_iter().flatten();
    folders.find(|folder| entries(set).iter().all(|entry| find(folder, &entry.name).is_ok()))
}
