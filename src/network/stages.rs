//! The stage of each kind of node, behind one type.

use super::allowances::Allowance;
use crate::hdl::identifier;
use crate::layers::add::AddStage;
use crate::layers::bias::BiasStage;
use crate::layers::combine::CombineStage;
use crate::layers::concat::ConcatStage;
use crate::layers::conv::ConvStage;
use crate::layers::interpolate::InterpolateStage;
use crate::layers::pool::PoolStage;
use crate::layers::rearrange::RearrangeStage;
use crate::layers::rescale::RescaleStage;
use crate::layers::stage::{Job, Room, Stage, Terms, Timing};
use crate::layers::top::TopStage;
use crate::memo::{Latest, Memo};
use crate::model::network::{Conv, Fact, Graph, Node, Operation};
use crate::model::{MAX_DSPS, NetworkSpec};
use crate::stream::WithTables;
use crate::target::{Ports, UltraUse};
use anyhow::{Context, Result};
use rayon::prelude::*;
use serde_json::Value;
use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

/// The most characters of a node's name that its stage's name keeps. The end of a long name says most.
const MAX_NAME_LENGTH: usize = 48;
/// What saving a DSP may cost beyond the DSP itself. Together they are the 110 LUTs of eight 4-bit MACs in fabric.
const SAVED_DSP_LUTS: f64 = 70.0;
/// No packing gives more multiply-accumulates in a DSP and a cycle.
const MOST_MACS_PER_DSP: u32 = 32;
/// The inner product gives nearly this many of wide operands.
const WIDE_MACS_PER_DSP: u32 = 3;
/// The most that fast convolution gains over either.
const FAST_GAIN: f64 = 1.5;
/// Plans are listed down to this share of the fewest cycles, so that the network's faster neighbour is among them.
const LISTED_SHARE: f64 = 0.9;

/// A [`Stage`] of any kind. Its plans are JSON here, as an export stores them.
pub(super) trait AnyStage: Send + Sync {
    fn candidates(&self) -> Result<Vec<Candidate>>;
    /// The [settled](Stage::settle) plan of one of those candidates.
    fn settled(&self, candidate: usize, room: Room) -> Result<Value>;
    fn promise(&self, plan: &Value) -> Result<Arc<Promise>>;
    fn details(&self, plan: &Value) -> Result<Vec<String>>;
    fn build(&self, plan: &Value) -> Result<WithTables>;
}

/// What the network knows of a plan while it chooses.
pub(super) struct Candidate {
    pub terms: Terms,
    pub ultra_use: UltraUse,
}

/// All that is known of a settled plan before it is built.
pub(super) struct Promise {
    pub terms: Terms,
    pub timing: Timing,
    /// The DSPs in each cascade.
    pub cascades: Vec<usize>,
    pub summary: String,
}

/// A node with its stage.
pub(super) struct NodeStage {
    /// A Verilog name that no other stage has.
    pub name: String,
    pub stage: Box<dyn AnyStage>,
}

/// The stage of each node of a network that is [widened](super::allowances::widened) to `allowances`. The input and a
/// reshape have none. Their candidates put UltraRAM to at most `ultra_use`.
pub(super) fn of_network(
    spec: &NetworkSpec,
    allowances: &[Allowance],
    ultra_use: UltraUse,
) -> Result<Vec<Option<NodeStage>>> {
    let graph = &spec.network.graph;
    let dsps = spec.dsps.unwrap_or(MAX_DSPS);
    let least_cycles = least_cycles(spec);
    let haste = super::excitation::factors(graph);
    let of_node = |(id, (node, name)): (usize, (&Node, String))| {
        let inputs: Vec<&Fact> = node.inputs.iter().map(|&input| graph.fact(input)).collect();
        // A hastened stage is judged against its fastest plan, so it must keep that.
        let least_cycles = if haste[id] > 1 { 0 } else { least_cycles };
        let job =
            Job { name: &name, inputs: &inputs, output: &node.fact, dsp: spec.dsp, dsps, least_cycles, ultra_use };
        let stage = stage_of(node, allowances.get(id), job, spec).with_context(|| format!("node {}", node.name))?;
        Ok(stage.map(|stage| NodeStage { name, stage }))
    };
    let stages: Vec<Result<_>> = graph.nodes().par_iter().zip(names(graph)).enumerate().map(of_node).collect();
    stages.into_iter().collect()
}

