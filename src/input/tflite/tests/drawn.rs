//! Small models with drawn sizes, scales and options: one for each kind of operator, and for some ways to join them.

use super::model::Field::{self, Absent, Byte, Float, Int, Ints};
use super::model::{Tensor, Type, Writer};
use fastrand::Rng;

/// Adds the operators of one kind of model to a drawing.
pub type Case = fn(&mut Drawing);

pub const CASES: [(&str, Case); 30] = [
    ("conv", |d| _ = d.conv(0)),
    ("depthwise", |d| _ = d.depthwise(0)),
    ("dense", |d| _ = d.dense(0, d.values(0))),
    ("dense on each pixel", |d| _ = d.dense(0, d.channels(0))),
    ("average pool", |d| d.pool("AVERAGE_POOL_2D")),
    ("max pool", |d| d.pool("MAX_POOL_2D")),
    ("mean", |d| d.reduce("MEAN")),
    ("global max", |d| d.reduce("REDUCE_MAX")),
    ("residual add", |d| d.residual("ADD")),
    ("residual sub", |d| d.residual("SUB")),
    ("add a constant", |d| d.with_constant("ADD")),
    ("sub a constant", |d| d.with_constant("SUB")),
    ("mul by a constant", |d| d.with_constant("MUL")),
    ("prelu", |d| d.with_constant("PRELU")),
    ("bound", |d| d.one_of(&["MAXIMUM", "MINIMUM"], Drawing::with_constant)),
    ("relu", |d| d.one_of(&["RELU", "RELU6", "RELU_0_TO_1", "RELU_N1_TO_1"], Drawing::function)),
    ("leaky relu", |d| d.function("LEAKY_RELU")),
    ("hard swish", |d| d.function("HARD_SWISH")),
    ("logistic", |d| d.function("LOGISTIC")),
    ("tanh", |d| d.function("TANH")),
    ("elu", |d| d.function("ELU")),
    ("requantise", |d| d.function("QUANTIZE")),
    ("concatenation", Drawing::concatenation),
    ("pad", Drawing::pad),
    ("resize", Drawing::resize),
    ("depth and space", Drawing::regroup),
    ("transpose", Drawing::transposes),
    ("channels first", Drawing::channels_first),
    ("computed flatten", Drawing::computed_flatten),
    ("float ends", Drawing::float_ends),
];

pub struct Drawing {
    pub model: Writer,
    /// Draws the graph.
    pub rng: Rng,
    /// Draws what training decides: scales, zero points, biases and weights.
    training: Rng,
    element: Type,
}

impl Drawing {
    /// Odd seeds give uint8 models.
    pub fn new(case: Case, seed: u64) -> Self {
        Self::trained(case, seed, 0)
    }

    /// The same model after another training.
    pub fn trained(case: Case, seed: u64, training: u64) -> Self {
        let training = Rng::with_seed(seed << 8 | training);
        let mut rng = Rng::with_seed(seed);
        let shape = [1, 2 * rng.i32(3..=5), 2 * rng.i32(3..=4), 4 * rng.i32(1..=2)];
        let element = if seed % 2 == 1 { Type::Uint8 } else { Type::Int8 };
        let mut drawing = Self { model: Writer::new(Tensor::plain(element, &shape)), rng, training, element };
        drawing.model.tensors[0] = drawing.codes(&shape, 0.04);
        case(&mut drawing);
        drawing
    }

    pub fn one_of(&mut self, kinds: &[&'static str], add: fn(&mut Self, &'static str)) {
        let kind = kinds[self.rng.usize(..kinds.len())];
        add(self, kind);
    }

    pub fn at(&self, tensor: i32) -> Tensor {
        self.model.tensors[tensor as usize].clone()
    }

    pub fn channels(&self, tensor: i32) -> i32 {
        *self.at(tensor).shape.last().unwrap()
    }

    fn values(&self, tensor: i32) -> i32 {
        self.at(tensor).shape.iter().product()
    }

    pub fn lowest(&self) -> i32 {
        if self.element == Type::Int8 { -128 } else { 0 }
    }

    /// Mostly any scale near `near`, and sometimes a power of two, which puts many values on ties.
    fn scale(&mut self, near: f32) -> f32 {
        if self.training.u8(..4) == 0 { near.log2().round().exp2() } else { near * (0.5 + 1.5 * self.training.f32()) }
    }

    pub fn codes(&mut self, shape: &[i32], scale: f32) -> Tensor {
        Tensor::quantised(self.element, shape, self.scale(scale), (self.lowest() + self.training.i32(40..216)).into())
    }

