//! Walks JSON that serde_json wrote, without parsing its numbers: 64-bit integers stay exact, and
//! no deserializer is linked for a query.

use wasm_bindgen::JsValue;

use super::fields::{Data, Shape};
use super::scan::split;
use crate::Result;
use crate::platform::{Value, list, try_call_global};

/// One value of compact, valid JSON.
#[derive(Clone, Copy)]
pub(crate) struct JsonText<'a>(pub(crate) &'a str);

impl Data for JsonText<'_> {
    fn shape(&self) -> Result<Shape<Self>> {
        Ok(match self.0.as_bytes() {
            // `None` means "not given" to a Rust caller.
            [b'n', ..] => Shape::Absent,
            [b'"', ..] => Shape::Scalar(unquote(self.0)?),
            [b'[', ..] => Shape::List(self.children()),
            [b'{', ..] => {
                let mut fields = Vec::new();
                let mut children = self.children().into_iter();
                while let (Some(key), Some(value)) = (children.next(), children.next()) {
                    fields.push((unquote(key.0)?.text(), value));
                }
                Shape::Map(fields)
            }
            _ => Shape::Scalar(self.0.into()),
        })
    }

    fn json(&self) -> Result<JsValue> {
        Ok(self.0.into())
    }
}

impl JsonText<'_> {
    /// The items of an array, or the keys and values of an object in turn.
    fn children(self) -> Vec<Self> {
        let mut children = Vec::new();
        let (mut depth, mut start, mut quoted, mut escaped) = (0, 1, false, false);
        for (index, byte) in self.0.bytes().enumerate() {
            match byte {
                _ if escaped => escaped = false,
                b'\\' => escaped = true,
                b'"' => quoted = !quoted,
                _ if quoted => {}
                b'[' | b'{' => depth += 1,
                b']' | b'}' if depth > 1 => depth -= 1,
                b',' | b':' | b']' | b'}' if depth == 1 => {
                    let child = split(split(self.0, index).0, start).1.trim_ascii();
                    if !child.is_empty() {
                        children.push(Self(child));
                    }
                    start = index + 1;
                }
                _ => {}
            }
        }
        children
    }
}

fn unquote(string: &str) -> Result<JsValue> {
    try_call_global("JSON", "parse", list![string])
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;
    use serde_json::Value;

    use super::JsonText;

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
                JsonText(&json.to_string()).children().iter().map(|child| child.0.into()).collect()
            };
            let list = Value::from(items.clone());
            prop_assert_eq!(texts(&list), items.iter().map(Value::to_string).collect::<Vec<_>>());
            let object = Value::from_iter([(key.clone(), list.clone())]);
            prop_assert_eq!(texts(&object), [Value::from(key).to_string(), list.to_string()]);
        }
    }
}
