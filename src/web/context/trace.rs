//! The request id that is on every log line and response.

use std::time::Instant;

use rocket::Request;
use tracing::Span;

use crate::support::random;

pub struct RequestTrace {
    pub id: String,
    pub span: Span,
    pub started: Instant,
}

pub fn of<'r>(request: &'r Request<'_>) -> &'r RequestTrace {
    request.local_cache(|| {
        let id = hex::encode(random::bytes::<8>());
        // The span has the error level, so that the id is logged whatever the log level is.
        RequestTrace { span: tracing::error_span!("request", id), id, started: Instant::now() }
    })
}
