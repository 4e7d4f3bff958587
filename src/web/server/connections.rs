//! Accepting connections, serving HTTP/1 on each, and closing them at a stop.

use std::io::ErrorKind;
use std::net::SocketAddr;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::TokioIo;
use rocket::local::asynchronous::Client;
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;

use super::dispatch;
use super::limits::MAX_HEAD_BYTES;

/// For requests in flight at a stop. It is longer than a provider may take to answer.
const GRACE: Duration = Duration::from_secs(25);
/// At a stop, connections that bring no request for so long have none to finish.
const QUIET: Duration = Duration::from_millis(500);
/// How long a client may go on sending after the last answer on its connection.
const LINGER: Duration = Duration::from_secs(10);
/// After a failure such as too many open files, which a retry at once would meet again.
const ACCEPT_PAUSE: Duration = Duration::from_millis(250);

struct Shared {
    http: http1::Builder,
    rocket: Client,
    /// Each request in flight holds a receiver, so the channel is closed while there is none.
    in_flight: watch::Sender<()>,
}

/// Returns once `stopping` is cancelled and the requests in flight are answered.
pub async fn serve(listener: TcpListener, rocket: Client, stopping: CancellationToken) {
    let mut http = http1::Builder::new();
    http.max_header_size(MAX_HEAD_BYTES).max_buf_size(MAX_HEAD_BYTES).header_read_timeout(None);
    let shared = Arc::new(Shared { http, rocket, in_flight: watch::Sender::new(()) });
    let mut connections = JoinSet::new();
    loop {
        tokio::select! {
            biased;
            () = stopping.cancelled() => break,
            Some(_) = connections.join_next() => {}
            (stream, peer) = accept(&listener) => {
                // With a token of its own, a connection shares no lock with the others.
                let stopping = stopping.child_token();
                connections.spawn(serve_connection(stream, peer, shared.clone(), stopping));
            }
        }
    }
    drop(listener);
    if timeout(GRACE, drain(&mut connections, &shared.in_flight)).await.is_err() {
        tracing::warn!(requests = shared.in_flight.receiver_count(), "stopped before answering");
    }
}

async fn accept(listener: &TcpListener) -> (TcpStream, SocketAddr) {
    use ErrorKind::{ConnectionAborted, ConnectionRefused, ConnectionReset};
    loop {
        match listener.accept().await {
            Ok(accepted) => return accepted,
            // That one client has left.
            Err(error)
                if matches!(
                    error.kind(),
                    ConnectionAborted | ConnectionRefused | ConnectionReset
                ) => {}
            Err(error) => {
                tracing::warn!(%error, "cannot accept a connection");
                sleep(ACCEPT_PAUSE).await;
            }
        }
    }
}

async fn serve_connection(
    mut stream: TcpStream,
    peer: SocketAddr,
    shared: Arc<Shared>,
    stopping: CancellationToken,
) {
    // Without it, answers only come later.
    let _ = stream.set_nodelay(true);
    let service = service_fn(|request| {
        let shared = shared.clone();
        let in_flight = shared.in_flight.subscribe();
        // hyper drops this future when the client leaves. The route must still run to its end, or hanging
        // up could keep a wrong password from being counted, so it gets a task of its own.
        let responding = tokio::spawn(async move {
            (dispatch::respond(&shared.rocket, request, peer).await, in_flight)
        });
        async { responding.await.map(|(response, _in_flight)| response) }
    });
    let served = {
        let mut connection = pin!(shared.http.serve_connection(TokioIo::new(&mut stream), service));
        tokio::select! {
            served = &mut connection => served,
            () = stopping.cancelled() => {
                connection.as_mut().graceful_shutdown();
                connection.await
            }
        }
    };
    if let Err(error) = served {
        tracing::debug!(%error, "a connection failed");
    }
    linger(stream).await;
}

/// Closing a socket with unread data resets it, and the client could lose the answer that refused that data.
async fn linger(mut stream: TcpStream) {
    let _ = stream.shutdown().await;
    let _ = timeout(LINGER, tokio::io::copy(&mut stream, &mut tokio::io::sink())).await;
}

/// Waits for requests, but not for a client that merely keeps its connection open.
async fn drain(connections: &mut JoinSet<()>, in_flight: &watch::Sender<()>) {
    loop {
        in_flight.closed().await;
        let all_closed = async { while connections.join_next().await.is_some() {} };
        let _ = timeout(QUIET, all_closed).await;
        if in_flight.is_closed() {
            return;
        }
    }
}
