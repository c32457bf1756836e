//! The files that `simulate` reads and writes: pictures, archives, folders and labels.

use crate::layer::{self, assert_holds_sums};
use crate::support::{Scratch, dsppack, json, random, refused};
use dsp_packing::input::read_npy;
use image::{ColorType, ImageFormat};
use serde_json::Value;
use std::path::Path;

/// A grey picture of 2 by 3 flat squares of 8 pixels, with the levels 10, 50, 90 above 130, 170, 210.
const BLOCKS_JPEG: &[u8] = include_bytes!("pictures/blocks.jpg");

/// Writes a layer whose output is its input, so that a test sees the codes that it was given.
pub fn identity(scratch: &Scratch, ty: &str, [channels, height, width]: [usize; 3]) -> String {
    scratch.npy("ones.npy", &[channels, 1, 1, 1], &vec![1; channels]);
    let keys = format!("a = '{ty}'\ninput = [{height}, {width}]\ngroups = {channels}");
    scratch.write("identity.toml", format!("kind = 'conv'\nw = 's2'\nweights = 'ones.npy'\ndsps = 1\n{keys}"))
}

/// Simulates, and returns the output's values.
#[track_caller]
fn output_for(scratch: &Scratch, design: &str, input: &str, flags: &[&str]) -> Vec<i64> {
    let y = scratch.path("y.npy");
    json(&[&["simulate", design, "--input", input, "--output", &y], flags].concat());
    read_npy(y).unwrap().values().into()
}

/// A picture of this width. Samples of 16 bits are in the machine's byte order.
pub fn picture(format: ImageFormat, colour: ColorType, width: u32, samples: &[u8]) -> Vec<u8> {
    let height = samples.len() as u32 / width / u32::from(colour.bytes_per_pixel());
    let mut file = std::io::Cursor::new(Vec::new());
    image::write_buffer_with_format(&mut file, samples, width, height, colour, format).unwrap();
    file.into_inner()
}

pub fn grey_png(levels: &[u8]) -> Vec<u8> {
    picture(ImageFormat::Png, ColorType::L8, levels.len() as u32, levels)
}

#[test]
fn a_16_bit_picture_keeps_every_level() {
    let scratch = Scratch::new();
    let samples = [1u16, 255, 1000, 65535].map(u16::to_ne_bytes).concat();
    let x = scratch.write("x.png", picture(ImageFormat::Png, ColorType::L16, 4, &samples));
    assert_eq!(output_for(&scratch, &identity(&scratch, "u16", [1, 1, 4]), &x, &[]), [1, 255, 1000, 65535]);
    assert_eq!(output_for(&scratch, &identity(&scratch, "s8", [1, 1, 4]), &x, &[]), [-128, -128, -125, 127]);
}

/// The picture with an EXIF segment that holds only this orientation.
fn turned_jpeg(orientation: u8) -> Vec<u8> {
    let tiff = [b"MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0", &[orientation][..], &[0; 6]].concat();
    let length = (tiff.len() as u16 + 8).to_be_bytes();
    [&BLOCKS_JPEG[..2], b"\xff\xe1", &length, b"Exif\0\0", &tiff, &BLOCKS_JPEG[2..]].concat()
}

#[test]
fn a_jpeg_is_turned_as_its_exif_data_says() {
    let scratch = Scratch::new();
    let shown = [
        [10, 50, 90, 130, 170, 210],
        [90, 50, 10, 210, 170, 130],
        [210, 170, 130, 90, 50, 10],
        [130, 170, 210, 10, 50, 90],
        [10, 130, 50, 170, 90, 210],
        [130, 10, 170, 50, 210, 90],
        [210, 90, 170, 50, 130, 10],
        [90, 210, 50, 170, 10, 130],
    ];
    for (orientation, levels) in (1..).zip(shown) {
        let design = identity(&scratch, "u8", if orientation < 5 { [1, 2, 3] } else { [1, 3, 2] });
        let x = scratch.write("photo.JPG", turned_jpeg(orientation));
        assert_eq!(output_for(&scratch, &design, &x, &["--fit"]), levels, "orientation {orientation}");
    }
    let design = identity(&scratch, "u8", [1, 2, 3]);
    let misnamed = scratch.write("photo", BLOCKS_JPEG);
    assert_eq!(output_for(&scratch, &design, &misnamed, &["--fit"]), shown[0]);
    refused(&["simulate", &design, "--input", &scratch.write("x.jpg", turned_jpeg(6))], &["24x16", "--fit"]);
    refused(&["simulate", &design, "--input", &scratch.write("x.jpg", &BLOCKS_JPEG[..100])], &["x.jpg", "damaged"]);
    let cut = scratch.write("x.jpg", &BLOCKS_JPEG[..BLOCKS_JPEG.len() - 6]);
    refused(&["simulate", &design, "--input", &cut, "--fit"], &["its end is missing"]);
    refused(&["simulate", &design, "--input", &scratch.write("x.gif", "GIF89a and so on")], &["PNG, JPEG or BMP"]);
}

