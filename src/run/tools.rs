//! The outside programs, and how to get them.

use anyhow::{Result, anyhow};
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Output, Stdio};

/// A program, and the Debian packages that bring it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tool {
    program: &'static str,
    packages: &'static str,
}

impl Tool {
    pub const YOSYS: Self = Self { program: "yosys", packages: "yosys" };
    pub const VERILATOR: Self = Self { program: "verilator", packages: "verilator g++ make" };
    pub const MAKE: Self = Self { program: "make", ..Self::VERILATOR };
    pub const CXX: Self = Self { program: "g++", ..Self::VERILATOR };
    pub const IVERILOG: Self = Self { program: "iverilog", packages: "iverilog" };
    pub const VVP: Self = Self { program: "vvp", ..Self::IVERILOG };

    /// Refuses, saying how to install it, unless it starts.
    pub fn require(self) -> Result<()> {
        self.run(Path::new("."), ["-V"]).map(drop)
    }

    pub fn is_installed(self) -> bool {
        self.require().is_ok()
    }

    /// Runs it to its end in `folder`, without a shell.
    pub fn run<S: AsRef<std::ffi::OsStr>>(
        self,
        folder: &Path,
        arguments: impl IntoIterator<Item = S>,
    ) -> Result<Output> {
        let Self { program, packages } = self;
        Command::new(program).args(arguments).current_dir(folder).stdin(Stdio::null()).output().map_err(|error| {
            match error.kind() {
                ErrorKind::NotFound => {
                    anyhow!("{program} is not installed. On Debian or Ubuntu: sudo apt install {packages}")
                }
                _ => anyhow!("cannot start {program}: {error}"),
            }
        })
    }
}

/// The end of what a program that failed had to say.
pub(super) fn complaint(output: &Output) -> String {
    let text = String::from_utf8_lossy(if output.stderr.is_empty() { &output.stdout } else { &output.stderr });
    let lines: Vec<&str> = text.lines().collect();
    format!("{}\n{}", output.status, lines[lines.len().saturating_sub(20)..].join("\n"))
}
