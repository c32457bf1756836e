//! Tensors of real numbers, as a network takes and gives them.

use crate::support::{Scratch, json};
use npyz::{NpyFile, TypeChar, WriterBuilder};

pub struct Reals {
    pub shape: Vec<usize>,
    pub values: Vec<f64>,
}

impl Reals {
    /// From a `.npy` file of 32-bit floats or of integers.
    pub fn read(path: &str) -> Self {
        let file = NpyFile::new(std::fs::File::open(path).map(std::io::BufReader::new).unwrap()).unwrap();
        let shape = file.shape().iter().map(|&size| size as usize).collect();
        let values = match file.dtype() {
            npyz::DType::Plain(ty) if ty.type_char() == TypeChar::Float => {
                file.into_vec::<f32>().unwrap().into_iter().map(f64::from).collect()
            }
            _ => dsp_packing::input::read_npy(path).unwrap().values().iter().map(|&value| value as f64).collect(),
        };
        Self { shape, values }
    }

    /// Writes it as 32-bit floats, and returns the path.
    pub fn save(&self, scratch: &Scratch) -> String {
        let shape: Vec<u64> = self.shape.iter().map(|&size| size as u64).collect();
        let mut bytes = Vec::new();
        let mut writer = npyz::WriteOptions::new().default_dtype().shape(&shape).writer(&mut bytes).begin_nd().unwrap();
        writer.extend(self.values.iter().map(|&value| value as f32)).unwrap();
        writer.finish().unwrap();
        scratch.write("x.npy", bytes)
    }

    /// How far each value is from the expected one, where that is more than a runtime's float rounding of a sum.
    #[track_caller]
    pub fn errors(&self, expected: &Self) -> Vec<f64> {
        assert_eq!(self.shape, expected.shape);
        let rounding = 2e-6 * expected.values.iter().fold(0.0, |most, value| value.abs().max(most));
        let distances = self.values.iter().zip(&expected.values).map(|(got, expected)| (got - expected).abs());
        distances.filter(|&distance| distance.is_nan() || distance > rounding).collect()
    }
}

/// What a model gives.
#[track_caller]
pub fn simulate(model: &str, input: &str, flags: &[&str]) -> Reals {
    let scratch = Scratch::new();
    let output = scratch.path("y.npy");
    json(&[&["simulate", model, "--input", input, "--output", &output], flags].concat());
    Reals::read(&output)
}
