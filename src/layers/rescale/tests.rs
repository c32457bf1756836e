use super::form::Method;
use super::rom::Storage;
use super::{Plan, RescaleStage};
use crate::layers::bench::{self, Built, Node};
use crate::layers::stage::Stage;
use crate::model::Range;
use crate::model::network::{Fact, Shape, Staircase};
use fastrand::Rng;

const DSPS: [Method; 3] = [Method::Lines { dsps: 0 }, Method::Lines { dsps: 1 }, Method::Lines { dsps: 2 }];

/// One channel's values, and its code for each. The function turns at most at 0.
struct Channel {
    values: Range,
    code_of: Box<dyn Fn(i64) -> i64>,
}

type Family = fn(&mut Rng, u32) -> Channel;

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

const FAMILIES: [Family; 10] =
    [int8_relu, int8_both_signs, four_bits, power_of_two, chained, leaky, parabola, clamp, spread, refined];

/// A node whose frames have the ends of each channel's values and both sides of its steps.
fn node(channels: &[Channel], rng: &mut Rng) -> (Node, RescaleStage) {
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
    let stage = node.stage(|job| RescaleStage::new(&staircases, job));
    (node, stage)
}

fn of_family(family: Family, bits: u32, channels: usize, rng: &mut Rng) -> (Node, RescaleStage) {
    let channels: Vec<Channel> = (0..channels).map(|_| family(rng, bits)).collect();
    node(&channels, rng)
}

/// Every method that serves a drawn node, checked with drawn words and storage.
fn drawn(seed: u64) -> Vec<(Method, Built)> {
    let rng = &mut Rng::with_seed(seed);
    let channels = rng.usize(1..=7);
    let bits = [rng.u32(3..10), rng.u32(10..24), rng.u32(18..26), rng.u32(24..40)][rng.usize(..4)];
    let (node, stage) = of_family(FAMILIES[seed as usize % FAMILIES.len()], bits, channels, rng);
    assert_eq!(node.fastest(&stage), node.output.shape.pixels() as u64);
    let check = |method| {
        let storage = if rng.bool() { Storage::Luts } else { Storage::BlockRam };
        (method, node.check_plan(&stage, &Plan { fields: rng.usize(1..=channels), method, storage }, rng))
    };
    stage.ways.iter().map(|way| way.method()).map(check).collect()
}

#[test]
fn drawn_rescales_keep_their_contract_by_every_method() {
    let seeds = std::env::var("DSPPACK_SEEDS").map_or(80, |seeds| seeds.parse().unwrap());
    let methods: Vec<Method> = (0..seeds).flat_map(drawn).map(|(method, _)| method).collect();
    for method in DSPS.into_iter().chain([Method::Table, Method::Thresholds]) {
        assert!(methods.contains(&method), "{method:?}");
    }
}

/// The summary of the cheapest plan for one value a cycle, among those of at most `dsps` DSPs.
fn cheapest(family: Family, bits: u32, dsps: usize) -> String {
    let (_, mut stage) = of_family(family, bits, 32, &mut Rng::with_seed(1));
    stage.most_dsps = dsps;
    stage.summary(&stage.plans()[0])
}

#[test]
fn the_cheapest_form_is_chosen() {
    let wires: Family = |_, bits| channel(Range::signed(bits), |value| value);
    let sigmoid: Family = |_, bits| channel(Range::signed(bits), |value| ((value as f64 / 30.0).tanh() * 127.0) as i64);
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
fn a_channel_that_gives_one_code_costs_no_width() {
    let rng = &mut Rng::with_seed(1);
    let mut channels: Vec<Channel> = (0..8).map(|_| int8_relu(rng, 16)).collect();
    let plan = Plan { fields: 1, method: DSPS[1], storage: Storage::Luts };
    let without = node(&channels, rng).1.summary(&plan);
    channels.push(channel(Range::signed(40), |_| 17));
    let (node, stage) = node(&channels, rng);
    assert!(stage.way(&plan).unwrap().function.values.bits() <= 16);
    assert_eq!(stage.summary(&plan), without);
    node.check_plan(&stage, &plan, rng);
}

#[test]
fn a_stored_plan_that_does_not_suit_is_refused() {
    let (_, stage) = of_family(parabola, 20, 4, &mut Rng::with_seed(1));
    let plan = Plan { fields: 4, method: Method::Thresholds, storage: Storage::Luts };
    stage.terms(&plan).unwrap();
    for wrong in [Plan { fields: 0, ..plan }, Plan { fields: 5, ..plan }, Plan { method: Method::Table, ..plan }] {
        assert!(stage.terms(&wrong).is_err() && stage.build(&wrong).is_err(), "{wrong:?}");
    }
}

#[test]
#[ignore = "needs Icarus and Verilator"]
fn drawn_rescales_are_clean_outside() {
    bench::assert_clean_outside(
        &(0..FAMILIES.len() as u64).flat_map(drawn).map(|(_, built)| built).collect::<Vec<_>>(),
    );
}

/// The rescales whose estimates are held to yosys.
pub(in crate::layers) fn estimated() -> Vec<Built> {
    let built = |family: Family, bits, channels, fields, method, storage| {
        let (node, stage) = of_family(family, bits, channels, &mut Rng::with_seed(1));
        node.build(&stage, &Plan { fields, method, storage })
    };
    vec![
        built(int8_both_signs, 18, 32, 2, DSPS[1], Storage::Luts),
        built(power_of_two, 20, 16, 4, DSPS[0], Storage::Luts),
        built(four_bits, 16, 16, 4, Method::Thresholds, Storage::Luts),
    ]
}
