//! The keys that say how a convolution is built. A conv layer, a network and each of its `nodes` have them.

use super::{Keys, Writer, multiplier};
use crate::model::NodeOptions;
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeMap;

const NODE_KEYS: &[&str] = &["name", "packing", "prefer", "algorithm", "weight_memory", "buffer_memory"];

pub(super) fn read(keys: &Keys) -> Result<NodeOptions> {
    let packing = keys.with("packing", |value| match value {
        toml::Value::Table(table) => super::read_packing(&Keys::new(table, keys.folder)),
        toml::Value::String(_) => super::load_packing(&keys.path(value)?, keys.folder),
        _ => bail!("write a multiplier's preset name or path in quotes, or a table of its keys"),
    })?;
    Ok(NodeOptions {
        packing,
        prefer: keys.word("prefer")?,
        algorithm: keys.word("algorithm")?,
        weight_memory: keys.word("weight_memory")?,
        buffer_memory: keys.word("buffer_memory")?,
    })
}

pub(super) fn write(options: &NodeOptions, out: &mut Writer) -> Result<()> {
    if let Some(packing) = &options.packing {
        let mut inner = Writer::default();
        multiplier::write(packing, &mut inner)?;
        out.table("packing", inner);
    }
    out.set_some("prefer", options.prefer)?;
    out.set_some("algorithm", options.algorithm)?;
    out.set_some("weight_memory", options.weight_memory)?;
    out.set_some("buffer_memory", options.buffer_memory)
}

/// The key `nodes`: a table for each node that has options of its own.
pub(super) fn read_nodes(keys: &Keys) -> Result<BTreeMap<String, NodeOptions>> {
    let nodes = keys.with("nodes", |value| {
        let mut nodes = BTreeMap::new();
        for table in value.as_array().context("write a list of tables, each under [[nodes]]")? {
            let keys = keys.inner(table, NODE_KEYS)?;
            let name: String = keys.need("name")?;
            ensure!(nodes.insert(name, read(&keys)?).is_none(), "{} stands there twice", keys.show("name"));
        }
        Ok(nodes)
    })?;
    Ok(nodes.unwrap_or_default())
}

pub(super) fn write_nodes(nodes: &BTreeMap<String, NodeOptions>, out: &mut Writer) -> Result<()> {
    let mut tables = Vec::new();
    for (name, options) in nodes {
        let mut table = Writer::default();
        table.set("name", name)?;
        write(options, &mut table)?;
        tables.push(table);
    }
    if !tables.is_empty() {
        out.tables("nodes", tables);
    }
    Ok(())
}
