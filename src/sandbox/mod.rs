//! Pretend providers that speak the real ones' protocols, and the demo's app.
//!
//! Written apart from `upstream`, so that each checks the other. `braid serve` never mounts it.

mod apple;
mod authorize;
mod demo_app;
mod demo_outbox;
mod facebook;
mod github;
mod google;
mod host;
mod http;
mod ledger;
mod microsoft;
mod openid;
mod people;

use std::sync::Arc;

use rocket::{Build, Rocket};

pub use self::demo_app::DemoApp;
pub use self::demo_outbox::DemoOutbox;
use crate::crypto::SigningKey;
use crate::support::Clock;

/// A provider that the sandbox plays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pretend {
    pub id: &'static str,
    pub label: &'static str,
    pub client_id: &'static str,
    pub client_secret: &'static str,
    /// The keys of `providers.toml` that lead here, each with its path below the provider's root.
    urls: &'static [(&'static str, &'static str)],
}

pub const PROVIDERS: [Pretend; 5] =
    [google::PROVIDER, github::PROVIDER, facebook::PROVIDER, microsoft::PROVIDER, apple::PROVIDER];

impl Pretend {
    fn root(&self, origin: &str) -> String {
        format!("{origin}/sandbox/{}", self.id)
    }

    /// Its table for `providers.toml`: the production preset, with only the URLs changed.
    pub fn table(&self, origin: &str) -> String {
        let Self { id, client_id, client_secret, urls, .. } = self;
        let root = self.root(origin);
        let urls: String =
            urls.iter().map(|(key, path)| format!("{key} = \"{root}{path}\"\n")).collect();
        let credentials = match *self {
            apple::PROVIDER => apple::credentials(),
            _ => format!("client_secret = \"{client_secret}\""),
        };
        format!("[{id}]\nclient_id = \"{client_id}\"\n{credentials}\n{urls}")
    }
}

pub struct Sandbox {
    /// Signs the ID tokens; RS256.
    key: Arc<SigningKey>,
    clock: Arc<dyn Clock>,
    ledger: ledger::Ledger,
    /// Matched exactly. If there are none, any URL on this machine is taken.
    redirect_uris: Vec<String>,
}

impl Sandbox {
    pub fn new(key: Arc<SigningKey>, clock: Arc<dyn Clock>, redirect_uris: Vec<String>) -> Self {
        Self { key, ledger: ledger::Ledger::new(clock.clone()), clock, redirect_uris }
    }

    /// From then on, the whole server answers only under a loopback name.
    pub fn mount(self, rocket: Rocket<Build>) -> Rocket<Build> {
        rocket
            .manage(self)
            .attach(host::LoopbackOnly)
            .mount("/sandbox", [authorize::routes(), host::routes()].concat())
            .mount("/sandbox/google", google::routes())
            .mount("/sandbox/github", github::routes())
            .mount("/sandbox/facebook", facebook::routes())
            .mount("/sandbox/microsoft", microsoft::routes())
            .mount("/sandbox/apple", apple::routes())
    }
}
