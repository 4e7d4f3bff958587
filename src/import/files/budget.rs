//! Stops a parser before it has buffered more than one row may hold.

use std::cell::Cell;
use std::io;
use std::io::Read;

use crate::import::limits::MAX_ROW_BYTES;

/// A parser's buffer holds up to this much of the next row.
const READ_AHEAD: usize = 8 << 10;

/// How many more bytes a parser may read. Its caller renews that between rows.
pub struct Budget(Cell<usize>);

impl Budget {
    pub fn new() -> Self {
        Self(Cell::new(MAX_ROW_BYTES + READ_AHEAD))
    }

    pub fn renew(&self, bytes: usize) {
        self.0.set(bytes + READ_AHEAD);
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }

    pub fn limit(&self, reader: impl Read) -> impl Read {
        Limited { reader, budget: self }
    }
}

struct Limited<'a, R> {
    reader: R,
    budget: &'a Budget,
}

impl<R: Read> Read for Limited<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.budget.0.get();
        if left == 0 {
            return Err(io::Error::other("a row is too long"));
        }
        let room = buffer.len().min(left);
        let count = self.reader.read(&mut buffer[..room])?;
        self.budget.0.set(left - count);
        Ok(count)
    }
}
