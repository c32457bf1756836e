//! The analysis of every input, against brute force, independent figures and the hardware.

use crate::brute::{Case, Distribution, mean, values};
use crate::{assert_near, preset, support};
use dsp_packing::Hardware;
use dsp_packing::model::{Correction, OperandType};
use dsp_packing::packing::{Analysis, Bit, CustomCorrection, Statistics};
use proptest::prelude::*;
use std::io::{BufRead, BufReader};
use std::sync::Mutex;

#[track_caller]
fn assert_describes(statistics: &Statistics, lanes: &Distribution) {
    assert_eq!((statistics.lanes.len(), &statistics.confidence), (lanes.len(), &None));
    for (found, lane) in statistics.lanes.iter().zip(lanes) {
        let wce = lane.keys().map(|error| error.unsigned_abs()).max().unwrap();
        assert_eq!(found.wce, wce);
        assert_near(found.mae, mean(lane, i64::abs), 1e-9 * wce as f64);
        assert_near(found.mean_error, mean(lane, |error| error), 1e-9 * wce as f64);
        assert_near(found.ep, 100.0 * mean(lane, |error| (error != 0).into()), 1e-7);
    }
    for bin in &statistics.histogram {
        let share: f64 = lanes.iter().flat_map(|lane| lane.range(bin.from..=bin.to)).map(|(_, share)| share).sum();
        assert!(share > 0.0, "{bin:?}");
        assert_near(bin.percent, 100.0 * share / lanes.len() as f64, 1e-7);
    }
    assert!(statistics.histogram.is_sorted_by(|low, high| low.to < high.from));
    assert_near(statistics.histogram.iter().map(|bin| bin.percent).sum::<f64>(), 100.0, 1e-7);
}

#[track_caller]
fn check(case: &Case, a: Option<&[i64]>, w: Option<&[i64]>) {
    let analysis = a.map_or(Analysis::new(), |a| Analysis::new().activations(a));
    let statistics = w.map_or(analysis, |w| analysis.weights(w)).run(&case.packing().unwrap()).unwrap();
    let side = |given: Option<&[i64]>, kind| given.map_or_else(|| values(kind), <[i64]>::to_vec);
    let (a, w) = (side(a, case.a), side(w, case.w));
    assert_describes(&statistics, &case.distribution(&a, &w));
    assert_eq!(statistics.worst_input.is_empty(), statistics.overall.wce == 0);
    if statistics.overall.wce > 0 {
        let occurs = |(port, value): &(String, i64)| if port.starts_with('a') { &a } else { &w }.contains(value);
        assert!(statistics.worst_input.iter().all(occurs));
        let errors = case.errors(&statistics.worst_input.iter().map(|&(_, value)| value).collect::<Vec<_>>());
        assert_eq!(errors.iter().map(|error| error.unsigned_abs()).max(), Some(statistics.overall.wce));
    }
}

#[test]
fn figures_are_those_that_were_found_independently() {
    let expected = [
        ("int4-none", 0.3735, 37.3535, 1),
        ("int4-full", 0.0, 0.0, 0),
        ("int4-approx", 0.0235, 2.3529, 1),
        ("overpacking-1", 24.2778, 49.8535, 129),
        ("overpacking-2", 37.9608, 64.9014, 194),
        ("overpacking-3", 45.5325, 78.2661, 228),
        ("mr-1", 0.3735, 37.3535, 1),
        ("mr-2", 0.4782, 41.4913, 2),
        ("mr-3", 0.7852, 49.9619, 4),
        ("int-n", 0.4312, 43.1213, 1),
        ("mr-six-s4", 0.4211, 42.1143, 1),
        ("mr-six-s5", 0.5328, 46.8196, 2),
        ("mr-6bit", 0.4873, 42.8221, 2),
    ];
    for (name, mae, ep, wce) in expected {
        let overall = Analysis::new().run(&preset(name)).unwrap().overall;
        assert_near(overall.mae, mae, 5e-5);
        assert_near(overall.ep, ep, 5e-5);
        assert_eq!(overall.wce, wce, "{name}");
    }
}

#[test]
fn the_paper_s_error_probability_of_overpacking_follows_from_the_wrong_lowest_lane() {
    let [one, two] = ["overpacking-1", "overpacking-2"].map(|name| Analysis::new().run(&preset(name)).unwrap());
    assert_eq!([one.lanes[0].ep, two.lanes[0].ep], [25.0, 50.0]);
    assert_near(two.overall.ep - (50.0 - 25.0) / 4.0, 58.64, 0.015);
}

fn small_cases() -> impl Strategy<Value = Case> {
    let kind = || {
        prop::sample::select(vec!["u1", "u2", "u3", "u4", "s2", "s3", "s3n", "s4", "s4n"])
            .prop_map(|text| text.parse::<OperandType>().unwrap())
    };
    let corrections = vec![Correction::None, Correction::Full, Correction::Approx, Correction::Mr, Correction::Exact];
    let cascade = prop::sample::select(vec![1, 1, 1, 2, 3]);
    (kind(), kind(), [1..=3usize, 1..=3usize], -5..=3, prop::sample::select(corrections), cascade)
        .prop_map(|(a, w, counts, delta, correction, cascade)| Case { a, w, counts, delta, correction, cascade })
        .prop_filter("a small layout that the correction applies to", |case| {
            let bits =
                (case.a.bits() as usize * case.counts[0] + case.w.bits() as usize * case.counts[1]) * case.cascade;
            bits <= 16 && (case.a.bits() + case.w.bits()) as i32 + case.delta > 0 && case.packing().is_ok()
        })
}

