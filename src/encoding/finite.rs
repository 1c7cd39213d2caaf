//! Finds NaN and the infinities in a value. serde_json writes them as `null`, which in a query or
//! a form means that the field is left out.

use serde::ser::{self, Serialize, Serializer};

pub(super) fn is_finite(value: &(impl Serialize + ?Sized)) -> bool {
    value.serialize(FiniteCheck).is_ok()
}

/// Writes nothing, and fails at a number that is not finite.
#[derive(Clone, Copy)]
struct FiniteCheck;

type Checked<T = ()> = Result<T, std::fmt::Error>;

/// Methods that have nothing to look at, with the types of their arguments.
macro_rules! pass {
    ($output:ty = $value:expr; $($method:ident($($argument:ty),*)),+ $(,)?) => {$(
        fn $method(self $(, _: $argument)*) -> Checked<$output> {
            Ok($value)
        }
    )+};
}

/// Methods whose last argument is a value to look into.
macro_rules! descend {
    ($($method:ident($receiver:ty $(, $argument:ty)*)),+) => {$(
        fn $method<T: Serialize + ?Sized>(self: $receiver $(, _: $argument)*, value: &T) -> Checked {
            value.serialize(FiniteCheck)
        }
    )+};
}

impl Serializer for FiniteCheck {
    type Ok = ();
    type Error = std::fmt::Error;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    fn serialize_f64(self, number: f64) -> Checked {
        if number.is_finite() { Ok(()) } else { Err(std::fmt::Error) }
    }

    fn serialize_f32(self, number: f32) -> Checked {
        self.serialize_f64(number.into())
    }

    pass! { () = ();
        serialize_bool(bool), serialize_char(char), serialize_str(&str), serialize_bytes(&[u8]),
        serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64),
        serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64),
        serialize_i128(i128), serialize_u128(u128), serialize_none(), serialize_unit(),
        serialize_unit_struct(&'static str), serialize_unit_variant(&'static str, u32, &'static str),
    }

    pass! { Self = FiniteCheck;
        serialize_seq(Option<usize>), serialize_map(Option<usize>), serialize_tuple(usize),
        serialize_tuple_struct(&'static str, usize), serialize_struct(&'static str, usize),
        serialize_tuple_variant(&'static str, u32, &'static str, usize),
        serialize_struct_variant(&'static str, u32, &'static str, usize),
    }

    descend! {
        serialize_some(Self),
        serialize_newtype_struct(Self, &'static str),
        serialize_newtype_variant(Self, &'static str, u32, &'static str)
    }
}

macro_rules! compounds {
    ($($name:ident { $($methods:tt)+ })+) => {$(
        impl ser::$name for FiniteCheck {
            type Ok = ();
            type Error = std::fmt::Error;
            descend! { $($methods)+ }
            pass! { () = (); end() }
        }
    )+};
}

compounds! {
    SerializeSeq { serialize_element(&mut Self) }
    SerializeTuple { serialize_element(&mut Self) }
    SerializeTupleStruct { serialize_field(&mut Self) }
    SerializeTupleVariant { serialize_field(&mut Self) }
    SerializeMap { serialize_key(&mut Self), serialize_value(&mut Self) }
    SerializeStruct { serialize_field(&mut Self, &'static str) }
    SerializeStructVariant { serialize_field(&mut Self, &'static str) }
}
