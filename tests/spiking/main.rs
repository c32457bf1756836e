//! Packed adders, and the spiking layer.

mod adders;
#[path = "../support/mod.rs"]
mod support;
