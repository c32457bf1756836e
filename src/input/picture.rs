//! PNG, JPEG and BMP pictures, and folders of them.

mod folder;

pub(crate) use folder::PictureFolder;

use anyhow::{Context, Result, ensure};
use image::imageops::{self, FilterType};
use image::{DynamicImage, GenericImageView, ImageBuffer, ImageDecoder, ImageFormat, ImageReader, Rgba};
use std::io::Cursor;
use std::path::Path;

/// The shares of red, green and blue in grey, from ITU-R BT.601, as Pillow and OpenCV have them.
const LUMA: [f64; 3] = [0.299, 0.587, 0.114];
const MAX_BYTES: u64 = 1 << 30;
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
    type Pixel = Rgba<u32>;

    fn dimensions(&self) -> (u32, u32) {
        self.0.dimensions()
    }

    fn get_pixel(&self, x: u32, y: u32) -> Rgba<u32> {
        let pixel = self.0[(x, y)].0.map(u32::from);
        let [.., opacity] = pixel;
        Rgba(pixel.map(|level| WHITE_16 - (WHITE_16 - level) * opacity / WHITE_16))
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
        let bytes = super::read_limited(path, MAX_BYTES)?;
        let reader = ImageReader::new(Cursor::new(&bytes[..])).with_guessed_format()?;
        ensure!(
            reader.format() != Some(ImageFormat::Jpeg) || is_whole_jpeg(&bytes),
            "it is damaged: its end is missing"
        );
        let mut decoder = reader.into_decoder().context(UNREADABLE)?;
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
        let [own_height, own_width] = self.size();
        let scaled = match own_height.is_multiple_of(height) && own_width.is_multiple_of(width) {
            true => imageops::thumbnail(&self.pixels, width as u32, height as u32),
            false => imageops::resize(&self.pixels, width as u32, height as u32, FilterType::Triangle),
        };
        let pixels = scaled.pixels().map(|&Rgba([rgb @ .., _])| rgb.map(f64::from));
        let as_in_file = |level: f64| (level * f64::from(self.white) / f64::from(WHITE_16)).round() as u32;
        let grey = |rgb: [f64; 3]| LUMA.iter().zip(rgb).map(|(share, level)| share * level).sum();
        match colours {
            1 => pixels.map(grey).map(as_in_file).collect(),
            _ => pixels.flatten().map(as_in_file).collect(),
        }
    }
}

/// Whether a JPEG's end marker follows its first scan. The decoder would make up the rest of a file that is cut short.
fn is_whole_jpeg(bytes: &[u8]) -> bool {
    const MARKER: u8 = 0xff;
    const START_OF_SCAN: u8 = 0xda;
    const END_OF_IMAGE: [u8; 2] = [MARKER, 0xd9];
    // The segments before the scan are skipped, since one may hold a thumbnail with an end marker of its own.
    let mut rest = &bytes[2..];
    while let [MARKER, kind, high, low, ..] = *rest
        && kind != START_OF_SCAN
        && kind != MARKER
    {
        rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
    }
    rest.windows(2).any(|pair| pair == END_OF_IMAGE)
}
