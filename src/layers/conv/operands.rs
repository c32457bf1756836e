//! The operands of one DSP, and the words that carry them.

use crate::hdl::Expr;

/// The operands of a DSP on one side: those of its own term, and those of the term that it shares with its neighbour.
#[derive(Clone, Copy)]
pub(super) struct DspOperands<'a, T> {
    pub own: &'a [T],
    /// Zeros, unless the layer uses the inner product and the DSP has such a neighbour.
    pub shared: &'a [T],
}

/// A word cut into fields of these widths, lowest first.
pub(super) fn split(word: &Expr, widths: &[u32]) -> Vec<Expr> {
    let mut start = 0;
    let field = |&width: &u32| {
        start += width;
        word.slice(start - width, width)
    };
    widths.iter().map(field).collect()
}
