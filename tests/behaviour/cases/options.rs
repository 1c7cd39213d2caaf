//! Turns the options of a row into calls of a builder's methods.

use std::collections::BTreeMap;
use std::future::pending;

use far_fetch::{ClientBuilder, Options, QueryFormat, RequestBuilder, RequestCache, Xsrf};

use super::hooks::{Context, NamedMiddleware, NamedTransport, Only, list_query, progress, refusal};
use super::policies::{AuthSettings, RetrySettings};
use super::row::{Object, Time};
use super::{Checked, parse};
use crate::support::*;

fn unknown<T>(name: &str, value: &Value) -> Checked<T> {
    Err(format!("unknown option {name}: {value}").into())
}

fn limit(value: Value) -> Checked<Option<Duration>> {
    Ok(parse::<Option<Time>>(value)?.map(|time| time.0))
}

fn query_format(value: &Value) -> Checked<QueryFormat> {
    Ok(match value.as_str() {
        Some("json") => QueryFormat::Json,
        Some("repeat") => QueryFormat::Repeat,
        Some("brackets") => QueryFormat::Brackets,
        Some("indices") => QueryFormat::Indices,
        Some("comma") => QueryFormat::Comma,
        Some("explode") => QueryFormat::Explode,
        _ => return unknown("queryFormat", value),
    })
}

/// The three builders have these methods in common, but no trait.
macro_rules! shared_option {
    ($function:ident, $builder:ty) => {
        fn $function(
            to: $builder,
            name: &str,
            value: Value,
            context: &Context,
        ) -> Checked<$builder> {
            let ear = |Only::Record| context.ear(name);
            let meter = |Only::Record| progress(context, name);
            Ok(match name {
                "headers" => {
                    let headers = parse::<BTreeMap<String, Option<String>>>(value)?;
                    headers.into_iter().fold(to, |to, (name, value)| match value {
                        Some(value) => to.header(name, value),
                        None => to.without_header(name),
                    })
                }
                "URLParams" => to.query(&value),
                "queryFormat" => to.query_format(query_format(&value)?),
                "formFormat" => to.form_format(query_format(&value)?),
                "paramFormats" => {
                    parse::<Object>(value)?.into_iter().try_fold(to, |to, (name, value)| {
                        query_format(&value).map(|format| to.param_format(name, format))
                    })?
                }
                "pathParams" => {
                    parse::<Object>(value)?.into_iter().try_fold(to, |to, (name, value)| {
                        match value {
                            Value::String(text) => Ok(to.path_param(name, text)),
                            list => {
                                parse::<Vec<String>>(list).map(|items| to.path_list(name, items))
                            }
                        }
                    })?
                }
                "cache" if value == "no-store" => to.cache(RequestCache::NoStore),
                #[cfg(target_arch = "wasm32")]
                "signal" if value == true => to.signal(&context.controller.signal()),
                "timeout" => to.timeout(limit(value)?),
                "totalTimeout" => to.total_timeout(limit(value)?),
                "idleTimeout" => to.idle_timeout(limit(value)?),
                "retry" if value.is_null() => to.retry(None),
                "retry" => to.retry(parse::<RetrySettings>(value)?.build(context)),
                "resume" => to.resume(parse(value)?),
                "auth" if value.is_null() => to.auth(None),
                "auth" => to.auth(parse::<AuthSettings>(value)?.build(context)),
                "xsrf" => {
                    let names = parse::<Option<(String, String)>>(value)?;
                    to.xsrf(names.map(|(cookie, header)| Xsrf::new(cookie, header)))
                }
                "middleware" if value.is_null() => to.without_middleware(),
                "middleware" => {
                    let list = parse::<Vec<NamedMiddleware>>(value)?;
                    list.into_iter().fold(to, |to, named| to.middleware(named.build(context)))
                }
                "fetch" => match parse(value)? {
                    NamedTransport::ListQuery => to.transport(list_query()),
                },
                "allowedOrigins" => to.allowed_origins(parse::<Vec<String>>(value)?),
                "validateStatus" => {
                    let accepted = parse::<Vec<u16>>(value)?;
                    to.validate_status(move |status| accepted.contains(&status))
                }
                "onPendingChange" => {
                    let hear = ear(parse(value)?);
                    to.on_pending_change(move |count| hear(count.into()))
                }
                "log" => {
                    let hear = ear(parse(value)?);
                    to.log(move |record| {
                        hear(match record.outcome {
                            Ok(status) => format!("{} {status}", record.attempt).into(),
                            Err(kind) => format!("{} {}", record.attempt, kind.as_str()).into(),
                        })
                    })
                }
                "onReconnectError" => {
                    let hear = ear(parse(value)?);
                    to.on_reconnect_error(move |attempt, error, _| {
                        hear(format!("{attempt} {}", error.kind().as_str()).into())
                    })
                }
                "onUploadProgress" => to.on_upload_progress(meter(parse(value)?)),
                "onDownloadProgress" => to.on_download_progress(meter(parse(value)?)),
                "dedupe" => to.dedupe(parse(value)?),
                "concurrency" => to.concurrency(parse::<Option<u32>>(value)?),
                "maxResponseSize" => to.max_response_size(parse(value)?),
                "maxEventSize" => to.max_event_size(parse(value)?),
                "reconnect" => to.reconnect(parse(value)?),
                _ => return unknown(name, &value),
            })
        }
    };
}

