//! Conv stages against what they promise, and plans against damage and budgets.

mod bundles;
mod methods;

use super::ConvStage;
use super::plan::Plan;
use super::work::Method;
use crate::layers::bench::{Built, Estimated, Node, assert_estimates};
use crate::layers::stage::{Job, Room, Stage};
use crate::model::network::{Graph, Operation, Shape};
use crate::model::{Algorithm, ConvSpec, OperandType, Tensor};
use crate::network;
use crate::target::{MemoryStyle, Target, UltraUse};
use fastrand::Rng;
use serde_json::{Value, json};

/// The node of a layer's convolution.
const CONV: usize = 1;

fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}

/// A layer with seeded weights, padded so that its output is as large as its input.
fn layer(types: [&str; 2], weights: [usize; 4], input: [usize; 2]) -> ConvSpec {
    let [a, w] = types.map(|ty| ty.parse::<OperandType>().unwrap());
    let mut rng = Rng::with_seed(1);
    let values = (0..weights.iter().product()).map(|_: usize| rng.i128(w.range().lo..=w.range().hi) as i64).collect();
    let mut spec = ConvSpec::new(a, w, Tensor::new(weights.into(), values).unwrap(), input, 1);
    spec.padding = [weights[2] / 2, weights[3] / 2, weights[2] / 2, weights[3] / 2];
    spec
}

const AMPLE: Room = Room { longest_cascade: usize::MAX, spare_brams: 0.0 };

fn plan(spec: &ConvSpec) -> network::Plan {
    network::plan(&network::lowered(spec).unwrap(), Target::assumed(spec.dsp)).unwrap().0
}

/// The plan of a layer's convolution.
fn conv_plan(spec: &ConvSpec) -> Plan {
    serde_json::from_value(json!(plan(spec))["stages"][CONV].take()).unwrap()
}

/// The stage of a layer's convolution.
fn stage(spec: &ConvSpec) -> ConvStage {
    let graph = network::lowered(spec).unwrap().network.graph;
    let inputs = &[graph.fact(Graph::INPUT)];
    let job = Job {
        name: "conv",
        inputs,
        output: graph.fact(CONV),
        dsp: spec.dsp,
        dsps: spec.dsps,
        least_cycles: 0,
        ultra_use: UltraUse::Nothing,
    };
    ConvStage::new(&spec.conv(), spec.options(), 0.0, job).unwrap()
}

/// A node and its stage.
struct Case {
    node: Node,
    stage: ConvStage,
}

impl Case {
    fn new(spec: ConvSpec, dsps: usize, rng: &mut Rng) -> Option<Self> {
        let shape = Shape { height: spec.input[0], width: spec.input[1], channels: spec.conv().inputs() };
        let node = Node::of(Operation::Conv(spec.conv().into()), shape, spec.a.range(), rng)?;
        let stage = node.stage(|job| ConvStage::new(&spec.conv(), spec.options(), 70.0, Job { dsps, ..job }));
        Some(Self { node, stage })
    }

    /// A layer of rows up to `widest` pixels, on up to `dsps` DSPs.
    fn drawn(widest: usize, dsps: usize, rng: &mut Rng) -> Option<Self> {
        let types = pick(rng, &[["u4", "s4"], ["s8", "s8"], ["u8", "s8"], ["u2", "s3"]]);
        let [rows, columns] = pick(rng, &[[3, 3], [3, 3], [3, 3], [1, 1], [1, 3], [4, 2], [2, 5]]);
        let groups = pick(rng, &[1, 1, 1, 4]);
        let channels = if groups == 1 { [pick(rng, &[2, 6, 8]), pick(rng, &[1, 3, 6])] } else { [groups, 1] };
        let mut spec =
            layer(types, [channels[0], channels[1], rows, columns], [rng.usize(1..=7), rng.usize(1..=widest)]);
        spec.groups = groups;
        spec.stride = pick(rng, &[[1, 1], [1, 1], [1, 1], [2, 2], [1, 3]]);
        spec.padding = pick(rng, &[spec.padding, spec.padding, [0; 4], [0, 0, 1, 1], [3, 2, 0, 4]]);
        spec.pad_value = pick(rng, &[0, 0, 3]);
        Self::new(spec, dsps, rng)
    }

    /// The fastest plan with a method for which `wanted` holds.
    fn fastest(&self, wanted: fn(Method) -> bool) -> Built {
        let plans = self.stage.plans().into_iter().filter(|plan| wanted(plan.method));
        let plan: Plan = plans.min_by_key(|plan| self.stage.terms(plan).unwrap().cycles).unwrap();
        self.node.build(&self.stage, &self.stage.settle(plan, AMPLE).unwrap())
    }
}

#[test]
fn drawn_stages_keep_their_promises() {
    for seed in 0..50 {
        let rng = &mut Rng::with_seed(seed);
        if let Some(Case { node, stage }) = Case::drawn(9, 40, rng) {
            // The bench takes a stage that is silent for much longer to hang.
            let is_prompt = |plan: &Plan| stage.timing(plan).latency < 280;
            let mut plans = stage.plans();
            rng.shuffle(&mut plans);
            node.check_plan(&stage, &plans.into_iter().find(is_prompt).unwrap(), rng);
        }
    }
}

/// A stage of each method, with `scale` times a few channels and DSPs.
fn one_of_each_method(scale: usize, input: [usize; 2]) -> Vec<Built> {
    let rng = &mut Rng::with_seed(0);
    let mut case = |types, kernel| {
        Case::new(layer(types, [8 * scale, 6 * scale, kernel, kernel], input), 18 * scale, rng).unwrap()
    };
    vec![
        case(["u4", "s4"], 3).fastest(|method| method == Method::Direct),
        case(["u4", "s4"], 3).fastest(Method::is_fast),
        case(["u8", "s8"], 3).fastest(Method::is_fast),
        case(["u8", "s8"], 1).fastest(|method| method == Method::InnerProduct),
    ]
}

