//! Running a design: in the project's own engine, in outside simulators, through yosys, and over a serial port.

pub(crate) mod analysis;
mod block;
pub(crate) mod check;
mod culprit;
pub(crate) mod estimate;
pub(crate) mod frames;
pub(crate) mod host;
pub(crate) mod job;
pub(crate) mod outside;
pub(crate) mod simulate;
pub(crate) mod simulated;
pub(crate) mod stream;
pub(crate) mod sweep;
pub(crate) mod synth;
pub(crate) mod tensors;
#[cfg(test)]
mod tests;
mod tools;
pub(crate) mod trace;
pub(crate) mod verify;
pub(crate) mod vivado_report;

pub(crate) use tools::Tool;
