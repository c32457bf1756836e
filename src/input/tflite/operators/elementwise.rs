//! Operators that work on each value alone: functions of one code, with or without a constant, and sums of two.

use crate::input::tflite::arithmetic::Addition;
use crate::input::tflite::file::Operator;
use crate::input::tflite::functions::Sides;
use crate::input::tflite::reader::{ANY_FUNCTION, Reader, Value};
use crate::input::tflite::tensor::MAX_CHANNELS;
use crate::input::tflite::window::{activated, frame};
use crate::model::network::{Operation, Shape, Staircase, Term};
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

        let maps = [self.codes(operator, 0)?, self.codes(operator, 1)?];
        let [first, second] = maps.each_ref().map(|map| &map.view.shape);
        let shape = if first.len() >= second.len() { first } else { second };
        let is_padded = |short: &[usize]| shape.ends_with(short) && maps[0].frame.values() == maps[1].frame.values();
        ensure!(is_padded(first) && is_padded(second), "it broadcasts between the shapes {first:?} and {second:?}");
        let mut sources = Vec::new();
        let mut terms = Vec::new();
        for (position, map) in maps.iter().enumerate() {
            let source = self.framed(map.clone(), frame(shape))?;
            let codes = self.graph.fact(source).range();
            let entries = (codes.lo..=codes.hi).map(|code| term(position, code as i64)).collect();
            terms.push(Term::Table { lowest: codes.lo as i64, entries });
            sources.push(source);
        }
        let sums = self.push(&operator.name, Operation::Add(terms), &sources)?;
        let codes = self.finish(operator, sums, |sum| addition.code(sum))?;
        Ok(self.plain(codes, shape.clone()))
    }

    pub(super) fn multiply(&mut self, operator: &Operator) -> Result<Value> {
        let at = self.constant_position(operator)?;
        let mut sides = self.sides(operator, at.varying)?;
        sides.output = activated(operator.options, ACTIVATION, sides.output)?;
        let factors = self.input_quantiser(operator, at.constant)?;
        self.with_constant(operator, at, |factor, code| sides.product(&factors, factor, code))
    }

    /// `MAXIMUM` or `MINIMUM`, which compare codes as they are.
    pub(super) fn extreme(&mut self, operator: &Operator, pick: fn(i64, i64) -> i64) -> Result<Value> {
        let at = self.constant_position(operator)?;
        let bounds = self.input_quantiser(operator, at.constant)?;
        ensure!(bounds.codes == self.input_quantiser(operator, at.varying)?.codes, "its inputs are of different types");
        self.with_constant(operator, at, pick)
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
