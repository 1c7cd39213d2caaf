//! Clients whose answers come from a transport, for tests that need no server.

use std::future::ready;

use far_fetch::{ClientBuilder, FarFetch, Request, Response, Result};

pub fn mock(answer: impl Fn(Request) -> Result<Response> + Send + Sync + 'static) -> ClientBuilder {
    FarFetch::builder().transport(move |request| ready(answer(request)))
}

/// A client that always gets this answer.
pub fn answering(status: u16, media_type: &'static str, body: impl Into<Vec<u8>>) -> FarFetch {
    let body = body.into();
    mock(move |_| Response::new(status, &[("Content-Type", media_type)], &body)).build().unwrap()
}
