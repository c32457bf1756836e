//! The widths of the DSP48E2, and how DSPs are arranged in a device.

/// The multiplier's wide operand, in two's complement: the low bits of A, or the pre-adder's sum.
pub(crate) const WIDE_BITS: u32 = 27;
/// The multiplier's narrow operand, in two's complement: B.
pub(crate) const NARROW_BITS: u32 = 18;
/// The port A, of which the multiplier takes [`WIDE_BITS`].
pub(crate) const A_BITS: u32 = 30;
/// The adder, and with it C, RND, P and the cascade.
pub(crate) const P_BITS: u32 = 48;
/// The DSPs of one column in one clock region.
pub(crate) const REGION_HEIGHT: usize = 24;
/// The lengths of cascade that tile a column of DSPs, longest first.
pub(crate) const TILING_LENGTHS: [usize; 9] = [REGION_HEIGHT, 16, 12, 8, 6, 4, 3, 2, 1];
