//! Where a diagram's fields go, in the terminal and in SVG alike.

use crate::packing::diagram::{Diagram, Field, Role, Row};
use std::ops::Range;

/// A field with the unlabelled fields that lie inside it, such as its sign bit.
pub(super) struct Shape<'a> {
    pub field: &'a Field,
    pub marks: Vec<&'a Field>,
}

/// The part of a row that lies in one band of bits.
pub(super) struct Strip<'a> {
    pub row: &'a Row,
    /// Lines of shapes. Those on one line do not overlap.
    pub tracks: Vec<Vec<Shape<'a>>>,
    /// The bits that two or more values share.
    pub overlap: Vec<u32>,
}

/// Bits that are drawn side by side, and the rows that reach them.
pub(super) struct Band<'a> {
    pub bits: Range<u32>,
    pub strips: Vec<Strip<'a>>,
}

impl Band<'_> {
    /// Those of its bits that a row reaches.
    pub fn reached(&self) -> Range<u32> {
        common(&self.bits, &(0..self.strips.iter().map(|strip| reach(strip.row)).max().unwrap_or(0)))
    }
}

pub(super) fn bits(field: &Field) -> Range<u32> {
    field.lo..field.lo + field.width
}

/// The bits in both ranges.
pub(super) fn common(a: &Range<u32>, b: &Range<u32>) -> Range<u32> {
    a.start.max(b.start)..a.end.min(b.end)
}

/// The bits that a row or its fields reach.
fn reach(row: &Row) -> u32 {
    row.fields.iter().map(|field| bits(field).end).fold(row.width, u32::max)
}

/// One band up to 64 bits; past that, bands of 48 bits, the highest first.
pub(super) fn bands(diagram: &Diagram) -> Vec<Band<'_>> {
    let total = diagram.rows.iter().map(reach).max().unwrap_or(0).max(1);
    let size = if total <= 64 { total } else { 48 };
    let band = |index: u32| {
        let bits = index * size..(index + 1) * size;
        let rows = diagram.rows.iter().filter(|row| reach(row) > bits.start);
        Band { strips: rows.map(|row| strip(row, &bits)).collect(), bits }
    };
    (0..total.div_ceil(size)).rev().map(band).collect()
}

fn strip<'a>(row: &'a Row, band: &Range<u32>) -> Strip<'a> {
    let mut tracks: Vec<Vec<Shape>> = vec![Vec::new()];
    for shape in shapes(row).into_iter().filter(|shape| !common(&bits(shape.field), band).is_empty()) {
        let clear = |other: &Shape| common(&bits(other.field), &bits(shape.field)).is_empty();
        // Sign and guard bits go next to the value that they extend.
        let extends = |other: &Shape| shape.field.role != Role::Value && bits(other.field).end == shape.field.lo;
        let free = tracks.iter_mut().filter(|track| track.iter().all(clear));
        match free.min_by_key(|track| !track.iter().any(extends)) {
            Some(track) => track.push(shape),
            None => tracks.push(vec![shape]),
        }
    }
    let values = |bit: u32| row.fields.iter().filter(|f| f.role == Role::Value && bits(f).contains(&bit)).count();
    Strip { row, tracks, overlap: band.clone().filter(|&bit| values(bit) > 1).collect() }
}

/// The values from the lowest up, then the other fields that are not marks.
fn shapes(row: &Row) -> Vec<Shape<'_>> {
    let (values, others): (Vec<&Field>, Vec<&Field>) = row.fields.iter().partition(|field| field.role == Role::Value);
    let mut shapes: Vec<Shape> = values.into_iter().map(|field| Shape { field, marks: Vec::new() }).collect();
    shapes.sort_by_key(|shape| shape.field.lo);
    for field in others {
        let holds = |shape: &&mut Shape| {
            field.label.is_empty()
                && shape.field.role == Role::Value
                && common(&bits(shape.field), &bits(field)) == bits(field)
        };
        // Among overlapping values, a mark belongs to the one that it ends or starts.
        let distance = |shape: &&mut Shape| match (bits(shape.field).end - bits(field).end, field.role) {
            (from_top, Role::Correction) => from_top.min(field.lo - shape.field.lo),
            (from_top, _) => from_top,
        };
        match shapes.iter_mut().filter(holds).min_by_key(distance) {
            Some(shape) => shape.marks.push(field),
            None => shapes.push(Shape { field, marks: Vec::new() }),
        }
    }
    shapes
}

/// Whether a diagram has a field in this role.
pub(super) fn has(diagram: &Diagram, role: Role) -> bool {
    diagram.rows.iter().flat_map(|row| &row.fields).any(|field| field.role == role)
}

/// Says where a field lies whose label does not fit it, as in `C[7] = sign of r0`.
pub(super) fn footnote(row: &Row, field: &Field) -> String {
    let top = if field.width > 1 { format!("{}:", bits(field).end - 1) } else { String::new() };
    let sign = if field.role == Role::Sign { "sign of " } else { "" };
    format!("{}[{top}{}] = {sign}{}", row.name, field.lo, field.label)
}

/// Footnotes in lines of about `columns` characters.
pub(super) fn wrap(footnotes: &[String], columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for note in footnotes {
        match lines.last_mut().filter(|line| line.len() + note.len() + 2 <= columns) {
            Some(line) => *line += &format!(", {note}"),
            None => lines.push(note.clone()),
        }
    }
    lines
}
