use std::sync::Arc;

use serde_json::{Value, json};

use crate::domain::signin::Attempt;
use crate::domain::{Result, Visitor};
use crate::flow::signin::attempts::{Progress, SignIn, StepError, StepResult};
use crate::upstream::ProviderRegistry;
use crate::web::context::managed;
use crate::web::request;
use crate::web::request::{ReturnTo, request_guard};
use crate::web::response::{PageResponse, Redirector, is_correctable};

pub(super) struct Steps<'r> {
    signin: &'r SignIn,
    pub providers: &'r ProviderRegistry,
    pub visitor: Visitor,
    pub redirector: Redirector<'r>,
}

request_guard!(Steps<'r>, |request| Ok(Steps {
    signin: managed::<Arc<SignIn>>(request)?,
    providers: managed(request)?,
    visitor: request::visitor(request)?,
    redirector: Redirector::of(request)?,
}));

impl Steps<'_> {
    /// The variables that every step's page has.
    pub fn variables(&self, attempt: Attempt) -> Value {
        let external = attempt.external_profile();
        json!({
            "attempt": attempt.id,
            "email": external.and_then(|external| external.address.as_ref()).map(|address| &address.email),
            "arrived_by": attempt.provider().map(|id| self.providers.label_of(id)),
            "code_sent_to": attempt.code.map(|code| code.email),
            "query": ReturnTo::to(attempt.destination).query(),
        })
    }

    pub async fn show(&self, id: &str, page: StepResult<PageResponse>) -> Result<PageResponse> {
        match page {
            Ok(page) => Ok(page),
            Err(step_error) => {
                self.redirector
                    .respond_or_login(Err(step_error), &self.signin.destination_of(id).await)
                    .await
            }
        }
    }

    /// Continues to the next step, or shows `page` again with an error that the user can correct there.
    pub async fn after(
        &self,
        id: &str,
        step: StepResult<Progress>,
        page: impl Future<Output = StepResult<PageResponse>>,
    ) -> Result<PageResponse> {
        match step {
            Err(StepError::Failed(error)) if is_correctable(&error) => match page.await {
                Ok(page) => page.with_problem(error),
                gone => self.show(id, gone).await,
            },
            progress => {
                self.redirector
                    .respond_or_login(progress, &self.signin.destination_of(id).await)
                    .await
            }
        }
    }
}
