//! The stage that interpolates between neighbouring rows, or between neighbouring pixels of a row.
//!
//! Those are the sections of a [`Ring`]. Its even slots lie in one memory and its odd slots in another, so that both
//! neighbours are read at once. Whichever of them comes first, one multiplier gives
//!
//! ```text
//! denominator * even + (the weight of odd) * (odd - even)
//!
//! cycle   0          1           2                   3 or later
//!         a word     it leaves   a neighbour that    the multiplier
//!         is read    the RAM     does not count      takes the
//!                                is cleared          difference
//! ```

mod across;

use super::bundle::{self, Bundles};
use super::rescale::multiplier::{Multiplier, Operands, Product};
use super::rescale::pace::Pace;
use super::rescale::pipeline::{Site, delay, delay_resources};
use super::ring::{Ring, Slots};
use super::stage::{FlowFormat, Job, Stage, Terms, Timing};
use crate::hdl::{AdderTree, Builder, Counter, Expr, Next, Num, PagedRam, Pattern, index_bits};
use crate::model::Range;
use crate::model::network::{Along, Fact, Interpolation};
use crate::stream::{Fifo, Flow, WithTables, Words};
use crate::target::{MemoryShape, MemoryStyle, Resources};
use across::Across;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

/// The cycle in which the two neighbours are at hand.
const NEIGHBOURS_CYCLE: u32 = 2;
/// The LUTs that decide whether a word is written and to which memory, whether one is read, and which are cleared.
const CONTROL_LUTS: f64 = 7.0;
/// A memory that takes this many block RAMs is offered in UltraRAM too.
const LEAST_BLOCK_RAMS_TO_MOVE: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Plan {
    /// The values in a word of the output.
    fields: usize,
    /// The same for the input. It differs only where bundles of pixels are interpolated across.
    entering: usize,
    /// The cycles for each word of the output.
    period: u32,
    /// The DSPs of each multiplier.
    dsps: u32,
    in_ultra_ram: bool,
}

pub(crate) struct InterpolateStage {
    name: String,
    site: Site,
    interpolation: Interpolation,
    ring: Ring,
    least_cycles: u64,
    most_dsps: usize,
}

impl InterpolateStage {
    pub fn new(interpolation: &Interpolation, job: Job) -> Result<Self> {
        let input = job.inputs[0].shape;
        let sections = interpolation.along.size(input);
        let section_pixels = if interpolation.along == Along::Down { input.width } else { 1 };
        let sources: Vec<_> = interpolation.positions.iter().map(|&position| interpolation.sources(position)).collect();
        let ring = Ring::new(sections, input.pixels() / (sections * section_pixels), &sources);
        ring.check_size(section_pixels, input)?;
        let stage = Self {
            name: job.name.into(),
            site: Site::new(job),
            interpolation: interpolation.clone(),
            ring,
            least_cycles: job.least_cycles,
            most_dsps: job.dsps,
        };
        stage.multiplier(0)?;
        Ok(stage)
    }

    fn input(&self) -> &Fact {
        &self.site.inputs[0]
    }

    fn denominator(&self) -> i64 {
        self.interpolation.denominator as i64
    }

    /// The values of a neighbour, which may be cleared.
    fn neighbours(&self) -> Range {
        self.input().range().union(Range::point(0))
    }

    fn multiplier(&self, dsps: u32) -> Result<Multiplier> {
        let values = self.neighbours() - self.neighbours();
        let factors = Range::new(0, self.denominator().into());
        let product = Product { dsp: self.site.dsp, values, factors, bits: self.site.output.ty.bits(), lowest_bit: 0 };
        Multiplier::of_two_variables(product, dsps)
            .with_context(|| format!("it cannot be computed on {dsps} DSPs a value"))
    }

    /// The multiplier of a plan that suits the node.
    fn planned_multiplier(&self, plan: &Plan) -> Result<Multiplier> {
        Site::check_period(plan.period)?;
        Ok(self.multiplier(plan.dsps)?.at_period(plan.period))
    }

