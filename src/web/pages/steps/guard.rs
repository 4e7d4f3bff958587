use std::sync::Arc;

use serde_json::{Value, json};

use crate::domain::signin::{Attempt, MailedCode};
use crate::domain::{Error, Result, Visitor};
use crate::flow::signin::attempts::{Progress, SignIn, SignInRequest, StepError, StepResult};
use crate::upstream::ProviderRegistry;
use crate::web::context::managed;
use crate::web::request::{self, ReturnTo, request_guard};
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

/// Returns the id of the message that says where the code went.
fn code_message(code: &MailedCode) -> &'static str {
    match code {
        MailedCode { needs_account: true, .. } => "code-sent-if-account",
        MailedCode { is_resent: true, .. } => "code-resent",
        MailedCode { .. } => "code-sent",
    }
}

impl Steps<'_> {
    /// The variables that every step's page has.
    pub async fn variables(&self, attempt: Attempt) -> Value {
        let request = SignInRequest {
            destination: attempt.destination.clone(),
            ..self.signin.request_of(&attempt.id).await
        };
        let external = attempt.external_profile();
        json!({
            "attempt": attempt.id,
            "email": external.and_then(|external| external.address.as_ref()).map(|address| &address.email),
            "arrived_by": attempt.provider().map(|id| self.providers.label_of(id)),
            "code_message": attempt.code.as_ref().map(code_message),
            "code_sent_to": attempt.code.map(|code| code.email),
            "query": ReturnTo(request).query(),
        })
    }

    pub async fn show(&self, id: &str, page: StepResult<PageResponse>) -> Result<PageResponse> {
        match page {
            Ok(page) => Ok(page),
            Err(step_error) => {
                self.redirector
                    .respond_or_login(Err(step_error), &self.signin.request_of(id).await)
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
            // The attempt is unchanged after a passing failure, such as a hook's, so the step can be repeated.
            Err(StepError::Failed(error @ Error::Unavailable(_))) => match page.await {
                Ok(page) => Ok(page.with_outage(error)),
                Err(_) => self.show(id, Err(error.into())).await,
            },
            progress => {
                self.redirector.respond_or_login(progress, &self.signin.request_of(id).await).await
            }
        }
    }
}
