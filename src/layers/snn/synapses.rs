//! Gates weights by spikes and sums them, neuron by neuron.

use super::cascade;
use super::collector::Collector;
use super::folding::Folding;
use super::lanes::DSP_WORDS;
use super::ranges::Ranges;
use crate::hdl::{Builder, Expr, Next, delayed, index_bits};
use crate::model::Adders;
use crate::stream::{Table, Tables, WithTables};
use crate::target::Resources;
use anyhow::Result;

/// A delay of this many cycles or more is a shift register in LUTs.
const SHIFT_REGISTER_CYCLES: usize = 3;

/// One chunk's work, as the schedule gives it.
struct Chunk {
    /// Its row in the weight memories.
    weight_row: Expr,
    /// Its spikes, one cycle later.
    spikes: Expr,
}

/// A module with `clk`, `reset`, the outputs of the schedule as its inputs, and `sums`.
///
/// `sums` has a sum for each neuron of a group, [`Folding::sums_latency`] after `completes`. They stay until the next
/// group's are ready.
pub(super) fn circuit(folding: &Folding, ranges: &Ranges) -> Result<WithTables> {
    let mut b = Builder::new("synapses", "clk");
    b.note(&format!("Sums the weights of the inputs that spike, for {} neurons at once.", folding.group()));
    let reset = b.input("reset", 1);
    let adds = b.input("adds", 1);
    let completes = b.input("completes", 1);
    let chunk = Chunk {
        weight_row: b.input("weight_row", index_bits(folding.busy_cycles())),
        spikes: b.input("spikes", folding.chunk() as u32),
    };
    let mut tables = Tables::new(folding.spec.reloadable);
    let terms = match folding.spec.adders {
        Adders::Dsp => packed_terms(&mut b, &mut tables, folding, &chunk)?,
        Adders::Fabric => gated_terms(&mut b, &mut tables, folding, &chunk),
    };

    b.heading("Each neuron's terms are added up, chunk after chunk.");
    let collector = collector(folding, ranges);
    let mut controls = Vec::new();
    if collector.accumulates {
        let wait = folding.sums_latency() - 1;
        let completes_next = delayed(&mut b, "completes", &completes, wait - 1, &reset);
        controls.push(("add", delayed(&mut b, "adds", &adds, wait, &reset)));
        controls.push(("close", b.reg(&format!("close_{wait}"), &(completes_next | &reset))));
    }
    let collector = collector.circuit()?;
    let mut sums = Vec::new();
    for (neuron, terms) in terms.into_iter().enumerate() {
        let inputs = controls.iter().cloned().chain([("terms", terms)]);
        sums.push(b.instance(&format!("neuron{neuron}"), &collector, inputs).get("sum"));
    }
    b.output("sums", &Expr::concat(sums));
    let tables = tables.finish(&mut b)?;
    Ok(WithTables { circuit: b.finish()?, tables })
}

pub(super) fn resources(folding: &Folding, ranges: &Ranges) -> Resources {
    let Folding { spec, lanes, rows, .. } = *folding;
    let depth = folding.busy_cycles();
    let collectors = collector(folding, ranges).resources() * folding.group();
    match spec.adders {
        Adders::Fabric => {
            let width = folding.group() * folding.terms().count * lanes.weights.bits() as usize;
            let gates = Resources::ffs(width as f64) + Resources::luts(folding.terms().count as f64);
            collectors + gates + Tables::resources(&[width], depth, spec.reloadable)
        }
        Adders::Dsp => {
            let width = folding.cascades() * DSP_WORDS * lanes.stored_bits() as usize;
            let weights = Tables::resources(&vec![width; lanes.dsps], depth, spec.reloadable);
            let addresses = Resources::ffs(index_bits(depth).into()) * (lanes.dsps - 1);
            let delay = |cycles| {
                if cycles < SHIFT_REGISTER_CYCLES { Resources::ffs(cycles as f64) } else { Resources::luts(1.0) }
            };
            let late_spikes = (0..lanes.dsps).map(delay).sum::<Resources>() * (rows * DSP_WORDS);
            collectors + weights + addresses + late_spikes + Resources::dsps(folding.dsps())
        }
    }
}

fn collector(folding: &Folding, ranges: &Ranges) -> Collector {
    Collector { terms: folding.terms(), sum_bits: ranges.sum_bits(folding), accumulates: folding.chunks() > 1 }
}

/// The weight of a group's `neuron` and a chunk's `input` in one row of the memories. Zero past the layer's edges.
fn weight(folding: &Folding, weight_row: usize, neuron: usize, input: usize) -> i64 {
    let spec = folding.spec;
    let neuron = weight_row / folding.chunks() * folding.group() + neuron;
    let input = weight_row % folding.chunks() * folding.chunk() + input;
    let is_in_layer = neuron < spec.neurons() && input < spec.inputs();
    if is_in_layer { spec.weights.values()[neuron * spec.inputs() + input] } else { 0 }
}

