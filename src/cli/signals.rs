//! The process signals that stop a server or reload its providers.

use crate::web::server::Running;

/// Announces the server, runs it until Ctrl-C or SIGTERM, and lets requests in flight finish.
pub async fn run_until_stopped(server: Running, announcement: &[String]) -> anyhow::Result<()> {
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        let mut interrupt = signal(SignalKind::interrupt())?;
        let mut terminate = signal(SignalKind::terminate())?;
        super::output::announce(announcement);
        tokio::select! { _ = interrupt.recv() => {}, _ = terminate.recv() => {} }
    }
    #[cfg(not(unix))]
    {
        super::output::announce(announcement);
        tokio::signal::ctrl_c().await?;
    }
    server.stop().await
}

/// Calls `handler` at each SIGHUP, on systems that have it.
pub fn on_sighup(handler: impl Fn() + Send + 'static) -> anyhow::Result<()> {
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        let mut hang_up = signal(SignalKind::hangup())?;
        tokio::spawn(async move {
            while hang_up.recv().await.is_some() {
                handler();
            }
        });
    }
    #[cfg(not(unix))]
    drop(handler);
    Ok(())
}
