//! Names for the bits around a DSP.

/// A bit that a correction can look at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Bit {
    /// `A(i, k)` is bit `k` of `a[i]`.
    A(usize, u32),
    /// `W(j, k)` is bit `k` of `w[j]`.
    W(usize, u32),
    /// A bit of P, which is known only after the DSP.
    P(u32),
}
