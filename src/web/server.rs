//! Starting and stopping Rocket.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, anyhow};
use rocket::config::{Ident, LogLevel};
use rocket::fairing::AdHoc;
use rocket::shield::Shield;
use rocket::{Build, Rocket, Shutdown};
use tokio::sync::oneshot;
use tokio::task::JoinHandle;

use super::trace::InFlight;
use super::{Services, headers, pages, trace};
use crate::render::Renderer;

/// Longer than a provider may take to answer.
const GRACE_SECONDS: u32 = 25;
/// With no request for so long, the connections that are left have none to finish.
const QUIET: Duration = Duration::from_millis(500);

pub struct Server {
    rocket: Rocket<Build>,
    listen: SocketAddr,
}

pub struct Running {
    pub address: SocketAddr,
    shutdown: Shutdown,
    in_flight: InFlight,
    task: JoinHandle<anyhow::Result<()>>,
}

impl Server {
    /// Serves the assets and nothing else yet. No `Rocket.toml` or `ROCKET_` variable is read.
    pub fn new(listen: SocketAddr, renderer: Arc<Renderer>) -> Self {
        let mut config = rocket::Config {
            address: listen.ip(),
            port: listen.port(),
            ident: Ident::none(),
            ip_header: None,
            log_level: LogLevel::Off,
            cli_colors: false,
            ..rocket::Config::default()
        };
        // Signals are the caller's.
        config.shutdown.ctrlc = false;
        config.shutdown.grace = GRACE_SECONDS;
        #[cfg(unix)]
        config.shutdown.signals.clear();
        let rocket = rocket::custom(config)
            .manage(renderer)
            .attach(Shield::new())
            .attach(headers::Protective)
            .mount("/", pages::assets::routes().into_iter().map(trace::traced).collect::<Vec<_>>());
        Self { rocket, listen }
    }

    pub fn with_braid(self, services: Services) -> Self {
        self.with(|rocket| super::mount(rocket, services))
    }

    pub fn with(self, add: impl FnOnce(Rocket<Build>) -> Rocket<Build>) -> Self {
        Self { rocket: add(self.rocket), ..self }
    }

    /// Returns once the port is open.
    pub async fn start(self) -> anyhow::Result<Running> {
        let Self { rocket, listen } = self;
        let (opened, on_open) = oneshot::channel();
        let in_flight = InFlight::default();
        let rocket = rocket.manage(in_flight.clone()).attach(AdHoc::on_liftoff(
            "report the port",
            move |rocket| {
                let _ = opened.send((rocket.config().port, rocket.shutdown()));
                Box::pin(async {})
            },
        ));
        let task = tokio::spawn(async move {
            rocket.launch().await.map(drop).map_err(|error| match error.kind() {
                rocket::error::ErrorKind::Bind(cause) => {
                    anyhow!("cannot listen on {listen}: {cause}")
                }
                other => anyhow!("the server failed: {other}"),
            })
        });
        match on_open.await {
            Ok((port, shutdown)) => {
                Ok(Running { address: (listen.ip(), port).into(), shutdown, in_flight, task })
            }
            Err(_) => task.await?.and(Err(anyhow!("the server stopped at once"))),
        }
    }
}

impl Running {
    /// Lets requests in flight finish.
    pub async fn stop(self) -> anyhow::Result<()> {
        self.shutdown.notify();
        let quiet = async {
            let mut calm_looks = 0;
            while calm_looks < 5 {
                tokio::time::sleep(QUIET / 5).await;
                // This and Rocket hold one each.
                calm_looks = if self.in_flight.holders() > 2 { 0 } else { calm_looks + 1 };
            }
        };
        tokio::select! {
            stopped = self.task => stopped.context("the server did not stop cleanly")?,
            () = quiet => Ok(()),
        }
    }
}
