//! Other systems mark an address as confirmed on a provider's word. That earns no more than it would at a sign-in.

use serde_json::Value;

use super::link::Link;
use crate::domain::user::{Email, Standing};
use crate::import::source::Source;

/// The most that a confirmed address can be trusted, on an account with these links.
pub fn highest_standing(
    email: &Email,
    links: &[Link],
    has_password: bool,
    source: &Source,
) -> Standing {
    let links = links.iter().filter(|link| link.confirms_email != Some(false));
    let at_sign_in = |link| standing_at_sign_in(email, link, source);
    let best_that_shows_it = links.clone().filter(|link| shows(link, email)).map(at_sign_in).max();
    // An account with no password was made through one of its links, and nothing says which.
    let may_have_given_it = |link: &&Link| !has_password || link.confirms_email == Some(true);
    let worst_of_all = || links.filter(may_have_given_it).map(at_sign_in).min();
    best_that_shows_it.or_else(worst_of_all).unwrap_or(Standing::Verified)
}

/// Whether the provider gave this address.
fn shows(link: &Link, email: &Email) -> bool {
    link.label.as_deref().is_some_and(|label| is_address(label, email))
        || mentions(&link.profile, email)
}

fn is_address(text: &str, email: &Email) -> bool {
    text.contains('@')
        && text.parse::<Email>().is_ok_and(|own| own.canonical() == email.canonical())
}

/// Only in a field that is named for it, since a person can write any address into a name or a biography.
fn mentions(profile: &Value, email: &Email) -> bool {
    profile.as_object().into_iter().flatten().any(|(name, value)| match value {
        Value::String(text) => {
            name.to_ascii_lowercase().contains("mail") && is_address(text, email)
        }
        inner => mentions(inner, email),
    })
}

/// A provider that is not set up here earns nothing.
fn standing_at_sign_in(email: &Email, link: &Link, source: &Source) -> Standing {
    let target =
        link.target(source).filter(|own| own.provider.mapping.email_trust.is_mailbox(email));
    let Some(provider) = target.map(|target| target.provider) else { return Standing::Unverified };
    let trust = &provider.mapping.email_trust;
    let own_mail_claim = trust.own_mail_claim.as_ref();
    let runs_mailbox =
        own_mail_claim.and_then(|claim| link.profile.pointer(claim)).is_some_and(is_set);
    // The other system's own flag stands in for the provider's, except for Microsoft's `xms_edov`,
    // without which those systems confirm an address all the same.
    let is_flagged =
        provider.mapping.verified_flags.iter().all(|flag| match link.profile.pointer(flag) {
            Some(value) if !flag.is_empty() => is_set(value),
            _ => Some(flag) != own_mail_claim,
        });
    trust.standing(email, Some(is_flagged), runs_mailbox)
}

fn is_set(claim: &Value) -> bool {
    match claim {
        Value::Bool(is_true) => *is_true,
        Value::Number(number) => number.as_i64() == Some(1),
        Value::String(text) => !["", "0", "false"].contains(&text.to_ascii_lowercase().as_str()),
        _ => false,
    }
}
