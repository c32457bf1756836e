//! Tensors, a picture or a folder of pictures as frames of codes.

use super::levels::PictureOptions;
use super::pictures::{self, Pictures};
use super::{Batching, Content, End, Signature, names, numbers};
use crate::input::{Array, ArrayReader, Number, Picture};
use crate::model::network::{Boundary, Quantisation};
use crate::report::progress;
use crate::run::frames::Frames;
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// What a simulation reads, with frames along the first axis of each tensor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Input {
    /// A `.npy` or `.npz` file, a picture, or a folder of pictures. Labels may also be a `.txt` or `.csv` file.
    File(PathBuf),
    /// One tensor.
    Array(Array),
    /// A tensor for each of the model's inputs, under its name.
    Named(BTreeMap<String, Array>),
}

impl From<Array> for Input {
    fn from(array: Array) -> Self {
        Self::Array(array)
    }
}

impl From<PathBuf> for Input {
    fn from(path: PathBuf) -> Self {
        Self::File(path)
    }
}

/// Every frame of every input, checked and in stream order.
pub(crate) struct Inputs {
    /// For each input.
    pub frames: Vec<Frames>,
    pub(super) batching: Batching,
    /// The file of each frame, if they are pictures.
    pub pictures: Vec<PathBuf>,
    /// The subfolders that the pictures lie in, if they are sorted by class.
    pub(super) class_folders: Vec<PathBuf>,
    /// How the input was understood. Show them to the user.
    pub notes: Vec<String>,
}

impl Inputs {
    pub fn read(signature: &Signature, source: &Input, options: &PictureOptions) -> Result<Self> {
        let tensors = || options.refuse_for_tensor().and_then(|()| read_tensors(signature, source));
        let Input::File(path) = source else { return tensors() };
        let holds_pictures = path.is_dir() || Picture::is_at(path);
        let inputs = if holds_pictures { read_pictures(signature, path, options) } else { tensors() };
        inputs.with_context(|| path.display().to_string())
    }

    /// The frames of each input.
    pub fn count(&self) -> usize {
        self.batching.frames
    }
}

fn read_pictures(signature: &Signature, source: &Path, options: &PictureOptions) -> Result<Inputs> {
    let Pictures { frames, paths, classes, notes } = pictures::read(signature, source, options)?;
    let batching = Batching { frames: paths.len(), is_stacked: true, left_out: 0 };
    Ok(Inputs { frames: vec![frames], batching, pictures: paths, class_folders: classes, notes })
}

fn read_tensors(signature: &Signature, source: &Input) -> Result<Inputs> {
    if let Input::Named(arrays) = source {
        let unknown = arrays.keys().find(|name| signature.inputs.iter().all(|input| input.name != **name));
        if let Some(name) = unknown {
            bail!("there is no input {name:?}, only {}", names(&signature.inputs));
        }
    }
    let mut tensors = Vec::new();
    for input in &signature.inputs {
        tensors.push(InputTensor::open(signature, input, source)?);
    }
    let InputTensor { batching, end: first, .. } = tensors[0];
    let mut inputs = Inputs { frames: vec![], batching, pictures: vec![], class_folders: vec![], notes: vec![] };
    for mut tensor in tensors {
        let name = &tensor.end.name;
        let count = tensor.batching.frames;
        ensure!(count == batching.frames, "{name:?} has {count} frames, and {:?} has {}", first.name, batching.frames);
        let frames = tensor.frames();
        inputs.frames.push(if signature.inputs.len() > 1 {
            frames.with_context(|| format!("{name:?}"))?
        } else {
            frames?
        });
        inputs.notes.extend(tensor.notes());
    }
    Ok(inputs)
}

/// The tensor of one input, on its way to frames.
struct InputTensor<'a> {
    content: Content,
    end: &'a End,
    array: ArrayReader,
    batching: Batching,
}

impl<'a> InputTensor<'a> {
    fn open(signature: &Signature, end: &'a End, source: &Input) -> Result<Self> {
        let name = &end.name;
        let is_only_input = signature.inputs.len() == 1;
        let rule = |shape: &[usize]| signature.batching(end, shape).map(drop);
        let by_name = || format!("give a tensor for each of the inputs {}, under its name", names(&signature.inputs));
        let array = match source {
            Input::File(path) if is_only_input => ArrayReader::open(path, Some(name), &rule)?,
            Input::File(path) => ArrayReader::open_member(path, name, &rule).with_context(by_name)?,
            Input::Array(array) if is_only_input => ArrayReader::of(array),
            Input::Array(_) => bail!(by_name()),
            Input::Named(arrays) => ArrayReader::of(arrays.get(name).with_context(by_name)?),
        };
        let batching = signature.batching(end, array.shape()).with_context(|| format!("the input {name:?}"))?;
        Ok(Self { content: signature.content, end, array, batching })
    }

    /// The model's input, if the host must turn the tensor's values into codes.
    fn quantising(&self) -> Option<&'a Boundary> {
        self.end.model.as_ref().filter(|model| self.content == Content::ModelValues && !model.preprocessing.is_empty())
    }

    fn frames(&mut self) -> Result<Frames> {
        let End { codes, layout, storage, .. } = self.end;
        let channels = self.end.channels();
        let model = self.quantising();
        let code_of = |position: usize, number: Number| match model {
            Some(model) => (!number.real().is_nan()).then(|| model.code(position % channels, number.real(), *codes)),
            None => number.integer().filter(|&code| codes.contains(code.into())),
        };
        let frames = Frames::zeros(*storage, self.batching.frames)?;
        let mut frame = frames.blank()?;
        for index in progress(frames.count() as u64, "frames read").wrap_iter(0..frames.count()) {
            let start = index * self.end.values();
            for (position, number) in self.array.frame(start, layout)?.enumerate() {
                let refusal = || self.refusal(number, start + layout.places()[position]);
                frame.set(position, code_of(position, number).with_context(refusal)?);
            }
            frames.store(index, &frame)?;
        }
        Ok(frames)
    }

    /// Why the value at this position of the tensor has no code.
    fn refusal(&self, number: Number, position: usize) -> String {
        let End { ty, codes, model, .. } = self.end;
        let value = self.array.describe(number, position);
        let quantisation = model.as_ref().and_then(|model| model.quantisation.as_ref());
        match (number.integer(), self.content, quantisation) {
            _ if self.quantising().is_some() => format!("{value} has no code"),
            (None, _, Some(Quantisation { scale, zero_point })) => format!(
                "{}. A code is round(value / scale) + zero point, held to {codes}, with the scale {} and the zero \
                 point {}",
                self.array.not_an_integer(number, position),
                numbers(scale),
                numbers(zero_point)
            ),
            (None, _, None) => self.array.not_an_integer(number, position),
            (_, Content::Spikes, _) => format!("a spike is 0 or 1: {value} is outside {ty}, which holds {codes}"),
            (_, Content::Codes { .. }, _) => format!("{value} is outside {ty}, which holds {codes}"),
            (_, Content::ModelValues, _) => {
                format!("{value} is outside the codes of the model's input, which are {codes}")
            }
        }
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(name) = &self.array.picked {
            notes.push(format!("the input is the archive's array {name:?}, the only one of a fitting shape"));
        }
        if self.quantising().is_some_and(|model| model.element.is_float()) && !self.array.holds_floats() {
            notes
                .push("the input holds integers, and the model takes floats: they are taken as its real values".into());
        }
        notes
    }
}
