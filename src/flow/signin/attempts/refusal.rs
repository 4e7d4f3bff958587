//! Ends an attempt that the rules refuse, and keeps what an admin would need to help.

use super::progress::Progress;
use super::service::SignIn;
use super::state::Open;
use crate::crypto::fingerprint;
use crate::domain::audit::{Event, Grounds};
use crate::domain::connection::Arrival;
use crate::domain::signin::linking::{Decision, Rule};
use crate::domain::signin::{Attempt, LIFETIME, Plea};
use crate::domain::user::User;
use crate::domain::{Code, Result, Visitor};
use crate::store::state::encode;

pub(in crate::flow) fn refusal_key(visitor: &Visitor) -> String {
    format!("refused:{}", fingerprint(&visitor.browser.mark))
}

pub(in crate::flow) fn plea(
    attempt: Attempt,
    user: &User,
    rule: Option<Rule>,
    lacks_factor: bool,
) -> Plea {
    Plea {
        account: user.into(),
        lacks_factor,
        arrival: attempt
            .arrival()
            .map(|arrival| Arrival { other_addresses: Vec::new(), ..arrival.clone() }),
        rule,
        methods: attempt.evidence.methods,
        locale: attempt.locale,
        note: None,
        ip: None,
    }
}

impl SignIn {
    /// The attempt is over, so what an admin would need is kept for this browser a little longer.
    pub(in crate::flow) async fn keep_refusal(
        &self,
        attempt: Attempt,
        user: &User,
        visitor: &Visitor,
    ) -> Result<()> {
        let plea = plea(attempt, user, Some(Rule::Never), false);
        self.state
            .put_for(&visitor.client.network(), &refusal_key(visitor), &encode(&plea)?, LIFETIME)
            .await
    }

    pub(in crate::flow) async fn refuse(
        &self,
        open: Open,
        decision: Option<Decision>,
        code: Code,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let attempt = self.attempts.close(open).await?;
        let rule = decision.as_ref().map(|decision| decision.rule);
        let landed_on = decision.and_then(|decision| decision.user);
        let user = attempt.named_user().or(landed_on.as_ref().map(|user| user.key));
        let mut grounds = Grounds::of(attempt.arrival(), None);
        if let Some(email) = &grounds.email {
            let owner = self.store.read().email_owner(email).await?;
            grounds.account_standing =
                owner.filter(|(owner, _)| Some(*owner) == user).map(|(_, standing)| standing);
        }
        let provider = attempt.provider();
        tracing::info!(
            provider,
            rule = rule.map(|rule| rule.as_str()),
            code = code.as_str(),
            "sign-in refused"
        );
        if code == Code::EmailRequired && rule == Some(Rule::New) {
            tracing::warn!(
                provider,
                "accounts.allowed_domains needs a verified address, and there is no mail to verify this one; \
         set mail.url, or the provider's trusted_domains if it checks that domain's addresses"
            );
        }
        if let (Code::AccountExists, Some(user)) = (code, &landed_on) {
            self.keep_refusal(attempt, user, visitor).await?;
        }
        let event = &Event::SignInRefused { rule, grounds, code };
        self.store
            .write(|tx| async move { tx.record(user, event, &visitor.actor()).await })
            .await?;
        Err(code.into())
    }
}
