//! A call of a server function, which server_fn describes before a client is chosen.

use futures_util::stream::BoxStream;
use futures_util::{Stream, StreamExt};
use http::Method;
use server_fn::client::get_server_url;
use server_fn::codec::{Streaming, StreamingText};
use server_fn::request::ClientReq;
use server_fn::request::browser::BrowserFormData;
use server_fn::{Bytes, ContentType};
use web_sys::UrlSearchParams;

use crate::client::config::Builder;
use crate::{Error, ErrorKind, FarFetch, RequestBuilder, Response, Result};

pub struct FunctionRequest {
    method: Method,
    url: String,
    accept: String,
    content_type: Option<String>,
    body: Arguments,
}

enum Arguments {
    None,
    Text(String),
    Bytes(Bytes),
    /// Collected before it is sent, so that a retry or a refresh can send it again.
    Stream(BoxStream<'static, Bytes>),
    Urlencoded(BrowserFormData),
    Multipart(BrowserFormData),
}

impl FunctionRequest {
    fn new(
        method: Method,
        path: &str,
        accept: &str,
        content_type: Option<&str>,
        body: Arguments,
    ) -> Self {
        let url = format!("{}{path}", get_server_url());
        Self {
            method,
            url,
            accept: accept.into(),
            content_type: content_type.map(Into::into),
            body,
        }
    }

    pub(super) async fn send(self, client: FarFetch) -> Result<Response> {
        let is_streamed =
            [Streaming::CONTENT_TYPE, StreamingText::CONTENT_TYPE].contains(&&*self.accept);
        let request =
            client.request(self.method, self.url).set(|settings| settings.skips_base_url = true);
        let request = match self.content_type {
            Some(content_type) => request.header("Content-Type", content_type),
            None => request,
        };
        let request = self.body.add_to(request.header("Accept", self.accept)).await?;
        if is_streamed { request.streaming().await } else { request.read(Ok).await }
    }
}

impl Arguments {
    async fn add_to(self, request: RequestBuilder) -> Result<RequestBuilder> {
        Ok(match self {
            Self::None => request,
            Self::Text(text) => request.body_text(text),
            Self::Bytes(bytes) => request.body_bytes(bytes),
            Self::Stream(chunks) => request.body_bytes(chunks.map(Vec::from).concat().await),
            Self::Urlencoded(form) => {
                let fields = UrlSearchParams::new_with_str_sequence_sequence(&form.take());
                request.body(fields.map_err(|thrown| Error::thrown(ErrorKind::Usage, thrown))?)
            }
            Self::Multipart(form) => request.body(form.take()),
        })
    }
}

impl<E> ClientReq<E> for FunctionRequest {
    type FormData = BrowserFormData;

    fn try_new_req_query(
        path: &str,
        content_type: &str,
        accept: &str,
        query: &str,
        method: Method,
    ) -> Result<Self, E> {
        Ok(Self::new(
            method,
            &format!("{path}?{query}"),
            accept,
            Some(content_type),
            Arguments::None,
        ))
    }

    fn try_new_req_text(
        path: &str,
        content_type: &str,
        accept: &str,
        text: String,
        method: Method,
    ) -> Result<Self, E> {
        Ok(Self::new(method, path, accept, Some(content_type), Arguments::Text(text)))
    }

    fn try_new_req_bytes(
        path: &str,
        content_type: &str,
        accept: &str,
        bytes: Bytes,
        method: Method,
    ) -> Result<Self, E> {
        Ok(Self::new(method, path, accept, Some(content_type), Arguments::Bytes(bytes)))
    }

    fn try_new_req_form_data(
        path: &str,
        accept: &str,
        content_type: &str,
        form: BrowserFormData,
        method: Method,
    ) -> Result<Self, E> {
        Ok(Self::new(method, path, accept, Some(content_type), Arguments::Urlencoded(form)))
    }

    fn try_new_req_multipart(
        path: &str,
        accept: &str,
        form: BrowserFormData,
        method: Method,
    ) -> Result<Self, E> {
        Ok(Self::new(method, path, accept, None, Arguments::Multipart(form)))
    }

    fn try_new_req_streaming(
        path: &str,
        accept: &str,
        content_type: &str,
        chunks: impl Stream<Item = Bytes> + Send + 'static,
        method: Method,
    ) -> Result<Self, E> {
        Ok(Self::new(method, path, accept, Some(content_type), Arguments::Stream(chunks.boxed())))
    }
}
