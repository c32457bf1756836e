//! The netlist that yosys writes, and what its cells take.

use super::Area;
use super::paths::{Driver, Paths, Wire};
use crate::target::BLOCK_RAMS_PER_ULTRA_RAM;
use anyhow::{Context, Result, bail};
use serde::Deserialize;
use std::collections::{BTreeMap, HashMap};

/// The cell in which newer versions of yosys note where a flattened module was. It is not hardware.
const SCOPE_NOTE: &str = "$scopeinfo";

#[derive(Deserialize)]
pub(super) struct Netlist {
    modules: HashMap<String, Module>,
}

#[derive(Deserialize)]
pub(super) struct Module {
    pub ports: BTreeMap<String, Port>,
    pub cells: BTreeMap<String, Cell>,
    netnames: BTreeMap<String, Net>,
}

#[derive(Deserialize)]
pub(super) struct Port {
    /// `input` or `output`.
    pub direction: String,
    pub bits: Vec<Bit>,
}

#[derive(Deserialize)]
pub(super) struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    parameters: HashMap<String, serde_json::Value>,
    pub connections: BTreeMap<String, Vec<Bit>>,
}

#[derive(Deserialize)]
struct Net {
    bits: Vec<Bit>,
}

#[derive(Deserialize)]
#[serde(untagged)]
pub(super) enum Bit {
    Wire(u32),
    Constant(serde::de::IgnoredAny),
}

impl Bit {
    pub fn wire(&self) -> Option<Wire> {
        match self {
            Self::Wire(number) => Some(Wire::new(*number)),
            Self::Constant(_) => None,
        }
    }
}

impl Netlist {
    pub fn module(&self, name: &str) -> Result<&Module> {
        self.modules.get(name).with_context(|| format!("yosys's netlist lacks {name}"))
    }

    pub fn take_module(&mut self, name: &str) -> Result<Module> {
        self.modules.remove(name).with_context(|| format!("yosys's netlist lacks {name}"))
    }
}

impl Module {
    pub fn area(&self) -> Result<Area> {
        let deepest = self.paths().deepest();
        let mut area = Area { depth: deepest.luts, critical_path: deepest.nets, registered: true, ..Area::default() };
        for cell in self.cells.values().filter(|cell| cell.kind != SCOPE_NOTE) {
            *area.cells.entry(cell.kind.clone()).or_default() += 1;
            area.luts += cell.luts()?;
            area.ffs += usize::from(cell.kind.starts_with("FD"));
            area.brams += cell.block_rams();
            if cell.kind == "DSP48E2" {
                area.dsps += 1;
                area.registered &= cell.is_registered();
            }
        }
        Ok(area)
    }

    /// The paths through its cells that pass no register.
    pub fn paths(&self) -> Paths {
        let mut paths = Paths::default();
        for cell in self.cells.values() {
            for (port, bits) in &cell.connections {
                for (index, bit) in bits.iter().enumerate() {
                    if let Some((wire, driver)) = bit.wire().zip(cell.driver_of(port, index)) {
                        paths.drive(wire, driver);
                    }
                }
            }
        }
        // The names that yosys makes up start with `$`.
        for (name, net) in self.netnames.iter().filter(|(name, _)| !name.starts_with('$')) {
            net.bits.iter().filter_map(Bit::wire).for_each(|wire| paths.name(wire, name));
        }
        paths
    }
}

impl Cell {
    /// The LUTs that it occupies.
    fn luts(&self) -> Result<usize> {
        Ok(match self.kind.as_str() {
            "INV" | "SRL16E" | "SRLC16E" | "SRLC32E" | "RAM32X1S" | "RAM64X1S" => 1,
            "RAM32X1D" | "RAM64X1D" | "RAM128X1S" => 2,
            "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S" => 4,
            "RAM32M16" | "RAM64M8" | "RAM256X1D" | "RAM512X1S" | "RAM64X8SW" | "RAM32X16DR8" => 8,
            kind if kind.starts_with("LUT") => 1,
            kind if self.is_distributed_ram() || kind.starts_with('$') => {
                bail!("yosys gave a cell of unknown size, {kind}")
            }
            _ => 0,
        })
    }

