//! Bit layouts as SVG, the highest bit on the left.

use super::canvas::{BLUE, Canvas, GREEN, INK, MARGIN, MUTED, ORANGE, Size, TITLE};
use super::canvas::{bold, font, svg, text_width, tint};
use super::layout::{Band, EXPLAINED_ROLES, Section, Shape, bands, bits, common, footnote, has, meaning, wrap};
use crate::packing::diagram::{Diagram, Field, Role};
use anyhow::Result;
use plotters::style::RGBColor;
use std::ops::{Range, RangeInclusive};

/// The width of one bit.
const BIT: i32 = 18;
/// The height of a track.
const TRACK: i32 = 24;
/// The height of the bits' numbers.
const RULER: i32 = 18;
/// Below a row, and behind its name.
const GAP: i32 = 10;
/// The height of a line of text.
const LINE: i32 = 18;
/// The height of the bar under bits that overlap.
const OVERLAP_BAR: i32 = 5;
/// The picture is as wide as this many bits at least, for its title and legend.
const MIN_BITS: i32 = 32;
const LABEL_SIZES: RangeInclusive<i32> = 9..=13;
const FOOTNOTE_COLUMNS: usize = 128;

const PADDING: RGBColor = RGBColor(0xec, 0xee, 0xf1);
const SIGN: RGBColor = RGBColor(0xb9, 0xbf, 0xc7);
const CORRECTION: RGBColor = RGBColor(0xb0, 0x92, 0xe0);
const OVERLAP: RGBColor = RGBColor(0xd7, 0x26, 0x3d);
const GUARD: RGBColor = RGBColor(0xf6, 0xee, 0x9c);

/// A value's colour goes by the first letter of its label: activations, weights, and results.
fn colour(role: Role, label: &str) -> RGBColor {
    match (role, label.chars().next()) {
        (Role::Value, Some('a' | 'x')) => tint(BLUE, 0.35),
        (Role::Value, Some('w' | 'y' | 'c')) => tint(ORANGE, 0.5),
        (Role::Value, _) => tint(GREEN, 0.35),
        (Role::Sign, _) => SIGN,
        (Role::Correction, _) => CORRECTION,
        (Role::Guard, _) => GUARD,
    }
}

/// Where a shape's label is written.
struct LabelPlace {
    /// The widest stretch of the shape that no mark covers.
    bits: Range<u32>,
    /// The largest letters that fit.
    size: i32,
}

/// There is none if the label is too long.
fn label_place(shape: &Shape, band: &Range<u32>) -> Option<LabelPlace> {
    let in_band = common(&bits(shape.field), band);
    let is_free = |bit: &u32| !shape.marks.iter().any(|mark| bits(mark).contains(bit));
    let free: Vec<u32> = in_band.clone().filter(is_free).collect();
    let widest = free.chunk_by(|low, high| low + 1 == *high).max_by_key(|stretch| stretch.len());
    let bits = widest.map_or(in_band, |stretch| stretch[0]..stretch[0] + stretch.len() as u32);
    let size = LABEL_SIZES.rev().find(|&size| text_width(&shape.field.label, size) < bits.len() as i32 * BIT)?;
    Some(LabelPlace { bits, size })
}

/// One diagram, ready to draw.
struct Figure<'a> {
    title: &'a str,
    bands: Vec<Band<'a>>,
    footnotes: Vec<String>,
}

impl<'a> Figure<'a> {
    fn new(diagram: &'a Diagram) -> Self {
        let bands = bands(diagram);
        let mut footnotes = Vec::new();
        for band in &bands {
            for section in &band.sections {
                let unlabelled =
                    section.tracks.iter().flatten().filter(|shape| label_place(shape, &band.bits).is_none());
                footnotes.extend(unlabelled.map(|shape| footnote(section.row, shape.field)));
            }
        }
        Self { title: &diagram.title, bands, footnotes: wrap(&footnotes, FOOTNOTE_COLUMNS) }
    }

    fn sections(&self) -> impl Iterator<Item = &Section<'a>> {
        self.bands.iter().flat_map(|band| &band.sections)
    }

    fn height(&self) -> i32 {
        let rulers = self.bands.len() as i32 * RULER;
        let sections: i32 = self.sections().map(|section| height_of(section) + GAP).sum();
        TITLE + rulers + sections + self.footnotes.len() as i32 * LINE
    }

    /// Draws it from `top` down, with its bits in the columns `across`.
    fn draw(&self, canvas: &Canvas, across: &Range<i32>, top: i32) -> Result<()> {
        canvas.title(self.title, (0, top), across.end + MARGIN)?;
        let mut y = top + TITLE;
        for band in &self.bands {
            let pen = Pen { canvas, band: &band.bits, right: across.end };
            pen.ruler(band.reached(), y)?;
            y += RULER;
            for section in &band.sections {
                pen.section(section, y)?;
                y += height_of(section) + GAP;
            }
        }
        for line in &self.footnotes {
            canvas.left(line, (across.start, y + LINE / 2), &font(12).color(&MUTED))?;
            y += LINE;
        }
        Ok(())
    }
}

fn height_of(section: &Section) -> i32 {
    section.tracks.len() as i32 * TRACK
}

fn only(bit: u32) -> Range<u32> {
    bit..bit + 1
}

/// Draws in one band, whose lowest bit ends at `right`.
struct Pen<'a, 'b> {
    canvas: &'a Canvas<'b>,
    band: &'a Range<u32>,
    right: i32,
}

