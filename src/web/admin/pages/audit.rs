//! What has happened, and what would.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::{Value, json};
use strum::VariantNames;

use super::guard::{Desk, found_or_not};
use crate::domain::audit::Event;
use crate::domain::{Page, Result, Visitor};
use crate::flow::admin::{AuditLog, EventView, Statistics};
use crate::flow::signin::ProviderTests;
use crate::web::admin::requests::{EventQuery, ExplainQuery, Paged};
use crate::web::request::Form;
use crate::web::response::{Answer, Handoff};

pub fn routes() -> Vec<Route> {
    routes![overview, audit, explain, providers, begin_trial, trial]
}

impl Desk<'_> {
    pub(in crate::web) fn provider_choices(&self) -> Value {
        self.providers.all().iter().map(|provider| json!([provider.id, provider.label])).collect()
    }
}

/// Each event with the message that names it, and its details as text.
pub(in crate::web) fn timeline(events: Page<EventView>) -> Page<Value> {
    let as_text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    events.map(|event| {
        let facts =
            event.detail.as_object().into_iter().flatten().filter_map(
                |(name, value)| match value {
                    Value::Null => None,
                    Value::Array(items) if items.is_empty() => None,
                    Value::Array(items) => Some((
                        name.clone(),
                        items.iter().map(as_text).collect::<Vec<_>>().join(", "),
                    )),
                    other => Some((name.clone(), as_text(other))),
                },
            );
        let mut entry = json!(event);
        entry["facts"] = json!(facts.collect::<Vec<_>>());
        entry["message"] = json!(Event::message_for(&event.kind));
        entry
    })
}

#[get("/admin")]
async fn overview(desk: Desk<'_>, statistics: &State<Arc<Statistics>>) -> Result<Answer> {
    desk.page("admin/overview", &desk.query, json!({ "overview": statistics.overview().await? }))
        .await
}

#[get("/admin/audit")]
async fn audit(desk: Desk<'_>, audit_log: &State<Arc<AuditLog>>) -> Result<Answer> {
    let kinds: Value = Event::VARIANTS.iter().map(|kind| json!([kind, kind])).collect();
    found_or_not(
        &desk,
        "admin/audit",
        json!({ "kinds": kinds }),
        async {
            let Paged { filter, paging } = desk.filter::<EventQuery>()?;
            audit_log.events(filter.user()?, filter.kind()?, &paging.request()?).await.map(timeline)
        }
        .await,
    )
    .await
}

#[get("/admin/explain")]
async fn explain(desk: Desk<'_>, audit_log: &State<Arc<AuditLog>>) -> Result<Answer> {
    let found = if desk.query.has("subject") {
        async {
            let query: ExplainQuery = desk.query.parse()?;
            audit_log.explain(&query.provider, &query.subject, query.address()).await
        }
        .await
        .map(Some)
    } else {
        Ok(None)
    };
    found_or_not(&desk, "admin/explain", json!({ "providers": desk.provider_choices() }), found)
        .await
}

#[get("/admin/providers")]
async fn providers(desk: Desk<'_>, statistics: &State<Arc<Statistics>>) -> Result<Answer> {
    desk.page(
        "admin/providers",
        &desk.query,
        json!({ "providers": statistics.provider_health().await? }),
    )
    .await
}

#[post("/admin/providers", data = "<form>")]
async fn begin_trial(
    desk: Desk<'_>,
    form: Form,
    visitor: Visitor,
    handoff: Handoff<'_>,
    provider_tests: &State<Arc<ProviderTests>>,
    statistics: &State<Arc<Statistics>>,
) -> Result<Answer> {
    match provider_tests.try_provider(form.text_or_empty("provider")?, &desk.me, &visitor).await {
        Ok(progress) => handoff.go(progress).await,
        Err(error) => providers(desk, statistics).await?.with_refusal(error),
    }
}

#[get("/admin/trial")]
async fn trial(desk: Desk<'_>, provider_tests: &State<Arc<ProviderTests>>) -> Result<Answer> {
    let report = provider_tests.trial_report(desk.query.text_or_empty("report")?, &desk.me).await?;
    let pretty = |sent: &String| {
        sent.parse().map_or_else(|_| sent.clone(), |value: Value| format!("{value:#}"))
    };
    let variables = json!({
        "label": desk.providers.label_of(&report.provider),
        "sent": report.sent.iter().map(pretty).collect::<Value>(),
        "claims": report.arrival.as_ref().filter(|arrival| !arrival.entitlements.claims.is_empty())
            .map(|arrival| json!(arrival.entitlements.claims).to_string()),
        "report": report,
    });
    desk.page("admin/trial", &desk.query, variables).await
}
