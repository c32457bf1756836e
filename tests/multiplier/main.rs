//! Packed multipliers and their planner.

#[path = "../support/mod.rs"]
mod support;

mod bench;
mod exact;
mod schemes;
