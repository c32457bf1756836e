//! Tensors of real numbers, as a network takes and gives them.

use crate::support::{Scratch, json};
use dsp_packing::input::Array;
use npyz::{NpyHeader, WriterBuilder};
use rawzip::{CompressionMethod, ZipArchive};
use std::collections::BTreeMap;
use std::io::Read;

pub struct Reals {
    pub shape: Vec<usize>,
    pub values: Vec<f64>,
}

impl Reals {
    pub fn read(path: &str) -> Self {
        Self::parse(&std::fs::read(path).unwrap())
    }

    /// From the bytes of a `.npy` file.
    fn parse(bytes: &[u8]) -> Self {
        let mut data = bytes;
        let header = NpyHeader::from_reader(&mut data).unwrap();
        let shape: Vec<usize> = header.shape().iter().map(|&size| size as usize).collect();
        let dtype = header.dtype().descr();
        let array = Array::from_bytes(dtype.trim_matches('\''), &shape, data);
        Self { shape, values: array.unwrap().values() }
    }

    /// The tensors in a `.npz` file by their names, or the one in a `.npy` file.
    pub fn read_all(path: &str) -> BTreeMap<String, Self> {
        if path.ends_with(".npy") {
            return [(String::new(), Self::read(path))].into();
        }
        let zip = ZipArchive::from_slice(std::fs::read(path).unwrap()).unwrap();
        let mut tensors = BTreeMap::new();
        for entry in zip.entries().map(Result::unwrap) {
            let mut bytes = zip.get_entry(entry.wayfinder()).unwrap().data().to_vec();
            if entry.compression_method() == CompressionMethod::DEFLATE {
                let packed = std::mem::take(&mut bytes);
                flate2::read::DeflateDecoder::new(&packed[..]).read_to_end(&mut bytes).unwrap();
            }
            tensors.insert(String::from_utf8_lossy(entry.file_path().as_ref()).into(), Self::parse(&bytes));
        }
        tensors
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
