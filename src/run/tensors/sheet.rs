//! An output frame as one grey PNG picture, with its channels in a grid.

use crate::input::Picture;
use crate::model::Frame;
use anyhow::{Context, Result, bail, ensure};
use image::codecs::png::PngEncoder;
use image::{GenericImage, GrayImage, Luma};

/// The white pixels between two channels.
const GAP: usize = 2;
const WHITE: u8 = u8::MAX;

/// The layout of the picture of a frame `[H, W, channels]`.
pub(super) struct Sheet {
    height: usize,
    width: usize,
    channels: usize,
}

impl Sheet {
    /// Refuses an output that is not one frame of a picture's size.
    pub fn new(shape: &[usize], frames: usize) -> Result<Self> {
        let [height, width, channels] = shape[..] else { bail!("spikes are not a picture: save them as .npy") };
        ensure!(frames == 1, "a picture shows one frame, and there are {frames}: save them as .npy");
        let values = height * width * channels;
        let most = Picture::MAX_PIXELS;
        ensure!(values <= most, "the output has {values} values, past the limit of {most} pixels: save it as .npy");
        Ok(Self { height, width, channels })
    }

    /// Each channel goes from black at its least value to white at its greatest.
    pub fn png(&self, frame: &Frame) -> Result<Vec<u8>> {
        let Self { height, width, channels } = *self;
        let rows = channels.isqrt();
        let columns = channels.div_ceil(rows);
        let across = columns * (width + GAP) - GAP;
        let down = rows * (height + GAP) - GAP;
        let mut sheet = GrayImage::from_pixel(across as u32, down as u32, Luma([WHITE]));
        for channel in 0..channels {
            let values = (0..height * width).map(|pixel| frame.get(pixel * channels + channel));
            let least = values.clone().min().unwrap_or(0);
            let span = values.clone().max().unwrap_or(0).abs_diff(least).max(1);
            let level = |value: i64| (f64::from(WHITE) * (value.abs_diff(least) as f64 / span as f64)).round() as u8;
            let tile = GrayImage::from_vec(width as u32, height as u32, values.map(level).collect());
            let top = channel / columns * (height + GAP);
            let left = channel % columns * (width + GAP);
            sheet.copy_from(&tile.context("a channel does not fill its tile")?, left as u32, top as u32)?;
        }
        let mut bytes = Vec::new();
        sheet.write_with_encoder(PngEncoder::new(&mut bytes))?;
        Ok(bytes)
    }
}
