//! What to say when nothing fits.

use super::{Request, types};
use crate::model::{Offsets, OperandType, Operands};
use crate::packing::description::list;
use crate::packing::layout::count_bits;
use anyhow::anyhow;

fn name(side: &Operands) -> String {
    match side {
        Operands::Any(kind) => kind.to_string(),
        _ => list(&types(side, 1)),
    }
}

/// The limit that binds, and the nearest request that works.
pub(super) fn nothing_fits(request: &Request) -> anyhow::Error {
    let sums = if request.sums > 1 { format!(" in sums of {} (cascade)", request.sums) } else { String::new() };
    let asked =
        format!("a = {} by w = {}{sums} does not fit the {}", name(&request.a), name(&request.w), request.ports);
    let nearest =
        nearest(request).map_or(String::new(), |nearest| format!(". The nearest request that works is {nearest}"));
    anyhow!("{asked}: {}{nearest}", limit(request))
}

/// What overflows where the operands lie as close as they can.
fn limit(request: &Request) -> String {
    let (a, w, ports) = (types(&request.a, 1), types(&request.w, 1), request.ports);
    let widest = |side: &[OperandType]| side.iter().map(|kind| kind.bits()).max().unwrap_or(0);
    for (bits, wide, which) in
        [(widest(&a).max(widest(&w)), true, "wider"), (widest(&a).min(widest(&w)), false, "narrower")]
    {
        let (port, has) = ports.operand(wide);
        if bits > has {
            return format!("the {which} operand overflows port {port} by {} (it has {has})", count_bits(bits - has));
        }
    }
    let search = request.search(request.products[0], request.correction);
    let (tight, free) = search.strides(&a, &w);
    let even = |stride| search.layout(&a, &w, Offsets::even(a.len(), w.len(), search.product, stride));
    let apart = |stride: &u32| {
        let unlimited = crate::packing::layout::Layout { ports: crate::packing::Ports::UNLIMITED, ..even(*stride) };
        unlimited.try_pack().is_some()
    };
    match even((tight..free).find(apart).unwrap_or(free)).pack() {
        Err(error) => format!("at the closest even spacing, {error}"),
        Ok(_) => "no layout is within the error budget".into(),
    }
}

/// A side with this many operands fewer, and each this many bits narrower.
fn reduced(side: &Operands, fewer: usize, bits: u32) -> Option<Operands> {
    let narrower = |kind: &OperandType| OperandType::new(kind.bits().checked_sub(bits)?, kind.is_signed()).ok();
    let narrower = |kind: &OperandType| if bits == 0 { Some(*kind) } else { narrower(kind) };
    match side {
        Operands::Any(kind) => narrower(kind).filter(|_| fewer == 0).map(Operands::Any),
        _ => {
            let all = types(side, 1);
            let kept = all.get(..all.len().checked_sub(fewer).filter(|&count| count > 0)?)?;
            kept.iter().map(narrower).collect::<Option<_>>().map(Operands::List)
        }
    }
}

/// The first of these that works: shorter sums, fewer operands, narrower operands.
fn nearest(request: &Request) -> Option<String> {
    let works = |changed: &Request| changed.fits();
    let with_sums = |sums| Request { sums, ..request.clone() };
    if request.sums > 1 && works(&with_sums(1)) {
        let sums: Vec<usize> = (1..request.sums).collect();
        return Some(format!("sums of {}", sums.partition_point(|&sums| works(&with_sums(sums)))));
    }
    let with =
        |(a, w): (Option<Operands>, Option<Operands>)| Some(Request { a: a?, w: w?, ..request.clone() }).filter(works);
    let (a, w) = (types(&request.a, 1).len(), types(&request.w, 1).len());
    let mut fewer: Vec<(usize, usize)> = (0..a).flat_map(|x| (0..w).map(move |y| (x, y))).collect();
    fewer.sort_by_key(|&(x, y)| std::cmp::Reverse((a - x) * (w - y)));
    let found = fewer.into_iter().find_map(|(x, y)| with((reduced(&request.a, x, 0), reduced(&request.w, y, 0))));
    let mut cuts = (1..2 * 63).flat_map(|bits| (0..=bits).map(move |x| (x, bits - x)));
    let found = found
        .or_else(|| cuts.find_map(|(x, y)| with((reduced(&request.a, a - 1, x), reduced(&request.w, w - 1, y)))))?;
    Some(format!("a = {} by w = {}", name(&found.a), name(&found.w)))
}
