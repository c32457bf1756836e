//! Packed adders, and the spiking layer.

mod adders;
mod commands;
mod layer;
mod outside;
mod reload;
mod software;
#[path = "../support/mod.rs"]
mod support;
