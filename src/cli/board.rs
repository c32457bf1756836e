//! The flag `--board`.

use crate::Hardware;
use crate::board::Board;
use crate::model::Design;
use crate::target::Target;
use anyhow::{Result, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

/// Takes the name of a board.
pub(super) fn parser() -> impl TypedValueParser<Value = &'static Board> {
    let names = Board::ALL.iter().map(|board| PossibleValue::new(board.name).help(board.summary));
    PossibleValuesParser::new(names).try_map(|name| Board::named(&name))
}

/// For the commands that show or run what `export --board` would build.
#[derive(clap::Args, Debug)]
pub(super) struct PlannedFor {
    /// Plan for this board, as `export` does, and refuse what does not fit it
    #[arg(long, ignore_case = true, value_parser = parser())]
    board: Option<&'static Board>,
}

impl PlannedFor {
    pub fn is_named(&self) -> bool {
        self.board.is_some()
    }

    pub fn build(&self, design: &Design) -> Result<Hardware> {
        self.board.map_or(Ok(()), |board| board.check_spec(&design.spec))?;
        let hardware = Hardware::build_for(design, self.board.map_or(Target::DEFAULT, Board::target))?;
        self.board.map_or(Ok(()), |board| board.check_hardware(&hardware))?;
        Ok(hardware)
    }

    /// Refuses the flag where the plan is not made anew.
    pub fn refuse(&self, what: &str) -> Result<()> {
        ensure!(self.board.is_none(), "--board does not apply to {what}");
        Ok(())
    }
}
