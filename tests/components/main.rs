//! The ready-made rust-hdl components, each inside a design of its own: in rust-hdl's simulator, and in Icarus.

mod bench;
mod blocks;
mod hand_off;
mod layers;
mod paper;
mod streams;
