//! The HTTP client, with the certificates and the proxy that the environment names.

use std::sync::Arc;
use std::time::Duration;

use ureq::http::Uri;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Proxy};

use crate::variable;

const CONNECT_WITHIN: Duration = Duration::from_secs(10);
const FINISH_WITHIN: Duration = Duration::from_secs(120);

/// Those of `SSL_CERT_FILE` and `SSL_CERT_DIR`, or else the system's, or else Mozilla's.
fn roots() -> Result<RootCerts, String> {
    let found = rustls_native_certs::load_native_certs();
    if !found.certs.is_empty() {
        return Ok(found.certs.iter().map(|der| Certificate::from_der(der).to_owned()).into());
    }
    let Some(name) =
        ["SSL_CERT_FILE", "SSL_CERT_DIR"].into_iter().find(|it| variable(it).is_some())
    else {
        return Ok(RootCerts::WebPki);
    };
    let cause = found.errors.first().map(|error| format!(": {error}")).unwrap_or_default();
    Err(format!("{name} gives no certificate{cause}"))
}

/// A client for the files under `url`.
pub(super) fn agent(url: &str) -> Result<Agent, String> {
    #[allow(deprecated, reason = "the files are public, and their sums are checked")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    // A plain address needs no certificates, unless it redirects.
    let roots = match roots() {
        Err(_) if url.starts_with("http://") => RootCerts::new_with_certs(&[]),
        roots => roots?,
    };
    let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(provider).root_certs(roots);
    let is_local = |uri: Uri| matches!(uri.host(), Some("127.0.0.1" | "localhost" | "[::1]"));
    let config = Agent::config_builder()
        .tls_config(tls.build())
        .proxy(Proxy::try_from_env().filter(|_| !url.parse().is_ok_and(is_local)))
        .timeout_resolve(Some(CONNECT_WITHIN))
        .timeout_connect(Some(CONNECT_WITHIN))
        .timeout_global(Some(FINISH_WITHIN));
    Ok(config.build().into())
}
