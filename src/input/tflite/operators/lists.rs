//! Short lists of integers that a model computes from its shapes, such as the new shape of a `RESHAPE`.

use super::picks::Strided;
use crate::input::tflite::file::Operator;
use crate::input::tflite::reader::{MAX_LIST, Reader, Value};
use anyhow::{Context, Result, bail, ensure};

impl Reader<'_> {
    /// Whether an operator gives plain integers that do not depend on the values of the model's input.
    pub(super) fn makes_list(&self, operator: &Operator) -> bool {
        let is_known = |input: &usize| self.values.get(input).and_then(Value::map).is_none();
        let is_integer = |&output: &usize| matches!(self.file.tensors[output].element, "int32" | "int64");
        operator.kind == "SHAPE"
            || operator.inputs.iter().flatten().all(is_known) && operator.outputs.iter().all(is_integer)
    }

    pub(super) fn computed_list(&self, operator: &Operator) -> Result<Vec<i64>> {
        let list = match operator.kind.as_str() {
            "SHAPE" => self.shape_of(operator.input(0)?),
            "CAST" | "RESHAPE" | "SQUEEZE" | "EXPAND_DIMS" => self.list(operator, 0)?,
            "PACK" | "CONCATENATION" => {
                let parts = (0..operator.inputs.len()).map(|position| self.flat_list(operator, position));
                let parts = parts.collect::<Result<Vec<_>>>()?;
                let stacks_lists = operator.kind == "PACK" && parts.iter().any(|part| part.len() > 1);
                ensure!(!stacks_lists, "it stacks whole lists: convert the model with a fixed input shape");
                parts.concat()
            }
            "STRIDED_SLICE" => self.strided_slice(operator)?,
            "GATHER" => {
                let list = self.flat_list(operator, 0)?;
                self.list(operator, 1)?.into_iter().map(|index| entry(&list, index)).collect::<Result<_>>()?
            }
            "REDUCE_PROD" => vec![self.flat_list(operator, 0)?.into_iter().fold(1, i64::saturating_mul)],
            "ADD" => self.pairwise(operator, i64::checked_add)?,
            "SUB" => self.pairwise(operator, i64::checked_sub)?,
            "MUL" => self.pairwise(operator, i64::checked_mul)?,
            "FLOOR_DIV" => self.pairwise(operator, |a, b| (b > 0).then(|| a.div_euclid(b)))?,
            _ => bail!(
                "it computes a shape in a way that cannot be followed: convert the model with a fixed input shape"
            ),
        };
        ensure!(list.len() <= MAX_LIST, "it gives {} integers, past the limit of {MAX_LIST}", list.len());
        Ok(list)
    }

    fn shape_of(&self, tensor: usize) -> Vec<i64> {
        let map = self.values.get(&tensor).and_then(Value::map);
        map.map_or(&self.file.tensors[tensor].shape, |map| &map.view.shape).iter().map(|&size| size as i64).collect()
    }

    /// An input that has at most one axis.
    fn flat_list(&self, operator: &Operator, position: usize) -> Result<Vec<i64>> {
        let tensor = &self.file.tensors[operator.input(position)?];
        ensure!(tensor.shape.len() <= 1, "{tensor} has several axes: convert the model with a fixed input shape");
        self.list(operator, position)
    }

    fn pairwise(&self, operator: &Operator, combine: fn(i64, i64) -> Option<i64>) -> Result<Vec<i64>> {
        let left = self.flat_list(operator, 0)?;
        let right = self.flat_list(operator, 1)?;
        let lengths = [left.len(), right.len()];
        ensure!(lengths[0] == lengths[1] || lengths.contains(&1), "its lists have the lengths {lengths:?}");
        let pairs = left.iter().cycle().zip(right.iter().cycle()).take(left.len().max(right.len()));
        pairs.map(|(&a, &b)| combine(a, b).with_context(|| format!("it has no result for {a} and {b}"))).collect()
    }

    fn strided_slice(&self, operator: &Operator) -> Result<Vec<i64>> {
        let list = self.flat_list(operator, 0)?;
        let Strided { cuts, .. } = self.strided(operator, &[list.len()])?;
        let indices = cuts.first().map_or((0..list.len()).collect(), |cut| cut.indices(list.len()));
        Ok(indices.into_iter().map(|index| list[index]).collect())
    }
}

fn entry(list: &[i64], index: i64) -> Result<i64> {
    let entry = usize::try_from(index).ok().and_then(|index| list.get(index));
    entry.copied().with_context(|| format!("{list:?} has no entry {index}"))
}
