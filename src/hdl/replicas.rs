//! Copies of a register, for a signal that hundreds of bits read.
//!
//! A net's delay grows with the root of its loads: 0.5 ns for 100, and 2 ns for 3,000.

use super::{Builder, Expr, Next};

/// The most bits whose enable may feed further logic.
const FEW_BITS: u32 = 16;
/// The bits that an enable serves if it follows a handshake. They are whole words of any RAM block.
const LATE_ENABLED_BITS: u32 = 144;

/// Registers that all hold the same, each for one stretch of the bits of a wide word.
pub(crate) struct Replicas {
    copies: Vec<Expr>,
    /// The bits that one copy serves.
    stretch: u32,
}

impl Replicas {
    /// The bits that one enable, reset or address serves. They fill whole cells of distributed RAM of any shape.
    pub const CONTROLLED_BITS: u32 = 224;
    /// The bits that a signal serves if an adder follows it.
    pub const ADDED_BITS: u32 = Self::CONTROLLED_BITS / 2;

    /// Registers that start at `init` and load `next`, one for each `stretch` of `bits` bits.
    pub fn new(b: &mut Builder, name: &str, init: i128, next: Next, bits: u32, stretch: u32) -> Self {
        let count = bits.div_ceil(stretch);
        let copy = |index: u32| {
            let own_name = if count > 1 { format!("{name}_copy{index}") } else { name.into() };
            let register = b.state(&own_name, next.width(), init);
            b.update(&register, if count > 1 { next.clone().replicated() } else { next.clone() });
            register
        };
        Self { copies: (0..count).map(copy).collect(), stretch }
    }

    /// The enables of its own that a [register](Self::register) of so many bits has.
    pub fn own_enables(bits: u32) -> u32 {
        if bits > FEW_BITS { bits.div_ceil(LATE_ENABLED_BITS) } else { 0 }
    }

    /// A register that loads `value` where a handshake's `enable` is high. That net feeds further logic too, so each
    /// stretch of a wide register takes an `own_enable` instead: the same function of other flip-flops.
    pub fn register(
        b: &mut Builder,
        name: &str,
        value: &Expr,
        enable: &Expr,
        own_enable: impl Fn(&mut Builder, &str) -> Expr,
    ) -> Expr {
        if Self::own_enables(value.width()) == 0 {
            return b.register(name, Next::to(value).when(enable));
        }
        let stretch = |(lo, value): (u32, Expr)| {
            let name = format!("{name}_from{lo}");
            let enable = own_enable(b, &name);
            b.register(&name, Next::to(&value).when(&enable))
        };
        Expr::concat(Self::stretches(value, LATE_ENABLED_BITS).map(stretch))
    }

    /// The copy that serves this bit of the word.
    pub fn at(&self, bit: u32) -> &Expr {
        &self.copies[(bit / self.stretch) as usize]
    }

    /// Each stretch of `word`, with its lowest bit.
    pub fn stretches(word: &Expr, stretch: u32) -> impl Iterator<Item = (u32, Expr)> {
        (0..word.width()).step_by(stretch as usize).map(move |lo| (lo, word.slice(lo, stretch.min(word.width() - lo))))
    }
}