    /// The values in a word of the input and of the output, for bundles across in frames of `least_cycles` or more.
    fn bundles_across(&self, least_cycles: u64) -> impl Iterator<Item = [usize; 2]> {
        let input = self.input().shape;
        let pairs = bundle::pairs(input, self.site.output.shape, least_cycles).into_iter();
        let is_across = self.interpolation.along == Along::Across;
        pairs.filter(move |_| is_across).map(move |pair| pair.map(|pixels| pixels * input.channels))
    }

    /// Whether the ring can interpolate words of so many values.
    fn fits_ring(&self, fields: usize) -> bool {
        self.interpolation.along == Along::Down || fields <= self.input().shape.channels
    }

    /// The hardware for bundles across, if the plan has those. Refuses a plan that does not suit the node.
    fn across<'a>(&'a self, plan: &Plan, multiplier: &'a Multiplier) -> Result<Option<Across<'a>>> {
        if plan.entering == plan.fields && self.fits_ring(plan.fields) {
            return self.site.check_word(plan.fields).map(|()| None);
        }
        let unsuited = || format!("words of {} values cannot give words of {}", plan.entering, plan.fields);
        ensure!(
            plan.period == 1 && self.bundles_across(0).any(|pair| pair == [plan.entering, plan.fields]),
            unsuited()
        );
        Across::new(self, plan, multiplier).map(Some).with_context(unsuited)
    }

    fn words(&self, plan: &Plan) -> Words {
        bundle::words(self.input().shape, plan.entering)
    }

    /// The values of a row or of a pixel.
    fn section_values(&self) -> usize {
        let input = self.input().shape;
        if self.interpolation.along == Along::Down { input.width * input.channels } else { input.channels }
    }

    fn section_words(&self, plan: &Plan) -> usize {
        self.words(plan).holding(self.section_values())
    }

    /// Each of the two memories.
    fn memory(&self, plan: &Plan) -> MemoryShape {
        MemoryShape::ram(plan.fields * self.input().ty.bits() as usize, self.ring.slots / 2 * self.section_words(plan))
    }

    fn style(&self, plan: &Plan) -> MemoryStyle {
        if plan.in_ultra_ram { MemoryStyle::Ultra } else { self.memory(plan).style() }
    }

    /// It multiplies by the denominator, with a term for each of its ones.
    fn tree(&self) -> AdderTree {
        AdderTree { terms: self.denominator().count_ones() as usize, bits: self.site.output.ty.bits() }
    }

    /// The cycles from the neighbours to the multiplier's operands.
    fn preparation(&self) -> u32 {
        self.tree().latency().max(1)
    }

    /// The cycles by which the neighbours come later, since the choice of a page has no time for their difference.
    fn paging_cycles(&self, plan: &Plan) -> u32 {
        self.memory(plan).is_paged(self.style(plan)).into()
    }

    fn fifo(&self, plan: &Plan, multiplier: &Multiplier) -> Fifo {
        Fifo {
            latency: NEIGHBOURS_CYCLE + self.paging_cycles(plan) + self.preparation() + multiplier.latency(),
            spare: 0,
        }
    }

    /// The weights that the multiplier takes, which it wants stored a little higher.
    fn stored_weights(&self, multiplier: &Multiplier) -> Range {
        Range::new(multiplier.stored_factor(0).into(), multiplier.stored_factor(self.denominator()).into())
    }

    /// For each position: the stored weight of its second source, and whether it has only one.
    fn patterns(&self, multiplier: &Multiplier) -> [Pattern; 2] {
        let weights = || self.interpolation.positions.iter().map(|&position| self.interpolation.weight(position));
        let stored = weights().map(|weight| multiplier.stored_factor(weight as i64).into());
        [
            Pattern::new(self.stored_weights(multiplier).bits(), stored),
            Pattern::flags(weights().map(|weight| weight == 0)),
        ]
    }

