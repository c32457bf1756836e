//! What `--board` adds to an export.

use super::manifest::Board;
use super::{Export, vivado};
use crate::board::{Settings, Top, dma, protocol};
use crate::layers::Layer;
use crate::model::StreamFormat;
use anyhow::{Result, ensure};
use serde_json::{Value, json};

/// The processor system divides this clock by a whole number for the fabric.
const PROCESSOR_PLL_MHZ: f64 = 1500.0;

impl Export {
    /// Adds the stand-alone top, its constraints, and the scripts that build and load it.
    pub fn add_zcu104(&mut self, layer: &Layer, settings: Settings) -> Result<()> {
        let mut digest = protocol::CRC.digest();
        self.manifest.rtl.iter().for_each(|path| digest.update(self.folder.get(path)));
        let design_id = digest.finalize();
        let top = Top::new(layer, design_id, settings)?;
        let (name, rtl) = self.add_rtl(&top.circuit, Top::NAME)?;
        let xdc = self.folder.add("constraints/zcu104.xdc", top.xdc()?);
        let (design, sources) = (self.manifest.top.as_str(), [&self.manifest.rtl[..], &rtl].concat().join(" "));
        let build = vivado::script(
            "Builds the ZCU104's bitstream: vivado -mode batch -source build.tcl",
            &[("design", design), ("top", &name), ("sources", &sources), ("constraints", &xdc)],
            concat!(include_str!("tcl/results.tcl"), include_str!("tcl/build.tcl")),
        );
        let program = vivado::script(
            "Loads the bitstream into a ZCU104 over JTAG: vivado -mode batch -source program.tcl [-tclargs FILE.bit]",
            &[("design", design)],
            concat!(include_str!("tcl/results.tcl"), include_str!("tcl/program.tcl")),
        );
        self.folder.add("program.tcl", program);
        self.manifest.board = Some(Board {
            name: "zcu104".into(),
            top: name,
            rtl,
            xdc: vec![xdc],
            tcl: self.folder.add("build.tcl", build),
            clock_mhz: settings.mmcm.mhz(),
            baud: Some(settings.baud),
            design_id: Some(design_id),
        });
        Ok(())
    }

    /// Adds the block design with the processor and an AXI DMA, and its Python driver.
    pub fn add_pynq(&mut self, layer: &Layer, clock_mhz: f64) -> Result<()> {
        ensure!(
            (10.0..=333.4).contains(&clock_mhz),
            "--clock-mhz {clock_mhz}: the processor's ports take 10 to 333 MHz"
        );
        let clock_mhz = PROCESSOR_PLL_MHZ / (PROCESSOR_PLL_MHZ / (clock_mhz + 0.005)).ceil();
        let (name, rtl) = self.add_rtl(&dma::wrapper(layer)?, &format!("{}_axi", self.manifest.top))?;
        let weights = layer.load.as_ref().map(|load| &load.format);
        let bits = |format: Option<&StreamFormat>| format.map_or(0, dma::stream_bits).to_string();
        let build = vivado::script(
            "Builds the ZCU104's overlay for PYNQ: vivado -mode batch -source build.tcl",
            &[
                ("design", &self.manifest.top),
                ("top", &name),
                ("sources", &[&self.manifest.rtl[..], &rtl].concat().join(" ")),
                ("clock_mhz", &format!("{:.3}", (clock_mhz * 1000.0).ceil() / 1000.0)),
                ("input_bits", &bits(Some(&layer.input))),
                ("output_bits", &bits(Some(&layer.output))),
                ("weight_bits", &bits(weights)),
                ("length_bits", &dma::LENGTH_BITS.to_string()),
            ],
            concat!(include_str!("tcl/results.tcl"), include_str!("tcl/pynq.tcl")),
        );
        let stream = |format: &StreamFormat| -> Value {
            let (mut json, range) = (json!(format), format.ty.range());
            (json["beat_bytes"], json["least"], json["greatest"]) =
                (json!(dma::stream_bits(format) / 8), json!(range.lo), json!(range.hi));
            json
        };
        let description = json!({
            "format": 1,
            "bitstream": format!("{}.bit", self.manifest.top),
            "channels_first": layer.has_channels_first(),
            "input": stream(&layer.input),
            "output": stream(&layer.output),
            "weights": weights.map(stream),
        });
        self.folder.add("overlay/layer.json", format!("{description:#}\n"));
        self.folder.add("overlay/dsppack_driver.py", include_str!("dsppack_driver.py"));
        let tcl = self.folder.add("build.tcl", build);
        self.manifest.board = Some(Board {
            name: "zcu104-pynq".into(),
            top: name,
            rtl,
            xdc: Vec::new(),
            tcl,
            clock_mhz,
            baud: None,
            design_id: None,
        });
        Ok(())
    }
}
