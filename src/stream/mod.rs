//! The parts that move words between layers and inside them.
//!
//! | Job | Parts |
//! | --- | --- |
//! | Words with a handshake, and their way through ports | [`Flow`], [`Wiring`] |
//! | Holding words | [`Fifo`] behind a pipeline, [`Buffer`] on a link |
//! | Changing their width, and copying them | [`Words`], [`Repack`], [`Fork`] |
//! | Constants that a load can replace | [`Table`], [`Tables`], [`StoredTable`] |
//! | The AXI4-Stream ports of a design | [`Shell`] |
//! | What a processor's port carries of them | [`port_cycles`] |
//!
//! A part that is a circuit of its own has the clock `clk`, and a `reset` that is synchronous and active high.

mod buffer;
mod census;
mod fifo;
mod flow;
mod fork;
mod port;
mod receiver;
mod repack;
mod shell;
mod stored_table;
mod table;
mod tables;
#[cfg(test)]
pub(crate) mod tests;
mod ultra_ring;
mod wiring;
mod words;
mod writer;

pub(crate) use buffer::Buffer;
pub(crate) use fifo::Fifo;
pub(crate) use flow::Flow;
pub(crate) use fork::Fork;
pub(crate) use port::{dma_bits, port_cycles};
pub(crate) use repack::Repack;
pub(crate) use shell::{AxiStream, Load, Opened, Shell, format};
pub(crate) use stored_table::StoredTable;
pub(crate) use table::Table;
pub(crate) use tables::{Tables, WithTables};
pub(crate) use wiring::{Placed, Wiring};
pub(crate) use words::Words;
