//! Authenticated encryption and MACs, under keys derived from the master secret.

use anyhow::anyhow;
use aws_lc_rs::aead::{AES_256_GCM_SIV, Aad, LessSafeKey, NONCE_LEN, Nonce, UnboundKey};
use aws_lc_rs::error::Unspecified;
use aws_lc_rs::{hkdf, hmac};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::support::{Secret, random};

const VERSION: u8 = 1;
const KEY_ID_LEN: usize = 4;

/// A sealed value is `version ‖ key id ‖ nonce ‖ ciphertext`, in base64url. Its `purpose` is
/// authenticated, so a value sealed for one use does not open for another.
pub struct Sealer {
    key_id: [u8; KEY_ID_LEN],
    /// GCM-SIV, because every sign-in seals under a random nonce for the life of the secret.
    cipher: LessSafeKey,
    mac: hmac::Key,
    /// The sealer of the previous master secret, during a rotation. It only opens values.
    previous: Option<Box<Sealer>>,
}

impl Sealer {
    pub fn new(master: &Secret) -> anyhow::Result<Self> {
        Self::derive(master).map_err(|_| anyhow!("cannot derive keys from the master secret"))
    }

    fn derive(master: &Secret) -> Result<Self, Unspecified> {
        let root = hkdf::Salt::new(hkdf::HKDF_SHA256, b"braid").extract(master.expose().as_bytes());
        let mut id = [0; 32];
        root.expand(&[b"key id"], hkdf::HKDF_SHA256)?.fill(&mut id)?;
        Ok(Self {
            key_id: *id.first_chunk().ok_or(Unspecified)?,
            cipher: LessSafeKey::new(UnboundKey::from(root.expand(&[b"seal"], &AES_256_GCM_SIV)?)),
            mac: root.expand(&[b"mac"], hmac::HMAC_SHA256)?.into(),
            previous: None,
        })
    }

    pub fn with_previous(self, previous: Option<Self>) -> Self {
        Self { previous: previous.map(Box::new), ..self }
    }

    /// The prefix of every value that is sealed under this key.
    pub fn prefix(&self) -> String {
        let mut prefix = BASE64_URL_SAFE_NO_PAD.encode([&[VERSION], &self.key_id[..]].concat());
        // The last character has bits of the nonce too.
        prefix.pop();
        prefix
    }

    pub fn has_key_of(&self, sealed: &str) -> bool {
        sealed.starts_with(&self.prefix())
            || self.previous.as_ref().is_some_and(|previous| previous.has_key_of(sealed))
    }

    /// The key id is not secret, and is the same on every node of one installation.
    pub fn key_id(&self) -> String {
        hex::encode(self.key_id)
    }

    pub fn seal(&self, purpose: &str, plaintext: &[u8]) -> anyhow::Result<String> {
        let nonce = random::bytes::<NONCE_LEN>();
        let mut body = plaintext.to_vec();
        self.cipher
            .seal_in_place_append_tag(
                Nonce::assume_unique_for_key(nonce),
                Aad::from(purpose),
                &mut body,
            )
            .map_err(|_| anyhow!("cannot seal a {purpose}"))?;
        Ok(BASE64_URL_SAFE_NO_PAD.encode([&[VERSION], &self.key_id[..], &nonce, &body].concat()))
    }

    /// Returns `None` if the value was altered, or sealed under another secret or for another
    /// purpose.
    pub fn open(&self, purpose: &str, sealed: &str) -> Option<Vec<u8>> {
        self.open_with_this_key(purpose, sealed)
            .or_else(|| self.previous.as_ref()?.open_with_this_key(purpose, sealed))
    }

    fn open_with_this_key(&self, purpose: &str, sealed: &str) -> Option<Vec<u8>> {
        let bytes = BASE64_URL_SAFE_NO_PAD.decode(sealed).ok()?;
        let (nonce, body) =
            bytes.strip_prefix(&[VERSION])?.strip_prefix(&self.key_id)?.split_first_chunk()?;
        let nonce = Nonce::assume_unique_for_key(*nonce);
        let mut body = body.to_vec();
        self.cipher
            .open_in_place(nonce, Aad::from(purpose), &mut body)
            .ok()
            .map(|plaintext| plaintext.to_vec())
    }

    pub fn seal_secret(&self, purpose: &str, secret: &Secret) -> anyhow::Result<String> {
        self.seal(purpose, secret.expose().as_bytes())
    }

    pub fn open_secret(&self, purpose: &str, sealed: &str) -> Option<Secret> {
        String::from_utf8(self.open(purpose, sealed)?).ok().map(Secret::new)
    }

    pub fn seal_json(&self, purpose: &str, value: &impl Serialize) -> anyhow::Result<String> {
        self.seal(purpose, &serde_json::to_vec(value)?)
    }

    pub fn open_json<T: DeserializeOwned>(&self, purpose: &str, sealed: &str) -> Option<T> {
        serde_json::from_slice(&self.open(purpose, sealed)?).ok()
    }

    pub fn previous(&self) -> Option<&Self> {
        self.previous.as_deref()
    }

    /// A keyed digest: only a holder of the master secret can make it.
    pub fn mac(&self, purpose: &str, message: &str) -> String {
        let input = format!("{purpose}\0{message}");
        BASE64_URL_SAFE_NO_PAD.encode(hmac::sign(&self.mac, input.as_bytes()))
    }
}