    /// A tensor with the quantiser of `like`. LiteRT works out a shape that is left empty.
    pub fn like(&self, like: i32, shape: &[i32]) -> Tensor {
        Tensor { shape: shape.to_vec(), ..self.at(like) }
    }

    fn constant(&mut self, tensor: Tensor) -> i32 {
        let count = tensor.shape.iter().product();
        let values: Vec<i32> = (0..count).map(|_| self.lowest() + self.training.i32(1..256)).collect();
        self.model.tensor(tensor.holding(&values))
    }

    pub fn activation(&mut self) -> Field {
        Byte(self.rng.i8(0..4))
    }

    pub fn flag(&mut self) -> Field {
        Byte(self.rng.i8(0..2))
    }

    fn size(&mut self, most: i32) -> Field {
        Int(self.rng.i32(1..=most))
    }

    /// An operator with weights of this shape, whose output channels lie along `axis`.
    pub fn weighted(&mut self, kind: &'static str, input: i32, shape: &[i32], axis: usize, options: Vec<Field>) -> i32 {
        let outputs = shape[axis];
        let mut weights = self.codes(shape, 0.01);
        if self.element == Type::Int8 {
            let scales = if self.rng.bool() { outputs } else { 1 };
            weights = Tensor {
                scales: (0..scales).map(|_| self.scale(0.01)).collect(),
                zero: 0,
                axis: axis as i32,
                ..weights
            };
        }
        let input_scale = self.at(input).scales[0];
        let scales = weights.scales.iter().map(|scale| scale * input_scale).collect();
        let biases: Vec<i32> = (0..outputs).map(|_| self.training.i32(-3000..3000)).collect();
        let biases = self.model.tensor(Tensor { scales, ..Tensor::plain(Type::Int32, &[outputs]) }.holding(&biases));
        let weights = self.constant(weights);
        let taps = shape.iter().product::<i32>() / outputs;
        let output = self.codes(&[outputs], input_scale * (taps as f32).sqrt());
        self.model.operator(kind, &[input, weights, biases], options, output)
    }

    pub fn conv(&mut self, input: i32) -> i32 {
        let groups = self.rng.i32(1..=2);
        let shape =
            [groups * self.rng.i32(1..=3), self.rng.i32(1..=3), self.rng.i32(1..=3), self.channels(input) / groups];
        let options = vec![self.flag(), self.size(3), self.size(2), self.activation(), self.size(2), self.size(2)];
        self.weighted("CONV_2D", input, &shape, 0, options)
    }

    pub fn depthwise(&mut self, input: i32) -> i32 {
        let multiplier = self.rng.i32(1..=3);
        let shape = [1, self.rng.i32(1..=3), self.rng.i32(1..=3), self.channels(input) * multiplier];
        let windows = [self.flag(), self.size(2), self.size(3)];
        let others = [Int(multiplier), self.activation(), self.size(2), self.size(2)];
        self.weighted("DEPTHWISE_CONV_2D", input, &shape, 3, [&windows[..], &others].concat())
    }

    pub fn dense(&mut self, input: i32, inputs: i32) -> i32 {
        let keeps_axes = if inputs == self.channels(input) { self.flag() } else { Absent };
        let options = vec![self.activation(), Absent, keeps_axes];
        self.weighted("FULLY_CONNECTED", input, &[5, inputs], 0, options)
    }

    /// A 3x3 convolution that keeps the shape of the model's input.
    pub fn same_conv(&mut self) -> i32 {
        let channels = self.channels(0);
        let output = self.weighted("CONV_2D", 0, &[channels, 3, 3, channels], 0, vec![Byte(0), Int(1), Int(1)]);
        self.model.tensors[output as usize].shape = self.at(0).shape;
        output
    }

    fn pool(&mut self, kind: &'static str) {
        let options = vec![self.flag(), self.size(3), self.size(3), self.size(4), self.size(4), self.activation()];
        self.model.operator(kind, &[0], options, self.like(0, &[]));
    }

    fn reduce(&mut self, kind: &'static str) {
        let all: [&[i32]; 6] = [&[1, 2], &[2, 1], &[1], &[-2], &[3], &[2, 3]];
        let axes = self.model.list(all[self.rng.usize(..all.len())]);
        let output = if kind == "MEAN" && self.rng.bool() { self.codes(&[], 0.02) } else { self.like(0, &[]) };
        let options = vec![self.flag()];
        self.model.operator(kind, &[0, axes], options, output);
    }

