//! One run of yosys, in a scratch folder.

use super::netlist::Netlist;
use crate::failure::CheckFailed;
use crate::handoff::Folder;
use crate::hdl::identifier;
use crate::run::tools::{Tool, complaint};
use crate::target::DspFamily;
use anyhow::{Context, Result, ensure};
use std::path::Path;

/// The yosys command behind every figure of area.
pub(crate) fn command(dsp: DspFamily) -> String {
    format!("synth_xilinx -family {} -flatten -noiopad -noclkbuf -nowidelut", dsp.yosys_family())
}

/// The module that holds several tops.
const HOLDER: &str = "dsppack_all_counted";

/// The installed yosys's version, as in `0.23`.
pub(crate) fn version() -> Result<String> {
    let output = Tool::YOSYS.run(Path::new("."), ["-V"])?;
    Ok(String::from_utf8_lossy(&output.stdout).split_whitespace().nth(1).unwrap_or("of an unknown version").into())
}

/// The files that Verilog fills its memories from. They lie in the root of an export.
pub(super) fn memory_files(verilog: &str) -> impl Iterator<Item = &str> {
    let names = verilog.split("$readmemh(\"").skip(1).filter_map(|rest| Some(rest.split_once('"')?.0));
    names.filter(|name| Path::new(name).file_name().is_some_and(|bare| bare == *name))
}

/// A module with one instance of each top, which yosys neither removes nor flattens.
fn holder(tops: &[&str]) -> String {
    let instances: String =
        tops.iter().map(|top| format!("  (* keep, keep_hierarchy *) {top} {top}_kept ();\n")).collect();
    format!("module {HOLDER};\n{instances}endmodule\n")
}

/// What to synthesise.
pub(super) struct Synthesis<'a> {
    pub dsp: DspFamily,
    pub folder: &'a Folder,
    /// The paths of the Verilog files.
    pub sources: &'a [String],
    /// The paths of modules of which only the ports are read.
    pub black_boxes: &'a [String],
    /// The modules that are counted, each on its own. Several in one run share yosys's slow start.
    pub tops: &'a [&'a str],
}

impl Synthesis<'_> {
    pub fn run(&self) -> Result<Netlist> {
        serde_json::from_slice(&self.json()?).context("yosys's netlist")
    }

    /// The netlist as yosys writes it.
    pub fn json(&self) -> Result<Vec<u8>> {
        let Self { sources, black_boxes, tops, .. } = self;
        let scratch = tempfile::tempdir()?;
        let mut script = Vec::new();
        if !black_boxes.is_empty() {
            script.push(format!("read_verilog -lib {}", self.copy(black_boxes, scratch.path())?));
        }
        script.push(format!("read_verilog {}", self.copy(sources, scratch.path())?));
        let top = if let [only] = tops {
            only
        } else {
            std::fs::write(scratch.path().join("holder.v"), holder(tops))?;
            script.push("read_verilog holder.v".into());
            HOLDER
        };
        // A block RAM's contents change no count, and yosys takes half a second to map them.
        script.push(format!("{} -top {top} -run :map_memory", command(self.dsp)));
        script.push("setparam -set INIT 1'bx a:ram_style=block a:rom_style=block".into());
        script.push(format!("{} -top {top} -run map_memory:", command(self.dsp)));
        script.push(format!("hierarchy -purge_lib -top {top}"));
        script.push("write_json netlist.json\n".into());
        std::fs::write(scratch.path().join("synth.ys"), script.join("\n"))?;
        let output = Tool::YOSYS.run(scratch.path(), ["-q", "-s", "synth.ys"])?;
        let failure = || CheckFailed(format!("yosys cannot synthesise the Verilog: {}", complaint(&output)));
        ensure!(output.status.success(), failure());
        Ok(std::fs::read(scratch.path().join("netlist.json"))?)
    }

    /// Writes Verilog files and their memories' contents. Returns their names, which are safe in a script.
    fn copy(&self, paths: &[String], scratch: &Path) -> Result<String> {
        let mut names = Vec::new();
        for (index, path) in paths.iter().enumerate() {
            let name = format!("{index}_{}.v", identifier(path));
            let verilog = self.folder.get(path);
            std::fs::write(scratch.join(&name), verilog)?;
            for memory in memory_files(&String::from_utf8_lossy(verilog)) {
                let contents = self.folder.get(memory);
                ensure!(!contents.is_empty(), "{path} reads {memory}, which the export lacks");
                std::fs::write(scratch.join(memory), contents)?;
            }
            names.push(name);
        }
        Ok(names.join(" "))
    }
}
