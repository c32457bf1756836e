//! A bit layout as data, for the terminal and for SVG.

use serde::Serialize;

/// What lies where in the ports and the result of one DSP.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Diagram {
    pub title: String,
    pub rows: Vec<Row>,
}

/// One port, or P. Bits in no field are padding. Fields may overlap, and are drawn so.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Row {
    pub name: String,
    pub width: u32,
    pub fields: Vec<Field>,
}

/// Neighbouring bits of a row that have one purpose.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Field {
    /// Short, as `a0` or `r3`; it may be empty.
    pub label: String,
    /// The lowest bit.
    pub lo: u32,
    pub width: u32,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Role {
    /// An operand or a result.
    Value,
    /// A sign bit or its copies.
    Sign,
    /// Bits that come from the fabric or from a constant to put a lane right.
    Correction,
    /// A guard bit, or a lane's room for accumulation.
    Guard,
}

impl Row {
    pub fn new(name: &str, width: u32, fields: impl IntoIterator<Item = Field>) -> Self {
        Self { name: name.into(), width, fields: fields.into_iter().filter(|field| field.width > 0).collect() }
    }
}

impl Field {
    pub fn new(label: impl Into<String>, lo: u32, width: u32, role: Role) -> Self {
        Self { label: label.into(), lo, width, role }
    }

    /// The bit above the field.
    pub fn end(&self) -> u32 {
        self.lo + self.width
    }
}
