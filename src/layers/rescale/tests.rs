use super::divider::Divider;
use super::form::Method;
use super::requantisation::Requantisation;
use super::rom::Storage;
use super::{Plan, RescaleStage};
use crate::layers::bench::{self, Built, Node};
use crate::layers::stage::Stage;
use crate::model::Range;
use crate::model::network::{Course, Fact, Family, Shape, Staircase};
use fastrand::Rng;

const DSPS: [Method; 3] = [Method::Lines { dsps: 0 }, Method::Lines { dsps: 1 }, Method::Lines { dsps: 2 }];

/// One channel's values, and its code for each. The function turns at most at 0.
struct Channel {
    values: Range,
    code_of: Box<dyn Fn(i64) -> i64>,
}

type Kind = fn(&mut Rng, u32) -> Channel;

fn channel(values: Range, code_of: impl Fn(i64) -> i64 + 'static) -> Channel {
    Channel { values, code_of: Box::new(code_of) }
}

/// Most of the values of `bits` bits.
fn sums(rng: &mut Rng, bits: u32) -> Range {
    let all = Range::signed(bits);
    Range::new(rng.i128(all.lo..=all.lo / 2), rng.i128(all.hi / 2..=all.hi))
}

/// A factor that takes a sixteenth to a quarter of the values of `bits` bits across `codes` codes.
fn factor(rng: &mut Rng, bits: u32, codes: f64) -> f64 {
    codes * (4.0 + 12.0 * rng.f64()) / 2f64.powi(bits as i32)
}

fn bias(rng: &mut Rng, bits: u32) -> i64 {
    rng.i64(-(1 << bits >> 4)..=1 << bits >> 4)
}

fn half_even(value: i64, shift: u32) -> i64 {
    (value as f64 / 2f64.powi(shift as i32)).round_ties_even() as i64
}

fn int8_relu(rng: &mut Rng, bits: u32) -> Channel {
    let factor = factor(rng, bits, 256.0);
    let bias = bias(rng, bits);
    channel(sums(rng, bits), move |sum| (((sum + bias) as f64 * factor).round() as i64).clamp(0, 255) - 128)
}

/// Rounds twice, as LiteRT does, which shifts the negative side against the positive one.
fn int8_both_signs(rng: &mut Rng, bits: u32) -> Channel {
    let factor = factor(rng, bits, 256.0);
    let bias = bias(rng, bits);
    let code_of = move |sum: i64| (((sum + bias) as f64 * factor * 64.0 + 0.5).floor() / 64.0).round() as i64;
    channel(sums(rng, bits), move |sum| (code_of(sum) + 9).clamp(-128, 127))
}

/// Four bits behind a batch normalisation: some channels fall, and some give one code.
fn four_bits(rng: &mut Rng, bits: u32) -> Channel {
    let factor = factor(rng, bits, 16.0) * [1.0, 1.0, -1.0, 0.0][rng.usize(..4)];
    let offset = rng.f64() * 12.0;
    channel(sums(rng, bits), move |sum| ((sum as f64 * factor + offset) as i64).clamp(0, 15))
}

fn power_of_two(rng: &mut Rng, bits: u32) -> Channel {
    let bias = bias(rng, bits);
    channel(sums(rng, bits), move |sum| half_even(sum + bias, bits.saturating_sub(10)).clamp(-128, 127))
}

/// Two quantisers whose scales are powers of two. The first has a scale for each channel.
fn chained(rng: &mut Rng, bits: u32) -> Channel {
    let bias = bias(rng, bits);
    let shift = bits.saturating_sub(rng.u32(11..13));
    channel(sums(rng, bits), move |sum| half_even(half_even(sum + bias, shift), 2).clamp(0, 255))
}

/// A quantiser, and a finer one that saturates sooner: the codes are 0, 2, 4 and so on up to 126, and 127.
fn refined(rng: &mut Rng, bits: u32) -> Channel {
    let bias = bias(rng, bits);
    channel(sums(rng, bits), move |sum| (2 * half_even(sum + bias, bits.saturating_sub(9))).clamp(0, 127))
}

fn leaky(rng: &mut Rng, bits: u32) -> Channel {
    let factor = factor(rng, bits, 64.0);
    let slope = rng.f64() - 0.5;
    let activated = move |sum: f64| if sum < 0.0 { sum * slope } else { sum };
    channel(sums(rng, bits), move |sum| ((activated(sum as f64) * factor).round() as i64).clamp(-32, 31))
}

