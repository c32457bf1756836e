//! One DSP's lanes for products that are split in two: `m * x` from the multiplier, and an addend from port C.
//!
//! With `c = 1 + 2^n * m`, the product `c * x` is `m * x + (x >> n)` above the low `n` bits of `x`. The lane holds
//! only that sum, so its width follows from the short factor `m`. Constants and the table both lie in such lanes.
//!
//! ```text
//! c * x   |  m * x + (x >> n)  |  low n bits of x  |
//!            a lane of P          around the DSP
//! ```

mod lane;
mod layout;

pub(super) use lane::Content;
pub(super) use layout::{Labelled, Layout, Overflow};

use crate::model::{MultiplierSpec, Product};
use anyhow::{Result, ensure};

/// Refuses the keys that sum products in a lane, which split products cannot be. `weights` names the block's weights.
pub(super) fn check_single_products(spec: &MultiplierSpec, weights: &str) -> Result<()> {
    let why = "each product has a shift of its own after the DSP, so no two can be summed inside it";
    ensure!(spec.cascade == 1, "cascade = {}: with {weights} {why}", spec.cascade);
    ensure!(spec.product == Product::Outer, "product = \"polynomial\": with {weights} {why}");
    Ok(())
}
