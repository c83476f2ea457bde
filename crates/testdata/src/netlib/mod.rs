//! Where the Netlib problems come from: `ACTIPM_NETLIB_DIR`, or else a cache that is filled once.

mod cache;
mod connection;

use std::env;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, bail, ensure};
pub use cache::{Cache, DownloadError};

use crate::catalogue::{self, Listed};
use crate::{is_ci, variable};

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

impl Entry {
    pub(crate) fn of(listed: &Listed) -> Option<Self> {
        let name = listed.file.strip_prefix("netlib/")?.strip_suffix(".mps.gz")?.into();
        Some(Self { name, in_ts3: listed.in_ts3, sha256: listed.sha256.clone() })
    }
}

/// All the Netlib problems, by name.
pub fn entries() -> Vec<Entry> {
    catalogue::all().filter_map(|listed| Entry::of(&listed)).collect()
}

fn cache_folder() -> Result<PathBuf> {
    let shared = || variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    let own = variable("ACTIPM_CACHE_DIR").or_else(|| Some(shared()?.join("actipm")));
    Ok(own.context("there is no home folder; set ACTIPM_CACHE_DIR")?.join("netlib"))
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
    let url = env::var("ACTIPM_NETLIB_URL").ok().filter(|url| !url.is_empty());
    let cache = Cache::new(cache_folder()?, url.as_deref().unwrap_or(DEFAULT_URL));
    entries.iter().map(|entry| Ok(cache.fetch(&entry.name, &entry.sha256)?)).collect()
}

/// For tests: a folder that holds all of `entries`. It is `ACTIPM_NETLIB_DIR`,
/// `ACTIPM_DATA_DIR/netlib` or the cache, which is filled unless `CI` is set.
pub fn test_folder(entries: &[Entry]) -> Result<PathBuf> {
    // Tests take turns, so that a file is fetched once and a dead network is waited for once.
    static FAILURE: Mutex<Option<String>> = Mutex::new(None);

    let is_whole = |folder: &PathBuf| entries.iter().all(|entry| find(folder, &entry.name).is_ok());
    let data = variable("ACTIPM_DATA_DIR").map(|data| data.join("netlib"));
    if let Some(folder) = [variable("ACTIPM_NETLIB_DIR"), data].into_iter().flatten().find(is_whole)
    {
        return Ok(folder);
    }
    let cache = cache_folder()?;
    if is_ci() {
        ensure!(is_whole(&cache), "nothing is downloaded under CI; set ACTIPM_NETLIB_DIR");
        return Ok(cache);
    }
    let mut failure = FAILURE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(cause) = failure.as_ref().filter(|_| !is_whole(&cache)) {
        bail!("{cause}");
    }
    files(entries).inspect_err(|cause| *failure = Some(format!("{cause:#}")))?;
    Ok(cache)
}
