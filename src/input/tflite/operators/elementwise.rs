//! Operators that work on each value alone: functions of one code, with or without a constant, and functions of two.

use crate::input::lowering::{self, axes::joint_shape};
use crate::input::tflite::arithmetic::Addition;
use crate::input::tflite::file::Operator;
use crate::input::tflite::functions::Sides;
use crate::input::tflite::reader::{ANY_FUNCTION, Map, Reader, Value};
use crate::input::tflite::tensor::MAX_CHANNELS;
use crate::input::tflite::window::{activated, frame};
use crate::model::network::{Combination, NodeId, Operation, Shape, Staircase, Term};
use anyhow::{Context, Result, bail, ensure};
use ndarray::ArrayD;
use std::collections::hash_map::{Entry, HashMap};

/// The field of the fused activation of `ADD`, `SUB` and `MUL`.
pub(super) const ACTIVATION: usize = 0;

/// Which of an operator's two inputs depends on the model's input, and which is a constant.
#[derive(Clone, Copy)]
pub(super) struct Positions {
    pub varying: usize,
    pub constant: usize,
}

impl Reader<'_> {
    pub(super) fn function(&mut self, operator: &Operator, code_of: impl Fn(&Sides, i64) -> i64) -> Result<Value> {
        let input = self.codes(operator, 0)?;
        let sides = self.sides(operator, 0)?;
        self.apply(&operator.name, input, |code| code_of(&sides, code)).map(Value::Codes)
    }

    /// `ADD`, or `SUB` if the second input's `sign` is -1.
    pub(super) fn add(&mut self, operator: &Operator, sign: i64) -> Result<Value> {
        let inputs = [self.input_quantiser(operator, 0)?, self.input_quantiser(operator, 1)?];
        let output = activated(operator.options, ACTIVATION, self.output_quantiser(operator)?)?;
        let addition = Addition::new(inputs, output);
        let term = |position: usize, code: i64| [1, sign][position] * addition.term(position, code);
        if let Some(at) = self.positions(operator)? {
            let code_of = |constant, code| addition.code(term(at.varying, code) + term(at.constant, constant));
            return self.with_constant(operator, at, code_of);
        }

        let (sources, shape) = self.broadcast_inputs(operator)?;
        let table = |position: usize| {
            let codes = self.graph.fact(sources[position]).range();
            let entries = (codes.lo..=codes.hi).map(|code| term(position, code as i64)).collect();
            Term::Table { lowest: codes.lo as i64, entries }
        };
        let sums = self.push(&operator.name, Operation::Add(vec![table(0), table(1)]), &sources)?;
        let codes = self.finish(operator, sums, |sum| addition.code(sum))?;
        Ok(self.plain(codes, shape))
    }

    pub(super) fn multiply(&mut self, operator: &Operator) -> Result<Value> {
        let with_constant = self.positions(operator)?;
        let varying = with_constant.map_or(0, |at| at.varying);
        let mut sides = self.sides(operator, varying)?;
        sides.output = activated(operator.options, ACTIVATION, sides.output)?;
        let factors = self.input_quantiser(operator, 1 - varying)?;
        if let Some(at) = with_constant {
            return self.with_constant(operator, at, |factor, code| sides.product(&factors, factor, code));
        }
        let (sources, shape) = self.broadcast_inputs(operator)?;
        let product = Combination::Product { zero_points: [sides.input.zero, factors.zero] };
        let products = self.push(&operator.name, Operation::Combine(product), &sources)?;
        let codes = self.finish(operator, products, |steps| sides.of_product(&factors, steps))?;
        Ok(self.plain(codes, shape))
    }

    /// `MAXIMUM` or `MINIMUM`, which compare codes as they are.
    pub(super) fn extreme(&mut self, operator: &Operator, extreme: Combination) -> Result<Value> {
        let [first, second] = [self.input_quantiser(operator, 0)?, self.input_quantiser(operator, 1)?];
        ensure!(first.codes == second.codes, "its inputs are of different types");
        if let Some(at) = self.positions(operator)? {
            return self.with_constant(operator, at, |bound, code| extreme.of(bound, code));
        }
        let (sources, shape) = self.broadcast_inputs(operator)?;
        let codes = self.push(&operator.name, Operation::Combine(extreme), &sources)?;
        Ok(self.plain(codes, shape))
    }

    /// The nodes that give an operator's two inputs in the shape that they broadcast to, and that shape.
    fn broadcast_inputs(&mut self, operator: &Operator) -> Result<([NodeId; 2], Vec<usize>)> {
        let [first, second] = [self.codes(operator, 0)?, self.codes(operator, 1)?];
        let shape = joint_shape(&first.view.shape, &second.view.shape);
        let mut source = |map: Map| {
            let repeated = lowering::broadcast(self, map, &shape)?;
            self.framed(repeated, frame(&shape))
        };
        Ok(([source(first)?, source(second)?], shape))
    }

    pub(super) fn prelu(&mut self, operator: &Operator) -> Result<Value> {
        let sides = self.sides(operator, 0)?;
        let slopes = self.input_quantiser(operator, 1)?;
        self.with_constant(operator, Positions { varying: 0, constant: 1 }, |slope, code| {
            sides.prelu(&slopes, slope, code)
        })
    }

    pub(super) fn sides(&self, operator: &Operator, position: usize) -> Result<Sides> {
        Ok(Sides { input: self.input_quantiser(operator, position)?, output: self.output_quantiser(operator)? })
    }

    /// Where the constant is among two inputs, if one is.
    fn positions(&self, operator: &Operator) -> Result<Option<Positions>> {
        let inputs = [operator.input(0)?, operator.input(1)?];
        let constant = inputs.iter().position(|&input| self.file.tensors[input].is_constant());
        Ok(constant.map(|constant| Positions { varying: 1 - constant, constant }))
    }

    pub(super) fn constant_position(&self, operator: &Operator) -> Result<Positions> {
        match self.positions(operator)? {
            Some(positions) => Ok(positions),
            None => bail!("it can be built only where one of its inputs is a constant"),
        }
    }

    /// Applies `code_of(constant, code)`. All the axes from the first along which the constant varies are channels.
    fn with_constant(
        &mut self,
        operator: &Operator,
        at: Positions,
        code_of: impl Fn(i64, i64) -> i64,
    ) -> Result<Value> {
        let input = self.codes(operator, at.varying)?;
        let tensor = &self.file.tensors[operator.input(at.constant)?];
        let constants = ArrayD::from_shape_vec(&tensor.shape[..], tensor.integers(MAX_CHANNELS)?)?;
        let shape = input.view.shape.clone();
        ensure!(tensor.shape.len() <= shape.len(), "{tensor} has more axes than the tensor that it is applied to");
        let spread = constants.broadcast(&shape[..]);
        let spread = spread.with_context(|| format!("{tensor} does not broadcast to the shape {shape:?}"))?;
        let stays_single = constants.len() == 1 || !self.reloadable;
        if stays_single
            && let Some(&[constant]) = input.view.by_channel(constants.view(), input.frame.channels).as_deref()
        {
            return self.apply(&operator.name, input, |code| code_of(constant, code)).map(Value::Codes);
        }

        let varying_axes = tensor.shape.iter().skip_while(|&&size| size == 1).count();
        let channels: usize = shape[shape.len() - varying_axes..].iter().product();
        ensure!(
            channels <= MAX_CHANNELS,
            "its constant varies over {channels} values, past the limit of {MAX_CHANNELS}"
        );
        let frame = match frame(&shape) {
            frame if frame.channels == channels => frame,
            frame => Shape::new(1, frame.values() / channels, channels),
        };
        let source = self.framed(input, frame)?;
        let codes = self.graph.fact(source).range();
        let mut by_constant = HashMap::new();
        for &constant in &constants {
            if let Entry::Vacant(entry) = by_constant.entry(constant) {
                entry.insert(Staircase::tabulated(codes, |code| code_of(constant, code))?);
            }
        }
        let staircases = spread.iter().take(channels).map(|constant| by_constant[constant].clone()).collect();
        let codes = self.rescale(&operator.name, source, staircases, ANY_FUNCTION)?;
        Ok(self.plain(codes, shape))
    }
}
