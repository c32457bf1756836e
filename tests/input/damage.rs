//! Seeded damage to each kind of file: the answer may be a result or a refusal, and never a panic.

use crate::design_files::CONV;
use crate::model::{FLOAT, INT4, INT8, INT32, INT64, Model, UINT8, int, ints, proto, text, trained};
use crate::support::Scratch;
use dsp_packing::input::{OnnxOptions, load, read_npy, read_onnx};
use fastrand::Rng;
use std::ops::Range;

/// `DSPPACK_SEEDS=1500..100000` damages files in other ways than the first `usual`.
pub fn seeds(usual: u64) -> Range<u64> {
    let Ok(text) = std::env::var("DSPPACK_SEEDS") else { return 0..usual };
    let (first, end) = text.split_once("..").expect("DSPPACK_SEEDS is a range, as in 1500..100000");
    first.parse().unwrap()..end.parse().unwrap()
}

/// Reads damaged copies of a file, and checks that some are refused and some are not.
fn survives(mut damaged: impl FnMut(&mut Rng) -> Vec<u8>, scratch: &Scratch, read: impl Fn(&str) -> bool) {
    let accepts = |&seed: &u64| {
        let path = scratch.write("file.bin", damaged(&mut Rng::with_seed(seed)));
        let accepted = read(&path);
        // Some file systems wait for the disk when a file is overwritten.
        std::fs::remove_file(path).unwrap();
        accepted
    };
    let seeds = seeds(1500);
    let accepted = seeds.clone().filter(accepts).count();
    assert!(0 < accepted && accepted < seeds.count(), "{accepted} were accepted");
}

pub fn flipped(whole: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = whole.to_vec();
    for _ in 0..rng.usize(1..=3) {
        let at = rng.usize(..bytes.len());
        match rng.u8(..8) {
            0 => bytes.truncate(at + 1),
            1 => bytes[at] = rng.u8(..),
            2 => bytes[at] = *rng.choice(b"0179-,\x00\x7f\xff").unwrap(),
            3 => drop(bytes.splice(at..at, vec![bytes[at]; rng.usize(1..20)])),
            _ => bytes[at] ^= 1 << rng.u8(..8),
        }
    }
    bytes
}

#[test]
fn damaged_tensors() {
    let whole = crate::npy::file("<f2", true, "(2, 1, 3)", &[0; 12]);
    survives(|rng| flipped(&whole, rng), &Scratch::new(), |path| read_npy(path).is_ok());
}

#[test]
fn damaged_design_files() {
    let scratch = Scratch::new();
    scratch.npy("w.npy", &[2, 1, 3, 3], &[1; 18]);
    scratch.npy("t.npy", &[2, 1], &[1; 2]);
    let keys = "stride = [1, 2]\npadding = 1\ndilation = 1\ngroups = 2\nthresholds = 't.npy'\nfalling = [1] # é
        packing = { a = ['u4'], w = ['s4'], a_offsets = [0], w_offsets = [1] }\ninput_stream = { field_bits = 4 }";
    let whole = format!("{CONV}{keys}");
    survives(|rng| flipped(whole.as_bytes(), rng), &scratch, |path| load(path).is_ok());
}

/// Models that reach most of the importer between them.
pub fn models() -> [Model; 3] {
    let mut linear = Model::new(FLOAT, &[1, 2, 5, 5]);
    let x = linear.linear("QuantizeLinear", "x", UINT8, 0.5, 3);
    let x = linear.linear("DequantizeLinear", &x, UINT8, 0.5, 3);
    let x = linear.node("MaxPool", &[&x], &[ints("kernel_shape", &[2, 2]), text("auto_pad", "SAME_LOWER")]);
    let pads = linear.integers(INT64, &[8], &[0, 0, 1, 0, 0, 0, 0, 1]);
    let x = linear.node("Pad", &[&x, &pads], &[]);
    let w = linear.integers(INT4, &[2, 3], &[1; 6]);
    let scales = linear.floats(&[3], &[1.0, 2.0, 3.0]);
    let w = linear.node("DequantizeLinear", &[&w, &scales], &[int("axis", 1)]);
    let w = linear.node("Transpose", &[&w], &[ints("perm", &[1, 0])]);
    let shape = linear.integers(INT64, &[4], &[0, -1, 1, 1]);
    let w = linear.node("Reshape", &[&w, &shape], &[]);
    let sums = linear.node("Conv", &[&x, &w], &[ints("strides", &[1, 2]), int("group", 1)]);
    linear.linear("QuantizeLinear", &sums, INT4, 0.5, 1);

    let mut integer = Model::new(INT8, &[1, 4, 2]);
    let w = integer.integers(INT8, &[1, 2, 3], &[1; 6]);
    let zero = integer.integers(INT8, &[], &[1]);
    let value = integer.node("MatMulInteger", &["x", &w, &zero, &zero], &[]);
    let bias = integer.integers(INT32, &[3], &[1, 2, 3]);
    let scale = integer.scalar(0.25);
    let value = integer.node("Add", &[&value, &bias], &[]);
    let value = integer.node("Cast", &[&value], &[int("to", 1)]);
    let value = integer.node("Mul", &[&value, &scale], &[]);
    integer.quant(&value, "s3", 1.0, 0.0);
    [trained(2, 2, [3, 3]), linear, integer]
}