fn parabola(rng: &mut Rng, bits: u32) -> Channel {
    let factor = factor(rng, bits, 6.0);
    channel(sums(rng, bits), move |sum| ((sum as f64 * factor).powi(2) as i64).min(90) * 3 - 100)
}

fn clamp(_: &mut Rng, bits: u32) -> Channel {
    channel(Range::signed(bits), |value| value.clamp(-3, 100))
}

fn spread(rng: &mut Rng, bits: u32) -> Channel {
    let offset = rng.i64(-1000..1000);
    channel(Range::unsigned(bits.min(6)), move |code| code * 12 + offset)
}

const KINDS: [Kind; 10] =
    [int8_relu, int8_both_signs, four_bits, power_of_two, chained, leaky, parabola, clamp, spread, refined];

/// A node whose frames have the ends of each channel's values and both sides of its steps.
fn frames(channels: &[Channel], rng: &mut Rng) -> (Node, Vec<Staircase>) {
    let shape = Shape::new(2, 4, channels.len());
    let staircase = |channel: &Channel| Staircase::piecewise(channel.values, &[0], &channel.code_of).unwrap();
    let staircases: Vec<Staircase> = channels.iter().map(staircase).collect();
    let mut given = Vec::new();
    for pixel in 0..bench::FRAMES * shape.pixels() {
        given.extend(channels.iter().zip(&staircases).map(|(channel, staircase)| match pixel {
            0 => channel.values.lo as i64,
            1 => channel.values.hi as i64,
            _ if pixel % 8 == 0 || staircase.steps().is_empty() => {
                rng.i128(channel.values.lo..=channel.values.hi) as i64
            }
            _ => staircase.steps()[rng.usize(..staircase.steps().len())].from - rng.i64(0..=1),
        }));
    }
    let node = Node {
        inputs: vec![Fact::new(shape, channels.iter().map(|channel| channel.values).collect()).unwrap()],
        output: Fact::new(shape, staircases.iter().map(Staircase::codes).collect()).unwrap(),
        expected: given.iter().zip(channels.iter().cycle()).map(|(&value, channel)| (channel.code_of)(value)).collect(),
        given: vec![given],
    };
    (node, staircases)
}

fn node(channels: &[Channel], rng: &mut Rng) -> (Node, RescaleStage) {
    let (node, staircases) = frames(channels, rng);
    let stage = node.stage(|job| RescaleStage::new(&staircases, job));
    (node, stage)
}

fn of_kind(kind: Kind, bits: u32, channels: usize, rng: &mut Rng) -> (Node, RescaleStage) {
    let channels: Vec<Channel> = (0..channels).map(|_| kind(rng, bits)).collect();
    node(&channels, rng)
}

/// Every method that serves a drawn node, checked with drawn words and storage.
fn drawn(seed: u64) -> Vec<(Plan, Built)> {
    let rng = &mut Rng::with_seed(seed);
    let channels = rng.usize(1..=7);
    let bits = [rng.u32(3..10), rng.u32(10..24), rng.u32(18..26), rng.u32(24..40)][rng.usize(..4)];
    let (node, stage) = of_kind(KINDS[seed as usize % KINDS.len()], bits, channels, rng);
    assert_eq!(node.fastest(&stage), node.output.shape.height as u64);
    by_every_method(&node, &stage, rng)
}

/// Checks each method of a stage with drawn words and storage, at full rate and at one of its longer periods.
fn by_every_method(node: &Node, stage: &RescaleStage, rng: &mut Rng) -> Vec<(Plan, Built)> {
    let mut checked = Vec::new();
    for datapath in &stage.datapaths {
        for period in [Some(1), rng.choice(datapath.periods().split_off(1))].into_iter().flatten() {
            let storage = if rng.bool() { Storage::Luts } else { Storage::BlockRam };
            let fields = rng.choice(stage.site.word_sizes().collect::<Vec<_>>()).unwrap();
            let plan = Plan { fields, period, method: datapath.method(), storage };
            checked.push((plan, node.check_plan(stage, &plan, rng)));
        }
    }
    checked
}

#[test]
fn drawn_rescales_keep_their_contract_by_every_method() {
    let seeds = std::env::var("DSPPACK_SEEDS").map_or(80, |seeds| seeds.parse().unwrap());
    let plans: Vec<Plan> = (0..seeds).flat_map(drawn).map(|(plan, _)| plan).collect();
    for method in DSPS.into_iter().chain([Method::Table, Method::Thresholds]) {
        assert!(plans.iter().any(|plan| plan.method == method), "{method:?}");
    }
    assert!([2, 3, 4].iter().all(|&period| plans.iter().any(|plan| plan.period == period)));
}

