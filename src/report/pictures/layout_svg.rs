//! Bit layouts as SVG, the highest bit on the left.

use super::canvas::{BLUE, Canvas, GREEN, INK, MARGIN, MUTED, ORANGE, TITLE};
use super::canvas::{bold, font, svg, text_width, tint};
use super::layout::{Band, Shape, Strip, bands, bits, common, footnote, has, wrap};
use crate::packing::diagram::{Diagram, Field, Role};
use anyhow::Result;
use plotters::style::RGBColor;
use std::ops::Range;

/// A bit's width, a track's height, and the heights of the ruler, of the gap below a row and of a line of text.
const CELL: i32 = 18;
const TRACK: i32 = 24;
const RULER: i32 = 18;
const GAP: i32 = 10;
const LINE: i32 = 18;
const PADDING: RGBColor = RGBColor(0xec, 0xee, 0xf1);
const SIGN: RGBColor = RGBColor(0xb9, 0xbf, 0xc7);
const CORRECTION: RGBColor = RGBColor(0xb0, 0x92, 0xe0);
const OVERLAP: RGBColor = RGBColor(0xd7, 0x26, 0x3d);
const GUARD: RGBColor = RGBColor(0xf6, 0xee, 0x9c);

fn colour(field: &Field) -> RGBColor {
    match (field.role, field.label.chars().next()) {
        (Role::Value, Some('a' | 'x')) => tint(BLUE, 0.35),
        (Role::Value, Some('w' | 'y' | 'c')) => tint(ORANGE, 0.5),
        (Role::Value, _) => tint(GREEN, 0.35),
        (Role::Sign, _) => SIGN,
        (Role::Correction, _) => CORRECTION,
        (Role::Guard, _) => GUARD,
    }
}

/// The bits under a shape's label, the widest stretch that no mark covers, and the size of letters that fits them.
fn label_place(shape: &Shape, band: &Range<u32>) -> Option<(Range<u32>, i32)> {
    let seen = common(&bits(shape.field), band);
    let free: Vec<u32> = seen.clone().filter(|bit| !shape.marks.iter().any(|mark| bits(mark).contains(bit))).collect();
    let widest = free.chunk_by(|low, high| low + 1 == *high).max_by_key(|run| run.len());
    let place = widest.map_or(seen, |run| run[0]..run[0] + run.len() as u32);
    let size = (9..=13).rev().find(|&size| text_width(&shape.field.label, size) < place.len() as i32 * CELL)?;
    Some((place, size))
}

/// One diagram, ready to draw.
struct Figure<'a> {
    title: &'a str,
    bands: Vec<Band<'a>>,
    footnotes: Vec<String>,
}

impl<'a> Figure<'a> {
    fn new(diagram: &'a Diagram) -> Self {
        let (bands, mut footnotes) = (bands(diagram), Vec::new());
        for band in &bands {
            for strip in &band.strips {
                let unlabelled = strip.tracks.iter().flatten().filter(|shape| label_place(shape, &band.bits).is_none());
                footnotes.extend(unlabelled.map(|shape| footnote(strip.row, shape.field)));
            }
        }
        Self { title: &diagram.title, bands, footnotes: wrap(&footnotes, 128) }
    }

    fn height(&self) -> i32 {
        let strips =
            self.bands.iter().flat_map(|band| &band.strips).map(|strip| strip.tracks.len() as i32 * TRACK + GAP);
        TITLE + self.bands.len() as i32 * RULER + strips.sum::<i32>() + self.footnotes.len() as i32 * LINE
    }
}

/// Draws in one band, whose lowest bit ends at `right`.
struct Pen<'a, 'b> {
    canvas: &'a Canvas<'b>,
    band: &'a Range<u32>,
    right: i32,
}

impl Pen<'_, '_> {
    /// The left and right edges of those of these bits that lie in the band.
    fn edges(&self, bits: &Range<u32>) -> (i32, i32) {
        let x = |bit: u32| self.right - (bit.clamp(self.band.start, self.band.end) - self.band.start) as i32 * CELL;
        (x(bits.end), x(bits.start))
    }

    fn middle(&self, bits: &Range<u32>) -> i32 {
        let (left, right) = self.edges(bits);
        (left + right) / 2
    }

    fn paint(&self, bits: &Range<u32>, y: i32, colour: RGBColor) -> Result<()> {
        let (left, right) = self.edges(bits);
        self.canvas.fill((left, y + 1), (right, y + TRACK - 1), colour)
    }

