//! Acknowledged changes survive SIGKILL, SIGTERM and a full disk.

use std::cell::RefCell;
use std::io::Write;
use std::time::Duration;

use futures_util::future::join_all;

use crate::harness::*;

/// Each query finds rows that only a partly committed change would leave.
const INCONSISTENCIES: [&str; 7] = [
    "users WHERE merged_into IS NULL AND 1 <> (SELECT COUNT(*) FROM emails WHERE user_key = users.key AND is_primary)",
    "users WHERE merged_into IS NULL AND key NOT IN (SELECT user_key FROM roles)",
    "users WHERE merged_into IS NULL AND key > 1 AND key NOT IN (SELECT user_key FROM identities)",
    "users WHERE key NOT IN (SELECT user_key FROM events WHERE kind = 'user.created')",
    "users WHERE merged_into IS NOT NULL AND key IN (SELECT user_key FROM identities UNION SELECT user_key FROM emails UNION SELECT user_key FROM sessions)",
    "users WHERE (SELECT COUNT(*) FROM merges) <> (SELECT COUNT(merged_into) FROM users)",
    "users WHERE (SELECT COUNT(*) FROM identities) <> (SELECT COUNT(*) FROM events WHERE kind = 'identity.linked')",
];

async fn world_on(backend: Backend) -> World {
    World::on(backend, Folder::new(), TestClock::default(), "rate_limits.enabled = false", "").await
}

/// Signs two people up, links one, and merges them. `done` gets each change that was acknowledged.
async fn sign_up_and_merge(
    world: &World,
    admin: &Browser,
    name: &str,
    done: &RefCell<Vec<String>>,
) {
    let [first, second] = ["a", "b"].map(|which| format!("{name}{which}@gmail.com"));
    for (provider, email) in [("google", &first), ("github", &first), ("github", &second)] {
        world.browser().sign_in(provider, email).await.token();
        done.borrow_mut().push(format!("{provider} {email}"));
    }
    admin.merge(&second, &first).await.expect(200);
    done.borrow_mut().push(format!("merged {second}"));
}

