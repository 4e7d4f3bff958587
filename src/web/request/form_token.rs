//! The CSRF token in each form. It ties the form to a browser and, on a user's own pages, to that user.
//! Its last part is new on each page, which tells a form that is sent twice from one that is filled in twice.

use std::sync::OnceLock;

use rocket::Request;

use super::visitor::browser;
use crate::crypto::constant_time_eq;
use crate::domain::users::User;
use crate::domain::{ErrorCode, Result};
use crate::support::random;
use crate::web::context::{Site, managed};

pub const FORM_TOKEN: &str = "form_token";
const USER_PURPOSE: &str = "form user";

/// The id of the user whom the route acts for.
#[derive(Default)]
struct ActingUser(OnceLock<String>);

/// Records the user whom the route acts for. Rocket runs request guards before it reads the body,
/// so the user is known when the form's token is checked.
pub(in crate::web) fn set_acting_user(request: &Request<'_>, user: &User) {
    request.local_cache(ActingUser::default).0.get_or_init(|| user.id.clone());
}

pub fn acting_user<'r>(request: &'r Request<'_>) -> Option<&'r str> {
    request.local_cache(ActingUser::default).0.get().map(String::as_str)
}

fn user_part(request: &Request<'_>, site: &Site) -> Option<String> {
    Some(site.sealer.mac(USER_PURPOSE, acting_user(request)?))
}

pub fn form_token(request: &Request<'_>) -> Result<String> {
    let site = managed::<Site>(request)?;
    let browser_part = site.sealer.mac(FORM_TOKEN, &browser(request)?.browser_id);
    let user_part = user_part(request, site).unwrap_or_default();
    Ok(format!("{browser_part}.{user_part}.{}", random::token()))
}

pub(in crate::web) fn check_form_token(request: &Request<'_>, token: &str) -> Result<()> {
    let site = managed::<Site>(request)?;
    let mut parts = token.split('.');
    let given_browser = parts.next().unwrap_or_default();
    let given_user = parts.next().unwrap_or_default();
    let is_its_browser =
        |browser_id| constant_time_eq(site.sealer.mac(FORM_TOKEN, browser_id), given_browser);
    if !browser(request)?.browser_ids().any(is_its_browser) {
        return Err(ErrorCode::InvalidFormToken.into());
    }
    match user_part(request, site) {
        Some(expected) if !constant_time_eq(&expected, given_user) => {
            Err(ErrorCode::FormOfAnotherUser.into())
        }
        _ => Ok(()),
    }
}
