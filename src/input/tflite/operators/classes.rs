//! Operators that give the index of the greatest or the least code. Of equal codes, LiteRT takes the first.

use crate::input::lowering::{self, Streamed, View};
use crate::input::tflite::file::Operator;
use crate::input::tflite::reader::{Map, Reader, Value};
use crate::model::network::{Operation, Top1};
use anyhow::{Result, ensure};

impl Reader<'_> {
    /// `ARG_MAX` or `ARG_MIN`.
    pub(super) fn arg_extreme(&mut self, operator: &Operator) -> Result<Value> {
        let mut input = self.codes(operator, 0)?;
        let axis = self.axis(operator, 1, input.view.rank())?;
        if operator.kind == "ARG_MIN" {
            input = self.apply(&format!("{}_negated", operator.name), input, |code| !code)?;
        }
        let mut shape = input.shape().to_vec();
        shape.remove(axis);
        let channels_last = lowering::arranged(self, input, axis)?;
        self.top(operator, &channels_last, Top1::FirstIndex, shape).map(Value::Indices)
    }

    /// `TOPK_V2`, which gives the codes and then their indices along the last axis.
    pub(super) fn top_1(&mut self, operator: &Operator) -> Result<Vec<Value>> {
        let input = self.codes(operator, 0)?;
        let k = self.list(operator, 1)?;
        ensure!(k == [1], "it gives the greatest {k:?} values, and only the greatest one can be built");
        let last = input.view.rank() - 1;
        let shape = [&input.shape()[..last], &[1]].concat();
        let input = lowering::arranged(self, input, last)?;
        let values = self.top(operator, &input, Top1::Value, shape.clone())?;
        Ok(vec![Value::Codes(values), Value::Indices(self.top(operator, &input, Top1::FirstIndex, shape)?)])
    }

    fn top(&mut self, operator: &Operator, input: &Map, top: Top1, shape: Vec<usize>) -> Result<Map> {
        let node = self.push(&operator.name, Operation::Top1(top), &[input.node])?;
        Ok(Map { node, frame: self.shape(node), view: View::plain(shape) })
    }

    pub(super) fn takes_indices(&self, operator: &Operator) -> bool {
        matches!(operator.optional_input(0).and_then(|input| self.values.get(&input)), Some(Value::Indices(_)))
    }

    /// A `CAST` that keeps every index.
    pub(super) fn cast_indices(&self, operator: &Operator) -> Result<Value> {
        let indices = self.values[&operator.input(0)?].clone();
        let last = indices.map().map_or(0, |map| self.graph.fact(map.node).range().hi);
        let element = self.file.tensors[operator.output()?].element;
        let keeps = matches!(element, "int32" | "int64" | "float32") || element == "uint8" && last <= u8::MAX.into();
        ensure!(keeps, "it casts indices up to {last} to {element}");
        Ok(indices)
    }
}
