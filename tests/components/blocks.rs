//! Multipliers, adders and accumulators.

use crate::bench::{Bench, Recording, simulate_bench};
use crate::bench_of_top;
use dsp_packing::components::*;
use dsp_packing::hdl::Direction;
use dsp_packing::model::{Carries, Correction, Operands, Spec};
use dsp_packing::{Hardware, input};
use fastrand::Rng;
use rust_hdl::core::type_descriptor::TypeKind;
use rust_hdl::prelude::*;

const OPERATIONS: usize = 24;

/// The number that a signal holds.
fn number<T: Value>(value: T) -> i128 {
    let unused = 128 - T::BITS;
    if matches!(T::descriptor().kind, TypeKind::Signed(_)) {
        value.to_raw() << unused >> unused
    } else {
        value.to_raw()
    }
}

/// Sets each signal to the next of the `values`.
fn put<T: Value>(signals: &mut [Signal<In, T>], values: &mut dyn Iterator<Item = i128>) {
    signals.iter_mut().zip(values).for_each(|(signal, value)| signal.next = T::from_raw(value));
}

/// A design with the signals of one component: a block in rust-hdl itself, or a design that holds a shell.
pub trait Holder: Block + Send + 'static {
    /// Whether rust-hdl's `simulate` settles it in so many deltas.
    fn settles(&mut self, deltas: usize) -> bool;
    fn clk(&mut self) -> &mut Signal<In, Clock>;
    fn set(&mut self, ce: bool, operands: &mut dyn Iterator<Item = i128>);
    fn results(&self) -> Vec<i128>;
}

#[derive(LogicBlock)]
struct HoldsMultiplier<A: Value, const NA: usize, W: Value, const NW: usize, R: Value, const NR: usize, P> {
    clk: Signal<In, Clock>,
    ce: Signal<In, Bit>,
    a: [Signal<In, A>; NA],
    w: [Signal<In, W>; NW],
    r: [Signal<Out, R>; NR],
    component: PackedMultiplier<A, NA, W, NW, R, NR, P>,
}

impl<A: Value, const NA: usize, W: Value, const NW: usize, R: Value, const NR: usize, P> Logic
    for HoldsMultiplier<A, NA, W, NW, R, NR, P>
{
    #[hdl_gen]
    fn update(&mut self) {
        self.component.clk.next = self.clk.val();
        self.component.ce.next = self.ce.val();
        for i in 0..NA {
            self.component.a[i].next = self.a[i].val();
        }
        for j in 0..NW {
            self.component.w[j].next = self.w[j].val();
        }
        for k in 0..NR {
            self.r[k].next = self.component.r[k].val();
        }
    }
}

#[derive(LogicBlock)]
struct HoldsAdder<const BITS: usize, const LANES: usize, P> {
    clk: Signal<In, Clock>,
    ce: Signal<In, Bit>,
    x: [Signal<In, Bits<BITS>>; LANES],
    y: [Signal<In, Bits<BITS>>; LANES],
    s: [Signal<Out, Bits<BITS>>; LANES],
    component: PackedAdder<BITS, LANES, P>,
}

impl<const BITS: usize, const LANES: usize, P> Logic for HoldsAdder<BITS, LANES, P> {
    #[hdl_gen]
    fn update(&mut self) {
        self.component.clk.next = self.clk.val();
        self.component.ce.next = self.ce.val();
        for k in 0..LANES {
            self.component.x[k].next = self.x[k].val();
            self.component.y[k].next = self.y[k].val();
            self.s[k].next = self.component.s[k].val();
        }
    }
}

#[derive(LogicBlock)]
struct HoldsAccumulator<const BITS: usize, const LANES: usize, P> {
    clk: Signal<In, Clock>,
    ce: Signal<In, Bit>,
    x: [Signal<In, Bits<BITS>>; LANES],
    clear: [Signal<In, Bit>; 1],
    s: [Signal<Out, Bits<BITS>>; LANES],
    component: PackedAccumulator<BITS, LANES, P>,
}

impl<const BITS: usize, const LANES: usize, P> Logic for HoldsAccumulator<BITS, LANES, P> {
    #[hdl_gen]
    fn update(&mut self) {
        self.component.clk.next = self.clk.val();
        self.component.ce.next = self.ce.val();
        self.component.clear.next = self.clear[0].val();
        for k in 0..LANES {
            self.component.x[k].next = self.x[k].val();
            self.s[k].next = self.component.s[k].val();
        }
    }
}

