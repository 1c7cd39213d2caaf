//! The methods that the full entry has beyond the core.

mod group;
mod methods;
mod registration;
mod stream;
