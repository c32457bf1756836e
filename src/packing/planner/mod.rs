//! Finds counts and offsets.

use super::layout::Layout;
use super::{Packing, Ports};
use crate::model::{MultiplierSpec, Offsets, Operands};
use anyhow::{Context, Result};

/// The packing for a spec without offsets.
pub(crate) fn choose(spec: &MultiplierSpec, ports: Ports) -> Result<Packing> {
    let types = |side: &Operands, count| match side {
        Operands::Any(kind) => vec![*kind; count],
        Operands::List(types) => types.clone(),
        Operands::Constants(_) => Vec::new(),
    };
    let &MultiplierSpec { product, correction, cascade, .. } = spec;
    let mut found = Vec::new();
    for (na, nw, stride) in (1..5).flat_map(|a| (1..5).flat_map(move |w| (1..24).map(move |s| (a, w, s)))) {
        let (a, w) = (types(&spec.a, na), types(&spec.w, nw));
        let offsets = Offsets::even(a.len(), w.len(), product, stride);
        let layout = Layout { a, w, offsets, product, correction, cascade, ports };
        layout.check_correction()?;
        found.extend(layout.try_pack());
    }
    found
        .into_iter()
        .min_by_key(|p| (p.cost().luts > 4 * p.products() as u32, !p.products(), p.cost()))
        .context("nothing fits")
}
