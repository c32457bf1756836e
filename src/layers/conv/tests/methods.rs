//! Every method with every form of DSP, whether or not a planner would choose the two together.

use super::{AMPLE, CONV, conv_plan, layer, pick, plan, stage};
use crate::hdl::Component;
use crate::layers::Layer;
use crate::layers::bench::{Built, assert_clean_outside, assert_estimates};
use crate::layers::conv::array::row_dsps;
use crate::layers::conv::bundles::BundleSizes;
use crate::layers::conv::cascade::Cascade;
use crate::layers::conv::datapath::Datapath;
use crate::layers::conv::geometry::{ACROSS, DOWN, Shape};
use crate::layers::conv::inner_product::Reference;
use crate::layers::conv::memories::Delayed;
use crate::layers::conv::node::ConvNode;
use crate::layers::conv::plan::Plan;
use crate::layers::conv::pricer::Pricer;
use crate::layers::conv::schedule::{Fold, Schedule, widths};
use crate::layers::conv::scheme::{self, Scheme};
use crate::layers::conv::search::Search;
use crate::layers::conv::sweep::Sweep;
use crate::layers::conv::transform::Transform;
use crate::layers::conv::weights::Weights;
use crate::layers::conv::work::{Method, Work};
use crate::layers::stage::Stage;
use crate::model::network::{Conv, Graph, Operation};
use crate::model::{Algorithm, ConvSpec, MAX_DSPS, NetworkSpec, OperandType, Tensor};
use crate::network;
use crate::target::DspFamily;
use crate::target::{Scarcity, Target};
use fastrand::Rng;
use serde_json::json;
use std::collections::VecDeque;

/// The layers that are drawn before a case counts as not covered.
const DRAWS: usize = 1000;
/// The same for a case that should have no plan. If it has one after all, that is checked too.
const DRAWS_IN_DOUBT: usize = 30;

/// What a DSP's weights are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    OneWeight,
    Taps,
    Filters,
    /// The inner product's two filters by a single pixel.
    OnePixel,
}