/// For each neuron of a group, its lane of each row of cascades, side by side.
///
/// Each place in a cascade has a weight memory of its own, which is read one cycle after that of the place below.
fn packed_terms(b: &mut Builder, tables: &mut Tables, folding: &Folding, chunk: &Chunk) -> Result<Vec<Expr>> {
    let lanes = &folding.lanes;
    let always = Expr::flag(true);
    let dsp_spikes = chunk.spikes.fields(DSP_WORDS as u32);
    let mut cascade_inputs = vec![Vec::new(); folding.cascades()];
    let mut weight_row = chunk.weight_row.clone();
    for place in 0..lanes.dsps {
        b.heading(&format!("The weights and spikes for DSP {place} of every cascade."));
        if place > 0 && folding.busy_cycles() > 1 {
            weight_row = b.reg(&format!("weight_row_{place}"), &weight_row);
        }
        let weights = tables.read(b, &format!("weights{place}"), &packed_table(folding, place), &weight_row);
        let spikes = Expr::concat(dsp_spikes.iter().skip(place).step_by(lanes.dsps).cloned());
        let spikes = b.delay(&format!("spikes{place}_late"), &spikes, place as u32, &always);
        let row_spikes = spikes.fields(DSP_WORDS as u32);
        let cascade_weights = weights.fields(DSP_WORDS as u32 * lanes.stored_bits());
        for (cascade, (inputs, weights)) in cascade_inputs.iter_mut().zip(cascade_weights).enumerate() {
            inputs.push((format!("spikes{place}"), row_spikes[cascade % folding.rows].clone()));
            inputs.push((format!("weights{place}"), weights));
        }
    }

    b.heading("The cascades.");
    let circuit = cascade::circuit(lanes)?;
    let mut neurons = vec![Vec::new(); folding.columns * lanes.count];
    for (cascade, inputs) in cascade_inputs.into_iter().enumerate() {
        let column = cascade / folding.rows;
        let row = cascade % folding.rows;
        let sums = b.instance(&format!("column{column}_row{row}"), &circuit, inputs).get("sums");
        for (lane, sum) in sums.fields(lanes.range.bits()).into_iter().enumerate() {
            neurons[column * lanes.count + lane].push(sum);
        }
    }
    Ok(neurons.into_iter().take(folding.group()).map(Expr::concat).collect())
}

/// The weights of the DSPs at `place`. A row has each column's cascades in turn, and two words for each cascade.
fn packed_table(folding: &Folding, place: usize) -> Table {
    let lanes = &folding.lanes;
    let encoding = lanes.encoding();
    let stored_word = |weight_row: usize, word: usize| {
        let cascade = word / DSP_WORDS;
        let first_neuron = cascade / folding.rows * lanes.count;
        let input = cascade % folding.rows * lanes.inputs() + place * DSP_WORDS + word % DSP_WORDS;
        let weights: Vec<i64> =
            (0..lanes.count).map(|lane| weight(folding, weight_row, first_neuron + lane, input)).collect();
        match &encoding {
            Some(fields) => fields.encode(&weights),
            None => weights,
        }
    };
    let widths = lanes.field_bits().repeat(DSP_WORDS * folding.cascades());
    let mut word = Vec::new();
    Table::new(&widths, folding.busy_cycles(), |weight_row, field| {
        let lane = field % lanes.count;
        if lane == 0 {
            word = stored_word(weight_row, field / lanes.count);
        }
        word[lane]
    })
}

/// For each neuron of a group, its weights side by side, each zero unless its input spikes.
///
/// The reset pin of a register does the gating, which takes no LUT.
fn gated_terms(b: &mut Builder, tables: &mut Tables, folding: &Folding, chunk: &Chunk) -> Vec<Expr> {
    b.heading("The weights, each zero unless its input spikes.");
    let group = folding.group();
    let weight_bits = folding.lanes.weights.bits();
    let widths = vec![weight_bits; group * folding.terms().count];
    let table =
        Table::new(&widths, folding.busy_cycles(), |row, field| weight(folding, row, field % group, field / group));
    let weight_row = b.delay("weight_row", &chunk.weight_row, 1, &Expr::flag(true));
    let weights = tables.read(b, "weights", &table, &weight_row);
    let is_silent = b.reg("is_silent_2", &!&chunk.spikes);

    let mut neurons = vec![Vec::new(); group];
    for (input, word) in weights.fields(group as u32 * weight_bits).iter().enumerate() {
        let gated = b.register(&format!("gated{input}_3"), Next::to(word).reset(&is_silent.bit(input as u32), 0));
        for (terms, weight) in neurons.iter_mut().zip(gated.fields(weight_bits)) {
            terms.push(weight);
        }
    }
    neurons.into_iter().map(Expr::concat).collect()
}
