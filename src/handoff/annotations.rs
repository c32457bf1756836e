//! The pins and clocks that a user's rust-hdl design is annotated with, and whether Vivado could build from them.

use crate::hdl::{Direction, Port};
use anyhow::{Context, Result, bail, ensure};
use rust_hdl::core::atom::{Atom, AtomKind, is_atom_signed};
use rust_hdl::core::probe::Probe;
use rust_hdl::prelude::{Block, Clock, Constraint, PinConstraint, Synth, Timing};
use rust_hdl_fpga_support::toolchains::map_signal_type_to_xilinx_string;

/// A port of the top, or an inner signal that has annotations.
struct Annotated {
    /// As in the Verilog of its module.
    name: String,
    is_port: bool,
    is_input: bool,
    is_clock_input: bool,
    is_signed: bool,
    width: usize,
    constraints: Vec<PinConstraint>,
}

impl Annotated {
    fn has(&self, bit: usize, is_wanted: fn(&Constraint) -> bool) -> bool {
        self.constraints.iter().any(|pin| pin.index == bit && is_wanted(&pin.constraint))
    }

    /// Refuses what rust-hdl would panic on, or would print as something that Vivado misreads.
    fn check(&self, constraint: &Constraint) -> Result<()> {
        ensure!(self.is_port, "only a port of the top can have annotations: move them there");
        let word = match constraint {
            Constraint::Location(pin) => pin,
            Constraint::Kind(standard) => map_signal_type_to_xilinx_string(standard),
            Constraint::Timing(Timing::Periodic(clock)) => {
                let period = clock.period_nanoseconds;
                ensure!(period.is_finite() && period > 0.0, "a period of {period} ns: it must be above 0");
                ensure!(clock.duty_cycle == 50.0, "rust-hdl takes only a duty cycle of 50: use `Timing::Custom`");
                &clock.net
            }
            Constraint::Timing(Timing::InputTiming(_) | Timing::OutputTiming(_)) => {
                bail!("this timing is not for Vivado: use `VivadoInputTiming` or `VivadoOutputTiming`")
            }
            _ => return Ok(()),
        };
        let is_plain = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        ensure!(
            is_plain,
            "{word:?} is not a valid name for a pin, an I/O standard or a clock: use letters, digits and `_`"
        );
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Annotations {
    signals: Vec<Annotated>,
    /// The blocks that the visit is in.
    depth: usize,
    /// The interfaces that the visit is in.
    interfaces: Vec<String>,
}

impl Probe for Annotations {
    fn visit_start_scope(&mut self, _: &str, _: &dyn Block) {
        self.depth += 1;
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.depth -= 1;
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        self.interfaces.push(name.into());
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.interfaces.pop();
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        let is_port = self.depth == 1 && signal.kind().is_parameter();
        let constraints = signal.constraints();
        if is_port || !constraints.is_empty() {
            let name = self.interfaces.iter().map(|interface| format!("{interface}$")).collect::<String>() + name;
            let is_input = signal.kind() == AtomKind::InputParameter;
            let is_clock_input = is_input && signal.descriptor().name == Clock::descriptor().name;
            let is_signed = is_atom_signed(signal);
            let width = signal.bits();
            self.signals.push(Annotated { name, is_port, is_input, is_clock_input, is_signed, width, constraints });
        }
    }
}

impl Annotations {
    /// The annotations of `design`, unless Vivado could not build from them.
    pub fn of(design: &dyn Block) -> Result<Self> {
        let mut annotations = Self::default();
        design.accept("top", &mut annotations);
        for signal in &annotations.signals {
            for pin in &signal.constraints {
                signal.check(&pin.constraint).with_context(|| signal.name.clone())?;
            }
        }
        if annotations.has_pins() {
            annotations.check_complete()?;
        }
        Ok(annotations)
    }

    /// The ports of the top, as a manifest lists them.
    pub fn ports(&self) -> Vec<Port> {
        let port = |signal: &Annotated| {
            let direction = if signal.is_input { Direction::In } else { Direction::Out };
            Port { signed: signal.is_signed, ..Port::new(&signal.name, direction, signal.width as u32) }
        };
        self.signals.iter().map(port).collect()
    }

    fn constraints(&self) -> impl Iterator<Item = &Constraint> {
        self.signals.iter().flat_map(|signal| &signal.constraints).map(|pin| &pin.constraint)
    }

    /// Whether the design is meant for a board.
    pub fn has_pins(&self) -> bool {
        self.constraints().any(|constraint| matches!(constraint, Constraint::Location(_)))
    }

    /// Whether any clock has its period, perhaps in a text of the user's own.
    pub fn has_clock(&self) -> bool {
        self.constraints().any(|constraint| match constraint {
            Constraint::Timing(Timing::Periodic(_)) => true,
            Constraint::Timing(Timing::Custom(text)) | Constraint::Custom(text) => text.contains("create_clock"),
            _ => false,
        })
    }

    /// The rate of the fastest clock that has a `PeriodicTiming`.
    pub fn fastest_mhz(&self) -> Option<f64> {
        let rates = self.constraints().filter_map(|constraint| match constraint {
            Constraint::Timing(Timing::Periodic(clock)) => Some(1000.0 / clock.period_nanoseconds),
            _ => None,
        });
        rates.reduce(f64::max)
    }

    /// The inputs of the type `Clock`.
    pub fn clock_inputs(&self) -> impl Iterator<Item = &str> {
        self.signals.iter().filter(|signal| signal.is_clock_input).map(|signal| signal.name.as_str())
    }

    /// Vivado would notice a missing pin only after routing, and a missing clock not at all.
    fn check_complete(&self) -> Result<()> {
        for signal in &self.signals {
            let name = &signal.name;
            for bit in 0..signal.width {
                let has_pin = signal.has(bit, |constraint| matches!(constraint, Constraint::Location(_)));
                let has_standard = signal.has(bit, |constraint| matches!(constraint, Constraint::Kind(_)));
                ensure!(has_pin, "bit {bit} of {name} has no pin, and other ports have: call `add_location`");
                ensure!(has_standard, "bit {bit} of {name} has no I/O standard: call `add_signal_type`");
            }
        }
        ensure!(self.has_clock(), "no port has a clock period, so nothing would be timed: add a `Timing::Periodic`");
        Ok(())
    }
}
