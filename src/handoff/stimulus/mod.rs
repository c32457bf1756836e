//! Seeded test inputs. Random data never reaches a lane's limits, so extremes are mixed in.

mod block;
mod frames;

pub(crate) use block::Inputs;
pub(crate) use frames::{FrameSource, frames};
