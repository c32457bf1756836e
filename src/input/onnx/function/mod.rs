//! What a model does to each value by itself: biases, activations and quantisers, as data that can be evaluated.

mod arithmetic;
mod chain;
mod family;
mod op;
mod search;
mod ties;

pub(super) use arithmetic::{Binary, Curve};
pub(super) use chain::{Affine, Function, Split};
pub(super) use op::{Op, PerChannel};
pub(super) use search::staircases;
pub(super) use ties::Ties;
