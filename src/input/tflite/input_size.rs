//! Keeps what a model's operators mean where `--input-size` gives it another height and width.
//!
//! A converter writes some operators for the size that it saw. So the model is first read at its own size. Then a
//! resize keeps its ratio, a transposed convolution its border, and a pool over a whole axis covers the whole axis.

use super::ends::Part;
use super::file::{File, Operator};
use super::reader::Reader;
use crate::model::network::NetworkOptions;
use anyhow::{Result, ensure};
use std::collections::HashMap;

/// The shape of each tensor.
pub(super) type Shapes = HashMap<usize, Vec<usize>>;

/// The shapes at the model's own size, if it has one and the options ask for another.
pub(super) fn own_shapes(file: &File, part: &Part, options: &NetworkOptions) -> Result<Shapes> {
    let are_open = part.starts.iter().map(|start| start.is_open(file)).collect::<Result<Vec<_>>>()?;
    if options.input_size.is_none() || are_open.contains(&true) {
        return Ok(Shapes::new());
    }
    let options = NetworkOptions { input_size: None, ..options.clone() };
    let reader = super::read_operators(file, &Part::find(file, &options)?, &options, Shapes::new())?;
    Ok(reader.values.iter().filter_map(|(&tensor, value)| Some((tensor, value.map()?.view.shape.clone()))).collect())
}

/// The height or the width of an operator's input, where it is not the model's own.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub old: usize,
    pub new: usize,
}

impl Reader<'_> {
    /// The height and width of a picture at the model's own size.
    fn own_size(&self, tensor: Option<usize>) -> Option<[usize; 2]> {
        let [_, height, width, _] = self.own_shapes.get(&tensor?)?[..] else { return None };
        Some([height, width])
    }

    /// The size that an operator gives, whose input at `position` has the size `input`. Where the `stated` size has not
    /// followed that input, `follow` makes the new one from it.
    pub(super) fn followed_size(
        &self,
        operator: &Operator,
        position: usize,
        input: [usize; 2],
        mut stated: [usize; 2],
        follow: impl Fn(usize, usize, Change) -> Result<usize>,
    ) -> Result<[usize; 2]> {
        let own = self.own_size(operator.optional_input(position)).zip(self.own_size(operator.output().ok()));
        let Some((own_input, own_output)) = own else { return Ok(stated) };
        for axis in 0..2 {
            if input[axis] != own_input[axis] && stated[axis] == own_output[axis] {
                stated[axis] = follow(axis, stated[axis], Change { old: own_input[axis], new: input[axis] })?;
            }
        }
        Ok(stated)
    }

    /// The window of a pool whose input has the size `input`.
    pub(super) fn followed_window(&self, operator: &Operator, window: [usize; 2], input: [usize; 2]) -> [usize; 2] {
        let own = self.own_size(operator.optional_input(0)).zip(self.own_size(operator.output().ok()));
        let Some((own_input, own_output)) = own else { return window };
        let is_whole = |axis: usize| own_input[axis] > 1 && window[axis] == own_input[axis] && own_output[axis] == 1;
        [0, 1].map(|axis| if is_whole(axis) { input[axis] } else { window[axis] })
    }

    /// Refuses a reshape to `shape` that gives one frame at the model's own size, and several now.
    pub(super) fn check_frames(&self, operator: &Operator, shape: &[usize]) -> Result<()> {
        let gave_one = self.own_shapes.get(&operator.output()?).is_some_and(|own| own[0] == 1);
        let gives_several = shape.first().is_some_and(|&frames| frames > 1);
        ensure!(!(gave_one && gives_several), "it cuts the larger frame into several: convert the model at that size");
        Ok(())
    }
}
