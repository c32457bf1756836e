//! A packing in words and as JSON.

use crate::input;
use crate::model::{Correction, Spec};
use crate::packing::{Packing, proof};
use crate::report::table;
use anyhow::Result;
use serde_json::{Value, json};

/// Its layout, its estimates and its design file.
pub(super) fn figures(packing: &Packing) -> Result<Value> {
    let (cost, spec) = (packing.cost(), Spec::Multiplier(packing.spec()));
    Ok(json!({
        "kind": spec.kind(),
        "products": packing.products(),
        "a": packing.a_types(),
        "w": packing.w_types(),
        "a_offsets": packing.a.each(|slot| slot.offset),
        "w_offsets": packing.w.each(|slot| slot.offset),
        "product": packing.product,
        "correction": packing.correction,
        "dsps": packing.cascade,
        "latency": packing.latency(),
        "luts": cost.luts,
        "ffs": cost.ffs,
        "fabric_luts": packing.fabric_luts(),
        "design": input::block_toml(&spec)?,
    }))
}

/// What the checker has verified, as a table and as JSON.
pub(super) fn proof(packing: &Packing) -> Result<(String, Value)> {
    let claims = proof::check(packing)?;
    let row = |claim: &proof::Claim| {
        let bits = format!("{}:{}", claim.offset + claim.bits.saturating_sub(1), claim.offset);
        vec![
            claim.name.clone(),
            claim.holds.clone(),
            bits,
            claim.range.to_string(),
            claim.capacity.to_string(),
            claim.room.to_string(),
        ]
    };
    let title = match packing.correction {
        Correction::Exact => {
            "Proof, checked apart from the search: every value fits its bits, so none disturbs another."
        }
        _ => "The operands fit their ports.",
    };
    let rows = table(&["", "Holds", "Bits", "Range", "Capacity", "Room"], claims.iter().map(row));
    Ok((format!("{title}\n{rows}"), json!(claims)))
}

/// Paragraphs, with the design file last.
pub(super) fn page(parts: &[String], design: &str) -> String {
    let parts: Vec<&str> = parts.iter().map(|part| part.trim_end()).collect();
    format!("{}\n\nDesign file:\n{design}", parts.join("\n\n"))
}
