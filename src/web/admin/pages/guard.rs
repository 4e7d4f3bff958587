use std::sync::Arc;

use serde_json::{Value, json};

use crate::domain::Result;
use crate::flow::SignedIn;
use crate::flow::admin::{DeliveryAdmin, HelpRequestAdmin};
use crate::upstream::ProviderRegistry;
use crate::web::admin::guard::AdminCaller;
use crate::web::admin::requests::Paged;
use crate::web::context::{Site, managed};
use crate::web::request::{self, Params, TypedRequest, request_guard};
use crate::web::response::PageResponse;

const NOTICES: [&str; 14] = [
    "all_replayed",
    "invited_again",
    "none_undelivered",
    "approved",
    "declined",
    "deleted",
    "invited",
    "merged",
    "replayed",
    "reset_sent",
    "saved",
    "signed_out",
    "unlocked",
    "unmerged",
];

/// The guard of a dashboard page: a signed-in admin, and what every such page needs.
pub(super) struct AdminPage<'r> {
    pub caller: AdminCaller,
    pub me: SignedIn,
    pub query: Params,
    pub site: &'r Site,
    pub providers: &'r ProviderRegistry,
    help_requests: &'r HelpRequestAdmin,
    deliveries: &'r DeliveryAdmin,
}

request_guard!(AdminPage<'r>, |request| {
    let me = request::signed_in(request).await?;
    Ok(AdminPage {
        caller: AdminCaller::as_user(request, &me).await?,
        me,
        query: Params::of_query(request),
        site: managed(request)?,
        providers: managed(request)?,
        help_requests: managed::<Arc<HelpRequestAdmin>>(request)?,
        deliveries: managed::<Arc<DeliveryAdmin>>(request)?,
    })
});

impl AdminPage<'_> {
    /// Parses the query of a list page into its filter and its paging.
    pub fn filter<F: TypedRequest>(&self) -> Result<Paged<F>> {
        self.query.parse_strictly(&["notice", request::NOT_SAVED, request::REDIRECTED])
    }

    /// `typed` holds the values to show in the page's form: the query, or the form that was just posted.
    pub async fn page(
        &self,
        template: &'static str,
        typed: &Params,
        mut variables: Value,
    ) -> Result<PageResponse> {
        variables["section"] = json!(template.trim_start_matches("admin/"));
        variables["open_requests"] = json!(self.help_requests.count_help_requests().await?);
        variables["failing_mail"] = json!(self.deliveries.count_failing_mail().await?);
        variables["notice"] =
            json!(self.query.text("notice")?.filter(|notice| NOTICES.contains(notice)));
        variables["typed"] = typed.all_but(&[
            "password",
            "form_token",
            "cursor",
            "notice",
            request::NOT_SAVED,
            request::REDIRECTED,
        ]);
        Ok(PageResponse::page(template, variables))
    }

    /// Redirects to the page at these path segments under `/admin`, with a notice.
    pub fn done(&self, segments: &[&str], notice: &str) -> PageResponse {
        let path: String = segments
            .iter()
            .map(|segment| format!("/{}", crate::render::url_part(segment)))
            .collect();
        PageResponse::Redirect(
            self.site.url.with_query(&format!("/admin{path}"), &[("notice", notice)]),
        )
    }
}

/// Returns a page that shows the results of its query, or what is wrong with the query.
pub(super) async fn results_page<T: serde::Serialize>(
    admin: &AdminPage<'_>,
    template: &'static str,
    mut variables: Value,
    found: Result<T>,
) -> Result<PageResponse> {
    variables["found"] = json!(found.as_ref().ok());
    let page = admin.page(template, &admin.query, variables).await?;
    match found {
        Ok(_) => Ok(page),
        Err(error) => page.with_refusal(error),
    }
}
