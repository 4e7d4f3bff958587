//! Undoing any merge restores both accounts, row for row, whatever they held.

use braid::domain::connections::{Entitlements, ExternalProfile, ProviderIdentity};
use braid::domain::signin::linking::Rule;
use braid::domain::users::{
    Credential, Details, EmailWithStanding, EntitlementSource, NewUser, Origin, Standing, User,
    UserKey,
};
use braid::domain::{Actor, Result, claims};
use braid::store::sql::engine::Tx;
use braid::support::Secret;
use fastrand::Rng;

use crate::harness::*;

const SEEDS: u64 = 60;

/// Each table's columns that say what a user has, apart from the user's key.
const USER_COLUMNS: [(&str, &str); 10] = [
    ("emails", "address, standing, is_primary"),
    ("identities", "provider, subject, rule, entitlements"),
    ("roles", "name, source"),
    ("claims", "name, value, source"),
    ("passwords", "hash"),
    ("authenticators", "sealed"),
    ("passkeys", "credential_id"),
    ("recovery_codes", "hash"),
    ("consents", "app"),
    ("search_terms", "term"),
];

async fn rows(world: &World, from: UserKey) -> Vec<String> {
    let select = |table: &str, key: &str, columns: &str| {
        let texts: Vec<_> = columns
            .split(", ")
            .map(|column| format!("COALESCE(CAST({column} AS TEXT), '-')"))
            .collect();
        format!(
            "SELECT '{table} ' || {key} || ' ' || {} FROM {table} WHERE {key} >= {}",
            texts.join(" || ' ' || "),
            from.0
        )
    };
    let users = select(
        "users",
        "key",
        "id, username, name, nickname, phone, address, picture, disabled, merged_into, has_aliases",
    );
    let held = USER_COLUMNS.map(|(table, columns)| select(table, "user_key", columns));
    let mut rows = world.sql(&format!("{users} UNION ALL {}", held.join(" UNION ALL "))).await;
    rows.sort();
    rows
}

fn some_of(rng: &mut Rng, names: [&str; 3]) -> Vec<String> {
    names.into_iter().filter(|_| rng.bool()).map(String::from).collect()
}

fn some_claims(rng: &mut Rng) -> claims::Claims {
    let plan = if rng.bool() { "plan" } else { "Plan" };
    some_of(rng, [plan, "team", "level"])
        .into_iter()
        .map(|name| (name, json!(rng.u8(..2))))
        .collect()
}

async fn random_user(tx: &Tx, rng: &mut Rng, tag: &str, authority: &str) -> Result<User> {
    let mut maybe = |text: String| rng.bool().then_some(text);
    let details = Details {
        username: maybe(tag.into()),
        name: maybe(format!("Name {tag}")),
        nickname: maybe("same".into()),
        phone: maybe("555".into()),
        postal_address: maybe(tag.into()),
    };
    let picture = maybe(format!("https://x.test/{tag}"));
    let user = tx
        .add_user(&NewUser {
            origin: Origin::Provider,
            address: None,
            details,
            picture,
            roles: Vec::new(),
            password: None,
        })
        .await?;
    for n in 0..rng.usize(..3) {
        let standing =
            rng.choice([Standing::Verified, Standing::Likely, Standing::Unverified]).unwrap();
        let email = format!("{tag}.{n}@x.test").parse().unwrap();
        tx.add_email(user.key, &EmailWithStanding { email, standing }, n == 0).await?;
    }
    tx.add_roles(
        user.key,
        &some_of(rng, ["a", "b", "c"]),
        rng.choice([EntitlementSource::Admin, EntitlementSource::Default]).unwrap(),
    )
    .await?;
    tx.replace_claims(user.key, &some_claims(rng), EntitlementSource::Admin).await?;
    for n in 0..rng.usize(1..3) {
        let identity = ProviderIdentity {
            provider: "github".into(),
            authority: authority.into(),
            subject: format!("{tag}{n}"),
        };
        tx.add_identity(
            user.key,
            &identity,
            &ExternalProfile::from_email(None),
            rng.choice([Rule::New, Rule::Connect]).unwrap(),
        )
        .await?;
        let entitlements =
            Entitlements { roles: some_of(rng, ["b", "c", "d"]), claims: some_claims(rng) };
        tx.set_entitlements(user.key, &identity, &entitlements, &Actor::System).await?;
    }
    if rng.bool() {
        tx.set_password(user.key, tag, None).await?;
        tx.set_consent(user.key, "partner", &[]).await?;
    }
    if rng.bool() {
        tx.set_authenticator(user.key, &Secret::new(tag), 0).await?;
    }
    for n in 0..rng.usize(..4).saturating_sub(1) {
        tx.add_passkey(
            user.key,
            tag,
            &Credential { id: format!("{tag}{n}"), handle: tag.into(), record: json!({}) },
        )
        .await?;
    }
    if tx.has_factor(user.key).await? {
        tx.set_recovery_codes(user.key, &[Secret::random(), Secret::random()]).await?;
    }
    tx.record_sign_in(&user).await.map(|()| user)
}

