//! The project's own simulator: it runs a circuit cycle by cycle, on nets of up to 64 bits.
//!
//! ```text
//! Circuit --flatten--> Flat --shrink--> Flat --partition--> Partition --compile--> Engine
//! ```
//!
//! | Step | Does |
//! | --- | --- |
//! | `flatten` | Follows bits through wiring and hierarchy into one graph, and folds constants on the way. |
//! | `shrink` | Removes the registers that never change, that nothing reads, or that equal another. |
//! | `partition` | Finds the logic that can be skipped: behind a low enable, or in a region at rest. |
//! | `compile` | Gives each net a slot (`layout`, `delays`), chooses instructions (`select`), and sorts them (`program`). |
//!
//! A DSP48E2 is a circuit like any other here, so a DSP with fixed opcodes shrinks to a product and a sum.

mod compile;
mod delays;
mod flat;
mod flatten;
mod graph;
mod layout;
mod machine;
mod partition;
mod program;
mod select;
mod shrink;
mod wiring;

pub(super) use machine::{Engine, Tap};

use super::circuit::Circuit;
use anyhow::Result;

/// The engine for `circuit` as it powers up, with a tap for each port and then one for each probe.
pub(super) fn build(circuit: &Circuit, probe_levels: usize) -> Result<(Engine, Vec<Tap>)> {
    let mut flat = shrink::shrink(flatten::flatten(circuit, probe_levels)?);
    let partition = partition::partition(&mut flat);
    Ok(compile::compile(flat, &partition))
}
