#[derive(Default)]
pub struct AuthorizeOptions {
    /// Ask the provider to let the person pick among their accounts.
    pub choose_account: bool,
    pub login_hint: Option<String>,
    /// When connecting a provider to an account: the `optional_scopes` to request as well.
    pub more_scopes: Option<Vec<String>>,
}

impl AuthorizeOptions {
    pub fn select_account() -> Self {
        Self { choose_account: true, ..Self::default() }
    }
}