#[tokio::test]
async fn any_merges_undone_give_back_the_same_accounts() {
    let world = World::start().await;
    let admin = world.admin().await;
    let store = &world.braid.store;
    let authority = &world.braid.providers.get("github").unwrap().authority.clone();
    for seed in 0..SEEDS {
        let making = store.write(|tx| async move {
            let mut rng = Rng::with_seed(seed);
            let mut users = Vec::new();
            for n in 0..rng.usize(2..5) {
                users.push(random_user(&tx, &mut rng, &format!("s{seed}u{n}"), authority).await?);
            }
            Ok(users)
        });
        let mut users = making.await.unwrap();
        let mut rng = Rng::with_seed(seed);
        let first = users[0].key;
        let mut done = Vec::new();
        while users.len() > 1 {
            let loser = users.remove(rng.usize(..users.len()));
            let winner = &users[rng.usize(..users.len())];
            done.push((loser.id.clone(), rows(&world, first).await));
            let before = admin
                .read(&format!("/merge-preview?loser={}&winner={}", loser.id, winner.id))
                .await;
            let merged = admin.merge(&loser.id, &winner.id).await.expect(200).json();

            let count = |user: &Value, list: &str| user[list].as_array().unwrap().len();
            for list in ["emails", "identities"] {
                assert_eq!(
                    count(&merged, list),
                    count(&before["loser"], list) + count(&before["winner"], list),
                    "seed {seed}"
                );
            }
            for (role, user) in ["loser", "winner"].iter().flat_map(|user| {
                before[user]["roles"].as_array().unwrap().iter().map(move |role| (role, user))
            }) {
                assert!(
                    merged["roles"].as_array().unwrap().contains(role),
                    "seed {seed}: the {user}'s {role}"
                );
            }
            assert_eq!(merged["email"].is_null(), count(&merged, "emails") == 0, "seed {seed}");
        }
        for (loser, before) in done.into_iter().rev() {
            admin.unmerge(&loser).await.expect(200);
            assert_eq!(rows(&world, first).await, before, "seed {seed}");
        }
    }
}

#[tokio::test]
async fn a_merge_is_undone_after_sign_ins_that_rehash_the_password_and_use_the_factor() {
    let mut world = World::start().await;
    let admin = world.admin().await;
    world.signed_in("google", "Ada").await;
    let bruno = world.signed_in("github", "Bruno").await;
    let id = bruno.id().await;
    let phone = Authenticator::set_up(&world, &bruno).await;
    admin.change(&id, json!({ "password": PASSWORD })).await.expect(200);
    admin.merge(&id, ADA).await.expect(200);

    let hash = world.sql("SELECT hash FROM passwords").await;
    world.restart_with("passwords.iterations = 3").await;
    phone.give(&world.browser().log_in(ADA, PASSWORD).await).await.token();
    assert_ne!(world.sql("SELECT hash FROM passwords").await, hash);

    admin.unmerge(&id).await.expect(200);
    world.browser().sign_in("google", "Ada").await.token();
    world.browser().log_in(ADA, PASSWORD).await.expect(401);
    let asked = world.browser().log_in("bruno@example.com", PASSWORD).await;
    assert_eq!(
        asked.submit("Use the recovery code", &[("code", &phone.recovery_codes[0])]).await.claims()
            ["sub"],
        id
    );
}
