//! Switchable packings, constant weights and weights through a table.

mod constants;
mod drive;
mod outside;
#[path = "../support/mod.rs"]
mod support;
mod switchable;
mod table;
