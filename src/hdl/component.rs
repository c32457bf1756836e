//! A circuit as a rust-hdl block.

use super::circuit::{Circuit, Direction, Edge, Port};
use super::engine::{self, Engine, Tap};
use super::expr::mask;
use super::names::identifier;
use super::verilog::{Library, Source};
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
/// The project's own engine computes its values, and the project's own printer writes its Verilog. rust-hdl's
/// `Simulation`, `generate_verilog` and VCD tracing all take it. To run it fast, skip the threaded
/// simulator: [`set`](Self::set) the inputs, [`tick`](Self::tick), and [`get`](Self::get) the outputs.
pub struct Component {
    circuit: Circuit,
    engine: Engine,
    /// The ports, then the probes.
    taps: Vec<Tap>,
    /// rust-hdl's number for each tap.
    ids: Vec<usize>,
    clock: Option<PortId>,
    /// The clock's level when `update` last ran.
    clock_was: bool,
    /// Whether it has powered up, or an input was driven, since [`take_activity`](Self::take_activity).
    is_active: bool,
}

impl Component {
    /// The circuit as it powers up.
    pub fn new(circuit: &Circuit) -> Result<Self> {
        Self::with_probes(circuit, 0)
    }

    /// The same, with the inner signals of the top `levels` of its hierarchy shown to a VCD trace and to
    /// [`port`](Self::port), as `instance.signal`. An output of an instance is the signal `instance_port` one level
    /// up, so one level shows all that passes between the stages of a network, at next to no cost.
    pub fn with_probes(circuit: &Circuit, levels: usize) -> Result<Self> {
        let (mut engine, taps) =
            engine::build(circuit, levels).with_context(|| format!("cannot simulate {}", circuit.name()))?;
        engine.settle();
        let clock = taps.iter().position(|tap| circuit.clock() == Some(&tap.name)).map(PortId);
        let ids = taps.iter().map(|_| get_signal_id()).collect();
        Ok(Self { circuit: circuit.clone(), engine, taps, ids, clock, clock_was: false, is_active: true })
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
            let limb_bytes = bytes.iter().skip(8 * limb).take(8);
            limb_bytes.rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
        });
    }

    /// Drives an input with `limb(0)` in its lowest 64 bits, and so on.
    pub(super) fn set_limbs(&mut self, port: PortId, limb: impl Fn(usize) -> u64) {
        if self.declared(port).is_some_and(|port| port.direction == Direction::In) {
            self.is_active = true;
            let Tap { width, slots, .. } = &self.taps[port.0];
            for (k, &slot) in slots.iter().enumerate() {
                self.engine.set(slot, limb(k) & mask(width - 64 * k as u32));
            }
        }
    }

    /// A port's value, negative where a signed port's is. Of a wider port, the low 128 bits.
    pub fn get(&mut self, port: PortId) -> i128 {
        self.engine.settle();
        let raw = i128::from(self.limb(port, 1)) << 64 | i128::from(self.limb(port, 0));
        let unused = 128u32.saturating_sub(self.taps[port.0].width);
        if self.declared(port).is_some_and(|port| port.signed) { raw << unused >> unused } else { raw }
    }

    /// The value of a port of any width, lowest byte first.
    pub fn get_bytes(&mut self, port: PortId) -> Vec<u8> {
        self.engine.settle();
        let Tap { width, slots, .. } = &self.taps[port.0];
        let mut bytes = Vec::with_capacity(8 * slots.len());
        for &slot in slots {
            bytes.extend_from_slice(&self.engine.get(slot).to_le_bytes());
        }
        bytes.truncate(width.div_ceil(8) as usize);
        bytes
    }

    /// One clock cycle: the rising edge, then the falling one.
    pub fn tick(&mut self) {
        self.engine.edge(Edge::Rising);
        self.engine.edge(Edge::Falling);
    }

    /// Whether an output may have changed since the last call. rust-hdl updates every block in every delta, and
    /// most of them bring no new input.
    #[doc(hidden)]
    pub fn take_activity(&mut self) -> bool {
        std::mem::take(&mut self.is_active)
    }

    /// The circuit's own port. A probe has none.
    fn declared(&self, port: PortId) -> Option<&Port> {
        self.circuit.ports().get(port.0)
    }

    /// 64 bits of a port, as the engine last settled. Past the port's width there are zeros.
    pub(super) fn limb(&self, port: PortId, limb: usize) -> u64 {
        self.taps[port.0].slots.get(limb).map_or(0, |&slot| self.engine.get(slot))
    }

    /// rust-hdl prints a wrapper's `cores` once for each instance. So the modules below this one are named by
    /// their contents, and each is defined only the first time that a tool reads it.
    fn wrapper(&self) -> Result<Wrapper> {
        let unnamed = Library::new("block").open(&self.circuit)?;
        let checksum = crc::Crc::<u64>::new(&crc::CRC_64_XZ);
        let mut digest = checksum.digest();
        digest.update(unnamed.statements.as_bytes());
        unnamed.below.iter().for_each(|source| digest.update(source.text.as_bytes()));
        let prefix = format!("{}_{:016x}", identifier(self.circuit.name()), digest.finalize());
        let opened = Library::new(&prefix).open(&self.circuit)?;
        let once =
            |Source { module, text, .. }| format!("\n`ifndef HAVE_{module}\n`define HAVE_{module}\n{text}`endif\n");
        Ok(Wrapper { code: opened.statements, cores: opened.below.into_iter().map(once).collect() })
    }
}

impl Logic for Component {
    fn update(&mut self) {
        let level = self.clock.is_some_and(|clock| self.get(clock) != 0);
        if level != self.clock_was {
            self.engine.edge(if level { Edge::Rising } else { Edge::Falling });
            self.clock_was = level;
        }
        self.engine.settle();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Wrapper(self.wrapper().expect("a circuit that can be simulated can be printed"))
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
            probe.visit_atom(&tap.name.replace('.', "$"), &View { component: self, port: PortId(index) });
        }
        probe.visit_end_scope(name, self);
    }
}

/// A port or probe as rust-hdl sees it.
struct View<'a> {
    component: &'a Component,
    port: PortId,
}

impl Atom for View<'_> {
    fn bits(&self) -> usize {
        self.component.taps[self.port.0].width as usize
    }

    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        match self.component.declared(self.port).map(|port| port.direction) {
            Some(Direction::In) => AtomKind::InputParameter,
            Some(Direction::Out) => AtomKind::OutputParameter,
            None => AtomKind::LocalSignal,
        }
    }

    fn descriptor(&self) -> TypeDescriptor {
        let signed = self.component.declared(self.port).is_some_and(|port| port.signed);
        let kind = if signed { TypeKind::Signed(self.bits()) } else { TypeKind::Bits(self.bits()) };
        TypeDescriptor { name: format!("{kind:?}"), kind }
    }

    fn vcd(&self) -> VCDValue {
        let bit = |k: usize| self.component.limb(self.port, k / 64) >> (k % 64) & 1 == 1;
        if self.bits() == 1 {
            bit(0).into()
        } else {
            VCDValue::Vector((0..self.bits()).rev().map(|k| bit(k).into()).collect())
        }
    }

    fn id(&self) -> usize {
        self.component.ids[self.port.0]
    }

    fn verilog(&self) -> VerilogLiteral {
        self.component.limb(self.port, 0).into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