fn imports(path: &str) -> bool {
    read_onnx(path, &OnnxOptions::default()).is_ok()
}

#[test]
fn damaged_models() {
    for whole in models().map(|model| model.bytes()) {
        survives(|rng| flipped(&whole, rng), &Scratch::new(), imports);
    }
}

/// Valid protobuf that holds a nonsensical graph.
pub fn rewired(whole: &Model, rng: &mut Rng) -> Vec<u8> {
    const OPS: &str = "Add Cast Clip Concat Constant ConstantOfShape Conv ConvInteger DepthToSpace DequantizeLinear Div \
        Flatten Gemm Identity MatMul Pad QGemm QLinearConv QuantizeLinear Quant Reshape Resize Squeeze Transpose Unsqueeze \
        AveragePool BatchNormalization CastLike Expand Gather GlobalAveragePool HardSwish Im2Col MaxPool Mul MultiThreshold \
        PRelu Pow QLinearAdd QLinearConcat QuantAvgPool2d Range ReduceMean Relu Shape Slice Softmax SpaceToDepth Split Sub \
        Tile Trunc Where";
    let mut model = whole.clone();
    let proto::Graph { node: nodes, initializer: tensors, .. } = &mut model.0;
    let names: Vec<String> =
        tensors.iter().map(|t| t.name.clone()).chain(nodes.iter().map(|n| n.name.clone())).collect();
    for _ in 0..rng.usize(1..=3) {
        let number = rng.choice([0, 1, 2, 3, -1, -2, 7, 1 << 20, 1 << 30, i64::MAX, i64::MIN]).unwrap();
        let real = rng.choice([0.0, -1.0, 0.5, 26.0, 48.0, 4e9, 1e-45, f32::MAX, f32::INFINITY, f32::NAN]).unwrap();
        let node = rng.choice(nodes.iter_mut()).unwrap();
        let tensor = rng.choice(tensors.iter_mut()).unwrap();
        let at = rng.usize(..4);
        let name = rng.choice(&names).unwrap().clone();
        let key = rng
            .choice([
                "axis",
                "group",
                "to",
                "block_size",
                "blocksize",
                "transB",
                "axes",
                "perm",
                "pads",
                "kernel_shape",
                "strides",
            ])
            .unwrap();
        let count = tensor.raw_data.len();
        match rng.u8(..9) {
            0 => node.op_type = rng.choice(OPS.split(' ').collect::<Vec<_>>()).unwrap().into(),
            1 => node.input.iter_mut().skip(at).take(1).for_each(|input| input.clone_from(&name)),
            2 => node.input.resize(rng.usize(..10), name),
            3 => node
                .attribute
                .insert(0, if at == 0 { ints(key, &vec![number; rng.usize(..5)]) } else { int(key, number) }),
            4 => tensor.dims.insert(at.min(tensor.dims.len()), rng.choice([1, 1, number]).unwrap()),
            5 => (tensor.dims, tensor.raw_data) = (vec![at as i64, 0], Default::default()),
            6 => tensor.dims = vec![tensor.dims.iter().fold(1, |count: i64, &size| count.wrapping_mul(size))],
            7 => tensor.raw_data = number.to_le_bytes().into_iter().cycle().take(count).collect(),
            _ => tensor.raw_data = real.to_le_bytes().into_iter().cycle().take(count).collect(),
        }
    }
    model.bytes()
}

#[test]
fn nonsensical_graphs() {
    for whole in models() {
        survives(|rng| rewired(&whole, rng), &Scratch::new(), imports);
    }
}

#[test]
fn a_truncated_model_is_refused() {
    let whole = trained(1, 1, [3, 3]).bytes();
    for length in 1..whole.len() {
        let result = read_onnx(Scratch::new().write("cut.onnx", &whole[..length]), &OnnxOptions::default());
        crate::fails(result, &["cut.onnx", "truncated"]);
    }
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    // A graph in an attribute of a node of a graph, over and over. It is written backwards, inside first.
    let mut backwards = Vec::new();
    for tag in [0x32, 0x2a, 0x0a].repeat(20_000).into_iter().chain([0x3a]) {
        let mut start = vec![tag];
        prost::encode_length_delimiter(backwards.len(), &mut start).unwrap();
        backwards.extend(start.iter().rev());
    }
    let scratch = Scratch::new();
    let nested = backwards.into_iter().rev().collect::<Vec<u8>>();
    assert!(imports(&scratch.write("nested.onnx", [nested, trained(1, 1, [3, 3]).bytes()].concat())));
    assert!(!imports(&scratch.write("groups.onnx", [0x7b; 100_000])));
}
