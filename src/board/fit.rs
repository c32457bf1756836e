//! Whether a design fits a board.

use super::{Board, Wiring};
use crate::Hardware;
use crate::hdl::{Circuit, MemoryUse};
use crate::layers::{BuiltStage, Stages};
use crate::model::{OperandType, Spec, Tensor};
use crate::target::{BLOCK_RAM_BITS, MemoryStyle, Resources, lut};
use anyhow::{Result, bail, ensure};

/// The stages that a refusal names.
const LARGEST_STAGES: usize = 3;

/// A kind of resource that a network may run out of.
struct Shortage {
    name: &'static str,
    amount: fn(Resources) -> f64,
    remedy: &'static str,
}

const SHORTAGES: [Shortage; 5] = [
    Shortage { name: "DSPs", amount: |used| used.dsps as f64, remedy: "lower --dsps, or raise --cycles" },
    Shortage { name: BLOCK_RAMS, amount: |used| used.brams, remedy: LESS_MEMORY },
    Shortage { name: "UltraRAMs", amount: |used| used.urams, remedy: LESS_MEMORY },
    Shortage { name: "LUTs", amount: |used| used.luts.round(), remedy: LESS_LOGIC },
    Shortage { name: "flip-flops", amount: |used| used.ffs.round(), remedy: LESS_LOGIC },
];
const BLOCK_RAMS: &str = "block RAMs";
const LESS_MEMORY: &str = "lower --dsps or --input-size, end the network earlier with --until, or take a larger board";
const LESS_LOGIC: &str = "lower --dsps, raise --cycles, or give --algorithm direct";

/// The block RAMs and UltraRAMs that the memories of a circuit take, and the fewest LUTs that hold the rest.
pub(crate) fn memories(circuit: &Circuit) -> Resources {
    let of_memory = |MemoryUse { shape, style }| match style {
        MemoryStyle::Block | MemoryStyle::Ultra => shape.resources_in(style),
        MemoryStyle::Distributed => Resources::luts(shape.width as f64 * shape.depth as f64 / lut::ROWS as f64),
    };
    circuit.memories().into_iter().map(of_memory).sum()
}

impl Board {
    /// Refuses what can be seen not to fit before anything is built.
    pub(crate) fn check_spec(&self, spec: &Spec) -> Result<()> {
        match spec {
            Spec::Conv(spec) => self.check_layer_spec(spec.dsps, &spec.weights, spec.w),
            Spec::Snn(spec) => self.check_layer_spec(spec.dsps, &spec.weights, spec.w),
            // A network may use less than its budget, so only its plan tells.
            Spec::Network(_) => Ok(()),
            Spec::Multiplier(_) | Spec::Adder(_) | Spec::Switchable(_) => {
                bail!("--board takes a conv or snn layer or a network, and this design's kind is {}", spec.kind())
            }
        }
    }

    fn check_layer_spec(&self, dsps: usize, weights: &Tensor, w: OperandType) -> Result<()> {
        let there = self.device.resources;
        ensure!(dsps <= there.dsps, "dsps = {dsps}, and {} has {} DSPs: lower --dsps", self.fpga(), there.dsps);
        let weight_bits = weights.values().len() as f64 * f64::from(w.bits());
        let needed = Resources { brams: (weight_bits / BLOCK_RAM_BITS).ceil(), ..Resources::default() };
        ensure!(
            needed.brams <= there.brams,
            "the weights alone need {} block RAMs, and {} has {}: use fewer or narrower weights",
            needed.brams,
            self.fpga(),
            there.brams
        );
        Ok(())
    }

    /// Refuses a layer or a network that does not fit.
    pub(crate) fn check_hardware(&self, hardware: &Hardware) -> Result<()> {
        if let Some(stages) = hardware.layer().and_then(|layer| layer.stages.as_ref()) {
            self.check_stages(stages, hardware.spec())?;
        }
        let needs_load = hardware.layer().is_some_and(|layer| layer.first_load().is_some());
        ensure!(
            !needs_load || self.wiring != Wiring::StandAlone,
            "its weights lie in UltraRAM, and nothing on --board {} can load them: take a board with PYNQ",
            self.name
        );
        self.check_circuit(hardware.circuit())
    }

    /// Holds a network's estimate to the device.
    fn check_stages(&self, stages: &Stages, spec: &Spec) -> Result<()> {
        for Shortage { name, amount, remedy } in SHORTAGES {
            let or_else = if name == BLOCK_RAMS { self.ways_to_save_block_ram(spec) } else { String::new() };
            let needed = amount(stages.estimate);
            let there = amount(self.device.resources);
            ensure!(
                needed <= there,
                "the network needs {needed} {name} by its estimate, and {} has {there}. The stages that take the most \
                 are {}: {remedy}{or_else}",
                self.fpga(),
                largest(stages, amount)
            );
        }
        Ok(())
    }

    /// Further remedies, as sentences that follow the first.
    fn ways_to_save_block_ram(&self, spec: &Spec) -> String {
        let mut ways = String::new();
        if self.wiring == Wiring::StandAlone {
            ways += ". Under PYNQ, weights can lie in UltraRAM too";
        }
        if matches!(spec, Spec::Network(network) if network.reloadable) {
            ways += ". Without --reloadable, rescaling needs far less memory";
        }
        ways
    }

    /// Refuses a circuit whose memories do not fit.
    pub(crate) fn check_circuit(&self, circuit: &Circuit) -> Result<()> {
        let needed = memories(circuit);
        let there = self.device.resources;
        let kinds = [
            ("block RAMs", needed.brams, there.brams),
            ("UltraRAMs", needed.urams, there.urams),
            ("LUTs that can be memory", needed.luts.ceil(), self.device.memory_luts),
        ];
        for (kind, needed, there) in kinds {
            ensure!(
                needed <= there,
                "the memories need {needed} {kind}, and {} has {there}: use a narrower frame or fewer weights",
                self.fpga()
            );
        }
        Ok(())
    }

    /// As in "the ZCU104's XCZU7EV".
    fn fpga(&self) -> String {
        format!("the {}'s {}", self.title, self.device.name)
    }
}

/// The stages that take the most of a resource, with their links, as in "conv3 (120), conv2 (64)".
fn largest(stages: &Stages, amount: fn(Resources) -> f64) -> String {
    let taken = |stage: &BuiltStage| amount(stage.resources + stage.link_resources);
    let mut ranked: Vec<&BuiltStage> = stages.all.iter().filter(|stage| taken(stage) > 0.0).collect();
    ranked.sort_by(|one, other| taken(other).total_cmp(&taken(one)));
    let named = ranked.iter().take(LARGEST_STAGES).map(|stage| format!("{} ({})", stage.name, taken(stage)));
    named.collect::<Vec<_>>().join(", ")
}
