//! Builds a network from its plan: a module for each stage, under a top that only wires.

use super::links::{Link, Links, Planned};
use super::plan::{Plan, for_each_stage, period};
use super::stages::{self, NodeStage};
use super::{allowances, approximate, schedule, single_layer};
use crate::hdl::{Builder, Circuit, Expr};
use crate::layers::{BuiltStage, Layer, Probe, Stages};
use crate::model::network::{NodeId, Operation};
use crate::model::{NetworkSpec, OperandType, Spec, StreamWidth, numbered};
use crate::stream::{AxiStream, Buffer, Flow, Fork, Opened, Placed, Repack, Shell, Tables, Wiring, WithTables};
use crate::target::{Resources, UltraUse};
use anyhow::{Context, Result};

/// The network as one layer.
pub(crate) fn build(own: &NetworkSpec, plan: &Plan) -> Result<Layer> {
    let approximate = approximate::widened(own)?;
    let spec = &*allowances::widened(&approximate, &plan.allowances)?;
    let graph = &spec.network.graph;
    let links = Links::new(&spec.network);
    let stages = stages::of_network(spec, &plan.allowances, UltraUse::BuffersAndWeights)?;
    let planned = plan.open(spec, &links, &stages)?;
    let build_stage = |node: NodeId, own: &NodeStage| own.stage.build(plan.stages[node].as_ref().context("no plan")?);
    let circuits = for_each_stage(graph, &stages, build_stage)?;

    let cycles = period(&planned, &plan.inputs, &plan.outputs);
    let latency = match spec.single_layer {
        Some(_) => single_layer::latency(&planned, &plan.inputs[0], cycles),
        None => schedule::latency(&planned, &plan.inputs),
    };

    let mut b = Builder::new("network", "aclk");
    let takes_loads = spec.reloadable || circuits.iter().flatten().any(|stage| stage.tables.starts_empty);
    let Opened { mut shell, inputs } = Shell::open(&mut b, &plan.inputs, takes_loads)?;
    let reset = shell.reset.clone();
    let waiting = plan.buffers.iter().map(|_| None).collect();
    let mut top =
        Top { b, planned: &planned, plan, reset, resetn: shell.resetn.clone(), tables: &mut shell.tables, waiting };
    let mut estimate = Shell::resources(&plan.inputs, &plan.outputs, takes_loads);
    for (input, flow) in inputs.into_iter().enumerate() {
        estimate += top.enter(input, flow)?;
    }
    let mut built = Vec::new();
    for (node, (own, circuit)) in stages.iter().zip(circuits).enumerate() {
        if let (Some(own), Some(circuit)) = (own, circuit) {
            // A single layer is often named after its node, and the top module gives way to an instance of its name.
            let instance = if spec.single_layer.is_some() { format!("{}_stage", own.name) } else { own.name.clone() };
            built.push(top.place(node, &own.name, &instance, &circuit)?);
        }
    }
    let outputs = (0..plan.outputs.len()).map(|output| top.leave(output)).collect::<Result<_>>()?;
    estimate += plan.buffers[links.all().len()..].iter().flatten().map(|buffer| buffer.resources()).sum();
    estimate += built.iter().map(|stage| stage.resources + stage.link_resources).sum();
    let details = |node: NodeId, own: &NodeStage| own.stage.details(plan.stages[node].as_ref().context("no plan")?);
    let details: Vec<String> = for_each_stage(graph, &stages, details)?.into_iter().flatten().flatten().collect();
    let stages = Stages { all: built, latency, estimate };
    let summary = match spec.single_layer {
        Some(_) => [details, single_layer::summary(&stages, cycles)].concat(),
        None => summary(&stages, cycles),
    };

    let mut b = top.b;
    b.note(&summary.join("\n"));
    let load = shell.close(&mut b, outputs, &plan.outputs, &plan.layout(graph)?)?;
    let chosen = NetworkSpec {
        input_stream: written_out(&plan.inputs, own.input_stream),
        output_stream: written_out(&plan.outputs, own.output_stream),
        ..own.clone()
    };
    let formats = |streams: &[AxiStream]| streams.iter().map(|stream| stream.format.clone()).collect();
    let evaluator = approximate::evaluator(&approximate)?;
    Ok(Layer {
        circuit: b.finish()?,
        spec: Spec::Network(Box::new(chosen)),
        inputs: formats(&plan.inputs),
        outputs: formats(&plan.outputs),
        operations: graph.macs(),
        cycles,
        summary,
        reference: Box::new(move |frames, visit| evaluator.compute(frames, visit)),
        load,
        stages: Some(stages),
    })
}

/// What a design file can fix of the streams of one side: their widths if all have the same, and else what it `asked`.
fn written_out(streams: &[AxiStream], asked: StreamWidth) -> StreamWidth {
    let first = streams[0].format.fixed();
    if streams.iter().all(|stream| stream.format.fixed() == first) { first } else { asked }
}

