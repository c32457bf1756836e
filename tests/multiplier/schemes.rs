//! The paper's schemes against its equations, its worked example and its author's vectors.

use crate::bench::{Built, layouts, preset, refused, run, spec};
use crate::support::{reference, seeded};
use dsp_packing::model::{Correction, OperandType};
use dsp_packing::packing::{Bit, CustomCorrection, Packing, Ports};
use proptest::prelude::*;

/// What the paper's equations give, with ports of unlimited width.
fn equations(built: &Built, input: &[i128]) -> Vec<i128> {
    let offsets = built.spec.offsets.as_ref().unwrap();
    let correction = built.spec.correction;
    let sums = built.sums(input);
    // Each result's offset, number and pairs of operands, lowest first.
    let mut lanes: Vec<_> = (0..sums.len()).map(|r| (0, r, Vec::new())).collect();
    for (i, j) in (0..built.a.len()).flat_map(|i| (0..built.w.len()).map(move |j| (i, j))) {
        lanes[built.result_of(i, j)].0 = offsets.a[i] + offsets.w[j];
        lanes[built.result_of(i, j)].2.push((i, j));
    }
    lanes.sort();
    let pack = |values: &[i128], offsets: &[u32]| values.iter().zip(offsets).map(|(v, at)| v << at).sum::<i128>();
    let mut p = 0;
    for (a, w) in built.dsps(input) {
        p += pack(a, &offsets.a) * pack(w, &offsets.w);
        for pair in lanes.windows(2).filter(|_| correction == Correction::Approx) {
            p += i128::from(w[pair[0].2[0].1] < 0) << pair[1].0;
        }
    }
    let mut results = vec![0; sums.len()];
    for (k, (offset, r, pairs)) in lanes.iter().enumerate() {
        let types = || pairs.iter().map(|&(i, j)| [built.a[i], built.w[j]]);
        let growth = ((pairs.len() * built.spec.cascade) as f64).log2().ceil() as u32;
        let width = types().map(|[a, w]| a.bits() + w.bits()).max().unwrap() + growth;
        let mut value = p >> offset;
        if correction == Correction::Full && k > 0 {
            value = (p + (1 << (offset - 1))) >> offset;
        }
        for (above, r, _) in lanes[k + 1..].iter().filter(|_| correction == Correction::Mr) {
            value -= sums[*r] << (above - offset);
        }
        let negative = types().any(|[a, w]| (a.range() * w.range()).lo < 0) && value >> (width - 1) & 1 == 1;
        results[*r] = value.rem_euclid(1 << width) - (i128::from(negative) << width);
    }
    results
}

/// The hardware and the software model both give what the equations give.
#[track_caller]
fn assert_follows_the_equations(built: &Built, count: usize) {
    let inputs = built.inputs(count);
    let model = Packing::new(&built.spec).unwrap();
    for (input, results) in inputs.iter().zip(built.run(&inputs)) {
        assert_eq!(results, equations(built, input), "{input:?} in {:?}", built.spec);
        assert_eq!(
            modelled(&model, input, built.a.len() * built.spec.cascade),
            results,
            "{input:?} in {:?}",
            built.spec
        );
    }
}

fn modelled(model: &Packing, input: &[i128], activations: usize) -> Vec<i128> {
    let input: Vec<i64> = input.iter().map(|&value| value as i64).collect();
    model.results(&input[..activations], &input[activations..]).unwrap().into_iter().map(i128::from).collect()
}

#[test]
#[ignore = "needs the reference data"]
fn the_hardware_gives_the_published_vectors_on_all_inputs() {
    let file = flate2::read::GzDecoder::new(std::fs::File::open(reference("int4-vectors/int4.csv.gz")).unwrap());
    let text = std::io::read_to_string(file).unwrap();
    let rows: Vec<Vec<i128>> =
        text.lines().skip(1).map(|row| row.split(',').map(|v| v.parse().unwrap()).collect()).collect();
    assert_eq!(rows.len(), 65_536);
    let inputs: Vec<Vec<i128>> = rows.iter().map(|row| row[..4].to_vec()).collect();
    for (name, column) in [("int4-none", 4), ("int4-approx", 8), ("int4-full", 12), ("int4", 12)] {
        for (row, results) in rows.iter().zip(Built::new(&preset(name)).unwrap().run(&inputs)) {
            assert_eq!(results, row[column..column + 4], "{name} on {:?}", &row[..4]);
        }
    }
}

#[test]
fn mr_turns_the_worked_examples_122_into_minus_70() {
    let first = |name| Built::new(&preset(name)).unwrap().run(&[vec![10, 3, -7, -4]])[0][0];
    assert_eq!((first("overpacking-2"), first("mr-2")), (122, -70));
}

#[test]
fn the_layouts_of_table_one_follow_the_equations_on_all_inputs() {
    let overpacked = (1..=3).flat_map(|bits| [format!("overpacking-{bits}"), format!("mr-{bits}")]);
    for name in overpacked.chain(["int4-none", "int4-full", "int4-approx", "mr-4"].map(String::from)) {
        let built = Built::new(&preset(&name)).unwrap();
        let inputs = built.inputs(1 << 16);
        for (input, results) in inputs.iter().zip(built.run(&inputs)) {
            assert_eq!(results, equations(&built, input), "{name} on {input:?}");
        }
    }
}

#[test]
fn the_papers_other_layouts_follow_the_equations_on_a_real_dsp() {
    for name in ["int8-none", "int-n", "mr-six-s4", "mr-six-s5", "mr-6bit"] {
        assert_follows_the_equations(&Built::new(&preset(name)).unwrap(), 4000);
    }
}

