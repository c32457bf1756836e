//! The graph and the operators of a TFLite file. The constants name the fields of its schema by number.

use super::flat::Table;
use super::names;
use super::tensor::Tensor;
use anyhow::{Context, Result, bail, ensure};
use std::fmt;

const IDENTIFIER: &[u8] = b"TFL3";
/// The signature that serves a model, where it has several.
const DEFAULT_SIGNATURE: &str = "serving_default";

const MAX_OPERATORS: usize = 1 << 12;
const MAX_TENSORS: usize = 1 << 15;
const MAX_OPERANDS: usize = 256;

const MODEL_OPERATOR_CODES: usize = 1;
const MODEL_SUBGRAPHS: usize = 2;
const MODEL_BUFFERS: usize = 4;
const MODEL_SIGNATURES: usize = 7;

const SIGNATURE_KEY: usize = 2;
const SIGNATURE_SUBGRAPH: usize = 4;

const CODE_SHORT_BUILTIN: usize = 0;
const CODE_CUSTOM: usize = 1;
const CODE_BUILTIN: usize = 3;

const GRAPH_TENSORS: usize = 0;
const GRAPH_INPUTS: usize = 1;
const GRAPH_OUTPUTS: usize = 2;
const GRAPH_OPERATORS: usize = 3;

const OPERATOR_CODE: usize = 0;
const OPERATOR_INPUTS: usize = 1;
const OPERATOR_OUTPUTS: usize = 2;
const OPERATOR_OPTIONS: usize = 4;

/// The main graph of a file. Every index in it names a tensor that exists.
pub(super) struct File<'a> {
    pub tensors: Vec<Tensor<'a>>,
    /// In the order in which they run.
    pub operators: Vec<Operator<'a>>,
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    /// Which graph this is, where the file has several signatures.
    pub note: Option<String>,
}

pub(super) struct Operator<'a> {
    /// The kind in lower case and the place in the file, as in `conv_2d_3`: the file gives operators no names.
    pub name: String,
    /// Such as `CONV_2D`.
    pub kind: String,
    /// `None` for an optional input that is left out.
    pub inputs: Vec<Option<usize>>,
    pub outputs: Vec<usize>,
    pub options: Table<'a>,
}

impl<'a> File<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        crate::input::refuse_lookalike(bytes)?;
        ensure!(bytes.get(4..8) == Some(IDENTIFIER), "it is not a TFLite model: bytes 4 to 7 are not \"TFL3\"");
        let model = Table::root(bytes)?;
        let graphs = model.tables(MODEL_SUBGRAPHS, MAX_OPERATORS, "subgraphs")?;
        let (main, note) = main_subgraph(model)?;
        let graph = *graphs.get(main).context("the model has no graph: convert it again")?;

        let buffers = model.tables(MODEL_BUFFERS, 2 * MAX_TENSORS, "buffers")?;
        let tensors = graph.tables(GRAPH_TENSORS, MAX_TENSORS, "tensors")?.into_iter().enumerate();
        let tensors = tensors.map(|(index, table)| Tensor::parse(table, index, &buffers, bytes));
        let tensors = tensors.collect::<Result<Vec<_>>>()?;

        let codes = model.tables(MODEL_OPERATOR_CODES, MAX_OPERATORS, "kinds of operator")?;
        let kinds = codes.into_iter().map(kind).collect::<Result<Vec<_>>>()?;
        let operators = graph.tables(GRAPH_OPERATORS, MAX_OPERATORS, "operators")?.into_iter().enumerate();
        let operators = operators.map(|(index, table)| Operator::parse(table, index, &kinds, tensors.len()));
        let file = Self {
            operators: operators.collect::<Result<_>>()?,
            inputs: indices(graph, GRAPH_INPUTS, tensors.len())?.into_iter().flatten().collect(),
            outputs: indices(graph, GRAPH_OUTPUTS, tensors.len())?.into_iter().flatten().collect(),
            tensors,
            note,
        };
        file.check_order()?;
        Ok(file)
    }

    /// Refuses a graph in which a tensor is written twice, or read before it is written. A cycle does the latter.
    fn check_order(&self) -> Result<()> {
        let mut writers = vec![None; self.tensors.len()];
        for (place, operator) in self.operators.iter().enumerate() {
            for &output in &operator.outputs {
                let is_given = self.inputs.contains(&output);
                let is_written = writers[output].replace(place).is_some();
                ensure!(!is_given && !is_written, "{} has two sources: convert the model again", self.tensors[output]);
            }
        }
        for (place, operator) in self.operators.iter().enumerate() {
            if let Some(&input) = operator.inputs.iter().flatten().find(|&&input| writers[input] >= Some(place)) {
                let tensor = &self.tensors[input];
                bail!("{operator} reads {tensor} before it is written, as in a cycle: convert the model again");
            }
        }
        Ok(())
    }

    /// The operator that writes a tensor.
    pub fn writer(&self, tensor: usize) -> Option<&Operator<'a>> {
        self.operators.iter().find(|operator| operator.outputs.contains(&tensor))
    }

    /// The tensor with this name, or the output of the operator with this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        match self.operators.iter().find(|operator| operator.name == name) {
            Some(operator) => operator.outputs.first().copied(),
            None => self.tensors.iter().position(|tensor| tensor.name == name),
        }
    }
}

