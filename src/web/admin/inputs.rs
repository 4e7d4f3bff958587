//! The inputs that the dashboard and the admin API share, read from either.

use crate::domain::oauth::{App, AppForm, Trust};
use crate::domain::signin::Remedy;
use crate::domain::signin::linking::Explanation;
use crate::domain::user::{Address, Email, Standing, UserFilter};
use crate::domain::{Error, Page, PageRequest, Result, text};
use crate::flow::admin::{Admin, EventView, NewApp, UserChange, UserToAdd};
use crate::support::Secret;
use crate::web::request::Params;

impl Params {
    /// Text that goes into a query as it is.
    fn name(&self, field: &str) -> Result<Option<&str>> {
        match self.text(field)?.map(str::trim).filter(|name| !name.is_empty()) {
            Some(name) if !text::is_identifier(name) => Err(Error::invalid(field, "identifier")),
            name => Ok(name),
        }
    }

    fn email(&self) -> Result<Option<Email>> {
        self.text("email")?
            .map(|typed| typed.parse().map_err(|_| Error::invalid("email", "email")))
            .transpose()
    }

    fn optional_flag(&self, name: &str) -> Result<Option<bool>> {
        if self.is_given(name)? { self.flag(name).map(Some) } else { Ok(None) }
    }

    pub(super) fn page(&self) -> Result<PageRequest> {
        PageRequest::new(self.text("cursor")?, self.text("limit")?)
    }

    pub(super) fn user_filter(&self) -> Result<UserFilter> {
        Ok(UserFilter {
            search: self.name("search")?.map(String::from),
            role: self.name("role")?.map(String::from),
            provider: self.name("provider")?.map(String::from),
            disabled: self.optional_flag("disabled")?,
        })
    }

    pub(super) fn user_to_add(&self) -> Result<UserToAdd> {
        Ok(UserToAdd {
            email: self.email()?.ok_or(Error::invalid("email", "email"))?,
            details: self.details()?,
            roles: self.list("roles")?.unwrap_or_default(),
            claims: self.object("claims")?,
            password: self.text("password")?.map(Secret::new),
            invite: self.flag("invite")?,
        })
    }

    pub(super) fn user_change(&self) -> Result<UserChange> {
        Ok(UserChange {
            details: self.details()?,
            email: self.email()?,
            password: self.text("password")?.map(Secret::new),
            roles: self.list("roles")?,
            add_roles: self.list("addRoles")?.unwrap_or_default(),
            remove_roles: self.list("removeRoles")?.unwrap_or_default(),
            claims: self.object("claims")?,
            disabled: self.optional_flag("disabled")?,
        })
    }

    /// What is left out stays as it is in `current`.
    pub(super) fn app_form(&self, current: AppForm) -> Result<AppForm> {
        Ok(AppForm {
            name: self.owned("name")?.unwrap_or(current.name),
            redirect_uris: self.list("redirectUris")?.unwrap_or(current.redirect_uris),
            post_logout_redirect_uris: self
                .list("postLogoutRedirectUris")?
                .unwrap_or(current.post_logout_redirect_uris),
            grants: self.list("grants")?.unwrap_or(current.grants),
            scopes: self.list("scopes")?.unwrap_or(current.scopes),
            third_party: self.optional_flag("thirdParty")?.unwrap_or(current.third_party),
            delivery: match self.text("delivery")? {
                Some(name) => {
                    Some(name.parse().map_err(|_| Error::invalid("delivery", "delivery"))?)
                }
                None => current.delivery.filter(|_| !self.has("delivery")),
            },
        })
    }

    pub(super) fn new_app(&self) -> Result<NewApp> {
        let id = self.text_or_empty("id")?.trim();
        Ok(NewApp {
            id: id.to_owned(),
            form: self.app_form(App::new(id, Trust::FirstParty).form())?,
            has_secret: self.flag("hasSecret")?,
        })
    }

    pub(super) fn remedy(&self) -> Result<Remedy> {
        self.text_or_empty("remedy")?.parse().map_err(|_| Error::invalid("remedy", "remedy"))
    }

    pub(super) async fn explain(&self, admin: &Admin) -> Result<Explanation> {
        let standing = self.text("standing")?.map_or(Ok(Standing::Verified), str::parse);
        let standing = standing.map_err(|_| Error::invalid("standing", "standing"))?;
        let address = self.email()?.map(|email| Address { email, standing });
        admin
            .explain(self.text_or_empty("provider")?, self.text_or_empty("subject")?, address)
            .await
    }

    pub(super) async fn events(&self, admin: &Admin) -> Result<Page<EventView>> {
        admin.events(self.name("user")?, self.name("kind")?, &self.page()?).await
    }
}
