//! The tails of a [ring](super::ring)'s rows: the outputs that lie past the pixels of a row's last strip.
//!
//! Where the inverse transform adds each strip's upper columns to the next strip, only the last strip of a row has any
//! left to store. So they take a row of this memory for each row of the output, and not for each strip.

use super::ring::{READ_LATENCY, both};
use crate::hdl::{Builder, Counter, Expr, WideRam, index_bits};
use crate::target::{MemoryShape, MemoryStyle, Resources};

/// The deepest memory of tails that lies in LUTs whatever the ring is built from.
const DEEPEST_IN_LUTS: usize = 128;

#[derive(Clone, Copy, Debug)]
pub(super) struct Tails {
    /// The outputs in a tail.
    pub columns: usize,
    /// The output column at which it starts. It is negative where the row is shorter than the tail.
    pub first_column: i64,
    /// The rows whose tails are held at once.
    pub rows: usize,
    /// The strips in a row.
    pub strips: usize,
    /// The words of an output pixel.
    pub words: usize,
    pub word_bits: u32,
}

/// Where the writer and the reader of the ring are.
pub(super) struct Heads<'a> {
    /// Whether a word of a strip is written.
    pub write: &'a Expr,
    pub written_word: &'a Counter,
    pub read_word: &'a Counter,
    pub read_column: &'a Counter,
}

impl Tails {
    fn word_address_bits(&self) -> u32 {
        self.words.next_power_of_two().ilog2()
    }

    pub fn memory(&self) -> MemoryShape {
        MemoryShape::ram(self.columns * self.word_bits as usize, self.rows << self.word_address_bits())
    }

    /// Whether the memory is deep enough to be built as the ring is.
    pub fn is_deep(&self) -> bool {
        self.memory().depth > DEEPEST_IN_LUTS
    }

    /// All but a deep memory, and the choice among the columns.
    pub fn logic(&self) -> Resources {
        let counters = Counter::resources(self.strips) + Counter::resources(self.rows) * 2;
        if self.is_deep() { counters } else { counters + self.memory().resources_in(MemoryStyle::Distributed) }
    }

    /// Stores `tail` with each row's last strip. Returns the reader's word [`READ_LATENCY`] cycles later, if it lies in a tail.
    pub fn build(&self, b: &mut Builder, heads: Heads, tail: &Expr, ring_style: MemoryStyle, reset: &Expr) -> Expr {
        b.heading("The outputs past a row's last strip.");
        let shape = self.memory();
        let style = if self.is_deep() { ring_style } else { MemoryStyle::Distributed };
        let memory = WideRam::new(b, "tails", tail.width(), shape.depth, style);
        let address = |word: &Counter, row: &Counter| {
            let word = word.value.slice(0, self.word_address_bits());
            Expr::concat([word, row.value.clone()]).slice(0, index_bits(shape.depth))
        };
        let strip = Counter::new(b, "written_strip", self.strips, &heads.written_word.wrap, reset);
        let written_row = Counter::new(b, "written_tail", self.rows, &strip.wrap, reset);
        let writes = both(b, "writes_tail", heads.write, &strip.last);
        memory.write(b, &address(heads.written_word, &written_row), tail, &writes);

        let read_row = Counter::new(b, "read_tail", self.rows, &heads.read_column.wrap, reset);
        let columns = memory.read_pipelined(b, &address(heads.read_word, &read_row)).fields(self.word_bits);
        if let [only] = &columns[..] {
            return only.clone();
        }
        // The low bits of the output column tell a tail's columns apart.
        let bits = index_bits(self.columns);
        let low_bits =
            b.delay("tail_column", &heads.read_column.value.resize(bits, false), READ_LATENCY, &Expr::flag(true));
        let with_low_bits = |low_bits: i64| {
            let in_tail = (low_bits - self.first_column).rem_euclid(1 << bits) as usize;
            columns[in_tail.min(self.columns - 1)].clone()
        };
        low_bits.select(&(0..1 << bits).map(with_low_bits).collect::<Vec<_>>())
    }
}
