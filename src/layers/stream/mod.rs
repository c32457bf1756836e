//! The stream parts that layers share: the AXI4-Stream ports, repacking, FIFOs, counters and reloading.

mod control;
mod flow;
mod reload;
mod repack;
mod shell;
mod table;

pub(crate) use control::{Counter, delayed, tally};
pub(crate) use flow::{Flow, fifo};
pub(crate) use repack::Words;
pub(crate) use shell::{Shell, format};
pub(crate) use table::{Table, style};
