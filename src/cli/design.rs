//! The DESIGN argument that most commands take.

use crate::Hardware;
use crate::model::Design;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

/// The flags that go with DESIGN.
#[derive(clap::Args, Debug, Default)]
pub(super) struct DesignFlags {}

impl DesignFlags {
    /// The design that `source` and these flags describe.
    pub fn load(&self, source: &Path) -> Result<Design> {
        crate::input::load(source)
    }

    /// Its hardware.
    pub fn build(&self, source: &Path) -> Result<Hardware> {
        Hardware::build(&self.load(source)?).with_context(|| source.display().to_string())
    }
}

/// DESIGN and its flags.
#[derive(clap::Args, Debug)]
pub(super) struct DesignArgs {
    /// A preset's name (see `dsppack presets`), a .toml file, or an .onnx file with --layer
    pub design: PathBuf,
    #[command(flatten)]
    pub flags: DesignFlags,
}

impl DesignArgs {
    pub fn load(&self) -> Result<Design> {
        self.flags.load(&self.design)
    }

    pub fn build(&self) -> Result<Hardware> {
        self.flags.build(&self.design)
    }
}
