//! A Rust caller's payload, kept as the JSON that serde_json wrote. Its numbers are never parsed
//! again, so 64-bit integers stay exact in a query.

use std::ops::Range;

use serde::Serialize;

use super::fields::{Data, Shape};
use super::finite::is_finite;
use crate::host::Text;
use crate::message::text::find;
use crate::sync::Shared;
use crate::{Error, Result};

/// One value of compact, valid JSON.
#[derive(Clone)]
pub(crate) struct Json {
    document: Shared<String>,
    range: Range<usize>,
    /// Whether a `null` in the text stands for NaN or an infinity.
    has_lost_number: bool,
}

impl Json {
    pub(crate) fn new(option: &str, value: &(impl Serialize + ?Sized)) -> Result<Self> {
        let text = serde_json::to_string(value).map_err(|error| {
            Error::usage(format!("`{option}` cannot be serialized: {error}")).with_source(error)
        })?;
        let has_lost_number = find(text.as_bytes(), "null").is_some() && !is_finite(value);
        Ok(Self { range: 0..text.len(), document: Shared::new(text), has_lost_number })
    }

    pub(crate) fn as_str(&self) -> &str {
        self.document.get(self.range.clone()).unwrap_or_default().trim_ascii()
    }

    fn unquote(&self) -> Option<String> {
        self.as_str().starts_with('"').then(|| serde_json::from_str(self.as_str()).ok())?
    }

    /// The items of an array, or the keys and values of an object in turn.
    fn children(&self) -> Vec<Self> {
        let mut children = Vec::new();
        let (mut depth, mut start, mut quoted, mut escaped) = (0, 0, false, false);
        for index in self.range.clone() {
            match self.document.as_bytes()[index] {
                _ if escaped => escaped = false,
                b'\\' => escaped = true,
                b'"' => quoted = !quoted,
                _ if quoted => {}
                b'[' | b'{' if depth == 0 => (depth, start) = (1, index + 1),
                b'[' | b'{' => depth += 1,
                b']' | b'}' if depth > 1 => depth -= 1,
                b',' | b':' | b']' | b'}' if depth == 1 => {
                    let child = Self { range: start..index, ..self.clone() };
                    if !child.as_str().is_empty() {
                        children.push(child);
                    }
                    start = index + 1;
                }
                _ => {}
            }
        }
        children
    }
}

impl Data for Json {
    fn shape(&self, _: &str) -> Result<Shape<Self>> {
        if self.has_lost_number {
            return Err(Error::usage(
                "NaN and the infinities cannot be written in a query or a form",
            ));
        }
        Ok(match self.as_str().as_bytes() {
            // `None` means "not given" to a Rust caller.
            [b'n', ..] => Shape::Absent,
            [b'"', ..] => self.as_text().map_or(Shape::Unwritable, Shape::Scalar),
            [b'[', ..] => Shape::List(self.children()),
            [b'{', ..] => {
                let children = self.children();
                let pairs = children
                    .chunks_exact(2)
                    .map(|pair| Some((pair[0].unquote()?, pair[1].clone())));
                pairs.collect::<Option<_>>().map_or(Shape::Unwritable, Shape::Map)
            }
            _ => Shape::Scalar(self.as_str().into()),
        })
    }

    fn json(&self) -> Result<Option<Text>> {
        Ok(Some(self.as_str().into()))
    }

    fn as_text(&self) -> Option<Text> {
        Some(self.unquote()?.as_str().into())
    }

    fn is_null(&self) -> bool {
        self.as_str() == "null"
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;
    use serde_json::Value;

    use super::Json;

    fn any_json() -> impl Strategy<Value = Value> {
        let text = "[\\[\\]{}\",:\\\\é a]{0,5}";
        let leaf = prop_oneof![
            Just(Value::Null),
            any::<u64>().prop_map(Value::from),
            text.prop_map(Value::from)
        ];
        leaf.prop_recursive(3, 20, 4, move |inner| {
            prop_oneof![
                prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
                prop::collection::vec((text, inner), 0..4).prop_map(Value::from_iter),
            ]
        })
    }

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn finds_the_children_that_serde_wrote(items in prop::collection::vec(any_json(), 0..4), key in "[\":,é]{0,3}") {
            let texts = |json: &Value| -> Vec<String> {
                Json::new("data", json).unwrap().children().iter().map(|child| child.as_str().into()).collect()
            };
            let list = Value::from(items.clone());
            prop_assert_eq!(texts(&list), items.iter().map(Value::to_string).collect::<Vec<_>>());
            let object = Value::from_iter([(key.clone(), list.clone())]);
            prop_assert_eq!(texts(&object), [Value::from(key).to_string(), list.to_string()]);
        }
    }
}
