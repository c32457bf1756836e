//! What one slice multiplies, and the packings that a layer chooses among.

use super::layout::{Layout, NARROW, Side, WIDE};
use crate::model::{ConvSpec, Correction, MultiplierSpec, OperandType, Operands, Prefer, Product, Range};
use crate::packing::planner::Request;
use crate::packing::{Packing, Ports};
use anyhow::{Context, Result, bail, ensure};

/// The most operands on one side of a slice.
const MOST: usize = 12;

/// A slice multiplies `pixels` neighbours in a row by `taps` neighbouring weights of one filter, as polynomials, or
/// by one weight from each of `filters` filters. So `taps` or `filters` is 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub pixels: usize,
    pub taps: usize,
    pub filters: usize,
}

impl Shape {
    fn new(product: Product, pixels: usize, weights: usize) -> Self {
        match product {
            Product::Polynomial => Self { pixels, taps: weights, filters: 1 },
            Product::Outer => Self { pixels, taps: 1, filters: weights },
        }
    }

    pub fn weights(self) -> usize {
        self.taps * self.filters
    }

    /// The output columns that a slice adds to. Lane `filter * columns + column` holds one of them.
    pub fn columns(self) -> usize {
        self.pixels + self.taps - 1
    }

    /// The blocks that add to one output column.
    pub fn overlap(self) -> usize {
        self.columns().div_ceil(self.pixels)
    }

    pub fn lanes(self) -> usize {
        self.filters * self.columns()
    }

    /// For each lane, its products as pairs of a pixel and a weight.
    pub fn terms(self) -> Vec<Vec<(usize, usize)>> {
        self.product().terms(self.pixels, self.weights())
    }

    fn product(self) -> Product {
        if self.taps > 1 { Product::Polynomial } else { Product::Outer }
    }

    /// Whether the layer's taps and pixels lie as this shape needs them to.
    fn suits(self, spec: &ConvSpec) -> bool {
        self.taps == 1 || ((spec.stride[1] == 1 || spec.output()[1] == 1) && spec.dilation[1] == 1)
    }

    /// Every shape that can pay in this layer. Those with the same weights follow each other, fewest pixels first.
    fn all(spec: &ConvSpec) -> Vec<Self> {
        let outer = (1..=(spec.outputs() / spec.groups).min(MOST)).map(|n| (Product::Outer, n));
        let polynomial = (2..=spec.kernel()[1].min(MOST)).map(|n| (Product::Polynomial, n));
        let sides = outer.chain(polynomial);
        let shapes = sides.flat_map(|(product, n)| (1..=MOST).map(move |pixels| Self::new(product, pixels, n)));
        shapes.filter(|shape| shape.suits(spec) && shape.pixels < spec.output()[1] + shape.taps).collect()
    }
}

/// How a layer's slices work.
#[derive(Clone, Debug)]
pub(super) struct Scheme {
    pub shape: Shape,
    pub slices: Slices,
}

#[derive(Clone, Debug)]
pub(super) enum Slices {
    /// Bare slices in cascades.
    Plain(Layout),
    /// Multiplier blocks, whose results are taken out of each slice before any sum.
    Blocks(Box<Packing>),
}

