//! PNG pictures as a conv layer's input, and its output channels as one.

use crate::model::{StreamFormat, Tensor};
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;

/// The most pixels in a picture.
const MAX_PIXELS: usize = 1 << 26;
/// The white pixels between two channels.
const GAP: usize = 2;

pub(super) fn is_png(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png"))
}

/// Red, green and blue from 0 to 255, over white where the picture is transparent.
struct Picture {
    height: usize,
    width: usize,
    pixels: Vec<[f64; 3]>,
}

impl Picture {
    fn read(path: &Path) -> Result<Self> {
        let mut decoder = png::Decoder::new(std::io::BufReader::new(std::fs::File::open(path)?));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().context("it is no PNG picture, or it is damaged")?;
        let (height, width) = (reader.info().height as usize, reader.info().width as usize);
        ensure!(height * width <= MAX_PIXELS, "it is {height}x{width}, past the limit of {MAX_PIXELS} pixels");
        let mut bytes = vec![0; reader.output_buffer_size().context("it is too large")?];
        let frame = reader.next_frame(&mut bytes).context("it is damaged")?;
        let pixel = |samples: &[u8]| {
            let (colour, alpha) = if samples.len().is_multiple_of(2) {
                (&samples[..samples.len() - 1], samples[samples.len() - 1])
            } else {
                (samples, 255)
            };
            [0, 1, 2].map(|k| 255.0 - f64::from(255 - colour[k % colour.len()]) * f64::from(alpha) / 255.0)
        };
        let pixels = bytes[..frame.buffer_size()].chunks(frame.color_type.samples()).map(pixel).collect();
        Ok(Self { height: frame.height as usize, width: frame.width as usize, pixels })
    }

    /// The mean of the pixels that lie under `(y, x)` of the picture scaled to `height` by `width`.
    fn scaled(&self, [y, x]: [usize; 2], [height, width]: [usize; 2]) -> [f64; 3] {
        let under =
            |at: usize, size: usize, own: usize| at * own / size..((at + 1) * own / size).max(at * own / size + 1);
        let (rows, columns) = (under(y, height, self.height), under(x, width, self.width));
        let count = (rows.len() * columns.len()) as f64;
        let pixels = rows.flat_map(|row| &self.pixels[row * self.width..][columns.clone()]);
        [0, 1, 2].map(|k| pixels.clone().map(|pixel| pixel[k]).sum::<f64>() / count)
    }
}

/// A picture as one frame `[H, W, channels]`. Its 256 levels are spread evenly over the input type's codes.
pub(super) fn read(path: &Path, format: &StreamFormat, fit: bool) -> Result<Tensor> {
    let [height, width, channels @ (1 | 3)] = format.shape[..] else {
        bail!(
            "the layer takes frames of {:?}, and only a conv layer with 1 or 3 input channels takes a picture",
            format.shape
        );
    };
    let picture = Picture::read(path)?;
    ensure!(
        fit || (picture.height, picture.width) == (height, width),
        "it is {0}x{1} (height x width), and the layer takes {height}x{width}: scale it with --fit, or build the layer with --input-size {0}x{1}",
        picture.height,
        picture.width
    );
    let range = format.ty.range();
    let code = |level: f64| (range.lo + level.round() as i128 * (range.span() as i128 + 1) / 256) as i64;
    let values = (0..height * width).flat_map(|at| {
        let [red, green, blue] = picture.scaled([at / width, at % width], [height, width]);
        if channels == 1 {
            vec![code(0.299 * red + 0.587 * green + 0.114 * blue)]
        } else {
            [red, green, blue].map(code).into()
        }
    });
    Tensor::new(format.shape.clone(), values.collect())
}

/// Refuses an output that [`sheet`] cannot draw.
pub(super) fn check_sheet(format: &StreamFormat, frames: usize) -> Result<()> {
    ensure!(format.shape.len() == 3, "only a conv layer's output can be saved as a picture");
    ensure!(frames == 1, "a picture shows one frame, and there are {frames}: save them as .npy");
    ensure!(
        format.values() <= MAX_PIXELS,
        "the output has {} values, past the limit of {MAX_PIXELS} pixels",
        format.values()
    );
    Ok(())
}

/// A frame `[H, W, channels]` as a grey PNG with the channels in a grid, each from its least value to its greatest.
pub(super) fn sheet(format: &StreamFormat, frame: &[i64]) -> Result<Vec<u8>> {
    let [height, width, channels] = [0, 1, 2].map(|axis| format.shape[axis]);
    let rows = channels.isqrt();
    let columns = channels.div_ceil(rows);
    let (across, down) = (columns * (width + GAP) - GAP, rows * (height + GAP) - GAP);
    let mut pixels = vec![255; across * down];
    for channel in 0..channels {
        let values = frame[channel..].iter().step_by(channels);
        let (least, greatest) =
            values.clone().fold((i64::MAX, i64::MIN), |(lo, hi), &value| (lo.min(value), hi.max(value)));
        let corner = channel / columns * (height + GAP) * across + channel % columns * (width + GAP);
        for (at, &value) in values.enumerate() {
            let share = value.abs_diff(least) as f64 / greatest.abs_diff(least).max(1) as f64;
            pixels[corner + at / width * across + at % width] = (255.0 * share).round() as u8;
        }
    }
    let mut bytes = Vec::new();
    let mut writer = png::Encoder::new(&mut bytes, across as u32, down as u32).write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish()?;
    Ok(bytes)
}
