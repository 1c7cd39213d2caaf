//! Data as the fields of a query or a form.

use wasm_bindgen::JsValue;

use crate::error::concat;
use crate::platform::{Value, construct, list, name, number_text, push};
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
}

pub(crate) type Fields<D> = Vec<Field<D>>;

pub(crate) enum Shape<D> {
    /// Left out.
    Absent,
    /// A primitive, for the platform to turn into text.
    Scalar(JsValue),
    #[cfg_attr(not(feature = "js"), expect(dead_code))]
    File(JsValue),
    List(Vec<D>),
    Map(Vec<(String, D)>),
}

/// A caller's payload: a JavaScript value, or the JSON that serde made.
pub(crate) trait Data: Sized {
    fn shape(&self) -> Result<Shape<Self>>;
    /// As a JavaScript string.
    fn json(&self) -> Result<JsValue>;
}

pub(crate) fn too_deep(option: &str) -> Error {
    Error::usage(&["`", option, "` is cyclic, or nested more than 64 deep"])
}

/// The fields of an object, or of a list of `[name, value]` pairs.
pub(crate) fn fields_of<D: Data>(data: &D, option: &'static str) -> Result<Fields<D>> {
    let invalid = || Error::invalid(option, "an object to go in a query or a form");
    let mut fields = Vec::new();
    match data.shape().map_err(|error| error.explained_as(invalid()))? {
        Shape::Absent => {}
        Shape::Map(entries) => {
            for (key, value) in entries {
                fields.push(Field { key, value, option });
            }
        }
        Shape::List(pairs) => {
            for pair in &pairs {
                let (key, value) = split_pair(pair).ok_or_else(invalid)?;
                fields.push(Field { key, value, option });
            }
        }
        _ => return Err(invalid()),
    }
    Ok(fields)
}

fn split_pair<D: Data>(pair: &D) -> Option<(String, D)> {
    let Ok(Shape::List(mut items)) = pair.shape() else { return None };
    let value = items.pop()?;
    let [key] = &*items else { return None };
    let Ok(Shape::Scalar(key)) = key.shape() else { return None };
    Some((key.as_string()?, value))
}

/// Adds `later` to `fields`, in place of those with the same names.
pub(crate) fn merge_fields<D>(fields: &mut Fields<D>, later: Fields<D>) -> Result<()> {
    let earlier = std::mem::take(fields);
    if !earlier.is_empty() {
        let replaced = construct("Set", list![])?;
        for Field { key, .. } in &later {
            replaced.call("add", list![key]);
        }
        for field in earlier {
            if !replaced.call("has", list![&field.key]).is_truthy() {
                fields.push(field);
            }
        }
    }
    for field in later {
        fields.push(field);
    }
    Ok(())
}

pub(crate) fn query_string<D: Data>(fields: &Fields<D>, format: QueryFormat) -> Result<String> {
    Ok(write_fields("URLSearchParams", fields, format)?.call("toString", list![]).text())
}

/// A new `URLSearchParams` or `FormData` that holds `fields`.
pub(super) fn write_fields<D: Data>(
    class: &'static str,
    fields: &Fields<D>,
    format: QueryFormat,
) -> Result<JsValue> {
    let target = construct(class, list![])?;
    for Field { key, value, option } in fields {
        let root = &concat(&[option, ".", key]);
        let writer = Writer { target: &target, takes_files: class == "FormData", format, root };
        writer.write(key, value, 1)?;
    }
    Ok(target)
}

struct Writer<'a> {
    target: &'a JsValue,
    takes_files: bool,
    format: QueryFormat,
    /// The option and its top-level key, for errors.
    root: &'a str,
}

impl Writer<'_> {
    fn write<D: Data>(&self, key: &str, value: &D, depth: u32) -> Result<()> {
        let text = match (self.shape(value, depth)?, self.format) {
            (Shape::Absent, _) => return Ok(()),
            (Shape::File(file), _) if self.takes_files => file,
            (Shape::Scalar(text), _) => text,
            (Shape::File(_), _) | (_, QueryFormat::Json) => self.json(value, depth)?,
            (Shape::Map(fields), _) => {
                for (name, field) in &fields {
                    self.write(&concat(&[key, "[", name, "]"]), field, depth + 1)?;
                }
                return Ok(());
            }
            (Shape::List(items), QueryFormat::Comma) if !items.is_empty() => {
                self.join(&items, depth + 1)?
            }
            (Shape::List(items), format) => {
                for (index, item) in items.iter().enumerate() {
                    let key = match format {
                        QueryFormat::Brackets => concat(&[key, "[]"]),
                        QueryFormat::Indices => {
                            concat(&[key, "[", &number_text(index as f64), "]"])
                        }
                        _ => key.into(),
                    };
                    self.write(&key, item, depth + 1)?;
                }
                return Ok(());
            }
        };
        self.target.try_call("append", list![key, &text]).map(drop)
    }

    fn join<D: Data>(&self, items: &[D], depth: u32) -> Result<JsValue> {
        let texts = list![];
        for item in items {
            let text = match self.shape(item, depth)? {
                Shape::Absent => continue,
                Shape::Scalar(text) => text,
                _ => self.json(item, depth)?,
            };
            push(&texts, &text);
        }
        texts.try_call("join", list![name(",")])
    }

    fn json<D: Data>(&self, value: &D, depth: u32) -> Result<JsValue> {
        self.check_nested(value, depth)?;
        value.json().map_err(|error| error.explained_as(self.unwritable()))
    }

    /// Refuses what JSON text would lose or never finish.
    fn check_nested<D: Data>(&self, value: &D, depth: u32) -> Result<()> {
        match self.shape(value, depth)? {
            Shape::File(_) => {
                Err(Error::usage(&["`", self.root, "` holds a file, which belongs in `files`"]))
            }
            Shape::List(items) => {
                items.iter().try_for_each(|item| self.check_nested(item, depth + 1))
            }
            Shape::Map(fields) => {
                fields.iter().try_for_each(|(_, field)| self.check_nested(field, depth + 1))
            }
            _ => Ok(()),
        }
    }

    fn shape<D: Data>(&self, value: &D, depth: u32) -> Result<Shape<D>> {
        if depth > MAX_DEPTH {
            return Err(too_deep(self.root));
        }
        value.shape().map_err(|error| error.explained_as(self.unwritable()))
    }

    fn unwritable(&self) -> Error {
        Error::usage(&["`", self.root, "` cannot be written in a query or a form"])
    }
}
