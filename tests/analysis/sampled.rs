//! Samples, and how far their intervals can be trusted.

use crate::brute::{Case, mean};
use crate::preset;
use dsp_packing::model::Correction;
use dsp_packing::packing::Analysis;

fn holds([low, high]: [f64; 2], value: f64) -> bool {
    (low..=high).contains(&value)
}

#[test]
fn intervals_hold_the_true_figures_about_95_times_in_100() {
    let (case, a, w) = (Case::new("u4", "s4", [2, 2], -2, Correction::None), [0, 0, 0, 1, 2, 3, 5, 9, 15], -8..8);
    let (packing, lanes) = (case.packing().unwrap(), case.distribution(&a, &w.collect::<Vec<_>>()));
    let overall = |of: fn(i64) -> i64| lanes.iter().map(|lane| mean(lane, of)).sum::<f64>() / 4.0;
    let mut held = [0; 4];
    for seed in 0..400 {
        let statistics = Analysis::new().activations(&a).samples(3000).seed(seed).run(&packing).unwrap();
        let confidence = statistics.confidence.unwrap();
        let hits = [
            holds(confidence.overall.mae, overall(i64::abs)),
            holds(confidence.overall.ep, overall(|error| 100 * i64::from(error != 0))),
            holds(confidence.overall.mean_error, overall(|error| error)),
            holds(confidence.lanes[2].mae, mean(&lanes[2], i64::abs)),
        ];
        held.iter_mut().zip(hits).for_each(|(count, hit)| *count += i32::from(hit));
    }
    // 380, give or take three standard deviations.
    assert!(held.iter().all(|count| (367..=393).contains(count)), "{held:?}");
}

#[test]
fn past_2_to_the_32_inputs_a_sample_is_taken() {
    // A lane errs when the one below is negative: that takes a negative weight and an activation other than 0.
    let statistics = Analysis::new().run(&Case::new("u9", "s12", [1, 2], 0, Correction::None).packing().unwrap());
    let statistics = statistics.unwrap();
    assert!(statistics.method.starts_with("sampled"), "{}", statistics.method);
    let [low, high] = statistics.confidence.unwrap().lanes[1].ep;
    assert!(holds([low, high], 50.0 * 511.0 / 512.0) && high - low < 0.1, "{low} to {high}");
}

#[test]
fn a_seed_repeats_its_sample_and_another_does_not() {
    let [first, again, other] =
        [7, 7, 8].map(|seed| Analysis::new().samples(1001).seed(seed).run(&preset("mr-2")).unwrap());
    assert_eq!((&first, first.inputs), (&again, Some(1001)));
    assert_ne!(first.lanes, other.lanes);
}

#[test]
fn a_sample_without_errors_still_leaves_room_for_rare_ones() {
    let statistics = Analysis::new().samples(3000).run(&preset("int4")).unwrap();
    assert_eq!(statistics.confidence.unwrap().overall.ep, [0.0, 0.1]);
}

#[test]
fn a_cascade_s_worst_case_is_found_though_no_sample_reaches_it() {
    // Every DSP adds a 1 for a negative weight, and none borrows it back if its activations are 0.
    let case = Case { cascade: 32, ..Case::new("u4", "s4", [2, 2], 5, Correction::Approx) };
    let statistics = Analysis::new().samples(20_000).run(&case.packing().unwrap()).unwrap();
    assert_eq!(statistics.overall.wce, 32);
    assert!(statistics.histogram.iter().all(|bin| bin.to < 32), "corners are not part of the distribution");
    let worst: Vec<i64> = statistics.worst_input.iter().map(|&(_, value)| value).collect();
    assert!(case.errors(&worst).contains(&32));
}
