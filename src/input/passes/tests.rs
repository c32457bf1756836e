use super::draft::Draft;
use super::{PASSES, Pass, biases, channels, functions, padding, permutations, pools, rescales, terms};
use crate::model::network::{
    Combination, Conv, Evaluator, Graph, Network, NodeId, Operation, Pool, Rearrange, Reduction, Shape, Staircase, Term,
};
use crate::model::{OperandType, Range, Tensor};
use fastrand::Rng;

/// A graph that grows at its last node.
struct Chain(Graph);

impl Chain {
    fn new(shape: Shape, codes: Range) -> Self {
        Self(Graph::new("input", shape, codes).unwrap())
    }

    fn channels(&self) -> usize {
        self.0.fact(self.0.last()).shape.channels
    }

    fn then(&mut self, operation: Operation) -> NodeId {
        self.0.push("node", operation, &[self.0.last()]).unwrap()
    }

    /// A convolution that keeps the frame's size. `shape` is that of its weights.
    fn conv(&mut self, shape: [usize; 4], pad_value: i64, weight: impl FnMut(usize) -> i64) -> NodeId {
        let s8 = OperandType::new(8, true).unwrap();
        let weights = Tensor::new(shape.to_vec(), (0..shape.iter().product()).map(weight).collect()).unwrap();
        let mut spec = Conv::new(s8, weights);
        spec.groups = self.channels() / shape[1];
        spec.padding = [shape[2] / 2; 4];
        spec.pad_value = pad_value;
        self.then(Operation::Conv(spec.into()))
    }

    fn rescale(&mut self, code_of: impl Fn(usize, i64) -> i64) -> NodeId {
        let ranges = self.0.fact(self.0.last()).ranges.iter().enumerate();
        let staircases =
            ranges.map(|(channel, &values)| Staircase::monotonic(values, |value| code_of(channel, value)).unwrap());
        self.then(Operation::Rescale(staircases.collect()))
    }

    fn max_pool(&mut self) -> NodeId {
        let shape = self.0.fact(self.0.last()).shape;
        let output = [shape.height, shape.width].map(|size| size.div_ceil(2));
        self.then(Operation::Pool(Pool {
            reduction: Reduction::Max,
            window: [2, 2],
            stride: [2, 2],
            padding: [0; 4],
            output,
        }))
    }

    /// A rescale to 4 bits in which some channels fall, and some give one code.
    fn drawn_rescale(&mut self, rng: &mut Rng) -> NodeId {
        let divisor = self.0.fact(self.0.last()).range().span() as i64 / 80 + 1;
        let may_fall = rng.bool();
        let lines: Vec<[i64; 2]> =
            (0..self.channels()).map(|_| [rng.i64(-i64::from(may_fall)..=2), rng.i64(-2..6)]).collect();
        self.rescale(|channel, value| (lines[channel][0] * value / divisor + lines[channel][1]).clamp(0, 15))
    }

    fn drawn_conv(&mut self, rng: &mut Rng, outputs: usize) {
        let inputs = if outputs == self.channels() && rng.bool() { 1 } else { self.channels() };
        let size = [1, 3][rng.usize(..2)];
        self.conv([outputs, inputs, size, size], rng.i64(0..2), |_| rng.i64(-3..=3));
    }

    fn drawn_residual(&mut self, rng: &mut Rng) {
        let skip = self.0.last();
        let channels = self.channels();
        self.drawn_conv(rng, channels);
        let branch = self.drawn_rescale(rng);
        let common = rng.i64(1..=3);
        let mut term = || match rng.u8(..3) {
            0 => Term::Scaled(vec![common * rng.i64(-90_000..200_000); channels]),
            1 => Term::Scaled((0..channels).map(|_| common * rng.i64(-90_000..200_000)).collect()),
            _ => Term::Table { lowest: 0, entries: (0..16).map(|code| code * 77_777 + rng.i64(0..900)).collect() },
        };
        self.0.push("add", Operation::Add(vec![term(), term()]), &[skip, branch]).unwrap();
    }

