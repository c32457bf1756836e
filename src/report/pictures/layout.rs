//! Where a diagram's fields go, in the terminal and in SVG alike.

use crate::packing::diagram::{Diagram, Field, Role, Row};
use crate::target::dsp::P_BITS;
use std::ops::Range;

/// A diagram of more bits than this is cut into bands as wide as P.
const MAX_UNCUT_BITS: u32 = 64;

/// A field with the unlabelled fields that lie inside it, such as its sign bit.
pub(super) struct Shape<'a> {
    pub field: &'a Field,
    pub marks: Vec<&'a Field>,
}

/// The part of a row that lies in one band of bits.
pub(super) struct Section<'a> {
    pub row: &'a Row,
    /// Lines of shapes. The shapes on one line do not overlap.
    pub tracks: Vec<Vec<Shape<'a>>>,
    /// The bits that two or more values share.
    pub overlap: Vec<u32>,
}

/// Bits that are drawn side by side, and the rows that reach them.
pub(super) struct Band<'a> {
    pub bits: Range<u32>,
    pub sections: Vec<Section<'a>>,
}

impl Band<'_> {
    /// The band's bits that some row reaches.
    pub fn reached(&self) -> Range<u32> {
        let end = self.sections.iter().map(|section| reach(section.row)).max().unwrap_or(0);
        common(&self.bits, &(0..end))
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

/// A diagram's bands, the highest first.
pub(super) fn bands(diagram: &Diagram) -> Vec<Band<'_>> {
    let total = diagram.rows.iter().map(reach).max().unwrap_or(0).max(1);
    let size = if total <= MAX_UNCUT_BITS { total } else { P_BITS };
    let band = |index: u32| {
        let bits = index * size..(index + 1) * size;
        let rows = diagram.rows.iter().filter(|row| reach(row) > bits.start);
        Band { sections: rows.map(|row| section(row, &bits)).collect(), bits }
    };
    (0..total.div_ceil(size)).rev().map(band).collect()
}

/// Whether two ranges have a bit in common.
fn meet(a: &Range<u32>, b: &Range<u32>) -> bool {
    !common(a, b).is_empty()
}

fn section<'a>(row: &'a Row, band: &Range<u32>) -> Section<'a> {
    let mut tracks: Vec<Vec<Shape>> = vec![Vec::new()];
    for shape in shapes(row).into_iter().filter(|shape| meet(&bits(shape.field), band)) {
        let is_clear_of = |other: &Shape| !meet(&bits(other.field), &bits(shape.field));
        // Sign and guard bits go next to the value that they extend.
        let extends = |other: &Shape| shape.field.role != Role::Value && bits(other.field).end == shape.field.lo;
        let free: Vec<usize> = (0..tracks.len()).filter(|&track| tracks[track].iter().all(is_clear_of)).collect();
        let beside_its_value = free.iter().find(|&&track| tracks[track].iter().any(extends));
        match beside_its_value.or(free.first()) {
            Some(&track) => tracks[track].push(shape),
            None => tracks.push(vec![shape]),
        }
    }
    let values = || row.fields.iter().filter(|field| field.role == Role::Value);
    let is_shared = |bit: &u32| values().filter(|value| bits(value).contains(bit)).count() > 1;
    Section { row, tracks, overlap: band.clone().filter(is_shared).collect() }
}

/// The values from the lowest up, then the other fields that are not marks.
fn shapes(row: &Row) -> Vec<Shape<'_>> {
    let (values, others): (Vec<&Field>, Vec<&Field>) = row.fields.iter().partition(|field| field.role == Role::Value);
    let mut shapes: Vec<Shape> = values.into_iter().map(|field| Shape { field, marks: Vec::new() }).collect();
    shapes.sort_by_key(|shape| shape.field.lo);
    for field in others {
        let holders = shapes.iter_mut().filter(|shape| is_mark_of(field, shape.field));
        match holders.min_by_key(|shape| distance_from_end(field, shape.field)) {
            Some(shape) => shape.marks.push(field),
            None => shapes.push(Shape { field, marks: Vec::new() }),
        }
    }
    shapes
}

fn is_mark_of(field: &Field, value: &Field) -> bool {
    let lies_inside = common(&bits(value), &bits(field)) == bits(field);
    field.label.is_empty() && value.role == Role::Value && lies_inside
}

/// Among overlapping values, a mark belongs to the one that it ends. A correction may also start its value.
fn distance_from_end(mark: &Field, value: &Field) -> u32 {
    let from_top = bits(value).end - bits(mark).end;
    let from_bottom = mark.lo - value.lo;
    if mark.role == Role::Correction { from_top.min(from_bottom) } else { from_top }
}

/// The roles that a legend explains, where a diagram has them.
pub(super) const EXPLAINED_ROLES: [Role; 3] = [Role::Sign, Role::Correction, Role::Guard];

/// A role's name in a legend.
pub(super) fn meaning(role: Role) -> &'static str {
    match role {
        Role::Value => "value",
        Role::Sign => "sign",
        Role::Correction => "correction",
        Role::Guard => "guard",
    }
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
