//! Counts cells and logic depth in the netlist that yosys writes.

use super::synth::Area;
use anyhow::{Context, Result, bail};
use serde::Deserialize;
use std::collections::{BTreeMap, HashMap};

#[derive(Deserialize)]
pub(super) struct Netlist {
    modules: HashMap<String, Module>,
}

#[derive(Deserialize)]
struct Module {
    cells: BTreeMap<String, Cell>,
    netnames: BTreeMap<String, Net>,
}

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: String,
    parameters: HashMap<String, serde_json::Value>,
    connections: BTreeMap<String, Vec<Bit>>,
}

#[derive(Deserialize)]
struct Net {
    bits: Vec<Bit>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Bit {
    Wire(u64),
    Constant(serde::de::IgnoredAny),
}

impl Bit {
    fn wire(&self) -> Option<u64> {
        if let Self::Wire(wire) = self { Some(*wire) } else { None }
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

    fn is_distributed_ram(&self) -> bool {
        self.kind.starts_with("RAM") && !self.kind.starts_with("RAMB")
    }

    fn is_registered(&self) -> bool {
        let text = |name: &str| self.parameters.get(name).and_then(|value| value.as_str());
        let needed: &[&str] =
            if text("USE_MULT") == Some("NONE") { &["PREG"] } else { &["AREG", "BREG", "MREG", "PREG"] };
        needed.iter().all(|name| text(name).is_none_or(|bits| bits.contains('1')))
    }

    /// The wires on the ports that `wanted` picks, up to bit `top` of each.
    fn wires(&self, wanted: impl Fn(&str) -> bool, top: usize) -> Vec<u64> {
        let ports = self.connections.iter().filter(|(name, _)| wanted(name));
        ports.flat_map(|(_, bits)| bits.iter().take(top.saturating_add(1)).filter_map(Bit::wire)).collect()
    }

    /// If `port` is an output with no clock before it: the LUTs passed on the way to one of its bits, and from where.
    fn path_to(&self, port: &str, bit: usize) -> Option<(usize, Vec<u64>)> {
        let all = |wanted: &dyn Fn(&str) -> bool| self.wires(wanted, usize::MAX);
        let address = |prefix: &str| {
            all(&|name| name.strip_prefix(prefix).is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_digit())))
        };
        let (kind, memory) = (self.kind.as_str(), self.is_distributed_ram());
        match port {
            "O" | "CO" if kind.starts_with("CARRY") => Some((0, self.wires(|name| name != "O" && name != "CO", bit))),
            "O" if kind.starts_with("MUXF") => Some((0, all(&|name| name != "O"))),
            "O" if kind.starts_with("LUT") || kind == "INV" => Some((1, all(&|name| name != "O"))),
            // A shift register of fixed length is a register.
            "Q" if kind.starts_with("SRL") => Some((1, address("A"))).filter(|(_, from)| !from.is_empty()),
            "O" | "SPO" if memory => Some((1, address("A"))),
            "DPO" if memory => Some((1, address("DPRA"))),
            _ if memory => port.strip_prefix("DO").map(|letter| (1, address(&format!("ADDR{letter}")))),
            _ => None,
        }
    }
}

impl Netlist {
    pub fn area(&self, module: &str) -> Result<Area> {
        let module = self.modules.get(module).with_context(|| format!("yosys's netlist lacks {module}"))?;
        let mut area = Area { registered: true, ..Area::default() };
        for cell in module.cells.values() {
            *area.cells.entry(cell.kind.clone()).or_default() += 1;
            area.luts += cell.luts()?;
            match cell.kind.as_str() {
                "DSP48E2" => (area.dsps, area.registered) = (area.dsps + 1, area.registered && cell.is_registered()),
                "RAMB18E2" => area.brams += 0.5,
                "RAMB36E2" => area.brams += 1.0,
                "URAM288" => area.brams += 8.0,
                kind => area.ffs += usize::from(kind.starts_with("FD")),
            }
        }
        (area.depth, area.critical_path) = module.deepest_path();
        Ok(area)
    }
}

impl Module {
    fn deepest_path(&self) -> (usize, Vec<String>) {
        let mut drivers = BTreeMap::new();
        for cell in self.cells.values() {
            for (port, bits) in &cell.connections {
                drivers
                    .extend(bits.iter().enumerate().filter_map(|(bit, wire)| wire.wire().zip(cell.path_to(port, bit))));
            }
        }
        // For each wire: the LUTs before it, and the wire that the deepest path comes from.
        let mut depths: BTreeMap<u64, (usize, Option<u64>)> = BTreeMap::new();
        let mut stack: Vec<(u64, bool)> = drivers.keys().map(|&wire| (wire, false)).collect();
        while let Some((wire, ready)) = stack.pop() {
            let Some((luts, from)) = drivers.get(&wire) else { continue };
            if ready {
                let deepest = from.iter().map(|source| (depths.get(source).map_or(0, |depth| depth.0), *source)).max();
                depths.insert(wire, (luts + deepest.map_or(0, |deepest| deepest.0), deepest.map(|deepest| deepest.1)));
            } else if let std::collections::btree_map::Entry::Vacant(entry) = depths.entry(wire) {
                entry.insert((0, None));
                stack.push((wire, true));
                stack.extend(from.iter().map(|&source| (source, false)));
            }
        }
        let Some((&end, &(depth, _))) = depths.iter().max_by_key(|(_, depth)| depth.0) else { return (0, Vec::new()) };
        let wires = std::iter::successors(Some(end), |wire| depths.get(wire)?.1).take(depths.len() + 1);
        let mut names: Vec<String> = wires.filter_map(|wire| self.name_of(wire)).collect();
        names.reverse();
        names.dedup();
        (depth, names)
    }

    /// The shortest name that the design gives a wire.
    fn name_of(&self, wire: u64) -> Option<String> {
        let named = self
            .netnames
            .iter()
            .filter(|(name, net)| !name.starts_with('$') && net.bits.iter().any(|bit| bit.wire() == Some(wire)));
        named.map(|(name, _)| name).min_by_key(|name| name.len()).cloned()
    }
}