    /// A product, maximum or minimum of the last node with a function of itself, or with a gate for each channel.
    fn drawn_combination(&mut self, rng: &mut Rng) {
        let values = self.0.last();
        if rng.bool() {
            self.then(Operation::Pool(Pool::global(Reduction::Max, self.0.fact(values).shape)));
            self.drawn_conv(rng, self.channels());
        }
        let gate = self.drawn_rescale(rng);
        let product = Combination::Product { zero_points: [rng.i64(0..9), rng.i64(0..9)] };
        let combination = [product, Combination::Max, Combination::Min][rng.usize(..3)];
        self.0.push_broadcasting("combine", Operation::Combine(combination), &[values, gate]).unwrap();
    }

    /// A transposed convolution with three taps along each axis.
    fn transposed_conv(&mut self, stride: [usize; 2], rng: &mut Rng) {
        let weights = (0..2 * self.channels() * 9).map(|_| rng.i64(-3..=3)).collect();
        let weights = Tensor::new(vec![2, self.channels(), 3, 3], weights).unwrap();
        let conv = Conv { stride, pad_value: 5, ..Conv::new(OperandType::new(8, true).unwrap(), weights) };
        self.0.push_transposed_conv("up", self.0.last(), &conv, [5, 7]).unwrap();
    }

    fn kinds(&self) -> Vec<&'static str> {
        self.0.nodes()[1..].iter().map(|node| node.operation.kind()).collect()
    }

    /// The graph after `pass`, which must give the same frames.
    fn after(&self, pass: Pass) -> Self {
        let rewritten = Draft::rewrite(Network::of_codes(self.0.clone(), &[self.0.last()]), pass).unwrap().graph;
        let input = self.0.fact(Graph::INPUT);
        let mut rng = Rng::with_seed(1);
        for _ in 0..4 {
            let frame: Vec<i64> =
                (0..input.shape.values()).map(|_| rng.i128(input.range().lo..=input.range().hi) as i64).collect();
            assert_eq!(Evaluator::of_graph(&rewritten).output(&frame), Evaluator::of_graph(&self.0).output(&frame));
        }
        Self(rewritten)
    }
}

/// Each step of the graph ends in codes from 0 to 15.
fn drawn(seed: u64) -> Chain {
    let rng = &mut Rng::with_seed(seed);
    let mut chain = Chain::new(Shape::new(rng.usize(3..7), rng.usize(3..7), rng.usize(1..5)), Range::unsigned(4));
    for _ in 0..rng.usize(2..7) {
        let channels = chain.channels();
        match rng.u8(..13) {
            0 | 1 => {
                let outputs = rng.usize(1..6);
                chain.drawn_conv(rng, outputs);
            }
            2 => chain.drawn_conv(rng, channels),
            3 => chain.drawn_residual(rng),
            4 => {
                let values = (0..channels).map(|channel| i64::from(channel as u64 == seed % 8)).collect();
                chain.then(Operation::Rearrange(Rearrange::Pad { amounts: [0; 4].map(|_| rng.usize(..2)), values }));
                chain.drawn_conv(rng, channels);
            }
            5 => {
                chain.drawn_conv(rng, 3);
                chain.max_pool();
            }
            6 => _ = chain.max_pool(),
            7 => _ = chain.rescale(|_, code| code),
            8 => {
                let mut sources: Vec<usize> = (0..channels).collect();
                rng.shuffle(&mut sources);
                chain.then(Operation::Rearrange(Rearrange::Channels(sources)));
                chain.drawn_conv(rng, channels);
            }
            9 | 10 => chain.drawn_combination(rng),
            11 => chain.transposed_conv([rng.usize(1..=3), rng.usize(1..=3)], rng),
            _ => _ = chain.0.push("concat", Operation::Concat, &[chain.0.last(); 2]).unwrap(),
        }
        chain.drawn_rescale(rng);
    }
    chain
}

#[test]
fn every_pass_keeps_the_outputs_of_drawn_graphs() {
    let mut changes = [0; PASSES.len()];
    for seed in 0..150 {
        let mut chain = drawn(seed);
        for (pass, changes) in PASSES.into_iter().zip(&mut changes) {
            let rewritten = chain.after(pass);
            *changes += usize::from(rewritten.0 != chain.0);
            chain = rewritten;
        }
    }
    assert!(!changes.contains(&0), "{changes:?}");
}

