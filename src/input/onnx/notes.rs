//! Tells the user what the model does around a layer that the hardware does not.

use super::graph::Graph;
use super::node::Node;
use super::operands::Activations;
use super::tail::Tail;

/// `coded` says whether the layer gives a quantiser's codes rather than sums.
pub(super) fn notes(graph: &Graph, layer: &Node, input: &Activations, tail: &Tail, coded: bool) -> Vec<String> {
    let mut notes = Vec::new();
    let between: Vec<String> =
        input.between.iter().filter(|node| !node.keeps_values()).map(|n| n.to_string()).collect();
    if let Some(source) = input.source.filter(|_| !between.is_empty()) {
        notes.push(format!("{layer} takes the codes of {source} after {}: apply that first", between.join(", ")));
    }
    if !coded {
        notes.extend(sums(layer, tail));
    } else if let Some(end) = tail.end.as_ref().filter(|end| !std::ptr::eq(end.node, layer)) {
        let inner = tail.nodes.iter().take_while(|&&node| !std::ptr::eq(node, end.node));
        for tensor in [&layer].into_iter().chain(inner).map(|node| node.output()).filter(|t| graph.is_output(t)) {
            notes.push(format!("{layer} gives the codes of {}, not the model's output {tensor:?} before it", end.node));
        }
    }
    notes
}

/// What is left to do with a layer's sums, unless they are the model's output as they are.
fn sums(layer: &Node, tail: &Tail) -> Option<String> {
    let scale = match tail.scale[..] {
        [first, ..] if tail.scale.iter().all(|&scale| scale == first) => {
            (first != 1.0).then(|| format!("the scale {:e}", first as f32))
        }
        _ => Some("each channel's scale (`dsppack inspect --json` lists them as sum_scale)".into()),
    };
    let end = tail.end.as_ref().map(|end| {
        if std::ptr::eq(end.node, layer) { "its output's scale and zero point".into() } else { end.node.to_string() }
    });
    let left: Vec<String> =
        scale.into_iter().chain(tail.steps.iter().map(|step| step.name.clone())).chain(end).collect();
    if left.is_empty() && tail.obstacle.is_none() {
        return None;
    }
    let why = match (&tail.obstacle, &tail.end) {
        (Some(obstacle), _) => format!(": {obstacle}"),
        (None, None) => ": no quantiser follows".into(),
        (None, Some(_)) => String::new(),
    };
    let left =
        if left.is_empty() { String::new() } else { format!(". Left for you to apply: {}", left.join(", then ")) };
    Some(format!("{layer} gives integer sums{why}{left}"))
}
