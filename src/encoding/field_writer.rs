//! Writes fields into a query or a form.

use super::fields::{Data, Field, MAX_DEPTH, QueryFormat, Shape, too_deep};
use crate::host::{Form, KeySet, Text};
use crate::message::InputLimit;
use crate::{Error, Result};

/// What a list or an object counts for beside its contents, since a look at one takes that much longer.
const CONTAINER_VALUES: usize = 5;

const NESTED: &str =
    "is nested in a way that its format cannot tell from another. Use the format `indices`";

pub(super) fn query_string<D: Data>(
    fields: &[Field<D>],
    format_of: &dyn Fn(&str) -> Result<QueryFormat>,
) -> Result<String> {
    if fields.is_empty() {
        return Ok(String::new());
    }
    let mut form = Form::urlencoded()?;
    Writer::new(&mut form, true).write_all(fields, format_of)?;
    Ok(form.into_query())
}

pub(super) fn write_form<D: Data>(
    form: &mut Form,
    fields: &[Field<D>],
    format: QueryFormat,
) -> Result<()> {
    Writer::new(form, false).write_all(fields, &|_| Ok(format))
}

struct Writer<'a> {
    form: &'a mut Form,
    /// That of the field that is being written.
    format: QueryFormat,
    /// Its option and its key, for errors.
    root: String,
    /// The values of a form count as a body, which may be of any size.
    is_query: bool,
    /// How many pairs the form has.
    written: usize,
    text: InputLimit,
    fields: InputLimit,
    values: InputLimit,
}

impl<'a> Writer<'a> {
    fn new(form: &'a mut Form, is_query: bool) -> Self {
        let (text, fields, values) = (InputLimit::TEXT, InputLimit::FIELDS, InputLimit::VALUES);
        let (format, root, written) = Default::default();
        Self { form, format, root, is_query, written, text, fields, values }
    }

    fn write_all<D: Data>(
        &mut self,
        fields: &[Field<D>],
        format_of: &dyn Fn(&str) -> Result<QueryFormat>,
    ) -> Result<()> {
        let mut names = None;
        for Field { key, value, option } in fields {
            (self.root, self.format) = (format!("{option}.{key}"), format_of(key)?);
            match self.shape(value, 1)? {
                Shape::Map(entries) if self.format == QueryFormat::Explode => {
                    let given = fields.iter().filter(|field| !field.value.is_null());
                    let names = names.get_or_insert_with(|| given.map(|it| &it.key).collect());
                    self.explode(key, &entries, names)?;
                }
                shape => self.write(key, value, shape, 1)?,
            }
        }
        Ok(())
    }

    /// Makes a field of each entry of the object `key`. `names` are those that other fields have.
    fn explode<D: Data>(
        &mut self,
        key: &str,
        entries: &[(String, D)],
        names: &mut KeySet,
    ) -> Result<()> {
        names.remove(key);
        let given = || entries.iter().filter(|(_, value)| !value.is_null());
        for (name, value) in given() {
            if names.contains(name) {
                return Err(self.refusal(&format!("has `{name}`, and so has another field")));
            }
            self.write_entry(name, name, value, 2)?;
        }
        names.extend(given().map(|(name, _)| name));
        Ok(())
    }

    fn write<D: Data>(&mut self, key: &str, value: &D, shape: Shape<D>, depth: u32) -> Result<()> {
        self.fields.spend(1, &self.root)?;
        self.text.spend(key.len(), &self.root)?;
        match (shape, self.format) {
            (Shape::Null, QueryFormat::Json) => self.add(key, &["null".into()]),
            (Shape::Absent | Shape::Null, _) => Ok(()),
            (Shape::File(file), _) if self.form.is_multipart() => {
                self.written += 1;
                self.form.add_file(key, &file)
            }
            (Shape::Scalar(text), _) => self.add(key, &[text]),
            (shape @ (Shape::File(_) | Shape::Unwritable), _) | (shape, QueryFormat::Json) => {
                let json = self.json(value, shape, depth)?;
                self.add(key, &[json])
            }
            (Shape::List(items), QueryFormat::Comma) => {
                self.join(key, &mut items.iter().map(|item| (None, item)))
            }
            (Shape::Map(entries), QueryFormat::Comma) => {
                self.join(key, &mut entries.iter().map(|(name, value)| (Some(&**name), value)))
            }
            (Shape::List(items), _) => self.write_items(key, &items, depth + 1),
            (Shape::Map(entries), _) => entries.iter().try_for_each(|(name, value)| {
                self.write_entry(&format!("{key}[{name}]"), name, value, depth + 1)
            }),
        }
    }

    /// `name` is the part of `key` that the entry adds, which must not pass for further nesting.
    fn write_entry<D: Data>(&mut self, key: &str, name: &str, value: &D, depth: u32) -> Result<()> {
        if name.is_empty() || name.bytes().any(|byte| matches!(byte, b'[' | b']')) {
            return Err(self.refusal("has a key that is empty or holds a bracket"));
        }
        let shape = self.shape(value, depth)?;
        self.write(key, value, shape, depth)
    }

    fn write_items<D: Data>(&mut self, key: &str, items: &[D], depth: u32) -> Result<()> {
        self.fields.check(items.len(), &self.root)?;
        for (index, item) in items.iter().enumerate() {
            let (shape, before) = (self.shape(item, depth)?, self.written);
            let is_nested = matches!(shape, Shape::List(_) | Shape::Map(_));
            let key = match self.format {
                QueryFormat::Indices => format!("{key}[{index}]"),
                // Nothing would say where one item ends and the next begins.
                _ if is_nested => return Err(self.refusal(NESTED)),
                QueryFormat::Brackets => format!("{key}[]"),
                _ => key.into(),
            };
            self.write(&key, item, shape, depth)?;
            if is_nested && self.written == before {
                return Err(
                    self.refusal("has an empty list or object as an item, which would be lost")
                );
            }
        }
        Ok(())
    }

    /// Writes values, each after its name if it has one, with commas between them.
    fn join<D: Data>(
        &mut self,
        key: &str,
        values: &mut dyn Iterator<Item = (Option<&str>, &D)>,
    ) -> Result<()> {
        let mut texts = Vec::new();
        for (name, value) in values {
            let text = match self.shape(value, 2)? {
                Shape::Absent | Shape::Null => continue,
                Shape::Scalar(text) => text,
                Shape::List(_) | Shape::Map(_) => return Err(self.refusal(NESTED)),
                shape => self.json(value, shape, 2)?,
            };
            texts.extend(name.map(Text::from));
            texts.push(text);
        }
        if self.form.is_multipart() && texts.iter().any(|text| text.contains(",")) {
            return Err(self.refusal("has an item with a comma, which a part cannot escape"));
        }
        self.add(key, &texts)
    }

    fn add(&mut self, key: &str, texts: &[Text]) -> Result<()> {
        self.written += usize::from(!texts.is_empty());
        match texts {
            [] => Ok(()),
            [text] => self.form.add_text(key, text),
            texts => self.form.add_joined(key, texts),
        }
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
            Shape::Absent | Shape::Null | Shape::Scalar(_) => Ok(()),
            Shape::List(items) => items.iter().try_for_each(check),
            Shape::Map(fields) => fields.iter().try_for_each(|(_, field)| check(field)),
            Shape::Unwritable => Err(self.unwritable()),
            Shape::File(_) => Err(self.refusal("holds a file, which belongs in `files`")),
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
        self.refusal("cannot be written in a query or a form")
    }

    fn refusal(&self, reason: &str) -> Error {
        Error::usage(format!("`{}` {reason}", self.root))
    }
}
