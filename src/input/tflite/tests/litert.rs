//! Holds the reader to LiteRT's own reference kernels.

use super::drawn::{CASES, Drawing};
use super::model::Type;
use super::{read, run};
use crate::input::read_npy;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::process::Command;

/// A model and its input, as `litert.py` takes them.
#[derive(Serialize)]
struct Question {
    model: PathBuf,
    frames: Vec<Vec<f64>>,
}

#[derive(Deserialize)]
struct Answer {
    shape: Vec<usize>,
    frames: Vec<Vec<f32>>,
}

/// Frames in which every code occurs. Floats lie on multiples of half a step, so that many are ties.
fn frames(drawing: &mut Drawing) -> Vec<Vec<f64>> {
    let input = &drawing.model.tensors[0];
    let step = drawing.model.tensors.iter().find_map(|tensor| tensor.scales.first()).unwrap() / 2.0;
    let value = |index: usize| match input.element {
        Type::Float32 => f64::from((index % 700) as f32 * step - 350.0 * step),
        Type::Int8 => (index % 256) as f64 - 128.0,
        _ => (index % 256) as f64,
    };
    let count = input.shape.iter().product::<i32>() as usize;
    let mut values: Vec<f64> = (0..6 * count).map(value).collect();
    drawing.rng.shuffle(&mut values);
    values.chunks(count).map(<[f64]>::to_vec).collect()
}

fn ask(questions: &[Question], folder: &Path) -> Vec<Answer> {
    let file = folder.join("questions.json");
    std::fs::write(&file, serde_json::to_vec(questions).unwrap()).unwrap();
    let python = std::env::var("DSPPACK_PYTHON").expect("DSPPACK_PYTHON names a Python with ai-edge-litert");
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/input/litert.py");
    let output = Command::new(python).arg(script).arg("run").arg(file).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
#[ignore = "needs LiteRT"]
fn drawn_models_give_what_litert_gives() {
    let seeds = std::env::var("DSPPACK_SEEDS").map_or(16, |seeds| seeds.parse().unwrap());
    let folder = tempfile::tempdir().unwrap();
    let mut questions = Vec::new();
    for (index, (name, case)) in CASES.into_iter().chain(super::blocks::CASES).enumerate() {
        for seed in (0..seeds).map(|seed| seed + 1000 * index as u64) {
            let mut drawing = Drawing::new(case, seed);
            let model = folder.path().join(format!("{name} {seed}.tflite"));
            std::fs::write(&model, drawing.model.bytes()).unwrap();
            questions.push(Question { model, frames: frames(&mut drawing) });
        }
    }
    let answers = ask(&questions, folder.path());
    assert_eq!(answers.len(), questions.len());
    let differs = |(question, answer): &(&Question, Answer)| {
        let network = read(std::fs::read(&question.model).unwrap());
        let network = network.unwrap_or_else(|error| panic!("{}: {error:#}", question.model.display()));
        let output = |frame: &Vec<f64>| run(&network, frame).into_iter().map(|value| value as f32).collect();
        let frames: Vec<Vec<f32>> = question.frames.iter().map(output).collect();
        frames != answer.frames || !answer.shape.ends_with(&network.outputs[0].boundary.layout.shape)
    };
    let wrong: Vec<_> =
        questions.iter().zip(answers).filter(differs).map(|(question, _)| question.model.file_stem()).collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
#[ignore = "needs the reference data"]
fn trained_networks_give_their_expected_outputs() {
    let models = PathBuf::from(std::env::var("DSPPACK_REFERENCE").expect("DSPPACK_REFERENCE names the reference data"));
    for name in ["resnet8-int8", "dscnn-int8", "mobilenet-int8"] {
        let folder = models.join("models").join(name);
        let network = read(std::fs::read(folder.join("model.tflite")).unwrap()).unwrap();
        let [input, expected] = ["input.npy", "expected.npy"].map(|file| {
            read_npy(folder.join(file)).unwrap().values().iter().map(|&value| value as f64).collect::<Vec<_>>()
        });
        let output: Vec<f64> =
            input.chunks(network.input_fact(0).shape.values()).flat_map(|frame| run(&network, frame)).collect();
        assert_eq!(output, expected, "{name}");
        assert!(network.outputs[0].boundary.softmax.is_some(), "{name}");
    }
}