    /// In RAMB36.
    fn block_rams(&self) -> f64 {
        match self.kind.as_str() {
            "RAMB18E2" => 0.5,
            "RAMB36E2" => 1.0,
            "URAM288" => BLOCK_RAMS_PER_ULTRA_RAM,
            _ => 0.0,
        }
    }

    fn is_distributed_ram(&self) -> bool {
        self.kind.starts_with("RAM") && !self.kind.starts_with("RAMB")
    }

    /// For a DSP. A register whose parameter is not given is on.
    fn is_registered(&self) -> bool {
        let parameter = |name: &str| self.parameters.get(name).and_then(|value| value.as_str());
        let is_on = |register: &str| parameter(register).is_none_or(|bits| bits.contains('1'));
        let multiplies = parameter("USE_MULT") != Some("NONE");
        is_on("PREG") && (!multiplies || ["AREG", "BREG", "MREG"].into_iter().all(is_on))
    }

    /// The wires on the lowest `bits` bits of the ports that `wanted` picks.
    fn wires(&self, wanted: impl Fn(&str) -> bool, bits: usize) -> Vec<Wire> {
        let ports = self.connections.iter().filter(|(name, _)| wanted(name));
        ports.flat_map(|(_, own)| own.iter().take(bits).filter_map(Bit::wire)).collect()
    }

    /// The read of a memory or shift register, whose address is on the ports `prefix`, or `prefix` and a number.
    fn read_at(&self, prefix: &str) -> Driver {
        let is_number = |rest: &str| rest.bytes().all(|byte| byte.is_ascii_digit());
        Driver { luts: 1, from: self.wires(|name| name.strip_prefix(prefix).is_some_and(is_number), usize::MAX) }
    }

    /// What drives one bit of `port`, if that is an output with no clock before it.
    fn driver_of(&self, port: &str, bit: usize) -> Option<Driver> {
        let kind = self.kind.as_str();
        let is_memory = self.is_distributed_ram();
        let inputs_up_to = |bits: usize| self.wires(|name| name != "O" && name != "CO", bits);
        match port {
            // A carry runs upwards only.
            "O" | "CO" if kind.starts_with("CARRY") => Some(Driver { luts: 0, from: inputs_up_to(bit + 1) }),
            "O" if kind.starts_with("MUXF") => Some(Driver { luts: 0, from: inputs_up_to(usize::MAX) }),
            "O" if kind.starts_with("LUT") || kind == "INV" => Some(Driver { luts: 1, from: inputs_up_to(usize::MAX) }),
            // A shift register of fixed length is a register.
            "Q" if kind.starts_with("SRL") => Some(self.read_at("A")).filter(|read| !read.from.is_empty()),
            "O" | "SPO" if is_memory => Some(self.read_at("A")),
            "DPO" if is_memory => Some(self.read_at("DPRA")),
            _ if is_memory => port.strip_prefix("DO").map(|letter| self.read_at(&format!("ADDR{letter}"))),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn the_scope_notes_of_newer_versions_are_no_cells() {
        let cell = |kind: &str, connections| json!({ "type": kind, "parameters": {}, "connections": connections });
        let cells = json!({
            "first": cell("LUT1", json!({ "I0": [2], "O": [3] })),
            "second": cell("LUT2", json!({ "I0": [3], "I1": ["1"], "O": [4] })),
            "flattened": cell(SCOPE_NOTE, json!({})),
        });
        let module: Module = serde_json::from_value(json!({ "ports": {}, "cells": cells, "netnames": {} })).unwrap();
        let area = module.area().unwrap();
        assert_eq!([area.luts, area.depth, area.cells.len()], [2, 2, 2]);
    }
}
