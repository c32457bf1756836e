//! A circuit as a rust-hdl block.

use super::engine::Engine;
use super::expr::mask;
use super::lower::{Tap, lower};
use super::{Circuit, Direction, Library, identifier};
use anyhow::{Context, Result};
use rust_hdl::core::ast::{Verilog, VerilogLiteral, Wrapper};
use rust_hdl::core::atom::{Atom, AtomKind};
use rust_hdl::core::constraint::PinConstraint;
use rust_hdl::core::probe::Probe;
use rust_hdl::core::signal::get_signal_id;
use rust_hdl::core::synth::VCDValue;
use rust_hdl::core::type_descriptor::{TypeDescriptor, TypeKind};
use rust_hdl::prelude::{Block, Logic};

/// A port of a [`Component`], looked up once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PortId(usize);

/// A [`Circuit`] with its state: a rust-hdl block whose port widths are known only at run time.
///
/// rust-hdl's `Simulation`, `generate_verilog` and VCD tracing all take it. To run it fast, skip the threaded
/// simulator: [`set`](Self::set) the inputs, [`tick`](Self::tick), and [`get`](Self::get) the outputs.
pub struct Component {
    circuit: Circuit,
    engine: Engine,
    /// The ports, then the probes.
    taps: Vec<Tap>,
    ids: Vec<usize>,
    clock: Option<PortId>,
    /// The clock's level when `update` last ran.
    clock_was: bool,
}

impl Component {
    /// The circuit as it powers up.
    pub fn new(circuit: &Circuit) -> Result<Self> {
        Self::with_probes(circuit, 0)
    }

    /// The same, with the inner signals of the top `levels` of its hierarchy shown to a VCD trace and to
    /// [`port`](Self::port), as `instance.signal`.
    pub fn with_probes(circuit: &Circuit, levels: usize) -> Result<Self> {
        let (mut engine, mut taps, probes) =
            lower(circuit, levels).with_context(|| format!("cannot simulate {}", circuit.name()))?;
        engine.settle();
        taps.extend(probes);
        let clock = taps.iter().position(|tap| circuit.clock() == Some(&tap.name)).map(PortId);
        let ids = taps.iter().map(|_| get_signal_id()).collect();
        Ok(Self { circuit: circuit.clone(), engine, taps, ids, clock, clock_was: false })
    }

    /// The port or probe with this name.
    pub fn port(&self, name: &str) -> Result<PortId> {
        let index = self.taps.iter().position(|tap| tap.name == name);
        index.map(PortId).with_context(|| format!("{} has no port {name}", self.circuit.name()))
    }

    /// Drives an input with the low bits of `value`. Any other port is left as it is.
    pub fn set(&mut self, port: PortId, value: i128) {
        self.set_limbs(port, |limb| (value >> (64 * limb).min(127)) as u64);
    }

    /// Drives an input of any width, lowest byte first.
    pub fn set_bytes(&mut self, port: PortId, bytes: &[u8]) {
        self.set_limbs(port, |limb| {
            bytes.iter().skip(8 * limb).take(8).rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
        });
    }

    fn set_limbs(&mut self, PortId(index): PortId, limb: impl Fn(usize) -> u64) {
        if self.circuit.ports().get(index).is_some_and(|port| port.direction == Direction::In) {
            let Tap { width, slots, .. } = &self.taps[index];
            for (k, &slot) in slots.iter().enumerate() {
                self.engine.set(slot, limb(k) & mask(width - 64 * k as u32));
            }
        }
    }

    /// A port's value, negative where a signed port's is. Of a wider port, the low 128 bits.
    pub fn get(&mut self, PortId(index): PortId) -> i128 {
        self.engine.settle();
        let Tap { width, slots, .. } = &self.taps[index];
        let raw = slots
            .iter()
            .take(2)
            .rev()
            .fold(0, |value, &slot| value << 64 | i128::from(self.engine.words[slot as usize]));
        let unused = 128u32.saturating_sub(*width);
        if self.circuit.ports().get(index).is_some_and(|port| port.signed) { raw << unused >> unused } else { raw }
    }

    /// The value of a port of any width, lowest byte first.
    pub fn get_bytes(&mut self, PortId(index): PortId) -> Vec<u8> {
        self.engine.settle();
        let Tap { width, slots, .. } = &self.taps[index];
        slots
            .iter()
            .flat_map(|&slot| self.engine.words[slot as usize].to_le_bytes())
            .take(width.div_ceil(8) as usize)
            .collect()
    }

    /// One clock cycle: the rising edge, then the falling one.
    pub fn tick(&mut self) {
        self.engine.edge(false);
        self.engine.edge(true);
    }
}

impl Logic for Component {
    fn update(&mut self) {
        let level = self.clock.is_some_and(|clock| self.get(clock) != 0);
        if level != std::mem::replace(&mut self.clock_was, level) {
            self.engine.edge(!level);
        }
        self.engine.settle();
    }

    fn hdl(&self) -> Verilog {
        let print = |prefix: &str| Library::new(prefix).open(&self.circuit);
        // rust-hdl prints `cores` once for each instance, so modules are named by their contents, and guarded.
        let wrapper = print("block").and_then(|plain| {
            let digest = crc::Crc::<u64>::new(&crc::CRC_64_XZ).checksum(format!("{plain:?}").as_bytes());
            let (code, sources) = print(&format!("{}_{digest:016x}", identifier(self.circuit.name())))?;
            let guarded =
                sources.iter().map(|s| format!("\n`ifndef HAVE_{0}\n`define HAVE_{0}\n{1}`endif\n", s.module, s.text));
            Ok(Wrapper { code, cores: guarded.collect() })
        });
        Verilog::Wrapper(wrapper.expect("a circuit that was lowered can be printed"))
    }
}

impl Block for Component {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        self.update();
    }

    /// One update settles it.
    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        for (index, tap) in self.taps.iter().enumerate() {
            probe.visit_atom(&tap.name.replace('.', "$"), &View { component: self, index });
        }
        probe.visit_end_scope(name, self);
    }
}

/// A port or probe as rust-hdl sees it.
struct View<'a> {
    component: &'a Component,
    index: usize,
}

impl Atom for View<'_> {
    fn bits(&self) -> usize {
        self.component.taps[self.index].width as usize
    }

    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        match self.component.circuit.ports().get(self.index).map(|port| port.direction) {
            Some(Direction::In) => AtomKind::InputParameter,
            Some(Direction::Out) => AtomKind::OutputParameter,
            None => AtomKind::LocalSignal,
        }
    }

    fn descriptor(&self) -> TypeDescriptor {
        let signed = self.component.circuit.ports().get(self.index).is_some_and(|port| port.signed);
        let kind = if signed { TypeKind::Signed(self.bits()) } else { TypeKind::Bits(self.bits()) };
        TypeDescriptor { name: format!("{kind:?}"), kind }
    }

    fn vcd(&self) -> VCDValue {
        let Component { engine, taps, .. } = self.component;
        let bit = |k: usize| engine.words[taps[self.index].slots[k / 64] as usize] >> (k % 64) & 1 == 1;
        if self.bits() == 1 {
            bit(0).into()
        } else {
            VCDValue::Vector((0..self.bits()).rev().map(|k| bit(k).into()).collect())
        }
    }

    fn id(&self) -> usize {
        self.component.ids[self.index]
    }

    fn verilog(&self) -> VerilogLiteral {
        self.component.engine.words[self.component.taps[self.index].slots[0] as usize].into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
