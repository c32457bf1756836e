//! Writes small ONNX models.
#![allow(dead_code)] // The benchmark uses a part.

#[path = "../../src/input/onnx/proto.rs"]
pub mod proto;

use dsp_packing::input::{OnnxLayer, OnnxOptions, read_onnx};
use prost::Message;
use proto::Attribute;

pub const FLOAT: i32 = 1;
pub const UINT8: i32 = 2;
pub const INT8: i32 = 3;
pub const INT32: i32 = 6;
pub const INT64: i32 = 7;
pub const FLOAT16: i32 = 10;
pub const INT4: i32 = 22;

pub fn int(name: &str, i: i64) -> Attribute {
    Attribute { name: name.into(), i, kind: Attribute::INT, ..Default::default() }
}

pub fn ints(name: &str, ints: &[i64]) -> Attribute {
    Attribute { name: name.into(), ints: ints.into(), kind: Attribute::INTS, ..Default::default() }
}

pub fn float(name: &str, f: f32) -> Attribute {
    Attribute { name: name.into(), f, kind: Attribute::FLOAT, ..Default::default() }
}

pub fn text(name: &str, text: &str) -> Attribute {
    Attribute { name: name.into(), s: text.into(), kind: Attribute::STRING, ..Default::default() }
}

/// A graph whose input is `x`. Each method gives the name of the tensor that it adds.
#[derive(Clone)]
pub struct Model(pub proto::Graph);

impl Model {
    /// A size of 0 is symbolic.
    pub fn new(elem_type: i32, shape: &[i64]) -> Self {
        let dim = shape.iter().map(|&dim_value| proto::Dimension { dim_value }).collect();
        let tensor_type = Some(proto::TensorType { elem_type, shape: Some(proto::Shape { dim }) });
        let input = proto::ValueInfo { name: "x".into(), ty: Some(proto::Type { tensor_type }) };
        Self(proto::Graph { input: vec![input], ..Default::default() })
    }

    fn constant(&mut self, data_type: i32, shape: &[i64], data: Vec<u8>) -> String {
        let name = format!("c{}", self.0.initializer.len());
        let dims = shape.into();
        let raw_data = data.into();
        self.0.initializer.push(proto::Tensor { name: name.clone(), dims, data_type, raw_data, ..Default::default() });
        name
    }

    pub fn floats(&mut self, shape: &[i64], values: &[f32]) -> String {
        self.constant(FLOAT, shape, values.iter().flat_map(|value| value.to_le_bytes()).collect())
    }

    pub fn scalar(&mut self, value: f32) -> String {
        self.floats(&[], &[value])
    }

    /// A scalar of 16 bits.
    pub fn half(&mut self, value: f32) -> String {
        self.constant(FLOAT16, &[], npyz::half::f16::from_f32(value).to_le_bytes().into())
    }

    /// Gives a tensor a QONNX type such as `UINT4`.
    pub fn annotate(&mut self, tensor: &str, ty: &str) {
        let entries = vec![proto::Entry { key: "finn_datatype".into(), value: ty.into() }];
        self.0.quantization_annotation.push(proto::Annotation { tensor_name: tensor.into(), entries });
    }

    pub fn integers(&mut self, dtype: i32, shape: &[i64], values: &[i64]) -> String {
        let bytes = |size| values.iter().flat_map(|value| value.to_le_bytes().into_iter().take(size)).collect();
        let data = match dtype {
            INT4 => values.chunks(2).map(|two| (two[0] & 15 | two.get(1).unwrap_or(&0) << 4) as u8).collect(),
            INT32 => bytes(4),
            INT64 => bytes(8),
            _ => bytes(1),
        };
        self.constant(dtype, shape, data)
    }

    /// A node, named like its output after its operator and position.
    pub fn node(&mut self, op: &str, inputs: &[&str], attributes: &[Attribute]) -> String {
        let name = format!("{op}_{}", self.0.node.len());
        self.0.node.push(proto::Node {
            input: inputs.iter().map(|&input| input.into()).collect(),
            output: vec![name.clone()],
            name: name.clone(),
            op_type: op.into(),
            attribute: attributes.into(),
            domain: if op.ends_with("Quant") { "qonnx.custom_op.general" } else { "" }.into(),
            ..Default::default()
        });
        name
    }

