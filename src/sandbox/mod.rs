//! Mock providers that speak the real ones' protocols, and the demo's app.
//!
//! The mocks share no code with `upstream`, so that each checks the other. They may use `crypto`,
//! `render` and the in-memory state, but never the database. `braid serve` never mounts them.

mod authorize;
mod callback;
mod demo_app;
mod demo_outbox;
mod form;
mod host;
mod http;
mod people;
mod provider;
mod providers;
mod registry;
mod state;
mod token_store;

use rocket::{Build, Rocket};

pub use self::demo_app::DemoApp;
pub use self::demo_outbox::DemoOutbox;
pub use self::provider::MockProvider;
pub use self::registry::PROVIDERS;
pub use self::state::Sandbox;

impl Sandbox {
    /// Mounts the mock providers. The whole server then answers only under a loopback host name.
    pub fn mount(self, rocket: Rocket<Build>) -> Rocket<Build> {
        rocket
            .manage(self)
            .attach(host::LoopbackOnly)
            .mount("/sandbox", [callback::routes(), host::routes()].concat())
            .mount("/sandbox/google", providers::google::routes())
            .mount("/sandbox/github", providers::github::routes())
            .mount("/sandbox/facebook", providers::facebook::routes())
            .mount("/sandbox/microsoft", providers::microsoft::routes())
            .mount("/sandbox/apple", providers::apple::routes())
    }
}
