//! The file that takes a design's output frames.

use super::order::{CHUNK, StreamPositions};
use super::sheet::Sheet;
use super::{Content, End, Inputs, Signature};
use crate::files;
use crate::input::write_npy;
use crate::model::Frame;
use crate::model::network::{Boundary, Element};
use crate::run::frames::Frames;
use anyhow::{Context, Result, bail};
use npyz::AutoSerialize;
use npyz::half::f16;
use std::io::Write;
use std::path::{Path, PathBuf};

/// A file that is known to suit the output, before any work is done.
pub(crate) struct Destination<'a> {
    signature: &'a Signature,
    pub path: PathBuf,
    format: Format,
}

enum Format {
    Npy { shape: Vec<usize> },
    Png(Sheet),
}

fn ending(path: &Path) -> Option<String> {
    Some(path.extension()?.to_string_lossy().to_ascii_lowercase())
}

impl<'a> Destination<'a> {
    /// Refuses a path that cannot be written, or whose ending promises another format. One without an ending, such as
    /// a pipe's, gets a `.npy` tensor.
    pub fn check_path(path: &Path) -> Result<()> {
        if let Some(ending) = ending(path).filter(|ending| ending != "npy" && ending != "png") {
            bail!(
                "cannot write {}: .{ending} is no format that is written; end the name in .npy or .png",
                path.display()
            );
        }
        files::check_writable(path)
    }

    pub fn new(signature: &'a Signature, inputs: &Inputs, path: &Path) -> Result<Self> {
        Self::check_path(path)?;
        let format = if ending(path).as_deref() == Some("png") {
            let sheet = Sheet::new(&signature.output.shape, inputs.frames.count());
            Format::Png(sheet.with_context(|| path.display().to_string())?)
        } else {
            Format::Npy { shape: inputs.output_shape.clone() }
        };
        Ok(Self { signature, path: path.into(), format })
    }

    /// Replaces the file in one step.
    pub fn save(&self, outputs: &Frames) -> Result<()> {
        let shape = match &self.format {
            Format::Png(sheet) => return files::write(&self.path, sheet.png(&outputs.load(0)?)?),
            Format::Npy { shape } => shape,
        };
        let tensor = OutputTensor { end: &self.signature.output, outputs, shape };
        let model = tensor.end.model.as_ref().filter(|_| self.signature.content == Content::ModelValues);
        files::write_with(&self.path, &|file| match model {
            Some(model) => tensor.write_values(file, model),
            None if tensor.fits_32_bits()? => tensor.write(file, &|_, code| code, |code| code as i32),
            None => tensor.write(file, &|_, code| code, |code| code),
        })
    }
}

/// Output frames on their way into a `.npy` file.
struct OutputTensor<'a> {
    end: &'a End,
    outputs: &'a Frames,
    shape: &'a [usize],
}

impl OutputTensor<'_> {
    fn fits_32_bits(&self) -> Result<bool> {
        if self.end.codes.signed_bits() <= i32::BITS {
            return Ok(true);
        }
        for index in 0..self.outputs.count() {
            let frame = self.outputs.load(index)?;
            if (0..frame.len()).any(|position| i32::try_from(frame.get(position)).is_err()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The model's own values, in its own type.
    fn write_values(&self, file: &mut dyn Write, model: &Boundary) -> Result<()> {
        let real = |channel: usize, code: i64| model.value(channel, code);
        // A float would lose the low bits of a wide code that stands for itself.
        let is_own_value = model.scale.iter().all(|&scale| scale == 1.0) && model.offset.iter().all(|&by| by == 0.0);
        let integer = |channel: usize, code: i64| if is_own_value { code } else { real(channel, code).round() as i64 };
        match model.element {
            Element::Float16 => self.write(file, &real, f16::from_f64),
            Element::Float32 => self.write(file, &real, |value| value as f32),
            Element::Float64 => self.write(file, &real, |value| value),
            Element::Int8 => self.write(file, &integer, |value| value as i8),
            Element::Uint8 => self.write(file, &integer, |value| value as u8),
            Element::Int16 => self.write(file, &integer, |value| value as i16),
            Element::Uint16 => self.write(file, &integer, |value| value as u16),
            Element::Int32 => self.write(file, &integer, |value| value as i32),
            Element::Int64 => self.write(file, &integer, |value| value),
        }
    }

    /// `value_of` takes a channel and a code, and `stored` gives that value the file's type.
    fn write<V, T: AutoSerialize>(
        &self,
        file: &mut dyn Write,
        value_of: &dyn Fn(usize, i64) -> V,
        stored: fn(V) -> T,
    ) -> Result<()> {
        let channels = self.end.channels();
        let values = self.end.values();
        let mut positions = StreamPositions::new(&self.end.layout);
        let mut current: Option<Frame> = None;
        let starts = (0..self.outputs.count()).flat_map(|index| (0..values).step_by(CHUNK).map(move |at| (index, at)));
        let mut chunks = starts.map(|(index, start)| {
            let frame = match current.take().filter(|_| start > 0) {
                Some(frame) => frame,
                None => self.outputs.load(index)?,
            };
            let in_chunk = positions.by_ref().take(CHUNK.min(values - start));
            let chunk = in_chunk.map(|position| value_of(position % channels, frame.get(position))).collect();
            current = Some(frame);
            Ok(chunk)
        });
        write_npy(file, self.shape, &mut chunks, stored)
    }
}
