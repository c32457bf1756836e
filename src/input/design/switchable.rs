//! The keys of `kind = "switchable"`.

use super::keys::missing;
use super::{Keys, Writer};
use crate::model::{Mode, SwitchableSpec};
use anyhow::{Context, Result};

pub(super) const KEYS: &[&str] = &["modes"];

pub(super) fn read(keys: &Keys) -> Result<SwitchableSpec> {
    let tables = keys.with("modes", |value| value.as_array().context("write a list of tables, each with a and w"))?;
    let mode = |value| {
        let keys = keys.inner(value, &["a", "w"])?;
        anyhow::Ok(Mode::new(keys.need("a")?, keys.need("w")?))
    };
    let tables = tables.with_context(|| missing("modes"))?.iter().enumerate();
    let modes = tables.map(|(number, value)| mode(value).with_context(|| format!("modes[{number}]")));
    Ok(SwitchableSpec::new(modes.collect::<Result<_>>()?))
}

pub(super) fn write(spec: &SwitchableSpec, out: &mut Writer) -> Result<()> {
    let row = |mode: &Mode| {
        let mut row = Writer::default();
        row.set("a", &mode.a)?;
        row.set("w", &mode.w)?;
        Ok(row)
    };
    out.tables("modes", &spec.modes.iter().map(row).collect::<Result<Vec<_>>>()?);
    Ok(())
}