    pub fn last(&mut self) -> &mut proto::Node {
        self.0.node.last_mut().unwrap()
    }

    /// A `Quant` to a type such as `u4` or `s4n`.
    pub fn quant(&mut self, input: &str, ty: &str, scale: f32, zero: f32) -> String {
        let bits = ty[1..].trim_end_matches('n').parse().unwrap();
        let [scale, zero, bits] = [scale, zero, bits].map(|value| self.scalar(value));
        let attributes = [int("signed", ty.starts_with('s').into()), int("narrow", ty.ends_with('n').into())];
        self.node("Quant", &[input, &scale, &zero, &bits], &attributes)
    }

    /// Weights with these codes behind a `Quant`.
    pub fn weights(&mut self, shape: &[i64], codes: &[i64], ty: &str, scale: f32) -> String {
        let real = self.floats(shape, &codes.iter().map(|&code| code as f32 * scale).collect::<Vec<_>>());
        self.quant(&real, ty, scale, 0.0)
    }

    /// A `QuantizeLinear` or `DequantizeLinear`.
    pub fn linear(&mut self, op: &str, input: &str, dtype: i32, scale: f32, zero: i64) -> String {
        let scale = self.scalar(scale);
        let zero = self.integers(dtype, &[], &[zero]);
        self.node(op, &[input, &scale, &zero], &[])
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.bytes_with(Vec::new())
    }

    /// The file of a model that has these local functions.
    pub fn bytes_with(&self, functions: Vec<proto::Function>) -> Vec<u8> {
        let opset_import = vec![proto::Opset { domain: String::new(), version: 21 }];
        proto::Model { graph: Some(self.0.clone()), opset_import, functions }.encode_to_vec()
    }

    pub fn import_with(&self, set: impl FnOnce(&mut OnnxOptions)) -> anyhow::Result<OnnxLayer> {
        let mut options = OnnxOptions::default();
        set(&mut options);
        read_onnx(crate::support::Scratch::new().write("model.onnx", self.bytes()), &options)
    }

    /// The only layer.
    pub fn import(&self) -> anyhow::Result<OnnxLayer> {
        self.import_with(|_| ())
    }
}

/// u4 codes of scale 1 through a 1x1 `Conv` with these s8 weights of scale 1, one for each output.
pub fn pointwise(weights: &[i64]) -> (Model, String) {
    let mut model = Model::new(FLOAT, &[0, 1, 4, 4]);
    let x = model.quant("x", "u4", 1.0, 0.0);
    let w = model.weights(&[weights.len() as i64, 1, 1, 1], weights, "s8", 1.0);
    let sums = model.node("Conv", &[&x, &w], &[]);
    (model, sums)
}

/// A 3x3 layer as Brevitas exports it: u4 by s4, a float bias, BatchNorm, Relu and a u4 quantiser.
pub fn trained(inputs: i64, outputs: i64, [height, width]: [i64; 2]) -> Model {
    let mut model = Model::new(FLOAT, &[0, inputs, height, width]);
    let x = model.quant("x", "u4", 0.05, 0.0);
    let codes = crate::support::random(1, (outputs * inputs * 9) as usize, -8, 7);
    let w = model.weights(&[outputs, inputs, 3, 3], &codes, "s4", 0.01);
    let [bias, gain, shift, mean, variance] = [(2, -50), (3, -100), (4, 0), (5, -50), (6, 10)].map(|(seed, least)| {
        let values = crate::support::random(seed, outputs as usize, least, 100);
        model.floats(&[outputs], &values.iter().map(|&value| value as f32 / 97.0).collect::<Vec<_>>())
    });
    let sums = model.node("Conv", &[&x, &w, &bias], &[ints("pads", &[1; 4])]);
    let normal = model.node("BatchNormalization", &[&sums, &gain, &shift, &mean, &variance], &[]);
    let positive = model.node("Relu", &[&normal], &[]);
    model.quant(&positive, "u4", 0.07, 0.0);
    model
}