/// A scale from 2^-31 to 16, and a bias of up to 31 bits that mostly leaves some codes within reach of `values`.
fn scale_and_bias(rng: &mut Rng, values: Range) -> (f64, i64) {
    let scale = (rng.f64() * 35.0 - 31.0).exp2();
    let centre = rng.i128(values.lo..=values.hi) as f64;
    let bias = (rng.f64() * 400.0 - 200.0) / scale - centre;
    (scale, (bias as i32).into())
}

/// An int8 code, behind any zero point and any clamp.
fn int8_code(rng: &mut Rng) -> impl Fn(i64) -> i64 + use<> {
    let zero_point = [-128, 127, rng.i64(-128..=127)][rng.usize(..3)];
    let bounds = if rng.bool() { Range::signed(8) } else { Range::new(rng.i128(-128..=127), rng.i128(-128..=127)) };
    move |steps: i64| steps.saturating_add(zero_point).clamp(bounds.lo as i64, bounds.hi as i64)
}

/// LiteRT's product with a 31-bit fraction, rounded up, and its shift, rounded away from zero.
fn as_in_litert(rng: &mut Rng, bits: u32) -> Channel {
    let (scale, bias) = scale_and_bias(rng, Range::signed(bits));
    let exponent = scale.log2().floor() as i32 + 1;
    let fraction = (scale * 2f64.powi(31 - exponent)).round() as i128;
    let code = int8_code(rng);
    channel(Range::signed(bits), move |sum| {
        let high = ((i128::from(sum + bias) << exponent.max(0)) * fraction + (1 << 30)) >> 31;
        let shift = (-exponent).max(0);
        code((high.signum() * ((high.abs() + (1 << shift >> 1)) >> shift)) as i64)
    })
}

/// onnxruntime's product of two float32s. Some channels fall.
fn as_in_onnxruntime(rng: &mut Rng, bits: u32) -> Channel {
    let (scale, bias) = scale_and_bias(rng, Range::signed(bits));
    let scale = if rng.bool() { scale as f32 } else { -scale as f32 };
    let code = int8_code(rng);
    channel(Range::signed(bits), move |sum| code(((sum + bias) as f32 * scale).round_ties_even() as i64))
}

/// A scale that is a power of two, so that many sums are ties.
fn with_ties(rng: &mut Rng, bits: u32) -> Channel {
    let (scale, bias) = scale_and_bias(rng, Range::signed(bits));
    let code = int8_code(rng);
    channel(Range::signed(bits), move |sum| {
        code(((sum + bias) as f64 * scale.log2().floor().exp2()).round_ties_even() as i64)
    })
}

/// A slope of either sign below zero.
fn prelu(rng: &mut Rng, bits: u32) -> Channel {
    let (scale, _) = scale_and_bias(rng, Range::signed(bits));
    let slope = rng.f64() * 2.0 - 1.0;
    let code = int8_code(rng);
    let activated = move |sum: f64| if sum < 0.0 { sum * slope } else { sum };
    channel(Range::signed(bits), move |sum| code((activated(sum as f64) * scale).round_ties_even() as i64))
}

const LINEAR_KINDS: [(Kind, Course); 4] = [
    (as_in_litert, Course::Linear),
    (as_in_onnxruntime, Course::LinearInFloats),
    (with_ties, Course::Linear),
    (prelu, Course::TwoSlopes),
];

#[test]
fn the_divider_holds_every_requantisation_of_the_runtimes() {
    let seeds = std::env::var("DSPPACK_SEEDS").map_or(3000, |seeds| seeds.parse().unwrap());
    let mut stepped = 0;
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let (kind, course) = LINEAR_KINDS[seed as usize % LINEAR_KINDS.len()];
        let bits = rng.u32(4..=32);
        let Channel { values, code_of } = kind(rng, bits);
        let staircase = Staircase::piecewise(values, &[0], code_of).unwrap();
        stepped += u64::from(staircase.steps().len() > 2);
        let family = Family { codes: Range::signed(8), course, is_shared: false };
        assert!(Divider::new(&Requantisation::loaded(&[staircase], values, family), course).is_some(), "seed {seed}");
    }
    assert!(3 * stepped > seeds, "only {stepped} had steps");
}

