//! The most that a caller may give. Each is far above real use, and far below what would exhaust
//! the memory that all calls share.

use crate::{Error, Result};

/// What is left of a limit.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    left: usize,
    /// In words.
    limit: &'static &'static str,
}

impl Allowance {
    /// A URL, the names in a form, or any one text among the options. A body may be of any size.
    pub(crate) const TEXT: Self = Self { left: 8 << 20, limit: &"8 MiB" };
    /// Such a URL holds a whole file.
    pub(crate) const DATA_URL: Self = Self { left: 64 << 20, limit: &"64 MiB" };
    pub(crate) const HEADER_TEXT: Self = Self { left: 1 << 20, limit: &"1 MiB" };
    pub(crate) const HEADERS: Self = Self { left: 10_000, limit: &"10,000 headers" };
    /// Of a query or a form, or the properties of an option.
    pub(crate) const FIELDS: Self = Self { left: 100_000, limit: &"100,000 fields" };
    /// In one list, or in all the lists and objects of a query or a form.
    pub(crate) const VALUES: Self = Self { left: 1_000_000, limit: &"1,000,000 values" };

    pub(crate) fn spend(&mut self, amount: usize, option: &str) -> Result<()> {
        self.check(amount, option)?;
        self.left -= amount;
        Ok(())
    }

    pub(crate) fn check(&self, amount: usize, option: &str) -> Result<()> {
        if amount <= self.left {
            return Ok(());
        }
        Err(Error::usage(format!("`{option}` is too large: the limit is {}", self.limit)))
    }
}
