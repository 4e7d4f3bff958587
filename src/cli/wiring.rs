//! Builds the parts from the settings.

use std::sync::Arc;

use tokio::sync::OnceCell;

use crate::config::Config;
use crate::crypto::{Hasher, RelyingParty, Sealer};
use crate::flow::account::{Accounts, Mailbox};
use crate::flow::admin::Admin;
use crate::flow::apps::{Apps, ClientSecretLimits};
use crate::flow::connections::{PairwiseClients, Reloader};
use crate::flow::messaging::{
    Hooks, LinkPrinter, LogoutCourier, MailCourier, Outbox, Post, RevocationCourier, WebhookCourier,
};
use crate::flow::oauth::OAuth;
use crate::flow::second_factors::Factors;
use crate::flow::signin::{Attempts, SignIn, Tickets};
use crate::flow::tokens::{Keys, Tokens};
use crate::flow::transfer::Transfer;
use crate::flow::users::{Merges, NewPasswords, Passwords, Users, Ways};
use crate::flow::{Health, Limits, Sessions, Upkeep};
use crate::notify::{AppNotifier, Mailer};
use crate::render::Renderer;
use crate::store::master_secret;
use crate::store::sql::engine::{Database, Store};
use crate::store::state::{MemoryState, RedisState, SharedState};
use crate::support::Clock;
use crate::upstream::Providers;
use crate::web::context::{Metrics, Offers, Site};
use crate::web::server::Server;

/// An installation with its database open and migrated.
pub struct Braid {
    pub config: Config,
    pub store: Store,
    pub renderer: Arc<Renderer>,
    pub providers: Providers,
    /// Set it before building the server.
    pub terminal: Option<LinkPrinter>,
    apps: Apps,
    /// One, so that the bound on its hasher's memory holds.
    new_passwords: NewPasswords,
    notifier: Arc<AppNotifier>,
    keys: OnceCell<Keys>,
    database: Database,
    pub(super) sealer: Arc<Sealer>,
    clock: Arc<dyn Clock>,
}

impl Braid {
    pub async fn open(config: Config, clock: Arc<dyn Clock>) -> anyhow::Result<Self> {
        let renderer = Arc::new(Renderer::new(&config.branding)?);
        let database = Database::connect(&config.database).await?;
        database.migrate().await?;
        let sealer = Arc::new(master_secret::find_or_make(&config, &database).await?);
        let store = Store::new(database.clone(), sealer.clone(), clock.clone(), &config.webhooks);
        let apps = Apps::new(&config, store.clone());
        let providers = Providers::new(&config, &clock);
        Ok(Self {
            new_passwords: NewPasswords {
                hasher: Hasher::new(config.passwords.cost())?,
                policy: config.passwords.policy(),
                enabled: config.ways_in.passwords,
            },
            notifier: Arc::default(),
            terminal: None,
            providers,
            apps,
            keys: OnceCell::new(),
            config,
            store,
            renderer,
            database,
            sealer,
            clock,
        })
    }

    pub async fn close(&self) {
        self.database.close().await;
    }

    fn post(&self) -> Post {
        Post {
            url: self.config.public_url.clone(),
            enabled: self.config.mail.is_some(),
            terminal: self.terminal.clone(),
        }
    }

    fn ways(&self) -> Ways {
        Ways { own: self.config.ways_in.clone(), providers: self.providers.clone() }
    }

    fn users(&self) -> Users {
        Users::new(self.config.default_roles.as_slice().into(), self.post(), self.ways())
    }

    fn merges(&self) -> Merges {
        Merges { post: self.post(), ways: self.ways() }
    }

    pub fn transfer(&self) -> Transfer {
        Transfer { store: self.store.clone(), post: self.post() }
    }

    pub fn pairwise_clients(&self) -> PairwiseClients {
        PairwiseClients { store: self.store.clone(), providers: self.providers.clone() }
    }

