//! The `Authorization` header.

use base64::prelude::{BASE64_STANDARD, Engine};
use rocket::Request;

use super::guard::request_guard;
use crate::domain::Result;
use crate::domain::oauth::Fault;
use crate::flow::oauth::BasicCredentials;
use crate::support::Secret;

/// The token in the header, if there is one.
pub struct BearerToken<'r>(pub Option<&'r str>);

request_guard!(BearerToken<'r>, |request| bearer_token(request).map(BearerToken));

fn after_scheme<'a>(text: &'a str, scheme: &str) -> Option<&'a str> {
    let (given, rest) = text.split_once(' ').unwrap_or((text, ""));
    given.eq_ignore_ascii_case(scheme).then(|| rest.trim())
}

pub(in crate::web) fn basic<'r>(request: &'r Request<'_>) -> Option<&'r str> {
    after_scheme(request.headers().get_one("Authorization")?, "Basic")
}

/// It names the usual mistakes, since they all look alike from the outside.
pub fn bearer_token<'r>(request: &'r Request<'_>) -> Result<Option<&'r str>> {
    let mut headers = request.headers().get("Authorization").filter(|header| !header.is_empty());
    let Some(header) = headers.next() else { return Ok(None) };
    Err(Fault::InvalidToken.because(match after_scheme(header, "Bearer") {
        _ if headers.next().is_some() => "Authorization was sent twice",
        None => "Authorization does not start with Bearer",
        Some("") => "there is no token after Bearer",
        Some(rest) if after_scheme(rest, "Bearer").is_some() => "Authorization says Bearer twice",
        Some(token) => return Ok(Some(token)),
    }))
}

pub(in crate::web) fn basic_credentials(request: &Request<'_>) -> Result<Option<BasicCredentials>> {
    let read = |encoded| {
        let text = String::from_utf8(BASE64_STANDARD.decode(encoded).ok()?).ok()?;
        let (id, secret) = text.split_once(':')?;
        Some(BasicCredentials { id: id.to_owned(), secret: Secret::new(secret) })
    };
    let malformed =
        || Fault::InvalidClient.because("Basic credentials are the base64 of id:secret");
    basic(request).map(|encoded| read(encoded).ok_or_else(malformed)).transpose()
}
