//! CRC-32 in hardware. The host and the expected values use the `crc` crate's.

use crate::hdl::Expr;

/// The state before the first byte. The checksum is the state after the last one, inverted.
pub(super) const START: i128 = 0xffff_ffff;
/// The state after a message and its own checksum.
pub(super) const RESIDUE: i128 = 0xdebb_20e3;

fn shifted(state: u32) -> u32 {
    state >> 1 ^ if state & 1 == 1 { 0xedb8_8320 } else { 0 }
}

/// The XOR of those `images` whose bit is set in `bits`.
fn linear(bits: &Expr, images: &[u32]) -> Expr {
    let mask = |out: u32| Expr::concat(images.iter().map(|image| Expr::flag(image >> out & 1 == 1)));
    Expr::concat((0..32).map(|out| (bits & mask(out)).parity()))
}

/// What `data`, lowest bit first, adds to the state. The next state is this XOR [`carried`].
pub(super) fn added(data: &Expr) -> Expr {
    let mut images: Vec<u32> =
        std::iter::successors(Some(shifted(1)), |&image| Some(shifted(image))).take(data.width() as usize).collect();
    images.reverse();
    linear(data, &images)
}

/// What is left of `state` after `bits` more bits.
pub(super) fn carried(state: &Expr, bits: u32) -> Expr {
    let images: Vec<u32> = (0..32).map(|k| (0..bits).fold(1 << k, |image, _| shifted(image))).collect();
    linear(state, &images)
}

/// The state after one more byte, given `mixed`: that byte XOR the state's low byte.
pub(super) fn after_byte(state: &Expr, mixed: &Expr) -> Expr {
    state.slice(8, 24).extend(32, false) ^ added(mixed)
}
