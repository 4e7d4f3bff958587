//! TLS to PostgreSQL, and a server that is read-only.

use crate::harness::*;

/// This address reaches 127.0.0.1, but Braid treats it as remote and so requires TLS.
const NOT_LOOPBACK: &str = "::ffff:127.0.0.1";

#[test]
#[ignore = "starts PostgreSQL"]
fn remote_postgresql_needs_verified_tls_unless_sslmode_says_otherwise() {
    let mut folder = Folder::new();
    let mut postgres = Daemon::postgres(&folder);
    folder.set("BRAID_SECRET", &"s".repeat(32));
    let port = postgres.port;
    let at = |host: &str, query: &str| {
        let url = format!("postgres://postgres@{host}:{port}/postgres{query}");
        folder.clone().set("DATABASE_URL", &url).clone()
    };
    let elsewhere = |query| at(&format!("[{NOT_LOOPBACK}]"), query);
    let expect_refusal = |folder: &Folder, cause| {
        let message = folder.run("migrate").expect(1).err;
        for part in [cause, "sslrootcert=", "sslmode=disable", "PGSSLMODE"] {
            assert_has(&message, part);
        }
    };

    at("127.0.0.1", "").run("migrate").expect(0);
    at("127.1", &format!("?host={}/pg", folder.path().display())).run("migrate").expect(0);
    expect_refusal(&elsewhere(""), "does not support TLS");
    expect_refusal(elsewhere("").set("PGSSLMODE", "disabled"), "does not support TLS");
    expect_refusal(&at("localhost", &format!("?hostaddr={NOT_LOOPBACK}")), "does not support TLS");
    elsewhere("?sslmode=disable").run("migrate").expect(0);
    elsewhere("").set("PGSSLMODE", "prefer").run("migrate").expect(0);

    postgres.offer_tls(&folder, NOT_LOOPBACK);
    elsewhere("?sslmode=require").run("migrate").expect(0);
    expect_refusal(&elsewhere(""), "invalid peer certificate");
    elsewhere("?sslrootcert=pg/server.crt").run("migrate").expect(0);
    let other_name =
        at("localhost", &format!("?hostaddr={NOT_LOOPBACK}&sslrootcert=pg/server.crt"));
    expect_refusal(&other_name, "not valid for name");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_read_only_postgresql_is_not_ready() {
    let world = World::start().await;
    let _program = world.serve_binary(&world.commands());
    let browser = world.browser();
    let name = world.backend.postgres_url.as_ref().unwrap().rsplit('/').next().unwrap();
    let server = sea_orm::Database::connect(std::env::var("TEST_POSTGRES_URL").unwrap());
    let server = server.await.unwrap();
    let run = async |sql: String| {
        sea_orm::ConnectionTrait::execute_unprepared(&server, &sql).await.unwrap();
    };
    run(format!("ALTER DATABASE {name} SET default_transaction_read_only = on")).await;
    run(format!("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'"))
        .await;
    // More requests than the pool had connections, so that some use a new, read-only one.
    for _ in 0..12 {
        assert_eq!(browser.get("/readyz").await.expect(503).json()["parts"]["database"], false);
    }
    run(format!("ALTER DATABASE {name} RESET default_transaction_read_only")).await;
    eventually("it is ready", async || browser.get("/readyz").await.status == 200).await;
}