impl Scheme {
    /// The schemes to choose among, for weights in the range `w`.
    pub fn candidates(spec: &ConvSpec, w: Range) -> Result<Vec<Self>> {
        let mut bits = [spec.a, spec.w].map(|ty| ty.range().signed_bits());
        bits.sort_unstable();
        let ([narrow, wide], ConvSpec { a: a_type, w: w_type, .. }) = (bits, spec);
        ensure!(
            narrow <= NARROW && wide <= WIDE,
            "a = \"{a_type}\", w = \"{w_type}\": too wide for the slice, which multiplies {WIDE} by {NARROW} signed \
             bits, not {wide} by {narrow}"
        );
        if let Some(named) = &spec.packing {
            return Ok(vec![Self::named(spec, named, w).context("packing")?]);
        }
        let stored = OperandType::holding(w)?;
        let stored = stored.narrowed().ok().filter(|narrow| narrow.range().covers(w)).unwrap_or(stored);
        let dense = |shape: Shape| {
            let (a, w) = (Operands::List(vec![spec.a; shape.pixels]), Operands::List(vec![stored; shape.weights()]));
            let block = MultiplierSpec { product: shape.product(), ..MultiplierSpec::new(a, w) };
            let packing = Packing::new(&block).ok()?;
            // Past the planner's default rule, it is the fabric that multiplies.
            let allowed = Request::new(&block, Ports::DSP48E2).rule() * packing.products() as u32;
            let luts = packing.cost().luts;
            (luts <= allowed && luts < packing.fabric_luts()).then(|| Slices::Blocks(Box::new(packing)))
        };
        let scheme = |&shape: &Shape| {
            let plain = Layout::find(shape, spec.a.range(), w).map(Slices::Plain);
            Some(Self { shape, slices: plain.or_else(|| (spec.prefer == Prefer::Dsp).then(|| dense(shape))?)? })
        };
        let shapes = Shape::all(spec);
        let families = shapes.chunk_by(|one, next| one.pixels < next.pixels);
        Ok(families.flat_map(|family| family.iter().map_while(scheme)).collect())
    }

    fn named(spec: &ConvSpec, named: &MultiplierSpec, w: Range) -> Result<Self> {
        let exact = named.correction == Correction::Exact;
        ensure!(
            exact || named.cascade == 1,
            "cascade = {}: a layer takes approximate results out of each slice before any sum",
            named.cascade
        );
        let packing = Packing::new(named)?;
        let single = MultiplierSpec { cascade: 1, ..packing.spec() };
        let packing = if named.cascade == 1 { packing } else { Packing::new(&single)? };
        let (a_types, w_types) = (packing.a_types(), packing.w_types());
        for (key, own, range, types) in [("a", spec.a, spec.a.range(), &a_types), ("w", spec.w, w, &w_types)] {
            if let Some(ty) = types.iter().find(|ty| !ty.range().covers(range)) {
                bail!(
                    "the multiplier takes {key} = \"{ty}\", which cannot hold the layer's {key} = \"{own}\" in {range}"
                );
            }
        }
        let shape = Shape::new(named.product, a_types.len(), w_types.len());
        ensure!(
            shape.suits(spec),
            "product = \"polynomial\" needs a stride and a dilation of 1 across, not stride = {:?}, dilation = {:?}",
            spec.stride,
            spec.dilation
        );
        let plain = single.offsets.filter(|_| exact).and_then(|at| {
            Layout::new(shape, Side { offsets: at.a, range: spec.a.range() }, Side { offsets: at.w, range: w })
        });
        Ok(Self { shape, slices: plain.map_or_else(|| Slices::Blocks(Box::new(packing)), Slices::Plain) })
    }

    /// The packing, if it has one of the paper's corrections, which may leave errors.
    pub fn approximate(&self) -> Option<&Packing> {
        match &self.slices {
            Slices::Blocks(packing) if packing.correction != Correction::Exact => Some(packing),
            _ => None,
        }
    }

    /// The slices that can be summed in a cascade whatever the weights are.
    pub fn headroom(&self) -> usize {
        match &self.slices {
            Slices::Plain(layout) => layout.headroom,
            Slices::Blocks(_) => 1,
        }
    }

    /// The widths of the fields that store one slice's weights.
    pub fn weight_widths(&self) -> Vec<u32> {
        match &self.slices {
            Slices::Plain(layout) => layout.w.widths(),
            Slices::Blocks(packing) => packing.w_types().iter().map(|ty| ty.bits()).collect(),
        }
    }

    /// One of those fields, in its low bits.
    pub fn weight_field(&self, weights: &[i32], k: usize) -> i64 {
        match &self.slices {
            Slices::Plain(layout) => layout.w.field(weights, k),
            Slices::Blocks(_) => weights[k].into(),
        }
    }
}