fn summary(stages: &Stages, cycles: u64) -> Vec<String> {
    let Resources { dsps, luts, brams, urams, .. } = stages.estimate;
    let count = stages.all.len();
    let ultra = if urams > 0.0 { format!(", and {urams} UltraRAMs") } else { String::new() };
    vec![
        format!("{count} stages on {dsps} DSPs, with about {luts:.0} LUTs and {brams} block RAMs{ultra}"),
        format!("{cycles} cycles from frame to frame, and about {} through the network", stages.latency),
    ]
}

/// A module on a link.
#[derive(Clone, Copy)]
enum LinkPart {
    Buffer(Buffer),
    Repack(Repack),
}

impl LinkPart {
    fn circuit(&self) -> Result<Circuit> {
        match self {
            Self::Buffer(buffer) => buffer.circuit(),
            Self::Repack(repack) => repack.circuit(),
        }
    }

    fn resources(&self) -> Resources {
        match self {
            Self::Buffer(buffer) => buffer.resources(),
            Self::Repack(repack) => repack.resources(),
        }
    }
}

/// The top module while it is wired.
struct Top<'a> {
    b: Builder,
    planned: &'a Planned<'a>,
    plan: &'a Plan,
    /// That of the stage which is being placed, and of its links.
    reset: Expr,
    resetn: Expr,
    tables: &'a mut Tables,
    /// For each link and then each exit, the producer's flow, from when that is placed until the flow is taken.
    waiting: Vec<Option<Flow>>,
}