/// Safely below the cycles that the network will take. No stage lists plans that are much faster.
fn least_cycles(spec: &NetworkSpec) -> u64 {
    let budget = spec.dsps.unwrap_or(NetworkSpec::DEFAULT_DSPS).max(1);
    let graph = &spec.network.graph;
    let dsp_cycles: f64 = graph.nodes().iter().map(|node| least_dsp_cycles(graph, node, spec.dsp.ports())).sum();
    (spec.cycles.map_or(dsp_cycles / budget as f64, |cycles| cycles as f64) * LISTED_SHARE) as u64
}

/// A node's work, if its products filled the multipliers as far as any packing could.
fn least_dsp_cycles(graph: &Graph, node: &Node, ports: Ports) -> f64 {
    let Operation::Conv(conv) = &node.operation else { return 0.0 };
    let product_bits = graph.fact(node.inputs[0]).ty.bits() * conv.w.bits();
    // The lanes' gaps leave at least half of the bits empty.
    let macs_per_dsp = (ports.wide * ports.narrow / 2 / product_bits).clamp(WIDE_MACS_PER_DSP, MOST_MACS_PER_DSP);
    let may_be_fast = conv.groups == 1 && conv.kernel().into_iter().zip(conv.stride).any(|axis| axis == (3, 1));
    let macs = node.fact.shape.values() as f64 * conv.filter(0).len() as f64;
    macs / f64::from(macs_per_dsp) / if may_be_fast { FAST_GAIN } else { 1.0 }
}

fn stage_of(
    node: &Node,
    allowance: Option<&Allowance>,
    job: Job,
    network: &NetworkSpec,
) -> Result<Option<Box<dyn AnyStage>>> {
    Ok(match &node.operation {
        Operation::Input { .. } | Operation::Reshape(_) => None,
        Operation::Conv(conv) => {
            let conv = Conv { reloadable: network.reloadable, ..*conv.clone() };
            any(ConvStage::new(&conv, network.options_of(&node.name), saved_dsp_luts(network, node), job)?)
        }
        Operation::Bias(biases) => match allowance {
            Some(&Allowance::Biases(ty)) => any(BiasStage::new(biases, Some(ty), job)),
            _ => any(BiasStage::new(biases, None, job)),
        },
        Operation::Rescale(staircases) => match allowance {
            Some(&Allowance::Staircases(family)) => any(RescaleStage::reloadable(staircases, family, job)?),
            _ => any(RescaleStage::new(staircases, job)?),
        },
        Operation::Add(terms) => match allowance {
            Some(Allowance::Terms(allowances)) => any(AddStage::reloadable(terms, allowances, job)?),
            _ => any(AddStage::new(terms, job)?),
        },
        &Operation::Combine(combination) => match allowance {
            Some(&Allowance::ZeroPoints(types)) => any(CombineStage::new(combination, Some(types), job)?),
            _ => any(CombineStage::new(combination, None, job)?),
        },
        &Operation::Top1(top) => any(TopStage::new(top, job)),
        Operation::Interpolate(interpolation) => any(InterpolateStage::new(interpolation, job)?),
        Operation::Pool(pool) => any(PoolStage::new(pool, job)?),
        Operation::Concat => any(ConcatStage::new(job)),
        Operation::Rearrange(rearrange) => match allowance {
            Some(Allowance::Border(_)) => any(RearrangeStage::reloadable(rearrange, job)?),
            _ => any(RearrangeStage::new(rearrange, job)?),
        },
    })
}

