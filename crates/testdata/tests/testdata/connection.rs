//! Certificates and proxies, as the environment names them.

use std::net::TcpListener;
use std::sync::Arc;
use std::{env, fs, thread};

use actipm_testdata::netlib::Cache;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::support::{SUM, answer, is_rerun, rerun};

fn fetch() {
    let [folder, url] = ["ACTIPM_CACHE_DIR", "ACTIPM_NETLIB_URL"].map(|it| env::var(it).unwrap());
    Cache::new(folder.into(), &url).fetch("x", SUM).unwrap();
}

/// The address of an HTTPS server, and its certificate, which it signed itself.
fn https_server() -> (String, String) {
    let own = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    let key = own.signing_key.serialize_der().try_into().unwrap();
    #[allow(deprecated, reason = "the client uses this provider too")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config =
        ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    let config = config.unwrap().with_no_client_auth();
    let config = Arc::new(config.with_single_cert(vec![own.cert.der().clone()], key).unwrap());
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for stream in listener.incoming() {
            let connection = ServerConnection::new(config.clone()).unwrap();
            // A client that does not trust the certificate hangs up.
            let stream = StreamOwned::new(connection, stream.unwrap());
            let _ = answer(stream, "/x.mps.gz", (200, 3), b"abc");
        }
    });
    (url, own.cert.pem())
}

#[test]
fn a_server_is_trusted_only_with_its_certificate() {
    if is_rerun() {
        return fetch();
    }
    let ((url, certificate), folder) = (https_server(), tempfile::tempdir().unwrap());
    let (file, absent) = (folder.path().join("own.pem"), folder.path().join("absent.pem"));
    fs::write(&file, certificate).unwrap();
    rerun(&url, &[("SSL_CERT_FILE", file.as_ref())]).unwrap();
    rerun(&url, &[("SSL_CERT_DIR", folder.path().as_ref())]).unwrap();
    assert!(rerun(&url, &[]).unwrap_err().contains("UnknownIssuer"));
    let printed = rerun(&url, &[("SSL_CERT_FILE", absent.as_ref())]).unwrap_err();
    assert!(printed.contains("SSL_CERT_FILE gives no certificate"), "{printed}");
}

/// 127.0.0.1 is never proxied, and only Linux has a second loopback address.
#[cfg(target_os = "linux")]
#[test]
fn a_socks_address_in_all_proxy_is_used() {
    use std::io::{Read, Write};

    if is_rerun() {
        return fetch();
    }
    let [origin, proxy] = ["127.0.0.2:0", "127.0.0.1:0"].map(|it| TcpListener::bind(it).unwrap());
    let [target, address] = [&origin, &proxy].map(|it| it.local_addr().unwrap());
    thread::spawn(move || {
        for stream in origin.incoming() {
            answer(stream.unwrap(), "/x.mps.gz", (403, 0), b"").unwrap();
        }
    });
    thread::spawn(move || {
        for mut stream in proxy.incoming().map(Result::unwrap) {
            // RFC 1928: no authentication, then CONNECT to an IPv4 address.
            let connect = [&[5, 1, 0, 1, 127, 0, 0, 2][..], &target.port().to_be_bytes()].concat();
            let granted = [5, 0, 0, 1, 0, 0, 0, 0, 0, 0];
            for (expected, reply) in [(&[5, 1, 0][..], &[5, 0][..]), (&connect, &granted)] {
                let mut found = vec![0; expected.len()];
                stream.read_exact(&mut found).unwrap();
                assert_eq!(found, expected);
                stream.write_all(reply).unwrap();
            }
            answer(stream, "/x.mps.gz", (200, 3), b"abc").unwrap();
        }
    });
    let url = format!("http://{target}");
    for scheme in ["socks5", "socks5h"] {
        let proxy = format!("{scheme}://{address}");
        let proxy = ("ALL_PROXY", proxy.as_ref());
        rerun(&url, &[proxy]).unwrap();
        let direct = rerun(&url, &[proxy, ("NO_PROXY", "127.0.0.2".as_ref())]);
        assert!(direct.unwrap_err().contains("status: 403"));
    }
}
