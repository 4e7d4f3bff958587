use super::account::Account;
use super::email::Standing;

/// The ways to sign in, other than providers, that are switched on.
#[derive(Clone, Debug)]
pub struct EnabledMethods {
    pub passwords: bool,
    pub mailed_code: bool,
    pub passkeys: bool,
    /// `accounts.self_registration`, if it is written.
    pub self_registration: Option<bool>,
}

impl EnabledMethods {
    /// Whether the account has one of them.
    pub fn can_sign_in(&self, account: &Account) -> bool {
        let has_login_name = !account.emails.is_empty() || account.user.details.username.is_some();
        (self.passwords && account.has_password && has_login_name)
            || (self.mailed_code
                && account.emails.iter().any(|email| email.standing == Standing::Verified))
            || (self.passkeys && !account.factors.passkeys.is_empty())
    }
}
