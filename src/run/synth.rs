//! Counts a design's area with yosys, and estimates its clock.

mod clock;
mod delays;
mod graph;
mod netlist;
mod parts;
mod paths;
#[cfg(test)]
mod tests;
mod yosys;

pub use clock::{ClockEstimate, TimedNet, TimedPath};
pub(crate) use delays::SpeedGrade;
pub(crate) use parts::{PartArea, Parts, in_parts};
pub(crate) use yosys::{command, version};

use crate::Hardware;
use crate::board::Board;
use crate::handoff::{Export, Folder, Manifest};
use crate::hdl::{Circuit, Library};
use crate::target::DspFamily;
use anyhow::Result;
use graph::Graph;
use netlist::{Kind, Module};
use serde::Serialize;
use std::collections::BTreeMap;
use yosys::Synthesis;

/// What yosys maps a design to. Vivado's figures will differ.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Area {
    /// DSPs.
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
    /// There is none for the 7 series.
    #[serde(flatten)]
    pub clock: Option<ClockEstimate>,
}

impl Area {
    /// The areas of several circuits from one run of yosys, which saves its slow start. All are mapped to the family of
    /// the first DSP among them.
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
        let dsp = circuits.iter().find_map(|circuit| circuit.dsp_family()).unwrap_or_default();
        let mut netlist = Synthesis { dsp, folder: &folder, sources: &[path], black_boxes: &[], tops: &tops }.run()?;
        names.iter().map(|name| Self::of_netlist(&netlist.take_module(name)?, Fabric::of_family(dsp).grade)).collect()
    }

    fn of_netlist(module: &Module, grade: Option<SpeedGrade>) -> Result<Self> {
        let graph = Graph::new(module);
        let (depth, critical_path) = graph.deepest();
        let clock = grade.map(|grade| ClockEstimate::new(&graph, grade));
        let mut area = Self { depth, critical_path, clock, registered: true, ..Self::default() };
        for (_, cell) in module.cells() {
            *area.cells.entry(cell.primitive.clone()).or_default() += 1;
            area.luts += cell.luts()?;
            area.ffs += usize::from(cell.kind() == Kind::FlipFlop);
            area.brams += cell.block_rams();
            if cell.kind() == Kind::Dsp {
                area.dsps += 1;
                area.registered &= cell.is_registered();
            }
        }
        Ok(area)
    }
}

impl Hardware {
    /// Its area from yosys, and an estimate of its clock at speed grade -2.
    pub fn area(&self) -> Result<Area> {
        let export = Export::verilog(self)?;
        of_export(&export.folder, &export.manifest.rtl, &export.manifest.top, Fabric::of(&export.manifest, None)?)
    }
}

/// What a design is mapped to.
#[derive(Clone, Copy)]
pub(crate) struct Fabric {
    pub dsp: DspFamily,
    /// What its clock is estimated for. The delays are those of UltraScale+ alone.
    grade: Option<SpeedGrade>,
}

impl Fabric {
    fn of_family(dsp: DspFamily) -> Self {
        Self { dsp, grade: (dsp == DspFamily::Dsp48e2).then_some(SpeedGrade::DEFAULT) }
    }

    /// That of `board`, or else of the board that the design was exported to, or else of its DSPs.
    pub fn of(manifest: &Manifest, board: Option<&Board>) -> Result<Self> {
        let exported_to = manifest.board.as_ref().map(|entry| Board::named(&entry.name)).transpose()?;
        Ok(match board.or(exported_to) {
            Some(board) => Self { dsp: manifest.dsp, grade: SpeedGrade::of_part(board.device.part) },
            None => Self::of_family(manifest.dsp),
        })
    }
}

/// The area of `top`, from these files of a folder.
pub(crate) fn of_export(folder: &Folder, paths: &[String], top: &str, Fabric { dsp, grade }: Fabric) -> Result<Area> {
    let mut netlist = Synthesis { dsp, folder, sources: paths, black_boxes: &[], tops: &[top] }.run()?;
    Area::of_netlist(&netlist.take_module(top)?, grade)
}
