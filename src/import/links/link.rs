//! A link as an export has it, and the configured provider that it refers to.

use serde_json::Value;

use crate::config::provider::Provider;
use crate::import::row::fold;
use crate::import::source::Source;

/// Other systems' names for a preset, folded.
const PRESET_NAMES: [(&str, &str); 16] = [
    ("amazoncognito", "cognito"),
    ("azure", "microsoft"),
    ("bitbucketoauth2", "bitbucket"),
    ("dropboxoauth2", "dropbox"),
    ("googleapps", "google"),
    ("googleoauth2", "google"),
    ("kakaotalk", "kakao"),
    ("linkedinoauth2", "linkedin"),
    ("linkedinoidc", "linkedin"),
    ("linkedinopenidconnect", "linkedin"),
    ("signinwithslack", "slack"),
    ("slackoidc", "slack"),
    ("twitter", "x"),
    ("twitteroauth2", "x"),
    ("waad", "microsoft"),
    ("windowslive", "microsoft"),
];

/// As the export has it.
#[derive(Default)]
pub struct Link {
    /// The provider's.
    pub name: String,
    pub id: String,
    /// The address or handle that the person has at the provider.
    pub label: Option<String>,
    /// What the provider last said about the person, where the other system keeps that.
    pub profile: Value,
    /// It was made by SAML or LDAP, whose ids are not the subjects of OpenID Connect.
    pub is_other_protocol: bool,
    /// Whether the other system confirmed an address on this provider's word, where the export says.
    pub confirms_email: Option<bool>,
}

/// The provider here that a link's name means.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub provider: &'a Provider,
    /// The admin named it with `--provider`.
    pub was_named: bool,
}

impl Link {
    pub fn new(name: impl Into<String>, id: impl Into<String>) -> Self {
        Self { name: name.into(), id: id.into(), ..Self::default() }
    }

    /// The preset that its name stands for, if it stands for one.
    pub(super) fn preset_name(&self) -> String {
        let folded = fold(self.name.trim_end_matches(".com"));
        let known = PRESET_NAMES.iter().find(|(theirs, _)| *theirs == folded);
        known.map_or(folded, |(_, preset)| (*preset).to_owned())
    }

    pub fn target<'a>(&self, source: &'a Source) -> Option<Target<'a>> {
        let providers = || source.providers.iter();
        let named = source
            .provider_names
            .iter()
            .find(|(theirs, _)| theirs.eq_ignore_ascii_case(&self.name));
        if let Some((_, id)) = named {
            let provider = providers().find(|provider| provider.id.eq_ignore_ascii_case(id))?;
            return Some(Target { provider, was_named: true });
        }
        let preset = self.preset_name();
        let names = [fold(self.name.trim_end_matches(".com")), preset.clone()];
        let by_id = providers().find(|provider| names.contains(&fold(&provider.id)));
        // A preset that anyone can host names no one server.
        let by_preset =
            || providers().find(|provider| provider.hosted_preset.as_ref() == Some(&preset));
        by_id.or_else(by_preset).map(|provider| Target { provider, was_named: false })
    }

    pub(super) fn profile_text(&self, pointer: &str) -> Option<&str> {
        self.profile.pointer(pointer)?.as_str()
    }
}