/// A node of the kind whose constants a load replaces. Its codes are those of `s8`.
fn reloadable(kind: Kind, course: Course, bits: u32, channels: usize, rng: &mut Rng) -> (Node, RescaleStage) {
    let channels: Vec<Channel> = (0..channels).map(|_| kind(rng, bits)).collect();
    let (mut node, staircases) = frames(&channels, rng);
    let family = Family { codes: Range::signed(8), course, is_shared: false };
    node.output = Fact::new(node.output.shape, vec![family.codes; channels.len()]).unwrap();
    let stage = node.stage(|job| RescaleStage::reloadable(&staircases, family, job));
    (node, stage)
}

/// As [`drawn`], for a reloadable node.
fn drawn_reloadable(seed: u64) -> Vec<(Plan, Built)> {
    let rng = &mut Rng::with_seed(seed);
    let (kind, course) = LINEAR_KINDS[seed as usize % LINEAR_KINDS.len()];
    let channels = rng.usize(1..=7);
    let bits = [rng.u32(3..10), rng.u32(10..26), rng.u32(26..=44)][seed as usize % 3];
    let (node, stage) = reloadable(kind, course, bits, channels, rng);
    by_every_method(&node, &stage, rng)
}

#[test]
fn drawn_reloadable_rescales_keep_their_contract_by_every_method() {
    let plans: Vec<Plan> = (0..36).flat_map(drawn_reloadable).map(|(plan, _)| plan).collect();
    for method in [Method::Divider, Method::Table, Method::Thresholds] {
        assert!(plans.iter().any(|plan| plan.method == method), "{method:?}");
    }
    assert!([2, 3, 4].iter().all(|&period| plans.iter().any(|plan| plan.period == period)));
}

#[test]
fn a_divider_refuses_thresholds_that_are_not_evenly_spaced() {
    let squares: Kind = |_, bits| channel(Range::unsigned(bits), |value| (value.pow(2) >> 25).min(127));
    let (_, stage) = reloadable(squares, Course::Linear, 16, 2, &mut Rng::with_seed(1));
    let refusal = stage.terms(&Plan::single(Method::Divider)).unwrap_err();
    assert!(refusal.to_string().contains("not evenly spaced"), "{refusal}");
}

/// The summary of the cheapest plan for one value a cycle, among those of at most `dsps` DSPs.
fn cheapest(kind: Kind, bits: u32, dsps: usize) -> String {
    let (_, mut stage) = of_kind(kind, bits, 32, &mut Rng::with_seed(1));
    stage.most_dsps = dsps;
    stage.summary(stage.plans().iter().find(|plan| plan.period == 1).unwrap())
}

#[test]
fn the_cheapest_form_is_chosen() {
    let wires: Kind = |_, bits| channel(Range::signed(bits), |value| value);
    let sigmoid: Kind = |_, bits| channel(Range::signed(bits), |value| ((value as f64 / 30.0).tanh() * 127.0) as i64);
    let cases = [
        (cheapest(wires, 12, 2), "by wires"),
        (cheapest(clamp, 20, 2), "by a clamp"),
        (cheapest(power_of_two, 18, 2), "by a shift"),
        (cheapest(refined, 18, 2), "by a shift and a table of 128 codes"),
        (cheapest(chained, 18, 0), "multiplier in fabric"),
        (cheapest(int8_relu, 18, 2), "multiplier in one DSP"),
        (cheapest(int8_relu, 18, 0), "multiplier in fabric"),
        (cheapest(int8_both_signs, 18, 1), "in one DSP, with 2 lines for a channel"),
        (cheapest(sigmoid, 8, 2), "by a table of 256 codes"),
        (cheapest(parabola, 18, 2), "by a search among"),
    ];
    assert!(cases.iter().all(|(summary, words)| summary.contains(words)), "{cases:#?}");
}

#[test]
fn a_rescale_costs_by_its_rate() {
    let rng = &mut Rng::with_seed(1);
    let (node, mut fixed) = of_kind(int8_relu, 18, 64, rng);
    fixed.most_dsps = 0;
    let (_, loaded) = reloadable(as_in_litert, Course::Linear, 22, 64, rng);
    let least_luts = |stage: &RescaleStage, period: u64| {
        let terms = stage.plans().into_iter().map(|plan| stage.terms(&plan).unwrap());
        let keeping_up = terms.filter(|terms| terms.cycles <= period * node.output.shape.values() as u64);
        keeping_up.min_by(|one, other| one.resources.cost().total_cmp(&other.resources.cost())).unwrap().resources.luts
    };
    let luts = [&fixed, &loaded].map(|stage| [1, 4, 8].map(|period| least_luts(stage, period)));
    let most = [[400.0, 215.0, 195.0], [610.0, 455.0, 365.0]];
    assert!(luts.iter().flatten().zip(most.iter().flatten()).all(|(luts, most)| luts <= most), "{luts:?}");
}

