//! Dilation as TensorFlow writes it: `SPACE_TO_BATCH_ND`, a plain convolution, and `BATCH_TO_SPACE_ND`.
//!
//! The first deals every n-th pixel into a batch of its own, so neighbours in a batch are n pixels apart. Here no pixel
//! is moved. The tensor is only marked, and a convolution of a marked tensor is dilated by n.

use super::moves::size;
use crate::input::lowering::{self, Border, Streamed, View};
use crate::input::tflite::file::Operator;
use crate::input::tflite::reader::{Map, Reader, Value};
use crate::input::tflite::weighted::{Kind, Weighted};
use crate::model::network::Operation;
use anyhow::{Result, bail, ensure};

const ONLY_AS_DILATION: &str = "between SPACE_TO_BATCH_ND and its inverse, only a convolution can be built";

impl Reader<'_> {
    /// `SPACE_TO_BATCH_ND`, which pads with the zero point.
    pub(super) fn deal_into_batches(&mut self, operator: &Operator) -> Result<Value> {
        let input = self.codes(operator, 0)?;
        let blocks = self.blocks(operator, &input)?;
        let pads = [&[[0, 0]], &self.amounts(operator, 2)?[..], &[[0, 0]]].concat();
        let border = Border::Constant(self.output_quantiser(operator)?.zero as f64);
        Ok(Value::Batched(lowering::padded(self, input, &pads, border)?, blocks))
    }

    /// The blocks of an operator that deals or gathers `input`, down and across.
    fn blocks(&self, operator: &Operator, input: &Map) -> Result<[usize; 2]> {
        match (input.shape(), &self.list(operator, 1)?[..]) {
            ([1, _, _], &[across]) => Ok([1, size(across, 1, "block")?]),
            ([1, _, _, _], &[down, across]) => Ok([size(down, 1, "block")?, size(across, 1, "block")?]),
            (shape, blocks) => bail!("its blocks {blocks:?} do not suit the shape {shape:?}"),
        }
    }

    pub(super) fn takes_batches(&self, operator: &Operator) -> bool {
        operator.inputs.iter().flatten().any(|input| matches!(self.values.get(input), Some(Value::Batched(..))))
    }

    pub(super) fn in_batches(&mut self, operator: &Operator) -> Result<Value> {
        let Some(Value::Batched(input, blocks)) = self.values.get(&operator.input(0)?).cloned() else {
            bail!(ONLY_AS_DILATION)
        };
        match (operator.kind.as_str(), Kind::of(operator)) {
            (_, Some(kind @ (Kind::Conv | Kind::Depthwise))) => self.dilated(operator, kind, input, blocks),
            ("RESHAPE" | "EXPAND_DIMS" | "SQUEEZE", _) => self.with_other_rank(operator, input, blocks),
            ("BATCH_TO_SPACE_ND", _) => {
                ensure!(self.blocks(operator, &input)? == blocks, "its blocks are not those of the SPACE_TO_BATCH_ND");
                let crops = self.amounts(operator, 2)?.into_iter().map(|pair| pair.map(|amount| -amount));
                let pads: Vec<[i64; 2]> = [[0, 0]].into_iter().chain(crops).chain([[0, 0]]).collect();
                lowering::padded(self, input, &pads, Border::Edge).map(Value::Codes)
            }
            _ => bail!(ONLY_AS_DILATION),
        }
    }

    fn dilated(&mut self, operator: &Operator, kind: Kind, input: Map, blocks: [usize; 2]) -> Result<Value> {
        let Weighted { mut conv, input: frame, finish, .. } =
            Weighted::read(self.file, operator, kind, input.shape(), self.reloadable)?;
        ensure!(
            conv.stride == [1, 1] && conv.padding == [0; 4],
            "in batches it can have neither a stride nor a padding"
        );
        conv.dilation = [0, 1].map(|axis| conv.dilation[axis] * blocks[axis]);
        let source = self.framed(input, frame)?;
        let sums = self.push(&operator.name, Operation::Conv(conv.into()), &[source])?;
        let node = self.requantise(operator, sums, &finish)?;
        let frame = self.shape(node);
        Ok(Value::Batched(Map { node, frame, view: View::plain([&[1], &frame.axes()[..]].concat()) }, blocks))
    }

    /// A reshape that adds or drops the unused axis of a 1-D convolution. The file's shapes say which that is.
    fn with_other_rank(&self, operator: &Operator, input: Map, blocks: [usize; 2]) -> Result<Value> {
        let [from, to] = [operator.input(0)?, operator.output()?].map(|tensor| &self.file.tensors[tensor].shape[..]);
        let (shape, blocks) = match (input.shape(), from, to, blocks) {
            (&[1, length, channels], [_, from @ ..], [_, 1, to @ ..], [1, block]) if from == to => {
                (vec![1, 1, length, channels], [1, block])
            }
            (&[1, length, channels], [_, from, _], [_, to, 1, _], [1, block]) if from == to => {
                (vec![1, length, 1, channels], [block, 1])
            }
            (&[1, 1, length, channels], [_, _, from, _], [_, to, _], [1, block])
            | (&[1, length, 1, channels], [_, from, _, _], [_, to, _], [block, 1])
                if from == to =>
            {
                (vec![1, length, channels], [1, block])
            }
            _ => bail!(ONLY_AS_DILATION),
        };
        Ok(Value::Batched(lowering::reshaped(input, shape), blocks))
    }
}
