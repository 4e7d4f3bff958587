//! The `Authorization` header.

use headers::authorization::{Basic, Bearer, Credentials};
use headers::{Authorization, Header, HeaderValue};
use rocket::Request;

use super::guard::request_guard;
use crate::domain::Result;
use crate::domain::oauth::OAuthErrorCode;
use crate::flow::oauth::BasicCredentials;
use crate::support::Secret;

/// The token in the header, if there is one.
pub struct BearerToken(pub Option<String>);

request_guard!(BearerToken, |request| bearer_token(request).map(BearerToken));

fn decode<C: Credentials>(header: &str) -> Option<C> {
    let value = HeaderValue::from_str(header).ok()?;
    Authorization::<C>::decode(&mut std::iter::once(&value)).ok().map(|header| header.0)
}

fn has_scheme<C: Credentials>(header: &str) -> bool {
    header.split(' ').next().is_some_and(|scheme| scheme.eq_ignore_ascii_case(C::SCHEME))
}

pub(in crate::web) fn has_basic_scheme(request: &Request<'_>) -> bool {
    request.headers().get_one("Authorization").is_some_and(has_scheme::<Basic>)
}

/// Returns the bearer token, if there is one. The error names the specific mistake, because the
/// common ones would otherwise all look the same to a developer.
pub fn bearer_token(request: &Request<'_>) -> Result<Option<String>> {
    let mut headers = request.headers().get("Authorization").filter(|header| !header.is_empty());
    let Some(header) = headers.next() else { return Ok(None) };
    let mistake = match decode::<Bearer>(header).as_ref().map(Bearer::token) {
        _ if headers.next().is_some() => "Authorization was sent twice",
        _ if !has_scheme::<Bearer>(header) => "Authorization does not start with Bearer",
        None | Some("") => "there is no token after Bearer",
        Some(token) if has_scheme::<Bearer>(token) => "Authorization says Bearer twice",
        Some(token) => return Ok(Some(token.to_owned())),
    };
    Err(OAuthErrorCode::InvalidToken.because(mistake))
}

pub(in crate::web) fn basic_credentials(request: &Request<'_>) -> Result<Option<BasicCredentials>> {
    let header = request.headers().get_one("Authorization");
    let Some(header) = header.filter(|header| has_scheme::<Basic>(header)) else { return Ok(None) };
    let basic = decode::<Basic>(header).ok_or(
        OAuthErrorCode::InvalidClient.because("Basic credentials are the base64 of id:secret"),
    )?;
    Ok(Some(BasicCredentials {
        id: basic.username().to_owned(),
        secret: Secret::new(basic.password()),
    }))
}
