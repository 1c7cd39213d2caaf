//! The auto traits that frameworks ask for. A missing one fails the build.

use std::panic::{RefUnwindSafe, UnwindSafe};

use far_fetch::{Error, Event, FarFetch, Request, Response};

const fn shareable<T: Clone + Send + Sync + 'static>() {}
const fn unwind_safe<T: UnwindSafe + RefUnwindSafe>() {}
const fn yew_context<T: Clone + PartialEq + 'static>() {}

const _: () = {
    shareable::<Error>();
    shareable::<Event>();
    unwind_safe::<Error>();
    unwind_safe::<Response>();
    unwind_safe::<Request>();
    unwind_safe::<far_fetch::Part>();
    yew_context::<FarFetch>();
};

#[cfg(any(feature = "send", not(any(target_arch = "wasm32", feature = "native"))))]
const _: () = {
    use far_fetch::{ClientBuilder, Items, Options, RequestBuilder, Sending};

    const fn send<T: Send + 'static>() {}

    shareable::<FarFetch>();
    shareable::<ClientBuilder>();
    shareable::<RequestBuilder>();
    shareable::<Options>();
    send::<Response>();
    send::<Sending<Response>>();
    send::<Items<Event>>();
    send::<Items<Vec<u8>>>();

    // An app's own future, which holds each of them across an await.
    let _ = |api: FarFetch| -> Box<dyn Future<Output = Result<String, Error>> + Send> {
        Box::new(async move {
            let response = api.post("/").data(&1).await?;
            api.get("/").events().next().await;
            response.text().await
        })
    };
};