#[test]
fn a_size_that_the_frame_does_not_divide_is_scaled_bilinearly() {
    let scratch = Scratch::new();
    let x = scratch.write("x.png", grey_png(&[0, 200]));
    assert_eq!(output_for(&scratch, &identity(&scratch, "u8", [1, 1, 4]), &x, &["--fit"]), [0, 50, 150, 200]);
}

#[test]
fn flags_change_what_pixels_stand_for() {
    let scratch = Scratch::new();
    let design = identity(&scratch, "s8", [3, 1, 1]);
    let x = scratch.write("x.bmp", picture(ImageFormat::Bmp, ColorType::Rgb8, 1, &[0, 51, 255]));
    assert_eq!(output_for(&scratch, &design, &x, &[]), [-128, -77, 127]);
    assert_eq!(output_for(&scratch, &design, &x, &["--bgr"]), [127, -77, -128]);
    assert_eq!(output_for(&scratch, &design, &x, &["--pixel-range", "-10..10"]), [-10, -6, 10]);
    assert_eq!(output_for(&scratch, &design, &x, &["--pixel-mean", "0.5,0.1,0", "--pixel-std", "1/20"]), [-10, 2, 20]);
    let said = json(&["simulate", &design, "--input", &x, "--pixel-range", "0..100", "--bgr"]);
    assert!(said["notes"][0].as_str().unwrap().contains("BGR, as 0 (black) to 100 (white)"), "{said}");
    refused(&["simulate", &design, "--input", &x, "--pixel-mean", "1,2"], &["2 numbers for 3 channels"]);
    let tensor = scratch.npy("x.npy", &[3, 1, 1], &[1, 2, 3]);
    refused(&["simulate", &design, "--input", &tensor, "--bgr"], &["--bgr", "picture"]);
}

#[test]
fn a_folder_of_pictures_is_frames_in_the_order_of_their_numbers() {
    let scratch = Scratch::new();
    let design = identity(&scratch, "u8", [1, 1, 2]);
    let folder = scratch.path("frames");
    std::fs::create_dir(&folder).unwrap();
    refused(&["simulate", &design, "--input", &folder], &["no PNG, JPEG or BMP picture"]);
    for number in [10, 2, 1] {
        scratch.write(&format!("frames/frame {number}.png"), grey_png(&[number, 100 + number]));
    }
    scratch.write("frames/._frame 1.png", "what macOS leaves behind");
    scratch.write("frames/labels.txt", "3 1 4");
    assert_eq!(output_for(&scratch, &design, &folder, &[]), [1, 101, 2, 102, 10, 110]);
    assert_eq!(read_npy(scratch.path("y.npy")).unwrap().shape(), [3, 1, 1, 2]);
    assert!(json(&["simulate", &design, "--input", &folder])["notes"].to_string().contains("labels.txt"));
    scratch.write("frames/frame 3.png", grey_png(&[1, 2, 3]));
    refused(&["simulate", &design, "--input", &folder], &["frame 3.png", "1x3"]);
}

