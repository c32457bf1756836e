use super::{Plan, RearrangeStage};
use crate::layers::bench::{self, Built, Node};
use crate::layers::stage::Stage;
use crate::model::Range;
use crate::model::network::{Mirror, Operation, Rearrange, Shape};
use fastrand::Rng;

fn node(operation: &Rearrange, shape: Shape, range: Range, rng: &mut Rng) -> (Node, RearrangeStage) {
    let node = Node::of(Operation::Rearrange(operation.clone()), shape, range, rng).unwrap();
    let stage = node.stage(|job| RearrangeStage::new(operation, job));
    (node, stage)
}

/// The sources of a nearest resize from `from` positions to `to`.
fn nearest(from: usize, to: usize) -> Vec<usize> {
    (0..to).map(|position| (2 * position + 1) * from / (2 * to)).collect()
}

fn drawn(seed: u64) -> Built {
    let rng = &mut Rng::with_seed(seed);
    let mut shape = Shape::new(rng.usize(1..=5), rng.usize(1..=7), rng.usize(1..=6));
    let size = rng.usize(1..=3);
    let operation = match seed % 7 {
        0 => Rearrange::Resize {
            rows: nearest(shape.height, rng.usize(1..=9)),
            columns: nearest(shape.width, if seed.is_multiple_of(5) { 70 } else { rng.usize(1..=12) }),
        },
        1 => {
            shape.channels *= size * size;
            Rearrange::DepthToSpace { size }
        }
        2 => {
            shape = Shape::new(shape.height * size, shape.width * size, shape.channels);
            Rearrange::SpaceToDepth { size }
        }
        3 => Rearrange::Pad {
            amounts: std::array::from_fn(|_| rng.usize(..3)),
            values: (0..shape.channels).map(|_| rng.i64(-2..=2)).collect(),
        },
        4 => {
            let runs: Vec<usize> = (0..rng.usize(1..=7)).map(|_| rng.usize(..shape.channels)).collect();
            shape.channels *= size;
            Rearrange::Channels(runs.into_iter().flat_map(|run| run * size..(run + 1) * size).collect())
        }
        _ => {
            let mut axes = [0, 1, 2];
            rng.shuffle(&mut axes);
            Rearrange::Transpose { axes }
        }
    };
    println!("seed {seed}: {operation:?}");
    let (node, stage) = node(&operation, shape, bench::drawn_range(rng), rng);
    // A resize that grows one axis and shrinks the other cannot keep both of its sides busy.
    let is_mixed_resize = matches!(operation, Rearrange::Resize { .. })
        && (node.output.shape.height < shape.height) != (node.output.shape.width < shape.width);
    if matches!(operation, Rearrange::Transpose { axes } if axes != [1, 0, 2]) {
        assert_eq!(node.fastest(&stage), shape.pixels().max(node.output.shape.pixels()) as u64);
    } else if !is_mixed_resize {
        let row_words = node.output.shape.width.div_ceil(32);
        assert_eq!(node.fastest(&stage), shape.height.max(node.output.shape.height * row_words) as u64);
    }
    node.check(&stage, rng)
}

#[test]
fn drawn_rearrangements_keep_their_contract() {
    for seed in 0..280 {
        drawn(seed);
    }
}

/// Frames that take three pages of UltraRAM.
fn in_pages() -> Built {
    let rng = &mut Rng::with_seed(1);
    let (node, stage) = node(&Rearrange::Transpose { axes: [1, 0, 2] }, Shape::new(3, 4, 512), Range::signed(8), rng);
    node.check_plan(&stage, &Plan::FieldsInUltraRam(1), rng)
}

#[test]
fn a_frame_passes_through_pages_of_ultra_ram() {
    assert_eq!(bench::Estimated::from(in_pages()).estimate.urams, 3.0);
}

/// Some of `size` positions, in order.
fn drawn_pick(size: usize, rng: &mut Rng) -> Vec<usize> {
    (rng.usize(..size)..size).step_by(rng.usize(1..=3)).take(rng.usize(1..=size)).collect()
}

fn drawn_crop(seed: u64) -> Built {
    let rng = &mut Rng::with_seed(seed);
    let mut shape = Shape::new(rng.usize(1..=5), rng.usize(1..=7), rng.usize(1..=8));
    let operation = if rng.bool() {
        Rearrange::Resize { rows: drawn_pick(shape.height, rng), columns: drawn_pick(shape.width, rng) }
    } else {
        let size = rng.usize(1..=3);
        let runs = drawn_pick(shape.channels, rng);
        shape.channels *= size;
        Rearrange::Channels(runs.into_iter().flat_map(|run| run * size..(run + 1) * size).collect())
    };
    println!("seed {seed}: {operation:?}");
    let (node, stage) = node(&operation, shape, bench::drawn_range(rng), rng);
    assert_eq!(node.fastest(&stage), shape.height as u64);
    for plan in stage.plans() {
        assert!(!stage.build(&plan).unwrap().circuit.verilog("crop").unwrap().contains("sections"), "{plan:?}");
    }
    node.check(&stage, rng)
}

