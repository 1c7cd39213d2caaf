//! The place of a fault in a JSON document, told only in the names that the Rust type declares. The
//! key of a map is part of the body, and may be a secret.

use std::cell::RefCell;
use std::iter::once;

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, Deserializer, Error as _, IntoDeserializer, Visitor};
use serde_json::{Error, Value};
use serde_path_to_error::Segment;

/// Tracking the path is slow, so it is done in a second pass and only after a failure.
pub(super) fn path_to_fault<T: DeserializeOwned>(json: &str) -> Option<String> {
    let deserializer = &mut serde_json::Deserializer::from_str(json);
    let error = serde_path_to_error::deserialize::<_, T>(deserializer).err()?;
    let path: Vec<_> = error.path().iter().collect();
    let declared = RefCell::default();
    for has_number_keys in [false, true] {
        _ = T::deserialize(Probe { path: &path, declared: &declared, has_number_keys });
    }
    let mut shown = String::new();
    for segment in path {
        shown += &match segment {
            Segment::Seq { index } => format!("[{index}]"),
            Segment::Map { key } | Segment::Enum { variant: key }
                if declared.borrow().contains(&key.as_str()) =>
            {
                format!(".{key}")
            }
            _ => ".*".into(),
        };
    }
    Some(shown.trim_start_matches('.').to_owned()).filter(|shown| !shown.is_empty())
}

/// Leads a type down `path`, as a document with nothing else in it would, and notes the names of
/// the fields and variants that the type asks for on the way.
#[derive(Clone, Copy)]
struct Probe<'a> {
    path: &'a [&'a Segment],
    declared: &'a RefCell<Vec<&'static str>>,
    /// JSON spells a number as text where it is a key.
    has_number_keys: bool,
}

impl Probe<'_> {
    fn rest(self) -> Self {
        Self { path: self.path.get(1..).unwrap_or_default(), ..self }
    }

    fn entry<'de>(
        self,
    ) -> Result<MapDeserializer<'de, std::iter::Once<(Value, Self)>, Error>, Error> {
        let Some(Segment::Map { key } | Segment::Enum { variant: key }) = self.path.first() else {
            return Err(Error::custom("the path ends here"));
        };
        let number = key.parse().ok().filter(|_| self.has_number_keys);
        let key = number.map_or_else(|| Value::String(key.clone()), Value::Number);
        Ok(MapDeserializer::new(once((key, self.rest()))))
    }
}

impl<'de> Deserializer<'de> for Probe<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.path.first() {
            Some(Segment::Seq { .. }) => visitor.visit_seq(SeqDeserializer::new(once(self.rest()))),
            _ => visitor.visit_map(self.entry()?),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.declared.borrow_mut().extend(fields);
        self.deserialize_any(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.declared.borrow_mut().extend(variants);
        visitor.visit_enum(MapAccessDeserializer::new(self.entry()?))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map identifier ignored_any
    }
}

impl IntoDeserializer<'_, Error> for Probe<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
