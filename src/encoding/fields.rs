//! Data as the fields of a query or a form, and the merging of those.

use std::mem::take;

use crate::host::{KeySet, Text};
use crate::message::InputLimit;
use crate::{Error, Result, host};

pub(crate) const MAX_DEPTH: u32 = 64;

/// How lists and structs are written in a query or a form. A value that a format cannot tell from
/// another, such as a list of lists in `Repeat`, is an error of the kind `Usage`.
///
/// axum-extra and serde_qs 1 read `Repeat`. serde_qs reads `Indices` when it decodes brackets, as it does
/// with `use_form_encoding`, or in non-strict mode before version 1. The `Query` and `Form` of axum
/// itself and of actix-web use serde_urlencoded, which cannot fill a `Vec` in any format. Use
/// axum-extra's, or take a string and split it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueryFormat {
    /// `a=[1,2]` and `b={"c":3}`
    #[default]
    Json,
    /// `a=1&a=2` and `b[c]=3`
    Repeat,
    /// `a[]=1&a[]=2` and `b[c]=3`
    Brackets,
    /// `a[0]=1&a[1]=2` and `b[c]=3`. Lists may hold lists and structs.
    Indices,
    /// `a=1,2` and `b=c,3`, as OpenAPI's `explode: false`
    Comma,
    /// `a=1&a=2` and `c=3`, as OpenAPI's `explode: true`
    Explode,
}

pub(crate) struct Field<D> {
    pub(crate) key: String,
    pub(crate) value: D,
    /// The option that it came from, for errors.
    pub(super) option: &'static str,
}

pub(crate) enum Shape<D> {
    /// Left out.
    Absent,
    /// Left out too, except in the format `Json`.
    #[cfg_attr(any(native_host, not(feature = "js-core")), expect(dead_code))]
    Null,
    Scalar(Text),
    List(Vec<D>),
    Map(Vec<(String, D)>),
    #[cfg_attr(any(native_host, not(feature = "js-core")), expect(dead_code))]
    File(host::File),
    /// No field can hold it.
    Unwritable,
}

/// A caller's payload: a JavaScript value, or the JSON that serde made. An error is the caller's
/// own, such as that of a getter.
pub(crate) trait Data: Clone {
    /// `name` is what an error calls it.
    fn shape(&self, name: &str) -> Result<Shape<Self>>;
    /// `None` if JSON cannot hold it.
    fn json(&self) -> Result<Option<Text>>;
    /// The payload, if it is a string.
    fn as_text(&self) -> Option<Text>;
    /// Or `undefined`.
    fn is_null(&self) -> bool;
}

pub(crate) fn too_deep(option: &str) -> Error {
    Error::usage(format!("`{option}` is cyclic, or nested more than {MAX_DEPTH} deep"))
}

/// The fields of an object, or of a list of `[name, value]` pairs.
pub(crate) fn fields_of<D: Data>(data: &D, option: &'static str) -> Result<Vec<Field<D>>> {
    let mut fields = Vec::new();
    let invalid = || Error::invalid(option, "an object to go in a query or a form");
    let mut add = |key, value: &D| fields.push(Field { key, value: value.clone(), option });
    match &mut data.shape(option)? {
        Shape::Absent => {}
        Shape::Map(entries) => entries.iter_mut().for_each(|(key, value)| add(take(key), value)),
        Shape::List(pairs) => {
            InputLimit::FIELDS.check(pairs.len(), option)?;
            let mut names = InputLimit::TEXT;
            for pair in pairs {
                let (key, value) = split_pair(pair, option).ok_or_else(invalid)?;
                names.spend(key.len(), option)?;
                add(key.into(), &value);
            }
        }
        _ => return Err(invalid()),
    }
    Ok(fields)
}

fn split_pair<D: Data>(pair: &D, option: &str) -> Option<(Text, D)> {
    let Ok(Shape::List(items)) = &pair.shape(option) else { return None };
    let [key, value] = &**items else { return None };
    let Ok(Shape::Scalar(key)) = &key.shape(option) else { return None };
    Some((key.clone(), value.clone()))
}

/// The fields of `layers` and then `last`, less any whose name a later one of those has too.
pub(crate) fn merge_fields<D: Data>(
    layers: &[D],
    option: &'static str,
    last: Vec<Field<D>>,
) -> Result<Vec<Field<D>>> {
    let (mut later, mut taken) = (vec![last], KeySet::default());
    for layer in layers.iter().rev() {
        taken.extend(later.last().into_iter().flatten().map(|field| &field.key));
        let mut fields = fields_of(layer, option)?;
        fields.retain(|field| !taken.contains(&field.key));
        later.push(fields);
    }
    let mut merged = Vec::new();
    later.iter_mut().rev().for_each(|fields| merged.append(fields));
    Ok(merged)
}