    /// What [`mixed`](Self::mixed) takes.
    fn mixing_resources(&self, multiplier: &Multiplier) -> Resources {
        let value_bits = self.neighbours().bits();
        let result_bits = self.site.output.ty.bits();
        let tree = self.tree();
        let adders = (Resources::luts(value_bits.into()) + Resources::ffs(result_bits.into())) * (tree.terms - 1);
        let scaled_bits = if tree.terms == 1 { value_bits } else { result_bits };
        Resources::luts((value_bits + 1).into())
            + delay_resources(value_bits + 1, self.preparation())
            + adders
            + delay_resources(scaled_bits, self.preparation() + multiplier.addend_lag() - tree.latency())
            + multiplier.resources_for_any_factor(Range::unsigned(result_bits))
    }

    fn resources(&self, plan: &Plan, multiplier: &Multiplier) -> Resources {
        let result_bits = self.site.output.ty.bits();
        let neighbour_bits = 2 * self.neighbours().bits() * (1 + self.paging_cycles(plan));
        let of_field = Resources::ffs(neighbour_bits.into()) + self.mixing_resources(multiplier);
        let weight_bits = self.stored_weights(multiplier).bits();
        let weights =
            Resources::luts(weight_bits.into()) + Resources::ffs((weight_bits * (2 + self.preparation())).into());
        let patterns: Resources = self.patterns(multiplier).iter().map(Pattern::resources).sum();
        let counters =
            Counter::resources(self.section_words(plan)) * 2 + Counter::resources(self.interpolation.positions.len());
        let control = self.ring.resources() + counters + patterns + weights + Resources::luts(CONTROL_LUTS);
        let fifo = self.fifo(plan, multiplier).resources(plan.fields as u32 * result_bits);
        PagedRam::resources(self.memory(plan), self.style(plan)) * 2
            + Pace::resources(plan.period)
            + control
            + of_field * plan.fields
            + fifo
    }

    /// The words of the even and of the odd slot, in [`NEIGHBOURS_CYCLE`].
    fn neighbour_words(&self, b: &mut Builder, plan: &Plan, slots: &Slots, access: &Access) -> [Expr; 2] {
        let shape = self.memory(plan);
        let address = |slot: &Expr, word: &Counter| {
            let word_bits = self.section_words(plan).next_power_of_two().ilog2();
            Expr::concat([slot.slice(1, slot.width() - 1), word.value.slice(0, word_bits)])
                .resize(index_bits(shape.depth), false)
        };
        let first_is_odd = slots.read.bit(0);
        let next_slot = &slots.read + Expr::constant(slots.read.width(), 1);
        [("even", false, &next_slot), ("odd", true, &slots.read)].map(|(name, is_odd, slot)| {
            let has_parity = |bit: &Expr| if is_odd { bit.clone() } else { !bit };
            let memory = PagedRam::new(b, &format!("{name}_slots"), shape, self.style(plan));
            let write = &access.write & has_parity(&slots.written.bit(0));
            memory.write(b, &address(&slots.written, &access.written_word), &access.data, &write);
            // A slot that does not count may never have been written.
            let is_unused =
                b.reg(&format!("{name}_is_unused_1"), &(&access.has_one_source & !has_parity(&first_is_odd)));
            memory.read_through(b, &address(slot, &access.read_word), |b, word| {
                let word = b.reg(&format!("{name}_1"), word);
                b.register(&format!("{name}_2"), Next::to(&word).reset(&is_unused, 0))
            })
        })
    }

    /// The stored weight of the odd slot when the multiplier takes it, from that of the second source in cycle 0.
    fn odd_weight(&self, b: &mut Builder, multiplier: &Multiplier, slots: &Slots, of_second: &Expr) -> Num {
        let weights = self.stored_weights(multiplier);
        let of_second = delay(b, "second_weight", of_second, 1);
        let of_first = Expr::wrapped(weights.bits(), weights.lo + weights.hi) - &of_second;
        let of_odd = b.reg("first_is_odd_1", &slots.read.bit(0)).mux(&of_first, &of_second);
        Num::new(&delay(b, "odd_weight", &of_odd, 1 + self.preparation()), weights)
    }

