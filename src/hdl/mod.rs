//! The one description of all generated hardware, with widths that are known only at run time.
//!
//! rust-hdl's `Bits<N>` and `#[hdl_gen]` fix widths when Rust is compiled, but packings come from files and from the
//! planner. So a [`Builder`] collects [`Expr`]essions into a [`Circuit`]. The project's own engine simulates that
//! circuit, and the project's own printer writes its Verilog. A [`Component`] offers both to rust-hdl as a block,
//! and [`component!`](crate::component) gives that block typed signals, for use in a `#[derive(LogicBlock)]`.

mod adapter;
mod adder_tree;
mod builder;
mod choice;
mod circuit;
mod component;
mod counter;
mod delay;
mod engine;
mod expr;
mod level;
mod names;
mod num;
mod paged_ram;
mod pattern;
mod primitive;
mod replicas;
#[doc(hidden)]
pub mod typed;
mod verilog;
mod wide_ram;
mod xdc;

pub use crate::target::MemoryStyle;
pub(crate) use adapter::adapted;
pub(crate) use adder_tree::AdderTree;
pub(crate) use builder::index_bits;
pub use builder::{Builder, Memory, Next, Outputs};
pub(crate) use choice::Choice;
pub use circuit::{Circuit, Direction, Port};
pub(crate) use circuit::{Edge, MemoryUse};
pub use component::{Component, PortId};
pub(crate) use counter::Counter;
pub(crate) use delay::delayed;
pub use expr::Expr;
pub(crate) use level::Level;
pub(crate) use names::{file_identifier, identifier};
pub use num::Num;
pub(crate) use paged_ram::PagedRam;
pub(crate) use pattern::Pattern;
pub(crate) use primitive::Primitive;
pub(crate) use replicas::Replicas;
pub(crate) use verilog::Library;
pub(crate) use wide_ram::WideRam;
pub(crate) use xdc::xdc;