impl Top<'_> {
    /// Hands an input's flow to its links. Returns what that takes.
    fn enter(&mut self, input: usize, mut flow: Flow) -> Result<Resources> {
        let entries = &self.planned.links.entries;
        let name = numbered("input", input, entries.len());
        let mut resources = Resources::default();
        if !self.is_taken_by_a_register(entries[input]) {
            // The stream's own repacking and the receiver of loads leave no LUTs for a link's readiness.
            let buffer = Buffer::registers(flow.data.width());
            flow = self.place_part(&format!("{name}_buffer"), &buffer.circuit()?, flow).flow("out");
            resources = buffer.resources();
        }
        Ok(resources + self.give(entries[input], &name, flow)?)
    }

    /// The flow of an output in its stream's type, behind its buffer if it has one.
    fn leave(&mut self, output: usize) -> Result<Flow> {
        let links = self.planned.links;
        let number = links.all().len() + output;
        let given = self.waiting[number].take().context("an output has no producer")?;
        let flow = resized(given, self.planned.given(links.exits[output]).ty, self.plan.outputs[output].format.ty);
        let Some(buffer) = self.plan.buffers[number] else { return Ok(flow) };
        Ok(self.place_part(&format!("output{output}_buffer"), &buffer.circuit()?, flow).flow("out"))
    }

    /// Whether an input leads into one stage or buffer whose readiness comes from a register.
    fn is_taken_by_a_register(&self, entry: NodeId) -> bool {
        let links = self.planned.links;
        let &[number] = links.leaving(entry) else { return false };
        let link = links.all()[number];
        match self.link_parts(link, self.plan.buffers[number]).first() {
            Some(part) => matches!(part, LinkPart::Buffer(_)),
            None => self.gives_registered_ready(link),
        }
    }

    fn gives_registered_ready(&self, link: Link) -> bool {
        let consumer = &self.planned.graph.nodes()[link.consumer].operation;
        matches!(consumer, Operation::Conv(_) | Operation::Bias(_) | Operation::Rescale(_))
    }

    /// Places a stage, with the links before it and the fork behind it.
    fn place(&mut self, node: NodeId, name: &str, instance: &str, stage: &WithTables) -> Result<BuiltStage> {
        let Planned { graph, links, promises, .. } = self.planned;
        let promise = promises[node].as_ref().context("a stage has no plan")?;
        self.b.heading(&format!("{name}: {}", promise.summary));
        self.reset = Shell::own_reset(&mut self.b, &format!("{name}_reset"), &self.resetn);
        let load_bus = self.tables.include(&mut self.b, name, &stage.tables);
        let mut wiring = Wiring::new(instance, &stage.circuit).input("reset", &self.reset).inputs(load_bus);
        let mut link_resources = Resources::default();
        let mut buffers = Vec::new();
        for &number in links.entering(node) {
            let link = links.all()[number];
            let buffer = self.plan.buffers[number];
            let given = self.waiting[number].take().context("a link has no producer")?;
            let port = format!("in{}", link.input);
            let parts = self.link_parts(link, buffer);
            wiring = wiring.flow(&port, self.link(&format!("{name}_{port}"), link, &parts, given)?);
            link_resources += parts.iter().map(LinkPart::resources).sum();
            buffers.push(buffer.map_or(0, |buffer| buffer.depth));
        }
        let output = wiring.place(&mut self.b).flow("out");
        let probe = Probe {
            format: promise.terms.output,
            data: self.b.name_of(&output.data),
            valid: self.b.name_of(&output.valid),
            ready: self.b.name_of(&output.ready()),
        };
        link_resources += self.give(node, name, output)?;
        Ok(BuiltStage {
            name: name.into(),
            node,
            kind: graph.nodes()[node].operation.kind(),
            producers: links.entering(node).iter().map(|&number| links.all()[number].producer).collect(),
            buffers,
            cycles: promise.terms.cycles,
            resources: promise.terms.resources,
            link_resources,
            summary: promise.summary.clone(),
            probe: Some(probe),
        })
    }

    /// Hands a node's flow to its links and exits, through a fork if there are several. Returns what the fork takes.
    fn give(&mut self, node: NodeId, name: &str, flow: Flow) -> Result<Resources> {
        let links = self.planned.links;
        let exits = links.outputs_of(node).map(|output| links.all().len() + output);
        let takers: Vec<usize> = links.leaving(node).iter().copied().chain(exits).collect();
        if let [only] = takers[..] {
            self.waiting[only] = Some(flow);
            return Ok(Resources::default());
        }
        let fork = Fork { width: flow.data.width(), branches: takers.len() };
        let placed = self.place_part(&format!("{name}_fork"), &fork.circuit()?, flow);
        for (branch, number) in takers.into_iter().enumerate() {
            self.waiting[number] = Some(placed.flow(&format!("out{branch}")));
        }
        Ok(fork.resources())
    }

    /// The parts of a link, from its producer on.
    fn link_parts(&self, link: Link, buffer: Option<Buffer>) -> Vec<LinkPart> {
        let repack = self.planned.repack(link);
        let repacking = (!repack.is_wires()).then_some(LinkPart::Repack(repack));
        let buffering = buffer.map(LinkPart::Buffer);
        let in_order = if self.planned.widens(link) { [repacking, buffering] } else { [buffering, repacking] };
        let mut parts: Vec<LinkPart> = in_order.into_iter().flatten().collect();
        // A fork combines the readiness of all its branches, so each must give its own from a register.
        let follows_fork = self.planned.links.branches(link.producer) > 1;
        if follows_fork && !matches!(parts.first(), Some(LinkPart::Buffer(_))) {
            parts.insert(0, LinkPart::Buffer(Buffer::registers(repack.from.fields as u32 * repack.value_bits)));
        }
        // Readiness takes two LUTs through a long repacking and two in the producer, so it must come from a register.
        if !self.gives_registered_ready(link)
            && repack.latency() > 1
            && matches!(parts.last(), Some(LinkPart::Repack(_)))
        {
            parts.push(LinkPart::Buffer(Buffer::registers(repack.to.fields as u32 * repack.value_bits)));
        }
        // The enable of a RAM block is too slow for a `ready` that has passed another part's LUTs.
        let is_in_ram = |part: &LinkPart| matches!(part, LinkPart::Buffer(buffer) if buffer.is_in_ram_block());
        if let Some((place, buffer)) = parts.iter().position(is_in_ram).zip(buffer)
            && (place + 1 < parts.len() || !self.gives_registered_ready(link))
        {
            parts.insert(place + 1, LinkPart::Buffer(Buffer::registers(buffer.width)));
        }
        parts
    }

    /// The producer's `flow` as the consumer takes it.
    fn link(&mut self, name: &str, link: Link, parts: &[LinkPart], flow: Flow) -> Result<Flow> {
        let given = self.planned.given(link.producer).ty;
        let taken = self.planned.taken(link).ty;
        let travelling = if given.bits() <= taken.bits() { given } else { taken };
        let mut flow = resized(flow, given, travelling);
        for part in parts {
            let circuit = part.circuit()?;
            flow = self.place_part(&format!("{name}_{}", circuit.name()), &circuit, flow).flow("out");
        }
        Ok(resized(flow, travelling, taken))
    }

    /// Places a fork, a buffer or a repacking, and hands it `flow`.
    fn place_part(&mut self, name: &str, circuit: &Circuit, flow: Flow) -> Placed {
        Wiring::new(name, circuit).input("reset", &self.reset).flow("in", flow).place(&mut self.b)
    }
}

/// The same values in fields of another type, which holds them too.
fn resized(flow: Flow, from: OperandType, to: OperandType) -> Flow {
    let fields = flow.data.fields(from.bits());
    let data = Expr::concat(fields.iter().map(|field| field.resize(to.bits(), from.is_signed())));
    flow.with_data(data)
}
