//! What the app's `sign` is asked.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// An operation of S3's API, under S3's own name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum BucketOperation {
    /// Sends a file in one request.
    PutObject,
    /// Begins an upload in parts.
    CreateMultipartUpload,
    /// Sends one part.
    UploadPart,
    /// Asks which parts the bucket has.
    ListParts,
    /// Joins the parts into the object.
    CompleteMultipartUpload,
    /// Deletes the upload and its parts.
    AbortMultipartUpload,
    /// Asks whether an upload whose last answer was lost or hidden has become the object.
    HeadObject,
}

/// What a [`Bucket`](crate::Bucket) wants signed. As JSON its keys are in camel case, just as the
/// npm package sends them, so one endpoint serves both.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SignRequest {
    /// The operation.
    pub operation: BucketOperation,
    /// Its HTTP method.
    pub method: String,
    /// The key that the upload was given, or that an earlier answer gave.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub key: Option<String>,
    /// That of the [`Upload`](crate::Upload). As JSON it is an object.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[serde(serialize_with = "write_pairs", deserialize_with = "read_pairs")]
    pub metadata: Vec<(String, String)>,
    /// For the operations on an upload that exists.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upload_id: Option<String>,
    /// For `UploadPart`, from 1 to 10,000.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part_number: Option<u16>,
    /// For each page of `ListParts` after the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part_number_marker: Option<u16>,
    /// For `PutObject` and `CreateMultipartUpload`, if the file has a type.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub content_type: Option<String>,
    /// The bytes of the file for those two, and of the part for `UploadPart`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<u64>,
    /// For `PutObject` and `UploadPart`: the MD5 of those bytes, in base64 as `Content-MD5` has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub md5: Option<String>,
    /// For `CompleteMultipartUpload`, in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parts: Option<Vec<CompletedPart>>,
}

/// A part that the bucket has. As JSON it has S3's own keys, `PartNumber` and `ETag`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CompletedPart {
    /// From 1.
    #[serde(rename = "PartNumber")]
    pub part_number: u16,
    /// With its quotes.
    #[serde(rename = "ETag")]
    pub etag: String,
    /// Those of an upload that was created with a checksum algorithm, under keys such as `ChecksumCRC32`.
    #[serde(flatten, serialize_with = "write_pairs", deserialize_with = "read_pairs")]
    pub checksums: Vec<(String, String)>,
}

fn write_pairs<S: Serializer>(pairs: &[(String, String)], to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

fn read_pairs<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<(String, String)>, D::Error> {
    Ok(BTreeMap::deserialize(from)?.into_iter().collect())
}

impl CompletedPart {
    pub(super) fn new(part_number: u16, etag: String) -> Self {
        Self { part_number, etag, checksums: Vec::new() }
    }
}

impl SignRequest {
    pub(super) fn new(operation: BucketOperation, upload_id: Option<String>) -> Self {
        use BucketOperation::*;
        let method = match operation {
            PutObject | UploadPart => "PUT",
            CreateMultipartUpload | CompleteMultipartUpload => "POST",
            ListParts => "GET",
            AbortMultipartUpload => "DELETE",
            HeadObject => "HEAD",
        };
        Self {
            operation,
            method: method.into(),
            key: None,
            metadata: Vec::new(),
            upload_id,
            part_number: None,
            part_number_marker: None,
            content_type: None,
            size: None,
            md5: None,
            parts: None,
        }
    }
}
