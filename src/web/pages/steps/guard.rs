use std::sync::Arc;

use serde_json::{Value, json};

use crate::domain::signin::Attempt;
use crate::domain::{Result, Visitor};
use crate::flow::signin::attempts::{Halt, Progress, SignIn, StepResult};
use crate::upstream::Providers;
use crate::web::context::part;
use crate::web::request;
use crate::web::request::{Heading, request_guard};
use crate::web::response::{Answer, Handoff, is_mendable};

pub(super) struct Steps<'r> {
    signin: &'r SignIn,
    pub providers: &'r Providers,
    pub visitor: Visitor,
    pub handoff: Handoff<'r>,
}

request_guard!(Steps<'r>, |request| Ok(Steps {
    signin: part::<Arc<SignIn>>(request)?,
    providers: part(request)?,
    visitor: request::visitor(request)?,
    handoff: Handoff::of(request)?,
}));

impl Steps<'_> {
    /// The variables that every step's page has.
    pub fn variables(&self, attempt: Attempt) -> Value {
        let arrival = attempt.arrival();
        json!({
            "attempt": attempt.id,
            "email": arrival.and_then(|arrival| arrival.address.as_ref()).map(|address| &address.email),
            "arrived_by": attempt.provider().map(|id| self.providers.label_of(id)),
            "code_sent_to": attempt.code.map(|code| code.email),
            "query": Heading::to(attempt.destination).query(),
        })
    }

    pub async fn show(&self, id: &str, page: StepResult<Answer>) -> Result<Answer> {
        match page {
            Ok(page) => Ok(page),
            Err(halt) => {
                self.handoff.follow(Err(halt), &self.signin.destination_of(id).await).await
            }
        }
    }

    /// On to what comes next, or back to `page` with a problem that can be put right there.
    pub async fn after(
        &self,
        id: &str,
        step: StepResult<Progress>,
        page: impl Future<Output = StepResult<Answer>>,
    ) -> Result<Answer> {
        match step {
            Err(Halt::Failed(error)) if is_mendable(&error) => match page.await {
                Ok(page) => page.with_problem(error),
                gone => self.show(id, gone).await,
            },
            progress => self.handoff.follow(progress, &self.signin.destination_of(id).await).await,
        }
    }
}
