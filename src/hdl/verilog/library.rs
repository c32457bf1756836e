//! Turns a hierarchy of circuits into one Verilog module for each distinct circuit.

use super::contents::{MemoryFile, MemoryFiles};
use super::module::{Text, print};
use crate::hdl::adapter::adapted;
use crate::hdl::circuit::{Body, Circuit, Module};
use crate::hdl::names::{FileNames, file_identifier, identifier, is_keyword};
use anyhow::Result;
use std::collections::HashMap;
use std::sync::Arc;

/// The last line of the comment at the head of every module.
const ORIGIN: &str = "// Written by dsp-packing's own Verilog printer, from the description that it simulates.";

/// Behind the prefix, these name the testbench and the wrappers around a top, and no module inside it.
const OUTER_MODULES: [&str; 3] = ["tb", "ip", "axi"];

/// One Verilog module, as the text of its own file.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub module: String,
    pub text: String,
    /// The files that it is the first module to read. They belong in the working folder of whatever reads the module.
    pub memories: Vec<MemoryFile>,
}

/// The statements of a module without its head, for a module whose head rust-hdl prints.
#[derive(Debug)]
pub(in crate::hdl) struct Opened {
    pub statements: String,
    /// The modules that the statements instantiate, and those below them.
    pub below: Vec<Source>,
}

/// The modules printed so far. Those below a top carry a prefix, so that two exports fit in one project.
pub(crate) struct Library {
    prefix: String,
    names: FileNames,
    /// Each entry keeps its circuit alive, so that its address is not used again.
    by_circuit: HashMap<*const Module, (Circuit, String)>,
    by_text: HashMap<Text, String>,
    /// The modules that have not been handed out yet.
    fresh: Vec<Source>,
    files: Option<MemoryFiles>,
}

impl Library {
    /// A library whose modules need no other file. `prefix` is an identifier.
    pub fn new(prefix: &str) -> Self {
        Self {
            prefix: prefix.into(),
            names: FileNames::default(),
            by_circuit: HashMap::new(),
            by_text: HashMap::new(),
            fresh: Vec::new(),
            files: None,
        }
    }

    /// A library whose large memories are filled from files.
    pub fn with_memory_files(prefix: &str) -> Self {
        Self { files: Some(MemoryFiles::default()), ..Self::new(prefix) }
    }

    /// From now on, memories are filled in the Verilog itself.
    pub fn fill_inline(&mut self) {
        self.files = None;
    }

    /// Prints `circuit` as the module `top`. Returns that module first, then the modules below it that are new.
    pub fn add(&mut self, circuit: &Circuit, top: &str) -> Result<Vec<Source>> {
        let name = self.names.claim(top);
        let text = self.text(circuit)?;
        self.keep(circuit, name, text);
        Ok(self.fresh.drain(..).rev().collect())
    }

    pub(in crate::hdl) fn open(mut self, circuit: &Circuit) -> Result<Opened> {
        let Text { parameters, body, .. } = self.text(circuit)?;
        let parameters: String = parameters.iter().map(|parameter| format!("  {parameter};\n")).collect();
        Ok(Opened { statements: parameters + &body, below: self.fresh })
    }

    /// The name that a module below the top would like.
    fn prefixed(&self, circuit: &Circuit) -> String {
        let own = identifier(circuit.name());
        let name = format!("{}_{own}", self.prefix);
        let is_kept = OUTER_MODULES.iter().any(|outer| own.eq_ignore_ascii_case(outer));
        if is_kept || is_keyword(&name) { format!("{name}_0") } else { name }
    }

    fn text(&mut self, circuit: &Circuit) -> Result<Text> {
        let Body::Netlist(netlist) = &circuit.0.body else {
            return self.text(&adapted(circuit, "primitive", circuit.ports())?);
        };
        let modules = netlist.instances.iter().map(|instance| self.module(&instance.circuit));
        let modules = modules.collect::<Result<Vec<_>>>()?;
        let prefix = self.prefixed(circuit);
        if let Some(files) = &mut self.files {
            files.prefix = prefix;
        }
        Ok(print(circuit.ports(), netlist, &modules, self.files.as_mut()))
    }

    /// The name of the module for `circuit`, which is printed unless an equal one has been.
    fn module(&mut self, circuit: &Circuit) -> Result<String> {
        if circuit.is_primitive() {
            return Ok(circuit.name().into());
        }
        if let Some((_, name)) = self.by_circuit.get(&Arc::as_ptr(&circuit.0)) {
            return Ok(name.clone());
        }
        let text = self.text(circuit)?;
        if let Some(name) = self.by_text.get(&text) {
            self.by_circuit.insert(Arc::as_ptr(&circuit.0), (circuit.clone(), name.clone()));
            return Ok(name.clone());
        }
        let name = self.names.claim(&self.prefixed(circuit));
        self.keep(circuit, name.clone(), text);
        Ok(name)
    }

    fn keep(&mut self, circuit: &Circuit, name: String, text: Text) {
        let memories = self.files.as_mut().map_or(Vec::new(), |files| std::mem::take(&mut files.fresh));
        self.fresh.push(Source { module: name.clone(), text: file(&name, &text), memories });
        self.by_circuit.insert(Arc::as_ptr(&circuit.0), (circuit.clone(), name.clone()));
        self.by_text.insert(text, name);
    }
}

/// The whole file of the module `name`.
fn file(name: &str, text: &Text) -> String {
    let Text { notes, parameters, ports, body } = text;
    let list = |items: &[String]| format!("(\n    {}\n)", items.join(",\n    "));
    let parameters = if parameters.is_empty() { String::new() } else { format!("#{} ", list(parameters)) };
    let ports = list(ports);
    format!(
        "{notes}{ORIGIN}\n\n`timescale 1ns / 1ps\n`default_nettype none\n\n\
         module {name} {parameters}{ports};\n{body}endmodule\n\n`default_nettype wire\n"
    )
}

impl Circuit {
    /// The circuit as Verilog-2001 that needs no other file, with a top module named after `top`. Vendor primitives
    /// are instantiated and not defined: see [`models`](Self::models).
    pub fn verilog(&self, top: &str) -> Result<String> {
        let top = self.top_name(top);
        let sources = Library::new(&top).add(self, &top)?;
        Ok(sources.into_iter().map(|source| source.text).collect::<Vec<_>>().join("\n"))
    }

    /// The identifier nearest to `wish` that no signal in this module has: lint tools refuse such a clash.
    pub(crate) fn top_name(&self, wish: &str) -> String {
        let name = file_identifier(wish);
        let clash = match &self.0.body {
            Body::Netlist(netlist) => netlist.names().any(|taken| *taken == name),
            Body::Primitive(_) => self.ports().iter().any(|port| port.name == name),
        };
        if clash || name == "unused" || name == "TOP" { format!("{name}_top") } else { name }
    }
}
