//! Makes responses: by hand, and for calls that share one.

use reqwest::StatusCode;

use super::head::ResponseHead;
use super::unread_body::UnreadBody;
use crate::message::{ResponseBody, header_map};
use crate::pipeline::Spawner;
use crate::{Error, Response, Result};

pub(crate) fn new_response(status: u16, headers: &[(&str, &str)], body: &[u8]) -> Result<Response> {
    let code = StatusCode::from_u16(status).ok().filter(|_| (200..600).contains(&status));
    let code = code.ok_or_else(|| Error::invalid("status", "200 to 599"))?;
    let map =
        header_map::from_pairs(headers.iter().map(|(name, value)| (*name, value.trim_ascii())))?;
    let body = match body {
        [] => ResponseBody::Unread(UnreadBody(None)),
        _ if matches!(status, 204 | 205 | 304) => {
            return Err(Error::invalid("body", "empty for that status"));
        }
        bytes => ResponseBody::Recorded(vec![Ok(bytes.to_vec().into())]),
    };
    Ok(Response::from_parts(status, ResponseHead::made(code, map), body))
}

/// A connection has one reader, so a body that is still on it is buffered.
pub(crate) async fn prepare_to_duplicate(response: &mut Response, _: Spawner) -> Result<()> {
    if matches!(response.body, ResponseBody::Recorded(_)) { Ok(()) } else { response.read().await }
}

pub(crate) fn duplicate(response: &mut Response) -> Result<Response> {
    Ok(response.replica())
}
