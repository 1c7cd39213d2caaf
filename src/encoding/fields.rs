//! Data as the fields of a query or a form.

use std::collections::BinaryHeap;

use crate::host::{self, Form};
use crate::platform::Text;
use crate::{Error, Result};

pub(crate) const MAX_DEPTH: u32 = 64;

/// How arrays and objects are written in a query or a form. Except in `Json`, an object's keys go
/// in brackets: `a[b]=1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueryFormat {
    /// `a=[1,2]`
    #[default]
    Json,
    /// `a=1&a=2`
    Repeat,
    /// `a[]=1&a[]=2`
    Brackets,
    /// `a[0]=1&a[1]=2`
    Indices,
    /// `a=1,2`
    Comma,
}

pub(crate) struct Field<D> {
    pub(crate) key: String,
    pub(crate) value: D,
    /// The option that it came from, for errors.
    option: &'static str,
    layer: usize,
}

pub(crate) enum Shape<D> {
    /// Left out.
    Absent,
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
pub(crate) trait Data: Sized {
    fn shape(&self) -> Result<Shape<Self>>;
    /// `None` if JSON cannot hold it.
    fn json(&self) -> Result<Option<Text>>;
    /// The payload, if it is a string.
    fn as_text(&self) -> Option<Text>;
}

pub(crate) fn too_deep(option: &str) -> Error {
    Error::usage(format!("`{option}` is cyclic, or nested more than {MAX_DEPTH} deep"))
}

/// The fields of an object, or of a list of `[name, value]` pairs.
pub(crate) fn fields_of<D: Data>(data: &D, option: &'static str) -> Result<Vec<Field<D>>> {
    let entries = match data.shape()? {
        Shape::Absent => Some(Vec::new()),
        Shape::Map(entries) => Some(entries),
        Shape::List(pairs) => pairs.iter().map(split_pair).collect(),
        _ => None,
    };
    let entries =
        entries.ok_or_else(|| Error::invalid(option, "an object to go in a query or a form"))?;
    Ok(entries.into_iter().map(|(key, value)| Field { key, value, option, layer: 0 }).collect())
}

fn split_pair<D: Data>(pair: &D) -> Option<(String, D)> {
    let Ok(Shape::List(items)) = pair.shape() else { return None };
    let [key, value] = items.try_into().ok()?;
    let Ok(Shape::Scalar(key)) = key.shape() else { return None };
    Some((key.into(), value))
}

/// The fields of the layers of `option` and then those of `data`, less any whose name a later layer
/// has too.
pub(crate) fn merge_fields<D: Data>(
    layers: &[D],
    option: &'static str,
    data: Option<&D>,
) -> Result<Vec<Field<D>>> {
    let mut fields = Vec::new();
    for (layer, source) in layers.iter().chain(data).enumerate() {
        let own = fields_of(source, if layer < layers.len() { option } else { "data" })?;
        fields.extend(own.into_iter().map(|field| Field { layer, ..field }));
    }
    if fields.last().is_none_or(|last| last.layer == 0) {
        return Ok(fields);
    }
    // A heap takes far less code than a sort or a hash set. It gives a name's last field first.
    let (mut names, mut is_kept) = (BinaryHeap::new(), vec![true; fields.len()]);
    for (index, field) in fields.iter().enumerate() {
        names.push((field.key.as_str(), index));
    }
    let mut last = None;
    while let Some((name, index)) = names.pop() {
        match last {
            Some((same, layer)) if same == name => is_kept[index] = fields[index].layer == layer,
            _ => last = Some((name, fields[index].layer)),
        }
    }
    let mut is_kept = is_kept.into_iter();
    fields.retain(|_| is_kept.next() == Some(true));
    Ok(fields)
}

pub(crate) fn query_string<D: Data>(fields: &[Field<D>], format: QueryFormat) -> Result<String> {
    let mut form = Form::urlencoded()?;
    write_fields(&mut form, fields, format)?;
    Ok(form.into_query())
}

pub(super) fn write_fields<D: Data>(
    form: &mut Form,
    fields: &[Field<D>],
    format: QueryFormat,
) -> Result<()> {
    for Field { key, value, option, .. } in fields {
        Writer { form, format, root: format!("{option}.{key}") }.write(key, value, 1)?;
    }
    Ok(())
}

struct Writer<'a> {
    form: &'a mut Form,
    format: QueryFormat,
    /// The option and its top-level key, for errors.
    root: String,
}

impl Writer<'_> {
    fn write<D: Data>(&mut self, key: &str, value: &D, depth: u32) -> Result<()> {
        let text = match (self.shape(value, depth)?, self.format) {
            (Shape::Absent, _) => return Ok(()),
            (Shape::File(file), _) if self.form.is_multipart() => {
                return self.form.add_file(key, &file);
            }
            (Shape::Scalar(text), _) => text,
            (Shape::File(_) | Shape::Unwritable, _) | (_, QueryFormat::Json) => {
                self.json(value, depth)?
            }
            (Shape::Map(fields), _) => {
                for (name, field) in &fields {
                    self.write(&format!("{key}[{name}]"), field, depth + 1)?;
                }
                return Ok(());
            }
            (Shape::List(items), QueryFormat::Comma) if !items.is_empty() => {
                self.join(&items, depth + 1)?
            }
            (Shape::List(items), format) => {
                for (index, item) in items.iter().enumerate() {
                    let key = match format {
                        QueryFormat::Brackets => format!("{key}[]"),
                        QueryFormat::Indices => format!("{key}[{index}]"),
                        _ => key.into(),
                    };
                    self.write(&key, item, depth + 1)?;
                }
                return Ok(());
            }
        };
        self.form.add_text(key, &text)
    }

    fn join<D: Data>(&self, items: &[D], depth: u32) -> Result<Text> {
        let mut texts = Vec::new();
        for item in items {
            texts.push(String::from(match self.shape(item, depth)? {
                Shape::Absent => continue,
                Shape::Scalar(text) => text,
                _ => self.json(item, depth)?,
            }));
        }
        Ok(texts.join(",").as_str().into())
    }

    fn json<D: Data>(&self, value: &D, depth: u32) -> Result<Text> {
        self.check_nested(value, depth)?;
        value.json()?.ok_or_else(|| self.unwritable())
    }

    /// Refuses what JSON text would lose or never finish.
    fn check_nested<D: Data>(&self, value: &D, depth: u32) -> Result<()> {
        match self.shape(value, depth)? {
            Shape::Absent | Shape::Scalar(_) => Ok(()),
            Shape::Unwritable => Err(self.unwritable()),
            Shape::File(_) => {
                Err(Error::usage(format!("`{}` holds a file, which belongs in `files`", self.root)))
            }
            Shape::List(items) => {
                items.iter().try_for_each(|item| self.check_nested(item, depth + 1))
            }
            Shape::Map(fields) => {
                fields.iter().try_for_each(|(_, field)| self.check_nested(field, depth + 1))
            }
        }
    }

    fn shape<D: Data>(&self, value: &D, depth: u32) -> Result<Shape<D>> {
        if depth > MAX_DEPTH { Err(too_deep(&self.root)) } else { value.shape() }
    }

    fn unwritable(&self) -> Error {
        Error::usage(format!("`{}` cannot be written in a query or a form", self.root))
    }
}
