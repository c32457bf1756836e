//! A conv layer on its own: the datapath and its bias or thresholds, between two AXI4-Stream ports.

use super::approximate::Approximate;
use super::array::dsps;
use super::datapath::{Datapath, Surroundings};
use super::estimate::Estimate;
use super::parts::finish::{Finish, Ranges};
use super::plan::Plan;
use super::streams::Streams;
use super::summary;
use super::work::Work;
use crate::hdl::Builder;
use crate::layers::{Layer, Reference};
use crate::model::{ConvSpec, Spec, patches};
use crate::stream::{AxiStream, Flow, Opened, Shell, Wiring, WithTables};
use crate::target::UltraUse;
use anyhow::{Result, ensure};

pub(super) fn build(spec: &ConvSpec, plan: &Plan) -> Result<Layer> {
    let choices = &plan.datapath;
    let checked = choices.check(spec, Work::new(spec, choices.method)?)?;
    let dsps = dsps(choices.method, choices.fold);
    ensure!(dsps <= spec.dsps, "the plan takes {dsps} DSPs, and the layer has dsps = {}", spec.dsps);
    let starts_empty = choices.memories.ultra_use() == UltraUse::BuffersAndWeights;
    ensure!(!starts_empty, "the plan has a single layer's weights in UltraRAM, which powers up empty");
    let approximate = Approximate::new(spec, choices.shape, &choices.packing);
    let ranges = Ranges::new(spec, approximate.as_ref())?;
    let datapath = checked.datapath(spec, ranges.sums.bits());
    let streams = Streams::planned(&datapath, ranges.output, plan.input_values_per_beat, plan.output_values_per_beat)?;
    let estimate = Estimate::new(&datapath, choices.memories, ranges, &streams);
    let Streams { input, output, cycles } = streams;

    let mut summary = summary::lines(&datapath)?;
    let layout =
        format!("{} {}. Outputs are {}", summary::describe(spec).replace('\n', " "), summary.join(". "), output.ty);
    if cycles > datapath.cycles() {
        summary.push(format!("Streams: their widths slow a frame from {} to {cycles} cycles", datapath.cycles()));
    }

    summary.push(estimate.line());

    let mut b = Builder::new("conv", "aclk");
    b.note(&summary::describe(spec));
    summary.iter().for_each(|line| b.note(line));
    let entering = AxiStream { format: input.clone(), words: datapath.input_words() };
    let leaving = AxiStream { format: output.clone(), words: datapath.output_channels().words };
    let Opened { mut shell, mut inputs } = Shell::open(&mut b, &[entering], spec.reloadable)?;
    let words = place_parts(&mut b, &mut shell, &datapath, plan, ranges, inputs.remove(0))?;
    let load = shell.close(&mut b, vec![words], &[leaving], &layout)?;

    let fixed = ConvSpec { input_stream: input.fixed(), output_stream: output.fixed(), ..spec.clone() };
    let exact = spec.clone();
    let reference: Reference = Box::new(move |frames, visit| {
        let frame = &frames[0];
        let visit = &mut |start, values: &[i64]| visit(0, start, values);
        match &approximate {
            Some(model) => model.compute(frame, visit),
            None => patches::compute(&exact, frame, visit),
        }
        Ok(())
    });
    Ok(Layer {
        circuit: b.finish()?,
        spec: Spec::Conv(Box::new(fixed)),
        inputs: vec![input],
        outputs: vec![output],
        operations: spec.macs(),
        cycles,
        summary,
        reference,
        load,
        stages: None,
    })
}

/// Places all between the two streams, and returns the words of the output.
fn place_parts(
    b: &mut Builder,
    shell: &mut Shell,
    datapath: &Datapath,
    plan: &Plan,
    ranges: Ranges,
    input: Flow,
) -> Result<Flow> {
    b.heading("The layer's parts.");
    let reset = shell.reset.clone();
    let wanted = b.forward("output_has_room", 1);
    let around = Surroundings { reset: &reset, wanted: &wanted, tables: &mut shell.tables };
    let sums = datapath.place(b, input, plan.datapath.memories, around)?;

    let finish = Finish::new(datapath, ranges);
    let WithTables { circuit, tables: words } = finish.circuit()?;
    let finished = Wiring::new("finish", &circuit)
        .input("reset", &reset)
        .input("read", &sums.read)
        .input("sums", &sums.word)
        .inputs(shell.tables.include(b, "finish", &words))
        .place(b);
    b.drive(&wanted, &finished.get("has_room"));
    Ok(finished.flow("out"))
}
