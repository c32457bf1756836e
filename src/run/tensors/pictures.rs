//! Pictures as frames.

use super::levels::{Mapping, PictureOptions, Sample};
use super::{Content, End, Signature, names, without_ones};
use crate::input::{Picture, PictureFolder};
use crate::model::{Frame, Tensor};
use crate::report::{counted, progress};
use crate::run::frames::Frames;
use anyhow::{Result, bail, ensure};
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// A frame for each picture.
pub(super) struct Pictures {
    pub frames: Frames,
    pub paths: Vec<PathBuf>,
    /// The subfolders that they lie in, if they are sorted by class.
    pub classes: Vec<PathBuf>,
    /// How their pixels were mapped, and how a folder was listed.
    pub notes: Vec<String>,
}

/// Reads one picture, or a folder of them.
pub(super) fn read(signature: &Signature, source: &Path, options: &PictureOptions) -> Result<Pictures> {
    let [input] = &signature.inputs[..] else {
        bail!("the network has the inputs {}: give them in a .npz archive", names(&signature.inputs))
    };
    let grid = Grid::new(signature, input)?;
    let mapping = Mapping::new(signature, options, grid.colours)?;
    let mut notes = vec![mapping.describe(grid.colours)];
    let PictureFolder { pictures: paths, classes, others } = match source.is_dir() {
        true => PictureFolder::list(source)?,
        false => PictureFolder { pictures: vec![source.into()], classes: Vec::new(), others: Vec::new() },
    };
    let name = |path: &Path| path.strip_prefix(source).unwrap_or(path).display().to_string();
    if let [first, .., last] = &paths[..] {
        let ends = format!("{} to {}", name(first), name(last));
        notes.push(format!("{} pictures, by name with numbers in order of size: {ends}", paths.len()));
    }
    if let Some(first) = others.first() {
        notes.push(format!("{} in the folder left out, such as {}", counted(others.len(), "other file"), name(first)));
    }
    // Other threads read them.
    paths.iter().for_each(|path| crate::files::note_read(path));

    let frames = Frames::zeros(input.storage, paths.len())?;
    let bar = progress(paths.len() as u64, "pictures");
    let convert = |index: usize, path: &Path| {
        let picture = Picture::read(path)?;
        grid.check_size(&picture, options.fit, signature.noun())?;
        let mut frame = frames.blank()?;
        grid.fill(&mut frame, &picture, &mapping);
        bar.inc(1);
        frames.store(index, &frame)
    };
    let failure = |(index, path): (usize, &PathBuf)| {
        let error = convert(index, path).err()?;
        Some(if path == source { error } else { error.context(name(path)) })
    };
    if let Some(error) = paths.par_iter().enumerate().find_map_first(failure) {
        return Err(error);
    }
    Ok(Pictures { frames, paths, classes, notes })
}

/// Where a picture's rows, columns and colours lie in a frame.
struct Grid {
    size: [usize; 2],
    /// 1 or 3.
    colours: usize,
    /// For each row, column and colour in turn, the position in the stream. Without it, that is the stream's order.
    positions: Option<Vec<usize>>,
}

impl Grid {
    fn new(signature: &Signature, input: &End) -> Result<Self> {
        let End { shape, layout, .. } = input;
        if let [height, width, colours @ (1 | 3)] = shape[..] {
            return Ok(Self { size: [height, width], colours, positions: None });
        }
        let flattens_its_input = signature.content == Content::ModelValues && shape[0] == 1;
        let (view, axes) = match without_ones(&layout.shape)[..] {
            [height, width] if flattens_its_input => ([height, width, 1], [0, 1, 2]),
            [height, width, 3] if flattens_its_input => ([height, width, 3], [0, 1, 2]),
            [3, height, width] if flattens_its_input => ([3, height, width], [1, 2, 0]),
            _ => bail!(
                "the {} takes frames of {:?}, and a picture has 1 or 3 channels: give it a .npy tensor",
                signature.noun(),
                layout.shape
            ),
        };
        let [height, width, colours] = axes.map(|axis| view[axis]);
        let in_file = layout.to_model_order(&Vec::from_iter(0..input.values()))?;
        Ok(Self { size: [height, width], colours, positions: Some(Tensor::transposed(&in_file, &view, &axes)?) })
    }

    fn check_size(&self, picture: &Picture, fit: bool, noun: &str) -> Result<()> {
        let [height, width] = self.size;
        let [own_height, own_width] = picture.size();
        ensure!(
            fit || picture.size() == self.size,
            "it is {own_height}x{own_width} (height x width), and the {noun} takes {height}x{width}: scale it with \
             --fit, or build the {noun} with --input-size {own_height}x{own_width}"
        );
        Ok(())
    }

    fn fill(&self, frame: &mut Frame, picture: &Picture, mapping: &Mapping) {
        let mut levels = picture.levels(self.size, self.colours);
        if mapping.options.bgr {
            levels.chunks_mut(self.colours).for_each(<[u32]>::reverse);
        }
        for (value, level) in levels.into_iter().enumerate() {
            let position = self.positions.as_ref().map_or(value, |positions| positions[value]);
            let sample = Sample { level, white: picture.white, colour: value % self.colours, position };
            frame.set(position, mapping.code(sample));
        }
    }
}
