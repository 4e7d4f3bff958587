#[derive(Default)]
pub struct AuthorizeOptions {
    /// Ask the provider to let the person pick among their accounts.
    pub choose_account: bool,
    pub login_hint: Option<String>,
    /// On Connect: those of `optional_scopes` to ask for too.
    pub more_scopes: Option<Vec<String>>,
}

impl AuthorizeOptions {
    pub fn select_account() -> Self {
        Self { choose_account: true, ..Self::default() }
    }
}