#[test]
fn nodes_that_change_nothing_are_dropped() {
    let mut chain = Chain::new(Shape::new(2, 2, 2), Range::unsigned(4));
    chain.rescale(|_, code| code.max(0));
    chain.then(Operation::Rearrange(Rearrange::Channels(vec![0, 1])));
    chain.then(Operation::Rearrange(Rearrange::Channels(vec![1, 0])));
    chain.then(Operation::Reshape(Shape::new(2, 2, 2)));
    assert_eq!(chain.after(rescales::drop_identities).kinds(), ["channels"]);
}

#[test]
fn a_chain_of_rescales_is_merged_only_where_that_is_cheaper() {
    let mut shifts = Chain::new(Shape::new(4, 4, 64), Range::signed(18));
    shifts.rescale(|channel, sum| ((sum + channel as i64) >> 6).clamp(-128, 127));
    let mut curved = Chain(shifts.0.clone());
    shifts.rescale(|_, code| code.max(0) >> 1);
    assert_eq!(shifts.after(rescales::merge_chains).kinds(), ["rescale"]);
    curved.rescale(|_, code| (127.0 * (code as f64 / 70.0).tanh()) as i64);
    assert_eq!(curved.after(rescales::merge_chains).kinds(), ["rescale", "rescale"]);
}

#[test]
fn a_value_times_a_function_of_itself_is_one_function() {
    let gate = |code: i64| (256.0 / (1.0 + (-code as f64 / 20.0).exp())) as i64 - 128;
    let mut chain = Chain::new(Shape::new(1, 128, 2), Range::signed(8));
    let gates = chain.rescale(|_, code| gate(code));
    let product = Operation::Combine(Combination::Product { zero_points: [3, -128] });
    chain.0.push("product", product, &[Graph::INPUT, gates]).unwrap();
    chain.rescale(|_, product| product >> 8);
    let fused = chain.after(functions::fuse);
    assert_eq!(fused.kinds(), ["rescale"]);
    let codes: Vec<i64> = (-128..128).collect();
    let silu = codes.iter().map(|&code| ((code - 3) * (gate(code) + 128)) >> 8);
    assert_eq!(Evaluator::of_graph(&fused.0).output(&codes), silu.collect::<Vec<_>>());
}

#[test]
fn two_functions_of_wide_sums_are_fused_but_not_the_sums_themselves() {
    let mut chain = Chain::new(Shape::new(8, 8, 2), Range::signed(30));
    let rising = chain.rescale(|_, sum| sum >> 26);
    let falling = Staircase::monotonic(Range::signed(30), |sum| -(sum >> 25)).unwrap();
    let falling = chain.0.push("falling", Operation::Rescale(vec![falling; 2]), &[Graph::INPUT]).unwrap();
    let sum = Operation::Add(vec![Term::Scaled(vec![3, 1]); 2]);
    chain.0.push("sum", sum, &[rising, falling]).unwrap();
    assert_eq!(chain.after(functions::fuse).kinds(), ["rescale"]);
    chain.0.push("max", Operation::Combine(Combination::Max), &[chain.0.last(), Graph::INPUT]).unwrap();
    assert_eq!(chain.after(functions::fuse).kinds(), ["rescale", "max"]);
}

#[test]
fn a_transposed_convolution_interleaves_codes_and_not_sums() {
    let mut chain = Chain::new(Shape::new(3, 4, 2), Range::unsigned(4));
    chain.transposed_conv([2, 2], &mut Rng::with_seed(1));
    chain.rescale(|channel, sum| sum >> (3 + channel));
    assert_eq!(chain.after(biases::fold_into_rescales).kinds()[4..], ["concat", "rescale", "depth_to_space", "resize"]);
}

#[test]
fn a_dead_channel_is_removed_from_its_maker_to_its_reader() {
    let mut chain = Chain::new(Shape::new(4, 4, 2), Range::unsigned(4));
    chain.conv([3, 2, 1, 1], 0, |place| place as i64 - 1);
    chain.rescale(|channel, sum| if channel == 1 { 7 } else { (sum / 8).clamp(0, 15) });
    chain.conv([3, 1, 3, 3], 7, |place| place as i64 % 3);
    chain.rescale(|_, sum| (sum / 9).clamp(0, 15));
    chain.conv([2, 3, 1, 1], 0, |place| place as i64 + 1);
    chain.rescale(|_, sum| sum / 3);
    let smaller = chain.after(channels::fold_constants).after(channels::zero_unused).after(channels::remove_unused);
    assert!(smaller.0.nodes().iter().all(|node| node.fact.shape.channels == 2));
}

