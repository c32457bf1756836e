//! The right class of each frame, and the class that a design finds.

use super::{Content, End, Input, Inputs, Outputs, Signature, without_ones};
use crate::input::{ArrayReader, LabelRow, LabelTable, Number};
use crate::model::Frame;
use anyhow::{Context, Result, bail, ensure};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// The output of a design that has a score for each class, or one score for two classes.
#[derive(Clone, Copy)]
pub(crate) struct Classifier {
    output: usize,
    scores: usize,
}

impl Classifier {
    pub fn of(signature: &Signature) -> Result<Self> {
        let scores = |end: &End| match (signature.content, &without_ones(&end.layout.shape)[..]) {
            (Content::Spikes, _) => Some(end.channels()),
            (_, []) => Some(1),
            (_, &[classes]) => Some(classes),
            _ => None,
        };
        let classifier = |(output, end): (usize, &End)| Some(Self { output, scores: scores(end)? });
        match signature.outputs.iter().enumerate().filter_map(classifier).collect::<Vec<_>>()[..] {
            [only] => Ok(only),
            [_, _, ..] => bail!("several outputs could be the scores: name one with --until"),
            [] => bail!(
                "the {} gives frames of {:?}, which is not one score for each class",
                signature.noun(),
                signature.outputs[0].layout.shape
            ),
        }
    }

    fn classes(self) -> usize {
        self.scores.max(2)
    }

    /// The class of each frame. Among equal scores the first counts, as in NumPy.
    pub fn predict(self, outputs: &Outputs) -> Result<Vec<usize>> {
        let end = &outputs.signature.outputs[self.output];
        let frames = &outputs.frames[self.output];
        let class = |index: usize| {
            let scores = scores(outputs.signature.content, end, &frames.load(index)?)?;
            let highest = scores.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            Ok(match scores[..] {
                [only] => usize::from(only > threshold(end)),
                _ => scores.iter().position(|&score| score == highest).unwrap_or(0),
            })
        };
        (0..frames.count()).map(class).collect()
    }

    /// A class's number, or a one-hot row.
    fn class_in(self, label: &[f64]) -> Result<usize> {
        let classes = self.classes();
        if let &[number] = label {
            let is_class = number.fract() == 0.0 && (0.0..classes as f64).contains(&number);
            ensure!(is_class, "it is {number}, and the output's classes are 0 to {}", classes - 1);
            return Ok(number as usize);
        }
        let count = label.len();
        ensure!(
            count == classes,
            "it has {count} numbers for {classes} classes: give the column of labels the heading label"
        );
        let zeros = label.iter().filter(|&&value| value == 0.0).count();
        let class = label.iter().position(|&value| value == 1.0).filter(|_| zeros == classes - 1);
        class.context("it is not one 1 among zeros: save the classes' numbers instead")
    }
}

fn real(end: &End, channel: usize, code: i64) -> f64 {
    end.model.as_ref().map_or(code as f64, |model| model.real(channel, code))
}

/// A score for each class: its real value before any softmax, or a neuron's count of spikes.
fn scores(content: Content, end: &End, frame: &Frame) -> Result<Vec<f64>> {
    let channels = end.channels();
    if content == Content::Spikes {
        let spikes = |neuron: usize| (neuron..frame.len()).step_by(channels).map(|at| frame.get(at) as f64).sum();
        return Ok((0..channels).map(spikes).collect());
    }
    let in_stream: Vec<f64> = (0..frame.len()).map(|at| real(end, at % channels, frame.get(at))).collect();
    end.layout.to_model_order(&in_stream)
}

/// What a single score exceeds for class 1: a half if its codes stand for a probability, and otherwise 0.
fn threshold(end: &End) -> f64 {
    // A quantiser's last step may lie a little past either end.
    let is_probability = |code: i128| (-0.1..=1.1).contains(&real(end, 0, code as i64));
    if is_probability(end.codes.lo) && is_probability(end.codes.hi) { 0.5 } else { 0.0 }
}

/// One class for each frame, counted from 0.
pub(crate) struct Labels {
    classifier: Classifier,
    classes: Vec<usize>,
}

impl Labels {
    /// The labels in `source`, or else those that the subfolders of the pictures give. A note says how.
    pub fn read(signature: &Signature, source: Option<&Input>, inputs: &mut Inputs) -> Result<Option<Self>> {
        let Some(source) = source else {
            return Ok(Classifier::of(signature).ok().and_then(|classifier| Self::of_folders(classifier, inputs)));
        };
        let read = || {
            let classifier = Classifier::of(signature)?;
            let classes = match source {
                Input::File(path) if LabelTable::is_at(path) => in_table(classifier, LabelTable::read(path)?, inputs),
                _ => in_array(classifier, source, inputs.count()),
            };
            anyhow::Ok(Self { classifier, classes: classes? })
        };
        read().map(Some).with_context(|| match source {
            Input::File(path) => format!("--labels {}", path.display()),
            Input::Array(_) | Input::Named(_) => "the labels".into(),
        })
    }

