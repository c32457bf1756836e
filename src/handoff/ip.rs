//! What it takes to put a layer or a network into Vivado's IP catalogue.

use super::Export;
use super::entries::IpEntry;
use super::vivado::Script;
use crate::board::axi::{Register, ip};
use crate::layers::Layer;
use crate::target::Device;
use anyhow::Result;

impl Export {
    /// Adds the wrapper with its registers, and the script that packages it.
    pub(super) fn add_ip(&mut self, layer: &Layer, design_id: u32, device: Option<&Device>) -> Result<()> {
        let design = self.manifest.top.clone();
        let wrapper = self.add_rtl(&ip::wrapper(layer, design_id)?, &format!("{design}_ip"), "ip")?;
        let purpose = "Packages the design for Vivado's IP catalogue";
        let script = Script::for_any_part(purpose, "package_ip.tcl [-tclargs PART]", device)
            .set("design", &design)
            .set("top", &wrapper.top)
            .list("sources", self.manifest.rtl.iter().chain(&wrapper.paths))
            .list("memories", &self.manifest.memories)
            .list("buses", ip::buses(layer))
            .steps(include_str!("tcl/package_ip.tcl"));
        self.manifest.ip = Some(IpEntry {
            top: wrapper.top,
            rtl: wrapper.paths,
            tcl: self.folder.add("package_ip.tcl", script),
            design_id,
            registers: Register::ALL.iter().map(|register| (register.name().into(), register.address())).collect(),
        });
        Ok(())
    }
}