    fn ruler(&self, bits: Range<u32>, y: i32) -> Result<()> {
        for bit in bits.filter(|bit| *bit < 100 || bit % 2 == 0) {
            self.canvas.centre(&bit.to_string(), (self.middle(&(bit..bit + 1)), y + 8), &font(10).color(&MUTED))?;
        }
        Ok(())
    }

    fn strip(&self, strip: &Strip, y: i32) -> Result<()> {
        let (port, bottom) = (common(&(0..strip.row.width), self.band), y + strip.tracks.len() as i32 * TRACK);
        self.canvas.left(&strip.row.name, (MARGIN, (y + bottom) / 2), &bold(13))?;
        for bit in port {
            let (left, right) = self.edges(&(bit..bit + 1));
            self.canvas.fill((left + 1, y + 1), (right - 1, bottom - 1), PADDING)?;
        }
        for &bit in &strip.overlap {
            let (left, right) = self.edges(&(bit..bit + 1));
            self.canvas.fill((left, bottom), (right, bottom + 5), OVERLAP)?;
        }
        for (index, track) in strip.tracks.iter().enumerate() {
            track.iter().try_for_each(|shape| self.shape(shape, &strip.overlap, y + index as i32 * TRACK))?;
        }
        Ok(())
    }

    fn shape(&self, shape: &Shape, overlap: &[u32], y: i32) -> Result<()> {
        let (field, middle) = (shape.field, y + TRACK / 2);
        self.paint(&bits(field), y, colour(field))?;
        for &bit in overlap.iter().filter(|bit| field.role == Role::Value && bits(field).contains(bit)) {
            self.paint(&(bit..bit + 1), y, tint(OVERLAP, 0.3))?;
        }
        let label = label_place(shape, self.band).filter(|_| !field.label.is_empty());
        for part in std::iter::once(&field).chain(&shape.marks).filter(|part| part.role != Role::Value) {
            self.paint(&bits(part), y, colour(part))?;
            let bare = |bit: &u32| part.role == Role::Sign && label.as_ref().is_none_or(|(at, _)| !at.contains(bit));
            for bit in common(&bits(part), self.band).filter(bare) {
                self.canvas.centre("$", (self.middle(&(bit..bit + 1)), middle), &font(11))?;
            }
        }
        let (left, right) = self.edges(&bits(field));
        self.canvas.frame((left, y + 1), (right, y + TRACK - 1), INK)?;
        let Some((place, size)) = label else { return Ok(()) };
        self.canvas.centre(&field.label, (self.middle(&place), middle), &font(size))
    }
}

/// Bit layouts, one below the other, as an SVG document.
pub(crate) fn layout_svg(diagrams: &[Diagram]) -> Result<String> {
    let figures: Vec<Figure> = diagrams.iter().map(Figure::new).collect();
    let all_bands = || figures.iter().flat_map(|figure| &figure.bands);
    let names = diagrams.iter().flat_map(|diagram| &diagram.rows).map(|row| text_width(&row.name, 16));
    let left = MARGIN + names.max().unwrap_or(0) + GAP;
    let right = left + CELL * all_bands().map(|band| band.bits.len() as i32).fold(32, i32::max);
    let mut legend = vec![("padding", PADDING)];
    let roles =
        [(Role::Sign, "sign", SIGN), (Role::Correction, "correction", CORRECTION), (Role::Guard, "guard", GUARD)];
    for (role, meaning, colour) in roles {
        legend.extend(diagrams.iter().any(|diagram| has(diagram, role)).then_some((meaning, colour)));
    }
    let overlaps = all_bands().flat_map(|band| &band.strips).any(|strip| !strip.overlap.is_empty());
    legend.extend(overlaps.then_some(("overlap", OVERLAP)));
    let size = (right + MARGIN, figures.iter().map(Figure::height).sum::<i32>() + LINE + MARGIN);
    svg(size, |canvas| {
        let mut y = 0;
        for figure in &figures {
            canvas.title(figure.title, (0, y), size.0)?;
            y += TITLE;
            for band in &figure.bands {
                let pen = Pen { canvas, band: &band.bits, right };
                pen.ruler(band.reached(), y)?;
                y += RULER;
                for strip in &band.strips {
                    pen.strip(strip, y)?;
                    y += strip.tracks.len() as i32 * TRACK + GAP;
                }
            }
            for line in &figure.footnotes {
                canvas.left(line, (left, y + LINE / 2), &font(12).color(&MUTED))?;
                y += LINE;
            }
        }
        canvas.legend((left, y + LINE / 2 + 4), &legend)
    })
}
