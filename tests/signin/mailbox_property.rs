//! Seeded random walks over HTTP with two people, one of whom holds the mailbox. Whatever the other
//! does with that email, the two never share an account, and the holder can always sign in.

use std::collections::{BTreeMap, BTreeSet};

use crate::harness::*;

const PROVIDERS: [(&str, &str); 3] =
    [("google", "Google"), ("github", "GitHub"), ("facebook", "Facebook")];
const SETTINGS: [&str; 4] = [
    "",
    "accounts.require_confirmed_email = false",
    "linking.policy = 'proof'",
    "linking.missing_email = 'allow'\naccounts.require_confirmed_email = false",
];

struct Person {
    browser: Browser,
    mailbox: String,
    inbox: Vec<Mail>,
    password: &'static str,
    /// Their id at every provider.
    subject: String,
}

impl Person {
    /// Only the holder can have the contested email verified. Anyone can get Google's
    /// `email_verified` without a Workspace domain.
    async fn at_provider(&self, chooser: &Page, email: &str) -> Page {
        let holds = if email == self.mailbox { "on" } else { "off" };
        let flag = if chooser.url.contains("/google/") { "on" } else { holds };
        chooser
            .choose_other(&[
                ("email", email),
                ("id", &self.subject),
                ("verified", flag),
                ("workspace", holds),
            ])
            .await
    }

    async fn account(&self) -> Option<String> {
        self.browser.me().await["id"].as_str().map(Into::into)
    }
}

fn offers(page: &Page, button: &str) -> bool {
    page.select("button").iter().any(|label| label.contains(button))
}

struct Walk<'a> {
    world: &'a World,
    random: fastrand::Rng,
    /// The holder, then the other.
    people: [Person; 2],
    holders_accounts: BTreeSet<String>,
    history: Vec<String>,
    reached: &'a mut BTreeMap<&'static str, usize>,
}

const HOLDER: usize = 0;
const OTHER: usize = 1;

