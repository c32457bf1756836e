//! Where a design is to run, as far as that changes its plan.

use super::{Device, UltraUse};

/// Whether anything sends a design its weights after power-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loader {
    /// No board is named. Only the user of a reloadable design is sure to have one.
    Unknown,
    Absent,
    Present,
}

/// What a design is planned for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub device: &'static Device,
    pub loader: Loader,
}

impl Target {
    /// Where no board is named.
    pub const DEFAULT: Self = Self { device: &Device::XCZU7EV, loader: Loader::Unknown };

    /// Whether no board is named, so that the design may be meant for another device.
    pub fn is_only_assumed(self) -> bool {
        self.loader == Loader::Unknown
    }

    /// The most that may lie in UltraRAM.
    pub fn ultra_use(self, is_reloadable: bool) -> UltraUse {
        match self.loader {
            _ if self.device.resources.urams == 0.0 => UltraUse::Nothing,
            Loader::Present => UltraUse::BuffersAndWeights,
            Loader::Unknown if is_reloadable => UltraUse::BuffersAndWeights,
            Loader::Unknown | Loader::Absent => UltraUse::Buffers,
        }
    }
}
