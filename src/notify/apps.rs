//! Requests to apps' servers: webhooks, hooks and back-channel logout.

use anyhow::{Context, ensure};
use aws_lc_rs::hmac;
use base64::prelude::{BASE64_STANDARD, Engine};
use reqwest::header::CONTENT_TYPE;
use reqwest::{RequestBuilder, Response};
use serde_json::Value;
use url::Url;

use crate::domain::messaging::WebhookEndpoint;
use crate::support::{HttpClients, Secret, Timestamp, read_at_most};

const MAX_RESPONSE_BYTES: usize = 64 << 10;

#[derive(Default)]
pub struct AppNotifier(HttpClients);

/// Errors leave out the URL, because it may hold a secret.
async fn send(request: RequestBuilder) -> anyhow::Result<Response> {
    let response = request
        .send()
        .await
        .map_err(reqwest::Error::without_url)
        .context("cannot reach the app")?;
    ensure!(response.status().is_success(), "the app answered HTTP {}", response.status());
    Ok(response)
}

impl AppNotifier {
    pub async fn send_logout(&self, url: &Url, token: &Secret) -> anyhow::Result<()> {
        let request = self.0.for_url(url)?.post(url.clone());
        send(request.form(&[("logout_token", token.expose())])).await?;
        Ok(())
    }

    /// Signs the request as the Standard Webhooks specification says.
    async fn send_signed(
        &self,
        endpoint: &WebhookEndpoint,
        id: &str,
        payload: &Value,
        now: Timestamp,
    ) -> anyhow::Result<Response> {
        let body = payload.to_string();
        let timestamp = now.seconds();
        let signature = hmac::sign(
            &hmac::Key::new(hmac::HMAC_SHA256, &endpoint.key),
            format!("{id}.{timestamp}.{body}").as_bytes(),
        );
        let client = self.0.for_url(&endpoint.url)?;
        let request = client
            .post(endpoint.url.clone())
            .timeout(endpoint.timeout)
            .header(CONTENT_TYPE, "application/json")
            .header("webhook-id", id)
            .header("webhook-timestamp", timestamp)
            .header("webhook-signature", format!("v1,{}", BASE64_STANDARD.encode(signature)));
        send(request.body(body)).await
    }

    pub async fn send_webhook(
        &self,
        endpoint: &WebhookEndpoint,
        id: &str,
        payload: &Value,
        now: Timestamp,
    ) -> anyhow::Result<()> {
        self.send_signed(endpoint, id, payload, now).await?;
        Ok(())
    }

    /// Calls a hook, and returns the body of its response.
    pub async fn call_hook(
        &self,
        endpoint: &WebhookEndpoint,
        id: &str,
        payload: &Value,
        now: Timestamp,
    ) -> anyhow::Result<Vec<u8>> {
        let mut response = self.send_signed(endpoint, id, payload, now).await?;
        let body = read_at_most(&mut response, MAX_RESPONSE_BYTES)
            .await
            .map_err(reqwest::Error::without_url)?;
        body.context("the answer is larger than 64 KiB")
    }
}
