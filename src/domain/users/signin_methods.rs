use super::account::Account;
use super::email::Standing;

/// Which sign-in methods are enabled, apart from providers.
#[derive(Clone, Debug)]
pub struct EnabledMethods {
    pub passwords: bool,
    pub mailed_code: bool,
    pub passkeys: bool,
    /// The setting `accounts.self_registration`, if it is set explicitly.
    pub self_registration: Option<bool>,
}

impl EnabledMethods {
    /// Whether the account can sign in with one of the enabled methods.
    pub fn can_sign_in(&self, account: &Account) -> bool {
        let has_login_name = !account.emails.is_empty() || account.user.details.username.is_some();
        (self.passwords && account.has_password && has_login_name)
            || (self.mailed_code
                && account.emails.iter().any(|email| email.standing == Standing::Verified))
            || (self.passkeys && !account.factors.passkeys.is_empty())
    }
}
