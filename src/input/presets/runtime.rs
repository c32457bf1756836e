//! Switchable, constant and table multipliers.

use super::Preset;

pub(super) const PRESETS: &[Preset] = &[];