    fn residual(&mut self, kind: &'static str) {
        let mut inputs = [0, self.same_conv()];
        self.rng.shuffle(&mut inputs);
        let output = self.codes(&[], 0.2);
        let options = vec![self.activation()];
        self.model.operator(kind, &inputs, options, output);
    }

    fn with_constant(&mut self, kind: &'static str) {
        let [_, height, width, channels] = self.at(0).shape[..] else { unreachable!() };
        let shapes: [&[i32]; 5] = [&[1], &[channels], &[1, 1, channels], &[height, width, channels], &[width, 1]];
        let shape = shapes[self.rng.usize(..shapes.len())];
        let (constant, output) = match kind {
            "MAXIMUM" | "MINIMUM" => (self.like(0, shape), self.like(0, &[])),
            _ => (self.codes(shape, 0.01), self.codes(&[], 0.05)),
        };
        let mut inputs = [0, self.constant(constant)];
        if kind != "PRELU" {
            self.rng.shuffle(&mut inputs);
        }
        let options = vec![self.activation()];
        self.model.operator(kind, &inputs, options, output);
    }

    fn function(&mut self, kind: &'static str) {
        let lowest = i64::from(self.lowest());
        let near = [0.003, 0.03, 0.3][self.rng.usize(..3)];
        self.model.tensors[0].scales[0] = self.scale(near);
        let mut output = self.codes(&[], near);
        match kind {
            "LOGISTIC" => output = Tensor::quantised(self.element, &[], 1.0 / 256.0, lowest),
            "TANH" => output = Tensor::quantised(self.element, &[], 1.0 / 128.0, lowest + 128),
            "ELU" if lowest == 0 => return self.function("RELU"),
            "QUANTIZE" if self.rng.bool() => {
                output.element = if lowest == 0 { Type::Int8 } else { Type::Uint8 };
                output.zero += if lowest == 0 { -128 } else { 128 };
            }
            _ => {}
        }
        self.model.operator(kind, &[0], vec![Float(self.rng.f32() * 1.5 - 0.4)], output);
    }

    fn concatenation(&mut self) {
        let branch = self.same_conv();
        let mut output = self.codes(&[], 0.1);
        if self.element == Type::Int8 {
            output = self.like(0, &[]);
            self.model.tensors[branch as usize] = self.at(0);
        }
        let axis = [-1, 3, 1, 2][self.rng.usize(..4)];
        self.model.operator("CONCATENATION", &[branch, 0, branch], vec![Int(axis)], output);
    }

    fn pad(&mut self) {
        let amounts: Vec<i32> = (0..8).map(|place| if place < 2 { 0 } else { self.rng.i32(0..3) }).collect();
        let pairs = self.model.tensor(Tensor::plain(Type::Int32, &[4, 2]).holding(&amounts));
        let output = self.like(0, &[self.channels(0) + amounts[6] + amounts[7]]);
        let padded = if self.rng.bool() {
            self.model.operator("PAD", &[0, pairs], Vec::new(), output)
        } else {
            let value = self.constant(self.like(0, &[1]));
            self.model.operator("PADV2", &[0, pairs, value], Vec::new(), output)
        };
        if self.rng.bool() {
            self.depthwise(padded);
        }
    }

    fn resize(&mut self) {
        let size = self.model.list(&[self.rng.i32(1..30), self.rng.i32(1..30)]);
        let options = vec![self.flag(), self.flag()];
        self.model.operator("RESIZE_NEAREST_NEIGHBOR", &[0, size], options, self.like(0, &[]));
    }

    fn regroup(&mut self) {
        let kind = if self.rng.bool() { "DEPTH_TO_SPACE" } else { "SPACE_TO_DEPTH" };
        self.model.operator(kind, &[0], vec![Int(2)], self.like(0, &[]));
    }

    fn transpose(&mut self, input: i32, order: &[i32]) -> i32 {
        let shape: Vec<i32> = order.iter().map(|&axis| self.at(input).shape[axis as usize]).collect();
        let order = self.model.list(order);
        self.model.operator("TRANSPOSE", &[input, order], Vec::new(), self.like(input, &shape))
    }

    pub fn reshape(&mut self, input: i32, shape: &[i32]) -> i32 {
        let inputs = if self.rng.bool() { vec![input, self.model.list(shape)] } else { vec![input] };
        self.model.operator("RESHAPE", &inputs, vec![Ints(shape.to_vec())], self.like(input, shape))
    }

