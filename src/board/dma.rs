//! A layer as Vivado's block design and an AXI DMA want it.

use crate::hdl::{Builder, Circuit, Direction, Expr};
use crate::layers::Layer;
use crate::model::StreamFormat;
use anyhow::{Result, ensure};

/// The bits of the DMA's length register, at its widest.
pub(crate) const LENGTH_BITS: u32 = 26;
const MAX_STREAM_BITS: u32 = 1024;

/// A stream's width at the DMA, which takes only powers of two. The bits added on top are zeros.
pub(crate) fn stream_bits(format: &StreamFormat) -> u32 {
    format.tdata_bits().next_power_of_two()
}

fn check(key: &str, format: &StreamFormat) -> Result<()> {
    let bits = stream_bits(format);
    ensure!(
        bits <= MAX_STREAM_BITS,
        "{key}: a beat has {} bits, and the AXI DMA takes at most {MAX_STREAM_BITS}",
        format.tdata_bits()
    );
    let (bytes, most) = (format.beats() * bits as usize / 8, (1 << LENGTH_BITS) - 1);
    ensure!(bytes <= most, "{key}: a frame has {bytes} bytes, and one transfer of the AXI DMA at most {most}");
    Ok(())
}

/// The layer with streams of those widths, `m_axis_tkeep`, and the attributes that name its interfaces.
pub(crate) fn wrapper(layer: &Layer) -> Result<Circuit> {
    check("input_stream", &layer.input)?;
    check("output_stream", &layer.output)?;
    layer.load.iter().try_for_each(|load| check("the weights", &load.format))?;

    let mut b = Builder::unclocked("dma_wrapper");
    b.note("The layer for a block design: tdata is widened with zeros to a power of two, and tkeep is all ones.");
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    let buses = if layer.load.is_some() { "s_axis:m_axis:s_axis_weights" } else { "s_axis:m_axis" };
    for port in layer.circuit.ports() {
        let (name, width) = (port.name.as_str(), port.width.next_power_of_two());
        let signal = if port.direction == Direction::In {
            b.input(name, width)
        } else {
            let wire = b.forward(&format!("layer_{name}_out"), port.width);
            outputs.push((name, wire.clone()));
            b.output(name, &wire.extend(width, false))
        };
        describe(&mut b, &signal, name, buses);
        match (name, port.direction) {
            ("aclk", _) => b.clock_from(&signal),
            (_, Direction::In) => inputs.push((name, signal.slice(0, port.width))),
            (_, Direction::Out) => {}
        }
    }
    let keep = b.output("m_axis_tkeep", &Expr::ones(stream_bits(&layer.output) / 8));
    describe(&mut b, &keep, "m_axis_tkeep", buses);
    let instance = b.instance("layer", &layer.circuit, inputs);
    for (name, wire) in outputs {
        b.drive(&wire, &instance.get(name));
    }
    b.finish()
}

fn describe(b: &mut Builder, signal: &Expr, name: &str, buses: &str) {
    let (info, parameter) = match (name, name.rsplit_once("_t")) {
        ("aclk", _) => {
            ("signal:clock:1.0 aclk CLK".into(), Some(format!("ASSOCIATED_BUSIF {buses}, ASSOCIATED_RESET aresetn")))
        }
        ("aresetn", _) => ("signal:reset:1.0 aresetn RST".into(), Some("POLARITY ACTIVE_LOW".into())),
        (_, Some((bus, role))) => (format!("interface:axis:1.0 {bus} T{}", role.to_uppercase()), None),
        _ => return,
    };
    b.attribute(signal, "X_INTERFACE_INFO", &format!("xilinx.com:{info}"));
    if let Some(parameter) = parameter {
        b.attribute(signal, "X_INTERFACE_PARAMETER", &parameter);
    }
}
