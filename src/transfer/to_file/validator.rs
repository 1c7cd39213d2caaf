//! What is stored beside a partial file, to tell later which file its bytes are of.

use serde::{Deserialize, Serialize};

use crate::transfer::md5::Md5;
use crate::transfer::signature::without_signature;
use crate::transfer::version::Version;
use crate::{Request, Response};

const FORMAT: u32 = 1;

/// Addresses are stored as digests, since a query may hold a token.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredValidator {
    version: u32,
    /// The address that was asked for.
    url: String,
    /// The address that answered, after redirects.
    resource: String,
    etag: Option<String>,
    last_modified: Option<String>,
    length: Option<u64>,
}

impl StoredValidator {
    /// `None` if the body of `response` could not be continued.
    pub(super) fn encode(request: &Request, response: &Response) -> Option<Vec<u8>> {
        let Version { etag, last_modified, length, .. } = Version::of(response, None)?;
        let (url, resource) = (digest(&request.url), digest(&response.url()));
        serde_json::to_vec(&Self { version: FORMAT, url, resource, etag, last_modified, length })
            .ok()
    }

    /// `None` if it is damaged or of another format, or cannot be that of so many bytes.
    pub(super) fn decode(bytes: &[u8], kept_length: u64) -> Option<Self> {
        serde_json::from_slice(bytes).ok().filter(|stored: &Self| {
            stored.version == FORMAT
                && (stored.etag.is_some() || stored.last_modified.is_some())
                && (1..=stored.length.unwrap_or(u64::MAX)).contains(&kept_length)
        })
    }

    pub(super) fn was_asked_by(&self, request: &Request) -> bool {
        self.url == digest(&request.url)
    }

    /// The file's length, if `response` has the same file from `start` on.
    pub(super) fn continued_by(&self, response: &Response, start: u64) -> Option<u64> {
        let version = Version {
            resource: without_signature(&response.url()),
            etag: self.etag.clone(),
            last_modified: self.last_modified.clone(),
            first_byte: 0,
            length: self.length,
            is_length_sure: true,
            is_obscured: false,
        };
        version.continued_by(response, start).filter(|_| self.resource == digest(&response.url()))
    }
}

fn digest(url: &str) -> String {
    Md5::of_text(&without_signature(url)).hex()
}
