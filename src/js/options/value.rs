//! One option, as the type that it must have.

use std::time::Duration;

use js_sys::{Function, JsString};
use wasm_bindgen::prelude::*;

use super::objects::{has_named_keys, is_array, option_of};
use crate::host::web::clock::from_milliseconds;
use crate::host::web::error::OrThrown;
use crate::host::web::value::exists;
use crate::js::hook::Hook;
#[cfg(feature = "js")]
use crate::js::inspect;
use crate::js::inspect::{to_text, to_text_within};
#[cfg(feature = "js")]
use crate::message::text::after_last;
use crate::message::{InputLimit, TimeLimit};
use crate::{Error, Result};

/// A string or `URL` as text.
pub(crate) fn url_text(url: &JsValue, option: &str) -> Result<String> {
    let text = if url.is_string() { Ok(url.clone()) } else { option_of(url, "href") };
    let text = text.ok().and_then(|text| text.dyn_into::<JsString>().ok());
    let text = text.ok_or_else(|| Error::invalid(option, "a string or a URL"))?;
    let is_data = text.starts_with("data:", 0);
    to_text_within(
        &mut if is_data { InputLimit::DATA_URL } else { InputLimit::TEXT },
        &text,
        option,
    )
}

/// `undefined`, `null` and `false` mean that it is off. Its readers then give `None`.
pub(crate) struct OptionValue {
    name: &'static str,
    pub(crate) value: JsValue,
}

impl OptionValue {
    pub(crate) fn new(name: &'static str, value: JsValue) -> Self {
        Self { name, value }
    }

    /// From a getter of a user's object.
    pub(crate) fn read(name: &'static str, read: Result<JsValue, JsValue>) -> Result<Self> {
        Ok(Self::new(name, read.or_usage()?))
    }

    pub(crate) fn is_on(&self) -> bool {
        exists(&self.value) && self.value.as_bool() != Some(false)
    }

    pub(crate) fn invalid(&self, expected: &str) -> Error {
        Error::invalid(self.name, expected)
    }

    /// What `convert` makes of the value, which must be something.
    pub(crate) fn convert<T>(
        &self,
        expected: &str,
        convert: impl FnOnce(&JsValue) -> Option<T>,
    ) -> Result<Option<T>> {
        self.is_on().then(|| convert(&self.value).ok_or_else(|| self.invalid(expected))).transpose()
    }

    pub(crate) fn flag(&self) -> Result<bool> {
        Ok(self.convert("a boolean", JsValue::as_bool)?.is_some())
    }

    pub(crate) fn function(&self) -> Result<Option<Function>> {
        self.convert("a function", |value| {
            value.is_function().then(|| value.clone().unchecked_into())
        })
    }

    pub(crate) fn hook(&self, this: &JsValue) -> Result<Option<Hook>> {
        Ok(self.function()?.map(|function| Hook::new(function, this)))
    }

    pub(crate) fn object(&self) -> Result<Option<JsValue>> {
        self.convert("an object", |value| {
            (is_array(value) == Some(false) && has_named_keys(value)).then(|| value.clone())
        })
    }

    /// The value, if it is a string.
    pub(crate) fn as_text(&self) -> Result<Option<String>> {
        self.value.is_string().then(|| to_text(&self.value, self.name)).transpose()
    }

    pub(crate) fn number(&self) -> Result<Option<f64>> {
        self.convert("a number, 0 or more", |value| value.as_f64().filter(|number| *number >= 0.0))
    }

    pub(crate) fn duration(&self) -> Result<Option<Duration>> {
        Ok(self.number()?.map(from_milliseconds))
    }

    /// 0 and `Infinity` are no limit.
    pub(crate) fn time_limit(&self) -> Result<Option<TimeLimit>> {
        let is_limit = self.number()?.is_some_and(|limit| limit > 0.0 && limit.is_finite());
        let duration = self.duration()?.filter(|_| is_limit);
        Ok(duration.map(|duration| TimeLimit { duration, option: self.name }))
    }

    /// `false` is no limit.
    pub(crate) fn size_limit(&self) -> Result<Option<u64>> {
        let unlimited = (self.value.as_bool() == Some(false)).then_some(u64::MAX);
        Ok(self.number()?.map(|bytes| bytes as u64).or(unlimited))
    }
}

#[cfg(feature = "js")]
impl OptionValue {
    /// A property of this option, which is an object. `name` is in full, as in `retry.delay`.
    pub(crate) fn property(&self, name: &'static str) -> Result<Self> {
        Ok(Self::new(name, option_of(&self.value, after_last(name, b'.'))?))
    }

    pub(crate) fn count(&self) -> Result<Option<u64>> {
        match self.number()? {
            Some(number) if number.floor() != number => Err(self.invalid("a whole number")),
            number => Ok(number.map(|number| number as u64)),
        }
    }

    pub(crate) fn small_count(&self) -> Result<Option<u32>> {
        Ok(self.count()?.map(|count| count.try_into().unwrap_or(u32::MAX)))
    }

    pub(crate) fn text(&self) -> Result<Option<String>> {
        let text = self.as_text()?;
        self.convert("a string", |_| text)
    }

    pub(crate) fn entries(&self) -> Result<Vec<(String, JsValue)>> {
        self.object()?.map_or(Ok(Vec::new()), |object| inspect::entries(&object, self.name))
    }

    pub(crate) fn list(&self) -> Result<Option<Vec<JsValue>>> {
        let list = self.convert("an array", |value| is_array(value)?.then(|| value.clone()))?;
        list.map(|list| inspect::items(&list, self.name)).transpose()
    }

    pub(crate) fn statuses(&self) -> Result<Option<Vec<u16>>> {
        let Some(items) = self.list()? else { return Ok(None) };
        let mut statuses = Vec::new();
        for item in &items {
            statuses.push(item.as_f64().ok_or_else(|| self.invalid("an array of numbers"))? as u16);
        }
        Ok(Some(statuses))
    }

    pub(crate) fn texts(&self) -> Result<Option<Vec<String>>> {
        let Some(items) = self.list()? else { return Ok(None) };
        let (mut texts, mut left) = (Vec::new(), InputLimit::TEXT);
        for item in &items {
            texts.push(to_text_within(&mut left, item, self.name)?);
        }
        Ok(Some(texts))
    }
}
