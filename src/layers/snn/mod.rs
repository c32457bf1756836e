//! The spiking layer.
//!
//! ```text
//! s_axis -> schedule -> synapses -> neurons -> FIFO -> m_axis
//!              ^------------- has_room ---------+
//! ```
//!
//! The [`schedule`] plays each step's spikes once for every group of neurons. The [`synapses`] gate packed weights into
//! cascades of DSPs, and the [`neurons`] turn the sums into spikes. Nothing between the schedule and the FIFO stalls.

mod cascade;
mod collector;
mod estimate;
mod folding;
mod lanes;
mod neurons;
mod plan;
mod ranges;
mod schedule;
mod search;
mod streams;
mod summary;
mod synapses;
#[cfg(test)]
pub(super) mod tests;
mod update_unit;

pub(crate) use plan::{Plan, plan};

use super::Layer;
use crate::hdl::Builder;
use crate::model::{SnnSpec, Spec};
use crate::stream::{AxiStream, Flow, Opened, Shell, Wiring, WithTables};
use anyhow::Result;
use folding::Folding;
use ranges::Ranges;
use streams::Streams;

/// The layer that `plan` describes, or the reason why that plan does not suit `spec`.
pub(crate) fn build(spec: &SnnSpec, plan: &Plan) -> Result<Layer> {
    let folding = plan.folding(spec)?;
    let lanes = folding.lanes;
    let ranges = Ranges::new(spec)?;
    let Streams { input, output, cycles } = Streams::narrowest(&folding)?;
    let summary = summary::lines(&folding, &ranges);

    let mut b = Builder::new("snn", "aclk");
    b.note(&summary.join("\n"));
    let entering = AxiStream { format: input.clone(), words: folding.input_words() };
    let leaving = AxiStream { format: output.clone(), words: folding.output_words() };
    let Opened { mut shell, mut inputs } = Shell::open(&mut b, &[entering], spec.reloadable)?;
    let spikes_out = wire_parts(&mut b, &mut shell, &folding, &ranges, inputs.remove(0))?;
    let load = shell.close(&mut b, vec![spikes_out], &[leaving], &summary.join("; "))?;

    let written_out = SnnSpec {
        lanes: Some(lanes.count),
        cascade: Some(lanes.dsps),
        input_stream: input.fixed(),
        output_stream: output.fixed(),
        ..spec.clone()
    };
    let model = spec.clone();
    Ok(Layer {
        circuit: b.finish()?,
        spec: Spec::Snn(Box::new(written_out)),
        inputs: vec![input],
        outputs: vec![output],
        operations: (spec.inputs() * spec.neurons()) as u64 * spec.steps as u64,
        cycles,
        summary,
        reference: Box::new(move |frames, visit| {
            let sums = |spikes: &_| lanes.sums(model.weights.values(), spikes);
            model.fire(&frames[0], sums, &mut |start, values| visit(0, start, values));
            Ok(())
        }),
        load,
        stages: None,
    })
}

/// Places the three parts. A load brings the weights first, and then the threshold.
fn wire_parts(b: &mut Builder, shell: &mut Shell, folding: &Folding, ranges: &Ranges, input: Flow) -> Result<Flow> {
    b.heading("The layer's parts.");
    let has_room = b.forward("has_room", 1);
    let schedule = Wiring::new("schedule", &schedule::circuit(folding)?)
        .input("reset", &shell.reset)
        .input("has_room", &has_room)
        .flow("in", input)
        .place(b);

    let WithTables { circuit, tables } = synapses::circuit(folding, ranges)?;
    let synapses = Wiring::new("synapses", &circuit)
        .input("reset", &shell.reset)
        .inputs(["adds", "completes", "weight_row", "spikes"].map(|port| (port, schedule.get(port))))
        .inputs(shell.tables.include(b, "synapses", &tables))
        .place(b);

    let WithTables { circuit, tables } = neurons::circuit(folding, ranges)?;
    let neurons = Wiring::new("neurons", &circuit)
        .input("reset", &shell.reset)
        .input("completes", &schedule.get("completes"))
        .input("sums", &synapses.get("sums"))
        .inputs(shell.tables.include(b, "neurons", &tables))
        .place(b);
    b.drive(&has_room, &neurons.get("has_room"));
    Ok(neurons.flow("out"))
}
