//! HTTP clients for Braid's own requests. They follow no redirects, and have a timeout.

use std::sync::OnceLock;
use std::time::Duration;

use anyhow::anyhow;
use reqwest::{Client, Response, redirect};
use url::{Host, Url};

const TIMEOUT: Duration = Duration::from_secs(10);

/// Each client is built at first use. Loading the system's certificates is slow and fails where
/// there are none, and a request to loopback needs none.
#[derive(Default)]
pub struct HttpClients {
    remote: OnceLock<reqwest::Result<Client>>,
    local: OnceLock<reqwest::Result<Client>>,
}

impl HttpClients {
    pub fn for_url(&self, url: &Url) -> anyhow::Result<&Client> {
        let builder = || {
            let agent = concat!("Braid/", env!("CARGO_PKG_VERSION"));
            Client::builder().user_agent(agent).timeout(TIMEOUT).redirect(redirect::Policy::none())
        };
        let client = if is_loopback(url) && url.scheme() == "http" {
            self.local.get_or_init(|| builder().no_proxy().tls_certs_only([]).build())
        } else {
            self.remote.get_or_init(|| builder().build())
        };
        client.as_ref().map_err(|error| anyhow!("no TLS; are CA certificates installed? ({error})"))
    }
}

/// Reads a response's body, or returns `None` if it is longer than `bytes`.
pub async fn read_at_most(
    response: &mut Response,
    bytes: usize,
) -> reqwest::Result<Option<Vec<u8>>> {
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await? {
        if body.len() + chunk.len() > bytes {
            return Ok(None);
        }
        body.extend_from_slice(&chunk);
    }
    Ok(Some(body))
}

pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}