    /// One field's result.
    fn mixed(
        &self,
        b: &mut Builder,
        name: &str,
        multiplier: &Multiplier,
        values: [Num; 2],
        weight: &Num,
        pace: &Pace,
    ) -> Result<Expr> {
        let [even, odd] = values;
        let difference = (&odd - &even).map(|value| delay(b, &format!("{name}_difference"), value, self.preparation()));
        let ones = (0..i64::BITS).filter(|bit| self.denominator() >> bit & 1 == 1);
        let terms = ones.map(|bit| Num::new(&even.bits().shifted(bit), even.range() << bit)).collect();
        let scaled = self.tree().build(b, &format!("{name}_scaled"), terms);
        let wait = self.preparation() + multiplier.addend_lag() - self.tree().latency();
        let scaled = Num::new(&delay(b, &format!("{name}_addend"), &scaled, wait), Range::unsigned(scaled.width()));
        let pace = pace.after(NEIGHBOURS_CYCLE + self.preparation());
        multiplier.build(b, name, Operands { value: &difference, factor: weight, addend: &scaled }, &pace)
    }
}

/// What the writer and the reader ask of the memories in a cycle.
struct Access {
    data: Expr,
    write: Expr,
    written_word: Counter,
    read_word: Counter,
    has_one_source: Expr,
}

impl Stage for InterpolateStage {
    type Plan = Plan;

    fn plans(&self) -> Vec<Plan> {
        let suitable: Vec<u32> = (0..=Multiplier::MAX_DSPS).filter(|&dsps| self.multiplier(dsps).is_ok()).collect();
        let with_dsps = |[entering, fields]: [usize; 2]| {
            suitable.iter().map(move |&dsps| Plan { fields, entering, period: 1, dsps, in_ultra_ram: false })
        };
        let all =
            self.site.word_sizes().filter(|&fields| self.fits_ring(fields)).flat_map(|fields| with_dsps([fields; 2]));
        let periods = self.multiplier(0).into_iter().flat_map(|in_fabric| in_fabric.periods().skip(1));
        let slow = periods.map(|period| Plan { fields: 1, entering: 1, period, dsps: 0, in_ultra_ram: false });
        let is_affordable = |plan: &Plan| plan.fields * plan.dsps as usize <= self.most_dsps;
        let mut plans: Vec<Plan> = slow.chain(all).filter(is_affordable).collect();
        let large = plans.iter().filter(|plan| self.memory(plan).resources().brams >= LEAST_BLOCK_RAMS_TO_MOVE);
        plans.extend(large.map(|&plan| Plan { in_ultra_ram: true, ..plan }).collect::<Vec<_>>());
        let across = self.bundles_across(self.least_cycles).flat_map(with_dsps);
        plans.extend(across.filter(|plan| is_affordable(plan) && self.terms(plan).is_ok()));
        plans
    }

    fn terms(&self, plan: &Plan) -> Result<Terms> {
        let multiplier = self.planned_multiplier(plan)?;
        let across = self.across(plan, &multiplier)?;
        let section_words = self.section_words(plan);
        let ring_cycles = || self.ring.cycles(section_words, section_words * plan.period as usize);
        let output = &self.site.output;
        Ok(Terms {
            cycles: across.as_ref().map_or_else(ring_cycles, Across::cycles),
            resources: across.as_ref().map_or_else(|| self.resources(plan, &multiplier), Across::resources),
            inputs: vec![FlowFormat { words: self.words(plan), ty: self.input().ty }],
            output: FlowFormat { words: bundle::words(output.shape, plan.fields), ty: output.ty },
        })
    }

