//! The right class of each frame, and how often a design finds it.

use super::order::StreamPositions;
use super::{Content, Signature, without_ones};
use crate::input::Array;
use crate::model::Frame;
use crate::run::frames::Frames;
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;

/// One class for each frame, counted from 0.
pub(crate) struct Labels<'a> {
    signature: &'a Signature,
    classes: Vec<usize>,
}

impl<'a> Labels<'a> {
    /// Reads `[N]` classes, or `[N, classes]` with a single 1 in each row.
    pub fn read(signature: &'a Signature, path: &Path, frames: usize) -> Result<Self> {
        let classes = signature.classes().and_then(|count| read_classes(path, frames, count));
        Ok(Self { signature, classes: classes.with_context(|| format!("--labels {}", path.display()))? })
    }

    /// The frames whose highest score is that of their label.
    pub fn count_right(&self, outputs: &Frames) -> Result<usize> {
        let mut right = 0;
        for (index, &label) in self.classes.iter().enumerate() {
            right += usize::from(self.signature.class(&outputs.load(index)?) == Some(label));
        }
        Ok(right)
    }
}

impl Signature {
    /// The place of an output frame's highest score. Among equal scores the first counts, as in NumPy.
    pub fn class(&self, output: &Frame) -> Option<usize> {
        let scores = self.scores(output);
        let highest = scores.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        scores.iter().position(|&score| score == highest)
    }
}

fn read_classes(path: &Path, frames: usize, classes: usize) -> Result<Vec<usize>> {
    let has_shape = |shape: &[usize], wanted: &[usize]| without_ones(shape) == without_ones(wanted);
    let rule = |shape: &[usize]| {
        ensure!(
            has_shape(shape, &[frames]) || has_shape(shape, &[frames, classes]),
            "the shape is {shape:?}, and the input's frames need [{frames}], or [{frames}, {classes}] if one-hot"
        );
        Ok(())
    };
    let mut array = Array::open(path, &rule)?;
    let is_one_hot = !has_shape(array.shape(), &[frames]);
    let class_of = |frame: usize| {
        if is_one_hot {
            return one_hot(&array.reals(frame * classes..(frame + 1) * classes)?, frame);
        }
        let label = array.reals(frame..frame + 1)?[0];
        let is_class = label.fract() == 0.0 && (0.0..classes as f64).contains(&label);
        ensure!(is_class, "label {frame} is {label}, and the output's classes are 0 to {}", classes - 1);
        Ok(label as usize)
    };
    (0..frames).map(class_of).collect()
}

fn one_hot(row: &[f64], frame: usize) -> Result<usize> {
    let zeros = row.iter().filter(|&&value| value == 0.0).count();
    let class = row.iter().position(|&value| value == 1.0).filter(|_| zeros == row.len() - 1);
    class.with_context(|| format!("row {frame} is not one 1 among zeros: save the classes' numbers instead"))
}

impl Signature {
    /// The classes that the output scores. Refuses an output that is not one score for each class.
    fn classes(&self) -> Result<usize> {
        let shape = &self.output.layout.shape;
        match (self.content, &without_ones(shape)[..]) {
            (Content::Spikes, _) if self.output.channels() > 1 => Ok(self.output.channels()),
            (Content::Codes { .. } | Content::ModelValues, &[classes]) => Ok(classes),
            _ => bail!("the {} gives frames of {shape:?}, which is not one score for each class", self.noun()),
        }
    }

    /// A score for each class: the model's own value, or a neuron's count of spikes.
    fn scores(&self, frame: &Frame) -> Vec<f64> {
        let channels = self.output.channels();
        if self.content == Content::Spikes {
            let spikes = |neuron: usize| (neuron..frame.len()).step_by(channels).map(|at| frame.get(at) as f64).sum();
            return (0..channels).map(spikes).collect();
        }
        let score = |position: usize| match &self.output.model {
            Some(model) => model.value(position % channels, frame.get(position)),
            None => frame.get(position) as f64,
        };
        StreamPositions::new(&self.output.layout).take(frame.len()).map(score).collect()
    }
}
