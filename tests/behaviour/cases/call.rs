//! Makes one call of a row, and describes how it ended.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use far_fetch::{Items, RequestBuilder, Result, Upload};
use futures_util::future::{AbortHandle, RemoteHandle, abortable};

use super::Checked;
use super::compare::{compare, equal};
use super::hooks::Context;
use super::options::on_request;
use super::row::{Call, File, Object, OneOf, Read};
use crate::support::*;

/// Dropping this drops the call.
pub struct Started {
    pub name: String,
    pub dropper: AbortHandle,
    expected_error: Value,
    expected: Object,
    ending: Rc<OnceCell<Value>>,
    _task: RemoteHandle<()>,
}

impl Started {
    pub fn new(call: Call, number: usize, context: &Context) -> Checked<Self> {
        // Each call has a clone, which must share the queue and the requests in flight.
        let client = context.client.clone().ok_or("the client is not built")?;
        let mut options = match call.options {
            Some(OneOf::Second(chain)) => chain,
            Some(OneOf::First(options)) => vec![options],
            None => Vec::new(),
        };
        let endpoint = options.iter_mut().find_map(|options| options.remove("endpoint"));
        let request = begin(&client, &call.target, call.file, endpoint)?;
        let set = |to, option| on_request(to, option, context);
        let request = options.into_iter().flatten().try_fold(request, set)?;

        let items = Rc::new(RefCell::new(Vec::new()));
        let (kept, hear) = (items.clone(), context.ear("items"));
        let (reading, dropper) = abortable(read(request, call.read, move |item: Value| {
            kept.borrow_mut().push(item.clone());
            hear(item);
        }));
        let ending = Rc::new(OnceCell::new());
        let slot = ending.clone();
        let task = spawn(async move {
            let mut seen = match reading.await {
                Ok(outcome) => outcome.unwrap_or_else(|error| describe_error(&error)),
                Err(_dropped) => json!({ "error": "abort" }),
            };
            seen["items"] = items.take().into();
            slot.get_or_init(|| seen);
        });

        let mut expected = call.outcome;
        let expected_error = expected.remove("error").unwrap_or_default();
        let name = call.name.unwrap_or_else(|| format!("call {number}"));
        Ok(Self { name, dropper, expected_error, expected, ending, _task: task })
    }

    pub async fn finish(&self) -> Checked {
        eventually(async || self.ending.get().is_some()).await;
        let seen = self.ending.get().ok_or_else(|| format!("{} never ended", self.name))?;
        let what = format!("the error of {} ({})", self.name, seen["message"]);
        equal(&seen["error"], &self.expected_error, &what)?;
        compare(seen, &self.expected, &self.name)
    }
}

fn begin(
    client: &FarFetch,
    target: &str,
    file: Option<File>,
    endpoint: Option<Value>,
) -> Checked<RequestBuilder> {
    let (method, url) = target.split_once(' ').unwrap_or((target, ""));
    if let Some(endpoint) = endpoint {
        let endpoint = endpoint.as_str().filter(|_| method == "cancelUpload");
        let endpoint = endpoint.ok_or("only `cancelUpload` has an `endpoint`, which is text")?;
        return Ok(client.cancel_upload(url).endpoint(endpoint).into());
    }
    Ok(match (method, file) {
        ("upload", Some(file)) => client.upload(url, upload(file)),
        ("upload", None) | (_, Some(_)) => Err("an upload has a `file`, and no other call does")?,
        ("cancelUpload", _) => client.cancel_upload(url).into(),
        ("GET", _) => client.get(url),
        ("HEAD", _) => client.head(url),
        ("POST", _) => client.post(url),
        ("PUT", _) => client.put(url),
        ("PATCH", _) => client.patch(url),
        ("DELETE", _) => client.delete(url),
        ("OPTIONS", _) => client.options(url),
        _ => client.request(method, url),
    })
}

fn upload(File { text, chunk_size, metadata, upload_url }: File) -> Upload {
    let upload = Upload::bytes(text);
    let upload = metadata.into_iter().fold(upload, |to, (key, value)| to.metadata(key, value));
    let upload = chunk_size.into_iter().fold(upload, Upload::chunk_size);
    upload_url.into_iter().fold(upload, Upload::upload_url)
}

async fn read(request: RequestBuilder, way: Read, keep: impl Fn(Value)) -> Result<Value> {
    Ok(match way {
        Read::Response => {
            let response = request.await?;
            let mut seen = describe_head(&response);
            seen["uploadURL"] = response.upload_url().into();
            seen["body"] = response.text().await?.into();
            seen
        }
        Read::Text => json!({ "body": request.text().await? }),
        Read::Json => json!({ "json": request.json::<Value>().await? }),
        Read::Events => {
            drain(request.events(), |item| keep(json!([item.event, item.id, item.data]))).await?
        }
        Read::Ndjson => drain(request.ndjson(), keep).await?,
    })
}

async fn drain<T>(mut items: Items<T>, keep: impl Fn(T)) -> Result<Value> {
    while let Some(item) = items.next().await {
        match item {
            Ok(item) => keep(item),
            Err(error) if items.next().await.is_none() => return Err(error),
            Err(_) => return Ok(json!({ "error": "the stream went on after an error" })),
        }
    }
    Ok(json!({}))
}

fn describe_head(response: &Response) -> Value {
    let parsed = response.buffered().and_then(|body| serde_json::from_slice::<Value>(&body).ok());
    let headers: Value = response.headers().into_iter().collect();
    json!({ "status": response.status(), "headers": headers, "json": parsed })
}

fn describe_error(error: &Error) -> Value {
    let mut seen = error.response().map_or_else(|| json!({}), describe_head);
    seen["error"] = error.kind().as_str().into();
    seen["message"] = error.to_string().into();
    seen["status"] = error.status().into();
    seen["line"] = error.line().into();
    seen["json"] = error.body::<Value>().into();
    seen["body"] = error.body_text().into();
    seen
}