#[test]
fn drawn_crops_keep_their_contract_and_store_nothing() {
    for seed in 0..80 {
        drawn_crop(seed);
    }
}

/// A mirrored border, a broadcast, or rows and columns in any order.
fn drawn_repetition(seed: u64) -> Built {
    let rng = &mut Rng::with_seed(seed);
    let mut shape = Shape::new(rng.usize(1..=6), rng.usize(1..=7), rng.usize(1..=4));
    let mirror = [Mirror::Reflect, Mirror::Symmetric][rng.usize(..2)];
    let operation = match seed % 4 {
        0 => Rearrange::mirrored(shape, [0; 4].map(|_| rng.usize(..4)), mirror).unwrap(),
        1 => Rearrange::mirrored(shape, [0, rng.usize(..4), 0, rng.usize(..4)], mirror).unwrap(),
        2 => {
            shape.channels = 1;
            Rearrange::Channels(vec![0; rng.usize(2..=9)])
        }
        _ => {
            let [rows, columns] = shape.size().map(|size| (0..rng.usize(1..=8)).map(|_| rng.usize(..size)).collect());
            Rearrange::Resize { rows, columns }
        }
    };
    println!("seed {seed}: {operation:?}");
    let (node, stage) = node(&operation, shape, bench::drawn_range(rng), rng);
    if seed % 4 < 3 {
        assert_eq!(node.fastest(&stage), node.output.shape.height as u64);
    }
    node.check(&stage, rng)
}

#[test]
fn drawn_repetitions_keep_their_contract() {
    for seed in 0..120 {
        drawn_repetition(seed);
    }
}

#[test]
fn a_mirrored_border_of_one_long_row_stores_a_few_pixels() {
    let shape = Shape::new(1, 4096, 16);
    let operation = Rearrange::mirrored(shape, [0, 3, 0, 3], Mirror::Reflect).unwrap();
    let (_, stage) = node(&operation, shape, Range::signed(8), &mut Rng::with_seed(1));
    // The row would fill 15 block RAMs. With bundles, the lists of the columns' places may take one or two.
    for plan in stage.plans() {
        let most = if matches!(plan, Plan::Bundles(_)) { 2.0 } else { 0.0 };
        assert!(stage.terms(&plan).unwrap().resources.brams <= most, "{plan:?}: {:?}", stage.terms(&plan));
    }
}

#[test]
fn a_plan_of_another_node_is_refused() {
    let operation = Rearrange::DepthToSpace { size: 2 };
    let (_, stage) = node(&operation, Shape::new(2, 2, 12), Range::signed(8), &mut Rng::with_seed(1));
    for plan in
        [Plan::Pixel, Plan::Blocks(4), Plan::Picked(1), Plan::FieldsByPixel(1), Plan::Fields(0), Plan::Fields(4)]
    {
        assert!(stage.build(&plan).unwrap_err().to_string().contains("is not a plan for depth to space"));
    }
}

#[test]
#[ignore = "needs Icarus and Verilator"]
fn drawn_rearrangements_are_clean_outside() {
    let cases = (0..28).map(drawn).chain((0..6).map(drawn_crop)).chain((0..8).map(drawn_repetition));
    bench::assert_clean_outside(&cases.collect::<Vec<_>>());
}

/// Cases for yosys.
pub(in crate::layers) fn estimated() -> Vec<Built> {
    let built = |operation: Rearrange, shape, plan| {
        let (node, stage) = node(&operation, shape, Range::unsigned(8), &mut Rng::with_seed(1));
        node.build(&stage, &plan)
    };
    let doubling = Rearrange::Resize { rows: nearest(8, 16), columns: nearest(128, 256) };
    let mirrored = Rearrange::mirrored(Shape::new(16, 64, 16), [3; 4], Mirror::Reflect).unwrap();
    vec![
        built(Rearrange::DepthToSpace { size: 3 }, Shape::new(4, 128, 27), Plan::Fields(3)),
        built(doubling, Shape::new(8, 128, 32), Plan::Fields(4)),
        built(
            Rearrange::Pad { amounts: [1, 2, 3, 4], values: vec![128; 16] },
            Shape::new(20, 100, 16),
            Plan::Fields(4),
        ),
        built(Rearrange::Transpose { axes: [2, 0, 1] }, Shape::new(4, 6, 12), Plan::Fields(2)),
        built(Rearrange::crop(2..18, 3..97), Shape::new(20, 100, 16), Plan::Picked(4)),
        built(mirrored, Shape::new(16, 64, 16), Plan::Fields(4)),
        built(Rearrange::Pad { amounts: [1; 4], values: vec![128; 3] }, Shape::new(8, 30, 3), Plan::Bundles([4, 4])),
        in_pages(),
    ]
}
