//! Builds multipliers and drives their hardware.

use dsp_packing::Hardware;
use dsp_packing::hdl::{Circuit, Component, Direction};
use dsp_packing::model::{Correction, Design, MultiplierSpec, Offsets, OperandType, Operands, Product, Spec};
use proptest::prelude::*;

/// A multiplier from the keys of a design file, which `;` may separate.
#[track_caller]
pub fn spec(keys: &str) -> MultiplierSpec {
    let text = format!("kind = 'multiplier'\n{}", keys.replace(';', "\n"));
    of(dsp_packing::input::parse_toml(&text, "test", ".").unwrap())
}

#[track_caller]
pub fn preset(name: &str) -> MultiplierSpec {
    of(dsp_packing::input::preset(name).unwrap())
}

fn of(design: Design) -> MultiplierSpec {
    let Spec::Multiplier(spec) = design.spec else { panic!("{} is not a multiplier", design.name) };
    spec
}

pub fn build(spec: &MultiplierSpec) -> anyhow::Result<Hardware> {
    Hardware::build(&Design::new("test", Spec::Multiplier(spec.clone())))
}

/// Checks that a spec is refused with all these words.
#[track_caller]
pub fn refused(keys: &str, words: &[&str]) {
    let Err(error) = build(&spec(keys)) else { panic!("{keys} is built") };
    let message = format!("{error:#}");
    for word in words {
        assert!(message.contains(word), "{word:?} is not in {message:?}");
    }
}

/// The results for each input, with one input an edge and with stalls, during which the operands are noise.
pub fn run(circuit: &Circuit, latency: u32, inputs: &[Vec<i128>]) -> Vec<Vec<i128>> {
    let mut block = Component::new(circuit).unwrap();
    let ports = |direction| -> Vec<_> {
        let data = circuit.ports().iter().skip(2).filter(|port| port.direction == direction);
        data.map(|port| block.port(&port.name).unwrap()).collect()
    };
    let operands = ports(Direction::In);
    let results = ports(Direction::Out);
    let ce = block.port("ce").unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut outputs = Vec::new();
    for (edge, input) in inputs.iter().cycle().take(inputs.len() + latency as usize - 1).enumerate() {
        assert_eq!(input.len(), operands.len());
        operands.iter().zip(input).for_each(|(&port, &value)| block.set(port, value));
        block.set(ce, 1);
        block.tick();
        if rng.u8(..8) == 0 {
            operands.iter().for_each(|&port| block.set(port, rng.i128(..)));
            block.set(ce, 0);
            block.tick();
        }
        if edge + 1 >= latency as usize {
            outputs.push(results.iter().map(|&port| block.get(port)).collect());
        }
    }
    outputs
}

/// A built multiplier, with the choices that were made for it.
pub struct Built {
    pub hardware: Hardware,
    pub spec: MultiplierSpec,
    pub a: Vec<OperandType>,
    pub w: Vec<OperandType>,
}

impl Built {
    pub fn new(spec: &MultiplierSpec) -> anyhow::Result<Self> {
        let hardware = build(spec)?;
        let spec = of(hardware.design());
        let Operands::List(a) = spec.a.clone() else { panic!("{spec:?}") };
        let Operands::List(w) = spec.w.clone() else { panic!("{spec:?}") };
        Ok(Self { hardware, spec, a, w })
    }

    pub fn products(&self) -> usize {
        self.a.len() * self.w.len()
    }

    pub fn run(&self, inputs: &[Vec<i128>]) -> Vec<Vec<i128>> {
        run(self.hardware.circuit(), self.hardware.latency().unwrap(), inputs)
    }