/// The subgraph of the default signature, or else the first, with a note if there is a choice.
pub(super) fn main_subgraph(model: Table) -> Result<(usize, Option<String>)> {
    let mut signatures = Vec::new();
    for signature in model.tables(MODEL_SIGNATURES, MAX_OPERANDS, "signatures")? {
        signatures.push((signature.name(SIGNATURE_KEY)?, signature.get::<u32>(SIGNATURE_SUBGRAPH)? as usize));
    }
    let main = signatures.iter().find(|(key, _)| key == DEFAULT_SIGNATURE).map_or(0, |&(_, subgraph)| subgraph);
    let others: Vec<&String> =
        signatures.iter().filter(|(_, subgraph)| *subgraph != main).map(|(key, _)| key).collect();
    Ok((main, (!others.is_empty()).then(|| format!("the model's other signatures are left out: {others:?}"))))
}

fn kind(code: Table) -> Result<String> {
    let short: i8 = code.get(CODE_SHORT_BUILTIN)?;
    let builtin = names::operator(code.get::<i32>(CODE_BUILTIN)?.max(short.into()));
    Ok(if builtin == "CUSTOM" { format!("CUSTOM {:?}", code.name(CODE_CUSTOM)?) } else { builtin })
}

/// A list of tensors, in which -1 leaves one out.
fn indices(table: Table, field: usize, tensors: usize) -> Result<Vec<Option<usize>>> {
    let checked = |index: i32| match usize::try_from(index) {
        Ok(index) if index < tensors => Ok(Some(index)),
        _ if index == -1 => Ok(None),
        _ => bail!("there is no tensor {index} among {tensors}: the file is damaged"),
    };
    table.numbers(field, MAX_OPERANDS, "inputs or outputs")?.into_iter().map(checked).collect()
}

impl<'a> Operator<'a> {
    fn parse(table: Table<'a>, index: usize, kinds: &[String], tensors: usize) -> Result<Self> {
        let code = table.get::<u32>(OPERATOR_CODE)? as usize;
        let kind = kinds.get(code).with_context(|| format!("operator {index} is of no kind: the file is damaged"))?;
        let first_word = kind.split(' ').next().unwrap_or_default();
        Ok(Self {
            name: format!("{}_{index}", first_word.to_lowercase()),
            kind: kind.clone(),
            inputs: indices(table, OPERATOR_INPUTS, tensors)?,
            outputs: indices(table, OPERATOR_OUTPUTS, tensors)?.into_iter().flatten().collect(),
            options: table.get(OPERATOR_OPTIONS)?,
        })
    }

    pub fn optional_input(&self, position: usize) -> Option<usize> {
        self.inputs.get(position).copied().flatten()
    }

    pub fn input(&self, position: usize) -> Result<usize> {
        self.optional_input(position).with_context(|| format!("its input {position} is missing"))
    }

    pub fn output(&self) -> Result<usize> {
        match self.outputs[..] {
            [output] => Ok(output),
            _ => bail!("it has {} outputs, not one", self.outputs.len()),
        }
    }
}

impl fmt::Display for Operator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.name, self.kind)
    }
}
