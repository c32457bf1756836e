//! Turns a group's sums into its spikes. The neurons take turns at a few update units.
//!
//! With 2 update units and a group of 5:
//!
//! ```text
//! turn      0   1   2
//! unit 0    n0  n2  n4
//! unit 1    n1  n3  -
//! ```

use super::folding::{Folding, UPDATE_CYCLES};
use super::ranges::Ranges;
use super::update_unit::UpdateUnit;
use crate::hdl::{Builder, Choice, Counter, Expr, Next, delayed};
use crate::stream::{Table, Tables, WithTables};
use crate::target::Resources;
use anyhow::Result;

/// A module with `clk`, `reset`, `completes` from the schedule, `sums` from the synapses, and the flow `out`.
///
/// `has_room` says that another group may complete.
pub(super) fn circuit(folding: &Folding, ranges: &Ranges) -> Result<WithTables> {
    let unit = UpdateUnit { folding, ranges };
    let units = folding.update_units();
    let mut b = Builder::new("neurons", "clk");
    b.note(&format!("The {} neurons of a group take turns at {units} update units.", folding.group()));
    let reset = b.input("reset", 1);
    let completes = b.input("completes", 1);
    let sum_bits = ranges.sum_bits(folding);
    let sums = b.input("sums", folding.group() as u32 * sum_bits).fields(sum_bits);

    let Turns { turn, mut shared } = turns(&mut b, folding, &completes, &reset);
    let mut tables = Tables::new(folding.spec.reloadable);
    if folding.spec.reloadable {
        let widths = [ranges.drive.bits(), ranges.threshold.bits()];
        let constants = [unit.offset() as i64, folding.spec.threshold];
        let row =
            tables.read(&mut b, "thresholds", &Table::new(&widths, 1, |_, field| constants[field]), &Expr::zeros(1));
        shared.push(("offset", row.slice(0, widths[0])));
        shared.push(("threshold", row.slice(widths[0], widths[1])));
    }

    b.heading("The update units. Each turn's spikes are shifted into the top of the group's.");
    let circuit = unit.circuit()?;
    let mut fired = Vec::new();
    for index in 0..units {
        let own_sums: Vec<Expr> = sums.iter().skip(index).step_by(units).cloned().collect();
        let inputs = shared.iter().cloned().chain([("sum", turn.select(&own_sums))]);
        fired.push(b.instance(&format!("update_unit{index}"), &circuit, inputs).get("fires"));
    }
    let spikes = b.state("group_spikes", (units * folding.turns()) as u32, 0);
    let earlier_turns = spikes.slice(units as u32, spikes.width() - units as u32);
    b.update(&spikes, Next::to(&Expr::concat([earlier_turns, Expr::concat(fired)])));

    b.heading("A group starts its last chunk only when this FIFO has a place for its spikes.");
    let fifo = folding.fifo().build(&mut b, "groups", &completes, &spikes.slice(0, folding.group() as u32), &reset);
    b.output("has_room", &fifo.has_room);
    fifo.output.output(&mut b, "out");
    let tables = tables.finish(&mut b)?;
    Ok(WithTables { circuit: b.finish()?, tables })
}

pub(super) fn resources(folding: &Folding, ranges: &Ranges) -> Resources {
    // The choice's register is the update unit's `sum_1`.
    let choice = Choice::new(folding.turns()).resources(ranges.sum_bits(folding));
    let units = (UpdateUnit { folding, ranges }.resources() + choice) * folding.update_units();
    let counters: Resources =
        [folding.turns(), folding.potentials(), folding.spec.steps].map(Counter::resources).into_iter().sum();
    let mut total = units + counters + Resources::ffs(folding.group() as f64);
    if folding.spec.reloadable {
        total += Tables::resources(&[(ranges.drive.bits() + ranges.threshold.bits()) as usize], 1, true);
    }
    total + folding.fifo().resources(folding.group() as u32)
}

/// What steers the update units.
struct Turns {
    /// Which of its neurons each update unit serves in this cycle.
    turn: Expr,
    /// The inputs that all update units share.
    shared: Vec<(&'static str, Expr)>,
}

/// Counts through a group's turns, from the cycle in which its sums are ready.
fn turns(b: &mut Builder, folding: &Folding, completes: &Expr, reset: &Expr) -> Turns {
    let starts_next = delayed(b, "completes", completes, folding.sums_latency() - 1, reset);
    let is_updating = b.state("is_updating", 1, 0);
    let turn = Counter::new(b, "turn", folding.turns(), &is_updating, reset);
    let goes_on = &is_updating & !&turn.last;
    b.update(&is_updating, Next::to(&(starts_next | goes_on)).reset(reset, 0));
    let neuron = Counter::new(b, "neuron", folding.potentials(), &is_updating, reset);
    // This counter starts at its end, so its `last` marks a frame's first step.
    let steps = folding.spec.steps;
    let is_first_step = Counter::starting(b, "step", steps, steps - 1, &neuron.wrap, reset).last;

    let write_delay = UPDATE_CYCLES as u32 - 1;
    let shared = vec![
        ("is_first_step", is_first_step),
        ("write", delayed(b, "is_updating", &is_updating, write_delay, reset)),
        ("write_neuron", b.delay("neuron", &neuron.value, write_delay, &Expr::flag(true))),
        ("read_neuron", neuron.value),
    ];
    Turns { turn: turn.value, shared }
}
