//! The modules of a conv layer, in the order in which values pass through them. Each says what it takes of the device.

pub(super) mod array;
pub(super) mod drain;
pub(super) mod finish;
pub(super) mod forward;
pub(super) mod gather;
pub(super) mod inverse;
pub(super) mod line_buffer;
mod line_buffer_module;
pub(super) mod results;
pub(super) mod ring;
mod tails;
mod thresholds;
mod unit;
mod window;

use crate::hdl::Expr;
use crate::target::lut;

/// `first + second + carry` in one carry chain. The two words are equally wide, and so is the sum.
fn add_with_carry(first: &Expr, second: &Expr, carry: &Expr) -> Expr {
    if carry.value() == Some(0) {
        return first + second;
    }
    // As a difference, since synthesis may swap the operands of a sum, and then needs a LUT for the logic before `second`.
    let sum = first.shifted(1) - !Expr::concat([carry.clone(), second.clone()]);
    sum.slice(1, first.width())
}

/// The LUTs that choose one bit among `options`.
fn select_luts(options: usize) -> f64 {
    lut::choosing(options) as f64
}
