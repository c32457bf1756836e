//! A TFLite model's data flow, and the model of its tail.
//!
//! The tail is a copy of the file with other lists of inputs and operators. So each operator keeps all its options,
//! whatever they are, and the network's weights stay in it unused.

use super::Model;
use super::file::{File, Operator, main_subgraph};
use super::flat::Table;
use crate::input::refusal::check_kind;
use crate::input::tail::{Outline, Role, Step};
use anyhow::{Context, Result, ensure};

const MODEL_SUBGRAPHS: usize = 2;
const MODEL_SIGNATURES: usize = 7;
const GRAPH_INPUTS: usize = 1;
const GRAPH_OPERATORS: usize = 3;
/// The bytes in an offset, in a length and in an index.
const WORD: usize = 4;

const MOVES: &str = "CONCATENATION DEQUANTIZE EXPAND_DIMS GATHER PACK RESHAPE SHAPE SLICE SPLIT SPLIT_V SQUEEZE \
    STRIDED_SLICE TILE TRANSPOSE UNPACK";
const WORK: [&str; 5] = ["CONV", "FULLY_CONNECTED", "POOL", "MEAN", "REDUCE"];

fn role(operator: &Operator) -> Role {
    match operator.kind.as_str() {
        kind if kind.contains("SOFTMAX") => Role::Softmax,
        kind if WORK.iter().any(|word| kind.contains(word)) => Role::Work,
        kind if MOVES.split_whitespace().any(|moves| moves == kind) => Role::Move,
        _ => Role::Other,
    }
}

impl Model {
    pub(in crate::input) fn outline(&self) -> Result<Outline> {
        let file = File::parse(&self.0)?;
        let name = |tensor: &usize| file.tensors[*tensor].name.clone();
        // For each tensor that is not a constant, whether it follows from shapes alone.
        let mut is_measured = vec![None; file.tensors.len()];
        file.inputs.iter().for_each(|&input| is_measured[input] = Some(false));
        let mut steps = Vec::new();
        for operator in &file.operators {
            let inputs: Vec<usize> =
                operator.inputs.iter().flatten().copied().filter(|&input| is_measured[input].is_some()).collect();
            // State changes from frame to frame, even where no input leads to it.
            if inputs.is_empty() && check_kind(&operator.kind, false).is_ok() {
                continue;
            }
            let takes_shapes = !inputs.is_empty() && inputs.iter().all(|&input| is_measured[input] == Some(true));
            let measures = operator.kind == "SHAPE" || takes_shapes;
            operator.outputs.iter().for_each(|&output| is_measured[output] = Some(measures));
            steps.push(Step {
                name: operator.name.clone(),
                role: if measures { Role::Measure } else { role(operator) },
                inputs: inputs.iter().map(name).collect(),
                outputs: operator.outputs.iter().map(name).collect(),
            });
        }
        Ok(Outline {
            steps,
            outputs: file.outputs.iter().filter(|&&own| is_measured[own].is_some()).map(name).collect(),
        })
    }

    /// The model from the tensors of `cut` on.
    pub(in crate::input) fn tail(&self, cut: &[String]) -> Result<Vec<u8>> {
        let file = File::parse(&self.0)?;
        let is_first = main_subgraph(Table::root(&self.0)?)?.0 == 0;
        ensure!(
            is_first,
            "--host-tail cuts a model's first subgraph: convert it with only the signature that it serves"
        );
        let only = |name: &String| {
            let mut named = (0..file.tensors.len()).filter(|&tensor| file.tensors[tensor].name == *name);
            named.next().filter(|_| named.next().is_none())
        };
        let inputs: Option<Vec<usize>> = cut.iter().map(only).collect();
        let inputs = inputs.context("--host-tail: the tensors at the cut need names of their own")?;
        let mut is_needed = vec![false; file.tensors.len()];
        file.outputs.iter().for_each(|&output| is_needed[output] = true);
        let mut kept = Vec::new();
        for (place, operator) in file.operators.iter().enumerate().rev() {
            let gives_needed = operator.outputs.iter().any(|output| is_needed[*output] && !inputs.contains(output));
            // An operator without outputs sets state.
            if gives_needed || operator.outputs.is_empty() {
                operator.inputs.iter().flatten().for_each(|&input| is_needed[input] = true);
                kept.insert(0, place);
            }
        }
        let is_closed = !file.inputs.iter().any(|&input| is_needed[input]);
        ensure!(is_closed, "--host-tail: the tail would take the model's input itself, and not the network's outputs");
        Patch(self.0.clone()).with_lists(&inputs, &kept).context("the file is damaged: convert the model again")
    }
}

/// A flatbuffer while its lists are changed. Each method gives nothing where an offset leads out of the file.
struct Patch(Vec<u8>);

impl Patch {
    fn read<const N: usize>(&self, at: usize) -> Option<[u8; N]> {
        self.0.get(at..)?.first_chunk().copied()
    }

    fn write(&mut self, at: usize, word: usize) -> Option<()> {
        *self.0.get_mut(at..)?.first_chunk_mut()? = u32::try_from(word).ok()?.to_le_bytes();
        Some(())
    }

    /// Where the offset at `at` leads.
    fn target(&self, at: usize) -> Option<usize> {
        Some(at + u32::from_le_bytes(self.read(at)?) as usize)
    }

    /// Where a table has a field, if it has it.
    fn field(&self, table: usize, field: usize) -> Option<usize> {
        let vtable = table.checked_add_signed(-(i32::from_le_bytes(self.read(table)?) as isize))?;
        let entry = |at: usize| Some(usize::from(u16::from_le_bytes(self.read(vtable + at)?)));
        let slot = 2 * (2 + field);
        let offset = if slot < entry(0)? { entry(slot)? } else { 0 };
        (offset > 0).then_some(table + offset)
    }

    /// Points a field at a new list of numbers, at the end of the file.
    fn append(&mut self, field: usize, numbers: &[usize]) -> Option<()> {
        let start = self.0.len().next_multiple_of(WORD);
        self.0.resize(start + WORD * (1 + numbers.len()), 0);
        self.write(field, start - field)?;
        let mut words = [numbers.len()].into_iter().chain(numbers.iter().copied()).enumerate();
        words.try_for_each(|(place, word)| self.write(start + WORD * place, word))
    }

    /// The file with these `inputs`, with only the operators at the places `kept`, and without its signatures.
    fn with_lists(mut self, inputs: &[usize], kept: &[usize]) -> Option<Vec<u8>> {
        let model = self.target(0)?;
        let graph = self.target(self.target(self.field(model, MODEL_SUBGRAPHS)?)? + WORD)?;
        let operators = self.target(self.field(graph, GRAPH_OPERATORS)?)?;
        let slot = |place: usize| operators + WORD * (1 + place);
        for (new, &old) in kept.iter().enumerate() {
            self.write(slot(new), self.target(slot(old))? - slot(new))?;
        }
        self.write(operators, kept.len())?;
        self.append(self.field(graph, GRAPH_INPUTS)?, inputs)?;
        if let Some(signatures) = self.field(model, MODEL_SIGNATURES) {
            self.append(signatures, &[])?;
        }
        Some(self.0)
    }
}