/// Its constants may lie in block RAM, and so take a cycle longer.
#[test]
fn a_rescale_of_many_channels_keeps_its_contract_by_every_method() {
    let rng = &mut Rng::with_seed(1);
    let (node, stage) = of_kind(int8_both_signs, 14, 33, rng);
    for plan in stage.plans().into_iter().filter(|plan| plan.fields == 1 && plan.period <= 2) {
        node.check_plan(&stage, &plan, rng);
    }
}

fn lines_in_block_ram(method: Method, period: u32) -> Built {
    let rng = &mut Rng::with_seed(1);
    let (node, stage) = of_kind(int8_both_signs, 18, 100, rng);
    node.check_plan(&stage, &Plan { fields: 1, period, method, storage: Storage::SpareBlockRam }, rng)
}

#[test]
fn several_lines_for_a_channel_are_found_in_block_ram() {
    for (method, period) in [(DSPS[1], 1), (DSPS[0], 3)] {
        let bench::Estimated { label, estimate, .. } = lines_in_block_ram(method, period).into();
        assert!(label.contains("2 lines for a channel") && estimate.brams >= 1.0, "{label}: {estimate:?}");
    }
}

#[test]
fn a_channel_that_gives_one_code_costs_no_width() {
    let rng = &mut Rng::with_seed(1);
    let mut channels: Vec<Channel> = (0..8).map(|_| int8_relu(rng, 16)).collect();
    let plan = Plan { storage: Storage::Luts, ..Plan::single(DSPS[1]) };
    let without = node(&channels, rng).1.summary(&plan);
    channels.push(channel(Range::signed(40), |_| 17));
    let (node, stage) = node(&channels, rng);
    assert!(stage.datapath(&plan).unwrap().function.values.bits() <= 16);
    assert_eq!(stage.summary(&plan), without);
    node.check_plan(&stage, &plan, rng);
}

#[test]
fn a_stored_plan_that_does_not_suit_is_refused() {
    let (_, stage) = of_kind(parabola, 20, 4, &mut Rng::with_seed(1));
    let plan = Plan { fields: 4, period: 1, method: Method::Thresholds, storage: Storage::Luts };
    stage.terms(&plan).unwrap();
    let sizes = [Plan { fields: 0, ..plan }, Plan { fields: 5, ..plan }];
    let periods = [Plan { period: 0, ..plan }, Plan { period: u32::MAX, ..plan }];
    for wrong in sizes.into_iter().chain(periods).chain([Plan { method: Method::Table, ..plan }]) {
        assert!(stage.terms(&wrong).is_err() && stage.build(&wrong).is_err(), "{wrong:?}");
    }
}

#[test]
#[ignore = "needs Icarus and Verilator"]
fn drawn_rescales_are_clean_outside() {
    let all = (0..KINDS.len() as u64).flat_map(drawn).chain((0..4).flat_map(drawn_reloadable));
    bench::assert_clean_outside(&all.map(|(_, built)| built).collect::<Vec<_>>());
}

/// The rescales whose estimates are held to yosys.
pub(in crate::layers) fn estimated() -> Vec<Built> {
    let built = |kind: Kind, bits, channels, fields, method, period| {
        let (node, stage) = of_kind(kind, bits, channels, &mut Rng::with_seed(1));
        node.build(&stage, &Plan { fields, period, method, storage: Storage::Luts })
    };
    let loaded = |(kind, course): (Kind, Course), bits, channels, method, period| {
        let (node, stage) = reloadable(kind, course, bits, channels, &mut Rng::with_seed(1));
        node.build(&stage, &Plan { period, ..Plan::single(method) })
    };
    vec![
        loaded(LINEAR_KINDS[0], 23, 128, Method::Divider, 1),
        loaded(LINEAR_KINDS[1], 20, 32, Method::Divider, 4),
        loaded(LINEAR_KINDS[0], 20, 32, Method::Thresholds, 1),
        built(int8_both_signs, 18, 32, 2, DSPS[1], 1),
        lines_in_block_ram(DSPS[1], 1),
        built(int8_relu, 18, 96, 1, DSPS[0], 1),
        built(int8_relu, 18, 64, 1, DSPS[0], 6),
        built(power_of_two, 20, 16, 4, DSPS[0], 1),
        built(four_bits, 16, 16, 4, Method::Thresholds, 1),
    ]
}
