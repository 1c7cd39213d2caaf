//! The parameters that a client and a call give, as one query.

use super::field_writer::query_string;
use super::fields::{Data, Field, QueryFormat, fields_of, merge_fields};
use crate::Result;
use crate::message::url;
use crate::sync::hook;

pub(crate) struct Query<D> {
    /// A later one replaces the names that it has.
    layers: Vec<D>,
    /// They replace names as one last layer does, together with the call's `data`.
    additions: Vec<D>,
    /// A pointer, so that an app which has no layers is 0.8 KB smaller.
    merge: fn(&[D], &'static str, Vec<Field<D>>) -> Result<Vec<Field<D>>>,
    /// What the call gave itself, which a face may have merged into the layers.
    pub(crate) own: Vec<D>,
    pub(crate) format: QueryFormat,
    /// Gives the format of a parameter that has one of its own.
    pub(crate) param_format: Option<hook!(Fn(&str) -> Result<Option<QueryFormat>>)>,
    /// Writes the other parameters, in place of `format`.
    pub(crate) write: Option<hook!(Fn(&[Field<D>]) -> Result<String>)>,
}

impl<D: Data> Query<D> {
    pub(super) fn new() -> Self {
        let (layers, additions, own, format, param_format, write) = Default::default();
        Self { layers, additions, merge: |_, _, last| Ok(last), own, format, param_format, write }
    }

    pub(crate) fn add_layer(&mut self, params: D) {
        self.layers.push(params);
        self.merge = merge_fields;
    }

    /// Adds to what the call has given before, and replaces only the client's.
    pub(crate) fn add_own(&mut self, params: D) {
        self.additions.push(params.clone());
        self.own.push(params);
    }

    pub(crate) fn has_layers(&self) -> bool {
        !self.layers.is_empty()
    }

    pub(super) fn drop_defaults(&mut self) {
        (self.layers, self.additions) = (Vec::new(), self.own.clone());
    }

    /// `option` is what the face calls the parameters.
    pub(super) fn text(&self, data: Option<&D>, option: &'static str) -> Result<String> {
        let last = all_fields(&self.additions, data, option)?;
        self.text_of((self.merge)(&self.layers, option, last)?)
    }

    /// What the call's own parameters and `data` alone make.
    pub(super) fn own_text(&self, data: Option<&D>, option: &'static str) -> Result<String> {
        self.text_of(all_fields(&self.own, data, option)?)
    }

    fn text_of(&self, fields: Vec<Field<D>>) -> Result<String> {
        let own_format = |name: &str| self.param_format.as_ref().map_or(Ok(None), |of| of(name));
        let format_of = |name: &str| Ok(own_format(name)?.unwrap_or(self.format));
        let Some(write) = &self.write else { return query_string(&fields, &format_of) };
        let (mut named, mut others) = (Vec::new(), Vec::new());
        for field in fields {
            if own_format(&field.key)?.is_some() { &mut named } else { &mut others }.push(field);
        }
        let others = if others.is_empty() { String::new() } else { write(&others)? };
        Ok(url::join_queries(&others, &query_string(&named, &format_of)?))
    }
}

fn all_fields<D: Data>(
    params: &[D],
    data: Option<&D>,
    option: &'static str,
) -> Result<Vec<Field<D>>> {
    let mut fields = Vec::new();
    for (source, option) in params.iter().map(|it| (it, option)).chain(data.map(|it| (it, "data")))
    {
        fields.append(&mut fields_of(source, option)?);
    }
    Ok(fields)
}
