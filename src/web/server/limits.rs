//! Limits on how much of a request is read and parsed.

use http_body_util::BodyExt;
use hyper::HeaderMap;
use hyper::body::{Body, Incoming};
use hyper::header::COOKIE;

use crate::web::request::MAX_BODY_BYTES;

/// The limit for the request line and all headers together. Above it, hyper responds with 431.
pub const MAX_HEAD_BYTES: usize = 128 << 10;
/// The number of items needs its own limit, because a parsed cookie takes about 240 bytes however
/// short it is. Browsers keep at most 180 cookies for a site.
const MAX_LIST_ITEMS: usize = 1000;

/// Counts cookies together with the items and parameters of other headers, which are parsed into lists too.
pub fn has_too_many_items(headers: &HeaderMap) -> bool {
    let separators = headers.iter().map(|(name, value)| {
        let separators: &[u8] = if name == COOKIE { b";" } else { b";," };
        value.as_bytes().iter().filter(|byte| separators.contains(byte)).count()
    });
    separators.sum::<usize>() > MAX_LIST_ITEMS
}

/// Reads the body. If it is too large, returns only what a route needs to refuse it: nothing if
/// `Content-Length` already shows that, and otherwise one byte more than the limit.
pub async fn read_body(mut body: Incoming) -> hyper::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if body.size_hint().lower() > MAX_BODY_BYTES as u64 {
        return Ok(bytes);
    }
    while bytes.len() <= MAX_BODY_BYTES
        && let Some(frame) = body.frame().await
    {
        if let Some(data) = frame?.data_ref() {
            bytes.extend(data.iter().take(MAX_BODY_BYTES + 1 - bytes.len()));
        }
    }
    Ok(bytes)
}
