//! Low-precision arithmetic packed into the DSPs of AMD FPGAs.
//!
//! [`Project`] opens a model or any other design, plans it, and then reports on it, simulates it, exports it or makes
//! a load for it, as the commands do. Below it, [`input::load`] reads a design, and [`Hardware::build`] turns that into
//! a circuit. [`components`] offers circuits to rust-hdl designs, with typed signals.
#![warn(missing_docs)]
// Much of the crate has the commands as its only caller. The default build checks that all of it is used.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod blocks;
mod board;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod components;
pub mod dsp;
mod failure;
mod files;
mod handoff;
mod hardware;
pub mod hdl;
pub mod input;
mod interrupt;
mod layers;
mod memo;
pub mod model;
mod network;
pub mod packing;
#[cfg(feature = "cli")]
mod paper;
mod project;
#[cfg(feature = "python")]
mod python;
mod report;
mod run;
mod stream;
mod target;

pub use board::Board;
pub use dsp as dsp48e2;
pub use handoff::hand_off;
pub use hardware::Hardware;
pub use input::Array;
pub use interrupt::interruptible;
pub use project::{Engine, Exported, LayerList, Load, Options, Project, Report, Simulated, Simulation, Source};
pub use run::job::Traffic;
pub use run::stream::Streamed;
pub use run::synth::{Area, ClockEstimate, TimedNet, TimedPath};
pub use run::tensors::{Input, PictureOptions, PixelRange};
pub use target::DspFamily;

/// Runs the code in the docs as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/reference/rust.md")]
struct Manual;
