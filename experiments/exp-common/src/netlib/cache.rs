//! A folder of downloaded files, each checked against its SHA-256 sum.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;
use std::{fs, io};

use actipm_formats::write_atomically;
use sha2::{Digest, Sha256};
use ureq::http::Uri;
use ureq::tls::TlsConfig;
use ureq::{Agent, Proxy};

const CONNECT_WITHIN: Duration = Duration::from_secs(10);
const FINISH_WITHIN: Duration = Duration::from_secs(120);
/// Many times the largest Netlib file.
const MOST_BYTES: u64 = 32 << 20;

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
    agent: Agent,
}

fn sum(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

impl Cache {
    /// A cache in `folder` of the files under `url`.
    pub fn new(folder: PathBuf, url: &str) -> Self {
        #[allow(deprecated, reason = "the files are public, and their sums are checked")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let is_local = |uri: Uri| matches!(uri.host(), Some("127.0.0.1" | "localhost" | "[::1]"));
        let config = Agent::config_builder()
            .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(provider).build())
            .proxy(Proxy::try_from_env().filter(|_| !url.parse().is_ok_and(is_local)))
            .timeout_resolve(Some(CONNECT_WITHIN))
            .timeout_connect(Some(CONNECT_WITHIN))
            .timeout_global(Some(FINISH_WITHIN));
        Self { folder, url: url.trim_end_matches('/').into(), agent: config.build().into() }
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
        let body = self.agent.get(&url).call().and_then(|mut response| {
            response.body_mut().with_config().limit(MOST_BYTES).read_to_vec()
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