proptest! {
    #![proptest_config(support::seeded(200))]

    #[test]
    fn any_small_layout_agrees_with_brute_force(case in small_cases()) {
        check(&case, None, None);
    }

    #[test]
    fn given_operands_count_as_often_as_they_occur(case in small_cases(), seed: u64, sides in 1..=3) {
        let some = |kind: OperandType| support::random(seed, 3, kind.range().lo as i64, kind.range().hi as i64);
        let (a, w) = (some(case.a), some(case.w));
        check(&case, (sides & 1 == 1).then_some(&a), (sides & 2 == 2).then_some(&w));
    }
}

#[test]
fn wide_results_and_large_errors_agree_with_brute_force() {
    check(&Case::new("u1", "s9", [1, 2], -3, Correction::None), None, None);
    check(&Case::new("u2", "s13n", [2, 1], -4, Correction::None), None, None);
    for bits in [6, 7, 14, 15, 30] {
        let (top, half) = ((1 << bits) - 1, 1 << (bits - 1));
        let a = [support::random(1, 10, 0, top), vec![0, top, top]].concat();
        let w = [support::random(2, 10, -half, half - 1), vec![-half, half - 1]].concat();
        for (delta, correction) in [(-5, Correction::None), (-5, Correction::Mr), (0, Correction::Approx)] {
            check(&Case::new(&format!("u{bits}"), &format!("s{bits}"), [2, 1], delta, correction), Some(&a), Some(&w));
        }
    }
}

#[test]
fn the_figures_are_those_of_the_hardware() {
    let hardware = Hardware::build(&dsp_packing::input::preset("mr-3").unwrap()).unwrap();
    let input = |n: i128| vec![n & 15, n >> 4 & 15, (n >> 8 & 15) - 8, (n >> 12) - 8];
    let mut lanes: Distribution = vec![Default::default(); 4];
    for (x, results) in (0..65536).map(input).zip(hardware.evaluate((0..65536).map(input)).unwrap()) {
        for (k, lane) in lanes.iter_mut().enumerate() {
            *lane.entry((results[k] - x[k % 2] * x[2 + k / 2]) as i64).or_default() += 1.0 / 65536.0;
        }
    }
    assert_describes(&Analysis::new().run(&preset("mr-3")).unwrap(), &lanes);
}

#[test]
#[ignore = "needs the reference data"]
fn the_figures_are_those_of_the_authors_results() {
    let file = std::fs::File::open(support::reference("int4-vectors/int4.csv.gz")).unwrap();
    let lines = BufReader::new(flate2::read::GzDecoder::new(file)).lines().skip(1);
    let rows: Vec<Vec<i64>> =
        lines.map(|line| line.unwrap().split(',').map(|x| x.parse().unwrap()).collect()).collect();
    for (name, first) in [("int4-none", 4), ("int4-approx", 8), ("int4-full", 12)] {
        let mut lanes: Distribution = vec![Default::default(); 4];
        for (row, k) in rows.iter().flat_map(|row| (0..4).map(move |k| (row, k))) {
            *lanes[k].entry(row[first + k] - row[k % 2] * row[2 + k / 2]).or_default() += 1.0 / 65536.0;
        }
        assert_describes(&Analysis::new().run(&preset(name)).unwrap(), &lanes);
    }
}

#[test]
fn a_custom_correction_is_analysed() {
    // Rounding only the highest result leaves the others as they were.
    let rounding = CustomCorrection::new().after(3, &[Bit::P(32)], |half| half as i32);
    let mut lanes = Case::new("u4", "s4", [2, 2], 3, Correction::None)
        .distribution(&(0..16).collect::<Vec<_>>(), &(-8..8).collect::<Vec<_>>());
    lanes[3] = [(0, 1.0)].into();
    assert_describes(&Analysis::new().run(&preset("int4-none").corrected(rounding).unwrap()).unwrap(), &lanes);
}

#[test]
fn the_cores_change_nothing() {
    let (packing, weights) = (preset("mr-six-s4"), [-8, -3, -3, 1, 2, 5, 7]);
    for analysis in [Analysis::new(), Analysis::new().weights(&weights), Analysis::new().samples(50_000)] {
        let on = |cores| rayon::ThreadPoolBuilder::new().num_threads(cores).build().unwrap();
        let [one, five] = [1, 5].map(|cores| on(cores).install(|| analysis.run(&packing).unwrap()));
        assert_eq!(one, five);
    }
}

#[test]
fn progress_reaches_the_end_and_no_further() {
    for (samples, all) in [(1 << 20, 1 << 20), (12_345, 12_345)] {
        let seen = Mutex::new(Vec::new());
        let report = |done, total| seen.lock().unwrap().push((done, total));
        Analysis::new().samples(samples).progress(&report).run(&preset("six-int4")).unwrap();
        let seen = seen.into_inner().unwrap();
        assert!(seen.len() > 1 && seen.iter().all(|&(_, total)| total == all));
        assert_eq!(seen.iter().max(), Some(&(all, all)));
    }
}
