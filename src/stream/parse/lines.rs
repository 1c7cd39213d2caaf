//! Splits bytes at CR, LF or CRLF, looking at each byte once.

use super::{Fault, append};

#[derive(Default)]
pub(super) struct Lines {
    partial: Vec<u8>,
    follows_carriage_return: bool,
    is_past_first_line: bool,
}

impl Lines {
    /// Calls `on_line` for each line that `chunk` completes.
    pub(super) fn feed(
        &mut self,
        mut chunk: &[u8],
        limit: usize,
        on_line: &mut dyn FnMut(&[u8]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        while let [first, after_first @ ..] = chunk {
            if std::mem::take(&mut self.follows_carriage_return) && *first == b'\n' {
                chunk = after_first;
                continue;
            }
            let (text, rest) = chunk.split_at(line_length(chunk));
            if self.partial.len() + text.len() > limit {
                return Err(Fault::TooLong);
            }
            let [ending, rest @ ..] = rest else { return append(&mut self.partial, text) };
            self.follows_carriage_return = *ending == b'\r';
            chunk = rest;
            if self.partial.is_empty() && self.is_past_first_line {
                on_line(text)?;
            } else {
                append(&mut self.partial, text)?;
                on_line(self.unfinished())?;
                self.partial.clear();
                self.is_past_first_line = true;
            }
        }
        Ok(())
    }

    /// The line so far, without the byte order mark that may start a stream.
    pub(super) fn unfinished(&self) -> &[u8] {
        match &*self.partial {
            [0xEF, 0xBB, 0xBF, rest @ ..] if !self.is_past_first_line => rest,
            line => line,
        }
    }
}

fn line_length(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let mut rest = bytes;
    // Looks at eight bytes at a time, for the first that is as low as a carriage return.
    while let Some((word, after)) = rest.split_first_chunk() {
        let word = u64::from_le_bytes(*word);
        let low = word.wrapping_sub(ONES * 0x0E) & !word & (ONES * 0x80);
        if low != 0 {
            rest = rest.get(low.trailing_zeros() as usize / 8..).unwrap_or(rest);
            break;
        }
        rest = after;
    }
    while let [byte, after @ ..] = rest {
        if matches!(byte, b'\r' | b'\n') {
            break;
        }
        rest = after;
    }
    bytes.len() - rest.len()
}
