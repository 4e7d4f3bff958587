//! Resetting a password by mail.

use std::sync::Arc;

use derive_new::new;

use super::mail_links::{LinkRequest, MailLinks};
use crate::domain::connections::Profile;
use crate::domain::messaging::{EmailKind, LinkKind, MailLink};
use crate::domain::signin::Destination;
use crate::domain::users::{Account, Email, EmailWithStanding, NewUser};
use crate::domain::{Claims, ErrorCode, PublicUrl, Result, Visitor};
use crate::flow::messaging::Hooks;
use crate::flow::signin::attempts::{Progress, SignIn};
use crate::flow::users::{NewPasswords, email_ownership};
use crate::store::sql::engine::Store;
use crate::support::Secret;

const RESET: LinkRequest =
    LinkRequest { message: EmailKind::Reset, link: LinkKind::Reset, applies: |_| true };

pub struct ResetPrompt {
    pub email: Email,
    /// Whether the link can set a password directly. If not, it leads to the proof page.
    pub sets_password: bool,
}

#[derive(new)]
pub struct PasswordResets {
    store: Store,
    public_url: PublicUrl,
    hooks: Hooks,
    new_passwords: NewPasswords,
    signin: Arc<SignIn>,
    mail_links: Arc<MailLinks>,
}

impl PasswordResets {
    pub async fn request_reset(
        &self,
        typed: &str,
        destination: &Destination,
        visitor: &Visitor,
    ) -> Result<()> {
        self.mail_links.request(&RESET, typed, destination, visitor).await
    }

    async fn look_up_reset(&self, token: &Secret) -> Result<(MailLink, Account, ResetPrompt)> {
        self.new_passwords.require_enabled()?;
        let (link, account) = self.mail_links.look_up(token, LinkKind::Reset).await?;
        let email = link.email.clone().ok_or(ErrorCode::LinkExpired)?;
        let reset_prompt = ResetPrompt { sets_password: account.can_reset_through(&email), email };
        Ok((link, account, reset_prompt))
    }

    pub async fn reset_prompt(&self, token: &Secret) -> Result<ResetPrompt> {
        Ok(self.look_up_reset(token).await?.2)
    }

    /// Calls the `before_signup` hook if the reset takes over a registration that a stranger may
    /// have made, because that counts as a sign-up. Returns the hook's claims in that case.
    async fn claims_on_takeover(
        &self,
        account: &Account,
        email: &Email,
        visitor: &Visitor,
    ) -> Result<Option<Claims>> {
        if !email_ownership::may_belong_to_stranger(self.store.read(), account, visitor).await? {
            return Ok(None);
        }
        let address = Some(EmailWithStanding::verified(email.clone()));
        let new = NewUser::new(account.user.origin, address, &Profile::default());
        self.hooks.before_signup(&new, None, &visitor.client).await.map(Some)
    }

    pub async fn reset(
        &self,
        token: &Secret,
        password: &Secret,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let (link, account, ResetPrompt { email, sets_password }) =
            &self.look_up_reset(token).await?;
        if !sets_password {
            // The person wanted a new password, so the password page comes before their destination.
            let by_password_page = Destination::Url(
                self.public_url.with_query("/account/password", &link.destination.query()),
            );
            return self
                .signin
                .sign_in_by_email(email.clone(), token, by_password_page, visitor)
                .await;
        }
        let hash = Secret::new(self.new_passwords.hash(password, Some(email), Vec::new()).await?);
        let claims = self.claims_on_takeover(account, email, visitor).await?;
        self.signin
            .sign_in_with_new_password(
                (&account.user).into(),
                token,
                email.clone(),
                &hash,
                claims,
                link.destination.clone(),
                visitor,
            )
            .await
    }
}