    fn timing(&self, plan: &Plan) -> Timing {
        let multiplier = self.planned_multiplier(plan).expect("a settled plan suits its node");
        if let Ok(Some(across)) = self.across(plan, &multiplier) {
            return across.timing();
        }
        let bundles = Bundles::new(self.site.output.shape, self.words(plan));
        let pixels = bundles.count();
        let pixel_cycles = self.words(plan).holding(bundles.size()) as u64 * u64::from(plan.period);
        Timing {
            inputs: vec![self.ring.timing(bundles.holding(self.section_values()), self.section_words(plan), pixels)],
            writing: pixels as u64 * pixel_cycles,
            latency: u64::from(1 + self.fifo(plan, &multiplier).latency + Fifo::DELAY) + pixel_cycles,
            surplus: 0,
        }
    }

    fn summary(&self, plan: &Plan) -> String {
        let Interpolation { along, denominator, ref positions } = self.interpolation;
        let sections = if along == Along::Down { "rows" } else { "columns" };
        let from = along.size(self.input().shape);
        format!(
            "from {from} {sections} to {} in steps of 1/{denominator}, {}",
            positions.len(),
            Pace::in_words(plan.fields, plan.period)
        )
    }

    fn build(&self, plan: &Plan) -> Result<WithTables> {
        let multiplier = &self.planned_multiplier(plan)?;
        let across = self.across(plan, multiplier)?;
        let value_bits = self.input().ty.bits();
        let mut builder = Builder::new(&self.name, "clk");
        let b = &mut builder;
        b.note(&format!("Interpolates {}.", self.summary(plan)));
        let reset = b.input("reset", 1);
        let input = Flow::input(b, "in0", plan.entering as u32 * value_bits);
        if let Some(across) = across {
            across.build(b, input, &reset)?.output(b, "out");
            return Ok(builder.finish()?.into());
        }
        let write = b.wire("write", &input.moves());
        let written_word = Counter::new(b, "write_word", self.section_words(plan), &write, &reset);
        let pace = Pace::new(b, plan.period, &reset);
        let read = b.forward("read", 1);
        let read_word = Counter::new(b, "read_word", self.section_words(plan), &read, &reset);
        let slots = self.ring.build(b, &written_word.wrap, &read_word.wrap, &reset);

        b.heading("The two neighbours of each position, and their weights.");
        let position = Counter::new(b, "position", self.interpolation.positions.len(), &read_word.wrap, &reset);
        let [weights, single] = self.patterns(multiplier);
        let weight = weights.build(b, "weight", &position, &read_word.wrap, &reset);
        let weight = self.odd_weight(b, multiplier, &slots, &weight);
        let has_one_source = single.build(b, "has_one_source", &position, &read_word.wrap, &reset);
        let access = Access { data: input.data.clone(), write, written_word, read_word, has_one_source };
        let words = self.neighbour_words(b, plan, &slots, &access);
        let paging = self.paging_cycles(plan);
        let words = words.map(|word| delay(b, "neighbour", &word, paging).fields(value_bits));
        let weight = weight.map(|weight| delay(b, "late_weight", weight, paging));
        let mut results = Vec::new();
        for field in 0..plan.fields {
            b.heading(&format!("Field {field}."));
            let values = words.each_ref().map(|word| Num::new(&word[field], self.neighbours()));
            results.push(self.mixed(b, &format!("field_{field}"), multiplier, values, &weight, &pace.after(paging))?);
        }

        b.heading("The results wait here for the next stage.");
        let fifo = self.fifo(plan, multiplier).build(b, "results", &read, &Expr::concat(results), &reset);
        b.drive(&read, &(!slots.is_starved & fifo.has_room & pace.admits()));
        input.take(b, &!slots.is_full);
        fifo.output.output(b, "out");
        Ok(builder.finish()?.into())
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::layers::bench::{self, Built, Node};
    use crate::model::network::{Operation, Shape};
    use fastrand::Rng;

    fn node(interpolation: &Interpolation, shape: Shape, range: Range, rng: &mut Rng) -> (Node, InterpolateStage) {
        let node = Node::of(Operation::Interpolate(interpolation.clone()), shape, range, rng).unwrap();
        let stage = node.stage(|job| InterpolateStage::new(interpolation, job));
        (node, stage)
    }

    /// With half-pixel centres, rounded down to the denominator.
    fn centred(along: Along, from: usize, to: usize, denominator: usize) -> Interpolation {
        let position = |output: usize| ((2 * output + 1) * from).saturating_sub(to) * denominator / (2 * to);
        let positions = (0..to).map(|output| position(output).min((from - 1) * denominator)).collect();
        Interpolation { along, denominator, positions }
    }

    fn drawn(seed: u64) -> Built {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape::new(rng.usize(1..=7), rng.usize(1..=7), rng.usize(1..=4));
        let along = if rng.bool() { Along::Down } else { Along::Across };
        let denominator = [4, 1024, rng.usize(1..=63)][rng.usize(..3)];
        let mut interpolation = centred(along, along.size(shape), rng.usize(1..=12), denominator);
        let is_uneven = seed.is_multiple_of(3);
        if is_uneven {
            interpolation.positions.fill_with(|| rng.usize(..=(along.size(shape) - 1) * denominator));
            interpolation.positions.sort_unstable();
        }
        println!("seed {seed}: {interpolation:?}");
        let (node, stage) = node(&interpolation, shape, bench::drawn_range(rng), rng);
        if !is_uneven {
            assert_eq!(node.fastest(&stage), shape.height.max(node.output.shape.height) as u64);
        }
        let plan = Plan { in_ultra_ram: seed.is_multiple_of(5), ..rng.choice(stage.plans()).unwrap() };
        node.check_plan(&stage, &plan, rng)
    }

    #[test]
    fn drawn_interpolations_keep_their_contract() {
        for seed in 0..150 {
            drawn(seed);
        }
    }

    #[test]
    fn long_rows_are_offered_in_ultra_ram() {
        let (_, stage) =
            node(&centred(Along::Down, 2, 4, 4), Shape::new(2, 512, 64), Range::signed(8), &mut Rng::with_seed(1));
        let taken = stage.plans().into_iter().map(|plan| stage.terms(&plan).unwrap().resources);
        assert_eq!(
            taken.filter(|taken| taken.brams == 0.0 && taken.urams > 0.0).map(|taken| taken.urams as u32).min(),
            Some(2)
        );
    }

    /// Each parity of its rows takes several pages of UltraRAM.
    fn in_pages(period: u32) -> Built {
        let rng = &mut Rng::with_seed(1);
        let (node, stage) = node(&centred(Along::Down, 3, 5, 4), Shape::new(3, 8, 1024), Range::signed(8), rng);
        node.check_plan(&stage, &Plan { fields: 1, entering: 1, period, dsps: 0, in_ultra_ram: true }, rng)
    }

    #[test]
    fn long_rows_pass_through_pages_of_ultra_ram() {
        for period in [1, 2] {
            assert_eq!(bench::Estimated::from(in_pages(period)).estimate.urams, 4.0);
        }
    }

    #[test]
    #[ignore = "needs Icarus and Verilator"]
    fn drawn_interpolations_are_clean_outside() {
        bench::assert_clean_outside(&(0..12).map(drawn).collect::<Vec<_>>());
    }

    /// Cases for yosys.
    pub(in crate::layers) fn estimated() -> Vec<Built> {
        let built = |interpolation, bits, plan| {
            let shape = Shape::new(8, 33, 32);
            let (node, stage) = node(&interpolation, shape, Range::signed(bits), &mut Rng::with_seed(1));
            node.build(&stage, &plan)
        };
        let plan = Plan { fields: 2, entering: 2, period: 1, dsps: 0, in_ultra_ram: false };
        vec![
            built(centred(Along::Down, 8, 16, 4), 8, plan),
            built(centred(Along::Across, 33, 129, 1024), 18, Plan { dsps: 1, ..plan }),
            built(centred(Along::Down, 8, 29, 1024), 18, Plan { period: 6, in_ultra_ram: true, ..plan }),
            in_pages(1),
        ]
    }
}