#[test]
fn mr_subtracts_every_lane_that_overlaps() {
    for stride in 1..=4 {
        let keys = format!(
            "a = 'u4'; w = 's4'; correction = 'mr'; a_offsets = [0, {stride}]; w_offsets = [0, {}]",
            2 * stride
        );
        assert_follows_the_equations(&Built::new(&spec(&keys)).unwrap(), 3000);
    }
}

#[test]
fn three_bits_of_padding_hold_eight_results() {
    for correction in ["none", "full", "approx", "mr"] {
        let keys = format!("a = 'u4'; w = 's4'; a_offsets = [0, 11]; w_offsets = [0, 22]; correction = '{correction}'");
        let built = Built::new(&spec(&format!("{keys}; cascade = 8"))).unwrap();
        assert_follows_the_equations(&built, 500);
        if correction == "full" {
            built.assert_exact(500);
        }
        refused(&format!("{keys}; cascade = 9"), &["cascade = 9", "at most 8", "\"exact\""]);
    }
    refused(
        "a = 'u4'; w = 's4'; a_offsets = [0, 6]; w_offsets = [0, 12]; correction = 'mr'; cascade = 2",
        &["at most 1"],
    );
}

#[test]
fn a_correction_that_cannot_apply_is_refused_with_one_that_can() {
    for offsets in ["", "; a_offsets = [0, 11]; w_offsets = [0, 11]; product = 'polynomial'"] {
        let keys = |a: &str, w: &str| format!("a = ['{a}', '{a}']; w = ['{w}', '{w}']; correction = 'approx'{offsets}");
        refused(&keys("s4", "s4"), &["approx", "a = s4", "\"exact\"", "\"full\""]);
        refused(&keys("u4", "u4"), &["approx", "w = u4", "\"none\""]);
    }
    refused(
        "a = ['u4', 'u4']; w = ['s4', 's4']; correction = 'approx'; product = 'polynomial'",
        &["polynomial", "\"full\""],
    );
}

#[test]
fn unlimited_ports_take_what_no_dsp_does() {
    let wide = spec("a = 'u8'; w = 's8'; correction = 'none'; a_offsets = [0, 100]; w_offsets = [0, 200]");
    assert!(Packing::new(&wide).is_err());
    let packing = Packing::with_ports(&wide, Ports::UNLIMITED).unwrap();
    assert_eq!(packing.results(&[255, 2], &[-128, 3]).unwrap(), [-32_640, -257, 764, 6]);
    assert!(packing.circuit().unwrap_err().to_string().contains("DSP48E2"));
    assert!(packing.results(&[256, 0], &[0, 0]).unwrap_err().to_string().contains("a0 = 256"));
}

#[test]
fn a_custom_correction_can_restate_the_papers() {
    let plain = Packing::new(&preset("int4-none")).unwrap();
    let mut full = CustomCorrection::new();
    let mut approx = CustomCorrection::new();
    let mut minus = CustomCorrection::new();
    for r in 1..4 {
        full = full.after(r, &[Bit::P(11 * r as u32 - 1)], |half| half as i32);
        approx = approx.before(11 * r as u32, &[Bit::W((r - 1) / 2, 3)], |sign| sign as i32);
        // One less than `approx` through C, and one more afterwards.
        minus = minus.before(11 * r as u32, &[Bit::W((r - 1) / 2, 3)], |sign| 4 * sign as i32 - 3);
        minus = minus.after(r, &[Bit::W((r - 1) / 2, 3)], |sign| 3 - 3 * sign as i32);
    }
    for (correction, name, lanes) in [(full, "int4-full", 4), (approx, "int4-approx", 4), (minus, "int4-approx", 2)] {
        let packing = plain.clone().corrected(correction).unwrap();
        let paper = Built::new(&preset(name)).unwrap();
        let inputs = paper.inputs(3000);
        for (input, results) in inputs.iter().zip(run(&packing.circuit().unwrap(), packing.latency(), &inputs)) {
            assert_eq!(results[..lanes], equations(&paper, input)[..lanes], "{name} on {input:?}");
            assert_eq!(modelled(&packing, input, 2), results);
        }
    }
}

#[test]
fn a_custom_correction_may_name_only_bits_that_exist() {
    let cases = [
        (CustomCorrection::new().after(4, &[], |_| 1), "4 results"),
        (CustomCorrection::new().after(0, &[Bit::A(0, 4)], |_| 1), "A(0, 4)"),
        (CustomCorrection::new().after(0, &[Bit::P(0); 40], |_| 1), "limit is 12"),
        (CustomCorrection::new().before(0, &[Bit::P(0)], |_| 1), "cannot read P"),
        (CustomCorrection::new().before(48, &[], |_| 1), "48 bits"),
    ];
    for (correction, words) in cases {
        let error = Packing::new(&preset("int4-none")).unwrap().corrected(correction).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    assert!(Packing::new(&preset("int4")).unwrap().corrected(CustomCorrection::new()).is_err());
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_layout_follows_the_equations(
        mut spec in prop::sample::select(&[Correction::None, Correction::Full, Correction::Approx, Correction::Mr][..])
            .prop_flat_map(layouts)
    ) {
        use dsp_packing::model::Operands::List;
        if let (Correction::Approx, List(a), List(w)) = (spec.correction, &mut spec.a, &mut spec.w) {
            a.iter_mut().for_each(|kind| *kind = OperandType::new(kind.bits(), false).unwrap());
            w.iter_mut().for_each(|kind| *kind = OperandType::new(kind.bits(), true).unwrap());
        }
        let built = Built::new(&spec);
        let message = built.as_ref().err().map_or(String::new(), |error| format!("{error:#}"));
        prop_assert!(!message.contains("faulty"), "{message}");
        prop_assume!(built.is_ok());
        assert_follows_the_equations(&built.unwrap(), 100);
    }
}
