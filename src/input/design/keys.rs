//! Reads a table's keys so that every refusal names the key, the value and the rule.

use crate::input::{nearest, read_npy};
use crate::model::{OperandType, Tensor};
use anyhow::{Context, Result, anyhow, bail};
use serde::de::DeserializeOwned;
use std::path::{Path, PathBuf};
use toml::{Table, Value};

/// A table of a design file.
pub(super) struct Keys<'a> {
    table: &'a Table,
    /// What paths are relative to.
    pub folder: &'a Path,
}

impl<'a> Keys<'a> {
    pub fn new(table: &'a Table, folder: &'a Path) -> Self {
        Self { table, folder }
    }

    /// Refuses any key but these.
    pub fn allow(&self, known: &[&str]) -> Result<()> {
        match self.table.keys().find(|key| !known.contains(&key.as_str())) {
            Some(key) => {
                let hint = nearest(key, known.iter().copied());
                bail!("unknown key {}{hint}: the keys are {}", shorten(key), known.join(", "))
            }
            None => Ok(()),
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.table.contains_key(key)
    }

    /// `key = value`, as a refusal starts.
    pub fn show(&self, key: &str) -> String {
        self.table.get(key).map_or(key.into(), |value| format!("{key} = {}", shorten(&value.to_string())))
    }

    /// An optional key, read by a function.
    pub fn with<T>(&self, key: &str, read: impl FnOnce(&'a Value) -> Result<T>) -> Result<Option<T>> {
        self.table.get(key).map(read).transpose().with_context(|| self.show(key))
    }

    /// An optional key.
    pub fn get<T: FromValue>(&self, key: &str) -> Result<Option<T>> {
        self.with(key, T::from_value)
    }

    /// A key that must be there.
    pub fn need<T: FromValue>(&self, key: &str) -> Result<T> {
        self.get(key)?.with_context(|| missing(key))
    }

    /// One of an enum's words, in either case, or its default.
    pub fn word<T: DeserializeOwned + Default>(&self, key: &str) -> Result<T> {
        let read = |value| {
            Value::from(String::from_value(value)?.trim().to_lowercase()).try_into().map_err(
                |error: toml::de::Error| {
                    let words = error.message().rsplit_once("expected ").map_or(error.message(), |(_, words)| words);
                    anyhow!("write {}", words.replace('`', "\""))
                },
            )
        };
        Ok(self.with(key, read)?.unwrap_or_default())
    }

    /// The keys of a table within this one.
    pub fn inner(&self, value: &'a Value, known: &[&str]) -> Result<Self> {
        let table = value.as_table().with_context(|| format!("write a table with the keys {}", known.join(", ")))?;
        let keys = Self::new(table, self.folder);
        keys.allow(known)?;
        Ok(keys)
    }

    /// A path relative to the folder, with `\` taken as `/` unless a file has that very name.
    pub fn path(&self, value: &Value) -> Result<PathBuf> {
        let text = value.as_str().context("write a file's path, in quotes")?;
        if text.contains(['\t', '\n', '\r', '\x08', '\x0c']) && !self.folder.join(text).exists() {
            bail!("a \\ in double quotes starts an escape: write the path with / or in single quotes");
        }
        Ok(if self.folder.join(text).exists() { text.into() } else { text.replace('\\', "/").into() })
    }

    /// The `.npy` file that an optional key names, checked and converted by `read`.
    pub fn tensor<T>(&self, key: &str, read: impl FnOnce(Tensor) -> Result<T>) -> Result<Option<T>> {
        self.with(key, |value| read(read_npy(self.folder.join(self.path(value)?))?))
    }

    /// The file that `weights` names, with every value inside `w`.
    pub fn weights(&self, w: OperandType) -> Result<Tensor> {
        self.tensor("weights", |tensor| tensor.check_type(w).map(|()| tensor))?.with_context(|| missing("weights"))
    }
}

pub(super) fn missing(key: &str) -> String {
    format!("the key {key} is missing")
}

/// The start of a text, on one line.
pub(super) fn shorten(text: &str) -> String {
    const MOST: usize = 100;
    let start: String = text.chars().take(MOST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(MOST).is_some() { start + "..." } else { start }
}

/// What a key's value can be read as. An error states the rule alone.
pub(super) trait FromValue: Sized {
    fn from_value(value: &Value) -> Result<Self>;
}

impl FromValue for String {
    fn from_value(value: &Value) -> Result<Self> {
        value.as_str().map(Self::from).context("write text in quotes")
    }
}

impl FromValue for bool {
    fn from_value(value: &Value) -> Result<Self> {
        value.as_bool().context("write true or false, without quotes")
    }
}

impl FromValue for OperandType {
    fn from_value(value: &Value) -> Result<Self> {
        value.as_str().context("write one operand type, such as \"u4\" or \"s8\"")?.parse()
    }
}

impl FromValue for i64 {
    fn from_value(value: &Value) -> Result<Self> {
        match *value {
            Value::Integer(number) => Ok(number),
            Value::Float(real) if real.fract() == 0.0 && real.abs() < 2f64.powi(53) => Ok(real as Self),
            Value::String(_) => bail!("write a whole number, without quotes"),
            _ => bail!("write a whole number"),
        }
    }
}

fn unsigned<T: TryFrom<i64>>(value: &Value) -> Result<T> {
    let number = i64::from_value(value)?;
    T::try_from(number).map_err(|_| anyhow!(if number < 0 { "it cannot be negative" } else { "it is far too large" }))
}

impl FromValue for usize {
    fn from_value(value: &Value) -> Result<Self> {
        unsigned(value)
    }
}

impl FromValue for u32 {
    fn from_value(value: &Value) -> Result<Self> {
        unsigned(value)
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: &Value) -> Result<Self> {
        let entries = value.as_array().context("write a list, in square brackets")?.iter().enumerate();
        entries.map(|(at, entry)| T::from_value(entry).with_context(|| format!("at index {at}"))).collect()
    }
}

/// A list, or a single value as a list of one.
pub(super) fn one_or_more<T: FromValue>(value: &Value) -> Result<Vec<T>> {
    if value.is_array() { Vec::from_value(value) } else { Ok(vec![T::from_value(value)?]) }
}
