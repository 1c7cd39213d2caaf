//! An HTTPS server on loopback, with a certificate of its own. It ends with the test's runtime.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;

use futures_util::{StreamExt, future, stream};
use http_body_util::combinators::UnsyncBoxBody;
use http_body_util::{BodyExt, Full, StreamBody};
use hyper::body::{Bytes, Frame, Incoming};
use hyper::server::conn::{http1, http2};
use hyper::service::service_fn;
use hyper::{Request, Response, Version};
use hyper_util::rt::{TokioExecutor, TokioIo};
use tokio::net::{TcpListener, TcpStream};
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::crypto::aws_lc_rs::default_provider;

use crate::support::{FarFetch, Recorder, until};

type Body = UnsyncBoxBody<Bytes, io::Error>;

pub struct TlsServer {
    pub origin: String,
    /// In PEM.
    pub certificate: String,
    log: Recorder<String>,
}

impl TlsServer {
    /// It speaks only `version`.
    pub async fn start(version: Version) -> Self {
        let issued = rcgen::generate_simple_self_signed(["127.0.0.1".into()]).unwrap();
        let mut config = ServerConfig::builder_with_provider(default_provider().into())
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_no_client_auth()
            .with_single_cert(vec![issued.cert.der().clone()], issued.signing_key.into())
            .unwrap();
        let protocol = if version == Version::HTTP_2 { "h2" } else { "http/1.1" };
        config.alpn_protocols = vec![protocol.into()];
        let acceptor = TlsAcceptor::from(Arc::new(config));

        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let origin = format!("https://{}", listener.local_addr().unwrap());
        let log = Recorder::new();
        let server = Self { origin, certificate: issued.cert.pem(), log: log.clone() };
        tokio::spawn(async move {
            while let Ok((socket, _)) = listener.accept().await {
                tokio::spawn(serve(socket, acceptor.clone(), log.clone()));
            }
        });
        server
    }

    /// A client that trusts this server alone.
    pub fn api(&self) -> FarFetch {
        let certificate = reqwest::Certificate::from_pem(self.certificate.as_bytes()).unwrap();
        let builder = FarFetch::builder().base_url(&self.origin);
        builder.configure_reqwest(|own| own.tls_certs_only([certificate])).build().unwrap()
    }

    /// `event` is `connected`, the path of a request, or `dropped` for a reply without an end.
    pub fn count(&self, event: &str) -> usize {
        self.log.seen().iter().filter(|seen| *seen == event).count()
    }

    pub async fn sees(&self, event: &str) {
        until(event, async || self.count(event) > 0).await;
    }
}

async fn serve(socket: TcpStream, acceptor: TlsAcceptor, log: Recorder<String>) {
    socket.set_nodelay(true).unwrap();
    let Ok(tls) = acceptor.accept(socket).await else { return };
    log.sink()("connected".into());
    let is_http2 = tls.get_ref().1.alpn_protocol() == Some(b"h2");
    let (io, service) = (TokioIo::new(tls), service_fn(|request| answer(request, log.clone())));
    // Clients leave in the middle on purpose.
    _ = match is_http2 {
        true => http2::Builder::new(TokioExecutor::new()).serve_connection(io, service).await,
        false => http1::Builder::new().serve_connection(io, service).await,
    };
}

async fn answer(request: Request<Incoming>, log: Recorder<String>) -> io::Result<Response<Body>> {
    let (head, body) = request.into_parts();
    let content = body.collect().await.map_err(io::Error::other)?.to_bytes();
    log.sink()(head.uri.path().into());
    let reply = Response::builder()
        .header("x-version", format!("{:?}", head.version))
        .header("x-method", head.method.as_str())
        .header("x-has-authorization", head.headers.contains_key("authorization").to_string());
    let (reply, body) = match head.uri.path() {
        "/echo" => (reply, whole(content)),
        "/303" | "/307" => {
            let reply = reply.status(&head.uri.path()[1..]);
            (reply.header("location", head.uri.query().unwrap_or("/echo")), whole(Bytes::new()))
        }
        "/many-headers" => {
            let add = |reply: hyper::http::response::Builder, index| {
                reply.header(format!("x-{index}"), "v".repeat(100))
            };
            ((0..900).fold(reply, add), whole(content))
        }
        "/stall" => {
            let _notice = DropNotice(log);
            future::pending().await
        }
        "/events" => (reply.header("content-type", "text/event-stream"), one_event(log)),
        "/break" => {
            let failure = stream::once(async {
                // Lets the head go out first.
                tokio::task::yield_now().await;
                Err(io::Error::other("broken"))
            });
            let frames = stream::iter([Ok(Frame::data("start".into()))]).chain(failure);
            (reply, StreamBody::new(frames).boxed_unsync())
        }
        _ => (reply.status(404), whole(Bytes::new())),
    };
    Ok(reply.body(body).unwrap())
}

fn whole(content: Bytes) -> Body {
    Full::new(content).map_err(|never: Infallible| match never {}).boxed_unsync()
}

/// The body never ends.
fn one_event(log: Recorder<String>) -> Body {
    let notice = DropNotice(log);
    let silence = stream::once(async move {
        let _notice = notice;
        future::pending().await
    });
    let frames = stream::iter([Ok(Frame::data("data: first\n\n".into()))]).chain(silence);
    StreamBody::new(frames).boxed_unsync()
}

struct DropNotice(Recorder<String>);

impl Drop for DropNotice {
    fn drop(&mut self) {
        self.0.sink()("dropped".into());
    }
}