/// A component that can be put into a design.
pub trait Held {
    fn held(self) -> Box<dyn Holder>;
}

/// Makes a design with these arrays of operands and results a [`Holder`].
macro_rules! signals {
    ([$($generics:tt)*] $design:ty: $first:ident, $second:ident -> $results:ident) => {
        impl<$($generics)*, P: Send + 'static> Holder for $design {
            fn settles(&mut self, deltas: usize) -> bool {
                simulate(self, deltas)
            }
            fn clk(&mut self) -> &mut Signal<In, Clock> {
                &mut self.clk
            }
            fn set(&mut self, ce: bool, operands: &mut dyn Iterator<Item = i128>) {
                self.ce.next = ce;
                put(&mut self.$first, operands);
                put(&mut self.$second, operands);
            }
            fn results(&self) -> Vec<i128> {
                self.$results.iter().map(|signal| number(signal.val())).collect()
            }
        }
    };
}

/// A block in rust-hdl is a design as it is.
macro_rules! design {
    ([$($generics:tt)*] $block:ty: $($signals:tt)*) => {
        signals!([$($generics)*] $block: $($signals)*);

        impl<$($generics)*, P: Send + 'static> Held for $block {
            fn held(self) -> Box<dyn Holder> {
                Box::new(self)
            }
        }
    };
    ($($multiplier:ident)*) => {$(
        design! {
            [const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize]
            paper::$multiplier<A, NA, W, NW, R, NR, P>: a, w -> r
        }
    )*};
}

design!(Uncorrected FullCorrection ApproximateCorrection MrOverpacking Exact ExactBySigns);
design!([const BITS: usize, const LANES: usize] paper::AdditionPacking<BITS, LANES, P>: x, y -> s);

macro_rules! holder {
    ([$($generics:tt)*] $component:ty => $holder:ident<$($argument:ident),*>: $first:ident, $second:ident -> $results:ident) => {
        impl<$($generics)*, P: Send + 'static> Held for $component {
            fn held(self) -> Box<dyn Holder> {
                Box::new($holder {
                    clk: Signal::default(),
                    ce: Signal::default(),
                    $first: std::array::from_fn(|_| Signal::default()),
                    $second: std::array::from_fn(|_| Signal::default()),
                    $results: std::array::from_fn(|_| Signal::default()),
                    component: self,
                })
            }
        }

        signals!([$($generics)*] $holder<$($argument,)* P>: $first, $second -> $results);
    };
}

