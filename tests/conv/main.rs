//! The conv layer, against convolutions written out in plain integers.

#[path = "../support/mod.rs"]
mod support;

mod cases;
mod drawn;
mod layers;
mod plain;
