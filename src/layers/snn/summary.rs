//! A layer in three lines, for people.
//!
//! Joined, the lines are also the `layout` of a load, so for a reloadable layer no weight or threshold may show in them.

use super::folding::Folding;
use super::ranges::Ranges;
use crate::model::{Adders, Reset, SnnSpec};

/// The layer, its packing and its folding.
pub(super) fn lines(folding: &Folding, ranges: &Ranges) -> Vec<String> {
    vec![layer(folding.spec), packing(folding), schedule(folding, ranges)]
}

fn layer(spec: &SnnSpec) -> String {
    let leak = spec.leak_shift.map_or("no leak".into(), |shift| format!("leak v >> {shift}"));
    let reset = if spec.reset == Reset::Subtract { "subtraction" } else { "zeroing" };
    let size = format!("{} inputs x {} neurons", spec.inputs(), spec.neurons());
    format!("{size}, {} weights, {} steps, {leak}, reset by {reset}", spec.w, spec.steps)
}

fn packing(folding: &Folding) -> String {
    let Folding { spec, lanes, columns, rows } = folding;
    let dsps = folding.dsps();
    match spec.adders {
        Adders::Fabric => format!("adders in fabric, in place of {dsps} DSPs"),
        Adders::Dsp => {
            let grid = format!("{columns} x {rows} cascades of {}", lanes.dsps);
            let word = format!("{} lanes of {} bits", lanes.count, lanes.pitch());
            let manner = if lanes.crossing { "with carries crossing" } else { "exactly" };
            format!("{dsps} DSPs: {grid}, each DSP adding 2 words of {word}, {manner}")
        }
    }
}

fn schedule(folding: &Folding, ranges: &Ranges) -> String {
    let groups = format!("{} groups of {} neurons", folding.groups(), folding.group());
    let chunks = format!("{} chunks of {} inputs", folding.chunks(), folding.chunk());
    let neurons = format!("{} update units, {}-bit potentials", folding.update_units(), ranges.kept.bits());
    format!("{} cycles a step: {groups} x {chunks}; {neurons}", folding.step_cycles())
}
