//! Channels that give one code whatever the input, and channels that nothing depends on.
//!
//! Training leaves many. Their sums would widen the other channels', and their weights would take DSPs.

use super::draft::Draft;
use crate::model::Tensor;
use crate::model::network::{Conv, NodeId, Operation, Rearrange, Term};
use anyhow::Result;

/// The input channel under each kernel of a convolution's weights, which lie as `[out, in / groups]` kernels.
fn kernel_inputs(spec: &Conv) -> impl Iterator<Item = usize> + use<> {
    let per_group = spec.inputs_per_group();
    let outputs_per_group = spec.outputs() / spec.groups;
    let of_output =
        move |output: usize| (0..per_group).map(move |input| output / outputs_per_group * per_group + input);
    (0..spec.outputs()).flat_map(of_output)
}

/// One kernel of a convolution.
struct Kernel<'a> {
    output: usize,
    input: usize,
    weights: &'a [i64],
}

fn kernels(spec: &Conv) -> impl Iterator<Item = Kernel<'_>> {
    let [rows, columns] = spec.kernel();
    let with_inputs = spec.weights.values().chunks(rows * columns).zip(kernel_inputs(spec));
    with_inputs.enumerate().map(|(place, (weights, input))| Kernel {
        output: place / spec.inputs_per_group(),
        input,
        weights,
    })
}

/// Sets the kernels to zero for which `is_idle` holds.
fn zero_kernels(spec: &mut Conv, is_idle: impl Fn(&Kernel) -> bool) -> Result<()> {
    let mut weights = Vec::with_capacity(spec.weights.values().len());
    for kernel in kernels(spec) {
        let factor = i64::from(!is_idle(&kernel));
        weights.extend(kernel.weights.iter().map(|weight| weight * factor));
    }
    spec.weights = Tensor::new(spec.weights.shape().to_vec(), weights)?;
    Ok(())
}

/// Moves what a constant input channel adds to a convolution's sums into the staircases that follow.
pub(super) fn fold_constants(draft: &mut Draft) -> Result<()> {
    for conv in draft.ids() {
        let Operation::Conv(spec) = &draft.nodes[conv].operation else { continue };
        let consumers = draft.consumers(conv);
        let only_rescales = !draft.is_output(conv) && consumers.iter().all(|&node| draft.staircases(node).is_some());
        // A constant that differs from the padding adds less at the frame's edge.
        let is_even = |value: &i64| spec.padding == [0; 4] || spec.pad_value == *value;
        let ranges = draft.input_fact(conv, 0).ranges.iter();
        let constants: Vec<Option<i64>> =
            ranges.map(|range| Some(range.lo as i64).filter(|value| range.span() == 0 && is_even(value))).collect();
        if !only_rescales || constants.iter().all(Option::is_none) {
            continue;
        }
        let mut shares = vec![0; spec.outputs()];
        for kernel in kernels(spec) {
            shares[kernel.output] += constants[kernel.input].unwrap_or(0) * kernel.weights.iter().sum::<i64>();
        }
        for node in consumers.into_iter().chain([conv]) {
            match &mut draft.nodes[node].operation {
                Operation::Conv(spec) => zero_kernels(spec, |kernel| constants[kernel.input].is_some())?,
                Operation::Rescale(staircases) => {
                    staircases
                        .iter_mut()
                        .zip(&shares)
                        .for_each(|(staircase, &share)| *staircase = staircase.after_adding(share));
                }
                _ => {}
            }
        }
    }
    Ok(())
}

/// Sets the weights to zero of each output channel whose sums change nothing.
pub(super) fn zero_unused(draft: &mut Draft) -> Result<()> {
    let mut matters: Vec<Vec<bool>> = draft.nodes.iter().map(|node| vec![false; node.fact.shape.channels]).collect();
    draft.outputs.iter().for_each(|output| matters[output.node].fill(true));
    for (id, node) in draft.nodes.iter_mut().enumerate().rev() {
        let own = std::mem::take(&mut matters[id]);
        if let (Operation::Conv(spec), true) = (&mut node.operation, own.contains(&false)) {
            zero_kernels(spec, |kernel| !own[kernel.output])?;
        }
        for (position, &source) in node.inputs.iter().enumerate() {
            let input = &mut matters[source];
            match &node.operation {
                Operation::Conv(spec) => mark_read(spec, input),
                Operation::Rescale(staircases) => {
                    (0..own.len())
                        .for_each(|channel| input[channel] |= own[channel] && !staircases[channel].steps().is_empty());
                }
                // A term's table covers only the values that its input has now.
                Operation::Add(terms) if matches!(terms[position], Term::Table { .. }) => input.fill(true),
                operation if keeps_channels(operation) && input.len() == own.len() => {
                    (0..own.len()).for_each(|channel| input[channel] |= own[channel]);
                }
                _ => input.fill(true),
            }
        }
    }
    Ok(())
}

