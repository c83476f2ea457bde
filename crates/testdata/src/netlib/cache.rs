//! A folder of downloaded files, each checked against its SHA-256 sum.

use std::path::PathBuf;
use std::sync::OnceLock;
use std::{fs, io};

use actipm_formats::write_atomically;
use sha2::{Digest, Sha256};
use ureq::Agent;

use super::connection;

/// Many times the largest Netlib file.
const MAX_BYTES: u64 = 32 << 20;

/// Why a file is not in the cache.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message describes its variant and fields")]
pub enum DownloadError {
    #[error("{url} answered with HTTP status {status}")]
    Status { url: String, status: u16 },
    #[error("{url} could not be downloaded: {cause}")]
    Transfer { url: String, cause: String },
    #[error("{url} has the SHA-256 sum {found}, not {expected}")]
    Checksum { url: String, found: String, expected: String },
    #[error("cannot write {}: {cause}", .path.display())]
    Store { path: PathBuf, cause: io::Error },
}

/// A folder that mirrors files under one address.
pub struct Cache {
    folder: PathBuf,
    url: String,
    /// Made at the first download, so that a full cache needs no certificates.
    agent: OnceLock<Result<Agent, String>>,
}

fn sum(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

impl Cache {
    /// A cache in `folder` of the files under `url`.
    pub fn new(folder: PathBuf, url: &str) -> Self {
        Self { folder, url: url.trim_end_matches('/').into(), agent: OnceLock::new() }
    }

    /// The path of `NAME.mps.gz`, downloaded unless it is there with the right sum. Only a whole
    /// and correct file is ever stored.
    pub fn fetch(&self, name: &str, sha256: &str) -> Result<PathBuf, DownloadError> {
        let path = self.folder.join(format!("{name}.mps.gz"));
        if fs::read(&path).is_ok_and(|bytes| sum(&bytes) == sha256) {
            return Ok(path);
        }
        let url = format!("{}/{name}.mps.gz", self.url);
        eprintln!("Downloading {url}");
        let agent = match self.agent.get_or_init(|| connection::agent(&self.url)) {
            Ok(agent) => agent,
            Err(cause) => return Err(DownloadError::Transfer { url, cause: cause.clone() }),
        };
        let body = agent.get(&url).call().and_then(|mut response| {
            response.body_mut().with_config().limit(MAX_BYTES).read_to_vec()
        });
        let bytes = match body {
            Ok(bytes) => bytes,
            Err(ureq::Error::StatusCode(status)) => {
                return Err(DownloadError::Status { url, status });
            }
            Err(cause) => return Err(DownloadError::Transfer { url, cause: cause.to_string() }),
        };
        let found = sum(&bytes);
        if found != sha256 {
            return Err(DownloadError::Checksum { url, found, expected: sha256.into() });
        }
        let stored = fs::create_dir_all(&self.folder)
            .and_then(|()| write_atomically(&path, |file| file.write_all(&bytes)));
        match stored {
            Ok(()) => Ok(path),
            Err(cause) => Err(DownloadError::Store { path, cause }),
        }
    }
}
