//! Running a design: in rust-hdl, in outside simulators, through yosys, and over a serial port.

mod block;
pub(crate) mod frames;
mod netlist;
pub(crate) mod outside;
pub(crate) mod stimulus;
pub(crate) mod stream;
pub(crate) mod synth;
mod tools;
pub(crate) mod trace;
pub(crate) mod verify;

pub(crate) use tools::Tool;

/// The cycles without a beat on any stream after which a layer hangs, given those that it plans for a frame.
pub(crate) fn patience(cycles_per_frame: u64) -> u64 {
    cycles_per_frame.saturating_mul(3).saturating_add(2000)
}
