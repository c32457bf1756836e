//! The keys of `kind = "adder"`.

use super::{Keys, Writer};
use crate::model::AdderSpec;
use anyhow::Result;

pub(super) const KEYS: &[&str] = &["widths", "guards", "correction", "accumulate"];

pub(super) fn read(keys: &Keys) -> Result<AdderSpec> {
    let mut spec = AdderSpec::new(keys.need("widths")?);
    spec.guards = keys.get("guards")?;
    spec.correction = keys.word("correction")?;
    spec.accumulate = keys.get("accumulate")?.unwrap_or(false);
    Ok(spec)
}

pub(super) fn write(spec: &AdderSpec, out: &mut Writer) -> Result<()> {
    out.set("widths", &spec.widths)?;
    out.set_some("guards", spec.guards.as_ref())?;
    out.set("correction", spec.correction)?;
    out.set_unless("accumulate", spec.accumulate, false)
}