impl Form {
    fn of(method: Method, shape: Shape) -> Self {
        match shape.weights() {
            1 => Self::OneWeight,
            _ if method == Method::InnerProduct && shape.pixels == 1 => Self::OnePixel,
            _ if shape.taps > 1 => Self::Taps,
            _ => Self::Filters,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Case {
    method: Method,
    reference: Reference,
    form: Form,
    is_abreast: bool,
    counts_wraps: bool,
    reloadable: bool,
}

impl Case {
    fn all() -> Vec<Self> {
        let mut cases = Vec::new();
        let with_references = |method: Method| method.references().iter().map(move |&reference| (method, reference));
        for (method, reference) in Method::ALL.into_iter().flat_map(with_references) {
            let one_pixel = (method == Method::InnerProduct).then_some(Form::OnePixel);
            for form in [Form::OneWeight, Form::Taps, Form::Filters].into_iter().chain(one_pixel) {
                let with_flags = |flags: u8| Self {
                    method,
                    reference,
                    form,
                    is_abreast: flags & 1 > 0,
                    counts_wraps: flags & 2 > 0,
                    reloadable: flags & 4 > 0,
                };
                cases.extend((0..8).map(with_flags));
            }
        }
        cases
    }

    /// Several taps need a kernel row that is left to the DSPs, and sums that are neither centred nor shared.
    fn is_possible(self) -> bool {
        let leaves_rows = self.method.transforms()[ACROSS] == Transform::None;
        self.form != Form::Taps || (leaves_rows && !self.method.centres_sums() && self.method != Method::InnerProduct)
    }

    fn draw_layer(self, rng: &mut Rng) -> ConvSpec {
        let a = pick(rng, &["u1", "u2", "s2", "u3", "u4", "s4", "u8", "s8"]);
        let w = pick(rng, &["s2", "u2", "s3", "s4", "u4", "s8", "u8"]);
        let is_transformed = |axis: usize| self.method.transforms()[axis] != Transform::None;
        let rows = if is_transformed(DOWN) { 3 } else { pick(rng, &[1, 2, 3]) };
        let columns = if is_transformed(ACROSS) { 3 } else { pick(rng, &[1, 3, 3, 4, 5]) };
        let shape = [rng.usize(1..=7), pick(rng, &[1, 3, 4, 9]), rows, columns];
        let mut spec = layer([a, w], shape, [rng.usize(3..=5), rng.usize(5..=9)]);
        spec.dsp = pick(rng, &DspFamily::ALL);
        spec.dsps = MAX_DSPS;
        spec.reloadable = self.reloadable;
        spec.padding = pick(rng, &[spec.padding, spec.padding, [0; 4], [0, 2, 1, 0], [2, 0, 0, 3]]);
        spec.pad_value = pick(rng, &[0, 0, ends(spec.a)[0], ends(spec.a)[1]]);
        if rng.bool() { with_extreme_weights(&spec, rng) } else { spec }
    }

    /// A plan of this case with any folding, if the layer has one.
    fn draw_plan(self, spec: &ConvSpec, rng: &mut Rng) -> Option<Plan> {
        let graph = network::lowered(spec).unwrap().network.graph;
        let node = &ConvNode::new(&spec.conv(), graph.fact(0), spec.options(), spec.dsp).unwrap();
        let work = Work::new(node, self.method).unwrap();
        let schemes = Scheme::all(node, &work).unwrap();
        let of_form: Vec<&Scheme> =
            schemes.iter().filter(|scheme| Form::of(self.method, scheme.shape) == self.form).collect();
        // The one with the most pixels has the least room in its lanes.
        let scheme = if rng.bool() { *of_form.last()? } else { rng.choice(of_form)? };
        let abreast = if self.is_abreast { rng.usize(2..=3) } else { 1 };
        let sweep = Sweep::new(work.geometry, scheme.shape.abreast(abreast));
        let mut width = |total: usize| rng.choice(widths(total, total).collect::<Vec<_>>()).unwrap();
        let reference_turn = usize::from(self.reference == Reference::FirstTile);
        let fold = Fold {
            groups: 1,
            reference: self.reference,
            units: width(work.geometry.group_outputs.div_ceil(scheme.shape.filters) + reference_turn),
            pieces: width(sweep.pieces()),
            inputs: width(work.geometry.group_inputs),
            abreast,
            bundles: BundleSizes::SINGLE,
        };
        let mut schedule = Schedule::new(sweep, fold);
        let bundles = BundleSizes::all(&work, &schedule, 0);
        schedule.fold.bundles = if rng.bool() { *bundles.last()? } else { rng.choice(bundles)? };
        let dsps = row_dsps(self.method, fold);
        let lengths = scheme::lengths(spec.dsp, dsps).filter(|&length| self.method.takes_cascade(length, dsps));
        let cascade = rng.choice(lengths.filter_map(|length| scheme.cascade(&work, length)).collect::<Vec<_>>())?;
        let drained = rng.choice(schedule.drains().collect::<Vec<_>>())?;
        let most_parts = schedule.output_run().div_ceil(drained);
        let drain = drained * if schedule.fold.bundles.output > 1 { most_parts } else { rng.usize(1..=most_parts) };
        let sum_bits = graph.fact(CONV).ty.bits();
        let datapath = Datapath { node, work: &work, schedule: &schedule, cascade, drain, sum_bits };
        let trusts_weights = !spec.reloadable && self.method != Method::InnerProduct && rng.bool();
        let weights = trusts_weights.then(|| Weights::new(node, &work, &schedule));
        let without_wraps =
            weights.and_then(|weights| weights.without_wraps(&work, &cascade.packing, cascade.length()));
        let trusting = without_wraps.map(|packing| Cascade::new(&work, scheme.shape, packing));
        let datapath = Datapath { cascade: trusting.as_ref().unwrap_or(cascade), ..datapath };
        let (mut memories, _) = Pricer::new(node).styles(&datapath.memories(), &[Scarcity::USUAL])[0];
        memories.weights.delayed = pick(rng, &[Delayed::Addresses, Delayed::Words]);
        Some(Plan::new(&datapath, memories))
    }

    fn draw(self, rng: &mut Rng) -> Option<(ConvSpec, Plan)> {
        let draws = if self.is_possible() { DRAWS } else { DRAWS_IN_DOUBT };
        (0..draws).find_map(|_| {
            let spec = self.draw_layer(rng);
            let plan = self.draw_plan(&spec, rng)?;
            (plan.packing.counting.is_some() == self.counts_wraps).then_some((spec, plan))
        })
    }
}

fn ends(ty: OperandType) -> [i64; 2] {
    [ty.range().lo as i64, ty.range().hi as i64]
}

/// Each filter has one pattern of least and greatest weights in all its kernels, so that its products add up.
fn with_extreme_weights(spec: &ConvSpec, rng: &mut Rng) -> ConvSpec {
    let [rows, columns] = spec.conv().kernel();
    let mut weights = Vec::new();
    for _ in 0..spec.conv().outputs() {
        let [down, across, first] = [(); 3].map(|()| rng.usize(..2));
        let weight = |tap: usize| ends(spec.w)[(down * (tap / columns) + across * (tap % columns) + first) % 2];
        weights.extend((0..rows * columns).map(weight).cycle().take(spec.conv().filter(0).len()));
    }
    ConvSpec { weights: Tensor::new(spec.weights.shape().into(), weights).unwrap(), ..spec.clone() }
}

/// A random frame, and frames of the least and the greatest value: constant, or alternating every one or two pixels.
fn frames(spec: &ConvSpec, rng: &mut Rng) -> Vec<Vec<i64>> {
    let [lo, hi] = ends(spec.a);
    let [height, width] = spec.input;
    let signs: [fn(usize, usize) -> usize; 8] = [
        |_, _| 0,
        |_, _| 1,
        |y, _| y,
        |_, x| x,
        |y, x| y + x,
        |y, x| y + x + 1,
        |y, x| y / 2 + x / 2,
        |y, x| y / 2 + x + 1,
    ];
    let frame = |sign: fn(usize, usize) -> usize| -> Vec<i64> {
        let pixel = |pixel: usize| vec![[lo, hi][sign(pixel / width, pixel % width) % 2]; spec.conv().inputs()];
        (0..height * width).flat_map(pixel).collect()
    };
    let random = (0..height * width * spec.conv().inputs()).map(|_| rng.i64(lo..=hi)).collect();
    signs.into_iter().map(frame).chain([random]).collect()
}

/// A layer's ports.
struct Ports<'a> {
    layer: &'a Layer,
    component: Component,
}

impl<'a> Ports<'a> {
    fn new(layer: &'a Layer) -> Self {
        let mut ports = Self { layer, component: Component::new(&layer.circuit).unwrap() };
        ports.component.tick();
        ports.set("aresetn", true);
        ports
    }

    fn set(&mut self, port: &str, level: bool) {
        self.component.set(self.component.port(port).unwrap(), level.into());
    }

    fn get(&mut self, port: &str) -> bool {
        self.component.get(self.component.port(port).unwrap()) != 0
    }

    /// Offers the first of `beats` on a stream for this cycle, and drops it if it is taken.
    fn offer(&mut self, stream: &str, beats: &mut VecDeque<&[u8]>, is_last: bool) {
        self.set(&format!("{stream}_tvalid"), !beats.is_empty());
        self.set(&format!("{stream}_tlast"), is_last);
        let Some(beat) = beats.front() else { return };
        self.component.set_bytes(self.component.port(&format!("{stream}_tdata")).unwrap(), beat);
        if self.get(&format!("{stream}_tready")) {
            beats.pop_front();
        }
    }

    /// Loads the weights that `other` was built with.
    fn load(&mut self, other: &Layer) {
        let load = other.load.as_ref().unwrap();
        let bytes = load.format.pack(&load.values);
        let mut beats: VecDeque<&[u8]> = bytes.chunks(load.format.beat_bytes()).collect();
        for _ in 0..8 * beats.len() + 100 {
            let is_last = beats.len() == 1;
            self.offer("s_axis_weights", &mut beats, is_last);
            self.component.tick();
        }
        assert!(beats.is_empty() && !self.get("load_error"));
    }

    /// The output frames, which are taken at once or, so that the results fill up, after long pauses.
    fn stream(&mut self, frames: &[Vec<i64>], rng: &mut Rng) -> Vec<Vec<i64>> {
        let input = &self.layer.inputs[0];
        let output = &self.layer.outputs[0];
        let cycles = &self.layer.cycles;
        let bytes: Vec<u8> = frames.iter().flat_map(|frame| input.pack(frame)).collect();
        let mut beats: VecDeque<&[u8]> = bytes.chunks(input.beat_bytes()).collect();
        let frame_bytes = output.beats() * output.beat_bytes();
        let pause = rng.u64(..2 * cycles)..rng.u64(4 * cycles..6 * cycles);
        let mut left = Vec::new();
        let mut cycle = 0;
        while left.len() < frames.len() * frame_bytes {
            assert!(cycle < 4 * frames.len() as u64 * cycles + 1000, "the layer hangs");
            let is_last = (beats.len() + input.beats() - 1).is_multiple_of(input.beats());
            self.offer("s_axis", &mut beats, is_last);
            let is_ready = !pause.contains(&cycle) && rng.u32(..8) > 0;
            self.set("m_axis_tready", is_ready);
            if is_ready && self.get("m_axis_tvalid") {
                left.extend(self.component.get_bytes(self.component.port("m_axis_tdata").unwrap()));
            }
            self.component.tick();
            cycle += 1;
        }
        left.chunks(frame_bytes).map(|frame| output.unpack(frame)).collect()
    }
}

/// The layer whose convolution has this plan, between the streams of a layer of one DSP.
fn build(spec: &ConvSpec, conv: &Plan) -> anyhow::Result<Layer> {
    let terms = stage(spec).terms(conv)?;
    let input = terms.inputs[0].words;
    let mut whole = json!(plan(&ConvSpec { dsps: 1, algorithm: Some(Algorithm::Direct), ..spec.clone() }));
    whole["stages"][CONV] = json!(conv);
    whole["buffers"].as_array_mut().unwrap().fill(json!(null));
    whole["inputs"][0]["words"] = json!(input);
    whole["outputs"][0]["words"] = json!(terms.output.words);
    network::build_conv(spec, &serde_json::from_value(whole)?)
}

/// Checks the layer on its own weights or, if it is reloadable, on extreme ones that are loaded.
fn check(spec: &ConvSpec, plan: &Plan, rng: &mut Rng) {
    let layer = build(spec, plan).unwrap();
    let mut ports = Ports::new(&layer);
    let mut spec = spec.clone();
    if spec.reloadable {
        spec = with_extreme_weights(&spec, rng);
        ports.load(&build(&spec, plan).unwrap());
    }
    let frames = frames(&spec, rng);
    let expected: Vec<Vec<i64>> = frames.iter().map(|frame| spec.conv().plain_sums(spec.input, frame)).collect();
    assert!(ports.stream(&frames, rng) == expected, "{} x {}: {:?}", spec.a, spec.w, layer.summary);
}

#[test]
fn every_method_is_exact_with_every_form_of_dsp() {
    let rng = &mut Rng::with_seed(0);
    for case in Case::all() {
        match case.draw(rng) {
            Some((spec, plan)) => check(&spec, &plan, rng),
            None => assert!(!case.is_possible(), "no draw covers {case:?}"),
        }
    }
}

/// A reloadable layer whose weights are the least and the greatest codes of 8 bits, less this zero point.
fn with_zero_point(spec: &ConvSpec, zero_point: i64, rng: &mut Rng) -> (Conv, NetworkSpec) {
    let codes = with_extreme_weights(spec, rng).weights;
    let weights = codes.values().iter().map(|code| code - zero_point).collect();
    let weights = Tensor::new(codes.shape().into(), weights).unwrap();
    let conv = Conv { w: "s9".parse().unwrap(), code_bits: Some(8), weights, ..spec.conv() };
    let mut network = network::lowered(spec).unwrap();
    let shape = network.network.graph.fact(Graph::INPUT).shape;
    let mut graph = Graph::default();
    graph.push_input("input", shape, spec.a).unwrap();
    graph.push("conv", Operation::Conv(conv.clone().into()), &[Graph::INPUT]).unwrap();
    network.network.graph = graph;
    (conv, network)
}

#[test]
fn the_inner_product_loads_codes_with_any_zero_point() {
    let rng = &mut Rng::with_seed(0);
    for input in [[1, 1], [1, 2]] {
        let spec = ConvSpec { dsps: 4, reloadable: true, ..layer(["u8", "u8"], [22, 12, 1, 1], input) };
        let (_, first) = with_zero_point(&spec, 128, rng);
        let plan = network::plan(&first, Target::DEFAULT).unwrap().0;
        let layer = network::build(&first, &plan).unwrap();
        assert!(layer.summary.concat().contains("inner product"), "{:?}", layer.summary);
        let mut ports = Ports::new(&layer);
        for zero_point in [0, 97, 255] {
            let (conv, retrained) = with_zero_point(&spec, zero_point, rng);
            ports.load(&network::build(&retrained, &plan).unwrap());
            let frames = frames(&spec, rng);
            let expected: Vec<Vec<i64>> = frames.iter().map(|frame| conv.plain_sums(input, frame)).collect();
            assert_eq!(ports.stream(&frames, rng), expected, "zero point {zero_point}");
        }
    }
}

/// Seven terms take five DSPs, so each cascade of two has one DSP of a pair and one of the next.
#[test]
fn an_odd_number_of_dsps_shares_the_right_weights() {
    let rng = &mut Rng::with_seed(0);
    let spec = ConvSpec { dsps: MAX_DSPS, ..layer(["s8", "s8"], [3, 7, 1, 1], [1, 4]) };
    let has_one_filter = |case: &Case| case.method == Method::InnerProduct && case.form == Form::OneWeight;
    let case = Case::all().into_iter().find(|case| has_one_filter(case) && !case.is_abreast).unwrap();
    let mut plans = (0..DRAWS).filter_map(|_| case.draw_plan(&spec, rng));
    let plan = plans.find(|plan| plan.fold.terms() == 7 && plan.packing.cascade == 2).unwrap();
    check(&spec, &plan, rng);
}

/// The cycles of the planner's layer, once it is checked.
fn checked_cycles(spec: &ConvSpec, rng: &mut Rng) -> u64 {
    let plan = conv_plan(spec);
    check(spec, &plan, rng);
    stage(spec).terms(&plan).unwrap().cycles
}

#[test]
fn a_column_pairs_its_pixels_as_a_row_does() {
    let rng = &mut Rng::with_seed(0);
    for (stride, dilation, outputs) in [(1, 1, 16), (2, 1, 8), (1, 2, 12)] {
        let mut spec = with_extreme_weights(&layer(["s8", "s8"], [3, 1, 5, 1], [16, 1]), rng);
        spec.groups = 3;
        spec.stride = [stride, 2];
        spec.dilation = [dilation, 1];
        spec.padding = [3, 0, 1, 0];
        spec.pad_value = -128;
        assert_eq!(checked_cycles(&spec, rng), outputs * 3 * 5 / 2);
    }
}

#[test]
fn padding_that_is_not_zero_takes_no_more_steps() {
    let rng = &mut Rng::with_seed(0);
    for algorithm in [Algorithm::Direct, Algorithm::Auto] {
        let spec = ConvSpec { dsps: 2, algorithm: Some(algorithm), ..layer(["u4", "s4"], [4, 4, 3, 3], [6, 8]) };
        let cycles = [0, 15].map(|pad_value| checked_cycles(&ConvSpec { pad_value, ..spec.clone() }, rng));
        assert_eq!(cycles[0], cycles[1]);
    }
}

/// Small stages with each place of the reference, each new shape of its DSPs, centred weights, and edges.
fn stages_with_corrections() -> Vec<Built> {
    let rng = &mut Rng::with_seed(0);
    let mut built = |spec: ConvSpec, dsps: usize, wanted: &dyn Fn(&Plan) -> bool| {
        let graph = network::lowered(&spec).unwrap().network.graph;
        let conv = &ConvNode::new(&spec.conv(), graph.fact(Graph::INPUT), spec.options(), spec.dsp).unwrap();
        let sum_bits = graph.fact(CONV).ty.bits();
        let search = Search::new(conv).unwrap();
        let plan_of = |folding| {
            let priced = search.price(&Pricer::new(conv), &folding, sum_bits).ok()?;
            let (memories, _) = Pricer::new(conv).styles(&priced.memories, &[Scarcity::USUAL])[0];
            Some(Plan::new(&priced.datapath(conv, sum_bits), memories))
        };
        let plan = search.foldings(dsps).into_iter().filter_map(plan_of).rfind(wanted);
        let super::Case { node, stage } = super::Case::new(spec, dsps, rng).unwrap();
        node.build(&stage, &stage.settle(plan.unwrap(), AMPLE).unwrap())
    };
    let has = |pixels, reference| {
        move |plan: &Plan| plan.shape.pixels == pixels && plan.fold.reference == reference && plan.fold.units > 1
    };
    vec![
        built(layer(["s8", "s8"], [22, 9, 1, 1], [1, 1]), 6, &has(1, Reference::FirstTile)),
        built(layer(["u8", "u8"], [20, 9, 1, 1], [1, 3]), 12, &has(1, Reference::OwnUnit)),
        built(layer(["u8", "u8"], [11, 9, 1, 1], [1, 2]), 6, &has(2, Reference::FirstTile)),
        built(ConvSpec { pad_value: 9, ..layer(["u4", "s4"], [4, 4, 3, 3], [3, 4]) }, 12, &|plan| plan.shape.taps > 1),
    ]
}

#[test]
#[ignore = "needs Icarus and Verilator"]
fn corrections_are_clean_outside() {
    assert_clean_outside(&stages_with_corrections());
}

#[test]
#[ignore = "needs yosys"]
fn corrections_are_as_small_as_estimated() {
    assert_estimates(stages_with_corrections());
}
