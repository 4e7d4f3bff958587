use std::sync::Arc;

use crate::config::TrustedProxies;
use crate::crypto::Sealer;
use crate::domain::PublicUrl;

/// How Braid stands on the web.
pub struct Site {
    pub url: PublicUrl,
    pub trusted_proxies: TrustedProxies,
    pub sealer: Arc<Sealer>,
    pub offers: Offers,
}

/// What the pages may offer: the templates' `offers`, but for `register`, which can change at a reload.
#[derive(serde::Serialize)]
pub struct Offers {
    pub passwords: bool,
    pub min_password_length: usize,

    pub mail: bool,
    pub mailed_code: bool,
    pub passkeys: bool,
    /// Absent where no browser is trusted.
    pub trust_days: Option<u64>,
}
