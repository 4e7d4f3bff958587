use super::{Account, Standing};

/// The ways to sign in that this installation has switched on.
#[derive(Clone, Debug)]
pub struct WaysIn {
    pub passwords: bool,
    pub mailed_code: bool,
    pub passkeys: bool,
    /// Of the providers that are set up.
    pub authorities: Vec<String>,
}

impl WaysIn {
    /// Whether the account has at least one that works today.
    pub fn reach(&self, account: &Account) -> bool {
        let has_login_name = !account.emails.is_empty() || account.user.details.username.is_some();
        (self.passwords && account.has_password && has_login_name)
            || (self.mailed_code
                && account.emails.iter().any(|email| email.standing == Standing::Verified))
            || (self.passkeys && !account.factors.passkeys.is_empty())
            || self.authorities.iter().any(|authority| account.has_identity_at(authority))
    }
}
