//! WebAuthn's two ceremonies. Both require that the device verified its user.

use anyhow::{Context, ensure};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use serde_json::{Value, json};
use url::Url;
use uuid::Uuid;
use webauthn_rs::prelude::{
    Passkey as Record, PublicKeyCredential, RegisterPublicKeyCredential, Webauthn, WebauthnBuilder,
};

use crate::domain::PublicUrl;
use crate::domain::signin::Method;
use crate::domain::user::{Credential, Passkey};
use crate::support::random;

pub struct RelyingParty(Webauthn);

pub struct Challenge {
    /// For the browser, with bytes in base64url.
    pub options: Value,
    /// To be kept from change, and given back with the browser's answer.
    pub state: Value,
}

/// What a browser answers when it is asked for a passkey.
pub struct Assertion(PublicKeyCredential);

impl Assertion {
    pub fn parse(json: &str) -> anyhow::Result<Self> {
        Ok(Self(serde_json::from_str(json).context("the answer is not an assertion")?))
    }

    pub fn credential_id(&self) -> String {
        BASE64_URL_SAFE_NO_PAD.encode(self.0.get_credential_id())
    }
}

/// A key that may be copied to other devices is no hardware key.
fn method(can_be_copied: bool) -> Method {
    if can_be_copied { Method::SoftwareKey } else { Method::HardwareKey }
}

fn descriptors(passkeys: &[Passkey]) -> Value {
    passkeys.iter().map(|own| json!({ "type": "public-key", "id": own.credential.id })).collect()
}

impl RelyingParty {
    pub fn new(url: &PublicUrl, name: &str) -> anyhow::Result<Self> {
        let origin = Url::parse(url.origin())?;
        let host = origin.domain().context("passkeys need a host name")?;
        Ok(Self(WebauthnBuilder::new(host, &origin)?.rp_name(name).build()?))
    }

    pub fn ask_to_create(&self, account: &str, own: &[Passkey]) -> anyhow::Result<Challenge> {
        let handle = own.first().map_or_else(random::uuid, |own| own.credential.handle.clone());
        let (asking, state) =
            self.0.start_passkey_registration(handle.parse()?, account, account, None)?;
        let mut options = serde_json::to_value(asking.public_key)?;
        options["excludeCredentials"] = descriptors(own);
        // Only a passkey that its device keeps can sign in with no name typed.
        options["authenticatorSelection"]["residentKey"] = json!("required");
        options["authenticatorSelection"]["requireResidentKey"] = json!(true);
        Ok(Challenge { options, state: json!([handle, state]) })
    }

    pub fn create(&self, answer: &str, state: Value) -> anyhow::Result<(Credential, Method)> {
        let (handle, state) = serde_json::from_value(state)?;
        let answer: RegisterPublicKeyCredential =
            serde_json::from_str(answer).context("the answer is not a new credential")?;
        let created = self.0.finish_passkey_registration(&answer, &state)?;
        ensure!(created.cred_id().len() <= 1023, "the credential's id is too long");
        let id = BASE64_URL_SAFE_NO_PAD.encode(created.cred_id());
        let record = serde_json::to_value(created)?;
        let method = method(record["cred"]["backup_eligible"] != false);
        Ok((Credential { id, handle, record }, method))
    }

    /// For one of `allowed`, or for any of this site's if that is empty.
    pub fn ask_to_sign(&self, allowed: &[Passkey]) -> anyhow::Result<Challenge> {
        let (asking, state) = self.0.start_discoverable_authentication()?;
        let mut options = serde_json::to_value(asking.public_key)?;
        options["allowCredentials"] = descriptors(allowed);
        let mut state = serde_json::to_value(state)?;
        // A system update can make a passkey syncable, which must not lock its owner out.
        state["ast"]["allow_backup_eligible_upgrade"] = json!(true);
        Ok(Challenge { options, state })
    }

    /// Also moves the credential's counter on.
    pub fn verify(
        &self,
        Assertion(answer): &Assertion,
        state: Value,
        credential: &mut Credential,
    ) -> anyhow::Result<Method> {
        let handle: Uuid = credential.handle.parse()?;
        let named = answer.get_user_unique_id().filter(|named| !named.is_empty());
        ensure!(named.is_none_or(|named| named == handle.as_bytes()), "it names another account");
        let mut record: Record = serde_json::from_value(credential.record.clone())?;
        let state = serde_json::from_value(state)?;
        let result = self.0.finish_discoverable_authentication_v2(answer, state, &record)?;
        record.update_credential(&result);
        credential.record = serde_json::to_value(record)?;
        Ok(method(result.backup_eligible()))
    }
}
