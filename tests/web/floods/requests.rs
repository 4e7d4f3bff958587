//! Limits on raw HTTP requests, which apply before Rocket parses them.

use std::net::Shutdown;

use super::{send, status, with_resource_limits};
use crate::harness::*;

const STALLED_POST: &str = "POST /api/auth/login HTTP/1.1\r\nContent-Length: 100";

fn cookies(count: usize) -> String {
    (0..count).map(|n| format!("{n:x}=;")).collect()
}

#[tokio::test]
async fn too_many_cookies_or_list_items_get_431_without_a_wait_for_the_body() {
    let world = World::start().await;
    let _program = world.serve_binary(&world.commands());
    for headers in [
        format!("Cookie: {}", cookies(56_000)),
        format!("Cookie: {}", cookies(1001)),
        vec![format!("Cookie: {}", cookies(100)); 11].join("\r\n"),
        format!("Cookie: a={}", "a".repeat(128 << 10)),
        format!("Content-Type: application/json{}", ";a=b".repeat(1001)),
        format!("Accept-Language: {}", "a,".repeat(1001)),
    ] {
        for start in ["GET /healthz HTTP/1.1", STALLED_POST] {
            assert_eq!(status(&send(&world, &format!("{start}\r\n{headers}\r\n\r\n"))), 431);
        }
    }
}

#[tokio::test]
#[ignore = "needs prlimit"]
async fn users_are_served_while_many_requests_full_of_cookies_stall() {
    let world = World::start().await;
    let _program = world.serve_binary(&with_resource_limits(&world));
    let ada = world.signed_in("google", "Ada").await;
    let stall = |count| {
        let request = format!("{STALLED_POST}\r\nCookie: {}\r\n\r\n", cookies(count));
        (0..118).map(|_| send(&world, &request)).collect::<Vec<_>>()
    };
    let _within_the_limit = stall(1000);
    let refused = stall(56_000);
    assert!(refused.iter().all(|stream| status(stream) == 431));
    ada.get("/api/auth/me").await.expect(200);
    world.signed_in("google", "Bruno").await;
}

#[tokio::test]
async fn a_browsers_largest_request_is_served() {
    let world = World::start().await;
    let _program = world.serve_binary(&world.commands());
    let ada = world.signed_in("google", "Ada").await;
    let others: String = (0..178).map(|n| format!("c{n}={}; ", "1,".repeat(160))).collect();
    let request = format!(
        "GET /api/auth/me?{} HTTP/1.1\r\nCookie: {others}{}\r\n\r\n",
        "a".repeat(8192 - "/api/auth/me?".len()),
        ada.cookie_header()
    );
    assert_eq!(status(&send(&world, &request)), 200);
}

#[tokio::test]
async fn unusual_http_requests_get_the_standard_responses() {
    let world = World::start().await;
    let _program = world.serve_binary(&world.commands());
    let exchange = |start: &str, body: &str| {
        let stream = send(&world, &format!("{start}\r\nConnection: close\r\n\r\n{body}"));
        std::io::read_to_string(stream).unwrap()
    };
    let head = exchange("HEAD /healthz HTTP/1.1", "");
    assert_has(&head, "content-length: 11\r\n");
    assert!(head.ends_with("\r\n\r\n"));
    assert_has(&exchange("GET /healthz?a={|}^ HTTP/1.1", ""), "200 OK");
    assert_has(&exchange("GET http://braid.test/healthz HTTP/1.0", ""), "200 OK");
    assert_has(&exchange("PURGE /api/auth/me HTTP/1.1", ""), r#""code":"invalid_request""#);

    let post = "POST /api/auth/token HTTP/1.1\r\nContent-Type: application/json";
    let chunked = format!("{post}\r\nTransfer-Encoding: chunked");
    let in_chunks = |spaces: usize| {
        let body = format!("2\r\n{{}}\r\n{spaces:x}\r\n{}\r\n0\r\n\r\n", " ".repeat(spaces));
        exchange(&chunked, &body)
    };
    assert_has(&in_chunks(65_534), "401 Unauthorized");
    assert_has(&in_chunks(65_535), "body_too_large");
    assert_has(&exchange(&chunked, "2\r\n{}\r\nnot a size\r\n"), "400 Bad Request");
}

#[tokio::test]
async fn a_wrong_password_counts_although_its_sender_hangs_up() {
    let world = World::start().await;
    let commands = world.commands();
    commands.run_with_input(&format!("user add {ADA} --password-stdin"), PASSWORD).expect(0);
    let program = world.serve_binary(&commands);
    let body = json!({ "email": ADA, "password": OTHER_PASSWORD }).to_string();
    let request = format!(
        "POST /api/auth/login HTTP/1.1\r\nContent-Type: application/json\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    );
    send(&world, &request).shutdown(Shutdown::Both).unwrap();
    eventually("the route has ended", async || program.log().contains("status=401")).await;
    assert_eq!(world.count("passwords WHERE failures = 1").await, 1);
}
