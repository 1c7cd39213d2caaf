//! What only a native target has.

// Other systems do not take their certificates from `SSL_CERT_FILE`.
#[cfg(target_os = "linux")]
mod certificates;
mod compression;
mod connections;
#[cfg(feature = "cookies")]
mod cookies;
mod download_to;
mod early_answers;
mod headers;
mod https;
#[cfg(feature = "cookies")]
mod jar_rules;
mod moved_requests;
mod multipart;
mod panics;
mod paths;
mod patience;
mod server_origin;
mod settings;
mod stream_parts;
#[cfg(feature = "send")]
mod threads;
mod tls_server;
mod visitors;
