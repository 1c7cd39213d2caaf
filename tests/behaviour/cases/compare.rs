//! Compares what happened with what a row expects.

use super::Checked;
use super::row::Object;
use crate::support::*;

pub fn equal(seen: &Value, expected: &Value, what: &str) -> Checked {
    if seen == expected {
        return Ok(());
    }
    let [seen, expected] = [seen, expected].map(Value::to_string);
    Err(format!("{what} is {seen:.400}, not {expected:.400}").into())
}

/// Checks the keys that `expected` lists, and of `headers` only the names that it lists.
pub fn compare(seen: &Value, expected: &Object, what: &str) -> Checked {
    let message = seen["message"].as_str().unwrap_or_default();
    let what = if message.is_empty() { what.into() } else { format!("{what} ({message})") };
    for (key, value) in expected {
        match (key.as_str(), value) {
            ("headers", Value::Object(headers)) => {
                for (name, value) in headers {
                    equal(&seen["headers"][name], value, &format!("header {name} of {what}"))?;
                }
            }
            ("mentions", Value::String(words)) => {
                if !message.contains(&in_rust_spelling(words)) {
                    return Err(format!("{what} does not mention {words}").into());
                }
            }
            _ => {
                let found = seen.get(key).ok_or_else(|| format!("{what} has no key {key}"))?;
                equal(found, value, &format!("{key} of {what}"))?;
            }
        }
    }
    Ok(())
}

/// Words in backticks are the name of an option.
fn in_rust_spelling(words: &str) -> String {
    let respell = |letter: char| match words.starts_with('`') && letter.is_ascii_uppercase() {
        true => format!("_{}", letter.to_ascii_lowercase()),
        false => letter.into(),
    };
    words.chars().map(respell).collect()
}

pub fn describe_request(seen: &Echo, id: &str) -> Value {
    let url = match seen.header("host") == origin().strip_prefix("http://") {
        true => seen.url.replacen(&format!("/play/{id}"), "", 1),
        false => format!("{}{}", other_origin(), seen.url),
    };
    json!({
        "method": seen.method,
        "url": url,
        "query": seen.query_text(),
        "headers": seen.headers,
        "body": seen.body,
        "parts": seen.form(),
    })
}
