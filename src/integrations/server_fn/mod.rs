//! A client for the server functions of Leptos.

mod request;
mod response;

use std::marker::PhantomData;

use futures_util::{Sink, Stream};
use server_fn::Bytes;
use server_fn::client::Client;
use server_fn::client::browser::BrowserClient;
use server_fn::error::FromServerFnError;

use self::request::FunctionRequest;
use self::response::{FunctionResponse, request_error};
use crate::host::SPAWNER;
use crate::{Error, ErrorKind, FarFetch, Response, Result};

/// Names the client that [`ServerFnClient`] sends by.
pub trait ClientSource {
    /// Asked for each call. Return clones of one client, so that its calls share a refresh.
    ///
    /// # Errors
    ///
    /// The call fails with any error from here.
    fn client() -> Result<FarFetch>;
}

/// Sends Leptos server functions by the client of `S`, with its auth, refresh, retry and timeouts.
///
/// - A function's path does not join the base URL. If the base URL is on another origin than the page,
///   list the page's origin in [`Auth::origins`](crate::Auth::origins), so that it gets the client's
///   credentials and headers.
/// - A function is a POST unless you choose another encoding, and [`Retry`](crate::Retry) leaves a POST
///   alone unless its `methods` include it.
/// - An error status gives the function's own error. Any other failure, such as a timeout, is a
///   `ServerFnError::Request`.
/// - A streamed input is collected before it is sent, so that it can be sent again. An output of type
///   `application/octet-stream` or `text/plain` is streamed, so `timeout` covers only its headers.
/// - A WebSocket function goes by Leptos's own client, with none of your client's settings.
///
/// ```
/// use std::sync::LazyLock;
/// use far_fetch::{Auth, ClientSource, FarFetch, Result, ServerFnClient};
///
/// pub struct Api;
///
/// impl ClientSource for Api {
///     fn client() -> Result<FarFetch> {
///         static CLIENT: LazyLock<Result<FarFetch>> =
///             LazyLock::new(|| FarFetch::builder().auth(Auth::bearer("token")).build());
///         CLIENT.clone()
///     }
/// }
///
/// // A function takes it as `#[server(client = ApiClient)]`.
/// pub type ApiClient = ServerFnClient<Api>;
/// ```
#[derive(Debug)]
pub struct ServerFnClient<S>(PhantomData<fn() -> S>);

impl<S, E, InputError, OutputError> Client<E, InputError, OutputError> for ServerFnClient<S>
where
    S: ClientSource,
    E: FromServerFnError,
    InputError: FromServerFnError,
    OutputError: FromServerFnError,
{
    type Request = FunctionRequest;
    type Response = FunctionResponse;

    async fn send(request: FunctionRequest) -> Result<FunctionResponse, E> {
        let client = S::client().map_err(request_error::<E>)?;
        let outcome = request.send(client).await;
        outcome.or_else(into_refusal).map(FunctionResponse).map_err(request_error)
    }

    /// A WebSocket is no HTTP request, so it goes by server_fn's own client.
    async fn open_websocket(
        path: &str,
    ) -> Result<
        (
            impl Stream<Item = Result<Bytes, Bytes>> + Send + 'static,
            impl Sink<Bytes> + Send + 'static,
        ),
        E,
    > {
        if cfg!(not(target_arch = "wasm32")) {
            return Err(request_error(Error::usage("A WebSocket function needs a browser")));
        }
        <BrowserClient as Client<E, InputError, OutputError>>::open_websocket(path).await
    }

    fn spawn(future: impl Future<Output = ()> + Send + 'static) {
        // Only an open WebSocket spawns, and a browser never hands a task back.
        _ = (SPAWNER.0)(Box::pin(future));
    }
}

/// The function's own error is in the body of a failure, where server_fn looks for it.
fn into_refusal(error: Error) -> Result<Response> {
    let is_refusal =
        |response: &&Response| error.kind() == ErrorKind::Status && response.status() >= 400;
    error.response().filter(is_refusal).map(Response::view).ok_or(error)
}
