//! An operator with its inputs and attributes.

use super::proto::{self, Attribute};
use anyhow::{Context, Result, bail, ensure};
use std::fmt;

const QONNX_DOMAINS: [&str; 3] = ["qonnx.custom_op.general", "onnx.brevitas", "finn.custom_op.general"];
const MOVES: &str = "DepthToSpace Expand Flatten Gather GlobalMaxPool Identity MaxPool ReduceMax Reshape Slice \
    SpaceToDepth Split Squeeze Tile Transpose Unsqueeze";

pub(super) struct Node {
    /// No other node has it.
    pub name: String,
    /// The operator, behind its domain unless that is ONNX's, QONNX's or onnxruntime's.
    pub op: String,
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
    pub attributes: Vec<Attribute>,
}

impl Node {
    pub fn new(node: proto::Node, name: String) -> Self {
        let proto::Node { input: inputs, output: outputs, op_type, attribute: attributes, domain, .. } = node;
        let known = ["", "ai.onnx", "com.microsoft"].iter().chain(&QONNX_DOMAINS).any(|known| *known == domain);
        let op = if known { op_type } else { format!("{domain}.{op_type}") };
        Self { name, op, inputs, outputs, attributes }
    }

    pub fn is(&self, op: &str) -> bool {
        self.op == op
    }

    /// Whether it gives its first input as it is: a cast to float or double changes no quantised value.
    pub fn keeps_values(&self) -> bool {
        match self.op.as_str() {
            "Identity" => self.attributes.is_empty(),
            // A third input may switch training on.
            "Dropout" => self.optional(2).is_none() && self.allow(&["ratio", "seed"]).is_ok(),
            "Cast" => matches!(self.int("to", 0), Ok(1 | 11)) && self.allow(&["to", "saturate", "round_mode"]).is_ok(),
            _ => false,
        }
    }

    /// Whether it only picks and rearranges the values of its first input, so that codes stay codes.
    pub fn moves_values(&self) -> bool {
        match self.op.as_str() {
            "Resize" | "Upsample" => {
                self.text("mode", "nearest").is_ok_and(|mode| mode == "nearest")
                    && self.text("coordinate_transformation_mode", "").is_ok_and(|mode| mode != "tf_crop_and_resize")
            }
            op => MOVES.split_whitespace().any(|moves| moves == op),
        }
    }

    /// An optional input's tensor.
    pub fn optional(&self, position: usize) -> Option<&str> {
        self.inputs.get(position).map(String::as_str).filter(|name| !name.is_empty())
    }

    pub fn input(&self, position: usize) -> Result<&str> {
        self.optional(position).with_context(|| format!("{self} lacks its input number {position}"))
    }

    pub fn output(&self) -> &str {
        self.outputs.first().map_or("", String::as_str)
    }

    /// Refuses any attribute but these, since it might change the result.
    pub fn allow(&self, known: &[&str]) -> Result<()> {
        match self.attributes.iter().find(|attribute| !known.contains(&attribute.name.as_str())) {
            Some(attribute) => bail!("{self} has the attribute {}, which is not supported", attribute.name),
            None => Ok(()),
        }
    }

    /// Refuses an integer attribute that differs from its default.
    pub fn require(&self, name: &str, only: i64) -> Result<()> {
        let value = self.int(name, only)?;
        ensure!(value == only, "{self} has {name} = {value}, and only {only} is supported");
        Ok(())
    }

    pub fn attribute(&self, name: &str, kind: i32) -> Result<Option<&Attribute>> {
        let found = self.attributes.iter().find(|attribute| attribute.name == name);
        ensure!(found.is_none_or(|found| found.kind == kind), "{self}: the attribute {name} has the wrong type");
        Ok(found)
    }

    pub fn int(&self, name: &str, default: i64) -> Result<i64> {
        Ok(self.attribute(name, Attribute::INT)?.map_or(default, |attribute| attribute.i))
    }

    pub fn ints(&self, name: &str) -> Result<Option<&[i64]>> {
        Ok(self.attribute(name, Attribute::INTS)?.map(|attribute| &attribute.ints[..]))
    }

    pub fn float(&self, name: &str, default: f32) -> Result<f64> {
        Ok(self.attribute(name, Attribute::FLOAT)?.map_or(default, |attribute| attribute.f).into())
    }

    pub fn text(&self, name: &str, default: &str) -> Result<String> {
        let found = self.attribute(name, Attribute::STRING)?;
        Ok(found.map_or(default.into(), |attribute| String::from_utf8_lossy(&attribute.s).into()))
    }
}

/// The name, with the operator unless the name says it.
impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.name.contains(&self.op) { f.write_str(&self.name) } else { write!(f, "{} ({})", self.name, self.op) }
    }
}