impl Pen<'_, '_> {
    /// The columns of pixels that these bits take, as far as they lie in the band.
    fn across(&self, bits: &Range<u32>) -> Range<i32> {
        let x = |bit: u32| self.right - (bit.clamp(self.band.start, self.band.end) - self.band.start) as i32 * BIT;
        x(bits.end)..x(bits.start)
    }

    fn middle(&self, bits: &Range<u32>) -> i32 {
        let across = self.across(bits);
        (across.start + across.end) / 2
    }

    /// Fills these bits of the track that starts at `top`.
    fn paint(&self, bits: &Range<u32>, top: i32, colour: RGBColor) -> Result<()> {
        let across = self.across(bits);
        self.canvas.fill((across.start, top + 1), (across.end, top + TRACK - 1), colour)
    }

    fn ruler(&self, bits: Range<u32>, top: i32) -> Result<()> {
        // Numbers of three digits are wider than a bit.
        for bit in bits.filter(|bit| *bit < 100 || bit % 2 == 0) {
            let at = (self.middle(&only(bit)), top + RULER / 2 - 1);
            self.canvas.centre(&bit.to_string(), at, &font(10).color(&MUTED))?;
        }
        Ok(())
    }

    fn section(&self, section: &Section, top: i32) -> Result<()> {
        let bottom = top + height_of(section);
        self.canvas.left(&section.row.name, (MARGIN, (top + bottom) / 2), &bold(13))?;
        for bit in common(&(0..section.row.width), self.band) {
            let across = self.across(&only(bit));
            self.canvas.fill((across.start + 1, top + 1), (across.end - 1, bottom - 1), PADDING)?;
        }
        for &bit in &section.overlap {
            let across = self.across(&only(bit));
            self.canvas.fill((across.start, bottom), (across.end, bottom + OVERLAP_BAR), OVERLAP)?;
        }
        for (index, track) in section.tracks.iter().enumerate() {
            track.iter().try_for_each(|shape| self.shape(shape, &section.overlap, top + index as i32 * TRACK))?;
        }
        Ok(())
    }

    fn shape(&self, shape: &Shape, overlap: &[u32], top: i32) -> Result<()> {
        let field = shape.field;
        let label = label_place(shape, self.band).filter(|_| !field.label.is_empty());
        self.paint(&bits(field), top, colour(field.role, &field.label))?;
        if field.role == Role::Value {
            for &bit in overlap.iter().filter(|bit| bits(field).contains(bit)) {
                self.paint(&only(bit), top, tint(OVERLAP, 0.3))?;
            }
        } else {
            self.mark(field, label.as_ref(), top)?;
        }
        shape.marks.iter().try_for_each(|mark| self.mark(mark, label.as_ref(), top))?;
        let across = self.across(&bits(field));
        self.canvas.frame((across.start, top + 1), (across.end, top + TRACK - 1), INK)?;
        let Some(label) = label else { return Ok(()) };
        self.canvas.centre(&field.label, (self.middle(&label.bits), top + TRACK / 2), &font(label.size))
    }

    /// Paints a field that holds no value. Each sign bit gets a `$`, unless the label lies on it.
    fn mark(&self, field: &Field, label: Option<&LabelPlace>, top: i32) -> Result<()> {
        self.paint(&bits(field), top, colour(field.role, &field.label))?;
        if field.role == Role::Sign {
            let is_bare = |bit: &u32| label.is_none_or(|label| !label.bits.contains(bit));
            for bit in common(&bits(field), self.band).filter(is_bare) {
                self.canvas.centre("$", (self.middle(&only(bit)), top + TRACK / 2), &font(11))?;
            }
        }
        Ok(())
    }
}

fn legend(diagrams: &[Diagram], figures: &[Figure]) -> Vec<(&'static str, RGBColor)> {
    let shown_roles = EXPLAINED_ROLES.into_iter().filter(|&role| diagrams.iter().any(|diagram| has(diagram, role)));
    let mut legend = vec![("padding", PADDING)];
    legend.extend(shown_roles.map(|role| (meaning(role), colour(role, ""))));
    if figures.iter().flat_map(Figure::sections).any(|section| !section.overlap.is_empty()) {
        legend.push(("overlap", OVERLAP));
    }
    legend
}

/// Bit layouts, one below the other, as an SVG document.
pub(crate) fn layout_svg(diagrams: &[Diagram]) -> Result<String> {
    let figures: Vec<Figure> = diagrams.iter().map(Figure::new).collect();
    let name_widths = diagrams.iter().flat_map(|diagram| &diagram.rows).map(|row| text_width(&row.name, 16));
    let band_bits = figures.iter().flat_map(|figure| &figure.bands).map(|band| band.bits.len() as i32);
    let left = MARGIN + name_widths.max().unwrap_or(0) + GAP;
    let across = left..left + BIT * band_bits.fold(MIN_BITS, i32::max);
    let height = figures.iter().map(Figure::height).sum::<i32>() + LINE + MARGIN;
    svg(Size { width: across.end + MARGIN, height }, |canvas| {
        let mut top = 0;
        for figure in &figures {
            figure.draw(canvas, &across, top)?;
            top += figure.height();
        }
        canvas.legend((left, top + LINE / 2 + 4), &legend(diagrams, &figures))
    })
}