/// Writes a compressed archive of these `.npy` files, each under its own name.
pub fn npz(scratch: &Scratch, files: &[&str]) -> String {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for file in files {
        let name = Path::new(file).file_name().unwrap().to_str().unwrap();
        let (mut entry, config) =
            archive.new_file(name).compression_method(rawzip::CompressionMethod::DEFLATE).start().unwrap();
        let mut writer = config.wrap(flate2::write::DeflateEncoder::new(&mut entry, flate2::Compression::none()));
        std::io::copy(&mut std::fs::File::open(file).unwrap(), &mut writer).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    scratch.write("data.npz", bytes)
}

#[test]
fn an_archive_gives_the_array_that_fits_or_the_one_that_is_named() {
    let scratch = Scratch::new();
    let design = identity(&scratch, "u8", [2, 1, 1]);
    let x = scratch.npy("x.npy", &[3, 2], &[1, 2, 4, 3, 5, 6]);
    let other = scratch.npy("other.npy", &[1, 2], &[7, 8]);
    let labels = scratch.npy("labels.npy", &[3], &[1, 0, 0]);
    let archive = npz(&scratch, &[&labels, &x]);
    assert_eq!(output_for(&scratch, &design, &archive, &[]), [1, 2, 4, 3, 5, 6]);
    let named_labels = format!("{archive}:labels");
    assert_eq!(json(&["simulate", &design, "--input", &archive, "--labels", &named_labels])["accuracy"], 2.0 / 3.0);

    let y = scratch.path("y.npz");
    json(&["simulate", &design, "--input", &x, "--output", &y]);
    assert_eq!(read_npy(format!("{y}:output")).unwrap().values(), [1, 2, 4, 3, 5, 6]);

    let archive = npz(&scratch, &[&x, &other]);
    refused(&["simulate", &design, "--input", &archive], &["\"x\" [3, 2]", "\"other\" [1, 2]", "FILE.npz:x"]);
    assert_eq!(output_for(&scratch, &design, &format!("{archive}:other"), &[]), [7, 8]);
    refused(&["simulate", &design, "--input", &format!("{archive}:y")], &["no array \"y\""]);

    let mut bytes = std::fs::read(npz(&scratch, &[&other])).unwrap();
    let seven = bytes.windows(9).position(|window| window == [7, 0, 0, 0, 0, 0, 0, 0, 8]).unwrap();
    bytes[seven] = 9;
    refused(&["simulate", &design, "--input", &scratch.write("changed.npz", &bytes)], &["changed.npz", "checksum"]);
    refused(&["simulate", &design, "--input", &scratch.write("cut.npz", &bytes[..seven])], &["truncated"]);
}

#[test]
fn accuracy_takes_classes_or_one_hot_rows_and_the_first_of_equal_scores() {
    let scratch = Scratch::new();
    let design = identity(&scratch, "s4", [3, 1, 1]);
    let x = scratch.npy("x.npy", &[4, 3], &[-8, 7, 0, 2, 2, 1, 2, 2, 1, -3, -2, -1]);
    let run = |labels: &str, engine: &str| {
        json(&["simulate", &design, "--input", &x, "--labels", labels, "--engine", engine])
    };
    assert_eq!(run(&scratch.npy("l.npy", &[4], &[1, 0, 1, 2]), "rust")["accuracy"], 0.75);
    assert_eq!(run(&scratch.npy("l.npy", &[4, 1], &[0, 0, 1, 1]), "model")["accuracy"], 0.25);
    assert_eq!(run(&scratch.npy("l.npy", &[4, 3], &[0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1]), "model")["accuracy"], 1.0);
    let refuses =
        |labels: String, words: &str| refused(&["simulate", &design, "--input", &x, "--labels", &labels], &[words]);
    refuses(scratch.npy("l.npy", &[4], &[1, 2, 3, 1]), "label 2: it is 3");
    refuses(scratch.npy("l.npy", &[5], &[0; 5]), "need [4]");
    refuses(scratch.npy("l.npy", &[4, 3], &[1; 12]), "label 0: it is not one 1");
}

#[test]
fn an_output_of_another_format_is_refused_before_the_input_is_read() {
    let scratch = Scratch::new();
    for name in ["y.csv", "y.JPG"] {
        let y = scratch.path(name);
        refused(&["simulate", "demo", "--input", "absent.npy", "--output", &y], &[name, ".npy or .png"]);
        assert!(!Path::new(&y).exists());
    }
}

#[test]
fn an_export_folder_is_simulated_from_its_stored_design() {
    let scratch = Scratch::new();
    let (design, weights) = layer::design(&scratch, "small", 1, "");
    let (x, frames) = layer::input(&scratch);
    let out = scratch.path("out");
    json(&["export", &design, "--out", &out]);
    for engine in ["rust", "model"] {
        output_for(&scratch, &out, &x, &["--engine", engine]);
        assert_holds_sums(&scratch.path("y.npy"), &weights, &frames);
    }
    refused(&["simulate", &out, "--input", &x, "--dsps", "2"], &["--dsps", "export folder"]);
}

#[test]
fn cores_share_the_frames_and_measure_what_one_stream_measures() {
    let scratch = Scratch::new();
    let (design, weights) = layer::design(&scratch, "small", 1, "");
    let frames = random(3, 1201 * 72, 0, 15);
    let x = scratch.npy("x.npy", &[1201, 3, 4, 6], &frames);
    let y = scratch.path("y.npy");
    let [one, two] = ["1", "2"].map(|cores| {
        let arguments = ["simulate", &design, "--input", &x, "--output", &y, "--json"];
        let run = dsppack().env("RAYON_NUM_THREADS", cores).args(arguments).assert().success();
        assert_holds_sums(&y, &weights, &frames);
        serde_json::from_slice::<Value>(&run.get_output().stdout).unwrap()
    });
    assert_eq!([&one["instances"], &two["instances"]], [1, 2]);
    for key in ["cycles", "cycles_per_frame", "latency_cycles"] {
        assert!(one[key].is_number() && one[key] == two[key], "{one}\n{two}");
    }
}
