//! A page that shows the email messages that the demo writes to a folder.

use std::path::{Path, PathBuf};

use mail_parser::MessageParser;
use rocket::{Build, Rocket, State, get, routes};
use serde_json::{Value, json};

use super::demo_app::DemoApp;
use super::http::MockResponse;

const MAX_MESSAGES: usize = 20;

pub struct DemoOutbox(pub PathBuf);

impl DemoOutbox {
    /// A `pages/layout.html` that puts a link to this page on all of Braid's.
    pub const LAYOUT: &str = "{% extends \"builtin/sandbox/layout.html\" %}";

    pub fn mount(self, rocket: Rocket<Build>) -> Rocket<Build> {
        rocket.manage(self).mount(DemoApp::PATH, routes![outbox])
    }
}

fn read_message(path: &Path) -> Option<Value> {
    let bytes = std::fs::read(path).ok()?;
    let mail = MessageParser::default().parse(&bytes)?;
    let text = mail.body_text(0)?;
    let describe =
        |line: &str| json!({ "text": line, "is_link": line.starts_with("http://localhost:") });
    let lines: Value = text.lines().filter(|line| !line.is_empty()).map(describe).collect();
    Some(json!({
        "to": mail.to()?.first()?.address(),
        "subject": mail.subject(),
        "lines": lines,
    }))
}

#[get("/outbox")]
fn outbox(outbox: &State<DemoOutbox>) -> MockResponse {
    let entries = std::fs::read_dir(&outbox.0).into_iter().flatten().flatten();
    let mut files: Vec<_> = entries
        .filter_map(|entry| Some((entry.metadata().ok()?.modified().ok()?, entry.path())))
        .collect();
    files.retain(|(_, path)| path.extension().is_some_and(|extension| extension == "eml"));
    files.sort();
    let mails: Value =
        files.iter().rev().take(MAX_MESSAGES).filter_map(|(_, path)| read_message(path)).collect();
    MockResponse::page(200, "outbox", json!({ "mails": mails }))
}
