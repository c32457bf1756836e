//! ONNX models with seeded weights, in the form that Brevitas exports.
#![allow(dead_code)] // The tests and the benchmark each use a part.

#[path = "../input/model.rs"]
pub mod model;

use crate::support::random;
use model::{FLOAT, Model, int, ints};

/// A feature map in a model.
struct Map {
    tensor: String,
    channels: i64,
    /// The mean and the spread of its values, roughly.
    usual: f32,
}

/// The shape of a convolution.
#[derive(Clone, Copy)]
struct Conv {
    outputs: i64,
    kernel: i64,
    stride: i64,
    groups: i64,
    weights: &'static str,
}

impl Conv {
    fn new(outputs: i64, kernel: i64) -> Self {
        Self { outputs, kernel, stride: 1, groups: 1, weights: "s4" }
    }
}

struct Generator {
    model: Model,
    rng: fastrand::Rng,
}

impl Generator {
    /// A model whose input is a picture of 8-bit pixels.
    fn new(size: i64, seed: u64) -> (Self, Map) {
        let mut model = Model::new(FLOAT, &[0, 3, size, size]);
        let tensor = model.quant("x", "u8", 1.0, 0.0);
        (Self { model, rng: fastrand::Rng::with_seed(seed) }, Map { tensor, channels: 3, usual: 100.0 })
    }

    fn between(&mut self, least: f32, greatest: f32) -> f32 {
        least + (greatest - least) * self.rng.f32()
    }

    fn drawn(&mut self, count: i64, least: f32, greatest: f32) -> String {
        let values: Vec<f32> = (0..count).map(|_| self.between(least, greatest)).collect();
        self.model.floats(&[count], &values)
    }

    /// Weights over the whole range of their type, with their codes.
    fn weights(&mut self, shape: &[i64], ty: &str) -> (String, Vec<i64>) {
        let half = 1 << (ty[1..].parse::<u32>().unwrap() - 1);
        let codes = random(self.rng.u64(..), shape.iter().product::<i64>() as usize, -half, half - 1);
        (self.model.weights(shape, &codes, ty, 1.0), codes)
    }

    /// A convolution, a BatchNorm that spreads its sums over the codes, and a Relu.
    fn layer(&mut self, input: &Map, conv: Conv) -> Map {
        let Conv { outputs, kernel, stride, groups, weights } = conv;
        let (w, codes) = self.weights(&[outputs, input.channels / groups, kernel, kernel], weights);
        let geometry = [ints("strides", &[stride; 2]), ints("pads", &[kernel / 2; 4]), int("group", groups)];
        let sums = self.model.node("Conv", &[&input.tensor, &w], &geometry);

        let filters = || codes.chunks(codes.len() / outputs as usize);
        let mean = |filter: &[i64]| filter.iter().sum::<i64>() as f32 * input.usual;
        let variance = |filter: &[i64]| filter.iter().map(|w| w * w).sum::<i64>() as f32 * input.usual.powi(2);
        let means = self.model.floats(&[outputs], &filters().map(mean).collect::<Vec<_>>());
        let variances = self.model.floats(&[outputs], &filters().map(variance).collect::<Vec<_>>());
        let gains = self.drawn(outputs, 3.0, 5.0);
        let shifts = self.drawn(outputs, 3.0, 5.0);
        let normal = self.model.node("BatchNormalization", &[&sums, &gains, &shifts, &means, &variances], &[]);
        self.codes(&normal, outputs)
    }

    /// A Relu and a 4-bit quantiser with a scale of its own.
    fn codes(&mut self, tensor: &str, channels: i64) -> Map {
        let positive = self.model.node("Relu", &[tensor], &[]);
        let scale = self.between(0.8, 1.2);
        Map { tensor: self.model.quant(&positive, "u4", scale, 0.0), channels, usual: 4.0 }
    }

    /// A global mean and a dense layer with a bias.
    fn classify(mut self, input: &Map, classes: i64) -> Vec<u8> {
        let mean = self.model.node("GlobalAveragePool", &[&input.tensor], &[]);
        let codes = self.codes(&mean, input.channels);
        let flat = self.model.node("Flatten", &[&codes.tensor], &[]);
        let (w, _) = self.weights(&[classes, input.channels], "s4");
        let bias = self.drawn(classes, -50.0, 50.0);
        self.model.node("Gemm", &[&flat, &w, &bias], &[int("transB", 1)]);
        self.model.bytes()
    }
}

/// MobileNet-v1 for `size` by `size` pictures and 1,000 classes, at 4 bits but for its first layer.
pub fn mobilenet(size: i64, seed: u64) -> Vec<u8> {
    const WIDTHS: [i64; 13] = [64, 128, 128, 256, 256, 512, 512, 512, 512, 512, 512, 1024, 1024];
    let (mut generator, picture) = Generator::new(size, seed);
    let mut map = generator.layer(&picture, Conv { stride: 2, weights: "s8", ..Conv::new(32, 3) });
    for (index, width) in WIDTHS.into_iter().enumerate() {
        let stride = if index > 0 && width > map.channels { 2 } else { 1 };
        map = generator.layer(&map, Conv { stride, groups: map.channels, ..Conv::new(map.channels, 3) });
        map = generator.layer(&map, Conv::new(width, 1));
    }
    generator.classify(&map, 1000)
}

/// A classifier for 6 by 6 pictures with one skip, whose last convolution has `width` channels.
pub fn residual(width: i64, seed: u64) -> Vec<u8> {
    let (mut generator, picture) = Generator::new(6, seed);
    let skip = generator.layer(&picture, Conv::new(4, 3));
    let main = generator.layer(&skip, Conv::new(4, 3));
    let sum = generator.model.node("Add", &[&skip.tensor, &main.tensor], &[]);
    let joined = generator.codes(&sum, 4);
    let last = generator.layer(&joined, Conv { stride: 2, ..Conv::new(width, 1) });
    generator.classify(&last, 5)
}

/// A classifier for single pixels, whose middle layer has `inputs` by `outputs` weights.
pub fn wide(inputs: i64, outputs: i64, seed: u64) -> Vec<u8> {
    let (mut generator, picture) = Generator::new(1, seed);
    let spread = generator.layer(&picture, Conv::new(inputs, 1));
    let last = generator.layer(&spread, Conv::new(outputs, 1));
    generator.classify(&last, 5)
}

/// `frames` seeded pictures for any of these models, as a `.npy` file.
pub fn pictures(scratch: &crate::support::Scratch, frames: usize, size: usize) -> String {
    scratch.npy("pictures.npy", &[frames, 3, size, size], &random(9, frames * 3 * size * size, 0, 255))
}
