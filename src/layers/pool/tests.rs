use super::{Plan, PoolStage};
use crate::layers::bench::{self, Built, Node};
use crate::layers::stage::{Job, Stage};
use crate::model::Range;
use crate::model::network::{Operation, Pool, Reduction, Shape};
use fastrand::Rng;

const MEAN: Reduction = Reduction::Mean { pad_value: None };

/// A square window with equal padding all round.
fn square(reduction: Reduction, input: Shape, window: usize, stride: usize, padding: usize) -> Pool {
    let output = [input.height, input.width].map(|size| (size + 2 * padding - window) / stride + 1);
    Pool { reduction, window: [window; 2], stride: [stride; 2], padding: [padding; 4], output }
}

fn node(pool: &Pool, shape: Shape, range: Range, rng: &mut Rng) -> Option<(Node, PoolStage)> {
    let node = Node::of(Operation::Pool(pool.clone()), shape, range, rng)?;
    let stage = node.stage(|job| PoolStage::new(pool, job));
    Some((node, stage))
}

/// Checks a drawn pool, unless the graph refuses it.
fn drawn(seed: u64) -> Option<Built> {
    let rng = &mut Rng::with_seed(seed);
    let mut shape = Shape::new(rng.usize(1..=7), rng.usize(1..=9), rng.usize(1..=5));
    if seed.is_multiple_of(16) {
        shape = Shape::new(rng.usize(1..=2), rng.usize(65..=100), 1);
    }
    let range = bench::drawn_range(rng);
    let reduction = [Reduction::Max, MEAN, Reduction::Mean { pad_value: Some(rng.i64(-3..=3)) }][rng.usize(..3)];
    let mut pool = Pool::global(reduction, shape);
    for axis in (0..2).filter(|_| !seed.is_multiple_of(9)) {
        let window = rng.usize(1..=if seed.is_multiple_of(32) { 24 } else { 5 });
        pool.window[axis] = window;
        pool.stride[axis] = if rng.bool() { 1 } else { rng.usize(1..=4) };
        pool.padding[axis] = rng.usize(..window);
        pool.padding[axis + 2] = rng.usize(..window);
        let travel = (pool.padding[axis] + shape.axes()[axis] + pool.padding[axis + 2]).checked_sub(window)?;
        let is_ceil_mode = rng.bool();
        pool.output[axis] =
            1 + if is_ceil_mode { travel.div_ceil(pool.stride[axis]) } else { travel / pool.stride[axis] };
    }
    let (node, stage) = node(&pool, shape, range, rng)?;
    println!("seed {seed}: {pool:?}");
    Some(node.check(&stage, rng))
}

#[test]
fn drawn_pools_keep_their_contract() {
    assert!((0..300).filter_map(drawn).count() > 200);
}

#[test]
fn the_usual_pools_take_a_pixel_a_cycle_or_a_bundle() {
    let shape = Shape::new(13, 14, 6);
    for (window, stride, padding) in [(2, 2, 0), (3, 2, 1), (3, 1, 1), (5, 1, 2), (13, 1, 6), (2, 3, 0)] {
        for reduction in [Reduction::Max, MEAN] {
            let pool = square(reduction, shape, window, stride, padding);
            let (node, stage) = node(&pool, shape, Range::signed(8), &mut Rng::with_seed(1)).unwrap();
            assert_eq!(stage.terms(&Plan { fields: 6 }).unwrap().cycles, 13 * 14, "{pool:?}");
            assert_eq!(node.fastest(&stage), 13, "{pool:?}");
        }
    }
}

#[test]
fn a_plan_or_a_window_past_the_limits_is_refused() {
    let rng = &mut Rng::with_seed(1);
    let shape = Shape::new(2, 2, 3);
    let (_, stage) = node(&Pool::global(MEAN, shape), shape, Range::signed(8), rng).unwrap();
    for fields in [0, 4] {
        assert!(stage.build(&Plan { fields }).unwrap_err().to_string().contains("a word has 1 to 3"));
    }

    let pool = Pool { reduction: MEAN, window: [1, 1100], stride: [1, 1], padding: [0; 4], output: [1, 1101] };
    let node = Node::of(Operation::Pool(pool.clone()), Shape::new(1, 2200, 1), Range::signed(2), rng).unwrap();
    let refusal = node.stage(|job: Job| Ok(PoolStage::new(&pool, job).err())).unwrap();
    assert!(refusal.to_string().contains("1099 windows overlap, past the limit of 1024"), "{refusal}");
}

#[test]
#[ignore = "needs Icarus and Verilator"]
fn drawn_pools_are_clean_outside() {
    bench::assert_clean_outside(&(0..24).filter_map(drawn).collect::<Vec<_>>());
}

/// Cases for yosys.
pub(in crate::layers) fn estimated() -> Vec<Built> {
    let built = |pool: &dyn Fn(Shape) -> Pool, shape, range, fields| {
        let (node, stage) = node(&pool(shape), shape, range, &mut Rng::with_seed(1)).unwrap();
        node.build(&stage, &Plan { fields })
    };
    vec![
        built(&|shape| square(Reduction::Max, shape, 2, 2, 0), Shape::new(4, 320, 16), Range::unsigned(4), 8),
        built(&|shape| square(Reduction::Max, shape, 3, 2, 1), Shape::new(28, 28, 32), Range::signed(8), 1),
        built(&|shape| square(Reduction::Max, shape, 5, 1, 2), Shape::new(10, 10, 128), Range::signed(8), 1),
        built(&|shape| Pool::global(MEAN, shape), Shape::new(25, 5, 64), Range::signed(8), 1),
        built(&|shape| square(MEAN, shape, 3, 1, 1), Shape::new(7, 7, 8), Range::unsigned(8), 1),
        built(&|shape| square(Reduction::Max, shape, 3, 2, 1), Shape::new(4, 40, 3), Range::unsigned(8), 12),
    ]
}
