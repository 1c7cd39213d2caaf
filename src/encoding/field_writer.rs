//! Writes fields into a query or a form.

use super::fields::{Data, Field, MAX_DEPTH, QueryFormat, Shape, too_deep};
use crate::host::Form;
use crate::model::Allowance;
use crate::platform::Text;
use crate::{Error, Result};

/// What a list or an object counts for beside its contents, since a look at one takes that much longer.
const CONTAINER_VALUES: usize = 5;

pub(crate) fn query_string<D: Data>(fields: &[Field<D>], format: QueryFormat) -> Result<String> {
    let mut form = Form::urlencoded()?;
    Writer::new(&mut form, format, true).write_all(fields)?;
    Ok(form.into_query())
}

pub(super) fn write_form<D: Data>(
    form: &mut Form,
    fields: &[Field<D>],
    format: QueryFormat,
) -> Result<()> {
    Writer::new(form, format, false).write_all(fields)
}

struct Writer<'a> {
    form: &'a mut Form,
    format: QueryFormat,
    /// The option and its top-level key, for errors.
    root: String,
    /// The values of a form count as a body, which may be of any size.
    is_query: bool,
    text: Allowance,
    fields: Allowance,
    values: Allowance,
}

impl<'a> Writer<'a> {
    fn new(form: &'a mut Form, format: QueryFormat, is_query: bool) -> Self {
        let (text, fields, values) = (Allowance::TEXT, Allowance::FIELDS, Allowance::VALUES);
        Self { form, format, root: String::new(), is_query, text, fields, values }
    }

    fn write_all<D: Data>(&mut self, fields: &[Field<D>]) -> Result<()> {
        for Field { key, value, option, .. } in fields {
            self.root = format!("{option}.{key}");
            self.write(key, value, 1)?;
        }
        Ok(())
    }

    fn write<D: Data>(&mut self, key: &str, value: &D, depth: u32) -> Result<()> {
        self.fields.spend(1, &self.root)?;
        self.text.spend(key.len(), &self.root)?;
        let text = match (self.shape(value, depth)?, self.format) {
            (Shape::Absent, _) => return Ok(()),
            (Shape::File(file), _) if self.form.is_multipart() => {
                return self.form.add_file(key, &file);
            }
            (Shape::Scalar(text), _) => text,
            (shape @ (Shape::File(_) | Shape::Unwritable), _) | (shape, QueryFormat::Json) => {
                self.json(value, shape, depth)?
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
                self.fields.check(items.len(), &self.root)?;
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

    fn join<D: Data>(&mut self, items: &[D], depth: u32) -> Result<Text> {
        let mut joined = String::new();
        for item in items {
            let text = match self.shape(item, depth)? {
                Shape::Absent => continue,
                Shape::Scalar(text) => text,
                shape => self.json(item, shape, depth)?,
            };
            Allowance::TEXT.check(joined.len() + text.len(), &self.root)?;
            joined += ",";
            joined += &String::from(text);
        }
        Ok(joined.get(1..).unwrap_or_default().into())
    }

    fn json<D: Data>(&mut self, value: &D, shape: Shape<D>, depth: u32) -> Result<Text> {
        self.check_nested(shape, depth)?;
        value.json()?.ok_or_else(|| self.unwritable())
    }

    /// Refuses what JSON text would lose or never finish.
    fn check_nested<D: Data>(&mut self, shape: Shape<D>, depth: u32) -> Result<()> {
        let mut check = |child: &D| {
            let shape = self.shape(child, depth + 1)?;
            self.check_nested(shape, depth + 1)
        };
        match shape {
            Shape::Absent | Shape::Scalar(_) => Ok(()),
            Shape::List(items) => items.iter().try_for_each(check),
            Shape::Map(fields) => fields.iter().try_for_each(|(_, field)| check(field)),
            Shape::Unwritable => Err(self.unwritable()),
            Shape::File(_) => {
                Err(Error::usage(format!("`{}` holds a file, which belongs in `files`", self.root)))
            }
        }
    }

    fn shape<D: Data>(&mut self, value: &D, depth: u32) -> Result<Shape<D>> {
        if depth > MAX_DEPTH {
            return Err(too_deep(&self.root));
        }
        let shape = value.shape(&self.root)?;
        let (values, text) = match &shape {
            Shape::Scalar(text) => (0, text.len()),
            Shape::List(items) => (items.len() + CONTAINER_VALUES, 0),
            Shape::Map(fields) => {
                (fields.len() + CONTAINER_VALUES, fields.iter().map(|(key, _)| key.len()).sum())
            }
            _ => (0, 0),
        };
        self.values.spend(values, &self.root)?;
        self.text.spend(if self.is_query { text } else { 0 }, &self.root)?;
        Ok(shape)
    }

    fn unwritable(&self) -> Error {
        Error::usage(format!("`{}` cannot be written in a query or a form", self.root))
    }
}
