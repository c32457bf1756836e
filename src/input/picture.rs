//! PNG, JPEG and BMP pictures, and folders of them.

mod folder;

pub(crate) use folder::PictureFolder;

use anyhow::{Context, Result, ensure};
use image::{DynamicImage, GenericImageView, ImageBuffer, ImageDecoder, ImageFormat, ImageReader, Rgb, Rgba, imageops};
use std::io::BufReader;
use std::path::Path;

/// The shares of red, green and blue in grey, from ITU-R BT.601, as Pillow and OpenCV have them.
const LUMA: [f64; 3] = [0.299, 0.587, 0.114];
const WHITE_16: u32 = u16::MAX as u32;

/// A picture the right way up. Where it is transparent, it lies on white.
pub(crate) struct Picture {
    pixels: OnWhite,
    /// The level of white in the file: 255 or 65535. Black is 0.
    pub white: u32,
}

/// 16-bit pixels, seen against white. They are shown in 32 bits, so that a sum of any number of them fits.
struct OnWhite(ImageBuffer<Rgba<u16>, Vec<u16>>);

impl GenericImageView for OnWhite {
    type Pixel = Rgb<u32>;

    fn dimensions(&self) -> (u32, u32) {
        self.0.dimensions()
    }

    fn get_pixel(&self, x: u32, y: u32) -> Rgb<u32> {
        let [colours @ .., opacity] = self.0[(x, y)].0.map(u32::from);
        Rgb(colours.map(|level| WHITE_16 - (WHITE_16 - level) * opacity / WHITE_16))
    }
}

impl Picture {
    /// The most pixels in a picture.
    pub const MAX_PIXELS: usize = 1 << 26;

    /// Whether a file is named as a picture, or starts as one. A pipe is not looked into: it can be read only once.
    pub fn is_at(path: &Path) -> bool {
        let by_contents = || ImageReader::open(path).ok()?.with_guessed_format().ok()?.format();
        ImageFormat::from_path(path).is_ok() || (path.is_file() && by_contents().is_some_and(|of| of.reading_enabled()))
    }

    pub fn read(path: &Path) -> Result<Self> {
        const UNREADABLE: &str = "it is not a PNG, JPEG or BMP picture, or it is damaged";
        let reader = ImageReader::new(BufReader::new(super::open(path)?.file));
        let mut decoder = reader.with_guessed_format().context("cannot read it")?.into_decoder().context(UNREADABLE)?;
        let (width, height) = decoder.dimensions();
        let most = Self::MAX_PIXELS;
        ensure!(
            u64::from(width) * u64::from(height) <= most as u64,
            "it is {height}x{width}, past the limit of {most} pixels"
        );
        let orientation = decoder.orientation().context(UNREADABLE)?;
        let mut image = DynamicImage::from_decoder(decoder).context(UNREADABLE)?;
        image.apply_orientation(orientation);
        let has_bytes = image.color().bytes_per_pixel() == image.color().channel_count();
        Ok(Self { white: if has_bytes { u8::MAX.into() } else { WHITE_16 }, pixels: OnWhite(image.into_rgba16()) })
    }

    /// The height and the width.
    pub fn size(&self) -> [usize; 2] {
        [self.pixels.height() as usize, self.pixels.width() as usize]
    }

    /// The levels of the picture scaled to this size, pixel by pixel: in grey for 1 colour, and in RGB for 3.
    pub fn levels(&self, [height, width]: [usize; 2], colours: usize) -> Vec<u32> {
        let scaled = imageops::thumbnail(&self.pixels, width as u32, height as u32);
        let as_in_file = |level: f64| (level * f64::from(self.white) / f64::from(WHITE_16)).round() as u32;
        let grey = |pixel: &Rgb<u32>| LUMA.iter().zip(pixel.0).map(|(share, level)| share * f64::from(level)).sum();
        match colours {
            1 => scaled.pixels().map(grey).map(as_in_file).collect(),
            _ => scaled.iter().map(|&level| as_in_file(level.into())).collect(),
        }
    }
}
