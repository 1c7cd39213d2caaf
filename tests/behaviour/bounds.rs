//! The auto traits that frameworks ask for. A missing one fails the build.

use far_fetch::{Error, Event, FarFetch};

const fn shareable<T: Clone + Send + Sync + 'static>() {}
const fn yew_context<T: Clone + PartialEq + 'static>() {}

const _: () = {
    shareable::<Error>();
    shareable::<Event>();
    yew_context::<FarFetch>();
};

#[cfg(any(feature = "send", not(any(target_arch = "wasm32", feature = "native"))))]
const _: () = {
    use far_fetch::{
        Body, Bytes, ClientBuilder, Items, Options, RequestBuilder, Response, Sending,
    };

    const fn send<T: Send + 'static>() {}

    shareable::<FarFetch>();
    shareable::<ClientBuilder>();
    shareable::<RequestBuilder>();
    shareable::<Options>();
    shareable::<Body>();
    send::<Response>();
    send::<Sending<Response>>();
    send::<Items<Event>>();
    send::<Items<Bytes>>();

    // An app's own future, which holds each of them across an await.
    let _ = |api: FarFetch| -> Box<dyn Future<Output = Result<String, Error>> + Send> {
        Box::new(async move {
            let response = api.post("/").data(&1).await?;
            api.get("/").events().next().await;
            response.text().await
        })
    };
};
