//! Runs of a small network.

use crate::Hardware;
use crate::model::network::{Boundary, Conv, Element, Graph, Layout, Network, Operation, Shape};
use crate::model::{Design, NetworkSpec, Range, Spec, Tensor};
use crate::run::frames::Frames;
use crate::run::job::{Job, Traffic};
use crate::run::simulate::{Engine, Subject};

/// Three stages that each multiply a value by their weight.
pub(super) fn chain(weights: [i64; 3]) -> Hardware {
    let mut graph = Graph::new("x", Shape::new(1, 4, 1), Range::new(0, 3)).unwrap();
    for (name, weight) in ["first", "second", "third"].into_iter().zip(weights) {
        let ty = "s3".parse().unwrap();
        let conv = Conv::new(ty, Tensor::new(vec![1; 4], vec![weight]).unwrap());
        graph.push(name, Operation::Conv(conv.into()), &[graph.last()]).unwrap();
    }
    let end = || Boundary::of_codes("codes", Element::Int32, Layout::channels_last(vec![1, 4, 1]));
    let last = graph.last();
    let mut spec = NetworkSpec::new(Network::single(graph, last, end(), end()).unwrap());
    spec.dsps = Some(3);
    Hardware::build(&Design::new("chain", Spec::Network(spec.into()))).unwrap()
}

#[test]
fn the_own_engine_finds_the_first_wrong_stage_in_a_later_frame() {
    let wrong = chain([2, 2, 3]);
    let right = chain([2, 3, 3]);
    let subject = Subject { built: wrong.layer().unwrap(), loaded: right.layer().unwrap() };
    let inputs = [Frames::of(&subject.built.inputs[0], &[vec![0; 4], vec![0, 0, 1, 3], vec![1; 4]]).unwrap()];
    let outputs = Frames::of_streams(&subject.built.outputs, 3).unwrap();
    let job = Job { inputs: &inputs, outputs: &outputs, traffic: Traffic::new(0.3, 0.3, 1), load: None };
    assert_eq!(
        subject.run(job, Engine::Own).unwrap().mismatch.unwrap().to_string(),
        "output frame 1 has 12 at [0, 2, 0], and plain integer arithmetic gives 18. \
         The first stage that differs is second: it gives 4 at [0, 2, 0], not 6"
    );
}