holder! {
    [A: Value + Send + 'static, const NA: usize, W: Value + Send + 'static, const NW: usize,
     R: Value + Send + 'static, const NR: usize]
    PackedMultiplier<A, NA, W, NW, R, NR, P> => HoldsMultiplier<A, NA, W, NW, R, NR>: a, w -> r
}
holder!([const BITS: usize, const LANES: usize] PackedAdder<BITS, LANES, P> => HoldsAdder<BITS, LANES>: x, y -> s);
holder! {
    [const BITS: usize, const LANES: usize]
    PackedAccumulator<BITS, LANES, P> => HoldsAccumulator<BITS, LANES>: x, clear -> s
}

/// Feeds operands with gaps in `ce`, and expects each one's results `latency` edges later.
struct Pipelined {
    top: Box<dyn Holder>,
    name: String,
    latency: usize,
    operands: Vec<Vec<i128>>,
    expected: Vec<Vec<i128>>,
    /// The edges with `ce` high so far.
    edges: usize,
    ce: bool,
    rng: Rng,
}

impl Bench for Pipelined {
    fn design(&mut self) -> &mut dyn Block {
        &mut *self.top
    }
    fn shown(&self) -> &dyn Block {
        &*self.top
    }
    fn clock(&mut self) -> &mut Signal<In, Clock> {
        self.top.clk()
    }

    fn drive(&mut self) -> bool {
        self.edges += usize::from(self.ce);
        self.ce = self.rng.u8(..4) != 0;
        let row = if self.ce { self.edges % OPERATIONS } else { self.rng.usize(..OPERATIONS) };
        self.top.set(self.ce, &mut self.operands[row].iter().copied());
        self.edges < OPERATIONS + self.latency
    }

    fn check(&mut self) {
        if let Some(row) = self.edges.checked_sub(self.latency) {
            assert_eq!(self.top.results(), self.expected[row], "{}: {:?}", self.name, self.operands[row]);
        }
    }
}

/// The least and the greatest value of each operand, and random ones.
fn operands(hardware: &Hardware, rng: &mut Rng) -> Vec<Vec<i128>> {
    let ports = hardware.circuit().ports().iter().filter(|port| port.direction == Direction::In).skip(2);
    let mut value = |port: &dsp_packing::hdl::Port| {
        let least = if port.signed { -(1 << (port.width - 1)) } else { 0 };
        let greatest = least + (1 << port.width) - 1;
        [least, greatest, rng.i128(least..=greatest), rng.i128(least..=greatest)][rng.usize(..4)]
    };
    (0..OPERATIONS).map(|_| ports.clone().map(&mut value).collect()).collect()
}

/// Plain integer arithmetic for an exact design. An approximate one must give what its bare circuit gives.
fn expected(hardware: &Hardware, rows: &[Vec<i128>]) -> Vec<Vec<i128>> {
    match hardware.design().spec {
        Spec::Multiplier(spec) if spec.correction == Correction::Exact => {
            let ports = hardware.circuit().ports();
            let activations = ports.iter().filter(|port| port.name.starts_with('a')).count();
            let results = |row: &Vec<i128>| match &spec.w {
                Operands::Constants(constants) => constants.iter().map(|&w| row[0] * i128::from(w)).collect(),
                _ => spec.product.results(&row[..activations], &row[activations..]),
            };
            rows.iter().map(results).collect()
        }
        Spec::Adder(spec) if spec.correction == Carries::Exact => {
            let mut sums = vec![0; spec.widths.len()];
            let mut add = |row: &Vec<i128>| {
                let (x, rest) = row.split_at(sums.len());
                for (k, sum) in sums.iter_mut().enumerate() {
                    let y = if spec.accumulate { *sum * (1 - rest[0]) } else { rest[k] };
                    *sum = (x[k] + y) % (1 << spec.widths[k]);
                }
                sums.clone()
            };
            rows.iter().map(&mut add).collect()
        }
        _ => hardware.evaluate(rows.to_vec()).unwrap(),
    }
}

fn run(hardware: &Hardware, top: Box<dyn Holder>, latency: usize) -> Recording {
    let mut rng = Rng::with_seed(latency as u64);
    let operands = operands(hardware, &mut rng);
    let expected = expected(hardware, &operands);
    let name = hardware.design().name;
    simulate_bench(Box::new(Pipelined { top, name, latency, operands, expected, edges: 0, ce: false, rng }))
}

fn built(text: &str) -> Hardware {
    Hardware::build(&input::parse_toml(text, "custom", ".").unwrap()).unwrap()
}

const MIXED: &str = "kind = 'multiplier'\na = ['u3', 's2']\nw = ['s1', 'u5']";
const ADDER: &str = "kind = 'adder'\nwidths = [3, 40]";
const ACCUMULATOR: &str = "kind = 'adder'\nwidths = [20, 7]\naccumulate = true";

fn run_every_component() -> Vec<Recording> {
    let mut recordings = Vec::new();
    let mut names = Vec::new();
    macro_rules! presets {
        ($($component:ident)*) => {$(
            let name = <presets::$component as Preset>::NAME;
            assert_eq!(name.replace('-', ""), stringify!($component).to_lowercase());
            let hardware = Hardware::build(&input::preset(name).unwrap()).unwrap();
            recordings.push(run(&hardware, $component::default().held(), $component::LATENCY));
            names.push(name);
        )*};
    }
    presets! {
        Int4 Int8 DoubleMac SixInt4 Int6 Int4None Int4Full Int4Approx Int8None
        Overpacking1 Overpacking2 Overpacking3 Mr1 Mr2 Mr3 Mr4 IntN MrSixS4 MrSixS5 Mr6bit
        Add5x9 Add5x9None Add5x9Guarded Add48 Add48None Add6x7
        Int8Signed Huang Fir3 Add4x12 Acc4x12 Acc5x9
        Constants2 Constants3 HevcDct Table8 Table6 Table4
    }
    assert_eq!(names, PRESETS);

    let mut custom = |text: &str, component: fn(&Hardware) -> Box<dyn Holder>| {
        let hardware = built(text);
        recordings.push(run(&hardware, component(&hardware), hardware.latency().unwrap() as usize));
    };
    custom(MIXED, |design| PackedMultiplier::<Signed<4>, 2, Signed<6>, 2, Signed<9>, 4>::new(design).unwrap().held());
    custom(ADDER, |design| PackedAdder::<40, 2>::new(design).unwrap().held());
    custom(ACCUMULATOR, |design| PackedAccumulator::<20, 2>::new(design).unwrap().held());
    recordings
}

#[test]
fn every_component_gives_its_results_after_its_latency_inside_a_design() {
    run_every_component();
}

#[test]
#[ignore = "needs Icarus"]
fn what_rust_hdl_prints_for_every_component_does_the_same() {
    run_every_component().iter().for_each(Recording::assert_in_icarus);
}

#[test]
#[ignore = "needs Verilator"]
fn verilator_agrees_on_a_block_of_each_of_the_papers_schemes() {
    let schemes = ["int6", "six-int4", "int4-full", "int4-approx", "int-n", "mr-six-s5", "add-5x9", "add-48-none"];
    let recordings = PRESETS.iter().zip(run_every_component()).filter(|(name, _)| schemes.contains(name));
    let recordings: Vec<Recording> = recordings.map(|(_, recording)| recording).collect();
    assert_eq!(recordings.len(), schemes.len());
    Recording::assert_in_verilator(&recordings);
}

#[test]
fn a_wrong_width_signedness_count_or_kind_is_an_error() {
    fn refusal<B>(component: anyhow::Result<B>) -> String {
        component.err().unwrap().to_string()
    }
    type Four<A, W, R> = PackedMultiplier<A, 2, W, 2, R, 4>;
    let int4 = &Hardware::build(&input::preset("int4").unwrap()).unwrap();
    assert!(Four::<Bits<4>, Signed<4>, Signed<8>>::new(int4).is_ok());
    let cases = [
        (
            refusal(Four::<Bits<5>, Signed<4>, Signed<8>>::new(int4)),
            "`a` is declared Bits<5>, and the design needs Bits<4>",
        ),
        (
            refusal(Four::<Bits<4>, Bits<4>, Signed<8>>::new(int4)),
            "`w` is declared Bits<4>, and the design needs Signed<4>",
        ),
        (
            refusal(Four::<Bits<4>, Signed<4>, Bits<8>>::new(int4)),
            "`r` is declared Bits<8>, and the design needs Signed<8>",
        ),
        (refusal(PackedAdder::<40, 3>::new(&built(ADDER))), "`x` has 3 signals, and the design needs 2"),
        (refusal(PackedAdder::<40, 2>::new(int4)), "`x` has 2 signals, and the design needs 0"),
        (refusal(PackedAccumulator::<40, 2>::new(&built(ADDER))), "the design has no port clear"),
        (refusal(StreamLayer::<32, 32>::new(int4)), "the design has no port aclk"),
    ];
    for (message, words) in cases {
        assert!(message.contains(words), "{message}");
    }
}

dsp_packing::component! {
    /// `int4`, with its signed ports declared as plain bits.
    struct Unsigned {
        inputs { w1: Bits<4>, w0: Bits<4>, a1: Bits<4>, a0: Bits<4>, ce: Bit, clk: Clock }
        outputs { r3: Bits<8>, r2: Bits<8>, r1: Bits<8>, r0: Bits<8> }
    }
}

struct MacroBench {
    top: Unsigned,
    cycles: usize,
}

impl Bench for MacroBench {
    bench_of_top!();

    fn drive(&mut self) -> bool {
        self.top.ce.next = true;
        self.top.a0.next = 3.into();
        self.top.w1.next = 0b1110.into();
        self.cycles += 1;
        self.cycles < 8
    }

    fn check(&mut self) {
        assert_eq!(self.top.r2.val().to_u8() as i8, if self.cycles > Int4::LATENCY { -6 } else { 0 });
    }
}

#[test]
fn the_macro_takes_ports_in_any_order_and_of_either_signedness() {
    let hardware = Hardware::build(&input::preset("int4").unwrap()).unwrap();
    simulate_bench(Box::new(MacroBench { top: Unsigned::new(hardware.circuit()).unwrap(), cycles: 0 }));
}