    /// Folders that are named by numbers are those classes. Others count in the order of their names, as in torchvision
    /// and Keras.
    fn of_folders(classifier: Classifier, inputs: &mut Inputs) -> Option<Self> {
        let name = |folder: &Path| folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut names: Vec<String> = inputs.class_folders.iter().map(|folder| name(folder)).collect();
        names.sort();
        let classes = classifier.classes();
        let number = |name: &String| name.parse::<usize>().ok().filter(|&number| number < classes);
        let ends = format!("{} to {}", names.first()?, names.last()?);
        let (numbers, how) = match names.iter().map(number).collect::<Option<Vec<usize>>>() {
            Some(numbers) => (numbers, "each subfolder's name is the class of its pictures".into()),
            None if names.len() == classes => {
                ((0..classes).collect(), format!("the subfolders {ends} are the classes 0 to {}", classes - 1))
            }
            None => {
                let count = names.len();
                inputs.notes.push(format!(
                    "{count} subfolders give no labels for {classes} classes: name each by its class's number, or give \
                     --labels"
                ));
                return None;
            }
        };
        inputs.notes.push(how);
        let class = |picture: &PathBuf| Some(numbers[names.binary_search(&name(picture.parent()?)).ok()?]);
        Some(Self { classifier, classes: inputs.pictures.iter().map(class).collect::<Option<_>>()? })
    }

    /// The frames in which the design finds the class of their label.
    pub fn count_right(&self, outputs: &Outputs) -> Result<usize> {
        let found = self.classifier.predict(outputs)?;
        Ok(found.iter().zip(&self.classes).filter(|(found, label)| found == label).count())
    }
}

/// Reads `[N]` classes, or `[N, classes]` with a single 1 in each row.
fn in_array(classifier: Classifier, source: &Input, frames: usize) -> Result<Vec<usize>> {
    let classes = classifier.classes();
    let has_shape = |shape: &[usize], wanted: &[usize]| without_ones(shape) == without_ones(wanted);
    let rule = |shape: &[usize]| {
        ensure!(
            has_shape(shape, &[frames]) || has_shape(shape, &[frames, classes]),
            "the shape is {shape:?}, and the input's frames need [{frames}], or [{frames}, {classes}] if one-hot"
        );
        Ok(())
    };
    let mut array = match source {
        Input::File(path) => ArrayReader::open(path, None, &rule)?,
        Input::Array(array) => rule(array.shape()).map(|()| ArrayReader::of(array))?,
        Input::Named(_) => bail!("they are one tensor, without a name"),
    };
    let width = if has_shape(array.shape(), &[frames]) { 1 } else { classes };
    let class = |frame: usize| {
        let label: Vec<f64> = array.numbers(frame * width..(frame + 1) * width)?.map(Number::real).collect();
        classifier.class_in(&label).with_context(|| format!("label {frame}"))
    };
    (0..frames).map(class).collect()
}

fn in_table(classifier: Classifier, table: LabelTable, inputs: &Inputs) -> Result<Vec<usize>> {
    let frames = inputs.count();
    let class =
        |row: &LabelRow, label: &[f64]| classifier.class_in(label).with_context(|| format!("line {}", row.line));
    let rows = match &table.rows[..] {
        [row] if row.numbers.len() == frames => return row.numbers.chunks(1).map(|label| class(row, label)).collect(),
        rows => rows_of_pictures(rows, &inputs.pictures)?.unwrap_or_else(|| rows.iter().collect()),
    };
    ensure!(rows.len() == frames, "it has {} labels, and the input has {frames} frames", rows.len());
    rows.into_iter().map(|row| class(row, &row.numbers)).collect()
}

/// The row of each picture, if a column names the pictures: with or without their folder and their ending.
fn rows_of_pictures<'a>(rows: &'a [LabelRow], pictures: &[PathBuf]) -> Result<Option<Vec<&'a LabelRow>>> {
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let bare = |cell: &str| {
        let name = Path::new(cell.rsplit(['/', '\\']).next().unwrap_or_default());
        if image::ImageFormat::from_path(name).is_ok() { stem(name) } else { name.display().to_string() }
    };
    for column in 0..rows[0].others.len() {
        let by_name: HashMap<String, &LabelRow> = rows.iter().map(|row| (bare(&row.others[column]), row)).collect();
        let names_files = image::ImageFormat::from_path(&rows[0].others[column]).is_ok();
        let names_each = pictures.iter().all(|picture| by_name.contains_key(&stem(picture)));
        if pictures.is_empty() || !(names_files || names_each) {
            continue;
        }
        ensure!(by_name.len() == rows.len(), "two of its lines name pictures that are called the same");
        let row = |picture: &PathBuf| {
            by_name.get(&stem(picture)).copied().with_context(|| format!("no line names {}", picture.display()))
        };
        return pictures.iter().map(row).collect::<Result<_>>().map(Some);
    }
    Ok(None)
}
