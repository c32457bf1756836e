//! Counts a design's area with yosys.

mod netlist;
mod parts;
mod paths;
mod yosys;

pub(crate) use parts::{PartArea, Parts, in_parts};
pub(crate) use yosys::{COMMAND, version};

use crate::Hardware;
use crate::handoff::{Export, Folder};
use crate::hdl::{Circuit, Library};
use anyhow::Result;
use serde::Serialize;
use std::collections::BTreeMap;
use yosys::Synthesis;

/// What yosys maps a design to. Vivado's figures will differ.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Area {
    /// DSP48E2s.
    pub dsps: usize,
    /// LUTs, with inverters, shift registers and distributed RAM.
    pub luts: usize,
    /// Flip-flops.
    pub ffs: usize,
    /// Block RAM in RAMB36: a RAMB18 is a half, and a URAM eight.
    pub brams: f64,
    /// The most LUTs on a path between registers, ports, block RAMs and DSPs.
    pub depth: usize,
    /// Whether every DSP has AREG, BREG, MREG and PREG on, or PREG if it does not multiply.
    pub registered: bool,
    /// How many there are of each kind of cell.
    pub cells: BTreeMap<String, usize>,
    /// The nets along one deepest path.
    pub critical_path: Vec<String>,
}

impl Area {
    /// The areas of several circuits from one run of yosys, which saves its slow start.
    pub fn of(circuits: &[&Circuit]) -> Result<Vec<Self>> {
        let names: Vec<String> = (0..circuits.len()).map(|index| format!("measured{index}")).collect();
        let mut text = String::new();
        let mut folder = Folder::default();
        for (circuit, name) in circuits.iter().zip(&names) {
            for source in Library::with_memory_files(name).add(circuit, name)? {
                text += &source.text;
                for file in source.memories {
                    folder.add(file.name, file.text);
                }
            }
        }
        let path = folder.add("all.v", text);
        let tops: Vec<&str> = names.iter().map(String::as_str).collect();
        let netlist = Synthesis { folder: &folder, sources: &[path], black_boxes: &[], tops: &tops }.run()?;
        names.iter().map(|name| netlist.module(name)?.area()).collect()
    }
}

impl Hardware {
    /// Its area, from yosys.
    pub fn area(&self) -> Result<Area> {
        let export = Export::verilog(self)?;
        of_export(&export.folder, &export.manifest.rtl, &export.manifest.top)
    }
}

/// The area of `top`, from these files of a folder.
pub(crate) fn of_export(folder: &Folder, paths: &[String], top: &str) -> Result<Area> {
    Synthesis { folder, sources: paths, black_boxes: &[], tops: &[top] }.run()?.module(top)?.area()
}
