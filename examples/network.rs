//! The whole way with the library: open a network, plan it for a board, simulate it, export it, and make a load.
//!
//! `cargo run --example network [FOLDER]`. A model of your own takes the same way: open its path, or its bytes with
//! `Source::model`.

use anyhow::{Result, ensure};
use dsp_packing::{Array, Board, Engine, Options, Project, Simulation};
use std::path::PathBuf;

const NETWORK: &str = "digits-resnet";

/// A seven, in 8 by 8 pixels of 0 to 15.
const SEVEN: [[u8; 8]; 8] = [
    [0, 2, 13, 15, 15, 15, 12, 0],
    [0, 0, 4, 4, 5, 14, 9, 0],
    [0, 0, 0, 0, 6, 15, 2, 0],
    [0, 3, 9, 10, 15, 14, 8, 0],
    [0, 4, 9, 14, 13, 8, 3, 0],
    [0, 0, 1, 15, 5, 0, 0, 0],
    [0, 0, 8, 14, 0, 0, 0, 0],
    [0, 0, 13, 7, 0, 0, 0, 0],
];

fn main() -> Result<()> {
    let folder = std::env::args_os().nth(1).map_or_else(|| PathBuf::from("export/digits"), PathBuf::from);

    let mut options = Options::default();
    options.board = Some(Board::named("kv260-pynq")?);
    options.dsps = Some(32);
    options.reloadable = true;
    let project = Project::open(NETWORK, &options)?;
    project.notes().iter().for_each(|note| println!("Note: {note}"));
    println!("{}", project.report()?);

    // Without an input, a built-in network reads its own test images.
    let mut test_set = Simulation::default();
    test_set.engine = Engine::Model;
    println!("{}\n", project.simulate(&test_set)?);

    // The hardware, cycle by cycle, on the model's own tensor.
    let pixels: Vec<f32> = SEVEN.as_flattened().iter().map(|&level| f32::from(level) / 16.0).collect();
    let digit = Array::new(&[1, 8, 8], &pixels)?;
    let scores = project.simulate(&Simulation::of(digit))?.output()?.values();
    ensure!(scores.iter().all(|&score| score <= scores[7]), "it is not read as a seven: {scores:?}");
    println!("The scores of a seven: {scores:?}");

    let exported = project.export(&folder)?;
    println!("Exported {} to {}.", exported.manifest()["top"], folder.display());

    // A load is made for an export, since it fits only that Verilog. Name a retrained model here.
    let load = Project::open_export(&folder, &Options::default())?.load(NETWORK, &Options::default())?;
    load.save(folder.join("retrained.bin"))?;
    println!("A load of {} bytes is in retrained.bin.", load.bytes().len());
    Ok(())
}
