//! Writes a design's keys in the order given, and collects its tensors.

use crate::input::npy;
use crate::model::Tensor;
use anyhow::Result;
use serde::Serialize;

#[derive(Default)]
pub(super) struct Writer {
    lines: Vec<String>,
    tensors: Vec<(String, Vec<u8>)>,
}

impl Writer {
    pub fn set(&mut self, key: &str, value: impl Serialize) -> Result<()> {
        self.lines.push(format!("{key} = {}", toml::Value::try_from(value)?));
        Ok(())
    }

    pub fn set_some(&mut self, key: &str, value: Option<impl Serialize>) -> Result<()> {
        value.map_or(Ok(()), |value| self.set(key, value))
    }

    /// Leaves out a key that has its default.
    pub fn set_unless<T: Serialize + PartialEq>(&mut self, key: &str, value: T, default: T) -> Result<()> {
        self.set_some(key, (value != default).then_some(value))
    }

    /// Stores a tensor in a file named after its key.
    pub fn tensor(&mut self, key: &str, tensor: &Tensor) -> Result<()> {
        let name = format!("{key}.npy");
        self.set(key, &name)?;
        self.tensors.push((name, npy::write_at_least(8, tensor)?));
        Ok(())
    }

    /// An inline table, left out if it is empty.
    pub fn table(&mut self, key: &str, inner: &Self) {
        if !inner.lines.is_empty() {
            self.lines.push(format!("{key} = {}", inner.inline()));
        }
    }

    /// A list of inline tables, one a line.
    pub fn tables(&mut self, key: &str, rows: &[Self]) {
        let rows: String = rows.iter().map(|row| format!("  {},\n", row.inline())).collect();
        self.lines.push(format!("{key} = [\n{rows}]"));
    }

    fn inline(&self) -> String {
        format!("{{ {} }}", self.lines.join(", "))
    }

    pub fn text(&self) -> String {
        self.lines.join("\n") + "\n"
    }

    /// The text under this name, and then the tensors.
    pub fn files(self, name: &str) -> Vec<(String, Vec<u8>)> {
        std::iter::once((name.into(), self.text().into())).chain(self.tensors).collect()
    }
}
