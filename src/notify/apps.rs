use anyhow::{Context, ensure};
use aws_lc_rs::hmac;
use base64::prelude::{BASE64_STANDARD, Engine};
use reqwest::header::CONTENT_TYPE;
use reqwest::{RequestBuilder, Response};
use serde_json::Value;
use url::Url;

use crate::domain::messaging::Endpoint;
use crate::support::{HttpClients, Secret, Timestamp, read_at_most};

const MAX_ANSWER_BYTES: usize = 64 << 10;

#[derive(Default)]
pub struct AppNotifier(HttpClients);

/// Its errors leave out the URL, which may hold a secret.
async fn send(request: RequestBuilder) -> anyhow::Result<Response> {
    let answer = request
        .send()
        .await
        .map_err(reqwest::Error::without_url)
        .context("cannot reach the app")?;
    ensure!(answer.status().is_success(), "the app answered HTTP {}", answer.status());
    Ok(answer)
}

impl AppNotifier {
    pub async fn send_logout(&self, to: &Url, token: &Secret) -> anyhow::Result<()> {
        send(self.0.for_url(to)?.post(to.clone()).form(&[("logout_token", token.expose())]))
            .await
            .map(drop)
    }

    /// Signed as Standard Webhooks has it.
    async fn send_signed(
        &self,
        to: &Endpoint,
        id: &str,
        payload: &Value,
        now: Timestamp,
    ) -> anyhow::Result<Response> {
        let (body, timestamp) = (payload.to_string(), now.seconds());
        let signature = hmac::sign(
            &hmac::Key::new(hmac::HMAC_SHA256, &to.key),
            format!("{id}.{timestamp}.{body}").as_bytes(),
        );
        let request = (self.0.for_url(&to.url)?.post(to.url.clone()))
            .timeout(to.timeout)
            .header(CONTENT_TYPE, "application/json")
            .header("webhook-id", id)
            .header("webhook-timestamp", timestamp)
            .header("webhook-signature", format!("v1,{}", BASE64_STANDARD.encode(signature)));
        send(request.body(body)).await
    }

    pub async fn tell(
        &self,
        to: &Endpoint,
        id: &str,
        payload: &Value,
        now: Timestamp,
    ) -> anyhow::Result<()> {
        self.send_signed(to, id, payload, now).await.map(drop)
    }

    /// Gives the answer's body.
    pub async fn ask(
        &self,
        to: &Endpoint,
        id: &str,
        payload: &Value,
        now: Timestamp,
    ) -> anyhow::Result<Vec<u8>> {
        let mut answer = self.send_signed(to, id, payload, now).await?;
        let body = read_at_most(&mut answer, MAX_ANSWER_BYTES)
            .await
            .map_err(reqwest::Error::without_url)?;
        body.context("the answer is larger than 64 KiB")
    }
}