    pub fn admin(&self) -> Admin {
        Admin {
            ways: self.ways(),
            store: self.store.clone(),
            apps: self.apps.clone(),
            providers: self.providers.clone(),
            sessions: self.sessions(),
            merges: self.merges(),
            webhooks: self.config.webhooks.iter().map(|webhook| webhook.name.clone()).collect(),
            passwords: self.new_passwords.clone(),
            post: self.post(),
            policy: self.config.linking.clone(),
            users: self.users(),
        }
    }

    /// Absent where there is no mail.
    pub fn mail_outbox(&self) -> anyhow::Result<Option<Outbox<MailCourier>>> {
        let mailer = self.config.mail.as_ref().map(Mailer::new).transpose()?;
        let courier = mailer.map(|mailer| MailCourier { renderer: self.renderer.clone(), mailer });
        Ok(courier.map(|courier| Outbox { store: self.store.clone(), courier }))
    }

    pub async fn logout_outbox(&self) -> anyhow::Result<Outbox<LogoutCourier>> {
        let (apps, tokens) = (self.apps.clone(), self.tokens().await?);
        let courier = LogoutCourier { apps, tokens, notifier: self.notifier.clone() };
        Ok(Outbox { store: self.store.clone(), courier })
    }

    pub fn revocation_outbox(&self) -> Outbox<RevocationCourier> {
        Outbox {
            store: self.store.clone(),
            courier: RevocationCourier {
                store: self.store.clone(),
                providers: self.providers.clone(),
            },
        }
    }

    pub fn webhook_outboxes(&self) -> impl Iterator<Item = Outbox<WebhookCourier>> {
        self.config.webhooks.iter().cloned().map(|webhook| Outbox {
            store: self.store.clone(),
            courier: WebhookCourier {
                store: self.store.clone(),
                webhook,
                notifier: self.notifier.clone(),
            },
        })
    }

    fn hooks(&self) -> Hooks {
        Hooks {
            before_signup: self.config.signup_hook.clone(),
            token: self.config.token_hook.clone(),
            notifier: self.notifier.clone(),
            clock: self.clock.clone(),
        }
    }

    pub fn reloader(&self) -> Reloader {
        Reloader::new(self.config.provider_file.clone(), self.providers.clone())
    }

    pub async fn upkeep(&self) -> anyhow::Result<Upkeep> {
        Ok(Upkeep {
            store: self.store.clone(),
            keys: self.keys().await?,
            policy: self.config.linking.clone(),
            users: self.users(),
            rotate_every: self.config.rotate_keys_every,
            session_idle: self.config.sessions.idle,
            audit_retention: self.config.audit_retention,
        })
    }

    /// Made at first use, so that a command which signs nothing makes none.
    pub async fn keys(&self) -> anyhow::Result<Keys> {
        Ok(self.keys.get_or_try_init(|| Keys::open(self.store.clone(), &self.apps)).await?.clone())
    }

    fn sessions(&self) -> Sessions {
        Sessions {
            store: self.store.clone(),
            limits: self.config.sessions,
            factor_policy: self.config.second_factor.clone().into(),
        }
    }

    async fn tokens(&self) -> anyhow::Result<Tokens> {
        Ok(Tokens {
            store: self.store.clone(),
            keys: self.keys().await?,
            apps: self.apps.clone(),
            sessions: self.sessions(),
            hooks: self.hooks(),
            providers: self.providers.clone(),
            issuer: self.config.public_url.to_string(),
        })
    }

    pub async fn state(&self) -> anyhow::Result<SharedState> {
        Ok(match &self.config.redis_url {
            Some(url) => Arc::new(RedisState::connect(url, &self.sealer.key_id()).await?),
            None => Arc::new(MemoryState::new(self.clock.clone(), MemoryState::DEFAULT_BYTES)),
        })
    }

