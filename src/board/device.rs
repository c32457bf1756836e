//! What the ZCU104's XCZU7EV holds, and whether a layer fits it.

use crate::hdl::{Circuit, MemoryStyle};
use crate::model::Spec;
use anyhow::{Result, bail, ensure};

pub(crate) const PART: &str = "xczu7ev-ffvc1156-2-e";
const DSPS: usize = 1728;
const BLOCK_RAMS: f64 = 312.0;
const BLOCK_RAM_BITS: usize = 36 * 1024;
const MEMORY_LUTS: usize = 101_760;

/// Refuses what can be seen not to fit before anything is built.
pub(crate) fn check_spec(spec: &Spec) -> Result<()> {
    let (dsps, bits) = match spec {
        Spec::Conv(spec) => (spec.dsps, spec.weights.values().len() * spec.w.bits() as usize),
        Spec::Snn(spec) => (spec.dsps, spec.weights.values().len() * spec.w.bits() as usize),
        _ => bail!("--board takes a conv or snn layer, and this design's kind is {}", spec.kind()),
    };
    ensure!(dsps <= DSPS, "dsps = {dsps}, and the ZCU104's XCZU7EV has {DSPS} DSP slices");
    let needed = bits.div_ceil(BLOCK_RAM_BITS);
    ensure!(
        needed as f64 <= BLOCK_RAMS,
        "the weights alone need {needed} block RAMs, and the ZCU104's XCZU7EV has {BLOCK_RAMS}"
    );
    Ok(())
}

/// Refuses a circuit whose memories do not fit.
pub(crate) fn check_circuit(circuit: &Circuit) -> Result<()> {
    let needed = block_rams(circuit);
    ensure!(needed <= BLOCK_RAMS, "the memories need {needed} block RAMs, and the ZCU104's XCZU7EV has {BLOCK_RAMS}");
    let in_luts = circuit.memories().into_iter().filter(|memory| memory.2 == MemoryStyle::Distributed);
    let luts: usize = in_luts.map(|(width, depth, _)| width as usize * depth.div_ceil(32)).sum::<usize>().div_ceil(2);
    ensure!(
        luts <= MEMORY_LUTS,
        "the small memories need {luts} LUTs, and the ZCU104's XCZU7EV has {MEMORY_LUTS} that can be memory"
    );
    Ok(())
}

/// The RAMB36 that a circuit's memories take, each in the shape of RAMB18 that suits it best.
pub(crate) fn block_rams(circuit: &Circuit) -> f64 {
    const SHAPES: [(usize, usize); 6] = [(36, 512), (18, 1024), (9, 2048), (4, 4096), (2, 8192), (1, 16384)];
    let halves = |(width, depth, _): (u32, usize, MemoryStyle)| {
        SHAPES.iter().map(|&(bits, words)| (width as usize).div_ceil(bits) * depth.div_ceil(words)).min().unwrap_or(0)
    };
    circuit.memories().into_iter().filter(|memory| memory.2 == MemoryStyle::Block).map(halves).sum::<usize>() as f64
        / 2.0
}
