//! The providers that are currently configured. They can be replaced while Braid runs.

use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use super::connection::Connection;
use super::http::Http;
use crate::config::{Config, provider};
use crate::domain::PublicUrl;
use crate::domain::connections::PairwiseClient;
use crate::domain::signin::attempt;
use crate::domain::users::Email;
use crate::support::{Clock, Timestamp};

#[derive(Clone)]
pub struct ProviderRegistry {
    state: Arc<RwLock<RegistryState>>,
    public_url: PublicUrl,
    http: Arc<Http>,
    clock: Arc<dyn Clock>,
}

#[derive(Default)]
struct RegistryState {
    /// The configured providers, in the order of their sign-in buttons.
    current: Vec<Arc<Connection>>,
    /// Connections that a reload replaced, each with the time when the last sign-in started under it expires.
    former: Vec<(Timestamp, Arc<Connection>)>,
    restricts_entry: bool,
    /// The pairwise clients that have passed review and may be used. `None` allows all, which is
    /// the case in CLI commands, because only the server reviews clients.
    admitted: Option<Vec<PairwiseClient>>,
    left_out: Vec<PairwiseClient>,
}

impl RegistryState {
    fn admits(&self, provider: &Connection) -> bool {
        match (provider.pairwise_client.clone(), &self.admitted) {
            (Some(client), Some(admitted)) => {
                admitted.iter().any(|own| own.is_same_client(&client))
            }
            _ => true,
        }
    }

    /// Whether the links at the authority of `former` now hold the subjects of another client.
    fn has_superseded(&self, former: &Connection) -> bool {
        let mut admitted = self.admitted.iter().flatten();
        !self.admits(former) && admitted.any(|client| client.authority == former.authority)
    }

    fn serving(&self) -> impl Iterator<Item = &Arc<Connection>> {
        self.current.iter().filter(|provider| self.admits(provider))
    }
}

impl ProviderRegistry {
    /// Makes no request to any provider, so that a provider which is down cannot delay startup.
    pub fn new(config: &Config, clock: &Arc<dyn Clock>) -> Self {
        let providers = Self {
            state: Arc::default(),
            http: Arc::default(),
            public_url: config.public_url.clone(),
            clock: clock.clone(),
        };
        providers.replace(&config.providers, config.providers_restrict_entry);
        providers
    }

    fn state(&self) -> RwLockReadGuard<'_, RegistryState> {
        self.state.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn state_mut(&self) -> RwLockWriteGuard<'_, RegistryState> {
        self.state.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns every configured pairwise client, whether or not it has been admitted.
    pub fn pairwise_clients(&self) -> Vec<PairwiseClient> {
        let state = self.state();
        state.current.iter().filter_map(|provider| provider.pairwise_client.clone()).collect()
    }

    /// Sets which pairwise clients may be used. Any other, such as one added by a reload, is unavailable
    /// until a later call admits it. Returns the clients in `left_out` that were not left out before.
    pub fn admit(
        &self,
        admitted: Vec<PairwiseClient>,
        left_out: Vec<PairwiseClient>,
    ) -> Vec<PairwiseClient> {
        let mut state = self.state_mut();
        let newly = left_out.iter().filter(|client| !state.left_out.contains(client));
        let newly = newly.cloned().collect();
        state.admitted = Some(admitted);
        state.left_out = left_out;
        newly
    }

    /// Returns every configured provider, with the reason if it is left out.
    pub fn with_left_out(&self) -> Vec<(Arc<Connection>, Option<String>)> {
        let state = self.state();
        let with_reason = |provider: &Arc<Connection>| {
            let client = provider.pairwise_client.clone();
            let left_out = client.filter(|client| state.left_out.contains(client));
            (provider.clone(), left_out.map(|client| client.why_left_out()))
        };
        state.current.iter().map(with_reason).collect()
    }

    /// Whether any provider admits only some people.
    pub fn restricts_entry(&self) -> bool {
        self.state().restricts_entry
    }

    pub fn replace(&self, settings: &[provider::Provider], restricts_entry: bool) {
        let mut old = self.state_mut();
        let now = self.clock.now();
        let current: Vec<_> = settings.iter().map(|settings| self.build(settings, &old)).collect();
        let replaced =
            old.current.iter().map(|provider| (now + attempt::LIFETIME, provider.clone()));
        let is_needed = |(until, former): &(Timestamp, Arc<Connection>)| {
            let successor = current.iter().find(|provider| provider.id == former.id);
            now < *until
                && successor.is_some_and(|provider| provider.registration != former.registration)
        };
        let former = replaced.chain(old.former.iter().cloned()).filter(is_needed).collect();
        old.current = current;
        old.former = former;
        old.restricts_entry = restricts_entry;
    }

    fn build(&self, settings: &provider::Provider, old: &RegistryState) -> Arc<Connection> {
        let former = old.current.iter().find(|former| former.id == settings.id).map(Arc::as_ref);
        let http = self.http.clone();
        Arc::new(Connection::new(settings, &self.public_url, http, self.clock.clone(), former))
    }

    pub fn all(&self) -> Vec<Arc<Connection>> {
        self.state().serving().cloned().collect()
    }

    fn find(&self, is_it: impl Fn(&Connection) -> bool) -> Option<Arc<Connection>> {
        self.state().serving().find(|provider| is_it(provider)).cloned()
    }

    pub fn get(&self, id: &str) -> Option<Arc<Connection>> {
        self.find(|provider| provider.id.eq_ignore_ascii_case(id))
    }

    /// Returns the provider with this id if it has this authority, or else the first provider with
    /// the authority, because the provider may have been renamed.
    pub fn of_authority(&self, id: &str, authority: &str) -> Option<Arc<Connection>> {
        (self.get(id).filter(|provider| provider.authority == authority))
            .or_else(|| self.find(|provider| provider.authority == authority))
    }

    pub fn for_email(&self, email: &Email) -> Option<Arc<Connection>> {
        self.find(|provider| email.is_in(&provider.login_domains))
    }

    fn find_with_former(&self, is_it: impl Fn(&Connection) -> bool) -> Option<Arc<Connection>> {
        let state = self.state();
        let now = self.clock.now();
        let former =
            state.former.iter().filter(|(until, _)| now < *until).map(|(_, provider)| provider);
        let former = former.filter(|provider| !state.has_superseded(provider));
        state.serving().chain(former).find(|provider| is_it(provider)).cloned()
    }

    /// Returns the connection that can finish a sign-in which started under `registration`, even if
    /// a reload has since replaced it.
    pub fn for_registration(&self, id: &str, registration: &str) -> Option<Arc<Connection>> {
        self.find_with_former(|provider| {
            provider.id.eq_ignore_ascii_case(id) && provider.registration == registration
        })
    }

    pub fn by_callback(&self, is_its_path: impl Fn(&str) -> bool) -> Option<Arc<Connection>> {
        self.find_with_former(|provider| is_its_path(&provider.callback_path))
    }

    /// Returns the provider's display name, or its id if the provider is no longer available.
    pub fn label_of(&self, id: &str) -> String {
        self.get(id).map_or_else(|| id.to_owned(), |provider| provider.label.clone())
    }
}
