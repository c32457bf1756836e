//! Reloadable networks: other numbers give the same circuit, and their load gives their outputs.

use super::drawn::Drawing;
use super::{design, seeds};
use crate::model::network::{
    Combination, Conv, Evaluator, Graph, Network, Operation, Rearrange, Shape, Staircase, Term,
};
use crate::model::{NetworkSpec, Spec, Tensor};
use crate::run::frames::Frames;
use crate::run::job::Job;
use crate::run::simulate::{Engine, Subject};
use crate::{Hardware, Traffic};
use anyhow::Result;
use fastrand::Rng;

fn reloadable(spec: NetworkSpec) -> NetworkSpec {
    NetworkSpec { reloadable: true, ..spec }
}

/// The network with each operation changed. `change` also gets the graph so far, and the node's inputs.
fn changed(spec: &NetworkSpec, mut change: impl FnMut(&Graph, &[usize], &Operation) -> Operation) -> NetworkSpec {
    let mut graph = Graph::default();
    for node in spec.network.graph.nodes() {
        let operation = change(&graph, &node.inputs, &node.operation);
        graph.push(&node.name, operation, &node.inputs).unwrap();
    }
    NetworkSpec { network: Network { graph, ..spec.network.clone() }, ..spec.clone() }
}

fn any_code(graph: &Graph, inputs: &[usize], rng: &mut Rng) -> i64 {
    let codes = graph.fact(inputs[0]).range();
    rng.i128(codes.lo..=codes.hi) as i64
}

/// Other weights, other zero points, other factors, and staircases that rise or fall.
fn retrained(spec: &NetworkSpec, rng: &mut Rng) -> NetworkSpec {
    let mut outputs = spec.network.graph.nodes().iter().map(|node| node.fact.ty.range());
    changed(spec, |graph, inputs, operation| match (operation, outputs.next().unwrap()) {
        (Operation::Conv(conv), _) => {
            let weights = conv.weights.values().iter().map(|_| [-8, 7, rng.i64(-8..=7)][rng.usize(..3)]).collect();
            let weights = Tensor::new(conv.weights.shape().to_vec(), weights).unwrap();
            Operation::Conv(Conv { weights, pad_value: any_code(graph, inputs, rng), ..*conv.clone() }.into())
        }
        (Operation::Rearrange(Rearrange::Pad { amounts, values }), _) => {
            let values = values.iter().map(|_| any_code(graph, inputs, rng)).collect();
            Operation::Rearrange(Rearrange::Pad { amounts: *amounts, values })
        }
        (Operation::Add(terms), _) => {
            let channels = graph.fact(inputs[0]).shape.channels;
            Operation::Add(terms.iter().map(|_| Term::Scaled(vec![rng.i64(-99..=99); channels])).collect())
        }
        (Operation::Combine(Combination::Product { zero_points }), _) => {
            Operation::Combine(Combination::Product { zero_points: zero_points.map(|own| rng.i64(0..=own)) })
        }
        (Operation::Rescale(staircases), codes) => {
            let values = graph.fact(inputs[0]).range();
            let middle = values.lo.midpoint(values.hi) as f64;
            let slope = [-50.0, 70.0][rng.usize(..2)] / (1 + values.span()) as f64;
            let code_of = |value: i64| (((value as f64 - middle) * slope + 8.0) as i64).clamp(0, codes.hi as i64);
            let shared = Staircase::monotonic(values, code_of).unwrap();
            let follows_conv = matches!(graph.nodes()[inputs[0]].operation, Operation::Conv(_));
            let of_channel = |_| shared.after_adding(if follows_conv { rng.i64(-20..=20) } else { 0 });
            Operation::Rescale((0..staircases.len()).map(of_channel).collect())
        }
        (other, _) => other.clone(),
    })
}

/// Loads `new` into `built`, and returns the outputs for random frames with those of the new graph.
fn outputs_after_load(built: &Hardware, new: &NetworkSpec, rng: &mut Rng) -> Result<[Vec<Vec<i64>>; 2]> {
    let loaded = built.retrained(&Spec::Network(new.clone().into()))?;
    let subject = Subject { built: built.layer().unwrap(), loaded: loaded.layer().unwrap() };
    let mut drawn = |values: usize| (0..3).map(|_| (0..values).map(|_| rng.i64(0..=15)).collect()).collect();
    let frames: Vec<Vec<Vec<i64>>> = subject.built.inputs.iter().map(|format| drawn(format.values())).collect();
    let inputs = subject.built.inputs.iter().zip(&frames).map(|(format, frames)| Frames::of(format, frames));
    let inputs = inputs.collect::<Result<Vec<_>>>()?;
    let outputs = Frames::of_streams(&subject.built.outputs, 3)?;
    let traffic = Traffic::new(0.2, 0.2, rng.u64(..));
    subject
        .run(Job { inputs: &inputs, outputs: &outputs, traffic, load: subject.loaded.load.as_ref() }, Engine::Own)?;
    let model = Evaluator::new(&new.network);
    let got = |frame| Frames::load_each(&outputs, frame).unwrap().iter().flat_map(|own| own.to_vec()).collect();
    let expected = |frame: usize| model.outputs(&frames.iter().map(|own| &own[frame][..]).collect::<Vec<_>>()).concat();
    Ok([(0..3).map(got).collect(), (0..3).map(expected).collect()])
}