#[test]
#[ignore = "needs yosys"]
fn estimates_are_near_what_yosys_counts() {
    assert_estimates(one_of_each_method(2, [6, 8]));
}

/// Rows of so many pixels that the line buffer has pages, and weights for so many steps that they have too.
#[test]
#[ignore = "needs yosys"]
fn deep_memories_are_fast() {
    let rng = &mut Rng::with_seed(0);
    let long_rows = |style| ConvSpec { buffer_memory: Some(style), ..layer(["u8", "s8"], [4, 8, 3, 3], [3, 2100]) };
    let specs =
        [long_rows(MemoryStyle::Ultra), long_rows(MemoryStyle::Block), layer(["u8", "s8"], [600, 600, 1, 1], [1, 1])];
    let built = specs.map(|spec| Case::new(spec, 2, rng).unwrap().fastest(|method| method == Method::Direct));
    let built = built.map(Estimated::from);
    for Estimated { circuit, label, .. } in &built {
        assert!(circuit.verilog("deep").unwrap().contains("_page1"), "{label}");
    }
    assert_estimates(built);
}

#[test]
fn a_larger_budget_is_never_slower_nor_larger_for_the_same_rate() {
    let mut depthwise = layer(["u8", "s8"], [512, 1, 3, 3], [14, 14]);
    depthwise.groups = 512;
    for mut spec in
        [depthwise, layer(["u8", "s8"], [144, 24, 1, 1], [56, 56]), layer(["u4", "s4"], [10, 6, 3, 3], [7, 9])]
    {
        let mut figures = Vec::new();
        for dsps in [1, 2, 5, 8, 13, 27, 64, 128, 200, 342, 432, 1024, 1728] {
            spec.dsps = dsps;
            let layer = network::build_conv(&spec, &plan(&spec)).unwrap();
            figures.push((layer.cycles, layer.circuit.dsps()));
        }
        for pair in figures.windows(2) {
            assert!(pair[1].0 < pair[0].0 || pair[1] == pair[0], "{pair:?}");
        }
        assert!(figures[12].0 * 50 < figures[0].0);
    }
}

#[test]
fn cascades_are_cut_until_they_fit_the_columns_of_the_device() {
    let shape = [75, 23, 3, 3];
    let mut spec = ConvSpec { dsps: 1728, algorithm: Some(Algorithm::Direct), ..layer(["u4", "s4"], shape, [16, 64]) };
    // Sparse weights make the longest cascades the cheapest.
    let sparse = (0..shape.iter().product()).map(|index: usize| [-8, 7, 0][(index % 50).min(2)]);
    spec.weights = Tensor::new(shape.into(), sparse.collect()).unwrap();
    let stage = stage(&spec);
    let planned = conv_plan(&spec);
    let uncut = stage.settle(planned.clone(), AMPLE).unwrap();
    let fits = |plan: &Plan| Target::DEFAULT.device.can_place(stage.cascades(plan).unwrap());
    assert!(fits(&planned));
    assert!(!fits(&uncut));
}

/// The JSON pointers of all numbers in a value.
fn numbers(value: &Value, pointer: &str) -> Vec<String> {
    match value {
        Value::Number(_) => vec![pointer.into()],
        Value::Array(items) => {
            items.iter().enumerate().flat_map(|(k, item)| numbers(item, &format!("{pointer}/{k}"))).collect()
        }
        Value::Object(items) => {
            items.iter().flat_map(|(key, item)| numbers(item, &format!("{pointer}/{key}"))).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn a_damaged_plan_is_refused_or_still_builds() {
    for kernel in [1, 3] {
        let spec = ConvSpec { dsps: 18, ..layer(["u4", "s4"], [16, 6, kernel, kernel], [3, 4]) };
        let plan = plan(&spec);
        let stored = serde_json::to_value(&plan).unwrap();
        assert_eq!(serde_json::from_value::<network::Plan>(stored.clone()).unwrap(), plan);
        for pointer in numbers(&stored["stages"], "/stages") {
            for number in [0, 1, 7, u64::from(u32::MAX), u64::MAX] {
                let mut damaged = stored.clone();
                *damaged.pointer_mut(&pointer).unwrap() = number.into();
                let built = serde_json::from_value(damaged)
                    .map_err(Into::into)
                    .and_then(|plan| network::build_conv(&spec, &plan));
                let refusal = built.err().map(|error| format!("{error:#}"));
                assert!(!refusal.as_ref().is_some_and(|text| text.contains("faulty")), "{pointer}: {refusal:?}");
                assert!(
                    refusal.is_some() || number < u64::from(u32::MAX) || pointer.ends_with("/hi"),
                    "{pointer} = {number}"
                );
            }
        }
    }
}

#[test]
fn a_plan_that_trusts_its_weights_refuses_others() {
    let mut spec =
        ConvSpec { dsps: 24, algorithm: Some(Algorithm::Direct), ..layer(["u4", "s4"], [1, 48, 3, 3], [2, 2]) };
    let with = |weight: fn(usize) -> i64| Tensor::new(vec![1, 48, 3, 3], (0..432).map(weight).collect()).unwrap();
    spec.weights = with(|index| [-8, 7, 0][(index % 50).min(2)]);
    let plan = conv_plan(&spec);
    spec.weights = with(|index| if index == 0 { -8 } else { 7 });
    let refusal = format!("{:#}", stage(&spec).build(&plan).err().unwrap());
    assert!(refusal.contains("other weights"), "{refusal}");
}
