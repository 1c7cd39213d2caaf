//! The request that goes to a signed URL.

use super::BucketOperation::PutObject;
use super::answer::SignedUrl;
use super::operations::PartBody;
use super::{SignRequest, s3};
use crate::features::auth::Presigned;
use crate::host::{File, Form, body};
use crate::pipeline::{Activity, MindsMethod, Observers};
use crate::transfer::signature::is_signed;
use crate::transfer::trust::{Trust, withhold_credentials};
use crate::{Request, Result};

pub(super) const CONTENT_MD5: &str = "Content-MD5";
const CONTENT_TYPE: &str = "Content-Type";

pub(super) fn make(
    pattern: &Request,
    trust: &Trust,
    asked: &SignRequest,
    signed: &SignedUrl,
    content: &Option<PartBody>,
) -> Result<Request> {
    let (SignedUrl { url, headers, fields }, mut request) = (signed, pattern.clone());
    let is_form = !fields.is_empty();
    if !trust.trusts_signed(url) {
        withhold_credentials(&mut request);
    } else if is_form || is_signed(url) {
        // The one exception to the trust in an origin.
        request.headers.remove("Authorization");
        request.extensions.insert(Presigned);
    }
    request.url.clone_from(url);
    request.method = if is_form { "POST".into() } else { asked.method.clone() };
    request.headers.remove(CONTENT_TYPE);
    if let Some(parts) = &asked.parts {
        request.headers.set(CONTENT_TYPE, "application/xml")?;
        request.body = body::from_text(s3::completion(parts).as_str().into());
    } else if let Some(mime) = asked.content_type.as_ref().filter(|_| !is_form) {
        request.headers.set(CONTENT_TYPE, mime)?;
    } else if request.is_get_or_head() {
        request.init.avoid_cache();
    }
    headers.iter().try_for_each(|(name, value)| request.headers.set(name, value))?;
    if signed.success_url().is_some() {
        // That redirect is the bucket's answer, whatever the page behind it says.
        request.init.stop_at_redirects();
    } else if asked.operation == PutObject {
        request.extensions.insert(MindsMethod);
    }
    if let Some(content) = content {
        add_content(&mut request, content, fields)?;
    }
    Ok(request)
}

fn add_content(
    request: &mut Request,
    content: &PartBody,
    fields: &[(String, String)],
) -> Result<()> {
    let PartBody { file, progress, .. } = content;
    request.body = match fields {
        [] => file.clone().into_body(),
        fields => policy_form(fields, file)?,
    };
    let progress = progress.clone();
    Observers::add(request, move |activity| match activity {
        Activity::Sending { loaded, .. } => progress.reach(loaded),
        _ => Ok(()),
    });
    Ok(())
}

/// S3 ignores any field after the file.
fn policy_form(fields: &[(String, String)], file: &File) -> Result<body::RequestBody> {
    let mut form = Form::multipart()?;
    for (name, value) in fields {
        form.add_text(name, &value.as_str().into())?;
    }
    form.add_file("file", file)?;
    Ok(form.into_body())
}