#[test]
fn a_load_reaches_every_stream_and_may_not_move_an_output() {
    for seed in 0..4 {
        let rng = &mut Rng::with_seed(seed);
        let spec = reloadable(Drawing::with_several_streams(seed));
        let built = Hardware::build(&design(&spec)).unwrap();
        let mut new = retrained(&spec, rng);
        let [got, expected] = outputs_after_load(&built, &new, rng).unwrap_or_else(|error| panic!("{seed}: {error:#}"));
        assert!(got == expected, "seed {seed}");

        new.network.outputs.rotate_left(1);
        let refusal = format!("{:#}", built.retrained(&Spec::Network(new.into())).err().unwrap());
        assert!(refusal.contains("the list of nodes that are outputs"), "{refusal}");
    }
}

#[test]
fn drawn_networks_power_up_with_their_own_numbers_and_load_others() {
    let mut changed_outputs = 0;
    let seeds: Vec<u64> = seeds();
    for &seed in &seeds {
        let rng = &mut Rng::with_seed(seed);
        let spec =
            reloadable(if seed.is_multiple_of(2) { Drawing::random(seed) } else { Drawing::of_blocks(seed / 2) });
        let has_numbers = |node: &crate::model::network::Node| matches!(node.operation.kind(), "conv" | "rescale");
        if !spec.network.graph.nodes().iter().any(has_numbers) {
            continue;
        }
        let built = Hardware::build(&design(&spec)).unwrap();
        let frame: Vec<i64> = (0..spec.network.input_fact(0).shape.values()).map(|_| rng.i64(0..=15)).collect();
        let own = Evaluator::new(&spec.network).output(&frame);
        assert_eq!(built.stream(std::slice::from_ref(&frame), &Traffic::default()).unwrap().frames[0], own, "{seed}");

        let new = retrained(&spec, rng);
        let [got, expected] = outputs_after_load(&built, &new, rng).unwrap_or_else(|error| panic!("{seed}: {error:#}"));
        assert_eq!(got, expected, "seed {seed}");
        changed_outputs += usize::from(Evaluator::new(&new.network).output(&frame) != own);
    }
    assert!(2 * changed_outputs > seeds.len(), "only {changed_outputs} loads changed an output");
}

#[test]
fn a_load_that_the_hardware_cannot_hold_is_refused_with_its_node() {
    let mut drawing = Drawing::new(Shape::new(4, 4, 2), 1);
    let main = drawing.conv(Graph::INPUT, 2, [3, 3], 1);
    let last = drawing.add(&[main, Graph::INPUT]);
    let spec = reloadable(drawing.finish(last, 4));
    let built = Hardware::build(&design(&spec)).unwrap();
    let refusal = |change: &dyn Fn(&Operation) -> Option<Operation>| {
        let new = changed(&spec, |_, _, operation| change(operation).unwrap_or_else(|| operation.clone()));
        format!("{:#}", built.retrained(&Spec::Network(new.into())).err().unwrap())
    };
    let of_conv = |change: fn(&mut Conv)| {
        refusal(&|operation| {
            let Operation::Conv(conv) = operation else { return None };
            let mut conv = conv.clone();
            change(&mut conv);
            Some(Operation::Conv(conv))
        })
    };
    assert!(of_conv(|conv| conv.pad_value = 16).contains("node conv: pad_value is"));
    let wider_weights = of_conv(|conv| {
        conv.w = "s5".parse().unwrap();
        conv.weights = Tensor::new(conv.weights.shape().to_vec(), vec![8; conv.weights.values().len()]).unwrap();
    });
    assert!(wider_weights.contains("node conv") && wider_weights.contains("s4"), "{wider_weights}");

    let in_place_of = |kind: &str, new: Operation| refusal(&|own| (own.kind() == kind).then(|| new.clone()));
    let far_apart = in_place_of("add", Operation::Add(vec![Term::Scaled(vec![1 << 50; 2]); 2]));
    assert!(far_apart.contains("node add: the scales of its inputs lie too far apart"), "{far_apart}");
    let wider_codes = in_place_of("rescale", Operation::Rescale(vec![Staircase::constant(16); 2]));
    assert!(wider_codes.contains("node rescale: it gives values in"), "{wider_codes}");
    let zigzag = Staircase::tabulated(crate::model::Range::signed(8), |value| value & 1).unwrap();
    let more_steps = in_place_of("rescale", Operation::Rescale(vec![zigzag; 2]));
    assert!(more_steps.contains("the hardware has 15 thresholds"), "{more_steps}");

    let fixed = Hardware::build(&design(&NetworkSpec { reloadable: false, ..spec.clone() })).unwrap();
    assert!(fixed.retrained(built.spec()).err().unwrap().to_string().contains("not built with reloadable"));
}
