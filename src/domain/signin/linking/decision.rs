use serde::Serialize;
use strum::IntoStaticStr;
use utoipa::ToSchema;

use super::rule::Rule;
use crate::domain::error::ErrorCode;
use crate::domain::users::User;

#[derive(Clone, Debug, PartialEq)]
pub struct Decision {
    pub rule: Rule,
    pub outcome: Outcome,
    /// The existing account that the decision is about, if there is one.
    pub user: Option<User>,
}

/// A linking decision, explained for an admin.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Explanation {
    pub outcome: &'static str,
    pub rule: Rule,
    pub user_id: Option<String>,
    pub reason: String,
    /// The error code, if the outcome is a refusal.
    pub code: Option<&'static str>,
}

impl From<Decision> for Explanation {
    fn from(Decision { rule, outcome, user }: Decision) -> Self {
        let code = if let Outcome::Refuse(code) = outcome { Some(code.as_str()) } else { None };
        let refusal = code.map(|code| format!(" Refused with {code}.")).unwrap_or_default();
        Self {
            outcome: outcome.into(),
            rule,
            user_id: user.map(|user| user.id),
            reason: format!("{}{refusal}", rule.reason()),
            code,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Outcome {
    SignIn,
    Link,
    Create,
    /// Take over a registration that nobody confirmed: clear its data, then link.
    Claim,
    Prove,
    /// Send a code by email, then decide again with the verified email.
    AskEmail,
    OfferMerge,
    Refuse(ErrorCode),
}

impl Rule {
    pub(super) fn without_user(self, outcome: Outcome) -> Decision {
        Decision { rule: self, outcome, user: None }
    }

    pub(super) fn with_user(self, user: &User, outcome: Outcome) -> Decision {
        let outcome = if user.disabled { Outcome::Refuse(ErrorCode::LockedOut) } else { outcome };
        Decision { rule: self, outcome, user: Some(user.clone()) }
    }
}
