//! A connection to Redis that has gone bad is replaced, and `/readyz` fails for as long as sign-ins do.

use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicU16, Ordering};

use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Notify;

use crate::harness::*;

/// One address in front of whichever Redis is the primary, as a host name or a load balancer is.
struct TcpProxy {
    port: u16,
    /// Where new connections go.
    primary: Arc<AtomicU16>,
    /// When notified, the open connections stay open but forward nothing more.
    silence: Arc<Notify>,
}

impl TcpProxy {
    async fn to(redis: &Daemon) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let proxy = Self {
            port: listener.local_addr().unwrap().port(),
            primary: Arc::new(redis.port.into()),
            silence: Arc::default(),
        };
        let primary = proxy.primary.clone();
        let silence = proxy.silence.clone();
        tokio::spawn(async move {
            while let Ok((mut braid, _)) = listener.accept().await {
                let address = ("127.0.0.1", primary.load(Ordering::SeqCst));
                let mut redis = TcpStream::connect(address).await.unwrap();
                let silence = silence.clone();
                tokio::spawn(async move {
                    tokio::select! {
                        biased;
                        () = silence.notified() => std::future::pending().await,
                        _ = tokio::io::copy_bidirectional(&mut braid, &mut redis) => {}
                    }
                });
            }
        });
        proxy
    }
}

fn redis_cli(redis: &Daemon, command: &str) {
    let mut cli = Command::new("redis-cli");
    cli.args(["-e", "-h", "127.0.0.1", "-p", &redis.port.to_string()]).args(command.split(' '));
    assert!(cli.output().unwrap().status.success(), "{command}");
}

struct Node {
    browser: Browser,
    _program: Program,
}

impl Node {
    async fn start(folder: &Folder, redis: &str) -> Self {
        let mut folder = folder.clone();
        folder.set("BRAID_SERVER__LISTEN", "127.0.0.1:0");
        folder.set("REDIS_URL", &format!("redis://{redis}"));
        folder.run_with_input(&format!("user add {ADA} --password-stdin"), PASSWORD).expect(0);
        let mut program = folder.spawn("serve");
        let node =
            Self { browser: Browser::at(&program.line_after("public URL ")), _program: program };
        node.expect_working().await;
        node
    }

    async fn sign_in(&self) -> Page {
        let login = json!({ "email": ADA, "password": PASSWORD });
        self.browser.copy().post_json("/api/auth/login", login).await
    }

    async fn expect_not_ready(&self) {
        let parts = &self.browser.get("/readyz").await.expect(503).json()["parts"];
        assert_eq!(*parts, json!({ "database": true, "state": false }));
    }

    async fn expect_failing(&self) {
        self.sign_in().await.expect(503);
        self.expect_not_ready().await;
    }

    async fn expect_working(&self) {
        self.sign_in().await.expect(200);
        self.browser.get("/readyz").await.expect(200);
    }
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "starts Redis"]
async fn after_a_failover_the_new_primary_is_used() {
    let folder = Folder::new();
    let old = Daemon::redis(&folder);
    let new = Daemon::redis(&folder);
    let proxy = TcpProxy::to(&old).await;
    let node = Node::start(&folder, &format!("127.0.0.1:{}", proxy.port)).await;
    redis_cli(&old, &format!("REPLICAOF 127.0.0.1 {}", new.port));
    node.expect_failing().await;
    proxy.primary.store(new.port, Ordering::SeqCst);
    node.expect_working().await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "starts Redis"]
async fn a_connection_that_has_gone_silent_is_replaced() {
    let folder = Folder::new();
    let redis = Daemon::redis(&folder);
    let proxy = TcpProxy::to(&redis).await;
    let node = Node::start(&folder, &format!("127.0.0.1:{}", proxy.port)).await;
    proxy.silence.notify_waiters();
    node.expect_not_ready().await;
    node.expect_working().await;
}

#[tokio::test]
#[ignore = "starts Redis"]
async fn a_reconnect_that_is_refused_is_tried_again() {
    let folder = Folder::new();
    let mut redis = Daemon::redis(&folder);
    let allow = "ACL SETUSER braid on >s3cret ~* +@all";
    redis_cli(&redis, allow);
    let node = Node::start(&folder, &format!("braid:s3cret@127.0.0.1:{}", redis.port)).await;
    redis.stop();
    node.expect_failing().await;
    // The restarted Redis has lost its ACL user, and so refuses the password.
    redis.start();
    node.expect_failing().await;
    redis_cli(&redis, allow);
    node.expect_working().await;
}

#[tokio::test]
#[ignore = "starts Redis"]
async fn a_read_only_redis_is_not_ready() {
    let folder = Folder::new();
    let redis = Daemon::redis(&folder);
    let node = Node::start(&folder, &format!("127.0.0.1:{}", redis.port)).await;
    for (fault, repair) in [
        ("CONFIG SET maxmemory 1", "CONFIG SET maxmemory 0"),
        ("CONFIG SET min-replicas-to-write 1", "CONFIG SET min-replicas-to-write 0"),
        ("ACL SETUSER default -eval", "ACL SETUSER default +eval"),
    ] {
        redis_cli(&redis, fault);
        node.expect_failing().await;
        redis_cli(&redis, repair);
        node.expect_working().await;
    }
}
