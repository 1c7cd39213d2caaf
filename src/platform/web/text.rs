//! Text that stays on the JavaScript side.

use js_sys::JsString;

#[derive(Clone)]
pub(crate) struct Text(pub(crate) JsString);

impl Text {
    /// In UTF-16 units.
    pub(crate) fn len(&self) -> usize {
        self.0.length() as usize
    }

    pub(crate) fn contains(&self, part: &str) -> bool {
        self.0.includes(part, 0)
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.0.into()
    }
}