impl Walk<'_> {
    fn email(&self) -> String {
        self.people[HOLDER].mailbox.clone()
    }

    async fn deliver(&mut self) {
        for mail in self.world.mails().await {
            self.people
                .iter_mut()
                .find(|person| person.mailbox == mail.to)
                .unwrap()
                .inbox
                .push(mail);
        }
    }

    /// The mail that `request` causes, if it reaches this person.
    async fn mail_from(
        &mut self,
        who: usize,
        request: impl Future<Output = Page>,
    ) -> (Page, Option<Mail>) {
        self.deliver().await;
        let before = self.people[who].inbox.len();
        let page = request.await;
        self.deliver().await;
        let inbox = &mut self.people[who].inbox;
        (page, (inbox.len() > before).then(|| inbox.remove(before)))
    }

    async fn by_code(&mut self, who: usize, page: &Page) -> Page {
        let email = self.email();
        let (sent, mail) =
            self.mail_from(who, page.submit("Email me a code", &[("email", &email)])).await;
        match mail {
            Some(mail) => sent.enter_code(&mail.code()).await,
            None => sent,
        }
    }

    /// Tries each proof that the page offers, in random order. Returns the page after the first
    /// that works.
    async fn prove(&mut self, who: usize, page: Page) -> Option<Page> {
        let mut methods = [
            "with password",
            "with Google",
            "with GitHub",
            "with Facebook",
            "Email me a code",
            "not my account",
        ];
        self.random.shuffle(&mut methods);
        for method in methods.into_iter().filter(|method| offers(&page, method)) {
            let person = &self.people[who];
            let next = match method {
                "Email me a code" => self.by_code(who, &page).await,
                "with password" | "not my account" => {
                    page.submit(method, &[("password", person.password)]).await
                }
                _ => person.at_provider(&page.click(method).await, &self.email()).await,
            };
            if !next.url.contains("/link/prove") {
                *self.reached.entry(method).or_default() += 1;
                return Some(next);
            }
        }
        None
    }

    /// Fills in each following page that this person can complete.
    async fn follow_pages(&mut self, who: usize, mut page: Page) {
        for _ in 0..4 {
            let password = [("password", self.people[who].password)];
            let button = ["Save password", "Confirm my address"]
                .into_iter()
                .find(|button| offers(&page, button));
            page = match button {
                Some(button) => page.submit(button, &password).await,
                None if page.url.contains("/account/reset") && page.status == 200 => {
                    page.click("Continue").await
                }
                None if page.url.contains("/link/prove") => match self.prove(who, page).await {
                    Some(next) => next,
                    None => return,
                },
                None if offers(&page, "Email me a code") => self.by_code(who, &page).await,
                None => return,
            };
            assert!(page.status < 500);
        }
    }

    async fn follow_mail(&mut self, who: usize, request: impl Future<Output = Page>) {
        if let (_, Some(mail)) = self.mail_from(who, request).await {
            let page = self.people[who].browser.get(&mail.link()).await;
            let page = match page.url.contains("/login?") {
                true => return Box::pin(self.sign_in_by(who, "reset")).await,
                false => page,
            };
            self.follow_pages(who, page).await;
        }
    }

    /// Tries one sign-in method with the contested email.
    async fn sign_in_by(&mut self, who: usize, method: &str) {
        let browser = self.people[who].browser.clone();
        let email = self.email();
        let page = match method {
            "register" => {
                return self
                    .follow_mail(who, browser.register(&email, self.people[who].password))
                    .await;
            }
            "reset" => {
                let form = browser.get("/login/forgot").await;
                return self
                    .follow_mail(who, form.submit("Send the link", &[("email", &email)]))
                    .await;
            }
            "password" => browser.log_in(&email, self.people[who].password).await,
            "code" => browser.get("/login/code").await,
            provider => {
                self.people[who].at_provider(&browser.challenge(provider).await, &email).await
            }
        };
        self.follow_pages(who, page).await;
    }

    /// Makes a random account change or opens an old mailed link. Returns a description for failure
    /// messages.
    async fn use_account(&mut self, who: usize) -> String {
        let person = &self.people[who];
        let account = person.browser.get("/account").await;
        let (_, label) = self.random.choice(PROVIDERS).unwrap();
        let target = if self.random.bool() { self.email() } else { person.mailbox.clone() };
        let keep = if self.random.bool() { "on" } else { "off" };
        let links: Vec<String> = person
            .inbox
            .iter()
            .filter(|mail| mail.text.contains("token="))
            .map(Mail::link)
            .collect();
        match self.random.u8(..5) {
            0 if offers(&account, &format!("Connect {label}")) => {
                person
                    .at_provider(&account.click(&format!("Connect {label}")).await, &person.mailbox)
                    .await;
                format!("connects {label}")
            }
            1 if offers(&account, "Sign out") => {
                person
                    .browser
                    .get("/account/email")
                    .await
                    .submit("Send", &[("email", &target), ("keep", keep)])
                    .await;
                format!("asks for {target}, keep {keep}")
            }
            2 if offers(&account, "Sign out") => {
                person
                    .browser
                    .get("/account/password")
                    .await
                    .submit("Save", &[("password", person.password)])
                    .await;
                "sets a password".into()
            }
            _ if !links.is_empty() => {
                let page = person.browser.get(self.random.choice(&links).unwrap()).await;
                self.follow_pages(who, page).await;
                "opens an old link".into()
            }
            _ => "waits".into(),
        }
    }

    async fn step(&mut self, who: usize) {
        let method = self
            .random
            .choice([
                "register", "reset", "password", "code", "google", "github", "facebook", "", "",
                "", "",
            ])
            .unwrap();
        if method.is_empty() {
            let did = self.use_account(who).await;
            self.history.push(format!("{who} {did}"));
        } else if who == HOLDER {
            self.history.push(format!("{who} by {method}"));
            self.people[who].browser.log_out().await;
            self.sign_in_by(who, method).await;
            // A password or a reset needs an account to exist first.
            let exists =
                self.world.count(&format!("emails WHERE canonical = '{}'", self.email())).await > 0;
            let must_arrive = method != "password" && (method != "reset" || exists);
            assert!(
                !must_arrive || self.people[who].account().await.is_some(),
                "stranded: {:#?}",
                self.history
            );
        } else {
            self.history.push(format!("{who} by {method}"));
            self.sign_in_by(who, method).await;
        }
        self.deliver().await;
        self.assert_no_shared_account().await;
    }

    async fn assert_no_shared_account(&mut self) {
        self.holders_accounts.extend(self.people[HOLDER].account().await);
        let others = self.people[OTHER].account().await;
        assert!(
            others.is_none_or(|id| !self.holders_accounts.contains(&id)),
            "a shared account: {:#?}",
            self.history
        );
    }

    async fn run(&mut self) {
        for step in 0..14 {
            // The other person gets a head start, as in a pre-hijacking.
            let who = if step < 4 || self.random.bool() { OTHER } else { HOLDER };
            self.step(who).await;
        }
        for method in ["password", "google", "github", "facebook"] {
            self.sign_in_by(OTHER, method).await;
            self.assert_no_shared_account().await;
        }
        let other = &self.people[OTHER];
        other.browser.log_in(&other.mailbox, other.password).await;
        self.assert_no_shared_account().await;
    }
}

#[tokio::test]
async fn an_attacker_never_shares_an_account_with_the_emails_owner_or_locks_them_out() {
    let mut reached = BTreeMap::new();
    let mut events = BTreeSet::new();
    for (round, settings) in (0u64..).zip(SETTINGS) {
        let world = World::with_mail(&format!(
            "accounts.mailed_code = true\nrate_limits.enabled = false\n{settings}"
        ))
        .await;
        for seed in round * 100..round * 100 + 10 {
            let person = |name: &str, password, n| Person {
                browser: world.browser(),
                mailbox: format!("{name}{seed}@example.com"),
                inbox: Vec::new(),
                password,
                subject: format!("{n}{seed}"),
            };
            let people = [person("holder", PASSWORD, 1), person("other", OTHER_PASSWORD, 2)];
            let random = fastrand::Rng::with_seed(seed);
            let history = vec![format!("seed {seed}, {settings:?}")];
            Walk {
                world: &world,
                random,
                people,
                holders_accounts: BTreeSet::new(),
                history,
                reached: &mut reached,
            }
            .run()
            .await;
        }
        events.extend(world.sql("SELECT DISTINCT kind FROM events").await);
    }
    for method in ["with password", "with Facebook", "Email me a code", "not my account"] {
        assert!(reached.contains_key(method), "the walks must reach every proof: {reached:?}");
    }
    for kind in
        ["user.claimed", "email.taken", "email.removed", "password.reset", "identity.linked"]
    {
        assert!(events.contains(kind), "the walks must reach {kind}: {events:?}");
    }
}
