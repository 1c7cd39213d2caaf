//! What only a browser has.

mod files;
mod page;
mod signals;
mod web_sys_values;
mod xsrf;
