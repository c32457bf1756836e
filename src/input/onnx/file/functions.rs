//! Puts the body of a model's local function in the place of each node that calls it.

use super::node::Node;
use crate::input::onnx::proto::{self, Attribute, Function};
use anyhow::{Result, ensure};
use prost::Message;
use std::collections::HashMap;

/// The most calls within calls. A function that calls itself ends here.
const MAX_DEPTH: usize = 32;
/// The most nodes that calls may add, and the most bytes in them.
const MAX_NODES: usize = 1 << 17;
const MAX_BYTES: usize = 1 << 26;

struct Inliner<'a> {
    /// By domain, name and overload.
    functions: HashMap<[&'a str; 3], &'a Function>,
    nodes: Vec<proto::Node>,
    calls: usize,
    added_nodes: usize,
    added_bytes: usize,
}

/// The nodes without a call of any of `functions`. An operator that is known by its name stays as it is.
pub(super) fn inlined(nodes: Vec<proto::Node>, functions: &[Function]) -> Result<Vec<proto::Node>> {
    let unknown = functions.iter().filter(|function| !Node::is_built_in(&function.domain));
    let functions =
        unknown.map(|function| ([&*function.domain, &function.name, &function.overload], function)).collect();
    let mut inliner = Inliner { functions, nodes: Vec::new(), calls: 0, added_nodes: 0, added_bytes: 0 };
    nodes.into_iter().try_for_each(|node| inliner.push(node, 0))?;
    Ok(inliner.nodes)
}

impl Inliner<'_> {
    fn push(&mut self, call: proto::Node, depth: usize) -> Result<()> {
        let Some(function) = self.function_of(&call) else {
            self.nodes.push(call);
            return Ok(());
        };
        ensure!(
            depth < MAX_DEPTH,
            "the function {} is past the limit of {MAX_DEPTH} calls within calls",
            function.name
        );
        self.calls += 1;
        let scope = if call.name.is_empty() { &function.name } else { &call.name };
        // An input that the call leaves out is left out in the body too.
        let inputs = function.input.iter().zip(call.input.iter().map(String::as_str).chain(std::iter::repeat("")));
        let outputs = function.output.iter().zip(call.output.iter().map(String::as_str));
        let given: HashMap<&String, &str> = inputs.chain(outputs.filter(|(_, tensor)| !tensor.is_empty())).collect();
        let prefix = format!("{scope}_{}", self.calls);
        let renamed = |tensor: &String| match given.get(tensor) {
            Some(&outer) => outer.to_owned(),
            None if tensor.is_empty() => String::new(),
            None => format!("{prefix}/{tensor}"),
        };
        for inner in &function.node {
            let own_name = if inner.name.is_empty() { &inner.op_type } else { &inner.name };
            let mut node = proto::Node {
                name: format!("{scope}/{own_name}"),
                op_type: inner.op_type.clone(),
                domain: inner.domain.clone(),
                overload: inner.overload.clone(),
                ..proto::Node::default()
            };
            for (tensors, own) in [(&mut node.input, &inner.input), (&mut node.output, &inner.output)] {
                for tensor in own.iter().map(renamed) {
                    self.spend(tensor.len() + size_of::<String>())?;
                    tensors.push(tensor);
                }
            }
            for attribute in inner.attribute.iter().filter_map(|attribute| resolved(attribute, &call, function)) {
                self.spend(attribute.encoded_len() + size_of::<Attribute>())?;
                node.attribute.push(attribute);
            }
            self.spend(node.name.len() + node.op_type.len() + node.domain.len() + node.overload.len())?;
            self.added_nodes += 1;
            ensure!(self.added_nodes <= MAX_NODES, "its functions add nodes past the limit of {MAX_NODES}");
            self.push(node, depth + 1)?;
        }
        Ok(())
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.added_bytes += bytes;
        ensure!(self.added_bytes <= MAX_BYTES, "its functions add nodes past the limit of {MAX_BYTES} bytes");
        Ok(())
    }
}

impl<'a> Inliner<'a> {
    fn function_of(&self, node: &proto::Node) -> Option<&'a Function> {
        let functions: &HashMap<[&str; 3], &'a Function> = &self.functions;
        functions.get(&[&*node.domain, &node.op_type, &node.overload]).copied()
    }
}

/// An attribute in a function's body. One that refers to the call's has that value, or the function's default, or none.
fn resolved(attribute: &Attribute, call: &proto::Node, function: &Function) -> Option<Attribute> {
    if attribute.ref_attr_name.is_empty() {
        return Some(attribute.clone());
    }
    let mut offered =
        call.attribute.iter().take(Node::MAX_LIST).chain(function.attribute_proto.iter().take(Node::MAX_LIST));
    let value = offered.find(|given| given.name == attribute.ref_attr_name)?;
    Some(Attribute { name: attribute.name.clone(), ..value.clone() })
}
