//! A packing as rows of bits.

use super::diagram::{Diagram, Field, Role, Row};
use super::heap::{Addend, Source};
use super::side::{Feed, Side};
use super::{Bit, Packing, Ports};
use crate::model::Correction;

impl Packing {
    /// What lies where in the ports, in C and in P.
    pub(crate) fn diagram(&self) -> Diagram {
        let (wide, narrow) =
            if self.a.wide { (("a", &self.a), ("w", &self.w)) } else { (("w", &self.w), ("a", &self.a)) };
        let mut rows = vec![self.port_row(wide), self.port_row(narrow)];
        if !self.heap.addends.is_empty() {
            rows.push(Row::new(if self.heap.subtracted { "-C" } else { "C" }, self.p_bits(), self.heap_fields()));
        }
        let biases = self.lanes.iter().filter(|lane| lane.bias > 0).map(|lane| {
            let zeros = lane.bias.trailing_zeros();
            Field::new("", lane.start() + zeros, lane.bias.ilog2() + 1 - zeros, Role::Correction)
        });
        rows.extend(Some(Row::new("RND", self.p_bits(), biases)).filter(|row| !row.fields.is_empty()));
        rows.push(Row::new("P", self.p_bits(), self.result_fields()));
        Diagram { title: self.title(), rows }
    }

    fn port_row(&self, (key, side): (&str, &Side)) -> Row {
        let (port, bits) = self.ports.operand(side.wide);
        let bits = if self.ports == Ports::UNLIMITED { side.end() } else { bits };
        let mut fields = Vec::new();
        for (k, slot) in side.slots.iter().enumerate() {
            fields.push(Field::new(format!("{key}{}", slot.index), slot.offset, slot.kind.bits(), Role::Value));
            if slot.flipped {
                fields.push(Field::new("", slot.end() - 1, 1, Role::Correction));
            }
            if slot.entering().is_signed() {
                let next = side.slots.get(k + 1).map_or(bits, |next| next.offset);
                fields.push(Field::new("", slot.end(), next.saturating_sub(slot.end()), Role::Sign));
            }
        }
        let name = if side.feed == Feed::PreAdder { format!("D,{port}") } else { port.into() };
        Row::new(&name, bits, fields)
    }

    fn heap_fields(&self) -> Vec<Field> {
        let label = |addend: &Addend| match addend.source {
            Source::Operand(Bit::A(i, _)) => format!("a{i}"),
            Source::Operand(Bit::W(j, _)) => format!("w{j}"),
            Source::Low(lane, _) | Source::Sign(lane) => format!("r{}", self.lanes[lane].index),
            Source::Operand(Bit::P(_)) | Source::Table(..) => String::new(),
        };
        let mut fields: Vec<Field> = Vec::new();
        for addend in self.heap.addends.iter().filter(|addend| addend.position < self.p_bits()) {
            let role = if matches!(addend.source, Source::Sign(_)) { Role::Sign } else { Role::Correction };
            let field = Field::new(label(addend), addend.position, 1, role);
            match fields.iter_mut().find(|f| (&f.label, f.role, f.lo + f.width) == (&field.label, role, field.lo)) {
                Some(below) => below.width += 1,
                None => fields.push(field),
            }
        }
        fields
    }

    fn result_fields(&self) -> Vec<Field> {
        let mut fields = Vec::new();
        for (k, lane) in self.lanes.iter().enumerate() {
            let (label, next) = (format!("r{}", lane.index), self.lanes.get(k + 1));
            let (start, bits, end) = if self.correction == Correction::Exact {
                (lane.start(), lane.upper_bits().min(lane.field), next.map_or(self.p_bits(), |next| next.start()))
            } else {
                (lane.offset, lane.width, next.map_or(self.p_bits(), |next| next.offset))
            };
            fields.push(Field::new(label, start, bits, Role::Value));
            let role = if lane.range.is_signed() && lane.bias == 0 { Role::Sign } else { Role::Guard };
            fields.push(Field::new("", start + bits, end.saturating_sub(start + bits), role));
        }
        fields
    }
}
