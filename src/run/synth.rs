//! Counts a design's area with yosys.

use super::netlist::Netlist;
use super::tools::{Tool, complaint};
use crate::Hardware;
use crate::failure::CheckFailed;
use crate::hdl::Circuit;
use anyhow::{Context, Result, ensure};
use serde::Serialize;
use std::collections::BTreeMap;

/// The yosys command behind every figure of area.
pub(crate) const COMMAND: &str = "synth_xilinx -family xcup -flatten -noiopad -noclkbuf -nowidelut";

/// What yosys maps a design to. Vivado's figures will differ.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Area {
    /// DSP48E2 slices.
    pub dsps: usize,
    /// LUTs, with inverters, shift registers and distributed RAM.
    pub luts: usize,
    /// Flip-flops.
    pub ffs: usize,
    /// Block RAM in RAMB36: a RAMB18 is a half, and a URAM eight.
    pub brams: f64,
    /// The most LUTs on a path between registers, ports, block RAMs and slices.
    pub depth: usize,
    /// Whether every slice has AREG, BREG, MREG and PREG on, or PREG if it does not multiply.
    pub registered: bool,
    /// How many there are of each kind of cell.
    pub cells: BTreeMap<String, usize>,
    /// The nets along one deepest path.
    pub critical_path: Vec<String>,
}

/// Synthesises Verilog files, given by name and text, and measures the modules `measured`.
fn measure(files: &[(String, &[u8])], top: &str, measured: &[&str]) -> Result<Vec<Area>> {
    let scratch = tempfile::tempdir()?;
    let mut script = String::from("read_verilog");
    for (index, (name, text)) in files.iter().enumerate() {
        let name = format!("{index}_{}.v", crate::hdl::identifier(name));
        std::fs::write(scratch.path().join(&name), text)?;
        script += &format!(" {name}");
    }
    script += &format!("\n{COMMAND} -top {top}\nhierarchy -purge_lib -top {top}\nwrite_json netlist.json\n");
    std::fs::write(scratch.path().join("synth.ys"), script)?;
    let output = Tool::YOSYS.run(scratch.path(), ["-q", "-s", "synth.ys"])?;
    ensure!(
        output.status.success(),
        CheckFailed(format!("yosys cannot synthesise the Verilog: {}", complaint(&output)))
    );
    let netlist: Netlist =
        serde_json::from_slice(&std::fs::read(scratch.path().join("netlist.json"))?).context("yosys's netlist")?;
    measured.iter().map(|module| netlist.area(module)).collect()
}

impl Area {
    /// The areas of several circuits from one run of yosys, which saves its slow start.
    pub fn of(circuits: &[&Circuit]) -> Result<Vec<Self>> {
        let names: Vec<String> = (0..circuits.len()).map(|index| format!("measured{index}")).collect();
        let mut text =
            circuits.iter().zip(&names).map(|(circuit, name)| circuit.verilog(name)).collect::<Result<String>>()?;
        let instances: String =
            names.iter().map(|name| format!("  (* keep, keep_hierarchy *) {name} {name}_kept ();\n")).collect();
        text += &format!("module all_measured;\n{instances}endmodule\n");
        measure(
            &[("all".into(), text.as_bytes())],
            "all_measured",
            &names.iter().map(String::as_str).collect::<Vec<_>>(),
        )
    }
}

impl Hardware {
    /// Its area, from yosys.
    pub fn area(&self) -> Result<Area> {
        let export = crate::handoff::Export::verilog(self)?;
        of_export(&export.folder, &export.manifest.rtl, &export.manifest.top)
    }
}

/// The area of `top`, from these files of a folder.
pub(crate) fn of_export(folder: &crate::handoff::Folder, paths: &[String], top: &str) -> Result<Area> {
    let files: Vec<(String, &[u8])> = paths.iter().map(|path| (path.clone(), folder.get(path))).collect();
    Ok(measure(&files, top, &[top])?.remove(0))
}