/// Marks the input channels for which a convolution has a weight that is not zero.
fn mark_read(spec: &Conv, is_read: &mut [bool]) {
    for kernel in kernels(spec) {
        is_read[kernel.input] |= kernel.weights.iter().any(|&weight| weight != 0);
    }
}

/// Whether each output channel depends only on the same channel of the inputs, given that they have as many.
fn keeps_channels(operation: &Operation) -> bool {
    match operation {
        Operation::Conv(spec) => spec.groups > 1 && spec.groups == spec.outputs() && spec.inputs_per_group() == 1,
        Operation::Rescale(_) | Operation::Pool(_) | Operation::Add(_) | Operation::Reshape(_) => true,
        Operation::Combine(_) | Operation::Interpolate(_) => true,
        Operation::Rearrange(rearrange) => matches!(rearrange, Rearrange::Resize { .. } | Rearrange::Pad { .. }),
        Operation::Input { .. } | Operation::Bias(_) | Operation::Top1(_) | Operation::Concat => false,
    }
}

/// Removes each channel that no weight reads, from the convolutions that make it up to those that would read it.
pub(super) fn remove_unused(draft: &mut Draft) -> Result<()> {
    let passes_on = |draft: &Draft, node: NodeId| {
        keeps_channels(&draft.nodes[node].operation)
            && draft.input_fact(node, 0).shape.channels == draft.nodes[node].fact.shape.channels
    };
    let passing: Vec<bool> = draft.ids().map(|node| passes_on(draft, node)).collect();
    for family in families(draft, &passing) {
        let mut readers: Vec<NodeId> = family.iter().flat_map(|&member| draft.consumers(member)).collect();
        readers.retain(|&reader| !passing[reader]);
        let makers = family.iter().filter(|&&member| !passing[member]);
        let is_output = family.iter().any(|&member| draft.is_output(member));
        if is_output || !makers.chain(&readers).all(|&node| draft.ungrouped_conv(node).is_some()) {
            continue;
        }
        let mut is_read = vec![false; draft.nodes[family[0]].fact.shape.channels];
        readers
            .iter()
            .filter_map(|&reader| draft.ungrouped_conv(reader))
            .for_each(|spec| mark_read(spec, &mut is_read));
        // A frame has at least one channel.
        is_read[0] |= !is_read.contains(&true);
        if !is_read.contains(&false) {
            continue;
        }
        for &member in &family {
            keep_outputs(&mut draft.nodes[member].operation, &is_read, passing[member])?;
        }
        for reader in readers {
            if let Operation::Conv(spec) = &mut draft.nodes[reader].operation {
                keep_kernels(spec, [spec.outputs(), count(&is_read)], |kernel| is_read[kernel.input])?;
            }
        }
    }
    Ok(())
}

/// The sets of nodes whose outputs have the same channels, since the `passing` nodes among them pass channels on.
fn families(draft: &Draft, passing: &[bool]) -> Vec<Vec<NodeId>> {
    let mut family_of: Vec<NodeId> = draft.ids().collect();
    for node in draft.ids().filter(|&node| passing[node]) {
        let joined: Vec<NodeId> = draft.nodes[node].inputs.iter().map(|&input| family_of[input]).collect();
        family_of.iter_mut().filter(|family| joined.contains(family)).for_each(|family| *family = node);
    }
    let members = |family: NodeId| draft.ids().filter(|&node| family_of[node] == family).collect();
    draft.ids().filter(|&node| family_of[node] == node).map(members).collect()
}

/// Leaves an operation only the output channels that are `kept`. One that `passes` channels on loses the same inputs.
fn keep_outputs(operation: &mut Operation, kept: &[bool], passes: bool) -> Result<()> {
    match operation {
        Operation::Conv(spec) => {
            keep_kernels(spec, [count(kept), spec.inputs_per_group()], |kernel| kept[kernel.output])?;
            spec.groups = if passes { count(kept) } else { 1 };
        }
        Operation::Rescale(staircases) => keep(staircases, kept),
        Operation::Add(terms) => {
            for term in terms {
                if let Term::Scaled(factors) = term {
                    keep(factors, kept);
                }
            }
        }
        Operation::Rearrange(Rearrange::Pad { values, .. }) => keep(values, kept),
        Operation::Reshape(shape) => shape.channels = count(kept),
        _ => {}
    }
    Ok(())
}

/// Leaves a convolution the `[outputs, inputs]` kernels for which `stays` holds.
fn keep_kernels(spec: &mut Conv, channels: [usize; 2], stays: impl Fn(&Kernel) -> bool) -> Result<()> {
    let weights = kernels(spec).filter(stays).flat_map(|kernel| kernel.weights).copied().collect();
    spec.weights = Tensor::new([channels, spec.kernel()].concat(), weights)?;
    Ok(())
}

fn keep<T>(list: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    list.retain(|_| kept.next() == Some(&true));
}

fn count(flags: &[bool]) -> usize {
    flags.iter().filter(|&&flag| flag).count()
}