shared_option!(shared_on_client, ClientBuilder);
shared_option!(shared_on_request, RequestBuilder);
shared_option!(shared_on_options, Options);

fn dynamic_options(to: ClientBuilder, value: Value, context: &Context) -> Checked<ClientBuilder> {
    let answer = match value.as_str() {
        Some("never") => None,
        Some("fail") => Some(Err(refusal())),
        _ => {
            let set = |to, (name, value): (String, _)| shared_on_options(to, &name, value, context);
            Some(Ok(parse::<Object>(value)?.into_iter().try_fold(Options::new(), set)?))
        }
    };
    let hear = context.ear("dynamicOptions");
    Ok(to.dynamic_options(move || {
        hear("asked".into());
        let answer = answer.clone();
        async move {
            let Some(answer) = answer else { return pending().await };
            answer
        }
    }))
}

pub fn on_client(
    to: ClientBuilder,
    (name, value): (String, Value),
    context: &Context,
) -> Checked<ClientBuilder> {
    Ok(match (name.as_str(), value.as_str()) {
        ("baseURL", Some(url)) => to.base_url(url),
        ("dynamicOptions", _) => dynamic_options(to, value, context)?,
        ("beforeSend", Some("fail")) => to.before_send(|_| Err(refusal())),
        ("beforeSend", Some("stamp")) => to.before_send(|request| {
            let method = request.method.clone();
            request.headers.set("X-Method", &method)
        }),
        ("beforeSend", Some("record")) => {
            let hear = context.ear(&name);
            to.before_send(move |request| {
                hear(request.method.as_str().into());
                Ok(())
            })
        }
        ("afterSend", Some("fail")) => to.after_send(|_| Err(refusal())),
        ("afterSend", Some("record")) => {
            let hear = context.ear(&name);
            to.after_send(move |response| {
                hear(response.status().into());
                Ok(())
            })
        }
        ("errorHandler", Some("record")) => {
            let hear = context.ear(&name);
            to.on_error(move |error, text| {
                hear(format!("{}: {text}", error.kind().as_str()).into())
            })
        }
        ("errorMsgTemplate", Some("question")) => {
            to.error_template(|method, noun| format!("{method} {noun}?"))
        }
        _ => shared_on_client(to, &name, value, context)?,
    })
}

pub fn on_request(
    to: RequestBuilder,
    (name, value): (String, Value),
    context: &Context,
) -> Checked<RequestBuilder> {
    Ok(match (name.as_str(), &value) {
        ("data", _) => to.data(&value),
        ("form", _) => to.form(&value),
        ("json", _) => to.body_json(&value),
        ("text", Value::String(text)) => to.body_text(text),
        ("files", _) => {
            let files = parse::<BTreeMap<String, (String, String)>>(value)?;
            files.iter().fold(to, |to, (field, (name, text))| to.text_file(field, name, text))
        }
        ("errorMsg", Value::String(message)) => to.error_message(message),
        ("errorMsgNoun", Value::String(noun)) => to.error_noun(noun),
        ("globalBeforeSend", Value::Bool(false)) => to.without_before_send(),
        ("globalAfterSend", Value::Bool(false)) => to.without_after_send(),
        ("defaultOptionsUsed", Value::Bool(false)) => to.without_defaults(),
        ("responseType", _) if value == "stream" => to.streaming(),
        _ => shared_on_request(to, &name, value, context)?,
    })
}
