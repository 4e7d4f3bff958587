//! The providers that are set up now. They can be replaced while Braid runs.

use std::sync::{Arc, PoisonError, RwLock};

use super::Provider;
use super::http::Http;
use crate::config::{Config, provider};
use crate::crypto::fingerprint;
use crate::domain::{Email, PublicUrl, attempt};
use crate::support::{Clock, Timestamp};

#[derive(Clone)]
pub struct Providers {
    lineup: Arc<RwLock<Arc<Lineup>>>,
    public_url: PublicUrl,
    http: Arc<Http>,
    clock: Arc<dyn Clock>,
}

#[derive(Default)]
struct Lineup {
    /// In the order of their buttons.
    current: Vec<Arc<Provider>>,
    /// Earlier settings of those, each until the last sign-in that began under them has expired.
    former: Vec<(Timestamp, Arc<Provider>)>,
    restricts_entry: bool,
}

impl Providers {
    /// Reaches none of them, so that one that is down cannot hold up a start.
    pub fn new(config: &Config, clock: &Arc<dyn Clock>) -> Self {
        let providers = Self {
            lineup: Arc::default(),
            http: Arc::default(),
            public_url: config.public_url.clone(),
            clock: clock.clone(),
        };
        providers.replace(&config.providers, config.providers_restrict_entry);
        providers
    }

    fn lineup(&self) -> Arc<Lineup> {
        self.lineup.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Whether any provider admits only some people.
    pub fn restricts_entry(&self) -> bool {
        self.lineup().restricts_entry
    }

    pub fn replace(&self, settings: &[provider::Provider], restricts_entry: bool) {
        let (old, now) = (self.lineup(), self.clock.now());
        let current: Vec<_> = settings.iter().map(|settings| self.build(settings, &old)).collect();
        let replaced =
            old.current.iter().map(|provider| (now + attempt::LIFETIME, provider.clone()));
        let is_needed = |(until, former): &(Timestamp, Arc<Provider>)| {
            let successor =
                current.iter().find(|provider| provider.settings.id == former.settings.id);
            now < *until
                && successor.is_some_and(|provider| provider.registration != former.registration)
        };
        let former = replaced.chain(old.former.iter().cloned()).filter(is_needed).collect();
        *self.lineup.write().unwrap_or_else(PoisonError::into_inner) =
            Lineup { current, former, restricts_entry }.into();
    }

    fn build(&self, settings: &provider::Provider, old: &Lineup) -> Arc<Provider> {
        // `Debug` shows all but the secrets, on which nothing that is cached depends.
        let described = format!("{settings:?}");
        let unchanged =
            old.current.iter().find(|provider| format!("{:?}", provider.settings) == described);
        let callback_url = self.public_url.to(&settings.callback_path);
        Arc::new(Provider {
            registration: fingerprint(&format!(
                "{}\n{}\n{callback_url}",
                settings.authority, settings.client_id
            )),
            settings: settings.clone(),
            callback_url,
            http: self.http.clone(),
            clock: self.clock.clone(),
            fetched: unchanged.map(|provider| provider.fetched.clone()).unwrap_or_default(),
        })
    }

    pub fn all(&self) -> Vec<Arc<Provider>> {
        self.lineup().current.clone()
    }

    fn find(&self, is_it: impl Fn(&provider::Provider) -> bool) -> Option<Arc<Provider>> {
        self.lineup().current.iter().find(|provider| is_it(&provider.settings)).cloned()
    }

    pub fn get(&self, id: &str) -> Option<Arc<Provider>> {
        self.find(|settings| settings.id.eq_ignore_ascii_case(id))
    }

    /// The one of this id if it has this authority, else the first that does: tables get renamed.
    pub fn of_authority(&self, id: &str, authority: &str) -> Option<Arc<Provider>> {
        (self.get(id).filter(|provider| provider.settings.authority == authority))
            .or_else(|| self.find(|settings| settings.authority == authority))
    }

    pub fn for_address(&self, email: &Email) -> Option<Arc<Provider>> {
        self.find(|settings| email.is_in(&settings.login_domains))
    }

    fn find_with_former(&self, is_it: impl Fn(&Provider) -> bool) -> Option<Arc<Provider>> {
        let (lineup, now) = (self.lineup(), self.clock.now());
        let former =
            lineup.former.iter().filter(|(until, _)| now < *until).map(|(_, provider)| provider);
        lineup.current.iter().chain(former).find(|provider| is_it(provider)).cloned()
    }

    /// The settings under which a round trip that began with this `registration` can finish.
    pub fn for_trip(&self, id: &str, registration: &str) -> Option<Arc<Provider>> {
        self.find_with_former(|provider| {
            provider.settings.id.eq_ignore_ascii_case(id) && provider.registration == registration
        })
    }

    pub fn by_callback(&self, is_its_path: impl Fn(&str) -> bool) -> Option<Arc<Provider>> {
        self.find_with_former(|provider| is_its_path(&provider.settings.callback_path))
    }

    /// What people know it by; its id if it is no longer set up.
    pub fn label_of(&self, id: &str) -> String {
        self.get(id).map_or_else(|| id.to_owned(), |provider| provider.settings.label.clone())
    }
}
