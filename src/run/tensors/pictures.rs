//! Pictures as frames.

use super::levels::{Mapping, PictureOptions, Sample};
use super::order::StreamPositions;
use super::{Content, End, Signature, without_ones};
use crate::input::{Picture, PictureFolder};
use crate::model::Frame;
use crate::report::{counted, progress};
use crate::run::frames::Frames;
use anyhow::{Result, bail, ensure};
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// A frame for each picture.
pub(super) struct Pictures {
    pub frames: Frames,
    pub paths: Vec<PathBuf>,
    /// How their pixels were mapped, and how a folder was listed.
    pub notes: Vec<String>,
}

/// Reads one picture, or a folder of them.
pub(super) fn read(signature: &Signature, source: &Path, options: &PictureOptions) -> Result<Pictures> {
    let grid = Grid::new(signature)?;
    let mapping = Mapping::new(signature, options, grid.colours)?;
    let mut notes = vec![mapping.describe(grid.colours)];
    let paths = if source.is_dir() { list(source, &mut notes)? } else { vec![source.into()] };
    let frames = Frames::zeros(signature.input.storage, paths.len())?;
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
        Some(if path == source { error } else { error.context(file_name(path)) })
    };
    if let Some(error) = paths.par_iter().enumerate().find_map_first(failure) {
        return Err(error);
    }
    Ok(Pictures { frames, paths, notes })
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

fn list(folder: &Path, notes: &mut Vec<String>) -> Result<Vec<PathBuf>> {
    let PictureFolder { pictures, others } = PictureFolder::list(folder)?;
    if let [first, .., last] = &pictures[..] {
        let ends = format!("{} to {}", file_name(first), file_name(last));
        notes.push(format!("{} pictures, by name with numbers in order of size: {ends}", pictures.len()));
    }
    if let Some(first) = others.first() {
        let count = counted(others.len(), "other file");
        notes.push(format!("{count} in the folder left out, such as {}", file_name(first)));
    }
    Ok(pictures)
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
    fn new(signature: &Signature) -> Result<Self> {
        let End { shape, layout, .. } = &signature.input;
        if let [height, width, colours @ (1 | 3)] = shape[..] {
            return Ok(Self { size: [height, width], colours, positions: None });
        }
        // A model that flattens its picture before its first layer.
        let in_file = || StreamPositions::new(layout).take(signature.input.values()).collect::<Vec<usize>>();
        match (signature.content, &without_ones(&layout.shape)[..]) {
            (Content::ModelValues, &[height, width]) if shape[0] == 1 => {
                Ok(Self { size: [height, width], colours: 1, positions: Some(in_file()) })
            }
            (Content::ModelValues, &[height, width, 3]) if shape[0] == 1 => {
                Ok(Self { size: [height, width], colours: 3, positions: Some(in_file()) })
            }
            (Content::ModelValues, &[3, height, width]) if shape[0] == 1 => {
                let planes = in_file();
                let pixels = height * width;
                let by_pixel = (0..3 * pixels).map(|value| planes[value % 3 * pixels + value / 3]);
                Ok(Self { size: [height, width], colours: 3, positions: Some(by_pixel.collect()) })
            }
            _ => bail!(
                "the {} takes frames of {:?}, and a picture has 1 or 3 channels: give it a .npy tensor",
                signature.noun(),
                layout.shape
            ),
        }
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
        let [height, width] = self.size;
        for pixel in 0..height * width {
            let at = [pixel / width, pixel % width];
            let mut levels = match self.colours {
                1 => [picture.grey(at, self.size); 3],
                _ => picture.colour(at, self.size),
            };
            if mapping.options.bgr {
                levels.reverse();
            }
            for (colour, &level) in levels[..self.colours].iter().enumerate() {
                let value = pixel * self.colours + colour;
                let position = self.positions.as_ref().map_or(value, |positions| positions[value]);
                frame.set(position, mapping.code(Sample { level, white: picture.white(), colour, position }));
            }
        }
    }
}