#[test]
fn an_adds_terms_become_the_smallest_that_give_every_code() {
    let code_of = |sum: i64| (sum >> 24).clamp(0, 40);
    let factors = [3_355_501, -2_236_907];
    let mut chain = Chain::new(Shape::new(64, 64, 2), Range::signed(6));
    let swapped = chain.then(Operation::Rearrange(Rearrange::Channels(vec![1, 0])));
    let terms = factors.map(|factor| Term::Scaled(vec![factor; 2]));
    chain.0.push("add", Operation::Add(terms.to_vec()), &[Graph::INPUT, swapped]).unwrap();
    chain.rescale(|_, sum| code_of(sum));
    let narrowed = chain.after(terms::narrow).0;

    let pairs: Vec<[i64; 2]> = (-32..32).flat_map(|x| (-32..32).map(move |y| [x, y])).collect();
    let codes = |&[x, y]: &[i64; 2]| [[x, y], [y, x]].map(|[x, y]| code_of(factors[0] * x + factors[1] * y));
    assert_eq!(
        Evaluator::of_graph(&narrowed).output(pairs.as_flattened()),
        pairs.iter().flat_map(codes).collect::<Vec<_>>()
    );

    let keeps_order = |a: i64, b: i64| {
        let mut sums: Vec<(i64, i64)> = pairs.iter().map(|pair| (a * pair[0] + b * pair[1], codes(pair)[0])).collect();
        sums.sort_unstable();
        sums.windows(2).all(|two| two[0].1 == two[1].1 || two[0].0 < two[1].0 && two[0].1 < two[1].1)
    };
    let near = |a: i64| [0, 1].map(|more| [a, a * factors[1] / factors[0] - more]);
    let smallest = (1..).flat_map(near).find(|&[a, b]| keeps_order(a, b)).unwrap();
    assert_eq!(
        narrowed.nodes()[2].operation,
        Operation::Add(smallest.map(|factor| Term::Scaled(vec![factor; 2])).to_vec())
    );
}

#[test]
fn a_pad_becomes_the_padding_of_its_convolution() {
    let mut chain = Chain::new(Shape::new(4, 4, 2), Range::unsigned(4));
    chain.then(Operation::Rearrange(Rearrange::Pad { amounts: [0, 1, 2, 0], values: vec![3; 2] }));
    chain.conv([2, 2, 3, 3], 3, |place| place as i64);
    assert_eq!(chain.after(padding::fold_into_convs).kinds(), ["conv"]);
}

#[test]
fn an_order_of_channels_moves_into_the_convolution_behind_it_or_ahead_of_it() {
    let mut chain = Chain::new(Shape::new(4, 4, 3), Range::unsigned(4));
    chain.then(Operation::Rearrange(Rearrange::Channels(vec![2, 0, 1])));
    chain.conv([3, 3, 3, 3], 0, |place| place as i64);
    chain.rescale(|channel, sum| sum >> (4 + channel));
    chain.then(Operation::Rearrange(Rearrange::Channels(vec![1, 2, 0])));
    assert_eq!(chain.after(permutations::fold_into_convs).kinds(), ["conv", "rescale"]);
}

#[test]
fn a_max_pool_goes_to_the_cheaper_side_of_a_rescale() {
    let pooled_sums = |code_of: fn(usize, i64) -> i64| {
        let mut chain = Chain::new(Shape::new(8, 8, 16), Range::signed(20));
        chain.max_pool();
        chain.rescale(code_of);
        chain.after(pools::order).kinds()
    };
    assert_eq!(pooled_sums(|_, sum| (sum >> 8).clamp(0, 15)), ["rescale", "pool"]);
    assert_eq!(pooled_sums(|channel, sum| (sum + channel as i64).clamp(0, 65_000).isqrt()), ["pool", "rescale"]);
}