async fn kill_a_hundred_times(backend: Backend) {
    let world = world_on(backend).await;
    let done = RefCell::default();
    let mut seeded = fastrand::Rng::with_seed(9);
    let admin = world.admin().await;
    for round in 0..100 {
        let program = world.serve_binary(&world.commands());
        let world = &world;
        let admin = &admin;
        let done = &done;
        let workers = join_all((0..2).map(async |worker| {
            for turn in 0.. {
                sign_up_and_merge(world, admin, &format!("r{round}l{worker}t{turn}"), done).await;
            }
        }));
        // The kill waits for a number of changes, not only a time, so that a slow machine reaches
        // the merges too.
        let changes = done.borrow().len() + seeded.usize(0..8);
        let delay = seeded.u64(0..40);
        let kill = async {
            while done.borrow().len() < changes {
                tokio::time::sleep(Duration::from_millis(1)).await;
            }
            tokio::time::sleep(Duration::from_millis(delay)).await;
            drop(program);
        };
        tokio::select! { _ = workers => unreachable!(), () = kill => {} }
    }
    let stored = world.sql("SELECT provider || ' ' || canonical FROM identities JOIN emails USING (user_key)
        UNION SELECT 'merged ' || canonical FROM emails JOIN users ON users.merged_into = emails.user_key").await;
    let done = done.into_inner();
    assert!(done.iter().filter(|change| change.starts_with("merged")).count() >= 5, "{done:?}");
    for change in done {
        assert!(stored.contains(&change), "{change} was lost");
    }
    for query in INCONSISTENCIES {
        assert_eq!(world.count(query).await, 0, "{query}");
    }
    if world.backend.postgres_url.is_none() {
        assert_eq!(world.sql("PRAGMA integrity_check").await, ["ok"]);
    }
}

/// A killed process loses nothing that the kernel has cached, so the kills cannot show that a commit
/// would survive a power cut. A trigger runs on the connection that writes, and can read its setting.
#[tokio::test]
async fn sqlite_syncs_each_commit_to_disk() {
    const FULL: &str = "2";
    let world = world_on(Backend::default()).await;
    world.sql("CREATE TABLE sync_levels (level TEXT)").await;
    let trigger = "CREATE TRIGGER record_sync_level AFTER INSERT ON users BEGIN
        INSERT INTO sync_levels SELECT synchronous FROM pragma_synchronous; END";
    world.sql(trigger).await;

    let _program = world.serve_binary(&world.commands());
    world.signed_in("google", "Ada").await;
    assert_eq!(world.sql("SELECT level FROM sync_levels").await, [FULL]);
}

#[tokio::test]
#[ignore = "slow"]
async fn a_hundred_kills_lose_nothing_on_sqlite() {
    kill_a_hundred_times(Backend::default()).await;
}

#[tokio::test]
#[ignore = "slow"]
async fn a_hundred_kills_lose_nothing_on_postgresql() {
    let backend = Backend::new().await;
    assert!(backend.postgres_url.is_some(), "set TEST_POSTGRES_URL");
    kill_a_hundred_times(backend).await;
}

#[tokio::test]
#[ignore = "mounts a small disk, in a namespace of its own"]
async fn on_a_full_disk_changes_are_refused_until_there_is_room() {
    let world = world_on(Backend::default()).await;
    let mut folder = world.commands();
    folder.under = &[
        "unshare",
        "-Urm",
        "sh",
        "-c",
        "mount -t tmpfs -o size=16m tmpfs data && exec \"$0\" \"$@\"",
    ];
    let program = world.serve_binary(&folder);
    let ada = world.signed_in("google", "Ada").await;
    let filler = format!("/proc/{}/cwd/data/filler", program.id());
    for round in 0..2 {
        assert_eq!(
            std::fs::write(&filler, vec![0; 16 << 20]).unwrap_err().kind(),
            std::io::ErrorKind::StorageFull
        );
        let browser = world.browser();
        let email = format!("new{round}@gmail.com");
        for _ in 0..2 {
            browser.sign_in("google", &email).await.expect_login_error("server_error");
        }
        assert!(browser.me().await.is_null());
        ada.log_out().await.expect_problem(503, "unavailable");
        ada.post_json("/api/auth/token", json!({ "app": "web" })).await.expect(200);
        assert_has(&program.log(), "disk is full");
        assert_eq!(ada.get("/readyz").await.expect(503).json()["parts"]["database"], false);
        std::fs::remove_file(&filler).unwrap();
        ada.get("/readyz").await.expect(200);
        browser.sign_in("google", &email).await.token();
        assert_eq!(browser.me().await["identities"][0]["rule"], "new");
    }
}

#[tokio::test]
async fn sigterm_lets_a_request_finish() {
    let world = World::start().await;
    let mut program = world.serve_binary(&world.commands());
    let cookies = world.signed_in("google", "Ada").await.cookie_header();
    let connect = || std::net::TcpStream::connect(world.socket_address());
    let _idle = connect().unwrap();
    let mut slow = connect().unwrap();
    write!(slow, "POST /api/auth/token HTTP/1.1\r\nCookie: {cookies}\r\nContent-Type: application/json\r\nContent-Length: 20\r\n\r\n{{\"app\":\"web\"    ").unwrap();
    world.browser().get("/readyz").await.expect(200);
    program.signal("TERM");
    eventually("it takes no more connections", async || connect().is_err()).await;
    tokio::time::sleep(3 * SECOND).await;
    slow.write_all(b"   }").unwrap();
    assert_has(&std::io::read_to_string(slow).unwrap(), "\"tokenType\":\"Bearer\"");
    assert_eq!(program.wait(), Some(0));
}
