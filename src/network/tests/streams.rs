//! What several inputs and outputs cost.

use super::drawn::Drawing;
use super::{build, measured_cycles, plan};
use crate::model::network::{Graph, Shape};

#[test]
fn an_input_that_joins_late_waits_outside_and_not_in_a_buffer() {
    let shape = Shape::new(14, 12, 4);
    let buffered_words = |is_skip: bool| {
        let mut drawing = Drawing::new(shape, 1);
        let main = (0..3).fold(Graph::INPUT, |node, _| drawing.conv(node, 4, [5, 3], 1));
        let other = if is_skip { Graph::INPUT } else { drawing.input(shape) };
        let last = drawing.add(&[main, other]);
        let spec = drawing.finish(last, 12);
        let plan = plan(&spec).unwrap();
        let layer = build(&spec, &plan).unwrap();
        assert!(measured_cycles(&spec, &plan).unwrap() <= 1.02 * layer.cycles as f64);
        layer.stages.unwrap().all.iter().find(|stage| stage.kind == "add").unwrap().buffers[1]
    };
    let of_skip = buffered_words(true);
    let of_input = buffered_words(false);
    assert!(4 * of_input < of_skip, "{of_input} words, and {of_skip} for a skip");
}
