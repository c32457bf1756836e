//! Vendor primitives: instantiated by name in Verilog, and simulated as circuits like any other.

use super::builder::Builder;
use super::circuit::{Body, Circuit, Describe, Direction, Edge, Module, Placed, Port, Vendor};
use super::expr::Expr;
use anyhow::{Result, bail};
use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

/// A vendor primitive with its attributes set.
pub(crate) trait Primitive: Send + 'static {
    /// The attributes to print, each with its value as a Verilog literal.
    fn parameters(&self) -> Vec<(String, String)>;

    /// The Verilog model for the `sim/` folder.
    fn model(&self) -> &'static str;

    /// The clock edge on which its registers load.
    fn edge(&self) -> Edge {
        Edge::Rising
    }

    /// Describes what the engine simulates. `inputs` and `outputs` are in the order of the ports, without the clock.
    /// The outputs start as zeros.
    fn behaviour(&self, b: &mut Builder, inputs: &[Expr], outputs: &mut [Expr]);
}

impl Circuit {
    /// A vendor primitive named `module`. Its inputs come before its outputs, and `clock` is one of them.
    pub(crate) fn primitive(module: &str, ports: Vec<Port>, clock: Option<&str>, primitive: impl Primitive) -> Self {
        let clock = clock.map(String::from);
        let primitives = BTreeMap::from([(module.into(), Placed { count: 1, model: primitive.model() })]);
        let parameters = primitive.parameters();
        let edge = primitive.edge();
        let describe: Describe = Box::new({
            let builder = Builder::unclocked(module);
            let ports = ports.clone();
            let clock = clock.clone();
            move || behaviour(builder, &ports, clock.as_deref(), &primitive)
        });
        let body = Body::Primitive(Vendor { parameters, edge, behaviour: LazyLock::new(describe) });
        Self(Arc::new(Module { name: module.into(), ports, clock, body, primitives }))
    }

    /// A module whose Verilog lies elsewhere. Only its ports and its number of DSPs are known.
    pub(crate) fn black_box(module: &str, ports: Vec<Port>, dsps: usize) -> Self {
        let name = module.to_owned();
        let describe: Describe = Box::new(move || bail!("{name} is a black box: only its Verilog can be simulated"));
        let vendor = Vendor { parameters: Vec::new(), edge: Edge::Rising, behaviour: LazyLock::new(describe) };
        let primitives = BTreeMap::from([("DSP48E2".into(), Placed { count: dsps, model: "" })]);
        Self(Arc::new(Module { name: module.into(), ports, clock: None, body: Body::Primitive(vendor), primitives }))
    }
}

fn behaviour(mut b: Builder, ports: &[Port], clock: Option<&str>, primitive: &dyn Primitive) -> Result<Circuit> {
    let (input_ports, output_ports) = ports.split_at(ports.partition_point(|port| port.direction == Direction::In));
    let mut inputs = Vec::new();
    for port in input_ports {
        let input = b.input(&port.name, port.width);
        if clock == Some(&port.name) { b.clock_from(&input) } else { inputs.push(input) }
    }
    let mut outputs: Vec<Expr> = output_ports.iter().map(|port| Expr::zeros(port.width)).collect();
    primitive.behaviour(&mut b, &inputs, &mut outputs);
    for (port, value) in output_ports.iter().zip(&outputs) {
        b.output(&port.name, value);
    }
    b.finish()
}
