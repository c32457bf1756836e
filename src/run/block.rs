//! Runs a block's rust-hdl description on a list of inputs.

use crate::Hardware;
use crate::handoff::testbench::data_ports;
use crate::hardware::Form;
use crate::hdl::Direction;
use anyhow::{Result, bail, ensure};

impl Hardware {
    /// Feeds a block one input a cycle, and returns the results that each gives. An input has a value for
    /// each port after `clk` and `ce`, and a result one for each output port, both in the order of the ports.
    pub fn evaluate(&self, inputs: impl IntoIterator<Item = Vec<i128>>) -> Result<Vec<Vec<i128>>> {
        let Form::Block(block) = &self.form else { bail!("a layer takes frames: use `stream`") };
        let mut component = self.component()?;
        let ports = |direction| data_ports(block.circuit.ports(), direction);
        let ids = |direction| ports(direction).map(|port| component.port(&port.name)).collect::<Result<Vec<_>>>();
        let (operands, results) = (ids(Direction::In)?, ids(Direction::Out)?);
        component.set(component.port("ce")?, 1);
        let flush = std::iter::repeat_n(vec![0; operands.len()], block.latency as usize - 1);
        let mut outputs = Vec::new();
        for (index, input) in inputs.into_iter().chain(flush).enumerate() {
            ensure!(input.len() == operands.len(), "input {index} has {} values, not {}", input.len(), operands.len());
            for (((&id, value), operand), port) in
                operands.iter().zip(input).zip(&block.operands).zip(ports(Direction::In))
            {
                ensure!(
                    operand.range.contains(value),
                    "input {index}: {} = {value} is outside {}",
                    port.name,
                    operand.range
                );
                component.set(id, value);
            }
            component.tick();
            if index + 1 >= block.latency as usize {
                outputs.push(results.iter().map(|&id| component.get(id)).collect());
            }
        }
        Ok(outputs)
    }
}
