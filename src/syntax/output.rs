//! A text buffer with a limit.

use std::fmt;

use crate::limits::Limit;

/// Text that refuses to grow past a number of bytes.
#[derive(Debug)]
pub(crate) struct Output {
    text: String,
    limit: usize,
}

impl Output {
    pub fn new(limit: usize) -> Self {
        Self { text: String::new(), limit }
    }

    /// All that `write` writes, if it fits the limit.
    pub fn whole(limit: usize, write: impl FnOnce(&mut Self) -> Written) -> Result<String, Limit> {
        let mut output = Self::new(limit);
        write(&mut output).map(|()| output.text)
    }

    /// What `write` gives, cut after about `columns` characters with `…` if it goes on.
    pub fn brief(columns: usize, write: impl FnOnce(&mut Self) -> Written) -> String {
        let mut output = Self::new(columns.saturating_mul(3));
        let is_cut = write(&mut output).is_err();
        let end = output.text.char_indices().nth(columns).map(|(end, _)| end);
        if is_cut || end.is_some() {
            output.text.truncate(end.unwrap_or(usize::MAX));
            output.text.push('…');
        }
        output.text
    }

    #[inline(always)]
    pub fn push(&mut self, text: &str) -> Written {
        if text.len() > self.room() {
            self.text.push_str(&text[..text.floor_char_boundary(self.room())]);
            return Err(self.overflow());
        }
        // Most pieces of a term are one byte long, and a call to copy memory costs more than they do.
        match text.as_bytes() {
            [byte] => self.text.push(char::from(byte & 0x7f)),
            _ => self.text.push_str(text),
        }
        Ok(())
    }

    /// Lets `write!` return a [`Limit`].
    pub fn write_fmt(&mut self, arguments: fmt::Arguments) -> Written {
        self.push(&arguments.to_string())
    }

    /// Fails at once if so many bytes, or more, cannot fit.
    pub fn expect(&self, bytes: u64) -> Written {
        if bytes > self.room() as u64 { Err(self.overflow()) } else { Ok(()) }
    }

    /// Runs `write`, and takes its text back if it fails.
    pub fn attempt(&mut self, write: impl FnOnce(&mut Self) -> Written) -> Written {
        let start = self.text.len();
        write(self).inspect_err(|_| self.text.truncate(start))
    }

    /// Appends whatever the limit says: counts and verdicts are never left out.
    pub fn insist(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn room(&self) -> usize {
        self.limit.saturating_sub(self.text.len())
    }

    pub fn into_string(self) -> String {
        self.text
    }

    fn overflow(&self) -> Limit {
        Limit::Output(self.limit)
    }
}

/// What writing to an [`Output`] gives.
pub(crate) type Written = Result<(), Limit>;
