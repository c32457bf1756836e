//! A stored graph: the network's inputs and outputs, and a table for each node.
//!
//! Reading pushes each node onto a new graph, so a stored graph meets every check that a model's graph meets.

use super::node;
use crate::input::design::keys::Keys;
use crate::input::design::text;
use crate::input::design::writer::Writer;
use crate::model::network::{Boundary, Graph, Network, NodeId, Terminal};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::Path;

/// The graph's large tensors lie in files of their own.
const MAX_BYTES: u64 = 1 << 26;
const KEYS: &[&str] = &["input", "output", "notes", "nodes"];

pub(super) fn read(path: &Path) -> Result<Network> {
    let table = text::read_table(path, MAX_BYTES)?;
    read_keys(&Keys::new(&table, path.parent().unwrap_or(Path::new(""))))
}

/// The network in the text of a graph that names no other file.
pub(in crate::input) fn parse(text: &str) -> Result<Network> {
    read_keys(&Keys::new(&text::parse_table(text)?, Path::new("")))
}

fn read_keys(keys: &Keys) -> Result<Network> {
    keys.allow(KEYS)?;
    let tables = keys.need_with("nodes", |value| value.as_array().context("write a list of tables"))?;
    ensure!(!tables.is_empty(), "nodes = []: the first node is an input");
    let mut graph = Graph::default();
    for (number, table) in tables.iter().enumerate() {
        push(&mut graph, keys, table).with_context(|| format!("nodes[{number}]"))?;
    }
    let inputs = terminals(keys, "input", Graph::INPUT)?;
    let outputs = terminals(keys, "output", graph.last())?;
    let mut network = Network::new(graph, inputs, outputs)?;
    network.notes = keys.get("notes")?.unwrap_or_default();
    Ok(network)
}

/// Adds the node in `table`.
fn push<'a>(graph: &mut Graph, keys: &Keys<'a>, table: &'a toml::Value) -> Result<NodeId> {
    let keys = Keys::new(table.as_table().context("write a table")?, keys.folder);
    let name: String = keys.need("name")?;
    let inputs: Vec<usize> = keys.get("inputs")?.unwrap_or_default();
    let node = graph.push(&name, node::read(&keys)?, &inputs)?;
    keys.parsed("family")?.map(|family| graph.declare(node, family)).transpose()?;
    Ok(node)
}

/// The table of an input or an output.
#[derive(Serialize, Deserialize)]
struct Stored {
    node: Option<NodeId>,
    #[serde(flatten)]
    boundary: Boundary,
}

/// The one table or the list of tables under `key`. One without the key `node` means the node `unnamed`.
fn terminals(keys: &Keys, key: &str, unnamed: NodeId) -> Result<Vec<Terminal>> {
    let is_list = keys.need_with(key, |value| Ok(value.is_array()))?;
    let tables: Vec<Stored> = if is_list { keys.need_parsed(key)? } else { vec![keys.need_parsed(key)?] };
    Ok(tables
        .into_iter()
        .map(|Stored { node, boundary }| Terminal { node: node.unwrap_or(unnamed), boundary })
        .collect())
}

pub(super) fn write(network: &Network) -> Result<Writer> {
    let mut out = Writer::default();
    for (key, terminals) in [("input", &network.inputs), ("output", &network.outputs)] {
        let stored = |terminal: &Terminal| Stored { node: Some(terminal.node), boundary: terminal.boundary.clone() };
        out.set(key, terminals.iter().map(stored).collect::<Vec<_>>())?;
    }
    out.set_unless("notes", &network.notes[..], &[])?;
    let nodes = network.graph.nodes().iter().enumerate();
    out.tables("nodes", nodes.map(|(number, node)| node::write(number, node)).collect::<Result<_>>()?);
    Ok(out)
}
