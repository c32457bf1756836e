//! A counter that says when it wraps, so that counters nest like loops.

use super::{Builder, Expr, Next, index_bits};
use crate::target::{Resources, lut};

/// The LUTs of a counter that do not grow with its width: the lowest bit and the wrap.
const CONTROL_LUTS: f64 = 2.0;

/// Counts from 0 to `count - 1`, over and over.
#[derive(Clone, Debug)]
pub(crate) struct Counter {
    /// `index_bits(count)` wide.
    pub value: Expr,
    /// Whether the value is `count - 1`. A register.
    pub last: Expr,
    /// A step at the last value. This steps the counter of the loop around this one.
    pub wrap: Expr,
    /// The value after the next step.
    pub following: Expr,
}

impl Counter {
    /// A counter that moves on where `step` is high. Power-up and `reset` take it to 0.
    pub fn new(b: &mut Builder, name: &str, count: usize, step: &Expr, reset: &Expr) -> Self {
        Self::starting(b, name, count, 0, step, reset)
    }

    /// A counter that moves on where `step` is high. Power-up and `reset` take it to `start`.
    pub fn starting(b: &mut Builder, name: &str, count: usize, start: usize, step: &Expr, reset: &Expr) -> Self {
        if count == 1 {
            return Self {
                value: Expr::zeros(1),
                last: Expr::flag(true),
                wrap: step.clone(),
                following: Expr::zeros(1),
            };
        }
        let bits = index_bits(count);
        let starts_last = i128::from(start + 1 == count);
        let value = b.state(name, bits, start as i128);
        let last = if count == 2 { value.clone() } else { b.state(&format!("{name}_last"), 1, starts_last) };
        let wrap = b.wire(&format!("{name}_wrap"), &(step & &last));

        // The adder wraps the value. So `step`, which often comes late, only enables the register.
        let following = &value + last.mux(&Expr::wrapped(bits, 1 - count as i128), &Expr::constant(bits, 1));
        b.update(&value, Next::to(&following).when(step).reset(reset, start as i128));
        if count > 2 {
            let before_last = value.is(count as i128 - 2);
            b.update(&last, Next::to(&before_last).when(step).reset(reset, starts_last));
        }
        Self { value, last, wrap, following }
    }

    /// What a counter of `count` values takes. A carry chain adds the one.
    pub fn resources(count: usize) -> Resources {
        let bits = index_bits(count);
        match count {
            0 | 1 => Resources::default(),
            2 => Resources::luts(1.0) + Resources::ffs(1.0),
            _ => {
                let wrapping = (count.next_power_of_two() - count).count_ones();
                Resources::luts(CONTROL_LUTS + f64::from(lut::comparing(bits) + wrapping))
                    + Resources::ffs(f64::from(bits + 1))
            }
        }
    }
}
