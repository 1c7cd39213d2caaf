//! FarFetch among tower's services and layers, under the feature `tower`.
//!
//! - [`FarFetch::into_service`](crate::FarFetch::into_service) makes the client a [`Service`].
//! - [`ClientBuilder::layer`](crate::ClientBuilder::layer) takes a layer as middleware.
//! - [`ClientBuilder::service`](crate::ClientBuilder::service) makes any service the transport.
//!
//! The extensions of a request pass from `into_service` through the layers to the service, and those of
//! a response pass back. Trailers are dropped. [The guide](crate::guide::tower) has examples.

mod any_service;
mod body;
mod client;
mod convert;
mod layer;
mod transport;

use tower_layer::Layer;

use crate::client::config::Builder;
use crate::client::{ClientBuilder, Options, RequestBuilder};
use crate::features::transport::CustomTransport;
use crate::sync::Shared;

pub use any_service::HttpService;
pub use body::Body;
pub use client::Service;
pub use layer::Pipeline;

macro_rules! tower_options {
    ($($builder:ident $(<$kind:ident>)?),+) => {$(
        impl$(<$kind: 'static>)? $builder$(<$kind>)? {
            /// Adds a tower layer as [`middleware`](Self::middleware), under the feature `tower`. It is
            /// applied once, and its service is cloned for each attempt.
            ///
            /// A request's body that the layer leaves alone goes on as it was, be it a path, a form or
            /// a `File`. One that it wraps or replaces is sent as under `into_service`. An error of
            /// FarFetch passes through, and any other becomes the `source` of an `ErrorKind::Callback`.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let api = api.extend().layer(tower::limit::ConcurrencyLimitLayer::new(8)).build()?;
            /// assert_eq!(api.get("/hello.txt").text().await?, "Hello");
            /// # Ok(()) });
            /// ```
            pub fn layer(self, layer: impl Layer<Pipeline, Service: HttpService>) -> Self {
                self.middleware(layer::Layered::new(layer.layer(Pipeline::new())))
            }

            /// Sends by a tower service, as [`transport`](Self::transport) does, under the feature
            /// `tower`. An axum `Router` then answers with no socket.
            ///
            /// Forms and streams reach the service as they would a server, and its response may
            /// stream. Its error is an `ErrorKind::Network`.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let router = axum::Router::new().route("/name", axum::routing::get(async || "Ada"));
            /// let api = far_fetch::FarFetch::builder().service(router).build()?;
            /// assert_eq!(api.get("/name").text().await?, "Ada");
            /// # Ok(()) });
            /// ```
            pub fn service(self, service: impl HttpService) -> Self {
                let stage = Shared::new(transport::ServiceTransport::new(service));
                self.guard(CustomTransport(stage))
            }
        }
    )+};
}

tower_options!(Options, ClientBuilder, RequestBuilder<K>);
