//! Lowers the operators that only move values, for every model format.
//!
//! A tensor of a model is a stream of frames, and a [`View`] that says where each of its values lies in a frame.
//! Reshaping and transposing change only the view. Everything else here asks the [`Format`] for [`Movement`]s.
//!
//! ```text
//! axes      what operators do to a shape
//! view      where a tensor's values lie in a stream, and how a boundary says that
//! arrange   brings a stream into the order that an operator needs
//! pick      slice, split, gather, tile, nearest resize, broadcasting
//! pad       borders
//! join      concat, and the moves between depth and space
//! ```
//!
//! The first axis is an axis like any other. A format that stacks frames along it must refuse to move them.

mod arrange;
pub(super) mod axes;
mod join;
mod pad;
mod pick;
mod view;

pub(super) use arrange::{Axes, arranged, reframed, reshaped, streamed_as, transposed};
pub(super) use join::{Squares, concat, depth_to_space, space_to_depth};
pub(super) use pad::{Border, padded};
pub(super) use pick::{broadcast, broadcast_together, gathered, picked, sliced, split, tiled};
pub(super) use view::{View, compacted, frame_of};

use crate::model::network::{Combination, Operation, Pool, Rearrange, Shape};
use anyhow::Result;
use std::ops::Range;

/// A tensor that changes from frame to frame.
pub(super) trait Streamed: Clone {
    /// The shape of its stream's frames.
    fn frame(&self) -> Shape;

    fn view(&self) -> &View;

    /// The same stream, seen as another tensor.
    fn with_view(self, view: View) -> Self;

    fn shape(&self) -> &[usize] {
        &self.view().shape
    }
}

/// The reader of one operator of a model. It knows what a tensor's integers stand for, which the lowering does not.
pub(super) trait Format {
    type Tensor: Streamed;

    /// The axis on which the format's convolutions have their channels.
    fn channel_axis(rank: usize) -> usize;

    /// The tensor that a movement gives in frames of the shape `frame`, seen as `view`.
    fn moved(
        &mut self,
        movement: Movement,
        inputs: Vec<Self::Tensor>,
        frame: Shape,
        view: View,
    ) -> Result<Self::Tensor>;

    /// The tensor with `value` in all channels of its frames but the `kept` ones.
    fn filled(&mut self, tensor: Self::Tensor, kept: Range<usize>, value: f64) -> Result<Self::Tensor>;
}

/// A way to pick values that computes none.
pub(super) enum Movement {
    Max(Pool),
    /// Any but a border.
    Rearrange(Rearrange),
    /// A border of one of the tensor's values: top, left, bottom, right.
    Pad {
        amounts: [usize; 4],
        value: f64,
    },
    Reshape,
    Concat,
    /// The greater or the lesser of two inputs' values.
    Extreme(Combination),
}

impl Movement {
    /// The operation that gives frames of the shape `frame`. `code_of` gives a channel's integer for a border's value.
    pub fn operation(&self, frame: Shape, code_of: impl Fn(usize, f64) -> Result<i64>) -> Result<Operation> {
        Ok(match self {
            Self::Max(pool) => Operation::Pool(pool.clone()),
            Self::Rearrange(rearrange) => Operation::Rearrange(rearrange.clone()),
            Self::Reshape => Operation::Reshape(frame),
            Self::Concat => Operation::Concat,
            Self::Extreme(combination) => Operation::Combine(*combination),
            &Self::Pad { amounts, value } => {
                let values = (0..frame.channels).map(|channel| code_of(channel, value)).collect::<Result<_>>()?;
                Operation::Rearrange(Rearrange::Pad { amounts, values })
            }
        })
    }
}