    fn factors(&self, state: SharedState) -> anyhow::Result<Factors> {
        let Config { public_url, branding, ways_in, second_factor, .. } = &self.config;
        let relying_party = ways_in.passkeys.then(|| RelyingParty::new(public_url, &branding.name));
        Ok(Factors {
            store: self.store.clone(),
            state,
            sealer: self.sealer.clone(),
            post: self.post(),
            policy: second_factor.clone().into(),
            site_name: branding.name.clone(),
            relying_party: relying_party.transpose()?.map(Arc::new),
        })
    }

    async fn signin(&self) -> anyhow::Result<SignIn> {
        let Self { config, store, sealer, .. } = self;
        let state = self.state().await?;
        let limits = Limits {
            store: store.clone(),
            state: state.clone(),
            sealer: sealer.clone(),
            rates: config.rate_limits,
        };
        let factors = self.factors(state.clone())?;
        Ok(SignIn {
            store: store.clone(),
            tickets: Tickets { sealer: sealer.clone(), state: state.clone() },
            attempts: Attempts(state.clone()),
            state,
            sealer: sealer.clone(),
            merges: self.merges(),
            hooks: self.hooks(),
            providers: self.providers.clone(),
            sessions: self.sessions(),
            factors,
            apps: self.apps.clone(),
            passwords: Passwords {
                new: self.new_passwords.clone(),
                store: store.clone(),
                limits: limits.clone(),
                lockout: config.passwords.lockout(),
            },
            post: self.post(),
            limits,
            policy: config.linking.clone(),
            ways: self.ways(),
            users: self.users(),
            first_admin: config.first_admin.clone(),
        })
    }

    pub async fn server(&self) -> anyhow::Result<Server> {
        let Self { config, store, sealer, .. } = self;
        let Config { public_url: url, ways_in, .. } = config;
        self.providers.admit(Vec::new(), Vec::new());
        self.pairwise_clients().review().await?;
        let signin = Arc::new(self.signin().await?);
        let SignIn { apps, factors, sessions, passwords, providers, post, limits, state, .. } =
            &*signin;
        let mailbox = Mailbox {
            store: store.clone(),
            signin: signin.clone(),
            passwords: passwords.clone(),
            post: post.clone(),
            limits: limits.clone(),
            sessions: sessions.clone(),
            hooks: self.hooks(),
            ways: self.ways(),
            policy: config.linking.clone(),
            users: self.users(),
        };
        let offers = Offers {
            passwords: ways_in.passwords,
            min_password_length: passwords.new.policy.min_length,
            mail: post.enabled,
            mailed_code: ways_in.mailed_code,
            passkeys: ways_in.passkeys,
            trust_days: config.second_factor.trust_for.map(|span| span.as_secs() / (24 * 3600)),
        };
        let tokens = self.tokens().await?;
        let site = Site {
            url: url.clone(),
            trusted_proxies: config.trusted_proxies.clone(),
            sealer: sealer.clone(),
            offers,
        };
        Ok(Server::new(config.listen, self.renderer.clone())
            .with_braid(site)
            .manage(OAuth {
                store: store.clone(),
                state: state.clone(),
                apps: apps.clone(),
                sessions: sessions.clone(),
                tokens: tokens.clone(),
                ways: self.ways(),
                client_secrets: ClientSecretLimits::new(limits.clone()),
                limits: limits.clone(),
                signin: signin.clone(),
            })
            .manage(tokens)
            .manage(Health { store: store.clone(), state: state.clone() })
            .manage(Metrics::new(config.metrics_token.clone()))
            .manage(Accounts {
                store: store.clone(),
                sessions: sessions.clone(),
                passwords: passwords.new.clone(),
                users: self.users(),
                factors: factors.clone(),
                merges: self.merges(),
                sealer: sealer.clone(),
                post: post.clone(),
                limits: limits.clone(),
                ways: self.ways(),
                allowed_domains: config.linking.allowed_domains.clone(),
            })
            .manage(providers.clone())
            .manage(sessions.clone())
            .manage(signin.clone())
            .manage(apps.clone())
            .manage(mailbox)
            .manage(self.admin()))
    }
}
