//! The checker against packings that are wrong, which nothing outside the crate can make.

use crate::hdl::Component;
use crate::model::{Correction, MultiplierSpec, Offsets, OperandType, Operands, Product};
use crate::packing::layout::Layout;
use crate::packing::proof::{self, Witness};
use crate::packing::strategies::{operand_type, product, seeded};
use crate::packing::{Packing, separation};
use crate::target::dsp::P_BITS;
use proptest::prelude::*;

fn planned() -> impl Strategy<Value = Packing> {
    (operand_type(3..=8), operand_type(3..=8), product()).prop_map(|(a, w, product)| {
        Packing::new(&MultiplierSpec { product, ..MultiplierSpec::new(Operands::Any(a), Operands::Any(w)) }).unwrap()
    })
}

/// The checker refuses `packing`, and the hardware does go wrong on the input that it names.
#[track_caller]
fn assert_rejected(packing: &Packing) {
    let flaw = proof::check(packing).expect_err("it is wrong");
    let Witness { a, w } = flaw.input.unwrap_or_else(|| panic!("no input for {}", flaw.reason));
    let mut block = Component::new(&packing.circuit().unwrap()).unwrap();
    let values = [a.repeat(packing.cascade), w.repeat(packing.cascade)].concat();
    for ((name, _), value) in packing.operands().into_iter().zip(values) {
        block.set(block.port(&name).unwrap(), value);
    }
    block.set(block.port("ce").unwrap(), 1);
    (0..packing.latency()).for_each(|_| block.tick());
    let results: Vec<i128> =
        (0..packing.lanes.len()).map(|r| block.get(block.port(&format!("r{r}")).unwrap())).collect();
    let sums: Vec<i128> = packing.product.results(&a, &w).iter().map(|r| r * packing.cascade as i128).collect();
    assert_ne!(results, sums, "{}", flaw.reason);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn lanes_one_bit_too_close_are_rejected(a in operand_type(2..=6), w in operand_type(2..=6), product in product(), cascade in 1..4usize) {
        let terms = if product == Product::Outer { 1 } else { 2 };
        let needed = (a.range() * w.range()).times(terms * cascade).span().ilog2() + 1;
        let with_stride = |stride| {
            let offsets = Offsets::even(terms, 2, product, stride);
            let layout = Layout { product, cascade, ..Layout::block(&vec![a; terms], &[w; 2], offsets) };
            let mut packing = Layout { correction: Correction::None, cascade: 1, ..layout.clone() }.pack().ok()?;
            packing.correction = Correction::Exact;
            packing.cascade = cascade;
            packing.lanes = layout.lanes().ok()?;
            separation::side_by_side(&mut packing.lanes, P_BITS);
            Some(packing)
        };
        let Some(enough) = with_stride(needed) else { return Err(TestCaseError::reject("a port is too narrow")) };
        prop_assert_eq!(proof::check(&enough).err(), None);
        assert_rejected(&with_stride(needed - 1).unwrap());
    }

    #[test]
    fn one_cancelled_bit_too_few_is_rejected(mut packing in planned(), choice: prop::sample::Index) {
        let span = |k: usize| (packing.lanes[k].range >> packing.lanes[k].low).span() >> u32::from(packing.lanes[k].sign);
        let full = |k: &usize| packing.lanes[k + 1].low > 0 && span(*k) >> (packing.lanes[*k].field - 1) > 0;
        let places: Vec<usize> = (0..packing.lanes.len() - 1).filter(full).collect();
        prop_assume!(!places.is_empty());
        let k = *choice.get(&places);
        prop_assume!(!packing.lanes[k].sign);
        packing.lanes[k].field -= 1;
        packing.lanes[k].bias = -(packing.lanes[k].range >> packing.lanes[k].low).lo;
        let above = &mut packing.lanes[k + 1];
        above.low -= 1;
        above.field += 1;
        above.bias *= 2;
        packing.heap = packing.needed_heap(packing.heap.subtracted);
        assert_rejected(&packing);
    }

    #[test]
    fn a_port_one_bit_too_narrow_is_rejected(mut packing in planned(), wide: bool) {
        let needed = if packing.a.wide == wide { &packing.a } else { &packing.w }.range().signed_bits();
        let port = if wide { &mut packing.ports.wide } else { &mut packing.ports.narrow };
        *port = needed - 1;
        let flaw = proof::check(&packing).unwrap_err();
        prop_assert!(flaw.reason.contains(if wide { "port A by 1 bit" } else { "port B by 1 bit" }), "{}", flaw.reason);
        prop_assert!(flaw.input.is_some());
    }

    #[test]
    fn any_fault_in_c_is_rejected(mut packing in planned(), choice: prop::sample::Index, fault in 0..3) {
        prop_assume!(!packing.heap.bits.is_empty());
        let k = choice.index(packing.heap.bits.len());
        match fault {
            0 => drop(packing.heap.bits.remove(k)),
            1 => packing.heap.bits[k].inverted ^= true,
            _ => packing.heap.constant += 1 << packing.heap.bits[k].position,
        }
        prop_assert!(proof::check(&packing).is_err());
    }

    #[test]
    fn the_model_of_an_exact_packing_gives_the_products(packing in planned(), seed: u64) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut draw = |types: Vec<OperandType>| -> Vec<i128> {
            types.iter().map(|ty| rng.choice(ty.range().corners()).unwrap()).collect()
        };
        let narrow = |values: &[i128]| values.iter().map(|&value| value as i64).collect::<Vec<_>>();
        for _ in 0..20 {
            let a = draw(packing.a_types());
            let w = draw(packing.w_types());
            prop_assert_eq!(packing.results(&narrow(&a), &narrow(&w)).unwrap(), narrow(&packing.product.results(&a, &w)));
        }
    }
}
