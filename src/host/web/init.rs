//! A request as `fetch` takes it.

use js_sys::Object;

use crate::platform::body;
use crate::platform::web::InitObject;
use crate::platform::web::value::{exists, record, set_own};
use crate::{Headers, Request};

/// A fresh init object for `fetch`.
pub(crate) fn for_fetch(request: &Request) -> InitObject {
    let init = request.init.copy();
    init.set_method(&request.method);
    if let Some(headers) = headers_record(&request.headers) {
        init.set_headers(&headers);
    }
    if !request.body.is_undefined() && body::sealed_in(&request.body).is_none() {
        init.set_body(&request.body);
    }
    if body::is_one_shot(&request.body) && !exists(&init.duplex()) {
        init.set_duplex("half");
    }
    init
}

/// The headers as a plain object, unless there are none.
pub(crate) fn headers_record(headers: &Headers) -> Option<Object> {
    let mut object = None;
    for (name, value) in headers.iter() {
        set_own(object.get_or_insert_with(record), name, &value.into());
    }
    object
}
