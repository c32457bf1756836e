//! How costly memory is to a planner. It rises until a design fits its device.

use super::{MemoryStyle, Resources};

/// What may lie in UltraRAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum UltraUse {
    Nothing,
    Buffers,
    /// UltraRAM powers up empty, so such a design needs a load before its first frame.
    BuffersAndWeights,
}

/// The multiples of their usual cost that the two kinds of RAM are taken at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scarcity {
    pub block: f64,
    pub ultra: f64,
    pub ultra_use: UltraUse,
}

impl Scarcity {
    pub const USUAL: Self = Self::of_block_ram(1.0);

    /// At first a network's buffer goes to UltraRAM if it fills three quarters of it, since nothing else needs that.
    pub const WITH_IDLE_ULTRA_RAM: Self = Self { block: 1.0, ultra: 0.75, ultra_use: UltraUse::Buffers };

    /// Without UltraRAM.
    pub const fn of_block_ram(block: f64) -> Self {
        Self { block, ultra: 1.0, ultra_use: UltraUse::Nothing }
    }

    /// As [`Resources::cost`], at these multiples.
    pub fn cost(self, resources: Resources) -> f64 {
        Resources { brams: resources.brams * self.block, urams: resources.urams * self.ultra, ..resources }.cost()
    }
}

impl UltraUse {
    /// What a buffer in this style asks of UltraRAM.
    pub fn of_buffer(style: MemoryStyle) -> Self {
        if style == MemoryStyle::Ultra { Self::Buffers } else { Self::Nothing }
    }

    /// What weights in this style ask of it.
    pub fn of_weights(style: MemoryStyle) -> Self {
        if style == MemoryStyle::Ultra { Self::BuffersAndWeights } else { Self::Nothing }
    }
}