    /// A transposition or a shuffle of channels, ahead of an operator that needs its input in order.
    fn transposes(&mut self) {
        let [_, height, width, channels] = self.at(0).shape[..] else { unreachable!() };
        let mut tensor = self.same_conv();
        if self.rng.bool() {
            tensor = self.reshape(tensor, &[1, height, width, 2, channels / 2]);
            tensor = self.transpose(tensor, &[0, 1, 2, 4, 3]);
            tensor = self.reshape(tensor, &[1, height, width, channels]);
        }
        for _ in 0..self.rng.usize(0..=2) {
            let mut order = [0, 1, 2, 3];
            self.rng.shuffle(&mut order[1..]);
            tensor = self.transpose(tensor, &order);
        }
        self.weighted("CONV_2D", tensor, &[3, 2, 2, self.channels(tensor)], 0, vec![Byte(0), Int(1), Int(1)]);
    }

    /// As models from PyTorch come: channels first at the input, and at the output or ahead of a dense layer.
    pub fn channels_first(&mut self) {
        let [_, channels, height, width] = self.at(0).shape[..] else { unreachable!() };
        let input = self.transpose(0, &[0, 2, 3, 1]);
        let features = self.weighted("CONV_2D", input, &[3, 3, 3, channels], 0, vec![Byte(0), Int(1), Int(1)]);
        self.model.tensors[features as usize].shape = vec![1, height, width, 3];
        let output = self.transpose(features, &[0, 3, 1, 2]);
        if self.rng.bool() {
            let flat = self.reshape(output, &[1, self.values(output)]);
            self.dense(flat, self.values(flat));
        }
    }

    /// As Keras flattens a batch of any size, with a way round through a further axis.
    fn computed_flatten(&mut self) {
        let integers = |shape: &[i32]| Tensor::plain(Type::Int32, shape);
        let shape = self.model.operator("SHAPE", &[0], vec![Byte(Type::Int32 as i8)], integers(&[4]));
        let [zero, one] = [0, 1].map(|value| self.model.list(&[value]));
        let shrinks = vec![Absent, Absent, Absent, Absent, Int(1)];
        let batch = self.model.operator("STRIDED_SLICE", &[shape, zero, one, one], shrinks, integers(&[]));
        let rest = self.model.operator("STRIDED_SLICE", &[shape, one, zero, one], vec![Absent, Int(1)], integers(&[3]));
        let values = self.model.operator("REDUCE_PROD", &[rest, zero], Vec::new(), integers(&[]));
        let flat = self.model.operator("PACK", &[batch, values], vec![Int(2)], integers(&[2]));
        let mut tensor = self.model.operator("RESHAPE", &[0, flat], Vec::new(), self.like(0, &[1, 1]));
        tensor = self.model.operator("EXPAND_DIMS", &[tensor, one], Vec::new(), self.like(0, &[1, 1, 1]));
        tensor = self.model.operator("SQUEEZE", &[tensor], vec![Ints(vec![1])], self.like(0, &[1, 1]));
        self.dense(tensor, self.values(0));
    }

    fn float_ends(&mut self) {
        let codes = self.at(0);
        let floats = Tensor::plain(Type::Float32, &codes.shape);
        self.model.tensors[0] = floats.clone();
        let mut tensor = 0;
        for _ in 0..self.rng.usize(0..=2) {
            let count = if self.rng.bool() { 1 } else { self.channels(0) };
            let data = (0..count).flat_map(|_| (0.5 + self.rng.f32()).to_le_bytes()).collect();
            let mut inputs = [tensor, self.model.tensor(Tensor { data, ..Tensor::plain(Type::Float32, &[count]) })];
            let kind = ["ADD", "SUB", "MUL", "DIV"][self.rng.usize(..4)];
            if kind != "DIV" {
                self.rng.shuffle(&mut inputs);
            }
            tensor = self.model.operator(kind, &inputs, Vec::new(), floats.clone());
        }
        tensor = self.model.operator("QUANTIZE", &[tensor], Vec::new(), codes.clone());
        tensor = self.model.operator("DEQUANTIZE", &[tensor], Vec::new(), floats.clone());
        let other_codes = self.codes(&codes.shape, 0.04);
        tensor = self.model.operator("QUANTIZE", &[tensor], Vec::new(), other_codes);
        tensor = self.conv(tensor);
        self.model.operator("DEQUANTIZE", &[tensor], Vec::new(), floats);
    }
}
