//! Files that are damaged, or made to be hard to read.

use super::drawn::{CASES, Drawing};
use super::model::{Tensor, Type, Writer};
use super::{assert_refused, read, run};
use crate::input::tflite::Model;
use crate::model::network::NetworkOptions;
use fastrand::Rng;
use std::time::{Duration, Instant};

/// Numbers that make sizes, offsets and scales go wrong.
const AWKWARD: [u32; 12] =
    [0, 1, 2, 3, 255, 1 << 16, 1 << 20, 0x7f7f_ffff, 0x7f80_0000, 0x7fff_ffff, 1 << 31, u32::MAX];

fn mutate(bytes: &mut [u8], rng: &mut Rng) {
    let word = rng.usize(..bytes.len() / 4) * 4;
    let other_word = rng.usize(..bytes.len() / 4) * 4;
    match rng.u8(..8) {
        0 => bytes[word + rng.usize(..4)] ^= 1 << rng.u8(..8),
        1 => bytes[word + rng.usize(..4)] = rng.u8(..),
        2 => bytes.copy_within(other_word..other_word + 4, word),
        3 | 4 => bytes[word] = bytes[word].wrapping_add_signed(rng.i8(-4..=4)),
        _ => bytes[word..word + 4].copy_from_slice(&AWKWARD[rng.usize(..AWKWARD.len())].to_le_bytes()),
    }
}

/// `DSPPACK_SEEDS=900..100000 cargo test --lib mutated_models` tries others.
fn seeds() -> Vec<usize> {
    let Ok(text) = std::env::var("DSPPACK_SEEDS") else { return (0..900).collect() };
    let (first, end) = text.split_once("..").expect("DSPPACK_SEEDS is a range, as in 900..100000");
    (first.parse().unwrap()..end.parse().unwrap()).collect()
}

#[test]
fn mutated_models_are_read_or_refused_quickly() {
    let seeds = seeds();
    let cases = [&CASES[..], &super::blocks::CASES].concat();
    let mut refused = 0;
    for &seed in &seeds {
        let mut drawing = Drawing::new(cases[seed % cases.len()].1, (seed / cases.len()) as u64);
        let mut bytes = drawing.model.bytes();
        let mut rng = Rng::with_seed(drawing.rng.u64(..) ^ seed as u64);
        (0..rng.usize(1..=3)).for_each(|_| mutate(&mut bytes, &mut rng));
        let start = Instant::now();
        let survived = std::panic::catch_unwind(|| {
            drop(Model(bytes.clone()).layer(&NetworkOptions::default()));
            let network = read(bytes).ok()?;
            let is_small = network.graph.nodes().iter().all(|node| node.fact.shape.values() < 2000);
            let has_one_of_each = [network.inputs.len(), network.outputs.len()] == [1, 1];
            Some((is_small && has_one_of_each).then(|| run(&network, &vec![1.0; network.input_fact(0).shape.values()])))
        });
        refused += usize::from(survived.unwrap_or_else(|_| panic!("seed {seed}")).is_none());
        assert!(start.elapsed() < Duration::from_secs(10), "seed {seed}");
    }
    let tried = seeds.len();
    assert!(tried / 4 < refused && refused < tried, "{refused} of {tried} are refused");
}

#[test]
fn a_file_that_is_cut_short_anywhere_is_refused() {
    let bytes = Drawing::new(CASES[0].1, 0).model.bytes();
    read(bytes.clone()).unwrap();
    // The last bytes are padding.
    for length in 0..bytes.len() - 8 {
        assert!(read(bytes[..length].to_vec()).is_err(), "{length} of {} bytes", bytes.len());
    }
}

fn codes(shape: &[i32]) -> Tensor {
    Tensor::quantised(Type::Int8, shape, 1.0, 0)
}

#[test]
fn a_cycle_is_refused() {
    let mut model = Writer::new(codes(&[1, 4]));
    let sum = model.operator("ADD", &[0, 2], Vec::new(), codes(&[1, 4]));
    model.operator("RELU", &[sum], Vec::new(), codes(&[1, 4]));
    assert_refused(&model, &["add_0", "\"t2\" before it is written", "cycle"]);
    model.operators[1].outputs = vec![sum];
    assert_refused(&model, &["\"t1\" has two sources"]);
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let mut model = Writer::new(codes(&[1, 1 << 15, 1 << 15, 3]));
    model.operator("RELU", &[0], Vec::new(), codes(&[]));
    assert_refused(&model, &["past the limit"]);

    let mut model = Writer::new(codes(&[1, 1 << 16]));
    let weights = model.tensor(codes(&[1 << 15, 1 << 16]).holding(&[1]));
    model.operator("FULLY_CONNECTED", &[0, weights], Vec::new(), codes(&[]));
    assert_refused(&model, &["fully_connected_0", "past the limit of 33554432 values"]);

    // The weights are not in the file, so only their shapes can be the reason.
    let mut model = Writer::new(codes(&[1, 1 << 12]));
    let mut input = 0;
    for shape in [[1 << 13, 1 << 12], [1 << 12, 1 << 13], [1 << 13, 1 << 12]] {
        let weights = model.tensor(codes(&shape).holding(&[1]));
        input = model.operator("FULLY_CONNECTED", &[input, weights], Vec::new(), codes(&[]));
    }
    assert_refused(&model, &["100663296 weights, past the limit of 67108864", "--until"]);

    let mut model = Writer::new(codes(&[1, 1 << 20]));
    for input in 0..100 {
        model.operator("TANH", &[input], Vec::new(), codes(&[]));
    }
    assert_refused(&model, &["tanh_1", "past the limit of 2097152 channels"]);

    let mut model = Writer::new(codes(&[1, 1 << 20]));
    model.operator("RELU", &[0], Vec::new(), codes(&[]));
    assert_refused(&model, &["relu_0", "1048576 channels are past the limit"]);

    let mut model = Writer::new(codes(&[1, 1]));
    for input in 0..5000 {
        model.operator("RELU", &[input], Vec::new(), codes(&[]));
    }
    assert_refused(&model, &["past the limit of 4096"]);
}
