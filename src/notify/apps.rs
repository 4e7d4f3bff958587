use anyhow::{Context, ensure};
use url::Url;

use crate::support::{HttpClients, Secret};

#[derive(Default)]
pub struct AppNotifier(HttpClients);

impl AppNotifier {
    pub async fn send_logout(&self, to: &Url, token: &Secret) -> anyhow::Result<()> {
        let request =
            self.0.for_url(to)?.post(to.clone()).form(&[("logout_token", token.expose())]);
        let answer = request
            .send()
            .await
            .map_err(reqwest::Error::without_url)
            .context("cannot reach the app")?;
        ensure!(answer.status().is_success(), "the app answered HTTP {}", answer.status());
        Ok(())
    }
}
