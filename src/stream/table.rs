//! The contents of a memory, in the words that also load it.

use crate::hdl::{Builder, Expr, Memory};
use crate::target::{MemoryShape, MemoryStyle};

/// The bits in a word of a load.
pub(super) const WORD_BITS: u32 = 32;

/// Rows of bits, each in whole 32-bit words, lowest first.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// The bits in a row.
    pub(super) width: u32,
    /// The rows.
    pub(super) depth: usize,
    pub(super) words: Vec<u32>,
}

impl Table {
    /// `depth` rows of fields of these `widths`, each of up to 64 bits, that hold the low bits of `value(row, field)`.
    pub fn new(widths: &[u32], depth: usize, mut value: impl FnMut(usize, usize) -> i64) -> Self {
        let width: u32 = widths.iter().sum();
        let mut words = Vec::with_capacity(depth * width.div_ceil(WORD_BITS) as usize);
        for row in 0..depth {
            let mut pending = 0u128;
            let mut pending_bits = 0;
            for (field, &bits) in widths.iter().enumerate() {
                let low_bits = value(row, field) as u128 & ((1 << bits) - 1);
                pending |= low_bits << pending_bits;
                pending_bits += bits;
                while pending_bits >= WORD_BITS {
                    words.push(pending as u32);
                    pending >>= WORD_BITS;
                    pending_bits -= WORD_BITS;
                }
            }
            if pending_bits > 0 {
                words.push(pending as u32);
            }
        }
        Self { width, depth, words }
    }

    /// The style that suits it. One that can be loaded lies where the fixed one would: in LUTs it would cost far more.
    pub fn style(&self) -> MemoryStyle {
        MemoryShape::rom(self.width as usize, self.depth).style()
    }

    /// The words in a row.
    pub(super) fn row_words(&self) -> usize {
        self.width.div_ceil(WORD_BITS) as usize
    }

    /// The bits in each word of a row of `width` bits.
    pub(super) fn word_widths(width: u32) -> Vec<u32> {
        (0..width).step_by(WORD_BITS as usize).map(|start| (width - start).min(WORD_BITS)).collect()
    }

    /// Up to a word's worth of a row's bits, from `first` up.
    pub(super) fn bits(&self, row: usize, first: u32, count: u32) -> i64 {
        let word = |index: usize| u64::from(self.words.get(index).copied().unwrap_or(0));
        let lowest = row * self.row_words() + (first / WORD_BITS) as usize;
        let both = word(lowest) | word(lowest + 1) << WORD_BITS;
        (both >> (first % WORD_BITS) & ((1 << count) - 1)) as i64
    }

    /// The first row, as a constant.
    pub(super) fn first_row(&self) -> Expr {
        let words = self.words[..self.row_words()].iter().map(|&word| Expr::constant(WORD_BITS, word.into()));
        Expr::concat(words).slice(0, self.width)
    }

    /// The table cut into narrower ones of at most `most_bits` bits, lowest bits first.
    pub(super) fn split(&self, most_bits: u32) -> Vec<Self> {
        if self.width <= most_bits {
            return vec![self.clone()];
        }
        let part = |first: u32| {
            let widths = Self::word_widths(most_bits.min(self.width - first));
            Self::new(&widths, self.depth, |row, word| self.bits(row, first + word as u32 * WORD_BITS, widths[word]))
        };
        (0..self.width).step_by(most_bits as usize).map(part).collect()
    }

    /// The table cut into shallower ones of at most `most_rows` rows.
    pub(super) fn pages(&self, most_rows: usize) -> impl Iterator<Item = Self> {
        let page =
            |words: &[u32]| Self { width: self.width, depth: words.len() / self.row_words(), words: words.into() };
        self.words.chunks(most_rows * self.row_words()).map(page)
    }

    /// A memory that powers up with these rows, unless it is UltraRAM.
    pub(super) fn memory(&self, b: &mut Builder, name: &str, style: MemoryStyle) -> Memory {
        if style == MemoryStyle::Ultra {
            return b.memory(name, self.width, self.depth, style);
        }
        let widths = Self::word_widths(self.width);
        b.rom(name, &widths, self.depth, style, |row, word| self.words[row * widths.len() + word].into())
    }
}
