//! Counts what a file would decode to, since two bytes of protobuf can become hundreds in memory.

use anyhow::{Result, ensure};
use prost::bytes::Buf;
use prost::encoding::{DecodeContext, WireType, decode_key, decode_varint, skip_field};

/// The most nodes, attributes, tensors, names and the like in a file.
const MAX_ENTRIES: usize = 1 << 21;
/// The most integers that are stored one by one rather than as raw data.
const MAX_INTEGERS: usize = 1 << 26;

/// What a field holds, as far as it matters for memory. The messages are those of `proto`.
#[derive(Clone, Copy)]
enum Content {
    Model,
    Graph,
    Function,
    Node,
    Attribute,
    Tensor,
    ValueInfo,
    Type,
    TensorType,
    Shape,
    Annotation,
    /// A name, or a message without lists.
    Entry,
    Integers,
    /// Skipped, or no larger in memory than in the file.
    Other,
}

impl Content {
    /// What the field with this number holds.
    fn field(self, number: u32) -> Self {
        match (self, number) {
            (Self::Model, 7) => Self::Graph,
            (Self::Model, 25) => Self::Function,
            (Self::Graph, 1) | (Self::Function, 7) => Self::Node,
            (Self::Graph | Self::Attribute, 5) => Self::Tensor,
            (Self::Graph, 11..=13) => Self::ValueInfo,
            (Self::Graph, 14) => Self::Annotation,
            (Self::Node, 5) | (Self::Function, 11) => Self::Attribute,
            (Self::ValueInfo, 2) => Self::Type,
            (Self::Type, 1) => Self::TensorType,
            (Self::TensorType, 2) => Self::Shape,
            (Self::Model, 8) | (Self::Node, 1 | 2) | (Self::Tensor, 13) => Self::Entry,
            (Self::Shape, 1) | (Self::Annotation, 2) | (Self::Function, 4 | 5) => Self::Entry,
            (Self::Attribute, 8) | (Self::Tensor, 1 | 5 | 7 | 11) => Self::Integers,
            _ => Self::Other,
        }
    }
}

#[derive(Default)]
struct Counts {
    entries: usize,
    integers: usize,
}

/// Refuses a file that is past a limit. Damage is left for the decoder to name.
pub(super) fn check_size(file: &[u8]) -> Result<()> {
    let mut counts = Counts::default();
    counts.add(Content::Model, file);
    ensure!(counts.entries <= MAX_ENTRIES, "it is past the limit of {MAX_ENTRIES} nodes, attributes and names");
    ensure!(counts.integers <= MAX_INTEGERS, "it is past the limit of {MAX_INTEGERS} integers outside raw data");
    Ok(())
}

impl Counts {
    fn add(&mut self, content: Content, mut bytes: &[u8]) {
        match content {
            Content::Other => {}
            Content::Entry => self.entries += 1,
            // Each integer ends with the one byte whose top bit is clear.
            Content::Integers => self.integers += bytes.iter().filter(|&&byte| byte < 0x80).count(),
            message => {
                self.entries += 1;
                while self.within_limits() && self.add_field(message, &mut bytes).is_some() {}
            }
        }
    }

    fn within_limits(&self) -> bool {
        self.entries <= MAX_ENTRIES && self.integers <= MAX_INTEGERS
    }

    /// Takes the next field of a message from `bytes`, if there is a whole one.
    fn add_field(&mut self, message: Content, bytes: &mut &[u8]) -> Option<()> {
        let (number, wire_type) = decode_key(bytes).ok()?;
        let content = message.field(number);
        if wire_type != WireType::LengthDelimited {
            self.integers += usize::from(matches!(content, Content::Integers));
            return skip_field(wire_type, number, bytes, DecodeContext::default()).ok();
        }
        let length = usize::try_from(decode_varint(bytes).ok()?).ok()?;
        self.add(content, bytes.get(..length)?);
        bytes.advance(length);
        Some(())
    }
}
