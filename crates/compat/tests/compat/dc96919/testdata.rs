//! What `actipm-testdata` gained.

use std::fmt::Debug;
use std::io;
use std::path::PathBuf;

use actipm_testdata::netlib;
use anyhow::Result;

fields! {
    netlib::Entry { name: String, in_ts3: bool, sha256: String }
}

variants! {
    open NetlibDownloadError {
        Status { url: String, status: u16 }, Transfer { url: String, cause: String },
        Checksum { url: String, found: String, expected: String },
        Store { path: PathBuf, cause: io::Error }
    }
}

traits! {
    netlib::Cache: [Send + Sync];
    netlib::DownloadError: [std::error::Error + Send + Sync];
    netlib::Entry: [Clone + Debug + Send + Sync];
}

values! {
    netlib::Cache::new: fn(PathBuf, &str) -> netlib::Cache;
    netlib::Cache::fetch: fn(&netlib::Cache, &str, &str) -> Result<PathBuf, netlib::DownloadError>;
    netlib::DEFAULT_URL: &str;
    netlib::entries: fn() -> Vec<netlib::Entry>;
    netlib::files: fn(&[netlib::Entry]) -> Result<Vec<PathBuf>>;
    netlib::test_folder: fn(&[netlib::Entry]) -> Result<PathBuf>;
}

type NetlibDownloadError = netlib::DownloadError;