    /// Every input, if there are at most `count`. Else that many: the ends of the types in all DSPs alike, then
    /// mixtures of corners, then random values.
    pub fn inputs(&self, count: usize) -> Vec<Vec<i128>> {
        let dsps = self.spec.cascade;
        let types = [self.a.repeat(dsps), self.w.repeat(dsps)].concat();
        let size = types.iter().try_fold(1usize, |size, kind| size.checked_mul(kind.range().span() as usize + 1));
        if let Some(size) = size.filter(|&size| size <= count) {
            let digit = |rest: &mut i128, kind: &OperandType| {
                let base = kind.range().span() as i128 + 1;
                Some(kind.range().lo + std::mem::replace(rest, *rest / base) % base)
            };
            return (0..size as i128).map(|n| types.iter().scan(n, digit).collect()).collect();
        }
        let mut rng = fastrand::Rng::with_seed(2);
        let input = |n: usize| -> Vec<i128> {
            let end = |kind: &OperandType, high: bool| if high { kind.range().hi } else { kind.range().lo };
            if n < 4 {
                let side = |types: &[OperandType], high| types.iter().map(|kind| end(kind, high)).collect::<Vec<_>>();
                return [side(&self.a, n & 1 == 1).repeat(dsps), side(&self.w, n > 1).repeat(dsps)].concat();
            }
            let value = |kind: &OperandType| match n % 3 {
                0 => end(kind, rng.bool()),
                1 => rng.choice(kind.range().corners()).unwrap(),
                _ => rng.i128(kind.range().lo..=kind.range().hi),
            };
            types.iter().map(value).collect()
        };
        (0..count).map(input).collect()
    }

    /// Each DSP's activations and weights in an input.
    pub fn dsps<'a>(&self, input: &'a [i128]) -> impl Iterator<Item = (&'a [i128], &'a [i128])> {
        let (a, w) = input.split_at(self.a.len() * self.spec.cascade);
        a.chunks(self.a.len()).zip(w.chunks(self.w.len()))
    }

    /// The result that `a[i] * w[j]` belongs to.
    pub fn result_of(&self, i: usize, j: usize) -> usize {
        if self.spec.product == Product::Outer { j * self.a.len() + i } else { i + j }
    }

    /// The true results.
    pub fn sums(&self, input: &[i128]) -> Vec<i128> {
        let mut sums = vec![0; self.result_of(self.a.len() - 1, self.w.len() - 1) + 1];
        for (a, w) in self.dsps(input) {
            for (i, j) in (0..a.len()).flat_map(|i| (0..w.len()).map(move |j| (i, j))) {
                sums[self.result_of(i, j)] += a[i] * w[j];
            }
        }
        sums
    }

    #[track_caller]
    pub fn assert_exact(&self, count: usize) {
        let inputs = self.inputs(count);
        for (input, results) in inputs.iter().zip(self.run(&inputs)) {
            assert_eq!(results, self.sums(input), "{input:?} in {:?}", self.spec);
        }
    }
}

pub fn operand_type(most: u32) -> impl Strategy<Value = OperandType> {
    (1..=most, 0..5).prop_map(|(bits, form)| {
        let kind = OperandType::new(bits, form > 1).unwrap();
        if form == 4 { kind.narrowed().unwrap_or(kind) } else { kind }
    })
}

/// Mixed types at offsets near the tightest, in any order. Many do not fit.
pub fn layouts(correction: Correction) -> impl Strategy<Value = MultiplierSpec> {
    let side = || prop::collection::vec(operand_type(6), 1..4);
    (side(), side(), -5..4i32, any::<[bool; 3]>(), prop::sample::select(&[1, 1, 1, 2, 5][..]), any::<u64>()).prop_map(
        move |(a, w, padding, [polynomial, swapped, reversed], cascade, seed)| {
            let widest = |side: &[OperandType]| side.iter().map(|kind| kind.bits()).max().unwrap() as i32;
            let stride = (widest(&a) + widest(&w) + padding).max(1) as u32;
            let product = if polynomial { Product::Polynomial } else { Product::Outer };
            let mut offsets = Offsets::even(a.len(), w.len(), product, stride);
            if swapped {
                let Offsets { a: w, w: a } = Offsets::even(w.len(), a.len(), product, stride);
                offsets = Offsets { a, w };
            }
            let mut rng = fastrand::Rng::with_seed(seed);
            for side in [&mut offsets.a, &mut offsets.w] {
                // Moved up against the top of a port, a side needs its sign repaired.
                let top = side[side.len() - 1] + rng.u32(1..=6);
                let shift = rng.choice([0, 0, 18u32.saturating_sub(top), 27u32.saturating_sub(top)]).unwrap();
                side.iter_mut().for_each(|at| *at += shift + u32::from(!polynomial && rng.u8(..4) == 0));
                if reversed {
                    side.reverse();
                }
            }
            let mut spec = MultiplierSpec::new(Operands::List(a), Operands::List(w));
            spec.offsets = Some(offsets);
            spec.product = product;
            spec.correction = correction;
            spec.cascade = cascade;
            spec
        },
    )
}
