use crate::web::server::Running;

/// Announces the server, runs it until Ctrl-C or SIGTERM, and lets requests in flight finish.
pub async fn run_until_stopped(server: Running, announcement: &[String]) -> anyhow::Result<()> {
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        let (mut interrupt, mut terminate) =
            (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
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

/// Calls `act` at each SIGHUP, on systems that have it.
pub fn on_hang_up(act: impl Fn() + Send + 'static) -> anyhow::Result<()> {
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        let mut hang_up = signal(SignalKind::hangup())?;
        tokio::spawn(async move {
            while hang_up.recv().await.is_some() {
                act();
            }
        });
    }
    #[cfg(not(unix))]
    drop(act);
    Ok(())
}