/// What a dense packing may cost for each DSP that it saves, beyond that DSP's own cost. No other stage gains the DSPs
/// of a single layer, so it pays nothing, unless it has one output pixel: then nothing else can fill its DSPs.
fn saved_dsp_luts(network: &NetworkSpec, conv: &Node) -> f64 {
    if network.single_layer.is_some() && conv.fact.shape.pixels() > 1 { 0.0 } else { SAVED_DSP_LUTS }
}

/// A Verilog name for each node. They differ in more than case, since each becomes the name of a file.
fn names(graph: &Graph) -> Vec<String> {
    let mut taken = HashSet::new();
    let name_of = |node: &Node| {
        let whole = identifier(&node.name);
        let start = whole.len().saturating_sub(MAX_NAME_LENGTH);
        let wish = identifier(&whole[start..]);
        let kind = node.operation.kind();
        let numbered = (2..).map(|number| format!("{wish}_{kind}_{number}"));
        let mut candidates = [wish.clone(), format!("{wish}_{kind}")].into_iter().chain(numbered);
        candidates.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
    };
    graph.nodes().iter().map(name_of).collect()
}

/// A stage with its plans, once they have been asked for.
struct WithPlans<S: Stage> {
    stage: S,
    plans: OnceLock<Vec<S::Plan>>,
    /// By candidate and room. Most stages keep their candidate from one draft of a network to the next.
    settled: Memo<(usize, usize, u64), Value>,
    /// Only that of the latest plan, since the timing of a large frame takes a megabyte.
    promise: Latest<Value, Arc<Promise>>,
}

fn any<S: Stage<Plan: Send + Sync> + Send + Sync + 'static>(stage: S) -> Option<Box<dyn AnyStage>> {
    Some(Box::new(WithPlans { stage, plans: OnceLock::new(), settled: Memo::default(), promise: Latest::default() }))
}

impl<S: Stage<Plan: Send + Sync> + Send + Sync> AnyStage for WithPlans<S> {
    fn candidates(&self) -> Result<Vec<Candidate>> {
        let (plans, terms): (Vec<S::Plan>, Vec<Terms>) = self.stage.candidates()?.into_iter().unzip();
        let candidate = |(plan, terms): (&S::Plan, Terms)| {
            let ultra_use = match self.stage.starts_empty(plan) {
                true => UltraUse::BuffersAndWeights,
                false if terms.resources.urams > 0.0 => UltraUse::Buffers,
                false => UltraUse::Nothing,
            };
            Candidate { terms, ultra_use }
        };
        Ok(self.plans.get_or_init(|| plans).iter().zip(terms).map(candidate).collect())
    }

    fn settled(&self, candidate: usize, room: Room) -> Result<Value> {
        let plan = &self.plans.get().context("its candidates are not listed yet")?[candidate];
        let settle = || Ok(serde_json::to_value(self.stage.settle(plan.clone(), room)?)?);
        self.settled.try_get((candidate, room.longest_cascade, room.spare_brams.to_bits()), settle)
    }

    fn promise(&self, plan: &Value) -> Result<Arc<Promise>> {
        self.promise.try_get(plan, || {
            let plan = serde_json::from_value(plan.clone())?;
            let terms = self.stage.terms(&plan)?;
            let timing = self.stage.timing(&plan);
            let cascades = self.stage.cascades(&plan)?;
            Ok(Arc::new(Promise { terms, timing, cascades, summary: self.stage.summary(&plan) }))
        })
    }

    fn details(&self, plan: &Value) -> Result<Vec<String>> {
        self.stage.details(&serde_json::from_value(plan.clone())?)
    }

    fn build(&self, plan: &Value) -> Result<WithTables> {
        self.stage.build(&serde_json::from_value(plan.clone())?)
    }
}
